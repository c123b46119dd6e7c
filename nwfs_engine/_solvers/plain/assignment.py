"""The cheapest assignment of successors: a bound, and prices that rank arcs well."""

import numpy as np

from nwfs_engine._solvers.findings import Proof
from nwfs_engine._solvers.goals import LEAST_TOTAL, Goal
from nwfs_engine._solvers.lanes import Steps
from nwfs_engine._solvers.plain.kernels.assignment import (
    BARRED,
    NOBODY,
    Matching,
    Paths,
    match_rows,
)
from nwfs_engine._solvers.plain.problem import Problem

ARCS_PER_WORK = 1_200_000


class Assignment:
    """Over units, with the start/end marker as one more node. `solve` resumes where it stopped."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        units = problem.kind_of_unit
        self.costs = problem.steps.take(units, axis=0).take(units, axis=1)
        np.fill_diagonal(self.costs, BARRED)
        # Some unit of each kind is the last to run, and it may as well be the first numbered.
        self.costs[problem.first_unit[units], np.arange(len(units))] = BARRED
        nobody = np.full(len(units), NOBODY, dtype=np.int64)
        # Mean entry costs are close to the final prices, which makes solving several times faster.
        prices = problem.steps[:-1].mean(axis=0).astype(np.int64)[units]
        self.matching = Matching(nobody, nobody.copy(), prices)

    def quick_proofs(self) -> list[Proof]:
        """Bounds from each job's cheapest entry, the shortest first."""
        completions = np.sort(self.costs.min(axis=0)[:-1]).cumsum()
        return [Proof(Goal(), int(completions[-1])), Proof(LEAST_TOTAL, int(completions.sum()))]

    def solve(self) -> Steps[None]:
        paths, unlocked = self.new_paths(), np.zeros(len(self.costs), dtype=np.int64)
        while not match_rows(self.costs, self.matching, paths, unlocked, ARCS_PER_WORK):
            yield 1.0
        yield Proof(Goal(), self.cost)

    def new_paths(self) -> Paths:
        return Paths(*np.zeros((4, len(self.costs)), dtype=np.int64))

    @property
    def cost(self) -> int:
        return int(self._matched_costs().sum())

    def kind_prices(self) -> tuple[np.ndarray, np.ndarray]:
        """The dual prices of leaving and of entering each kind, and the marker."""
        entering = self.matching.price
        leaving = self._matched_costs() - entering[self.matching.successor]
        first_units = self._problem.first_unit
        last_units = first_units + np.append(self._problem.counts - 1, 0)
        return leaving[last_units], entering[first_units]

    def _matched_costs(self) -> np.ndarray:
        return self.costs[np.arange(len(self.costs)), self.matching.successor]
