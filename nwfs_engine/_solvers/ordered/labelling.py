"""The exact search: sharpen the bounds, run a beam, and go round again with more of both."""

import math

import numpy as np

from nwfs_engine._solvers.findings import Empty, Findings
from nwfs_engine._solvers.goals import UNLIMITED, Goal
from nwfs_engine._solvers.lanes import Fork, Steps
from nwfs_engine._solvers.ordered.beam import NO_TABLES, Answer, Beam, Question
from nwfs_engine._solvers.ordered.book import LATENESS, MAKESPAN, TOTAL, Book
from nwfs_engine._solvers.ordered.grid import new_grid
from nwfs_engine._solvers.ordered.kernels.extending import Loads, Tables
from nwfs_engine._solvers.ordered.kernels.paths import Grid
from nwfs_engine._solvers.ordered.loads import assignment_shares, label_loads, raised_shares
from nwfs_engine._solvers.ordered.prices import Pricing, below

_FIRST_WIDTH, _WIDENING = 16, 4
_MOST_KINDS, _MOST_JOBS = 300, 600
# Prizes move most in their first evaluations, so those are granted ahead of the beam's effort.
_EAGERNESS = 16
# A pass that takes more work than this has to find a better order, or close this part of the gap.
_LONG_PASS, _GOOD_PROGRESS = 100.0, 0.15
_FIRST_PART = 6


def fits_labelling(book: Book) -> bool:
    return book.kinds <= _MOST_KINDS and book.jobs <= _MOST_JOBS


class Labelling:
    """Serves one goal at a time, and keeps its prices from goal to goal."""

    def __init__(self, book: Book, findings: Findings) -> None:
        self._book, self._findings = book, findings
        self._loads: Loads | None = None
        self._grid: Grid | None = None
        self._pricings: dict[int, Pricing] = {}
        # Whether wider passes are likely to repay their work.
        self.promising = True

    def run(self, goal: Goal) -> Steps[None]:
        book, self.promising = self._book, True
        loads = self._loads = self._loads or (yield from self._prepare())
        beam = Beam(book, book.line, loads, book.counts)
        parts = {figure: Parts(book, loads, figure) for figure in (LATENESS, MAKESPAN)}
        width, effort, last_bound = _FIRST_WIDTH, 0.0, 0
        while question := self._question(goal):
            if question.objective in parts:
                yield from parts[question.objective].run(question, width, last_bound)
                yield Fork([])  # Ends the round, so that what was found is shared.
                if question != self._question(goal):
                    continue
            tables = (
                (yield from self._tables(goal, question, loads, effort)) if effort else NO_TABLES
            )
            answer = yield from beam.run(question, width, tables)
            if answer.order is not None:
                yield from book.solutions(answer.order)
            yield below(*question, answer.bound)
            yield Fork([])
            following = self._question(goal)
            if following == question and (answer.exhaustive or width >= beam.widest):
                return
            self.promising = _shows_promise(question, answer, last_bound)
            last_bound = 0
            if following and following.objective == question.objective:
                width, effort, last_bound = _WIDENING * width, _WIDENING * answer.work, answer.bound

    def _prepare(self) -> Steps[Loads]:
        book = self._book
        shares = (yield from assignment_shares(book)) or (yield from raised_shares(book))
        return (yield from label_loads(book, shares))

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
        grid = self._grid = self._grid or (yield from new_grid(book, best.makespan))
        if grid is None:
            return NO_TABLES
        if objective not in self._pricings:
            load = (loads.leaving + loads.entering)[:-1]
            self._pricings[objective] = Pricing(book, grid, objective, best, load)
        pricing = self._pricings[objective]
        affordable = effort / pricing.work
        yield from pricing.sharpen(box, math.ceil(affordable + _EAGERNESS * affordable**0.5), best)
        capped = (f for f in self._pricings if f != objective and box[f] < UNLIMITED)
        return (yield from pricing.tables(box, [self._pricings[figure] for figure in capped]))


def _shows_promise(question: Question, answer: Answer, last_bound: int) -> bool:
    gap = question.box[question.objective] - last_bound
    progress = answer.bound - last_bound >= _GOOD_PROGRESS * gap
    return progress or answer.order is not None or answer.work < _LONG_PASS


class Parts:
    """Bounds from the jobs that are due first, or released last, with the others left out."""

    def __init__(self, book: Book, loads: Loads, objective: int) -> None:
        self._book, self._loads, self._size, line = book, loads, _FIRST_PART, book.line
        if objective == LATENESS:
            self._ranking = loads.by_due[line.weight[loads.by_due] > 0]
        else:
            held_back = line.release > line.release[:-1].min()
            self._ranking = loads.by_release[held_back[loads.by_release]]
        # The jobs left out could shorten a changeover, so only the quickest detour counts.
        no_changeovers = line.closing.changing._replace(calendar=np.zeros(0, dtype=np.int64))
        closing = line.closing._replace(changing=no_changeovers)
        self._line, self._bound = line._replace(delay=loads.reach, closing=closing), 0

    def run(self, question: Question, width: int, rival_bound: int) -> Steps[None]:
        """Take in more jobs for as long as a beam is exhaustive: a narrower one, if it trails."""
        book = self._book
        width = width if self._bound >= rival_bound else width // _WIDENING**2 + 1
        while self._size < min(len(self._ranking) + 1, book.kinds):
            chosen, counts = self._ranking[: self._size], np.zeros_like(book.counts)
            counts[chosen] = book.counts[chosen]
            answer = yield from Beam(book, self._line, self._loads, counts).run(question, width)
            self._bound = answer.bound
            yield below(*question, answer.bound)
            yield 0.3
            if not answer.exhaustive or answer.order is None:
                return
            self._size += 2 + self._size // 8
