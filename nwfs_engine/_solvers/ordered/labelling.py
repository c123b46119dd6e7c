"""The exact search: sharpen the bounds, run a beam, and go round again with more of both."""

import math

import numpy as np

from nwfs_engine._solvers.findings import Empty, Findings
from nwfs_engine._solvers.goals import UNLIMITED, Goal
from nwfs_engine._solvers.lanes import Fork, Steps
from nwfs_engine._solvers.ordered.beam import NO_TABLES, Beam, Question
from nwfs_engine._solvers.ordered.book import LATENESS, MAKESPAN, TOTAL, Book
from nwfs_engine._solvers.ordered.grid import new_grid
from nwfs_engine._solvers.ordered.kernels.labels import Loads, Tables
from nwfs_engine._solvers.ordered.kernels.paths import Grid
from nwfs_engine._solvers.ordered.loads import assignment_shares, label_loads, raised_shares
from nwfs_engine._solvers.ordered.prices import Pricing, below

_FIRST_WIDTH, _WIDENING = 16, 4
_MOST_KINDS, _MOST_JOBS = 300, 600
_FIRST_PART = 6
_EAGERNESS = 20


def fits_labelling(book: Book) -> bool:
    return book.kinds <= _MOST_KINDS and book.jobs <= _MOST_JOBS


class Labelling:
    """Serves one goal at a time, and keeps its prices from goal to goal."""

    def __init__(self, book: Book, findings: Findings) -> None:
        self._book, self._findings = book, findings
        self._loads: Loads | None = None
        self._grid: Grid | None = None
        self._pricings: dict[int, Pricing] = {}

    def run(self, goal: Goal) -> Steps[None]:
        book = self._book
        if self._loads is None:
            shares = (yield from assignment_shares(book)) or (yield from raised_shares(book))
            self._loads = yield from label_loads(book, shares)
        beam = Beam(book, book.line, self._loads, book.counts)
        parts = {figure: _Parts(book, self._loads, figure) for figure in (LATENESS, MAKESPAN)}
        width, effort = _FIRST_WIDTH, 0.0
        while question := self._question(goal):
            if question.objective in parts:
                yield from parts[question.objective].run(question, width)
                yield Fork([])  # Ends the round, so that what was found is shared.
                if question != self._question(goal):
                    continue
            tables = yield from self._tables(goal, question, self._loads, effort)
            answer = yield from beam.run(question, width, tables)
            if answer.order is not None:
                yield from book.solutions(answer.order)
            yield below(*question, answer.bound)
            yield Fork([])
            following = self._question(goal)
            if following == question and (answer.exhaustive or width >= beam.widest):
                return
            if following and following.objective == question.objective:
                width, effort = _WIDENING * width, _WIDENING * answer.work

    def _question(self, goal: Goal) -> Question | None:
        """What is left to prove next: the box holds all that would beat the best order."""
        findings = self._findings
        if findings.settled(goal):
            return None
        best, ceiling = findings.best(goal), findings.ceiling(goal)
        most = UNLIMITED if ceiling == UNLIMITED else ceiling - 1
        if goal.minimise_total:
            return Question(Empty(goal.lateness_cap, goal.cap, most), TOTAL)
        if best.total > goal.cap:
            return Question(Empty(total=goal.cap), TOTAL)
        if best.lateness > findings.lateness_bound(goal.cap):
            return Question(Empty(best.lateness - 1, UNLIMITED, goal.cap), LATENESS)
        lateness = best.lateness if self._book.line.weight.any() else UNLIMITED
        return Question(Empty(lateness, most, goal.cap), MAKESPAN)

    def _tables(self, goal: Goal, question: Question, loads: Loads, effort: float) -> Steps[Tables]:
        """Sharpened for about `effort`, the work that the beam is likely to take."""
        book, (box, objective), best = self._book, question, self._findings.best(goal)
        if not effort:
            return NO_TABLES
        grid = self._grid = self._grid or (yield from new_grid(book, best.makespan))
        if grid is None:
            return NO_TABLES
        if objective not in self._pricings:
            load = (loads.leaving + loads.entering)[:-1]
            self._pricings[objective] = Pricing(book, grid, objective, best, load)
        pricing = self._pricings[objective]
        evaluations = math.ceil(
            effort / pricing.work + _EAGERNESS * math.sqrt(effort / pricing.work)
        )
        yield from pricing.sharpen(box, evaluations, best)
        others = [
            other
            for figure, other in self._pricings.items()
            if figure != objective and box[figure] < UNLIMITED
        ]
        return (yield from pricing.tables(box, others))


class _Parts:
    """Bounds from the jobs that are due first, or released last, with the others left out."""

    def __init__(self, book: Book, loads: Loads, objective: int) -> None:
        self._book, self._loads, self._size = book, loads, _FIRST_PART
        line = book.line
        self._ranking = loads.by_due[line.weight[loads.by_due] > 0]
        if objective == MAKESPAN:
            self._ranking = loads.by_release[
                line.release[loads.by_release] > line.release[:-1].min()
            ]
        # The jobs left out could shorten a changeover, so only the quickest detour counts.
        no_changeovers = line.closing.changing._replace(calendar=np.zeros(0, dtype=np.int64))
        closing = line.closing._replace(changing=no_changeovers)
        self._line = line._replace(delay=loads.reach, closing=closing)

    def run(self, question: Question, width: int) -> Steps[None]:
        """Take in more jobs for as long as a beam of this width is exhaustive."""
        book = self._book
        while self._size < min(len(self._ranking) + 1, book.kinds):
            counts = np.zeros_like(book.counts)
            counts[self._ranking[: self._size]] = book.counts[self._ranking[: self._size]]
            answer = yield from Beam(book, self._line, self._loads, counts).run(question, width)
            yield below(*question, answer.bound)
            yield 0.3
            if not answer.exhaustive or answer.order is None:
                return
            self._size += 2 + self._size // 8
