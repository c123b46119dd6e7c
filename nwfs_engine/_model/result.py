"""What a search reports, on its way and at its end."""

from dataclasses import dataclass
from typing import Literal

from nwfs_engine._model.schedule import Schedule

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Result:
    """The best schedule found or, when none meets the limit, the nearest.

    "optimal" and "infeasible" are proven; "unknown" is over the limit with no proof. `max_mct` is
    the limit as a time, and no schedule within it has a makespan below `lower_bound`. No schedule
    at all has a mean completion time below `mct_bound`, which is given when the limit is missed.
    """

    schedule: Schedule
    status: Status
    max_mct: float | None = None
    lower_bound: float | None = None
    solver: str = "best"
    seed: int = 0
    seconds: float = 0
    mct_bound: float | None = None

    @property
    def gap(self) -> float | None:
        """At most this many percent above the least possible makespan, if that is known."""
        if self.status == "optimal":
            return 0
        if self.status != "feasible" or not self.lower_bound:
            return None
        return 100 * (self.schedule.makespan - self.lower_bound) / self.lower_bound


@dataclass(frozen=True)
class Tradeoff:
    """Schedules from the least makespan to the least mean completion time, none dominated.

    `complete` means proven to be all there are.
    """

    points: tuple[Schedule, ...]
    complete: bool
    seconds: float = 0
