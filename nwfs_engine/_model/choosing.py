"""Choosing among schedules: which is better, and the plan that a trade-off point stands for."""

from collections.abc import Iterable
from dataclasses import replace

from nwfs_engine._model.plan import Plan
from nwfs_engine._model.result import Result, Tradeoff
from nwfs_engine._model.schedule import Schedule


def rank(schedule: Schedule, max_mct: float | None) -> tuple[bool, float, float, float]:
    """Lower is better: within the limit by the goal, and after those, by nearness to the limit."""
    if schedule.meets(max_mct):
        return False, _lateness(schedule), schedule.makespan, schedule.mean_completion_time
    return True, schedule.mean_completion_time, _lateness(schedule), schedule.makespan


def _lateness(schedule: Schedule) -> float:
    return schedule.total_lateness if schedule.instance.steered else 0


def percent_above_best(result: Result, rivals: Iterable[Result]) -> float | None:
    """By how much the shortest rival within the same limit beats `result`; None if none does."""
    within = (rival.schedule for rival in rivals if rival.schedule.meets(result.max_mct))
    no_later = (
        schedule for schedule in within if _lateness(schedule) <= _lateness(result.schedule)
    )
    best = min((schedule.makespan for schedule in no_later), default=0)
    excess = result.schedule.makespan - best
    return 100 * excess / best if best and excess > 0 else None


def plan_at(plan: Plan, tradeoff: Tradeoff, index: int) -> Plan:
    """`plan` with that point's schedule, and its mean completion time as the limit."""
    point = tradeoff.points[index]
    plan = plan.with_limit_at(point)
    if not tradeoff.complete:
        return plan
    # Any shorter schedule within this limit would dominate the point, and the curve has none.
    proof = Result(point, "optimal", plan.max_mct, point.makespan, seconds=tradeoff.seconds)
    if point.instance.steered:
        proof = replace(proof, lateness_bound=point.total_lateness)
    return plan.with_result(proof)
