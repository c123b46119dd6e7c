"""What every kind of problem offers a run: the way between a search's figures and the user's."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from typing import Protocol

from nwfs_engine._model.instance import Instance
from nwfs_engine._model.limit import allowed_total, shortest_limit
from nwfs_engine._model.schedule import Schedule, as_entered
from nwfs_engine._solvers.goals import UNLIMITED, Goal, Solution


class Figures(ABC):
    """A search counts in steps of `ticks_per_unit`, and leaves `pinned_total` out of its totals."""

    # The units that a search orders.
    jobs: int

    def __init__(self, instance: Instance, ticks_per_unit: int = 1, pinned_total: int = 0) -> None:
        self.instance = instance
        self._ticks_per_unit, self._pinned_total = ticks_per_unit, pinned_total
        self._all_jobs, self._scale = instance._timetable.units, instance._timetable.scale

    @abstractmethod
    def solution_of(self, schedule: Schedule) -> Solution: ...

    @abstractmethod
    def schedule(self, solution: Solution) -> Schedule: ...

    def first_solution(self) -> Solution:
        return self.solution_of(as_entered(self.instance))

    def cap_for(self, max_mct: float | None) -> int:
        """The largest total within a limit on the mean; −1 if the pins alone exceed it."""
        if max_mct is None:
            return UNLIMITED
        ticks = allowed_total(max_mct, self._all_jobs, self._scale) - self._pinned_total
        return min(max(ticks // self._ticks_per_unit, -1), UNLIMITED)

    def limit_for(self, total: int, percent: float = 0) -> float:
        """A limit on the mean that lies `percent` above this total."""
        ticks = self._total_ticks(total)
        ticks += int(ticks * Fraction(str(percent)) / 100)
        return shortest_limit(ticks, self._all_jobs, self._scale)

    def time_of(self, figure: int) -> float:
        """A makespan or a lateness in the instance's unit."""
        return figure * self._ticks_per_unit / self._scale

    def mean_of(self, total: int) -> float:
        return self._total_ticks(total) / (self._all_jobs * self._scale)

    def _total_ticks(self, total: int) -> int:
        return total * self._ticks_per_unit + self._pinned_total


class Searching(Protocol):
    """Pursues one goal after another on the same problem, and adds to the findings."""

    def pursue(self, goal: Goal, allowance: float, enough: Callable[[], bool] = bool) -> None:
        """Search until the goal is settled, `enough` says so, or `allowance` is spent."""

    def close(self) -> None: ...
