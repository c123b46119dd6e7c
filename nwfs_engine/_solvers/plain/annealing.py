"""The annealer's schedule: ever longer coolings, each from the best order known."""

from itertools import cycle
from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.findings import Findings
from nwfs_engine._solvers.goals import Goal, Solution
from nwfs_engine._solvers.lanes import Budget, Steps
from nwfs_engine._solvers.plain.kernels.annealing import Climate, Neighbours, Walk, anneal
from nwfs_engine._solvers.plain.problem import Problem

# Few kinds make long lists cheap, and moving whole runs of twins needs the variety.
_SUCCESSORS, _SUCCESSORS_WITH_TWINS = 6, 12
_TRIALS = 15_000
_TRIALS_PER_WORK = 22_000
# In units of the landscape's roughness. Coolings take turns to start warm and hot.
_WARM, _HOT, _COLD = 0.7, 1.6, 0.08


class Landscape(NamedTuple):
    """Successor lists, and the typical cost of taking a second-rate successor."""

    neighbours: Neighbours
    roughness: float


def survey(problem: Problem, entry_prices: np.ndarray) -> Landscape:
    """Rank successors by increment less entry price: raw increments favour the same few jobs."""
    counts = np.append(problem.counts, 1)
    reduced = (problem.steps - entry_prices).astype(np.float64)
    singles = np.flatnonzero(counts == 1)
    reduced[singles, singles] = np.inf
    has_twins = problem.jobs > problem.kinds
    width = min(_SUCCESSORS_WITH_TWINS if has_twins else _SUCCESSORS, problem.kinds)
    chosen = np.argpartition(reduced, width - 1, axis=1)[:, :width]
    costs = np.take_along_axis(reduced, chosen, axis=1)
    successors = np.take_along_axis(chosen, costs.argsort(axis=1, kind="stable"), axis=1)
    costs.sort(axis=1)
    roughness = float(np.mean(costs[:, min(4, width - 1)] - costs[:, 0]))
    neighbours = Neighbours(np.ascontiguousarray(successors), problem.first_unit, counts, has_twins)
    return Landscape(neighbours, max(roughness, 1.0))


class Annealer:
    def __init__(
        self, problem: Problem, landscape: Landscape, goal: Goal, random: np.ndarray
    ) -> None:
        self._problem, self._landscape, self._goal = problem, landscape, goal
        order, units, position, completion, spare, best = np.zeros((6, problem.jobs + 2), np.int64)
        record = np.zeros(3, dtype=np.int64)
        self._walk = Walk(order, units, position, completion, spare, best, record, random)
        # One increment weighs on about half of the completion times.
        weight = problem.jobs / 2
        self._roughness = landscape.roughness * (weight if goal.minimise_total else 1)
        self._even_penalty = weight if goal.minimise_total else 1 / weight
        self._penalty = 0.3 * self._even_penalty

    def run(self, findings: Findings, budget: Budget, end: float) -> Steps[None]:
        """Anneal for ever; a cooling that is under way at `end` of the budget is cold by then."""
        slices = max(4, self._problem.jobs // 20)
        for heat in cycle((_WARM, _HOT)):
            self._start_from(findings.best(self._goal))
            began = budget.spent
            for done in range(slices):
                pressure = (budget.spent - began) / (end - began) if end > began else 0
                cooled = min(max(done / (slices - 1), pressure), 1)
                yield from self._slice(self._roughness * heat * (_COLD / heat) ** cooled)
            slices = min(2 * slices, 20 + self._problem.jobs**2 // 10)

    def _start_from(self, solution: Solution) -> None:
        walk = self._walk
        walk.order[:] = solution.order
        walk.position[: self._problem.jobs + 1] = 1 + np.argsort(solution.order[1:], kind="stable")
        walk.units[walk.position[:-1]] = np.arange(self._problem.jobs + 1)
        walk.record[:] = self._goal.rank(solution)

    def _slice(self, temperature: float) -> Steps[None]:
        problem, walk, goal = self._problem, self._walk, self._goal
        record = walk.record.tolist()
        climate = Climate(goal.minimise_total, goal.cap, self._penalty, temperature)
        moves, within = anneal(problem.steps, self._landscape.neighbours, walk, climate, _TRIALS)
        # The best orders lie on the cap, so the penalty is steered to keep the walk crossing it.
        penalty = self._penalty * (0.95 if within else 1.1)
        self._penalty = min(max(penalty, 0.003 * self._even_penalty), 100 * self._even_penalty)
        if walk.record.tolist() != record:
            yield problem.solution(walk.best[1:-1])
        yield (_TRIALS + moves * (3 + problem.jobs / 30)) / _TRIALS_PER_WORK
