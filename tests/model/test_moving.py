"""Moves on lines where jobs overtake."""

import random
from datetime import datetime, time

import pytest

from nwfs_engine import SKIP, Hours, InputError, Instance, Job, Plan, Pool, Schedule
from nwfs_engine._model import move_to_machine, move_together, wishes
from tests.plant_reference import Plant, random_plant


def queue(jobs):
    """One busy machine. The skipped stage makes it a line on which jobs may overtake."""
    jobs = [Job(name, [length, SKIP], due=due) for name, length, due in jobs]
    return Plan(Instance(["Oven", "Glaze"], jobs)).as_entered


def starts(schedule):
    return dict(zip(schedule.labels, schedule.job_starts.tolist(), strict=True))


def test_only_the_unit_that_is_hit_steps_aside():
    before = queue([(f"J{k}", 10, None) for k in range(30)])
    assert starts(before.moved(25, 3)) == starts(before) | {"J25": 30, "J3": 250}
    assert starts(before.moved(3, 25)) == starts(before) | {"J3": 260, "J26": 30}


def test_the_others_slide_if_stepping_aside_would_make_an_order_late():
    before = queue([("A", 10, 25), ("B", 10, None), ("C", 10, None), ("D", 10, None)])
    assert starts(before.moved(3, 0)) == {"D": 0, "A": 10, "B": 20, "C": 30}


def test_the_others_close_up_if_the_plan_would_else_be_much_longer():
    before = queue([("A", 10, None), ("B", 30, None), ("C", 30, None)])
    assert starts(before.moved(0, 2)) == {"B": 0, "C": 30, "A": 60}


def test_a_long_slide_keeps_every_order_on_time_and_stops_where_it_can():
    before = queue([(f"J{k}", 10 + k % 2, 11 * k + 25) for k in range(300)])
    after = before.moved(200, 3)
    assert after.rows == (0, 1, 2, 200, *range(3, 200), *range(201, 300))
    assert (after.makespan, after.total_lateness) == (before.makespan, 0)


def test_a_machine_that_is_never_open_for_long_enough_is_refused_at_the_first_look(monkeypatch):
    hours = [Hours("Oven 2", range(7), time(6), time(7))]
    ovens, start = [Pool.counted("Oven", 2)], datetime(2027, 1, 4)
    line = Instance(["Oven"], [Job("Rye", [2])], (), "hours", start, pools=ovens, hours=hours)
    calendars, asked = line._timetable.calendars, []
    covering = calendars.covering
    monkeypatch.setattr(calendars, "covering", lambda end: asked.append(end) or covering(end))
    with pytest.raises(InputError, match="no open time"):
        move_to_machine(Plan(line).as_entered, 0, 0, "Oven 2")
    assert max(asked) < calendars.week


@pytest.mark.parametrize("most_searched", [1, 50])
def test_chains_of_moves_keep_every_rule_and_reach_the_chosen_machine(monkeypatch, most_searched):
    monkeypatch.setattr(wishes, "_MOST_SEARCHED", most_searched)
    reached = 0
    for seed in range(150):
        instance, chance = random_plant(seed, 8, flexible=True), random.Random(seed)
        schedule, reference = Schedule.following(instance), Plant(instance)
        free = range(len(instance.pins), len(schedule.rows))
        for _ in range(4 if len(free) > 2 else 0):
            position, stage = chance.choice(free), chance.randrange(len(instance.machines))
            try:
                if schedule.machine_names[position][stage]:
                    machine = chance.choice(instance.machines_at(stage))
                    moved = move_to_machine(schedule, position, stage, machine, chance.choice(free))
                    assert moved.schedule.machine_names[moved.positions[0]][stage] == machine
                    reached += 1
                else:
                    moved = move_together(
                        schedule, chance.sample(free, 2), chance.choice(free[:-1])
                    )
            except InputError as error:
                assert "no open time" in str(error)
                continue
            schedule = moved.schedule
            reference.replay(schedule)
    assert reached > 200
