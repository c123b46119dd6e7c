"""The exact search: sharpen the bounds, run a beam, and go round again with more of both."""

import math

import numpy as np

from nwfs_engine._solvers.beam import Beam
from nwfs_engine._solvers.findings import Findings, Proof
from nwfs_engine._solvers.grouping import build_network, cell_count, groupings
from nwfs_engine._solvers.kernels.relaxation import UNREACHABLE
from nwfs_engine._solvers.lanes import Steps
from nwfs_engine._solvers.problem import UNLIMITED, Goal, Problem
from nwfs_engine._solvers.relaxation import ARCS_PER_WORK, MAKESPAN_ONLY, TOTAL_ONLY, Relaxation


SPREAD = (0, -2, 2, -5, 5)
# One evaluation of the relaxation cannot be interrupted, so its size is capped.
_MOST_ARCS = 60_000_000
_MOST_TABLE_ENTRIES = 1_000_000


def fits_labelling(problem: Problem) -> bool:
    return problem.jobs * problem.kinds**2 <= _MOST_ARCS


class Labelling:
    """Serves one goal at a time, and keeps its bounds from goal to goal."""

    def __init__(self, problem: Problem, findings: Findings, prizes: np.ndarray) -> None:
        self._problem, self._findings = problem, findings
        self._arcs = _allowed_arcs(problem)
        self._groupings = [[list(range(problem.kinds))]]
        if problem.jobs >= 1.5 * problem.kinds:
            most_cells = min(_MOST_TABLE_ENTRIES, _MOST_ARCS // problem.kinds) // problem.kinds
            self._groupings = groupings(problem, most_cells)
        self._level = 0
        network = build_network(problem, self._arcs, self._groupings[0])
        self._relaxation = Relaxation(network, {MAKESPAN_ONLY: prizes})
        self._blend = -2

    def run(self, goal: Goal) -> Steps[None]:
        width, ceiling = 32, UNLIMITED
        while True:
            effort = self._problem.jobs * (width * (self._problem.kinds + 100) / 600_000 + 0.1)
            self._refine_groups(effort)
            blends = yield from self._sharpen(goal, effort)
            bounds = yield from self._relaxation.bounds(blends, goal)
            beam = Beam(self._problem, self._arcs, self._relaxation.network, bounds, goal)
            width = min(width, beam.widest)
            ceiling = yield from beam.run(width, min(ceiling, self._findings.ceiling(goal)))
            if beam.exhaustive or width == beam.widest:
                return
            width *= 4

    def _refine_groups(self, effort: float) -> None:
        """Track more groups exactly, as far as a few dozen evaluations stay within `effort`."""
        problem = self._problem
        cell_work = problem.kinds * (problem.kinds + 50) / ARCS_PER_WORK
        level = max(
            level
            for level, groups in enumerate(self._groupings)
            if level <= self._level or 40 * cell_count(problem, groups) * cell_work <= effort
        )
        if level > self._level:
            network = build_network(problem, self._arcs, self._groupings[level])
            self._level, self._relaxation = level, Relaxation(network, self._relaxation.prizes())

    def _sharpen(self, goal: Goal, effort: float) -> Steps[list[int]]:
        """Returns the blends to prune with, the sharpest first."""
        relaxation, findings = self._relaxation, self._findings
        iterations = max(effort / 4 / relaxation.iteration_work, 1)
        iterations = math.ceil(iterations if self._level else 30 + 6 * iterations**0.75)
        alone, other = (
            (TOTAL_ONLY, MAKESPAN_ONLY) if goal.minimise_total else (MAKESPAN_ONLY, TOTAL_ONLY)
        )
        if not goal.capped:
            yield from relaxation.sharpen(
                alone, iterations if self._level else 4 * iterations, findings
            )
            yield Proof(goal, math.ceil(relaxation.estimate(alone, goal)))
            return [alone]
        centre, tried = self._blend, set()
        while centre not in tried:
            tried.add(centre)
            nearby = _blends(centre, (0, -2, 2))
            for blend in nearby:
                yield from relaxation.sharpen(blend, iterations, findings)
            centre = max(
                (b for b in nearby if b != other), key=lambda b: relaxation.estimate(b, goal)
            )
        self._blend = min(max(centre, MAKESPAN_ONLY + 2), TOTAL_ONLY - 2)
        yield Proof(goal, min(math.ceil(relaxation.estimate(centre, goal)), UNLIMITED))
        blends = list(dict.fromkeys([*_blends(centre, SPREAD), other, alone]))
        for blend in blends:
            yield from relaxation.sharpen(blend, iterations // 2 + 1, findings)
        return blends


def _blends(centre: int, offsets: tuple[int, ...]) -> list[int]:
    return [min(max(centre + offset, MAKESPAN_ONLY), TOTAL_ONLY) for offset in offsets]


def _allowed_arcs(problem: Problem) -> np.ndarray:
    arcs = problem.steps[:, :-1].astype(np.float64)
    singles = np.flatnonzero(problem.counts == 1)
    arcs[singles, singles] = UNREACHABLE
    return arcs
