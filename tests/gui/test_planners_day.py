"""The stories of a planner's day, through the window, on a plain line and on a flexible one."""

from collections import Counter
from dataclasses import replace
from datetime import timedelta
from functools import cache
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from nwfs_engine import Job, read
from tests.gui.desk import LEFT, choose_from_context_menu, drag
from tests.gui.plants import at, flexible_line, operations_on_the_clock, plain_line, planned
from tests.gui.scheduler import click
from tests.gui.sheets import press, said


@cache
def solved(line):
    return planned(line())


@pytest.fixture(params=[plain_line, flexible_line])
def plan(request, scheduler):
    scheduler.load(solved(request.param))
    return scheduler.document.plan


def wall(plan, time):
    return plan.instance.clock.at(time).replace(tzinfo=None)


def baking(schedule, position):
    """The oven, and when the unit goes in and comes out."""
    own = schedule.operations.of(position)
    return schedule.machine_names[position][-1], float(own.start[-1]), float(own.finish[-1])


def right_click(scheduler, position, *entries):
    """On the unit's bar in the oven."""
    chart = scheduler.window.gantt.chart
    choose_from_context_menu(chart, chart.frame.bar_rect(position, 2).center().toPoint(), *entries)


def row_of(table, position):
    return table.visualRect(table.model().index(position, 0)).center()


def assert_one_step(scheduler, plan):
    assert scheduler.document.undo_stack.index() == 1
    press("Ctrl+Z")
    assert scheduler.document.plan is plan
    press("Ctrl+Y")


@pytest.mark.parametrize("again", [False, True], ids=["carry on", "make again"])
def test_a_breakdown(scheduler, plan, again):
    before = plan.current
    oven, went_in, _ = baking(before, 1)
    now = went_in + 5
    scheduler.it_is(wall(plan, now))

    def fill(dialog):
        assert (dialog.machine.currentText(), dialog.start.box.wall()) == (oven, wall(plan, now))
        dialog.end.box.set_wall(wall(plan, now + 90))
        assert before.labels[1] in dialog.outcome.text()
        dialog.again.setChecked(again)
        click(dialog.accept_button)

    with scheduler.filling_in(fill):
        right_click(scheduler, 1, f"Breakdown of {oven}")
    assert_one_step(scheduler, plan)
    notice = scheduler.window.headline.cautions.stops
    assert (before.labels[1] in said(notice)) != again
    if not again:
        started = range(int((before.job_starts < now).sum()))
        scheduler.solve()
        kept = operations_on_the_clock(scheduler.document.shown, started)
        assert kept == operations_on_the_clock(before, started)
        click(notice.button)
    scheduler.solve()

    after = scheduler.document.shown
    assert not said(notice) and Counter(after.rows) == Counter(before.rows)
    assert after.job_starts[len(after.instance.pins) :].min() >= now
    for position in range(len(after.rows)):
        used, start, finish = baking(after, position)
        assert used != oven or finish <= now or start >= now + 90


def test_a_started_job_can_be_sent_to_the_other_oven(scheduler):
    scheduler.load(plan := solved(flexible_line))
    oven, went_in, came_out = baking(plan.current, 0)
    scheduler.it_is(at(6, 1))

    def fill(dialog):
        dialog.end.box.set_wall(at(9))
        assert dialog.divert.isVisible() and plan.current.labels[0] in dialog.divert.text()
        dialog.divert.setChecked(True)
        assert not dialog.again.isVisible()
        click(dialog.accept_button)

    with scheduler.filling_in(fill):
        right_click(scheduler, 0, f"Breakdown of {oven}")
    (other,) = {"Oven A", "Oven B"} - {oven}
    assert baking(scheduler.document.shown, 0) == (other, went_in, came_out)
    assert not said(scheduler.window.headline.cautions.stops)


def test_a_stop_that_ends_before_it_begins_is_not_recorded(scheduler, plan):
    def fill(dialog):
        dialog.start.box.set_wall(at(8))
        dialog.end.box.set_wall(at(7))
        assert "must end after" in dialog.outcome.text() and not dialog.accept_button.isEnabled()

    with scheduler.filling_in(fill):
        scheduler.choose("Schedule", "Machine Breakdown")
    assert scheduler.document.plan is plan


def with_dues_just_met(plan):
    schedule = plan.current
    ends = dict(zip(schedule.rows, schedule.job_finishes.tolist(), strict=True))
    jobs = [replace(job, due=ends[row]) for row, job in enumerate(plan.instance.jobs)]
    return plan.with_instance(replace(plan.instance, jobs=jobs))


def test_extra_time_for_one_unit(scheduler, plan):
    scheduler.load(plan := with_dues_just_met(plan))
    before, headline = plan.current, scheduler.window.headline
    assert headline.on_time.text() == "All 3"

    def fill(dialog):
        assert (dialog.job.currentText(), dialog.stage.currentText()) == (before.labels[1], "Bake")
        dialog.extra.setValue(100)
        assert "No longer on time" in dialog.outcome.text()
        click(dialog.accept_button)

    with scheduler.filling_in(fill):
        right_click(scheduler, 1, "Record a Delay")
    assert_one_step(scheduler, plan)
    after = scheduler.document.shown
    assert after.job_finishes[1] == before.job_finishes[1] + 100
    assert after.instance.jobs == before.instance.jobs
    late = {after.instance.jobs[after.rows[p]].name for p in after.lateness.nonzero()[0]}
    named = headline.late.text().partition("No longer on time: ")[2].partition(".")[0]
    assert late and set(named.split(", ")) == late


def test_a_late_start(scheduler, plan):
    before = plan.current
    real = float(before.job_starts[1]) + 25
    scheduler.it_is(wall(plan, real))

    def fill(dialog):
        click(dialog.start.now_button)
        click(dialog.accept_button)

    press("Ctrl+3", "Home", "Right")
    with scheduler.filling_in(fill):
        scheduler.choose("Schedule", "Record a Delay")
    assert_one_step(scheduler, plan)
    scheduler.solve()
    after = scheduler.document.shown
    assert after.job_starts[:2].tolist() == [before.job_starts[0], real]
    assert after.labels[1] == before.labels[1] and after.job_starts[2:].min() >= real


def test_tomorrow(scheduler, plan, tmp_path):
    document, before = scheduler.document, plan.current
    scheduler.answers.will = [monday := tmp_path / "Line 2026-01-04.xlsx"]
    press("Ctrl+S")
    as_saved = monday.read_bytes()
    now = float(before.job_finishes[1])
    done = before.job_finishes <= now
    running = (~done & (before.job_starts < now)).nonzero()[0]
    assert done.any() and len(running)
    scheduler.it_is(wall(plan, now))

    with scheduler.filling_in(lambda dialog: click(dialog.accept_button)):
        scheduler.choose("File", "Start a New Plan from")
    assert (document.path, document.name) == (None, "Line 2026-01-05")
    press("Ctrl+Z")
    assert document.plan is plan and document.path == monday
    assert not scheduler.window.isWindowModified()
    press("Ctrl+Y")
    scheduler.solve()

    after, instance = document.shown, document.plan.instance
    left = Counter(plan.instance.jobs[before.rows[p]].name for p in (~done).nonzero()[0])
    assert {job.name: job.quantity for job in instance.jobs} == left
    kept = operations_on_the_clock(after, range(len(running)))
    assert kept == operations_on_the_clock(before, running)
    assert wall(document.plan, after.job_starts[len(running)]) >= wall(plan, now)
    last_baked = plan.instance.jobs[before.rows[1]].product
    assert dict(instance.last_products)[baking(before, 1)[0]] == last_baked

    scheduler.answers.will = [tuesday := tmp_path / "next.xlsx"]
    press("Ctrl+S")
    assert Path(scheduler.answers.suggested[-1]) == tmp_path / "Line 2026-01-05.xlsx"
    assert monday.read_bytes() == as_saved and read(tuesday).plan.schedule == after


def test_a_whole_order_is_dragged_pinned_and_held_at_once(scheduler, plan):
    document, table = scheduler.document, scheduler.window.sequence.table
    last = len(plan.current.rows) - 1
    row = plan.current.rows[last]
    units = plan.instance.jobs[row].quantity
    press("Ctrl+6", "End")
    scheduler.choose("Schedule", "Select Whole Order")
    table.scrollTo(table.model().index(last, 0))
    drag(table, row_of(table, last), QPoint(20, -5), release=False)
    for _ in range(last):
        QTest.mouseMove(table.viewport(), QPoint(20, -6))
    QTest.mouseRelease(table.viewport(), LEFT, pos=QPoint(20, -6))
    assert document.shown.rows[:units] == (row,) * units
    assert_one_step(scheduler, plan)
    press("Ctrl+K")
    assert [pin.row for pin in document.plan.instance.pins] == [row] * units
    press("Ctrl+Z", "Ctrl+Z")
    scheduler.choose("Schedule", "Put on Hold")
    assert row not in document.shown.rows


def test_several_orders_are_held_in_one_step(scheduler, plan):
    table, rows = scheduler.window.sequence.table, plan.current.rows
    other = next(position for position, row in enumerate(rows) if row != rows[0])
    press("Ctrl+6", "Home")
    table.scrollTo(table.model().index(other, 0))
    control = Qt.KeyboardModifier.ControlModifier
    QTest.mouseClick(table.viewport(), LEFT, control, row_of(table, other))
    scheduler.choose("Schedule", "Put on Hold")
    assert set(scheduler.document.shown.rows) == set(rows) - {rows[0], rows[other]}
    assert_one_step(scheduler, plan)


def test_a_whole_order_is_dragged_in_the_chart(scheduler, plan):
    chart, last = scheduler.window.gantt.chart, len(plan.current.rows) - 1
    row = plan.current.rows[last]
    grip, front = chart.frame.bar_rect(last, 0).center(), chart.frame.bar_rect(0, 0).topLeft()
    QTest.mouseDClick(chart.viewport(), LEFT, pos=grip.toPoint())
    drag(chart, grip.toPoint(), QPoint(int(front.x()) - 150, int(grip.y())))
    units = plan.instance.jobs[row].quantity
    assert scheduler.document.shown.rows[:units] == (row,) * units
    assert_one_step(scheduler, plan)


def test_one_of_the_started_jobs_is_made_again(scheduler, plan):
    scheduler.load(plan := plan.pinned_until(float(plan.current.job_starts[2])))
    right_click(scheduler, 1, "Make This Job Again")
    pins = plan.instance.pins
    assert scheduler.document.plan.instance.pins == (pins[0], *pins[2:])
    assert_one_step(scheduler, plan)


def test_without_a_clock_the_dialogs_count_from_the_start(scheduler):
    scheduler.load(plan := planned(replace(plain_line(), start=None, unit=None)))

    def break_down(dialog):
        dialog.start.box.setValue(50)
        dialog.end.box.setValue(200)
        click(dialog.accept_button)

    def go_on(dialog):
        dialog.start.box.setValue(300)
        click(dialog.accept_button)

    with scheduler.filling_in(break_down):
        scheduler.choose("Schedule", "Machine Breakdown")
    (stop,) = scheduler.document.plan.instance.downtime
    assert (stop.start, stop.end, scheduler.document.plan.instance.resume_at) == (50, 200, 50)
    left = int((scheduler.document.shown.job_finishes > 300).sum())
    scheduler.answers.will = ["Don't Save"]
    with scheduler.filling_in(go_on):
        scheduler.choose("File", "Start a New Plan from")
    assert 0 < len(scheduler.document.shown.rows) == left < len(plan.current.rows)
    assert (scheduler.document.name, scheduler.document.plan.instance.downtime) == (
        "Plan continued",
        (),
    )


@pytest.mark.parametrize("line", [plain_line, flexible_line])
def test_solving_again_does_not_reshuffle_equal_jobs(scheduler, line):
    jobs = [Job(name, [20, 20, 20]) for name in "ABCDE"]
    scheduler.load(planned(replace(line(), jobs=jobs, changeovers=())))
    press("Ctrl+3", "End", "Alt+Home", "End", "Ctrl+Left")
    own = scheduler.document.shown
    scheduler.solve()
    assert scheduler.document.shown.labels == own.labels


def test_a_new_start_leaves_pinned_jobs_at_their_clock_times(scheduler, plan):
    scheduler.load(plan := plan.pinned_until(45))
    pinned, box = range(len(plan.instance.pins)), scheduler.window.line_settings.start
    scheduler.answers.will = ["Cancel", "Keep Clock Times", "Move It with the Start"]
    box.set_wall(at(5))
    assert scheduler.document.plan is plan and box.wall() == at(6)
    box.set_wall(at(5))
    moved = scheduler.document.plan
    assert moved.instance.start == at(5) and wall(moved, moved.instance.resume_at) == at(6, 45)
    as_they_ran = operations_on_the_clock(plan.current, pinned)
    assert operations_on_the_clock(moved.current, pinned) == as_they_ran
    box.set_wall(at(5, day=1))
    first_start = operations_on_the_clock(scheduler.document.shown, pinned)[0][1]
    assert first_start == as_they_ran[0][1] + timedelta(days=1)


def test_new_orders_for_the_same_products(scheduler, plan, tmp_path):
    document, orders = scheduler.document, tmp_path / "orders.csv"
    orders.write_text("Order,Product,Quantity,Due\nA17,Cake,2,2026-01-07 12:00\nA18,Rye,1,\n")
    scheduler.answers.will = [orders]
    scheduler.choose("File", "Add Orders from")
    assert [job.name for job in document.plan.instance.jobs][-3:] == ["Hotel", "A17", "A18"]
    assert_one_step(scheduler, plan)
    scheduler.answers.will = [orders]
    scheduler.choose("File", "Replace Orders from")
    instance = document.plan.instance
    assert [(job.name, job.times) for job in instance.jobs] == [
        ("A17", (30, 15, 60)),
        ("A18", (20, 40, 45)),
    ]
    assert replace(instance, jobs=plan.instance.jobs) == plan.instance
    scheduler.solve()
    assert scheduler.window.headline.on_time.text() == "All 1"
