"""What may honestly be said about a result."""

import math
from collections.abc import Callable

from nwfs_engine._model.result import Result
from nwfs_engine._model.ticks import plain_number


def stated_gap(result: Result) -> float | None:
    """The gap in percent, rounded up so that "at most" stays true. Only a proof gives 0."""
    gap = result.gap
    if gap is None or result.status == "optimal":
        return gap
    steps = 10 if gap > 0.1 else 100
    # Rounding first keeps float noise in an exact 0.3 from making it 0.4.
    return max(math.ceil(round(gap * steps, 9)), 1) / steps


def mean_is_least(result: Result) -> bool:
    """Whether no order at all has a lower mean completion time than the result's."""
    return result.mct_bound is not None and result.schedule.meets(result.mct_bound)


def _number_text(time: float) -> str:
    return str(plain_number(round(time, 6)))


def verdict(result: Result, time_text: Callable[[float], str] = _number_text) -> str:
    """One or two English sentences on how good the result is, or how it misses the limit."""
    if result.status == "optimal":
        return "Proven best."
    if result.status == "feasible" and not result.lateness_proven:
        if not result.lateness_bound:
            return "Best found; a schedule with less lateness may exist."
        least = time_text(result.lateness_bound)
        return f"Best found; no schedule has a total lateness below {least}."
    if result.status == "feasible":
        gap = stated_gap(result)
        if result.schedule.instance.steered and result.schedule.total_lateness:
            above = (
                "" if gap is None else f" The makespan is at most {gap:g}% above the best possible."
            )
            return f"The least possible lateness.{above}"
        if gap is None:
            return "Best found; a shorter schedule may exist."
        return f"At most {gap:g}% above the best possible."
    limit = "" if result.max_mct is None else f" of {time_text(result.max_mct)}"
    mean = time_text(result.schedule.mean_completion_time)
    if result.status == "infeasible":
        missed = f"No order can meet the limit{limit}."
    else:
        missed = f"No order was found that meets the limit{limit}."
    if mean_is_least(result):
        return f"{missed} The least mean completion time that can be reached is {mean}."
    return f"{missed} The least mean completion time found is {mean}."
