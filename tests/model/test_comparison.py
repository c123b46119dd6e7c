from dataclasses import replace
from datetime import datetime

import numpy as np

from nwfs_engine import Instance, Job, Schedule
from nwfs_engine._model.comparison import compare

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


def test_renaming_a_job_moves_nothing():
    assert compare(in_order(RYE, BAGEL), in_order(RYE, replace(BAGEL, name="Ring"))) is None


def test_times_are_compared_across_a_change_of_unit_and_start():
    before = in_order(Job("A", [60]), Job("B", [30]), unit="minutes", start=datetime(2026, 1, 5, 6))
    after = in_order(Job("A", [1]), Job("B", [0.5]), unit="hours", start=datetime(2026, 1, 5, 8))
    assert compare(before, after).shifts.tolist() == [2, 2]


def test_a_plan_may_become_or_have_been_empty():
    assert compare(in_order(BAGEL), in_order()).removed == ("Bagel",)
    assert compare(in_order(), in_order(BAGEL)).added == 1
