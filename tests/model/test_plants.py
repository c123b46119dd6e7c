"""Schedules of real plants, against a tick-by-tick simulation."""

import random
from dataclasses import replace
from datetime import datetime, time

import pytest

from nwfs_engine import (
    SKIP,
    Changeover,
    Downtime,
    Hours,
    InputError,
    Instance,
    Job,
    Limit,
    Pin,
    Plan,
    Pool,
    Product,
    Result,
    Schedule,
)
from nwfs_engine._model import late_reason, move_to_machine, move_together, punctuality
from tests.plant_reference import Plant, random_plant

MONDAY = datetime(2027, 1, 4, 6)
DAY_SHIFT = Hours("*", range(5), time(6), time(14))


def plant(jobs, stages=("Mix", "Bake"), **rest):
    clock = {"unit": "hours", "start": MONDAY, "time_zone": "Europe/Warsaw"}
    return Instance(stages, jobs, **{**clock, **rest})


def shuffled(instance, seed):
    rows = list(Plan(instance).as_entered.rows)
    free = rows[len(instance.pins) :]
    random.Random(seed).shuffle(free)
    return Schedule.following(instance, [*rows[: len(instance.pins)], *free])


@pytest.mark.parametrize(("unit", "longest", "plants"), [("hours", 4, 300), ("minutes", 150, 25)])
def test_an_order_is_timed_as_the_simulation_times_it(unit, longest, plants):
    for seed in range(plants):
        instance = random_plant(seed, unit=unit, longest=longest)
        schedule, reference = shuffled(instance, seed), Plant(instance)
        assert schedule.job_starts.tolist() == reference.starts_in_order(schedule.rows), seed
        lateness, makespan, total = reference.replay(schedule)
        assert (schedule.makespan, schedule.job_finishes.sum()) == (makespan, total)
        assert lateness == schedule.total_lateness * (instance.due_dates == "meet")


def test_flexible_schedules_and_their_moves_obey_every_rule():
    for seed in range(300):
        instance, chance = random_plant(seed, 7, flexible=True), random.Random(seed)
        schedule, reference = shuffled(instance, seed), Plant(instance)
        reference.replay(schedule)
        free = range(len(instance.pins), 7)
        if len(free) > 1:
            positions = chance.sample(free, 2)
            moved = move_together(schedule, positions, chance.choice(free[:-1]))
            reference.replay(moved.schedule)
            rows = [moved.schedule.rows[position] for position in moved.positions]
            assert sorted(rows) == sorted(schedule.rows[position] for position in positions)


def test_given_starts_are_believed_exactly_when_they_can_be_run():
    accepted = 0
    for seed in range(400):
        instance, chance = random_plant(seed, flexible=seed % 3 > 0), random.Random(seed)
        schedule = shuffled(instance, seed)
        starts, machines = schedule.job_starts.tolist(), schedule.machine_names
        assert Schedule.placed(instance, schedule.rows, starts, machines) == schedule
        if len(instance.pins) == 5:
            continue
        position = chance.randrange(len(instance.pins), 5)
        starts[position] = max(starts[position] + chance.choice([-2, -1, 1, 2, 9]), 0)
        timing = schedule._timing._replace(starts=schedule._timing.starts.copy())
        timing.starts[position] = starts[position]
        try:
            Plant(instance).replay(Schedule._timed(instance, schedule.rows, timing))
        except AssertionError:
            with pytest.raises(InputError):
                Schedule.placed(instance, schedule.rows, starts, machines)
        else:
            accepted += 1
            placed = Schedule.placed(instance, schedule.rows, starts, machines)
            assert sorted(placed.job_starts) == sorted(starts)
    assert 40 < accepted < 300


def test_a_changeover_pauses_overnight_and_use_counts_open_time():
    jobs = [Job("A", [7]), Job("B", [2])]
    line = plant(jobs, ["Mix"], hours=[DAY_SHIFT], changeovers=[Changeover("*", "A", "B", 3)])
    schedule = Schedule(line, [0, 1])
    assert schedule.job_starts.tolist() == [0, 26]
    assert schedule.operations.changeover_start.tolist() == [0, 7]
    (use,) = schedule.machine_use
    assert (use.busy, use.changeover, use.idle, use.closed, use.share) == (9, 3, 0, 16, 1)


def test_hours_follow_the_clock_when_it_changes():
    daily = [replace(DAY_SHIFT, days=range(7))]
    line = plant([Job("A", [8], 2)], ["Mix"], hours=daily, start=datetime(2027, 3, 27, 6))
    assert Schedule(line, [0, 0]).job_starts.tolist() == [0, 23]


def test_closures_tell_downtime_from_the_night():
    stop = Downtime("Bake", datetime(2027, 1, 4, 12), 10, "Repair")
    line = plant([], hours=[DAY_SHIFT], downtime=[stop])
    assert line.closures(0, 30) == [(8, 24, None)]
    assert line.closures(1, 30) == [(6, 10, "Repair"), (10, 24, None)]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"jobs": [Job("Long", [9, 1])]}, 'Job "Long" needs 9 hours at "Mix"'),
        ({"jobs": [Job("Long", [5, 5])]}, 'Job "Long" fits in no open stretch'),
        ({"start": None}, "Working hours need a start date"),
        ({"hours": [Hours("Bake", [], time(6), time(9))]}, '"Bake" have no day'),
        ({"downtime": [Downtime("Bake", 0, datetime(2999, 1, 1))]}, '"Bake" is never open'),
        ({"downtime": [Downtime("Bake", 5, 4)]}, '"Bake" has its To before its From'),
        ({"downtime": [Downtime("Grill", 1, 4)]}, '"Grill", which is neither'),
        ({"pools": [Pool("Grill", ["A"])]}, '"Grill", which is not a stage'),
        ({"pools": [Pool.counted("Mix", 401)]}, "the limit is 400"),
        ({"jobs": [Job("Idle", [SKIP, SKIP])]}, 'Job "Idle" skips every stage'),
        ({"jobs": [Job("A", [None, 1])]}, "is empty"),
        ({"jobs": [Job("A", [1, 1], priority=1.5)]}, 'priority of job "A"'),
        ({"jobs": [Job("A", [1, 1], earliest_start=datetime(2900, 1, 1))]}, '"A" is too far'),
        ({"pins": [Pin(0, 1e8)]}, "is pinned too far"),
        ({"resume_at": 1e8}, "resumes too far"),
        ({"changeovers": [Changeover("*", "*", "*", 1e8)]}, "decades"),
    ],
)
def test_bad_input_gets_one_message(changes, message):
    with pytest.raises(InputError) as error:
        replace(plant([Job("A", [1, 1], 2)], hours=[DAY_SHIFT]), **changes)
    assert len(error.value.problems) == 1
    assert message in str(error.value)


def test_too_many_operations_and_machines_are_refused():
    stages, staff = [f"Step {k}" for k in range(10)], [f"Baker {k}" for k in range(60)]
    with pytest.raises(InputError, match="1,200,000 machines to choose from"):
        Instance(stages, [Job("A", [1] * 10, 2000)], pools=[Pool(s, staff) for s in stages])


def test_a_job_that_fits_only_into_overtime_goes_there():
    jobs, overtime = [Job("Short", [1, 1], 9), Job("Long", [5, 5])], Downtime("*", 8, 10, open=True)
    line = plant(jobs, hours=[DAY_SHIFT], downtime=[overtime])
    schedule = Plan(line).as_entered
    assert (schedule.rows[0], schedule.job_starts[0]) == (1, 0)
    with pytest.raises(InputError, match='"Long" finds no open time'):
        schedule.moved(0, 3)
    with pytest.raises(InputError, match="fits only into overtime"):
        replace(line, jobs=[replace(jobs[1], quantity=2)])


def test_one_of_two_ovens_may_be_out_of_service_for_good():
    gone = Downtime("Bake 1", 0, datetime(2999, 1, 1))
    ovens = [Pool.counted("Bake", 2)]
    line = plant([Job("A", [1, 3], 400)], hours=[DAY_SHIFT], pools=ovens, downtime=[gone])
    assert {names[1] for names in Plan(line).as_entered.machine_names} == {"Bake 2"}


def test_what_has_started_stays_through_a_breakdown_and_is_named():
    plan = Plan(plant([Job("A", [1, 3], 3)], pools=[Pool.counted("Bake", 2)])).pinned_until(1)
    broken = replace(plan.instance, downtime=[Downtime("Bake 2", 3, 20)])
    schedule = plan.with_instance(broken).current
    assert schedule.job_starts.tolist() == [0, 1, 3]
    assert [names[1] for names in schedule.machine_names] == ["Bake 1", "Bake 2", "Bake 1"]
    assert schedule.stopped_pins == ((1, 2),)


def test_a_move_to_another_machine_leaves_the_rest_alone():
    line = plant([Job(name, [1, 2]) for name in "ABC"], pools=[Pool.counted("Bake", 3)])
    schedule = Plan(line).as_entered
    moved, positions = move_to_machine(schedule, 1, 1, "Bake 3")
    assert positions == (1,)
    assert moved.job_starts.tolist() == schedule.job_starts.tolist()
    assert [names[1] for names in moved.machine_names] == ["Bake 1", "Bake 3", "Bake 1"]


def test_each_late_order_has_its_true_reason():
    jobs = [
        Job("First", [2, 2], due=4),
        Job("Second", [2, 2], due=4),
        Job("Huge", [2, 2], due=3),
        Job("Waiting", [1, 1], due=5, earliest_start=4),
        Job("Two days", [1, 1], 9, due=12),
    ]
    schedule = Plan(plant(jobs, hours=[DAY_SHIFT], due_dates="meet")).as_entered
    assert punctuality(schedule) == (5, (4, 3, 2, 1), 12)
    reasons = [late_reason(schedule, row) for row in range(1, 5)]
    assert reasons == [
        ("gives way", 4),
        ("too long", 4),
        ("earliest start", 6),
        ("closed time", 27),
    ]


def test_orders_follow_their_product():
    rye = Product("Rye", [1, 2], batch_size=400)
    order = Job("O1", [0, 9], rye.batches(1500), "Rye", inherits=[True, False], pieces=1500)
    line = plant([order], catalogue=[rye])
    assert (line.jobs[0].times, line.jobs[0].quantity) == ((1, 9), 4)
    assert replace(line, catalogue=[replace(rye, times=[SKIP, 5])]).jobs[0].times == (SKIP, 9)


def test_only_an_edit_that_a_search_would_notice_costs_the_proof():
    jobs = [Job("A", [1, 2], due=9), Job("B", [2, 1])]
    line = Instance(["Mix", "Bake"], jobs, [Changeover("*", "A", "B", 1)], "hours")
    plan = Plan(line, Limit("none")).with_result(Result(Schedule(line, [0, 1]), "optimal"))
    renamed = [replace(jobs[0], name="Rye", product="A", due=1), jobs[1]]
    for changes in ({"jobs": renamed}, {"start": MONDAY}):
        edited = plan.with_instance(replace(line, **changes))
        assert (edited.result.status, edited.out_of_date) == ("optimal", False)
        assert edited.result.schedule.instance is edited.instance
    for changes in (
        {"jobs": [replace(jobs[0], name="Rye"), jobs[1]]},
        {"due_dates": "meet"},
        {"downtime": [Downtime("Mix", 50, 60)]},
        {"pools": [Pool.counted("Mix", 2)]},
        {"last_products": [("Mix", "A")]},
    ):
        edited = plan.with_instance(replace(line, **changes))
        assert (edited.result, edited.out_of_date) == (None, True)


def test_a_machine_named_after_its_stage_shares_its_hours_but_not_its_stops():
    instance = Instance(
        ["Oven"],
        [Job("A", [1], 2)],
        unit="hours",
        start=datetime(2027, 3, 1, 6),
        pools=[Pool("Oven", ["Oven", "Spare"])],
        hours=[Hours("Oven", range(5), time(8), time(16))],
        downtime=[Downtime("Oven", 2, 2.5)],
    )
    schedule = Schedule.following(instance)
    assert schedule.job_starts.tolist() == [2, 2.5]
    assert schedule.machine_names == (("Spare",), ("Oven",))


def test_a_shift_begins_on_its_minute_when_times_are_hours():
    hours = [Hours("*", range(5), time(6, 20), time(14))]
    instance = Instance(["M"], [Job("A", [1])], (), "hours", datetime(2027, 3, 1, 6), hours=hours)
    start = Schedule.following(instance).job_starts[0]
    assert instance.clock.at(start).time() == time(6, 20)
    assert instance.clock.at(0.0001).time() == time(6, 0, 0, 360_000)
