from dataclasses import replace
from datetime import datetime

import numpy as np

from nwfs_engine import Instance, Job, Plan, Result, Schedule
from nwfs_engine._model.comparison import Baseline, compare

RYE, BAGEL, RUSH = Job("Rye", [10], quantity=2), Job("Bagel", [5]), Job("Rush", [3])


def in_order(*jobs, **settings):
    return Schedule.following(Instance(["Oven"], jobs, **settings))


def test_an_unchanged_plan_has_nothing_to_compare():
    assert compare(None, in_order(RYE)) is None
    assert compare(in_order(RYE, BAGEL), in_order(RYE, BAGEL)) is None


def test_units_are_matched_by_name_when_rows_move():
    comparison = compare(in_order(RYE, BAGEL), in_order(BAGEL, RUSH, RYE))
    np.testing.assert_equal(comparison.shifts, [-20, np.nan, 8, 8])
    np.testing.assert_equal(comparison.previous_finishes, [25, np.nan, 10, 20])
    assert (comparison.earlier, comparison.added, comparison.later) == (1, 1, 2)
    assert comparison.end_shift == 3


def test_a_lower_quantity_removes_only_the_last_unit():
    comparison = compare(in_order(RYE, BAGEL), in_order(replace(RYE, quantity=1), BAGEL))
    assert comparison.removed == ("Rye 2/2",)
    assert comparison.shifts.tolist() == [0, -10]


def test_a_renamed_job_is_still_compared_with_where_it_was():
    first = Plan(in_order(RYE, BAGEL).instance, schedule=in_order(RYE, BAGEL))
    rushed = first.with_instance(in_order(RYE, BAGEL, RUSH).instance)
    renamed = rushed.with_instance(in_order(RYE, replace(BAGEL, name="Ring"), RUSH).instance)
    baseline = Baseline().after(first, rushed).after(rushed, renamed)
    comparison = compare(baseline.schedule, renamed.current)
    assert (comparison.added, comparison.removed) == (1, ())


def test_a_new_order_with_an_old_ones_times_is_new():
    comparison = compare(in_order(RYE, BAGEL), in_order(RYE, replace(BAGEL, name="Ring")))
    assert (comparison.added, comparison.removed) == (1, ("Bagel",))


def test_times_are_compared_across_a_change_of_unit_and_start():
    before = in_order(Job("A", [60]), Job("B", [30]), unit="minutes", start=datetime(2026, 1, 5, 6))
    after = in_order(Job("A", [1]), Job("B", [0.5]), unit="hours", start=datetime(2026, 1, 5, 8))
    assert compare(before, after).shifts.tolist() == [2, 2]


def test_a_plan_may_become_or_have_been_empty():
    assert compare(in_order(BAGEL), in_order()).removed == ("Bagel",)
    assert compare(in_order(), in_order(BAGEL)).added == 1


def solved(plan):
    return plan.with_result(Result(plan.current, "feasible"))


def adding(job):
    return lambda plan: plan.with_instance(replace(plan.instance, jobs=[*plan.instance.jobs, job]))


def moving(position, to):
    return lambda plan: plan.with_schedule(plan.current.moved(position, to))


def pinning(plan):
    return plan.pinned_through(0)


def baseline_after(*steps):
    plan, baseline = solved(Plan(in_order(RYE, BAGEL).instance)), Baseline()
    for step in steps:
        edited = step(plan)
        plan, baseline = edited, baseline.after(plan, edited)
    return [label[0] for label in baseline.schedule.labels]


def test_a_move_is_compared_with_the_order_before_it():
    assert baseline_after(moving(2, 0), moving(0, 1)) == ["B", "R", "R"]


def test_a_whole_replan_is_compared_with_the_plan_from_before_it():
    cake, tart = adding(Job("Cake", [3])), adding(Job("Tart", [4]))
    replan = cake, moving(3, 0), pinning, tart, solved, moving(4, 1), pinning, solved
    assert baseline_after(moving(2, 0), *replan) == ["B", "R", "R"]
    assert baseline_after(cake, solved, moving(3, 0), tart) == ["C", "R", "R", "B"]
