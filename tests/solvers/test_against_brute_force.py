"""A false "optimal" or "infeasible" is the worst fault there is, so every claim is checked."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nwfs_engine import Stop, solve, tradeoff
from tests.reference import figures, instances, pareto_front

AMPLE = Stop(work=5000)


@settings(max_examples=150)
@given(instances(), st.data())
def test_the_optimum_under_a_limit_met_exactly_or_just_missed(instance, data):
    front = pareto_front(instance)
    _, mean = data.draw(st.sampled_from(front))
    limit = max(mean - data.draw(st.sampled_from([0, Fraction(1, 10**6)])), 0)
    result = solve(instance, float(limit), AMPLE, threads=data.draw(st.sampled_from([1, 2])))
    within = [point for point in front if point[1] <= limit]
    if within:
        assert (result.status, figures(instance, result.schedule.rows)) == ("optimal", within[0])
        assert result.lower_bound == float(within[0][0])
    else:
        least = front[-1][1]
        assert (result.status, figures(instance, result.schedule.rows)[1]) == ("infeasible", least)
        assert result.mct_bound == float(least)


@given(instances())
def test_with_no_limit_the_lower_mean_wins_a_tie(instance):
    result = solve(instance, None, AMPLE, threads=1)
    assert (result.status, result.max_mct) == ("optimal", None)
    assert figures(instance, result.schedule.rows) == pareto_front(instance)[0]


@given(instances(), st.sampled_from([0, 1, 7.5]))
def test_a_percentage_is_taken_above_the_least_mean(instance, percent):
    front = pareto_front(instance)
    limit = front[-1][1] * (1 + Fraction(percent) / 100)
    result = solve(instance, f"+{percent}%", AMPLE, threads=1)
    assert figures(instance, result.schedule.rows) == next(p for p in front if p[1] <= limit)
    assert result.schedule.meets(result.max_mct)


@given(instances())
def test_the_tradeoff_is_the_whole_front(instance):
    curve = tradeoff(instance, AMPLE, threads=1)
    assert curve.complete
    assert [figures(instance, point.rows) for point in curve.points] == pareto_front(instance)


@pytest.mark.parametrize("solver", ["sa", "msa", "esa", "ha", "hh1", "hh2", "ehh"])
@settings(max_examples=15)
@given(instances(), st.data())
def test_a_heuristic_meets_any_limit_that_can_be_met(solver, instance, data):
    makespan, mean = data.draw(st.sampled_from(pareto_front(instance)))
    result = solve(instance, float(mean), solver=solver)
    found = figures(instance, result.schedule.rows)
    assert found[1] <= mean
    assert found[0] == makespan if result.status == "optimal" else result.status == "feasible"
