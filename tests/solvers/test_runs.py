"""Repeating, stopping, reporting and the paper's rules."""

from dataclasses import replace
from itertools import pairwise
from threading import Event

import pytest

from nwfs_engine import (
    InputError,
    Instance,
    PaperParameters,
    Plan,
    Schedule,
    Stop,
    random_instance,
    solve,
    taillard_instance,
    tradeoff,
)
from nwfs_engine._solvers import reporting

HEURISTICS = ["sa", "msa", "esa", "ha", "hh1", "hh2", "ehh"]
LINE = random_instance(40, 5, seed=1)
TOO_LARGE_TO_PROVE = random_instance(120, 10, seed=2)


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_a_work_limit_repeats_exactly(threads):
    def run(seed):
        result = solve(TOO_LARGE_TO_PROVE, "+1%", Stop(work=150), seed=seed, threads=threads)
        return result.schedule.rows, result.lower_bound, result.max_mct

    assert run(5) == run(5) != run(6)


@pytest.mark.parametrize("solver", HEURISTICS)
def test_a_heuristic_repeats_and_stays_within_the_automatic_limit(solver):
    first, again, other = (solve(LINE, solver=solver, seed=seed) for seed in (3, 3, 4))
    assert first.schedule == again.schedule != other.schedule
    assert first.status == "feasible" and first.schedule.meets(first.max_mct)
    best = solve(LINE, seed=3, stop=Stop(work=2000))
    assert best.max_mct == first.max_mct
    assert best.schedule.makespan <= first.schedule.makespan


def test_no_swap_of_neighbours_lowers_the_automatic_limit():
    reports = []
    result = solve(LINE, solver="ha", observer=reports.append)
    start = reports[0].schedule
    assert start.meets(result.max_mct) and not start.meets(result.max_mct - 1 / 40)
    swapped = (start.moved(p, p + 1).mean_completion_time for p in range(39))
    assert min(swapped) >= start.mean_completion_time


def test_the_parameters_steer_the_heuristics():
    def makespan(solver, **changes):
        return solve(LINE, solver=solver, parameters=PaperParameters(**changes)).schedule.makespan

    hot = {"final_temperature": 0.05}
    assert makespan("esa") < makespan("esa", **hot) < makespan("esa", keep_last=True, **hot)
    assert makespan("ha") < makespan("ha", insertion_rounds=1)
    assert makespan("ehh") <= makespan("esa")


def test_progress_only_improves(monkeypatch):
    monkeypatch.setattr(reporting, "_INTERVAL", 0)
    reports = []
    limit = solve(TOO_LARGE_TO_PROVE, "+1%", Stop(work=100)).max_mct
    result = solve(TOO_LARGE_TO_PROVE, limit, Stop(work=300), reports.append)
    within = [report for report in (*reports, result) if report.status == "feasible"]
    assert len(within) > 3
    for earlier, later in pairwise(within):
        assert earlier.lower_bound <= later.lower_bound < later.schedule.makespan
        assert later.schedule.makespan <= earlier.schedule.makespan


@pytest.mark.parametrize("solver", ["best", "esa"])
def test_cancel_keeps_the_best_so_far(solver):
    cancel, reports = Event(), []

    def observer(report):
        reports.append(report)
        cancel.set()

    endless = PaperParameters(trials_per_level=10**9)
    stop = Stop(3600, cancel=cancel)
    result = solve(TOO_LARGE_TO_PROVE, "auto", stop, observer, solver=solver, parameters=endless)
    assert result.status == "feasible"
    assert result.schedule.makespan <= reports[0].schedule.makespan


def test_cancel_before_a_large_search_begins_claims_nothing():
    large, cancel = random_instance(600, 3), Event()
    cancel.set()
    stop, as_entered = Stop(cancel=cancel), Schedule.following(large)
    result = solve(large, None, stop)
    assert (result.schedule, result.status, result.lower_bound) == (as_entered, "feasible", None)
    assert solve(large, 1, stop).status == "unknown"
    assert not tradeoff(large, stop).complete


def test_a_missed_limit_is_called_infeasible_only_with_a_proof():
    least = solve(TOO_LARGE_TO_PROVE, 1, Stop(work=200))
    assert least.status == "infeasible"
    assert 1 < least.mct_bound < least.schedule.mean_completion_time
    hurried = solve(TOO_LARGE_TO_PROVE, least.schedule.mean_completion_time, Stop(work=2))
    assert (hurried.status, hurried.lower_bound) == ("unknown", None)


def test_improving_from_an_order_never_loses_it():
    good = solve(TOO_LARGE_TO_PROVE, "+1%", Stop(work=300))
    again = solve(TOO_LARGE_TO_PROVE, good.max_mct, Stop(work=1), start=good.schedule)
    assert again.status == "feasible"
    assert again.schedule.makespan <= good.schedule.makespan
    points = tradeoff(TOO_LARGE_TO_PROVE, Stop(work=1), start=good.schedule).points
    assert good.schedule in points
    with pytest.raises(InputError, match="different data"):
        solve(LINE, start=good.schedule)


def test_a_hurried_tradeoff_is_undominated_and_says_it_is_incomplete():
    curve = tradeoff(TOO_LARGE_TO_PROVE, Stop(work=400))
    assert not curve.complete and len(curve.points) > 4
    for shorter, longer in pairwise(curve.points):
        assert shorter.makespan < longer.makespan
        assert shorter.mean_completion_time > longer.mean_completion_time


@pytest.mark.parametrize(("number", "published"), [(1, 1486), (31, 3160), (81, 10675)])
def test_taillards_best_known_makespans_are_proven(number, published):
    result = solve(taillard_instance(number), None, Stop(work=2000))
    assert (result.status, result.schedule.makespan) == ("optimal", published)


def test_nothing_left_to_order():
    pinned = Plan(LINE).pinned_through(39).instance
    assert solve(pinned).schedule == tradeoff(pinned).points[0] == Schedule.following(pinned)
    assert (solve(pinned).status, solve(pinned, 1).status) == ("optimal", "infeasible")
    with pytest.raises(InputError, match="no jobs"):
        solve(replace(LINE, jobs=[]))


def test_times_of_zero_only():
    assert solve(Instance.from_times([[0, 0], [0, 0]]), solver="ehh").schedule.makespan == 0
