"""Flexible lines: every schedule is replayed, and every claim is held against exhaustive search."""

import random
from dataclasses import replace
from itertools import count, islice

import pytest

from nwfs_engine import (
    SKIP,
    Changeover,
    InputError,
    Instance,
    Job,
    Plan,
    Pool,
    Stop,
    solve,
    tradeoff,
)
from nwfs_engine._solvers.findings import Empty, Findings
from nwfs_engine._solvers.flexible.bounds import load_bounds
from nwfs_engine._solvers.flexible.exact import ExactSearch, fits_exact_search
from nwfs_engine._solvers.goals import LEAST_TOTAL, Goal, Solution
from nwfs_engine._solvers.plant.problem import PlantProblem
from tests.plant_reference import Plant, random_plant

PLANTS = 100


def flexible_plants(units, longest=3):
    for seed in count():
        instance = random_plant(seed, units, flexible=True, longest=longest)
        unpinned = units - len(instance.pins)
        if unpinned and not instance.in_order and not Plan(instance).current.delayed_pins:
            yield instance


@pytest.fixture(scope="module")
def tiny_plants():
    """Each with its simulation, and the best figures that any starts and machines have."""
    plants = []
    for units, wanted, most in ((3, PLANTS, 32), (4, PLANTS // 5, 12)):
        short = (i for i in flexible_plants(units) if Plan(i).current.makespan <= most)
        for instance in islice(short, wanted):
            plant = Plant(instance)
            plants.append((plant, plant.outcomes(int(Plan(instance).current.makespan) + 2)))
    return plants


def assert_none_within(box, outcomes):
    assert not [figures for figures in outcomes if box.covers(figures)]


def test_no_load_bound_is_above_a_schedule(tiny_plants):
    for plant, outcomes in tiny_plants:
        for step in load_bounds(PlantProblem(plant.instance)):
            if isinstance(step, Empty):
                assert_none_within(step, outcomes)


def test_the_exact_search_alone_finds_the_best_of_all_starts(tiny_plants):
    searched = 0
    for plant, outcomes in tiny_plants:
        problem = PlantProblem(plant.instance)
        if not fits_exact_search(problem):
            continue
        searched += 1
        least = min(total for *_, total in outcomes)
        for goal in (Goal(), Goal(cap=least + 1), LEAST_TOTAL):
            findings = Findings()
            findings.add(problem.first_solution())
            for step in ExactSearch(problem).run(goal, findings):
                if isinstance(step, Solution):
                    figures = step.lateness, step.makespan, step.total
                    assert plant.replay(problem.schedule(step))[1:] == figures[1:]
                elif isinstance(step, Empty):
                    assert_none_within(step, outcomes)
                if not isinstance(step, float):
                    findings.add(step)
            assert findings.settled(goal)
    assert searched > PLANTS / 2


def test_every_claim_of_a_result_is_true(tiny_plants):
    statuses = []
    for seed, (plant, outcomes) in enumerate(tiny_plants):
        units = plant.instance._timetable.units
        cap = min(total for *_, total in outcomes) + random.Random(seed).choice([-1, 0, 2, 99])
        result = solve(plant.instance, max(cap, 0) / units, Stop(work=30), seed=seed, threads=2)
        late, makespan, total = plant.replay(result.schedule)
        within = [figures[:2] for figures in outcomes if figures[2] <= max(cap, 0)]
        statuses.append(result.status)
        assert (total <= max(cap, 0)) == (result.status in ("optimal", "feasible"))
        if result.status == "infeasible":
            assert not within
        if result.status == "optimal":
            assert all((late, makespan) <= figures for figures in within)
        for other_late, other_makespan in within:
            assert (result.lateness_bound or 0) <= other_late
            assert other_late > late or (result.lower_bound or 0) <= other_makespan
    assert statuses.count("optimal") > PLANTS / 2
    assert statuses.count("infeasible") > PLANTS / 10


def test_a_complete_tradeoff_misses_nothing(tiny_plants):
    complete = 0
    for plant, outcomes in tiny_plants[::5]:
        curve = tradeoff(plant.instance, Stop(work=200), threads=1)
        points = [plant.replay(point) for point in curve.points]
        complete += curve.complete
        for late, makespan, total in outcomes if curve.complete else ():
            assert any(point[:2] <= (late, makespan) and point[2] <= total for point in points)
    assert complete > PLANTS / 10


def test_every_schedule_on_the_way_can_be_run_and_a_work_limit_repeats():
    for instance in islice(flexible_plants(30, longest=4), 12):
        seen, plant = [], Plant(instance)
        result = solve(instance, "none", Stop(work=40), seen.append, threads=2)
        for step in [*seen, result]:
            late, makespan, _ = plant.replay(step.schedule)
            assert (step.lateness_bound or 0) <= late
            assert step.lower_bound <= makespan
        assert result.schedule == solve(instance, "none", Stop(work=40), threads=2).schedule


def test_a_third_job_can_stand_in_for_a_long_changeover():
    jobs = [Job("Dark", [4, SKIP]), Job("White", [4, SKIP]), Job("Rinse", [1, 1])]
    entries = [Changeover("Mix", "Dark", "White", 50), Changeover("Mix", "White", "Dark", 50)]
    result = solve(Instance(["Mix", "Bake"], jobs, entries), "none")
    assert (result.status, result.schedule.makespan) == ("optimal", 9)


def test_the_papers_methods_say_why_they_are_off():
    plain = Instance.from_times([[1, 2], [2, 1]])
    with pytest.raises(InputError, match="a stage has several machines"):
        solve(replace(plain, pools=[Pool.counted("M2", 2)]), solver="esa")
