"""Whole pieces of work, from opening a file to reopening the saved one."""

from dataclasses import replace

from PySide6.QtCore import QPoint, Qt, QTime, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDateTimeEdit

from nwfs_engine import Plan
from nwfs_gui.text.time_text import duration_text
from tests.gui.desk import LEFT, bakery, drag
from tests.gui.scheduler import hard_plan, small_plan
from tests.gui.sheets import press, said, write
from tests.plain_bakery import plain_bakery


def save_as(scheduler, path):
    scheduler.answers.will = [path]
    press("Ctrl+S")
    assert not scheduler.window.isWindowModified()
    scheduler.return_to_window()


def reopen(scheduler, path):
    scheduler.start_afresh()
    scheduler.answers.will = [path]
    press("Ctrl+O")
    return scheduler.document.plan


def test_open_a_sheet_solve_stop_save_and_reopen(scheduler, tmp_path):
    hard = hard_plan()
    scheduler.stall_searches()
    rows = [["Job", *hard.instance.machines], *([j.name, *j.times] for j in hard.instance.jobs)]
    (tmp_path / "orders.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    scheduler.window.start(tmp_path / "orders.csv")
    scheduler.return_to_window()
    assert scheduler.window.windowTitle().startswith("orders")
    scheduler.type_limit("At most", str(hard.limit))
    press("F5")
    scheduler.wait_until(lambda: scheduler.verdict.startswith("At most"))
    press("Esc")
    scheduler.wait_for_search()
    solved, verdict, details = scheduler.document.plan, scheduler.verdict, scheduler.details
    save_as(scheduler, tmp_path / "week.xlsx")

    reopened = reopen(scheduler, tmp_path / "week.xlsx")
    assert (reopened.schedule, reopened.limit) == (solved.schedule, hard.limit)
    assert (scheduler.verdict, scheduler.details) == (verdict, details)


def test_plan_the_bakery_pin_the_morning_add_a_rush_order_save_and_reopen(scheduler, tmp_path):
    scheduler.load(Plan(plain_bakery()))
    scheduler.solve()
    morning = scheduler.document.plan.schedule
    assert scheduler.verdict == "Proven best"

    def keep_until_noon():
        dialog = QApplication.activeModalWidget()
        dialog.findChild(QDateTimeEdit).setTime(QTime(12, 0))
        dialog.accept()

    press("Ctrl+3", "Home")
    QTimer.singleShot(0, keep_until_noon)
    scheduler.choose("Schedule", "Keep What Has Started")
    scheduler.return_to_window()
    noon = scheduler.document.plan.instance.resume_at
    started = int((morning.starts[:, 0] <= noon).sum())
    assert morning.instance.clock.at(noon).hour == 12 and 0 < started < len(morning.rows)

    scheduler.choose("Edit", "Jobs", "Add Job")
    write("Rush rolls\t2\t10\t15\t20\t14\t10\t12\n")
    assert scheduler.verdict == "Out of date: solve again"
    press("Ctrl+3", "End", "Alt+Home", "Ctrl+K")
    assert scheduler.document.plan.instance.resume_at == noon
    scheduler.solve()
    replanned = scheduler.document.plan.schedule
    assert scheduler.verdict == "Proven best"
    assert replanned.labels[:started] == morning.labels[:started]
    assert (replanned.starts[:started] == morning.starts[:started]).all()
    assert replanned.starts[started:].min() >= noon
    assert {"Rush rolls 1/2", "Rush rolls 2/2"} <= set(replanned.labels[started:])
    assert "2 new" in scheduler.window.gantt.note.text()
    save_as(scheduler, tmp_path / "monday.xlsx")

    assert reopen(scheduler, tmp_path / "monday.xlsx").schedule == replanned
    assert scheduler.verdict == "Proven best"


def test_without_due_dates_the_headline_gives_the_length_and_no_goal_is_asked_for(scheduler):
    plan = bakery()
    jobs = [replace(job, due=None) for job in plan.instance.jobs]
    scheduler.load(plan.with_instance(replace(plan.instance, jobs=jobs)))
    headline = scheduler.window.headline
    assert (headline.makespan.text(), headline.mean.text()) == ("3 h 40", "2 h 10")
    assert "Finishes Mon 05/01/2026 09:40" in scheduler.details
    assert "Changeovers 10 min" in scheduler.details
    unneeded = (headline.on_time, headline.end, headline.late, scheduler.window.toolbar.goal)
    assert headline.makespan.isVisible() and not any(widget.isVisible() for widget in unneeded)


def test_the_headline_says_when_an_edit_delays_a_pin(scheduler):
    plan = small_plan().pinned_through(1)
    jobs = [replace(plan.instance.jobs[0], times=[500, 1, 1]), *plan.instance.jobs[1:]]
    scheduler.load(plan.with_instance(replace(plan.instance, jobs=jobs)))
    assert said(scheduler.window.headline.cautions.pins).startswith("J2 is pinned, but")


def test_the_headline_follows_a_drag_and_returns_when_it_is_cancelled(scheduler):
    scheduler.load(bakery())
    scheduler.solve()
    chart, headline = scheduler.window.gantt.chart, scheduler.window.headline
    before = headline.mean.text(), scheduler.verdict
    last, first = (chart.frame.bar_rect(position, 1).center().toPoint() for position in (3, 0))
    drag(chart, last, first - QPoint(9, 0), release=False)
    dragged = chart.content.schedule
    assert headline.mean.text() == duration_text(dragged.instance, dragged.mean_completion_time)
    assert headline.mean.text() != before[0] and scheduler.verdict == "Your own order"
    QTest.keyClick(chart, Qt.Key.Key_Escape)
    QTest.mouseRelease(chart.viewport(), LEFT, pos=first)
    assert (headline.mean.text(), scheduler.verdict) == before


def test_the_saving_says_that_it_counts_only_unpinned_jobs(scheduler):
    scheduler.solve()
    press("Ctrl+3", "Home", "Ctrl+K")
    assert scheduler.details.endswith("shorter than with unpinned jobs as entered")
    press("End", "Ctrl+K", "F5")
    scheduler.wait_for_search()
    assert (scheduler.details, scheduler.verdict) == ("Every job is pinned", "Proven best")
