"""The plain line's search, run on this line without its dates and closed time.

Those only delay jobs, so its bounds hold here. Where they do not bind, its orders are the best too.
"""

from collections.abc import Callable

import numpy as np

from nwfs_engine._solvers.findings import Empty, Findings
from nwfs_engine._solvers.goals import UNLIMITED, Goal, Solution
from nwfs_engine._solvers.lanes import Budget, Steps
from nwfs_engine._solvers.ordered.book import Book
from nwfs_engine._solvers.plain.assignment import ARCS_PER_WORK, Assignment
from nwfs_engine._solvers.plain.search import Search

_CLOSE = 1.2


class Textbook:
    def __init__(
        self,
        book: Book,
        findings: Findings,
        budget: Budget,
        seed: int,
        threads: int,
        after_round: Callable[[], None],
    ) -> None:
        self._book, self._findings, self._after_round = book, findings, after_round
        self._problem, self._unit, ends = book.plain
        left_out = book.line.duration[book.example] - ends
        self._total_left_out = book.problem.pinned_figures[2] + int(
            book.shape_counts @ left_out[:-1]
        )
        self._own, self._goal = Findings(), Goal()
        self._shared_at, self._passed_on = 0, set[Solution]()
        self._search = Search(self._problem, self._own, budget, seed, threads, self._share)

    def close(self) -> None:
        self._search.close()

    def pursue(self, goal: Goal, allowance: float, enough: Callable[[], bool]) -> None:
        for solution in self._findings.front:
            self._own.add(self._problem.solution(self._book.shape[solution.order[1:-1]]))
        cap = goal.cap - (0 if goal.minimise_total else self._total_left_out)
        self._goal = Goal(goal.minimise_total, cap // self._unit if goal.capped else UNLIMITED)
        self._shared_at = -1
        self._share()
        if not self._goal.key(self._own.best(self._goal))[0]:
            self._search.pursue(self._goal, allowance, enough)
            self._share()

    def is_exact(self, goal: Goal) -> bool:
        """Whether the best order loses nothing to dates or closed time, so far as is known."""
        best, findings = self._findings.best(goal), self._findings
        least_late = goal.minimise_total or best.lateness <= findings.lateness_bound(goal.cap)
        return least_late and findings.ceiling(goal) <= self._real(self._own.ceiling(self._goal))

    def can_raise_bound(self, goal: Goal) -> bool:
        return self._real(self._own.ceiling(self._goal)) > self._findings.bound(goal)

    def is_close(self, goal: Goal) -> bool:
        """Whether the best order loses little to dates and closed time."""
        return self._findings.ceiling(goal) <= _CLOSE * self._real(self._own.ceiling(self._goal))

    def best_order(self) -> np.ndarray:
        return self._kinds_of(self._own.best(self._goal))

    def _kinds_of(self, solution: Solution) -> np.ndarray:
        kinds = np.empty(self._book.jobs, dtype=np.int64)
        kinds[solution.order[1:-1].argsort(kind="stable")] = self._book.kind_of_unit
        return kinds

    def _real(self, objective: int) -> int:
        """A makespan or total of the textbook line as one of this line."""
        offset = self._total_left_out if self._goal.minimise_total else 0
        return min(objective * self._unit + offset, UNLIMITED)

    def _share(self) -> None:
        own, goal, book = self._own, self._goal, self._book
        if own.revision != self._shared_at:
            self._shared_at = own.revision
            for solution in [s for s in own.front if s not in self._passed_on]:
                for timed in book.solutions(self._kinds_of(solution)):
                    self._findings.add(timed)
            self._passed_on = set(own.front)
            other = UNLIMITED
            if goal.capped:
                other = (goal.cap + 1) * self._unit - 1
                other += 0 if goal.minimise_total else self._total_left_out
            self._findings.add(
                Empty(UNLIMITED, *goal.orient(self._real(own.bound(goal)) - 1, other))
            )
        self._after_round()


def assignment_entering(book: Book) -> Steps[np.ndarray]:
    """By shape, the price of entering it in the cheapest assignment of successors."""
    problem, unit, ends = book.plain
    yield 5 * problem.steps.size / ARCS_PER_WORK
    assignment = Assignment(problem)
    yield 8 * assignment.costs.size / ARCS_PER_WORK
    # Its proof is about the plain line.
    yield from (step for step in assignment.solve() if isinstance(step, float))
    return (assignment.kind_prices()[1] * unit - ends)[:-1]
