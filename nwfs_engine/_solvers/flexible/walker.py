"""One annealing walk: its arrays, and the way between them and solutions."""

import numpy as np

from nwfs_engine._model.timetable import NO_MACHINE
from nwfs_engine._solvers.flexible import walking
from nwfs_engine._solvers.flexible.booking import Shop
from nwfs_engine._solvers.flexible.moves import BOUND, KIND, MACHINES, RANK, START
from nwfs_engine._solvers.flexible.shop import (
    EFFORT_PER_WORK,
    bookings_of_pins,
    needs_machine,
    solution_by_step,
    steps_in_use,
)
from nwfs_engine._solvers.flexible.walking import Climate, Walk
from nwfs_engine._solvers.goals import UNLIMITED, Solution
from nwfs_engine._solvers.plant.problem import PlantProblem


class Walker:
    def __init__(self, problem: PlantProblem, shop: Shop, random: np.ndarray) -> None:
        self._problem, self._shop = problem, shop
        self._has_step = needs_machine(problem)
        self._floor = bookings_of_pins(problem)
        width = MACHINES + int(self._has_step.sum(axis=1).max())
        table, trial, best = np.zeros((3, problem.jobs, width), dtype=np.int64)
        figures = np.zeros((5, 6), dtype=np.int64)
        figures[walking.PINS, :3] = problem.pinned_figures
        source, record, progress = (np.zeros(size, np.int64) for size in (problem.jobs, 5, 2))
        self._walk = Walk(table, trial, best, source, figures, record, progress, random)

    @property
    def figures(self) -> np.ndarray:
        """Of the present schedule."""
        return self._walk.figures[walking.WHOLE]

    @property
    def record(self) -> tuple[int, int]:
        """The best schedule's excess over the limits, and the first figure of its ranking."""
        return self._walk.record[0], self._walk.record[1]

    def start_from(self, solution: Solution, ranks: np.ndarray | None = None) -> None:
        """The next `advance` books its units again, each as near to its start as it fits."""
        assert solution.timing is not None
        walk, kinds = self._walk, solution.order[1:-1]
        walk.table[:, KIND], walk.table[:, START] = kinds, solution.timing.starts
        walk.table[:, BOUND] = walking.NO_STEP
        walk.table[:, RANK] = walking.NO_RANK if ranks is None else ranks
        walk.table[:, MACHINES:][steps_in_use(self._problem, kinds)] = solution.timing.machines[
            self._has_step[kinds]
        ]
        walk.progress[:], walk.record[:] = 0, UNLIMITED
        self._floor = bookings_of_pins(self._problem)

    def start_from_order(self, kinds: np.ndarray) -> None:
        """The next `advance` books these at their earliest fits."""
        machines = np.full((len(kinds), self._problem.timetable.stages), NO_MACHINE)
        self.start_from(self._problem.solution(kinds, [walking.NO_START] * len(kinds), machines))

    @property
    def timed(self) -> bool:
        """False after an `advance` that found no room for the units within the horizon."""
        return bool(self._walk.progress[walking.TIMED])

    def advance(self, climate: Climate, work: float = 1.0) -> tuple[float, bool]:
        """Returns the work done, and whether `best` has changed."""
        record = self._walk.record.tolist()
        walking.sweep(self._shop, self._floor, self._walk, climate, int(work * EFFORT_PER_WORK))
        return 0.02 + self._floor.effort[0] / EFFORT_PER_WORK, self._walk.record.tolist() != record

    def best(self) -> Solution:
        table = self._walk.best
        return solution_by_step(self._problem, table[:, KIND], table[:, START], table[:, MACHINES:])
