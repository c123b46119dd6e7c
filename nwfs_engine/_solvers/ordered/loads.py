"""Each job's own share of every delay that it is part of, which makes the line one machine."""

from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.goals import UNLIMITED
from nwfs_engine._solvers.lanes import Steps
from nwfs_engine._solvers.ordered.book import Book
from nwfs_engine._solvers.ordered.kernels.extending import Loads
from nwfs_engine._solvers.ordered.textbook import assignment_entering

CELLS_PER_WORK = 500_000


class Shares(NamedTuple):
    """By kind and the marker: no delay is below `leaving[a] + entering[b]`.

    No kind's `load` is negative, so this holds whatever runs between a and b.
    """

    leaving: np.ndarray
    entering: np.ndarray

    @property
    def load(self) -> np.ndarray:
        return (self.leaving + self.entering)[:-1]


def machine_shares(book: Book, machine: int) -> Shares:
    """The load is the time on this machine."""
    entering = np.append(-book.problem.heads[:, machine], 0)
    first = (book.line.delay[-1] - entering)[:-1].min()
    return Shares(np.append(book.problem.tails[:, machine], first), entering)


def machine_loads(book: Book) -> np.ndarray:
    problem = book.problem
    return book.counts @ (problem.tails - problem.heads)[:, : problem.timetable.machines]


def raised_shares(book: Book) -> Steps[Shares]:
    """Those of the busiest machine, raised as far as the delays allow."""
    leaving = machine_shares(book, int(machine_loads(book).argmax())).leaving[book.example]
    entering = np.full(book.shapes, UNLIMITED)
    # The marker is left out, so that it does not undercut every changeover.
    for rows in _row_blocks(book):
        block = _possible_delays(book, rows) - leaving[rows, None]
        np.minimum(
            entering, block[: book.shapes - rows.start].min(axis=0, initial=UNLIMITED), out=entering
        )
        yield 3 * block.size / CELLS_PER_WORK
    return (yield from _shares_from(book, entering if book.jobs > 1 else 0 * entering))


def assignment_shares(book: Book) -> Steps[Shares | None]:
    """Those with the greatest load of all, unless a kind's is negative."""
    shares = yield from _shares_from(book, (yield from assignment_entering(book)))
    return shares if shares.load.min() >= 0 else None


def _shares_from(book: Book, entering: np.ndarray) -> Steps[Shares]:
    """The most that can be put on leaving, given `entering` by shape. A load may be negative."""
    leaving = np.zeros(book.shapes + 1, dtype=np.int64)
    for rows in _row_blocks(book):
        block = _possible_delays(book, rows) - entering
        leaving[rows] = block.min(axis=1)
        yield 3 * block.size / CELLS_PER_WORK
    if book.jobs == 1:
        leaving[0] = -entering[0]
    return Shares(leaving[book.shape], np.append(entering, 0)[book.shape])


def _row_blocks(book: Book) -> list[slice]:
    rows = CELLS_PER_WORK // (3 * book.shapes) + 1
    return [slice(first, first + rows) for first in range(0, book.shapes + 1, rows)]


def _possible_delays(book: Book, rows: slice) -> np.ndarray:
    """Between shapes; one with a single unit cannot follow itself."""
    delays = book.shape_delay[rows, :-1].copy()
    singles = np.flatnonzero(book.shape_counts[rows] == 1)
    delays[singles, rows.start + singles] = UNLIMITED
    return delays


def label_loads(book: Book, shares: Shares) -> Steps[Loads]:
    # Changeovers need not obey the triangle inequality: a detour can be quicker.
    reach = book.shape_delay.copy()
    for via in range(book.shapes):
        np.minimum(reach, reach[:, via, None] + reach[via], out=reach)
        yield 0.005 + reach.size / CELLS_PER_WORK
    line, (leaving, entering) = book.line, shares
    by_due = np.lexsort(((line.latest + leaving)[:-1], line.weight[:-1] == 0))
    by_release = np.argsort((entering - line.release)[:-1], kind="stable")
    return Loads(
        reach.take(book.shape, 0).take(book.shape, 1), leaving, entering, by_due, by_release
    )
