"""An instance as the solvers see it, and the way back from their orders to schedules."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from nwfs_engine._model.increments import increments
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.limit import allowed_total, shortest_limit
from nwfs_engine._model.schedule import Schedule

# Above every makespan and total that a valid instance can have.
UNLIMITED = 2**60


@dataclass(frozen=True)
class Solution:
    """An order of kinds, between two start/end markers, with its figures in the problem's units."""

    makespan: int
    total: int
    order: np.ndarray = field(compare=False, repr=False)


class Goal(NamedTuple):
    """Minimise the makespan or the total completion time, with the other at most `cap`."""

    minimise_total: bool = False
    cap: int = UNLIMITED

    def rank(self, solution: Solution) -> tuple[int, int, int]:
        """The excess over the cap, the objective and the other figure: lower is better."""
        objective, other = self.orient(solution.makespan, solution.total)
        return max(other - self.cap, 0), objective, other

    def orient(self, makespan: int, total: int) -> tuple[int, int]:
        """(makespan, total) as (objective, other), and the other way round."""
        return (total, makespan) if self.minimise_total else (makespan, total)

    @property
    def capped(self) -> bool:
        return self.cap < UNLIMITED


LEAST_TOTAL = Goal(minimise_total=True)


class Problem:
    """`steps[a, b]` is the increment from kind a to kind b, and index `kinds` the start and end.

    Increments are divided by their greatest common divisor, so that bounds round up further.
    """

    def __init__(self, instance: Instance, abandon: Callable[[], bool] = bool) -> None:
        self.instance = instance
        matrix, self._rows, self._pinned_total = increments(instance._timetable, abandon)
        self.counts = np.array([len(rows) for rows in self._rows], dtype=np.int64)
        self.kinds, self.jobs = len(self.counts), int(self.counts.sum())
        self.steps = np.zeros((self.kinds + 1, self.kinds + 1), dtype=np.int64)
        self.steps[:, :-1] = matrix
        self._ticks_per_unit = _common_divisor(self.steps)
        if self._ticks_per_unit > 1:
            self.steps //= self._ticks_per_unit
        self._all_jobs = self.jobs + len(instance.pins)

    @cached_property
    def kind_of_unit(self) -> np.ndarray:
        """Units are numbered kind by kind; the last is the start/end marker."""
        return np.append(np.repeat(np.arange(self.kinds), self.counts), self.kinds)

    @cached_property
    def first_unit(self) -> np.ndarray:
        """By kind, and then the marker's."""
        return np.append(0, self.counts.cumsum())

    def solution(self, kinds: Sequence[int] | np.ndarray) -> Solution:
        """From the kinds in running order, without markers."""
        order = np.full(self.jobs + 2, self.kinds, dtype=np.int64)
        order[1:-1] = kinds
        completions = self.steps[order[:-2], order[1:-1]].cumsum()
        return Solution(int(completions[-1]), int(completions.sum()), order)

    def solution_of(self, schedule: Schedule) -> Solution:
        kind_of_row = {row: kind for kind, rows in enumerate(self._rows) for row in rows}
        return self.solution([kind_of_row[row] for row in schedule.rows[len(self.instance.pins) :]])

    def schedule(self, solution: Solution) -> Schedule:
        waiting = [iter(rows) for rows in self._rows]
        rows = [next(waiting[kind]) for kind in solution.order[1:-1].tolist()]
        return Schedule(self.instance, [*(pin.row for pin in self.instance.pins), *rows])

    def cap_for(self, max_mct: float | None) -> int:
        """The largest total within a limit on the mean; −1 if the pins alone exceed it."""
        if max_mct is None:
            return UNLIMITED
        ticks = (
            allowed_total(max_mct, self._all_jobs, self.instance._timetable.scale)
            - self._pinned_total
        )
        return min(max(ticks // self._ticks_per_unit, -1), UNLIMITED)

    def limit_for(self, total: int, percent: float = 0) -> float:
        """A limit on the mean that lies `percent` above this total."""
        ticks = self._total_ticks(total)
        ticks += int(ticks * Fraction(str(percent)) / 100)
        return shortest_limit(ticks, self._all_jobs, self.instance._timetable.scale)

    def time_of(self, makespan: int) -> float:
        return makespan * self._ticks_per_unit / self.instance._timetable.scale

    def mean_of(self, total: int) -> float:
        return self._total_ticks(total) / (self._all_jobs * self.instance._timetable.scale)

    def _total_ticks(self, total: int) -> int:
        return total * self._ticks_per_unit + self._pinned_total


def _common_divisor(steps: np.ndarray) -> int:
    divisor = 0
    for row in steps:
        divisor = int(np.gcd.reduce(row, initial=divisor))
        if divisor == 1:
            break
    return max(divisor, 1)
