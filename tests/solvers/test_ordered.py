"""Lines in order: every schedule is replayed, and every claim is held against all orders."""

import random
from dataclasses import replace
from datetime import datetime, time
from itertools import count, islice
from threading import Event

import pytest

from nwfs_engine import (
    Changeover,
    Downtime,
    Hours,
    Instance,
    Job,
    Pool,
    Schedule,
    Stop,
    solve,
    tradeoff,
)
from tests.plant_reference import Plant, random_plant

MONDAY = {"unit": "hours", "start": datetime(2027, 1, 4, 6), "time_zone": "UTC"}
TWO_SHIFTS = [Hours("*", range(5), time(6), time(22))]


def plants_in_order(units, **sizes):
    for seed in count():
        instance = random_plant(seed, units, **sizes)
        if instance.why_not_plain and units > len(instance.pins):
            yield instance


def order_book(jobs, due_within, machines=5, **line):
    chance = random.Random(jobs)
    times = [[chance.randint(1, 60) for _ in range(machines)] for _ in range(jobs)]
    plain = Instance.from_times(times)
    dated = [replace(job, due=chance.randint(*due_within)) for job in plain.jobs]
    return replace(plain, jobs=dated, due_dates="meet", **line)


@pytest.fixture(scope="module")
def small_plants():
    """Each one's simulation, and the figures of all its orders."""
    sizes = ((1, 5), (2, 10), (4, 50), (5, 25))
    plants = [Plant(i) for units, many in sizes for i in islice(plants_in_order(units), many)]
    return [(plant, plant.outcomes_in_order()) for plant in plants]


def test_the_best_of_all_orders_is_found_and_proven_under_any_limit(small_plants):
    for seed, (plant, outcomes) in enumerate(small_plants):
        totals, units = sorted({total for *_, total in outcomes}), plant.instance._timetable.units
        for cap in (totals[-1], totals[len(totals) // 4]):
            result = solve(plant.instance, (cap + 0.5) / units, Stop(work=2000), seed=seed)
            best = min(figures for figures in outcomes if figures[2] <= cap)
            assert plant.replay(result.schedule) == best
            assert (result.status, result.lower_bound) == ("optimal", best[1])
            assert result.lateness_bound == (best[0] if plant.instance.steered else None)


def test_a_limit_below_every_order_is_proven_out_of_reach(small_plants):
    for plant, outcomes in small_plants[::2]:
        least, units = min(total for *_, total in outcomes), plant.instance._timetable.units
        if least:
            result = solve(plant.instance, (least - 0.5) / units, Stop(work=2000))
            assert result.status == "infeasible"
            assert result.mct_bound == pytest.approx(least / units)


def test_the_tradeoff_is_every_order_that_no_other_beats(small_plants):
    for plant, outcomes in small_plants[::3]:
        front = []
        for figures in sorted(outcomes):
            if not front or figures[2] < front[-1][2]:
                front.append(figures)
        curve = tradeoff(plant.instance, Stop(work=5000))
        assert curve.complete
        assert [plant.replay(point) for point in curve.points] == front


def test_every_schedule_on_the_way_can_be_run_and_a_work_limit_repeats():
    for instance in islice(plants_in_order(30), 8):
        seen, plant = [], Plant(instance)
        result = solve(instance, "none", Stop(work=40), seen.append, threads=2)
        best = plant.replay(result.schedule)
        for step in seen:
            assert plant.replay(step.schedule)[:2] >= best[:2]
            assert (step.lateness_bound or 0) <= best[0]
            assert step.lower_bound <= best[1]
        assert result.schedule == solve(instance, "none", Stop(work=40), threads=2).schedule


def test_loose_due_dates_are_proven_where_the_plain_line_is():
    dated = order_book(120, (20_000, 30_000), machines=10)
    plain = solve(replace(dated, due_dates="show"), "none", Stop(work=3000))
    result = solve(dated, "none", Stop(work=3000))
    assert plain.status == result.status == "optimal"
    assert (result.schedule.total_lateness, result.lower_bound) == (0, plain.lower_bound)


def test_a_few_urgent_jobs_cost_little_of_the_plain_lines_makespan():
    loose = order_book(200, (20_000, 30_000), machines=10)
    urgent = [replace(job, due=1000 + 500 * k) for k, job in enumerate(loose.jobs[:5])]
    result = solve(
        replace(loose, jobs=[*urgent, *loose.jobs[5:]]), "none", Stop(work=900), threads=2
    )
    assert result.schedule.total_lateness == 0
    assert result.gap < 0.6


def test_twenty_jobs_with_tight_dates_and_shifts_are_proven():
    book = order_book(20, (200, 1200), **MONDAY | {"unit": "minutes"}, hours=TWO_SHIFTS)
    result = solve(book, "none", Stop(work=5000))
    assert result.status == "optimal"
    assert Plant(book).replay(result.schedule)[:2] == (result.lateness_bound, result.lower_bound)
    assert result.lateness_bound > 0


def test_a_plan_too_large_for_the_labelling_has_bounds_that_count_closed_time():
    book = order_book(400, (500, 20_000), **MONDAY | {"unit": "minutes"}, hours=TWO_SHIFTS)
    result = solve(book, "none", Stop(work=250), threads=2)
    schedule = result.schedule
    assert 0 < result.lateness_bound <= schedule.total_lateness
    assert schedule.total_lateness < Schedule.following(book).total_lateness / 2
    never_closed = Schedule(replace(book, hours=()), schedule.rows)
    assert never_closed.makespan < result.lower_bound <= schedule.makespan


def test_stop_ends_the_search_with_the_best_so_far():
    cancel, seen = Event(), []

    def observe(result):
        seen.append(result.schedule.total_lateness)
        if seen[-1] < seen[0]:
            cancel.set()

    result = solve(order_book(400, (500, 9000)), "none", Stop(work=10**9, cancel=cancel), observe)
    assert (result.status, result.schedule.total_lateness <= seen[-1]) == ("feasible", True)


def test_a_third_job_can_stand_in_for_a_long_changeover():
    jobs = [Job("Dark", [4], due=4), Job("White", [4], due=9), Job("Rinse", [1], due=99)]
    entries = [Changeover("Mix", "Dark", "White", 50), Changeover("Mix", "White", "Dark", 50)]
    result = solve(Instance(["Mix"], jobs, entries, due_dates="meet"), "none")
    assert (result.status, result.schedule.rows) == ("optimal", (0, 2, 1))


def test_the_job_that_rests_longest_runs_first_and_ends_last():
    jobs = [Job("Quick", [2, 1]), Job("Brief", [3, 0]), Job("Slow", [1, 20])]
    result = solve(Instance(["Mix", "Rest"], jobs, pools=[Pool("Rest", [])]), "none")
    assert (result.status, result.schedule.rows, result.lower_bound) == ("optimal", (2, 0, 1), 21)


def test_a_job_that_fits_only_into_overtime_goes_there_though_others_are_then_late():
    jobs = [Job("Urgent", [10], due=10), Job("Long", [20])]
    overtime = [Downtime("*", 16, 20, open=True)]
    line = Instance(["Oven"], jobs, hours=TWO_SHIFTS, downtime=overtime, due_dates="meet", **MONDAY)
    result = solve(line, "none")
    assert (result.status, result.schedule.rows, result.lateness_bound) == ("optimal", (1, 0), 24)
