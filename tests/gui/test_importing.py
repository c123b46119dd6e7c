from datetime import datetime
from operator import attrgetter

import pytest
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, QTimer
from PySide6.QtWidgets import QApplication, QCheckBox, QMessageBox, QPushButton, QWidget

from nwfs_engine import Instance, Job, Plan, save
from nwfs_gui.importing import import_text, open_file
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
        read = import_text if isinstance(source, str) else open_file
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
