"""A plain line as the solvers see it, and the way back from their orders to schedules."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from nwfs_engine._model.increments import increments
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._solvers.figures import Figures
from nwfs_engine._solvers.goals import Solution


class Problem:
    """`steps[a, b]` is the increment from kind a to kind b, and index `kinds` the start and end."""

    def __init__(self, steps: np.ndarray, counts: np.ndarray) -> None:
        self.steps, self.counts = steps, counts
        self.kinds, self.jobs = len(counts), int(counts.sum())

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


class PlainProblem(Problem, Figures):
    """Increments are divided by their greatest common divisor, so that bounds round up further."""

    def __init__(self, instance: Instance, abandon: Callable[[], bool] = bool) -> None:
        matrix, self._rows, pinned_total = increments(instance._timetable, abandon)
        steps = np.zeros((len(matrix), len(matrix)), dtype=np.int64)
        steps[:, :-1] = matrix
        if (ticks_per_unit := common_divisor(steps)) > 1:
            steps //= ticks_per_unit
        Problem.__init__(self, steps, np.array([len(rows) for rows in self._rows], dtype=np.int64))
        Figures.__init__(self, instance, ticks_per_unit, pinned_total)

    def solution_of(self, schedule: Schedule) -> Solution:
        kind_of_row = {row: kind for kind, rows in enumerate(self._rows) for row in rows}
        return self.solution([kind_of_row[row] for row in schedule.rows[len(self.instance.pins) :]])

    def schedule(self, solution: Solution) -> Schedule:
        waiting = [iter(rows) for rows in self._rows]
        rows = [next(waiting[kind]) for kind in solution.order[1:-1].tolist()]
        return Schedule(self.instance, [*(pin.row for pin in self.instance.pins), *rows])


def common_divisor(steps: np.ndarray) -> int:
    divisor = 0
    for row in steps:
        divisor = int(np.gcd.reduce(row, initial=divisor))
        if divisor == 1:
            break
    return max(divisor, 1)
