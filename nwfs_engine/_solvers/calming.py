"""Calm re-planning: among schedules as good as the best, one that is close to the last plan.

Closeness is the number of places that the old units have moved among themselves. The flexible
line's annealer does the search, since it can time any line.
"""

from collections import Counter, deque
from dataclasses import replace

import numpy as np

from nwfs_engine._model.moving import carried_over, matched_units, timing_on
from nwfs_engine._model.operations import Timing
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._solvers.flexible.annealing import flowing
from nwfs_engine._solvers.flexible.shop import shop_of
from nwfs_engine._solvers.flexible.walker import Walker
from nwfs_engine._solvers.flexible.walking import DISTANCE, NO_RANK, Climate
from nwfs_engine._solvers.goals import UNLIMITED, Solution
from nwfs_engine._solvers.kernels.chance import random_state
from nwfs_engine._solvers.lanes import Budget
from nwfs_engine._solvers.plant.problem import PlantProblem

# In places.
_HOT, _COLD = 3.0, 0.4
# What passing a limit by the time from one start to the next costs at first, in places.
_FIRST_PENALTY = 20.0


class Calming:
    def __init__(
        self, best: Schedule, previous: Schedule, max_mct: float | None, seed: int
    ) -> None:
        problem = self._problem = PlantProblem(best.instance, best)
        self._best, self._previous = problem.solution_of(best), previous
        self._units = matched_units(previous, best.instance)
        figures = self._best.lateness, self._best.makespan, problem.cap_for(max_mct)
        self._limits = np.array([*figures, UNLIMITED, UNLIMITED])
        self._walker = Walker(problem, shop_of(problem), random_state(seed))
        self._rows = np.array([*self._units.values()], dtype=np.int64)

    def calmest(self, budget: Budget, allowance: float) -> Schedule:
        calmest = self._best
        carried = self._problem.solution_of(carried_over(self._previous, self._problem.instance))
        if self._is_as_good(carried) and self._distance(carried) == 0:
            calmest = carried
        for start in (carried, self._best):
            if self._distance(calmest) and not budget.exhausted:
                found = self._cool(start, budget, allowance / 2)
                if found and self._distance(found) < self._distance(calmest):
                    calmest = found
        calmest = self._on_old_machines(calmest) if calmest is not carried else calmest
        return self._problem.schedule(calmest, self._rows_by_kind())

    def _is_as_good(self, solution: Solution) -> bool:
        figures = solution.lateness, solution.makespan, solution.total
        return bool((figures <= self._limits[:3]).all())

    def _rows_by_kind(self) -> list[list[int]]:
        """Each kind's units in their old order, and then the new ones."""
        queues: list[list[int]] = [[] for _ in self._problem.rows]
        for row in self._rows.tolist():
            queues[self._problem.kind_of_row[row]].append(row)
        new = (
            Counter(rows) - Counter(old)
            for rows, old in zip(self._problem.rows, queues, strict=True)
        )
        return [[*old, *added.elements()] for old, added in zip(queues, new, strict=True)]

    def _ranks(self, solution: Solution) -> np.ndarray:
        """Twins take their kind's old places in turn. Every solution here is in order of start."""
        places: list[deque[int]] = [deque() for _ in self._problem.rows]
        for rank, row in enumerate(self._rows.tolist()):
            places[self._problem.kind_of_row[row]].append(rank)
        kinds = solution.order[1:-1].tolist()
        return np.array([places[k].popleft() if places[k] else NO_RANK for k in kinds])

    def _distance(self, solution: Solution) -> int:
        ranks = self._ranks(solution)
        return int(np.abs(ranks[ranks != NO_RANK] - np.arange(len(self._rows))).sum())

    def _cool(self, start: Solution, budget: Budget, allowance: float) -> Solution | None:
        walker, began = self._walker, budget.spent
        walker.start_from(start, self._ranks(start))
        pitch = max(self._best.makespan - self._problem.release.min(), 1) / self._problem.jobs
        penalties = np.full(5, _FIRST_PENALTY / pitch)
        while (cooled := (budget.spent - began) / max(allowance, 1)) < 1 and not budget.exhausted:
            budget.work += walker.advance(
                self._climate(penalties, _HOT * (_COLD / _HOT) ** cooled)
            )[0]
            if not walker.timed or walker.record == (0, 0):
                break
            penalties = (penalties * np.where(walker.figures[:5] > self._limits, 1.2, 0.95)).clip(
                0.1 / pitch, 1e6
            )
        return _by_start(self._problem, walker.best()) if walker.record[0] == 0 else None

    def _on_old_machines(self, solution: Solution) -> Solution:
        """Each old unit goes back to its machines where they are free, unless that costs time."""
        assert solution.timing is not None
        problem, ranks = self._problem, self._ranks(solution)
        if problem.timetable.in_order:
            return solution
        old = timing_on(self._previous, problem.instance).machines[list(self._units)]
        machines = solution.timing.machines.copy()
        for stage, pool in enumerate(problem.timetable.pools):
            wanted = np.append(old[:, stage], -1)[ranks]
            machines[:, stage] = np.where(np.isin(wanted, pool), wanted, machines[:, stage])
        self._walker.start_from(
            replace(solution, timing=Timing(solution.timing.starts, machines)), ranks
        )
        self._walker.advance(self._climate(np.zeros(5), 0), work=0.001)
        found = _by_start(problem, self._walker.best()) if self._walker.record[0] == 0 else solution
        return found if self._distance(found) <= self._distance(solution) else solution

    def _climate(self, penalties: np.ndarray, temperature: float) -> Climate:
        weights, ranking = np.eye(5)[DISTANCE], np.full(4, DISTANCE)
        # With no looking back, the order is the order of start.
        style = flowing(self._problem)._replace(looking_back=0.0)
        return Climate(weights, penalties, self._limits, ranking, float(temperature), 0, style)


def _by_start(problem: PlantProblem, solution: Solution) -> Solution:
    assert solution.timing is not None
    order = solution.timing.starts.argsort(kind="stable")
    return problem.solution(solution.order[1:-1][order], *(part[order] for part in solution.timing))
