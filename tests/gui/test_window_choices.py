"""The Trade-off and Runs tabs."""

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from nwfs_engine import Limit
from tests.gui.scheduler import click, hard_plan, small_plan
from tests.gui.sheets import press


def find_tradeoff(scheduler):
    press("Ctrl+5")
    click(scheduler.window.tradeoff.find_button)
    scheduler.wait_for_search()
    scheduler.window.grab()
    return scheduler.window.tradeoff.area.plot


def click_point(plot, index):
    QTest.mouseClick(plot.viewport(), Qt.MouseButton.LeftButton, pos=plot.place_of(index).toPoint())


def column(scheduler, number):
    model = scheduler.window.runs.model
    return [model.index(row, number).data() for row in range(model.rowCount())]


def test_clicking_a_point_loads_its_schedule_and_sets_the_limit(scheduler):
    plot = find_tradeoff(scheduler)
    assert scheduler.window.tradeoff.status.text() == f"All {len(plot.points)} choices, proven."
    assert len(plot.points) > 2
    point = plot.points[1]
    click_point(plot, 1)
    plan = scheduler.document.plan
    assert plan.schedule == point and scheduler.verdict == "Proven best"
    assert point.meets(plan.max_mct) and not plot.points[0].meets(plan.max_mct)
    assert plot.limit_line.value() == float(scheduler.window.toolbar.limit.value.text())
    assert plot.marker.getData()[1].tolist() == [point.makespan]
    scheduler.solve()
    assert scheduler.document.plan.schedule.makespan == point.makespan
    press("Ctrl+Z", "Ctrl+Z")
    assert scheduler.document.plan.limit == Limit("none")


def test_a_limit_beyond_the_plot_is_pointed_to_and_not_drawn(scheduler):
    scheduler.load(small_plan(limit=9000))
    plot = find_tradeoff(scheduler)
    assert plot.limit_line.label.format == "Limit 9,000, off the scale →"
    assert plot.limit_line.pen.style() == Qt.PenStyle.NoPen
    click_point(plot, 1)
    assert plot.limit_line.pen.style() == Qt.PenStyle.DashLine


def test_the_arrow_keys_walk_along_the_curve(scheduler):
    points = find_tradeoff(scheduler).points
    for key, index in (("End", 0), ("Right", 0), ("Left", 1), ("Home", -1), ("Right", -2)):
        press(key)
        assert scheduler.document.plan.schedule == points[index]


def test_the_curve_fills_in_live_and_an_unproven_point_claims_nothing(scheduler):
    scheduler.stall_searches()
    scheduler.load(hard_plan())
    press("F7")
    panel = scheduler.window.tradeoff
    scheduler.wait_until(lambda: panel.status.text().startswith("Choices so far"))
    press("End")
    assert scheduler.document.plan.schedule == panel.area.plot.points[0]
    assert scheduler.verdict == "Your own order"
    assert not scheduler.runner.search.overtaken
    press("Esc")
    scheduler.wait_for_search()
    assert "More time" in panel.status.text()


def test_a_curve_for_other_data_is_not_offered(scheduler):
    plot = find_tradeoff(scheduler)
    scheduler.type_first_time("1")
    edited = scheduler.document.plan
    press("Ctrl+5", "Home")
    assert not plot.isVisible() and scheduler.document.plan is edited
    assert "have changed" in scheduler.window.tradeoff.area.hint.text()
    press("Ctrl+Z")
    assert plot.isVisible()


def test_compare_methods_runs_all_eight_under_one_limit(scheduler):
    scheduler.load(small_plan(limit="+1%"))
    plan = scheduler.document.plan
    scheduler.choose("Schedule", "Compare Methods")
    scheduler.wait_for_search()
    methods = [text.split()[1] for text in column(scheduler, 0)]
    assert methods == ["Default", "eSA", "eHH", "SA", "mSA", "HA", "HH1", "HH2"]
    assert len(set(column(scheduler, 4))) == 1
    assert column(scheduler, 5)[0] == "Proven best"
    drawn = scheduler.window.runs.area.plot.plotItem.items
    assert sum(isinstance(item, pg.PlotCurveItem) for item in drawn) == 8
    assert scheduler.document.plan is plan
    click(scheduler.window.runs.restore_button)
    restored = scheduler.document.plan
    assert (restored.result.solver, restored.settings.solver) == ("hh2", "best")


def test_restoring_a_run_brings_back_the_limit_and_data_that_it_had(scheduler):
    scheduler.solve()
    first = scheduler.document.plan
    scheduler.type_first_time("1")
    scheduler.type_limit("Least plus", "0\n")
    scheduler.solve()
    second = scheduler.document.plan
    press("Ctrl+9", "Up")
    assert column(scheduler, 5) == ["Earlier data", "Proven best"]
    assert scheduler.window.runs.restore_button.text() == "Restore with Its Data"
    press("Return")
    assert scheduler.document.plan == first
    assert column(scheduler, 5) == ["Proven best", "Earlier data"]
    press("Ctrl+Z")
    assert scheduler.document.plan is second


def test_the_curve_is_no_worse_than_the_plan_however_short_the_search(scheduler):
    scheduler.begin_endless_search()
    press("Esc")
    scheduler.wait_for_search()
    own = scheduler.document.plan.schedule
    press("F7")
    history = scheduler.window.solving.history
    scheduler.wait_until(lambda: history.tradeoff and history.tradeoff.points)
    within = [p for p in history.tradeoff.points if p.meets(own.mean_completion_time)]
    assert within and within[0].makespan <= own.makespan
