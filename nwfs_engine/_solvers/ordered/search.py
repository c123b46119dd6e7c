"""Annealing, bounds and labelling side by side, in turns with the plain line's search."""

from collections.abc import Callable

import numpy as np

from nwfs_engine._solvers.findings import Findings
from nwfs_engine._solvers.goals import Goal
from nwfs_engine._solvers.lanes import Budget, Lanes, Steps, Task
from nwfs_engine._solvers.ordered.annealing import Annealer
from nwfs_engine._solvers.ordered.book import Book
from nwfs_engine._solvers.ordered.bounds import load_bounds
from nwfs_engine._solvers.ordered.labelling import Labelling, fits_labelling
from nwfs_engine._solvers.ordered.landscape import Landscape, first_orders, survey
from nwfs_engine._solvers.ordered.textbook import Textbook
from nwfs_engine._solvers.threads import usable_cores

# Milliseconds before the plain line's search has its turn: few, if only due dates are not plain.
_SHORT_LEAD, _LONG_LEAD = 15.0, 600.0
# The part of an allowance that it gets for its bounds, and the most that comes before its turn.
_TEXTBOOK_SHARE = 0.1
# The labelling's claim beside all annealers together, once it shows no promise. On a small plan
# they soon have nothing left to find.
_LEAST_SHARE, _SMALL = 0.15, 40


class OrderedSearch:
    """Pursues one goal after another on the same book. `findings` always holds an order."""

    def __init__(
        self,
        book: Book,
        findings: Findings,
        budget: Budget,
        seed: int,
        threads: int | None,
        after_round: Callable[[], None],
    ) -> None:
        self._book, self._findings, self._budget, self._seed = book, findings, budget, seed
        self._lanes = Lanes(findings, budget, threads or usable_cores(), after_round)
        self._after_round, self._streams = after_round, 0
        self._landscape: Landscape | None = None
        self._textbook: Textbook | None = None
        self._labelling = Labelling(book, findings)
        self._preparing, self._bounding = Task(self._prepare()), Task(load_bounds(book))

    def close(self) -> None:
        self._lanes.close()
        if self._textbook:
            self._textbook.close()

    def pursue(self, goal: Goal, allowance: float, enough: Callable[[], bool] = bool) -> None:
        """Search until the goal is settled, `enough` says so, or `allowance` is spent."""
        budget, findings = self._budget, self._findings
        end = min(budget.spent + allowance, budget.total)
        allowance = end - budget.spent

        def done() -> bool:
            return findings.settled(goal) or enough() or budget.spent >= end or budget.exhausted

        exact = [] if budget.drafting else [self._bounding]
        self._lanes.run([self._preparing, *exact], lambda: done() or self._preparing.finished)
        if (landscape := self._landscape) is None or done():
            return

        def annealer() -> Annealer:
            self._streams += 1
            seeds = self._seed, self._streams
            return Annealer(self._book, landscape, goal, findings, budget, end, seeds)

        tasks = [Task(annealer().run()) for _ in range(self._lanes.threads)]
        labelling = Task(self._labelling.run(goal))

        def run(until: float) -> None:
            def has_ended() -> bool:
                is_worth_it = self._labelling.promising or self._book.jobs <= _SMALL
                _reweigh(labelling, self._lanes.threads * (1 if is_worth_it else _LEAST_SHARE))
                return done() or budget.spent >= until

            self._lanes.run(tasks, has_ended)

        if not budget.drafting:
            self._bounding.served = 0
            tasks += [self._bounding, labelling] if fits_labelling(self._book) else [self._bounding]
            lead = _SHORT_LEAD if self._book.problem.timetable.one_matrix else _LONG_LEAD
            run(budget.spent + min(lead, _TEXTBOOK_SHARE * allowance))
            if not done():
                order = self._run_textbook(goal, _TEXTBOOK_SHARE * allowance, end, done)
                if order is not None:
                    tasks.append(Task(annealer().mend(order), served=tasks[0].served))
        run(end)

    def _prepare(self) -> Steps[None]:
        self._landscape = yield from survey(self._book)
        yield from first_orders(self._book, self._landscape)

    def _run_textbook(
        self, goal: Goal, share: float, end: float, done: Callable[[], bool]
    ) -> np.ndarray | None:
        """For its `share` if that can raise the bound, and while its orders are the best.

        Returns its best order, unless that is no guide to this line.
        """
        budget, began = self._budget, self._budget.spent
        textbook = self._textbook = self._textbook or Textbook(
            self._book, self._findings, budget, self._seed, self._lanes.threads, self._after_round
        )

        def enough() -> bool:
            useful = budget.spent < began + share and textbook.can_raise_bound(goal)
            return done() or not (useful or textbook.is_exact(goal))

        textbook.pursue(goal, end - began, enough)
        return textbook.best_order() if textbook.is_close(goal) else None


def _reweigh(task: Task, share: float) -> None:
    """Change its share from now on, without making up for the past."""
    task.served, task.share = task.served * share / task.share, share
