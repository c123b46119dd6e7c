from dataclasses import replace
from datetime import datetime, time

import pytest
from PySide6.QtCore import QLocale, Qt

from nwfs_engine import Hours, Plan, Result
from nwfs_gui.document import Selection
from nwfs_gui.grid import JobsPanel
from tests.gui.sheets import bakery, click, paste, press, said, shown, write

NAME, QUANTITY, MIX, BAKE, TOTAL, PRODUCT, DUE, EARLIEST, PRIORITY, HOLD = range(10)


@pytest.fixture
def document():
    return bakery()


@pytest.fixture
def panel(qtbot, document):
    return shown(qtbot, JobsPanel(document))


def jobs(document):
    return document.plan.instance.jobs


def test_tabbing_through_a_new_row_and_enter_starts_the_next(panel, document):
    press("Ctrl+Down", "Down")
    write("Pie\t3\t7\t1h30\nTart\n")
    assert [(job.name, job.quantity, job.times) for job in jobs(document)[3:]] == [
        ("Pie", 3, (7, 90)),
        ("Tart", 1, (0, 0)),
    ]


def test_arrows_leave_a_typed_cell_but_move_the_caret_after_f2(panel, document):
    click(panel.sheet, 0, MIX)
    write("9")
    press("Right", "F2", "Left")
    write("0\n")
    assert jobs(document)[0].times == (9, 405)


def test_escape_and_an_untouched_editor_change_nothing(panel, document):
    write("Oops")
    press("Esc", "F2", "Return")
    assert document.undo_stack.count() == 0


def test_jumping_and_extending(panel):
    press("Ctrl+Right")
    assert panel.sheet.cursor_place == (0, TOTAL)
    press("Ctrl+End")
    assert panel.sheet.cursor_place == (2, HOLD)
    press("Ctrl+Home", "Right", "Shift+Right", "Ctrl+Shift+Down")
    assert panel.sheet.areas() == [(range(3), range(QUANTITY, MIX + 1))]
    assert panel.sheet.cursor_place == (0, QUANTITY)


def test_enter_stays_in_a_block_and_ctrl_enter_fills_it(panel, document):
    click(panel.sheet, 0, MIX)
    click(panel.sheet, 1, BAKE, Qt.KeyboardModifier.ShiftModifier)
    write("1\n2\n3\n4\n")
    assert [job.times for job in jobs(document)] == [(1, 3), (2, 4), (5, 15)]
    write("6")
    press("Ctrl+Return")
    assert [job.times for job in jobs(document)] == [(6, 6), (6, 6), (5, 15)]


def test_decimals_follow_the_locale(panel, document):
    QLocale.setDefault(QLocale("de_DE"))
    click(panel.sheet, 0, MIX)
    write("1,250\t1.250\n")
    assert jobs(document)[0].times == (1.25, 1250)
    assert panel.model.index(0, MIX).data() == "1,25"


@pytest.mark.parametrize(
    ("column", "text", "reason"),
    [
        (MIX, "abc", "not a number"),
        (MIX, "-3", "negative"),
        (MIX, "inf", "infinite"),
        (QUANTITY, "1.5", "whole number"),
        (QUANTITY, "1000000000", "limit of 2,000"),
        (PRIORITY, "1001", "limit of 1,000"),
        (EARLIEST, "soon", "The earliest start is"),
        (NAME, "Rye", "already called"),
        (NAME, "*", "cannot be a name"),
        (DUE, "31/02/2026", "not a date on the calendar"),
    ],
)
def test_bad_text_is_kept_and_marked_until_undone(panel, document, column, text, reason):
    before = jobs(document)
    panel.sheet.go_to(1, column)
    write(text + "\n")
    cell = panel.model.cell(1, column)
    assert (cell.text, cell.bad, jobs(document)) == (text, True, before)
    assert reason in panel.model.explain(1, column)
    assert reason in said(panel.bad_cell_notice.notice)
    document.undo_stack.undo()
    assert not document.bad_cells
    assert not panel.bad_cell_notice.isVisible()
    assert panel.sheet.cursor_place == (1, column)


def test_a_cleared_time_is_missing_rather_than_zero(panel, document):
    click(panel.sheet, 1, BAKE)
    press("Del", "Ctrl+Home")
    assert "is empty" in document.bad_cells[1, 1].reason
    panel.show_first_bad_cell()
    write("0\n")
    assert (document.bad_cells, jobs(document)[1].times) == ({}, (8, 0))


@pytest.mark.parametrize("text", ["9", "abc"])
def test_any_edit_drops_the_proof_and_the_running_search(panel, document, text):
    result = Result(document.plan.current, "optimal")
    document.edit("Solve", document.plan.with_result(result))
    click(panel.sheet, 0, MIX)
    write(text + "\n")
    document.show_live(result)
    assert (document.plan.result, document.live, document.plan.out_of_date) == (None, None, True)


def test_a_search_that_ends_does_not_disturb_typing(panel, document):
    click(panel.sheet, 0, MIX)
    write("3")
    document.edit("Solve", document.plan.with_result(Result(document.plan.current, "feasible")))
    write("4")
    panel.sheet.commit_editor()
    assert jobs(document)[0].times == (34, 45)


@pytest.mark.parametrize(
    ("text", "due"),
    [
        ("2026-05-06 14:30", datetime(2026, 5, 6, 14, 30)),
        ("25/05/2026 08:00", datetime(2026, 5, 25, 8)),
        ("6 May 14:30", datetime(2026, 5, 6, 14, 30)),
        ("14:00", datetime(2026, 5, 4, 14)),
        ("2 am", datetime(2026, 5, 5, 2)),
        ("8 hours", 480),
        ("90", 90),
    ],
)
def test_due_spellings(panel, document, text, due):
    panel.sheet.go_to(0, DUE)
    assert "late orders are only marked" in panel.summary.text()
    write(text + "\n")
    assert jobs(document)[0].due == due


def test_ambiguous_dates_are_asked_about_once(panel, document):
    panel.sheet.go_to(0, DUE)
    paste("03/06/2026 10:00\n04/06 11:00\n")
    assert [job.due for job in jobs(document)] == [None] * 3
    question = panel.bad_cell_notice
    assert "3 Jun 2026" in question.day_first.text()
    question.month_first.click()
    dues = [job.due for job in jobs(document)]
    assert dues == [datetime(2026, 3, 6, 10), datetime(2026, 4, 6, 11), None]
    assert not question.isVisible()


def test_a_late_job_is_marked(panel):
    panel.sheet.go_to(0, DUE)
    write("100\n500\n")
    assert [panel.model.cell(row, DUE).alert for row in range(2)] == [True, False]
    assert "Late by 2 min" in panel.model.explain(0, DUE)


def test_hold_by_key_and_by_click_changes_the_totals(panel, document):
    assert [panel.totals.cells(c)[0].text for c in (QUANTITY, MIX, BAKE)] == ["4", "37", "125"]
    assert "Bottleneck: Bake" in panel.summary.text()
    panel.sheet.go_to(0, HOLD)
    press("Space")
    click(panel.sheet, 2, HOLD)
    assert [job.on_hold for job in jobs(document)] == [True, False, True]
    assert [panel.totals.cells(c)[0].text for c in (QUANTITY, MIX, BAKE)] == ["1", "8", "20"]


@pytest.mark.parametrize(
    "attempt",
    [lambda: write("5"), lambda: press("Del"), lambda: paste("x"), lambda: press("Ctrl+Del")],
)
def test_pinned_rows_are_marked_and_protected(panel, document, attempt):
    document.edit("Pin", document.plan.pinned_through(0))
    assert panel.model.heading(Qt.Orientation.Vertical, 0).icon == "pin"
    click(panel.sheet, 0, MIX)
    attempt()
    assert '"Rye" is pinned' in said(panel.report)
    assert document.undo_stack.count() == 1


def test_one_selection_links_the_grid_with_the_rest(panel, document):
    click(panel.sheet, 1, BAKE)
    assert document.selection == Selection(1)
    document.select(Selection(0, unit=2))
    assert panel.sheet.cursor_place == (0, BAKE)
    assert document.selection == Selection(0, unit=2)


def test_markup_in_a_name_stays_text(panel):
    write("<b>A&B\n")
    assert "&lt;b&gt;A&amp;B" in panel.model.index(0, NAME).data(Qt.ItemDataRole.ToolTipRole)


def test_a_known_product_fills_the_times_and_a_job_with_none_blocks_solving(panel, document):
    panel.sheet.go_to(3, NAME)
    write("Rye\nsweet\n")
    assert [job.times for job in jobs(document)[3:]] == [(12, 45), (5, 15)]
    assert panel.reason_not_to_solve() is None
    write("Pie\n")
    assert "Pie: This job has no times yet" in said(panel.bad_cell_notice.notice)
    assert '"Pie" has no times yet' in panel.reason_not_to_solve()
    assert panel.sheet.cursor_place == (5, MIX)
    write("4\n")
    assert panel.reason_not_to_solve() is None
    assert not panel.bad_cell_notice.isVisible()


def test_a_skipped_stage_is_a_dash_and_a_job_cannot_skip_them_all(panel, document):
    panel.sheet.go_to(0, MIX)
    write("-\tskip\n")
    assert jobs(document)[0].times == ("skip", 45)
    assert (panel.model.cell(0, MIX).text, panel.model.text(0, TOTAL)) == ("—", "45")
    assert "Rye, Bake: A job cannot skip every stage" in said(panel.bad_cell_notice.notice)


def test_earliest_start_and_priority(panel, document):
    panel.sheet.go_to(0, EARLIEST)
    write("5 May\t3\n")
    assert (jobs(document)[0].earliest_start, jobs(document)[0].priority) == (
        datetime(2026, 5, 5),
        3,
    )
    assert document.plan.current.job_starts[0] == 18 * 60


def test_a_time_that_fits_in_no_open_stretch_is_a_bad_cell(panel, document):
    hours = [Hours("*", range(5), time(6), time(14))]
    document.edit("Hours", Plan(replace(document.plan.instance, hours=hours)))
    panel.sheet.go_to(1, BAKE)
    write("9 h\n")
    assert "open for at most 480 minutes" in document.bad_cells[1, 1].reason
    assert (panel.model.text(1, BAKE), jobs(document)[1].times) == ("9 h", (8, 20))


def test_no_due_date_is_clipped_even_in_bold(panel):
    panel.sheet.go_to(0, DUE)
    paste("2026-05-01 1:00\n2025-12-28 22:30\n2026-05-09 1:00\n" + "2026-05-09 1:00\n" * 3)
    late = panel.model.cell(1, DUE)
    assert late.bold
    assert panel.sheet.columnWidth(DUE) >= panel.sheet.width_for([late])


def test_several_selected_rows_are_several_selected_jobs(panel, document):
    click(panel.sheet, 2, MIX)
    press("Shift+Up")
    assert document.selections == (Selection(2), Selection(1))
