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

    Where due dates steer, no schedule within the limit has less total lateness than
    `lateness_bound`, and `lower_bound` holds for those that are no later than this one.
    """

    schedule: Schedule
    status: Status
    max_mct: float | None = None
    lower_bound: float | None = None
    solver: str = "best"
    seed: int = 0
    seconds: float = 0
    mct_bound: float | None = None
    lateness_bound: float | None = None

    @property
    def lateness_proven(self) -> bool:
        """Whether no schedule within the limit is less late, or lateness is no part of the goal."""
        if not self.schedule.instance.steered or self.status == "optimal":
            return True
        return self.schedule.total_lateness <= round(self.lateness_bound or 0, 6)

    @property
    def gap(self) -> float | None:
        """At most this many percent above the least possible makespan, if that is known."""
        if self.status == "optimal":
            return 0
        if self.status != "feasible" or not self.lower_bound or not self.lateness_proven:
            return None
        return 100 * (self.schedule.makespan - self.lower_bound) / self.lower_bound


@dataclass(frozen=True)
class Tradeoff:
    """Schedules from the least makespan to the least mean completion time, none dominated.

    Where due dates steer, they run from the least lateness, and then makespan, instead.
    `complete` means proven to be all there are.
    """

    points: tuple[Schedule, ...]
    complete: bool
    seconds: float = 0
