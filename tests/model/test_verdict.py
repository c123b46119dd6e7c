import pytest

from nwfs_engine import Instance, Plan, Result, Schedule, Tradeoff
from nwfs_engine._model.choosing import percent_above_best, plan_at, rank
from nwfs_engine._model.verdict import verdict

LINE = Instance.from_times([[1, 9], [3, 1]])
# Makespan 11 with mean 10.5, and makespan 13 with mean 8.5.
SHORT, EARLY = Schedule(LINE, [0, 1]), Schedule(LINE, [1, 0])


@pytest.mark.parametrize(
    ("makespan", "stated"),
    [(1003, "0.3"), (1002.01, "0.3"), (1003.01, "0.4"), (1000.21, "0.03"), (1000, "0.01")],
)
def test_the_gap_is_rounded_up_and_never_to_a_proof(makespan, stated):
    schedule = Schedule(Instance.from_times([[makespan]]), [0])
    result = Result(schedule, "feasible", lower_bound=1000)
    assert verdict(result) == f"At most {stated}% above the best possible."


def test_the_least_mean_is_called_so_only_when_proven():
    assert "can be reached is 8.5" in verdict(Result(EARLY, "infeasible", 5, mct_bound=8.5))
    assert "found is 8.5" in verdict(Result(EARLY, "infeasible", 5, mct_bound=8))
    assert verdict(Result(EARLY, "unknown", 5)).startswith("No order was found")


def test_the_limit_decides_which_schedule_is_better():
    assert rank(SHORT, None) < rank(EARLY, None)
    assert rank(EARLY, 9) < rank(SHORT, 9)
    assert rank(EARLY, 1) < rank(SHORT, 1)
    rivals = [Result(SHORT, "feasible")]
    assert percent_above_best(Result(EARLY, "feasible"), rivals) == pytest.approx(200 / 11)
    assert percent_above_best(Result(EARLY, "feasible", max_mct=9), rivals) is None


def test_only_a_complete_curve_proves_its_points():
    assert plan_at(Plan(LINE), Tradeoff((SHORT, EARLY), True), 1).result.status == "optimal"
    plan = plan_at(Plan(LINE), Tradeoff((SHORT, EARLY), False), 1)
    assert (plan.schedule, plan.max_mct, plan.result) == (EARLY, 8.5, None)
