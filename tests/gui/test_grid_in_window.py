"""Keys that mean one thing in the grid and another in the rest of the window."""

from operator import attrgetter

import pytest
from PySide6.QtWidgets import QApplication

from nwfs_gui.shell.main_window import MainWindow
from tests.gui.sheets import bakery, click, paste, press, write


@pytest.fixture
def window(qtbot):
    window = MainWindow(bakery())
    qtbot.addWidget(window, before_close_func=lambda w: w.document.undo_stack.setClean())
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    window.workspace.go_to(window.jobs)
    return window


def times(window):
    return [job.times for job in window.document.plan.instance.jobs]


def test_ctrl_enter_fills_a_block_instead_of_solving_and_ctrl_z_undoes_it(window):
    click(window.jobs.sheet, 0, 2)
    press("Shift+Down")
    write("7")
    press("Ctrl+Return")
    assert times(window) == [(7, 45), (7, 20), (5, 15)]
    press("Ctrl+Z")
    assert times(window) == [(12, 45), (8, 20), (5, 15)]


def test_schedule_keys_act_on_the_job_selected_in_the_grid(window):
    click(window.jobs.sheet, 1, 2)
    press("Ctrl+.")
    plan = window.document.plan
    assert (plan.current.rows, plan.instance.machines) == ((0, 0, 2, 1), ("Mix", "Bake"))


def test_paste_goes_to_the_tab_on_show_wherever_the_focus_is(window):
    window.workspace.go_to(window.changeovers)
    press("F6")
    assert not window.changeovers.isAncestorOf(QApplication.focusWidget())
    paste("0\t4\n")
    assert [entry.time for entry in window.document.plan.instance.changeovers] == [0, 4]


def test_a_half_typed_default_counts_before_a_search(window):
    window.workspace.go_to(window.changeovers)
    window.changeovers.default.setFocus()
    write("6")
    window.document.commit_typing()
    assert window.document.plan.current.changeovers.max() == 6


def test_only_an_undo_takes_the_cursor_to_the_last_edit(window):
    sheet = window.jobs.sheet
    click(sheet, 1, 2)
    write("7\n")
    press("Ctrl+Home", "Ctrl+Z")
    assert sheet.cursor_place == (1, 2)
    press("Ctrl+Y", "Ctrl+Home")
    # As happens when the application ends.
    window.document.undo_stack.clear()
    assert sheet.cursor_place == (0, 0)


@pytest.mark.parametrize("elsewhere", ["line_settings.has_start", "changeovers"])
def test_a_new_plan_takes_the_first_keys(window, elsewhere):
    window.workspace.go_to(attrgetter(elsewhere)(window))
    press("Ctrl+N")
    write("Pie\n")
    assert [job.name for job in window.document.plan.instance.jobs] == ["Pie"]


def test_find_goes_to_the_sheet_on_show_wherever_the_focus_is(window):
    press("F6", "Ctrl+F")
    write("bun")
    assert window.jobs.sheet.cursor_place == (2, 0)


def test_the_edit_menu_copies_the_table_that_has_the_focus(window):
    window.workspace.go_to(window.sequence)
    press("Ctrl+A")
    next(a for a in window.jobs.edit_actions if a and a.text() == "&Copy").trigger()
    lines = QApplication.clipboard().text().splitlines()
    assert len(lines) == 5 and "Rye 2/2" in lines[2]
