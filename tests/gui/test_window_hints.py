"""What the window says, or does unasked, so that a planner is not left wondering."""

from datetime import datetime

import pytest
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QStyle, QVBoxLayout

from nwfs_engine import Instance, Job, Plan
from nwfs_gui.gantt import painting
from nwfs_gui.grid.moments import read_due, read_moment
from nwfs_gui.line.stages import MACHINES
from tests.gui.desk import Desk
from tests.gui.plant_plans import bakehouse, ordered
from tests.gui.scheduler import click
from tests.gui.sheets import press, said, write


def test_the_headline_says_that_a_job_without_times_blocks_solve(scheduler):
    press("Ctrl+1", "Ctrl+Down", "Down")
    write("Spelt\n")
    assert scheduler.verdict == "Cannot solve: a job has no times"
    press("Ctrl+Z")
    assert scheduler.verdict == "As entered: press Solve"


@pytest.mark.parametrize("tab", ["Line", "Products"])
def test_a_refused_value_stays_in_sight_until_it_is_corrected(scheduler, tab):
    window = scheduler.window
    page = window.line if tab == "Line" else window.products
    window.workspace.go_to(page)
    if tab == "Line":
        sheet, place = page.stages, (1, MACHINES)
    else:
        page.from_jobs.trigger()
        sheet, place = page.sheet, (0, 1)
    sheet.setFocus()
    sheet.go_to(*place)
    write("-3\n")
    assert said(page.report) and not said(window.refusals)
    press("Ctrl+1")
    scheduler.solve()
    assert said(window.refusals).startswith(f"A value in the {tab} tab was not taken. ")
    click(window.refusals.button)
    assert page.isVisible() and not said(window.refusals)
    sheet.go_to(*place)
    write("2\n")
    press("Ctrl+1")
    assert not said(window.refusals)


def test_the_next_plan_awaits_orders_and_shows_no_search_of_the_old_one(scheduler):
    scheduler.solve()
    scheduler.document.undo_stack.setClean()
    press("Ctrl+Shift+L")
    with scheduler.filling_in(lambda dialog: click(dialog.accept_button)):
        scheduler.choose("File", "Start a New Plan from")
    assert scheduler.window.jobs.isVisible()
    assert scheduler.window.solving.history.followed is None


def test_pins_that_leave_nothing_to_gain_are_counted(scheduler):
    scheduler.load(ordered(Instance(["Oven"], [Job(name, [5]) for name in "ABC"])))
    press("Ctrl+3", "Home", "Ctrl+K", "End", "Ctrl+Left")
    assert scheduler.details == "1 of 3 jobs pinned"


@pytest.mark.parametrize(
    ("read", "typed", "day_and_time"),
    [
        (read_due, "Fri 14:00", (8, 14, 0)),
        (read_due, "friday, 2 pm", (8, 14, 0)),
        (read_due, "Wednesday", (6, 23, 59)),
        (read_moment, "Tue", (5, 0, 0)),
        (read_moment, "Mon", (4, 0, 0)),
        (read_due, "Mon 9:00", (4, 9, 0)),
        (read_due, "Mon 5:00", (11, 5, 0)),
    ],
)
def test_a_weekday_is_the_first_such_day_from_the_start_on(read, typed, day_and_time):
    assert read(typed, bakehouse().instance) == datetime(2027, 1, *day_and_time)


def test_another_word_is_no_weekday():
    with pytest.raises(ValueError, match="date"):
        read_due("Mar 9:00", bakehouse().instance)


@pytest.mark.parametrize(
    ("products", "name", "numbered"),
    [(20, "Wholegrainbread", True), (20, "J", False), (16, "Wholegrainbread", False)],
)
def test_numbers_stand_in_for_names_where_colours_cannot(
    qtbot, monkeypatch, products, name, numbered
):
    jobs = [Job(f"{name}{n}", [5] * 14, product=f"P{n % products}") for n in range(20)]
    desk = Desk(qtbot, Plan(Instance([f"M{n}" for n in range(14)], jobs)))
    told = []
    monkeypatch.setattr(painting, "paint_legend", lambda *arguments: told.append(arguments[-1]))
    desk.chart.grab()
    assert told[-1] is numbered


def test_a_search_that_ends_before_the_solver_is_loaded_keeps_its_axis_in_hours(scheduler):
    scheduler.load(bakehouse())
    scheduler.solve()
    panel = scheduler.window.convergence
    panel.redraw()
    panel.load_plot()
    axis = panel.area.plot.getAxis("left")
    ((_, values),) = axis.tickValues(60, 300, 100)
    assert "2 h" in axis.tickStrings(values, 1, 1)


def test_dialog_buttons_lose_the_desktops_icons(scheduler):
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    (cancel,) = buttons.buttons()
    cancel.setIcon(cancel.style().standardIcon(QStyle.StandardPixmap.SP_DialogCancelButton))
    assert not cancel.icon().isNull()
    dialog = QDialog(scheduler.window)
    QVBoxLayout(dialog).addWidget(buttons)
    dialog.show()
    assert cancel.icon().isNull()
