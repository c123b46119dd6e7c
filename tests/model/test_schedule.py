from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nwfs_engine import Changeover, InputError, Instance, Job, Limit, Pin, Plan, Result, Schedule
from nwfs_engine._model.increments import increments
from tests.reference import every_order, figures, instances, simulate


@given(instances(), st.data())
def test_times_match_the_simulation(instance, data):
    rows = data.draw(st.sampled_from(every_order(instance)))
    schedule = Schedule(instance, rows)
    runs = simulate(instance, rows)
    assert schedule.starts[:, 0].tolist() == [float(start) for start, _ in runs]
    assert schedule.finishes[:, -1].tolist() == [float(finish) for _, finish in runs]
    makespan, mean = figures(instance, rows)
    assert (schedule.makespan, schedule.mean_completion_time) == (float(makespan), float(mean))
    assert schedule.meets(float(mean))
    assert mean == 0 or not schedule.meets(float(mean) - 1e-9)


@given(instances(), st.data())
def test_increments_add_up_to_the_simulated_completions(instance, data):
    rows = data.draw(st.sampled_from(every_order(instance)))
    matrix, kinds, pinned_total = increments(instance._timetable)
    kind_of = {row: kind for kind, members in enumerate(kinds) for row in members}
    completions = [finish * instance._timetable.scale for _, finish in simulate(instance, rows)]
    pins = len(instance.pins)
    path = [-1, *(kind_of[row] for row in rows[pins:])]
    assert np.cumsum(matrix[path[:-1], path[1:]]).tolist() == completions[pins:]
    assert pinned_total == sum(completions[:pins])


def bakery(**changes):
    jobs = [Job("Rye", [10, 40], 2, due=95), Job("Bagel", [5, 20])]
    return Instance(["Mix", "Bake"], jobs, [Changeover("Bake", "Rye", "Bagel", 7)], **changes)


def test_labels_lateness_and_machine_use():
    schedule = Schedule(bakery(), [0, 1, 0])
    assert schedule.labels == ("Rye 1/2", "Bagel", "Rye 2/2")
    assert schedule.lateness.tolist() == [0, 0, 22]
    use = schedule.machine_use[schedule.bottleneck]
    assert (use.machine, use.busy, use.changeover, use.idle) == ("Bake", 100, 7, 10)


def test_clock_times_cross_a_daylight_saving_change():
    start = datetime(2027, 3, 28, 1, 30)
    clock = bakery(unit="minutes", start=start, time_zone="Europe/Warsaw").clock
    assert f"{clock.at(60):%H:%M}" == "03:30"
    assert clock.time_of(datetime(2027, 3, 28, 3, 30)) == 60


@pytest.mark.parametrize(
    ("time", "reason"),
    [(-1, "negative"), (None, "empty"), ("x", "not a number"), (float("inf"), "infinite")],
)
def test_a_bad_time_names_its_job_and_machine(time, reason):
    with pytest.raises(InputError, match=f'job "J2" on "M1" is {reason}'):
        Instance.from_times([[1, 2], [time, 3]])


def test_an_order_must_hold_every_unit_behind_the_pins():
    with pytest.raises(InputError, match="every unit"):
        Schedule(bakery(), [0, 1])
    with pytest.raises(InputError, match="pinned"):
        Schedule(bakery(pins=[Pin(1, 0)]), [0, 0, 1])


def test_an_edit_drops_the_claim_and_keeps_the_order():
    instance = bakery()
    plan = Plan(instance).with_result(Result(Schedule(instance, [1, 0, 0]), "optimal"))
    edited = plan.with_instance(
        replace(instance, jobs=[Job("Rush", [1, 1]), *instance.jobs]), [1, 2]
    )
    assert (edited.result, edited.out_of_date, edited.schedule.rows) == (None, True, (2, 1, 1, 0))
    assert plan.with_limit(Limit.parse("+3%")).result is None


def test_a_worked_out_limit_lasts_until_a_time_or_the_limit_changes():
    instance = bakery()
    plan = Plan(instance).with_result(Result(Schedule(instance, [1, 0, 0]), "optimal", 500))
    first, *others = instance.jobs
    renamed = replace(instance, jobs=[replace(first, due=90), *others])
    slower = replace(instance, jobs=[replace(first, times=[99, 99]), *others])
    assert plan.pinned_until(5).max_mct == plan.pinned_through(0).unpinned().max_mct == 500
    assert plan.with_instance(renamed).max_mct == 500
    assert plan.with_instance(slower).max_mct is None
    assert plan.with_limit(Limit.parse("+3%")).max_mct is None


def test_pinning_until_a_time_holds_back_a_later_job():
    plan = Plan(bakery()).pinned_until(100)
    rushed = replace(plan.instance, jobs=[*plan.instance.jobs, Job("Rush", [30, 1])])
    assert plan.with_instance(rushed).current.starts[:, 0].tolist() == [0, 40, 92, 100]


@pytest.mark.parametrize("text", ["auto", "none", "820", "812.4", "+3%", "+0.5%"])
def test_limits_read_back_as_written(text):
    assert str(Limit.parse(text)) == text


@pytest.mark.parametrize("text", ["soon", "-1", "nan", "inf", "-2%", ""])
def test_a_bad_limit_is_refused(text):
    with pytest.raises(InputError):
        Limit.parse(text)
