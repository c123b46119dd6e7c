import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from nwfs_engine import Changeover, Instance, Plan
from nwfs_gui.grid import JobsPanel
from nwfs_gui.grid.pasting import has_headers
from nwfs_gui.sheet.clipboard import Clip, split_cells
from tests.gui import sheets
from tests.gui.sheets import click, drag, paste, press, said, write

QUANTITY, MIX, BAKE = 1, 2, 3


@pytest.fixture
def document():
    return sheets.bakery(Changeover("Mix", "Rye", "Sweet", 9))


@pytest.fixture
def panel(qtbot, document):
    return sheets.shown(qtbot, JobsPanel(document))


def table(document):
    return [(job.name, *job.times) for job in document.plan.instance.jobs]


def names(document):
    return [job.name for job in document.plan.instance.jobs]


def choose(panel, text):
    actions = [action for action in panel.edit_actions if action]
    actions += [inner for action in actions if action.menu() for inner in action.menu().actions()]
    next(action for action in actions if action.text().replace("&", "") == text).trigger()


def test_copy_gives_excel_tabs_and_no_formulas(panel):
    write("=1+1\n")
    press("Ctrl+Home", "Shift+Down", "Shift+Right", "Shift+Right", "Ctrl+C")
    assert QApplication.clipboard().text() == " =1+1\t2\t12\nBagel\t1\t8\n"


def test_a_paste_grows_the_table_both_ways_in_one_step(panel, document):
    before = document.plan
    click(panel.sheet, 2, BAKE)
    paste("1\t2\r\n3\toops\r\n")
    assert table(document)[2:] == [("Bun", 5, 1, 2), ("Job 4", 0, 3, 0)]
    assert document.bad_cells[3, 2].text == "oops"
    document.undo_stack.undo()
    assert (document.plan, document.bad_cells) == (before, {})


def test_names_and_times_from_excel_skip_the_quantity(panel, document):
    click(panel.sheet, 3, 0)
    paste('"Pie\n""XL"""\t4\t5\nRye\t6\t7\n')
    assert table(document)[3:] == [('Pie "XL"', 4, 5), ("Rye (2)", 6, 7)]
    assert document.plan.instance.jobs[4].product == "Rye"


@pytest.mark.parametrize("through_excel", [False, True])
def test_cut_rows_paste_back_whole(panel, document, through_excel):
    rye, bagel, bun = document.plan.instance.jobs
    press("Shift+Space", "Ctrl+X")
    assert names(document) == ["Bagel", "Bun"]
    click(panel.sheet, 2, 0)
    paste(QApplication.clipboard().text()) if through_excel else press("Ctrl+V")
    assert document.plan.instance.jobs == (bagel, bun, rye)


def test_one_value_fills_the_selection(panel, document):
    drag(panel.sheet.viewport(), *(panel.sheet.cell_rect(*p).center() for p in [(0, 2), (1, 3)]))
    paste("7\n")
    assert table(document) == [("Rye", 7, 7), ("Bagel", 7, 7), ("Bun", 5, 15)]


def test_a_paste_past_the_limit_is_refused(panel, document):
    click(panel.sheet, 0, MIX)
    paste("1\n" * 2001)
    assert "limit is 2,000" in said(panel.report)
    assert document.undo_stack.count() == 0


@pytest.fixture
def import_accepted():
    """The importer shows its dialog whenever it had to guess."""
    timer = QTimer(interval=20)
    timer.timeout.connect(lambda: (dialog := QApplication.activeModalWidget()) and dialog.accept())
    timer.start()
    yield
    timer.stop()


def test_a_table_with_headers_replaces_the_plan_in_one_step(panel, document, import_accepted):
    before = document.plan
    paste("Order\tQty\tSaw\tDrill\tPaint\nBeam\t2\t4\t5\t6\nPost\t1\t1\t2\t3\n")
    assert document.plan.instance.machines == ("Saw", "Drill", "Paint")
    assert table(document) == [("Beam", 4, 5, 6), ("Post", 1, 2, 3)]
    document.undo_stack.undo()
    assert document.plan is before


def test_a_headed_table_in_the_last_row_adds_its_jobs(panel, document, import_accepted):
    click(panel.sheet, 3, 0)
    paste("Job\tQuantity\tMix\tBake\nPie\t2\t4\t5.5\nRye\t1\t1\t3\n")
    assert table(document)[2:] == [("Bun", 5, 15), ("Pie", 4, 5.5), ("Rye (2)", 1, 3)]
    assert document.undo_stack.count() == 1


def test_the_copied_table_pastes_back_the_same(panel, document, import_accepted):
    before = document.plan.instance
    choose(panel, "Copy Table with Headers")
    document.reset(Plan(Instance(["M1"], [])), "")
    press("Ctrl+V")
    after = document.plan.instance
    assert (after.machines, after.jobs) == (before.machines, before.jobs)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Job\t1\t2\nA\t3\t4", True),
        ("\tMix\tBake\nA\t3\t4", True),
        ("Week 12\nItem\tMix\tBake\nA\t3\t4", True),
        ("Name;Mix;Bake\nA;3,5;4", True),
        ("A\t1\t2\nB\t3\t4", False),
        ("oops\t2\n3\t4", False),
        ("\t2\n3\t4", False),
        ("1,5\n2,5", False),
        ("Rye, dark\nBun", False),
    ],
)
def test_headers_are_told_from_cells(text, expected):
    assert has_headers(Clip(text, split_cells(text))) == expected


def test_fill_down_and_the_fill_handle(panel, document):
    click(panel.sheet, 1, MIX)
    press("Ctrl+D")
    click(panel.sheet, 0, BAKE)
    sheet = panel.sheet
    drag(sheet.viewport(), sheet.fill_handle().center(), sheet.cell_rect(2, BAKE).center())
    assert table(document) == [("Rye", 12, 45), ("Bagel", 12, 45), ("Bun", 5, 45)]


def test_bad_cells_follow_their_job_and_machine(panel, document):
    click(panel.sheet, 0, MIX)
    write("oops\n")
    press("Up", "Alt+Down", "Alt+Shift+Right", "Ctrl+Shift+D")
    assert names(document) == ["Bagel", "Rye", "Rye (2)", "Bun"]
    assert document.plan.instance.machines == ("Bake", "Mix")
    assert set(document.bad_cells) == {(1, 1), (2, 1)}
    press("Ctrl+Del")
    assert set(document.bad_cells) == {(1, 1)}
    choose(panel, "Delete Machines")
    assert not document.bad_cells


def test_ctrl_minus_deletes_only_whole_rows_or_machines(panel, document):
    click(panel.sheet, 1, MIX)
    press("Ctrl+-")
    assert document.undo_stack.count() == 0
    press("Shift+Space", "Ctrl+-", "Ctrl+Space", "Ctrl+-")
    assert table(document) == [("Rye", 45), ("Bun", 15)]
    press("Ctrl+Space", "Ctrl+-")
    assert "at least one machine" in said(panel.report)


def test_dragging_a_selected_heading_reorders(panel, document):
    header = panel.sheet.row_header.viewport()
    first = QPoint(8, panel.sheet.cell_rect(0, 0).center().y())
    QTest.mouseClick(header, sheets.LEFT, pos=first)
    drag(header, first, QPoint(8, panel.sheet.cell_rect(2, 0).bottom()))
    assert names(document) == ["Bagel", "Bun", "Rye"]
    assert document.selection.row == 2


def test_add_job_asks_for_its_name_and_sorting_follows_the_column(panel, document):
    choose(panel, "Add Job")
    write("Pie\t\t6\t")
    press("Left")
    choose(panel, "Sort Jobs Ascending")
    assert names(document) == ["Bun", "Pie", "Bagel", "Rye"]


def test_renames_keep_the_changeovers(panel, document):
    write("Dark rye\n")
    panel.sheet.go_to(2, 5)
    write("Iced\n")
    click(panel.sheet, 0, MIX)
    complaints = sheets.answer_name_dialog("Bake", "Knead")
    choose(panel, "Rename Machine…")
    assert complaints == ['There is more than one machine called "Bake".']
    assert document.plan.instance.changeovers == (Changeover("Knead", "Dark rye", "Iced", 9),)


def test_deleting_a_product_reports_its_changeovers(panel):
    press("Ctrl+Del")
    assert "apply to nothing: 1" in panel.summary.text()


def test_names_stay_in_view_and_clickable_when_scrolled(panel, document):
    document.reset(Plan(Instance.from_times([[7] * 20] * 2000)), "")
    press("Ctrl+End")
    sheet = panel.sheet
    assert sheet.horizontalOffset() > 0
    assert sheet.viewport().rect().contains(sheet.cell_rect(1999, 0))
    assert sheet.viewport().rect().contains(sheet.cell_rect(*sheet.cursor_place))
    click(sheet, 1998, 0, Qt.KeyboardModifier.NoModifier)
    assert sheet.cursor_place == (1998, 0)
    press("Ctrl+A", "Del")
    assert "paste a table" in panel.summary.text()
