"""Among equally good plans, the one closest to the last."""

from dataclasses import replace

import pytest

from nwfs_engine import Instance, Job, Plan, Pool, Schedule, Stop, solve
from tests.plant_reference import Plant, random_plant
from tests.reference import every_order, figures

WORK = Stop(work=400)


def places_moved(rows, previous):
    old = [row for row in rows if row in previous]
    return sum(abs(place - previous.index(row)) for place, row in enumerate(old))


@pytest.mark.parametrize("flexible", [False, True])
def test_solving_again_with_another_seed_moves_nothing(flexible):
    for seed in range(10):
        instance = random_plant(seed, 6, flexible)
        first = solve(instance, "none", WORK, threads=1)
        again = solve(instance, "none", WORK, seed=7, threads=1, previous=first.schedule)
        assert first.status != "optimal" or again.schedule == first.schedule
        assert (
            Plant(instance).replay(again.schedule)[:2] <= Plant(instance).replay(first.schedule)[:2]
        )


def test_a_new_order_disturbs_as_little_as_any_best_order_does():
    # The second machine is so busy that many orders have the least makespan.
    times = [[3, 9], [1, 12], [4, 8], [2, 10], [5, 11], [6, 7]]
    line = Instance.from_times(times)
    previous = Schedule(line, [1, 4, 0, 5, 3, 2])
    for rush in ([0, 5], [12, 3], [11, 20]):
        more = replace(line, jobs=[*line.jobs, Job("Rush", rush)])
        result = solve(more, "none", WORK, threads=1, previous=previous)
        ranked = [(figures(more, r)[0], places_moved(r, previous.rows)) for r in every_order(more)]
        found = result.schedule.makespan, places_moved(result.schedule.rows, previous.rows)
        assert (result.status, found) == ("optimal", min(ranked))


def test_a_better_plan_and_the_limit_come_before_calm():
    line = Instance.from_times([[9], [5], [1]])
    previous = Schedule(line, [0, 1, 2])
    assert solve(line, "none", WORK, previous=previous).schedule.rows == (0, 1, 2)
    assert solve(line, 7.4, WORK, previous=previous).schedule.rows == (2, 1, 0)
    urgent = replace(line, jobs=[*line.jobs[:2], replace(line.jobs[2], due=1)], due_dates="meet")
    assert solve(urgent, "none", WORK, previous=previous).schedule.rows == (2, 0, 1)


def test_jobs_keep_their_machines():
    jobs = [Job(name, [1, 2]) for name in "ABCD"]
    line = Instance(["Mix", "Bake"], jobs, pools=[Pool("Bake", ["Left", "Right", "Old"])])
    ovens = [(None, oven) for oven in ("Old", "Right", "Old", "Right")]
    previous = Schedule.placed(line, [2, 0, 3, 1], [0, 2, 4, 6], ovens)
    schedule = solve(line, "none", WORK, previous=previous).schedule
    assert (schedule.makespan, schedule.rows) == (6, previous.rows)
    assert schedule.machine_names == previous.machine_names


@pytest.mark.parametrize("pools", [[], [Pool.counted("M2", 2)]])
@pytest.mark.parametrize("due_dates", ["show", "meet"])
def test_of_two_equal_orders_the_urgent_one_goes_first(pools, due_dates):
    jobs = [Job("Evening", [2, 3], due=900), Job("Noon", [2, 3], due=300)]
    line = Instance(["M1", "M2"], jobs, pools=pools, due_dates=due_dates)
    for previous in (None, Plan(line).as_entered):
        assert solve(line, "none", WORK, previous=previous).schedule.labels == ("Noon", "Evening")
