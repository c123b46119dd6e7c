"""The least makespan with no limit, which is a travelling-salesman tour through the jobs."""

import numpy as np

from nwfs_engine._solvers.findings import Findings, Proof
from nwfs_engine._solvers.goals import Goal, Solution
from nwfs_engine._solvers.lanes import Steps
from nwfs_engine._solvers.plain.assignment import ARCS_PER_WORK, Assignment
from nwfs_engine._solvers.plain.kernels.assignment import BARRED
from nwfs_engine._solvers.plain.kernels.tours import (
    BEST_COST,
    CEILING,
    DEPTH,
    LEAST_SKIPPED,
    UNEXPANDED,
    Tree,
    search_tours,
)
from nwfs_engine._solvers.plain.problem import Problem

_DEEPEST = 400


def search_for_tours(problem: Problem, assignment: Assignment, findings: Findings) -> Steps[None]:
    """Alternate a dive for good tours with searches under a low ceiling, which raise the bound."""
    dive, probe = _Search(problem, assignment), _Search(problem, assignment)
    floor, reach = assignment.cost, 1
    dive.restart()
    probe.restart()
    while not findings.settled(Goal()):
        best = min(findings.ceiling(Goal()), dive.best_cost, probe.best_cost)
        for search, ceiling in ((dive, best), (probe, min(best, floor + reach))):
            if search.running:
                yield from search.advance(ceiling)
        if not probe.running:
            if probe.bound >= best or (probe.bound <= floor and not dive.running):
                return
            floor = probe.bound
            reach = max(1, (floor - assignment.cost) // 3, (best - floor) // 16)
            probe.restart()


class _Search:
    def __init__(self, problem: Problem, assignment: Assignment) -> None:
        self._problem = problem
        self._costs, self._paths = assignment.costs.copy(), assignment.new_paths()
        nodes = len(self._costs)
        successor, predecessor, price, cycle, child_cost = np.zeros((5, _DEEPEST, nodes), np.int64)
        cost, cycle_length, taken = np.zeros((3, _DEEPEST), np.int64)
        locked, best = np.zeros((2, nodes), np.int64)
        state = np.full(5, BARRED // 2, dtype=np.int64)
        self._tree = Tree(
            successor,
            predecessor,
            price,
            cost,
            cycle,
            cycle_length,
            child_cost,
            taken,
            locked,
            best,
            state,
        )
        successor[0], predecessor[0], price[0] = assignment.matching
        cost[0] = assignment.cost

    def restart(self) -> None:
        self._tree.taken[0] = UNEXPANDED
        self._tree.state[[DEPTH, LEAST_SKIPPED]] = 0, BARRED

    @property
    def running(self) -> bool:
        return self._tree.state[DEPTH] >= 0

    @property
    def best_cost(self) -> int:
        return int(self._tree.state[BEST_COST])

    @property
    def bound(self) -> int:
        """Once the search has ended, no tour is shorter."""
        return min(int(self._tree.state[LEAST_SKIPPED]), self.best_cost)

    def advance(self, ceiling: int) -> Steps[None]:
        before = self.best_cost
        self._tree.state[CEILING] = min(ceiling, before)
        arcs = search_tours(self._costs, self._tree, self._paths, ARCS_PER_WORK // 2)
        if self.best_cost < before:
            yield self._best_tour()
        if not self.running:
            yield Proof(Goal(), self.bound)
        yield 0.02 + arcs / ARCS_PER_WORK

    def _best_tour(self) -> Solution:
        successor, units = self._tree.best.tolist(), [self._problem.jobs]
        for _ in range(self._problem.jobs):
            units.append(successor[units[-1]])
        return self._problem.solution(self._problem.kind_of_unit[units[1:]])
