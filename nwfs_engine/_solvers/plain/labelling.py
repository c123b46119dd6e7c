"""The exact search: sharpen the bounds, run a beam, and go round again with more of both."""

import math

import numpy as np

from nwfs_engine._solvers.findings import Findings, Proof
from nwfs_engine._solvers.goals import UNLIMITED, Goal
from nwfs_engine._solvers.lanes import Fork, Steps
from nwfs_engine._solvers.plain.beam import Beam
from nwfs_engine._solvers.plain.clusters import Cluster, find_clusters
from nwfs_engine._solvers.plain.network import Groups, cell_count, plain_network, regrouped
from nwfs_engine._solvers.plain.problem import Problem
from nwfs_engine._solvers.plain.relaxation import (
    MAKESPAN_ONLY,
    TOTAL_ONLY,
    Relaxation,
    evaluation_work,
)

_FIRST_WIDTH, _WIDENING = 32, 4
# Labels that have run ahead of the cap or behind it are cut off best by other blends.
_SPREAD = (0, -2, 2, -5, 5)
# One evaluation of the relaxation cannot be interrupted, so its work is capped.
_LONGEST_EVALUATION = 50
# A finer relaxation must close this part of the gap for each doubling of its cells.
_LEAST_GAIN = 0.02
# Trying splits may take this many times a pass's effort, which must also cover sharpening one.
_TRIAL_EFFORT, _EVALUATIONS_AFTER_SPLIT = 2, 60


def fits_labelling(problem: Problem) -> bool:
    return evaluation_work(problem.jobs, problem.kinds) <= _LONGEST_EVALUATION


class Labelling:
    """Serves one goal at a time, and keeps its bounds from goal to goal.

    A pass's `effort` is about the work of its beam, and the work on bounds is kept in step with it.
    """

    def __init__(self, problem: Problem, findings: Findings, prizes: np.ndarray) -> None:
        self._problem, self._findings, self._first_prizes = problem, findings, prizes
        self._clusters: list[Cluster] = []
        self._groups: Groups = [frozenset(range(problem.kinds))]
        self._relaxation: Relaxation | None = None
        self._blend = -2

    def run(self, asked: Goal, threads: int) -> Steps[None]:
        problem, findings = self._problem, self._findings
        relaxation = self._relaxation or (yield from self._prepare())
        width, goal = _FIRST_WIDTH, self._easiest_equivalent(asked)
        while True:
            effort = problem.jobs * width * (problem.kinds + 200) / 2_400_000
            blends = yield from self._sharpen(relaxation, goal, effort)
            if finer := (yield from self._refine(relaxation, blends[0], effort)):
                relaxation = self._relaxation = finer
                blends = yield from self._sharpen(relaxation, goal, effort)
            yield from relaxation.sharpen(
                blends, _evaluations(relaxation, effort) // 2 + 1, findings
            )
            bounds = yield from relaxation.bounds(blends, goal)
            beam = Beam(problem, relaxation.network, bounds, goal)
            yield from beam.run(min(width, beam.widest), findings.ceiling(goal), threads)
            yield Fork([])  # Ends the round, so that what the beam found is shared.
            previous, goal = goal, self._easiest_equivalent(asked)
            if goal == previous:
                if beam.exhaustive or width >= beam.widest:
                    return
                width *= _WIDENING

    def _prepare(self) -> Steps[Relaxation]:
        self._clusters = yield from find_clusters(self._problem)
        network = plain_network(self._problem, self._clusters)
        prizes = np.append(self._first_prizes, np.zeros(len(network.cuts.parent)))
        self._relaxation = Relaxation(network, {MAKESPAN_ONLY: prizes})
        return self._relaxation

    def _easiest_equivalent(self, goal: Goal) -> Goal:
        """Drop a cap that leaves room around the best order known without it."""
        uncapped = goal._replace(cap=UNLIMITED)
        room = goal.cap - goal.rank(self._findings.best(uncapped))[2]
        return uncapped if room > goal.cap / 200 else goal

    def _sharpen(self, relaxation: Relaxation, goal: Goal, effort: float) -> Steps[list[int]]:
        """Climb to the blend with the best bound. Returns the blends to prune with, that first."""
        evaluations = _evaluations(relaxation, effort)
        alone, other = MAKESPAN_ONLY, TOTAL_ONLY
        if goal.minimise_total:
            alone, other = other, alone
        if not goal.capped:
            yield from relaxation.sharpen([alone], 3 * evaluations, self._findings)
            blends = [alone]
        else:
            centre, tried = self._blend, set()
            yield from relaxation.sharpen([centre], evaluations, self._findings)
            while centre not in tried:
                tried.add(centre)
                nearby = [blend for blend in _around(centre, (0, -2, 2)) if blend != other]
                yield from relaxation.sharpen(nearby, evaluations, self._findings)
                centre = max(nearby, key=lambda blend: relaxation.estimate(blend, goal))
            self._blend = min(max(centre, MAKESPAN_ONLY + 2), TOTAL_ONLY - 2)
            blends = list(dict.fromkeys([*_around(centre, _SPREAD), other, alone]))
        yield Proof(goal, min(math.ceil(relaxation.estimate(blends[0], goal)), UNLIMITED))
        return blends

    def _refine(
        self, relaxation: Relaxation, blend: int, effort: float
    ) -> Steps[Relaxation | None]:
        """Track one more cluster's count exactly, if one closes enough of the gap for its cost."""
        if not relaxation.is_sharp(blend):
            return None
        cells = len(relaxation.network.units_left)
        trials = self._affordable_splits(cells, effort)
        worth = np.zeros(len(trials))

        def try_out(index: int) -> Steps[None]:
            finer = regrouped(relaxation.network, trials[index])
            gain = relaxation.gain(blend, finer, self._findings)
            worth[index] = gain / math.log2(2 * len(finer.units_left) / cells)
            yield 0.1 + evaluation_work(len(finer.units_left), self._problem.kinds)

        yield Fork([try_out(index) for index in range(len(trials))])
        if worth.max(initial=0) < _LEAST_GAIN:
            return None
        self._groups = trials[worth.argmax()]
        return Relaxation(regrouped(relaxation.network, self._groups), relaxation.prizes())

    def _affordable_splits(self, cells: int, effort: float) -> list[Groups]:
        """The cheapest, as many as `effort` can try out, each cheap enough to sharpen later."""
        problem = self._problem
        splits = (_split(self._groups, cluster.kinds) for cluster in self._clusters)
        sized = sorted(((cell_count(problem.counts, s), s) for s in splits), key=lambda s: s[0])
        affordable, left = [], _TRIAL_EFFORT * effort
        for more_cells, groups in sized:
            work = evaluation_work(more_cells, problem.kinds)
            if work > min(left, effort / _EVALUATIONS_AFTER_SPLIT, _LONGEST_EVALUATION / 4):
                break
            if more_cells > cells:
                affordable.append(groups)
                left -= work
        return affordable


def _evaluations(relaxation: Relaxation, effort: float) -> int:
    """For each blend: generous early on, when the prizes move most."""
    affordable = effort / 4 / relaxation.evaluation_work
    # Cut prizes take longer to settle, and repay it.
    eagerness = 16 if len(relaxation.network.cuts.parent) else 8
    return math.ceil(min(affordable, 20) + eagerness * math.sqrt(affordable))


def _around(centre: int, offsets: tuple[int, ...]) -> list[int]:
    return [min(max(centre + offset, MAKESPAN_ONLY), TOTAL_ONLY) for offset in offsets]


def _split(groups: Groups, kinds: frozenset[int]) -> Groups:
    parts = (part for group in groups for part in (group & kinds, group - kinds))
    return [part for part in parts if part]
