from datetime import datetime
from operator import attrgetter

import pytest
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication, QCheckBox, QMessageBox, QPushButton, QWidget

from nwfs_engine import SKIP, Instance, Job, Plan, Product, save
from nwfs_gui.importing import import_text, open_file, open_orders
from nwfs_gui.importing.preview import Use
from tests.reading.files import HEADER, ROWS, TABLE, contents, csv, says, with_column, xlsx

TITLED = [["Week 12"], *with_column("Rest", [5, 9, 4, 8])]


class User:
    """Works whatever dialog comes up, and fails if one comes up unexpectedly."""

    def __init__(self, qtbot):
        self.qtbot, self.window, self.dialog = qtbot, QWidget(), None
        qtbot.addWidget(self.window)

    def opens(self, source, then=None, **options):
        outcome = []

        def look():
            dialog = QApplication.activeModalWidget()
            if outcome or not (hasattr(dialog, "reading") or isinstance(dialog, QMessageBox)):
                return
            outcome.append(None)
            self.dialog = dialog
            try:
                assert then, "an unexpected dialog"
                then(dialog)
            except BaseException as error:
                outcome[0] = error
            if dialog.isVisible():
                dialog.reject()

        timer = QTimer(interval=5)
        timer.timeout.connect(look)
        timer.start()
        from_file = open_orders if "line" in options else open_file
        read = import_text if isinstance(source, str) else from_file
        loaded = read(self.window, source, **options)
        timer.stop()
        if outcome and outcome[0]:
            raise outcome[0]
        assert bool(outcome) == bool(then)
        return loaded

    def waits(self):
        self.qtbot.waitUntil(lambda: not self.dialog.is_reading)

    def clicks(self, text):
        buttons = self.dialog.findChildren(QPushButton) + self.dialog.findChildren(QCheckBox)
        (button,) = [b for b in buttons if text in b.text().replace("&", "") and b.isVisible()]
        assert button.isEnabled()
        button.click()
        self.waits()

    def picks(self, box, text):
        box.setCurrentText(text)
        assert box.currentText() == text
        box.activated.emit(box.currentIndex())
        self.waits()


@pytest.fixture
def user(qtbot):
    return User(qtbot)


def listed(dialog):
    return [dialog.findings.list.item(row).text() for row in range(dialog.findings.list.count())]


def test_our_own_workbooks_and_clean_tables_need_no_dialog(user, tmp_path):
    save(Plan(Instance(["Total"], [Job("A", [5])])), tmp_path / "ours.xlsx")
    assert user.opens(tmp_path / "ours.xlsx").is_ours
    assert contents(user.opens(csv(tmp_path, TABLE))) == TABLE
    assert user.opens(csv(tmp_path, TABLE), lambda _: None, force_dialog=True) is None


def test_the_preview_colours_what_was_taken(user, tmp_path):
    def check(dialog):
        cells = dialog.preview.cells
        uses = [cells.use_of(*place) for place in [(0, 0), (1, 1), (2, 0), (2, 1), (2, 4)]]
        assert uses == [None, Use.MACHINE, Use.JOB, Use.TIME, None]
        tints = [cells.index(2, c).data(Qt.ItemDataRole.BackgroundRole) for c in (0, 1, 4)]
        assert tints == [Use.JOB.tint(dialog.palette()), Use.TIME.tint(dialog.palette()), None]
        assert dialog.summary.text() == "4 jobs, 3 machines"
        assert says(listed(dialog), "Weight", "unused")
        assert dialog.minimumSizeHint().width() <= 1366 and dialog.height() <= 768
        user.clicks("Import")

    path = xlsx(tmp_path, [["Week 12"], *with_column("Weight", [1, 2, 1, 1])])
    assert contents(user.opens(path, check)) == TABLE


def test_sheet_orientation_and_unit_can_be_changed(user, tmp_path):
    def change(dialog):
        user.picks(dialog.bar.sheet, "Plan")
        user.picks(dialog.bar.jobs_in, "Columns")
        user.picks(dialog.bar.unit, "Hours")
        user.clicks("Import")

    other = [["Job", "a", "b"], ["x", 1, 2], ["y", 7, 4]]
    loaded = user.opens(xlsx(tmp_path, other, First=TABLE), change)
    assert contents(loaded) == [["Job", "x", "y"], ["a", 1, 7], ["b", 2, 4]]
    assert loaded.plan.instance.unit == "hours"


def test_a_range_is_typed_or_selected(user, tmp_path):
    def change(dialog):
        for typed, summary in [("nonsense", "1 problem"), ("a2:c4", "2 jobs, 2 machines")]:
            dialog.bar.range.setFocus()
            dialog.bar.range.selectAll()
            user.qtbot.keyClicks(dialog.bar.range, typed)
            user.qtbot.keyClick(dialog.bar.range, Qt.Key.Key_Return)
            user.waits()
            assert dialog.summary.text().startswith(summary)
        block = QItemSelection(dialog.preview.cells.index(1, 0), dialog.preview.cells.index(5, 3))
        dialog.preview.selectionModel().select(block, QItemSelectionModel.SelectionFlag.Select)
        user.clicks("Use Selection")
        user.clicks("Import")

    assert contents(user.opens(xlsx(tmp_path, TITLED), change)) == TABLE

    def check_next_week(dialog):
        assert dialog.bar.range.text() == "A2:D7"

    user.opens(xlsx(tmp_path, [*TITLED, ["Pita", 1, 2, 4, 9]]), check_next_week)


def test_roles_are_remembered_for_the_same_headings_only(user, tmp_path):
    def drop_rest(dialog):
        user.picks(dialog.roles.box_for(4), "Not used")
        user.clicks("Import")

    assert contents(user.opens(xlsx(tmp_path, TITLED), drop_rest)) == TABLE
    next_week = [["Week 13"], [], [*HEADER, "Rest"], ["Pita", 1, 2, 4, 9], [*ROWS[0], 3]]
    loaded = user.opens(xlsx(tmp_path, name="13.xlsx", Week13=next_week))
    assert contents(loaded) == [HEADER, ["Pita", 1, 2, 4], ROWS[0]]
    assert says(loaded.notes, "same way as the last file")
    assert user.opens(xlsx(tmp_path, [["Week 14"], *TABLE]), lambda _: None) is None


def test_another_sheet_with_the_remembered_headings_is_asked_about(user, tmp_path):
    user.opens(xlsx(tmp_path, Week12=TITLED), lambda _: user.clicks("Import"))
    assert user.opens(xlsx(tmp_path, Week12=TITLED, Week13=TITLED), lambda _: None) is None


def test_a_choice_can_be_forgotten(user, tmp_path):
    def import_once(dialog):
        user.clicks("Remember")
        user.clicks("Import")

    path = xlsx(tmp_path, TITLED)
    user.opens(path, lambda _: user.clicks("Import"))
    user.opens(path, import_once, force_dialog=True)
    assert user.opens(path, lambda _: None) is None


def test_blanks_and_day_order_are_settled_with_one_click_each(user):
    def answer(dialog):
        assert not dialog.import_button.isEnabled()
        dialog.findings.list.setCurrentRow(1)
        current = dialog.preview.currentIndex()
        assert dialog.preview.cells.use_of(current.row(), current.column()) is Use.PROBLEM
        assert "is empty" in current.data(Qt.ItemDataRole.ToolTipRole)
        user.clicks("Take blanks as 0")
        user.clicks("day first")
        user.clicks("Import")

    loaded = user.opens("Job\tDue\tM1\tM2\nA\t03/04/2027\t\t5\nB\t\t3\t4\n", answer)
    job = loaded.plan.instance.jobs[0]
    assert (job.times, job.due) == ((0, 5), datetime(2027, 4, 3, 23, 59))


def test_an_instance_is_chosen_from_a_benchmark_file(user, tmp_path):
    def choose(dialog):
        user.picks(dialog.bar.instance, "2")
        user.clicks("Import")

    block = "number of jobs, number of machines, initial seed\n3 1 1 1 1\nprocessing times :\n"
    (tmp_path / "tai.txt").write_text(f"{block}1 2 3\n{block}4 5 6\n")
    assert contents(user.opens(tmp_path / "tai.txt", choose))[1] == ["J1", 4]


def test_a_damaged_file_gets_a_plain_message(user, tmp_path):
    def check(box):
        assert "damaged" in box.text()
        assert box.textFormat() == Qt.TextFormat.PlainText

    (tmp_path / "cut.xlsx").write_bytes(b"PK\x03\x04cut short")
    assert user.opens(tmp_path / "cut.xlsx", check) is None


@pytest.mark.parametrize("part", ["preview", "bar.range", "bar.unit", "findings.list"])
def test_enter_imports_and_the_preview_has_the_room(user, tmp_path, part):
    def press_enter(dialog):
        assert dialog.preview.height() > 2.5 * dialog.findings.height()
        widget = attrgetter(part)(dialog)
        widget.setFocus()
        user.qtbot.keyClick(widget, Qt.Key.Key_Return)

    assert user.opens(xlsx(tmp_path, TITLED), press_enter)


def test_a_paste_shows_remembered_choices_only_if_they_matter(user, tmp_path):
    def drop_rest(dialog):
        assert dialog.summary.text() == "4 jobs, 4 machines"
        user.picks(dialog.roles.box_for(4), "Not used")
        user.clicks("Import")

    text = "\n".join("\t".join(map(str, row)) for row in TITLED)
    user.opens(text, lambda _: user.clicks("Import"))
    assert not says(user.opens(text).notes, "Import Again")
    user.opens(xlsx(tmp_path, TITLED), drop_rest, force_dialog=True)
    assert contents(user.opens(text, lambda _: user.clicks("Import"))) == TABLE


def test_a_blank_can_skip_the_stage_and_the_answer_can_be_changed(user):
    def answer(dialog):
        user.clicks("They skip it")
        assert dialog.reading.loaded.plan.instance.jobs[0].times == (SKIP, 5)
        user.picks(dialog.bar.blanks, "Is 0")
        user.clicks("Import")

    assert contents(user.opens("Job\tM1\tM2\nA\t\t5\nB\t3\t4\n", answer))[1] == ["A", 0, 5]


def test_an_unknown_unit_is_asked_about_and_any_column_can_be_given_one(user, tmp_path):
    def answer(dialog):
        for typed in ("nonsense", "8 h"):
            dialog.findings.questions.unit.setCurrentText(typed)
            user.clicks("Use this unit")
        assert dialog.roles.unit_for(2).text() == "8 h"
        edit = dialog.roles.unit_for(1)
        assert edit.placeholderText() == "h"
        user.qtbot.keyClicks(edit, "min")
        edit.editingFinished.emit()
        user.waits()
        user.clicks("Import")

    path = csv(tmp_path, [["Job", "Mix (h)", "Cure (shifts)"], ["A", 5, 2], ["B", 7, 1]])
    assert contents(user.opens(path, answer))[1][1:] == [5, 960]
    assert contents(user.opens(path))[1][1:] == [5, 960]


def test_a_large_quantity_gets_its_meanings(user, tmp_path):
    def answer(dialog):
        dialog.findings.questions.batch_size.setValue(500)
        user.clicks("Pieces to a batch")
        assert dialog.summary.text() == "4 jobs, 18 units, 3 machines"
        dialog.bar.batch_size.setValue(1000)
        user.waits()
        assert dialog.summary.text() == "4 jobs, 10 units, 3 machines"
        user.picks(dialog.bar.quantity, "One lot")
        user.clicks("Import")

    path = csv(tmp_path, with_column("Qty", [1500, 2000, 2500, 3000]))
    assert contents(user.opens(path, answer))[1] == ["Rye", 18_000, 67_500, 45_000]


@pytest.mark.parametrize(
    ("text", "button", "first"),
    [
        ("Job,Mix (pcs/h),Bake (pcs/h)\nA,50,25\nB,20,10", "Pieces in each job", ["A", 2, 4]),
        ("Job,Mix,Cure (days)\nA,5,1\nB,7,2", "Minutes", ["A", 5, 1440]),
        ("Job,Machine,Time\nA,X,1\nA,Y,2\nA,X,3\nB,X,4\nB,Y,5", "follow each", ["A", 1, 2, 3]),
        ("Job,Mix\nA,5\nA,6\nB,7\nB,9", "each row is a job", ["A", 5]),
        ("Job,Mix,Bake", "only the machines", ["Job", "Mix", "Bake"]),
    ],
    ids=["rates", "no unit", "routes", "repeated names", "no jobs"],
)
def test_one_click_answers_a_question(user, text, button, first):
    def answer(dialog):
        assert not dialog.import_button.isEnabled()
        user.clicks(button)
        user.clicks("Import")

    assert first in contents(user.opens(text, answer))


ORDERS = [["Order", "Product", "Pallets"], ["O1", "Bun", 2], ["O2", "Pita", 1], ["O3", "Rye", 3]]


def test_each_joined_table_can_be_seen_and_corrected_and_is_remembered(user, tmp_path):
    def correct(dialog):
        dialog.findings.list.setCurrentRow(0)
        assert dialog.tables.tabText(dialog.tables.currentIndex()) == "Orders: Week"
        assert dialog.preview.cells.use_of(1, 0) is Use.JOB
        user.picks(dialog.roles.box_for(2), "Quantity")
        user.clicks("Leave them out")
        assert dialog.summary.text() == "2 jobs, 5 units, 3 machines, 4 products"
        user.clicks("Import")

    routing = [["Product", *HEADER[1:]], *ROWS]
    user.opens(xlsx(tmp_path, Week=ORDERS, Routing=routing), correct)
    loaded = user.opens(xlsx(tmp_path, Week=ORDERS[:2], Routing=routing))
    assert [(job.name, job.quantity) for job in loaded.plan.instance.jobs] == [("O1", 2)]


def test_an_order_list_is_read_against_the_open_plan(user, tmp_path):
    def keep(dialog):
        assert says(listed(dialog), "B3", '"Pita"')
        user.clicks("Keep them")
        assert dialog.summary.text() == "3 jobs"
        user.clicks("Import")

    line = Instance(HEADER[1:], [], catalogue=[Product(row[0], row[1:]) for row in ROWS])
    wanted = [["O1", 7, 33, 11], ["O2", 0, 0, 0], ["O3", 12, 45, 30]]
    assert contents(user.opens(csv(tmp_path, ORDERS), keep, line=line))[1:] == wanted
    pasted = "\n".join("\t".join(row[:2]) for row in ORDERS)
    loaded = user.opens(pasted, lambda _: user.clicks("Import"), line=line)
    assert contents(loaded)[1:] == wanted


def test_choices_remembered_by_version_1_still_apply(user, tmp_path):
    QSettings().setValue(
        "import/remembered",
        '[{"headings": ["job", "mix", "proof", "bake", "rest"], "choices": {"sheet": "Plan", '
        '"cell_range": null, "jobs_in": "rows", "ignore": [], "blanks_as_zero": true, '
        '"instance": null, "unit": "hours", "roles": {"Rest": "ignore"}, "has_header": null, '
        '"day_first": null, "decimal_comma": null}}]',
    )
    loaded = user.opens(xlsx(tmp_path, TITLED))
    assert (contents(loaded), loaded.plan.instance.unit) == (TABLE, "hours")


def test_a_doubtful_row_is_asked_about_and_any_row_can_be_given_a_use(user, tmp_path):
    def answer(dialog):
        user.clicks("Numbers of machines")
        assert dialog.summary.text() == "4 jobs, 3 stages, 4 machines"
        preview = dialog.preview
        preview.customContextMenuRequested.emit(
            preview.visualRect(preview.cells.index(2, 1)).center()
        )
        menu = QApplication.activePopupWidget()
        next(action for action in menu.actions() if "Not used" in action.text()).trigger()
        menu.close()
        user.waits()
        user.clicks("Import")

    path = csv(tmp_path, [*TABLE, ["Pinkide arv", 1, 2, 1]])
    assert contents(user.opens(path, answer)) == [*TABLE[:2], *TABLE[3:]]
    assert contents(user.opens(path)) == TABLE
