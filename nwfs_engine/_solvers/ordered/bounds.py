"""Bounds at any size, from how much load the line can have finished by each time.

A job counts towards the total completion time for as long as it is unfinished, and towards the
lateness for as long as it is unfinished and due. Which jobs to finish by a time is a knapsack.
"""

import math
from bisect import bisect_left
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nwfs_engine._model.weeks import without
from nwfs_engine._solvers.findings import Empty
from nwfs_engine._solvers.goals import UNLIMITED
from nwfs_engine._solvers.lanes import Steps
from nwfs_engine._solvers.ordered.book import Book, closures_of
from nwfs_engine._solvers.ordered.kernels.timing import first_fits
from nwfs_engine._solvers.ordered.loads import (
    CELLS_PER_WORK,
    Shares,
    assignment_shares,
    machine_loads,
    machine_shares,
    raised_shares,
)

_MOMENTS = 200
_MOST_MACHINES = 3


class _Room(NamedTuple):
    """The load of the jobs that are finished by time t fits into these stretches before t − `tail`.

    Besides, each product with such a job takes its `entry`, which is given by kind.
    """

    opens: np.ndarray
    closes: np.ndarray
    tail: int
    entry: np.ndarray

    def by(self, time: int) -> int:
        return int(np.maximum(np.minimum(self.closes, time - self.tail) - self.opens, 0).sum())


def load_bounds(book: Book) -> Steps[None]:
    """The quickest first."""
    yield from _share_bounds(book, (yield from raised_shares(book)))
    yield from _machine_bounds(book)
    if shares := (yield from assignment_shares(book)):
        yield from _share_bounds(book, shares)


def _machine_bounds(book: Book) -> Steps[None]:
    """From the busiest machine of each calendar."""
    busiest = {book.calendars[m]: m for m in machine_loads(book).argsort().tolist()}
    busiest.pop(None, None)
    for machine in sorted(busiest.values(), key=machine_loads(book).item)[-_MOST_MACHINES:]:
        shares = machine_shares(book, machine)
        if room := _room_between_closures(book, shares, machine, machine):
            yield from _bounds(book, shares, room)


def _share_bounds(book: Book, shares: Shares) -> Steps[None]:
    entry = yield from _entries(book, shares)
    always = np.array([_origin(book, shares)]), np.array([UNLIMITED])
    yield from _bounds(book, shares, _Room(*always, _tail(book, shares), entry))
    closing = [machine for machine, calendar in enumerate(book.calendars) if calendar]
    if closing and (room := _room_between_closures(book, shares, closing[0], closing[-1])):
        yield from _bounds(book, shares, room)


def _origin(book: Book, shares: Shares) -> int:
    return int(shares.leaving[-1])


def _tail(book: Book, shares: Shares) -> int:
    return int((book.line.duration - shares.leaving)[:-1].min())


def _entries(book: Book, shares: Shares) -> Steps[np.ndarray]:
    """By kind, the least by which a delay into its product from another exceeds the shares."""
    product = np.append(book.problem.product, -1)
    entry = np.full(product.max() + 1, UNLIMITED)
    rows = CELLS_PER_WORK // (4 * book.kinds) + 1
    for first in range(0, book.kinds + 1, rows):
        block = slice(first, first + rows)
        excess = book.line.delay[block, :-1] - shares.leaving[block, None] - shares.entering[:-1]
        excess[product[block, None] == product[:-1]] = UNLIMITED
        np.minimum.at(entry, product[:-1], excess.min(axis=0))
        yield 4 * excess.size / CELLS_PER_WORK
    return entry[product[:-1]]


def _room_between_closures(book: Book, shares: Shares, first: int, last: int) -> _Room | None:
    """The stretches between the closures that two machines share, if no job can straddle them."""
    problem, loaded = book.problem, shares.load > 0
    heads, tails = problem.heads[loaded], problem.tails[loaded]
    calendars = book.calendars[first], book.calendars[last]
    if (
        not (calendars[0] and calendars[1] and loaded.any())
        or (tails == heads)[:, [first, last]].any()
    ):
        return None
    both = without(
        closures_of(calendars[0]), [*zip(calendars[1].opens, calendars[1].closes, strict=True)]
    )
    between = (heads[:, last] - tails[:, first]).max()
    stretches = without([(0, UNLIMITED)], [(a, b) for a, b in both if b - a > between])
    opens, closes = np.array(stretches).T
    opens = opens - (heads[:, first] + shares.entering[:-1][loaded]).max()
    closes = closes + (shares.leaving[:-1][loaded] - tails[:, last]).max()
    entry = np.zeros(book.kinds, dtype=np.int64)
    return _Room(np.maximum(opens, _origin(book, shares)), closes, _tail(book, shares), entry)


def _bounds(book: Book, shares: Shares, room: _Room) -> Steps[None]:
    problem, line, load = book.problem, book.line, shares.load
    starts = np.maximum(_origin(book, shares) + shares.entering, line.release)[:-1]
    first_fits(line.closing, starts)
    ends = starts + problem.length
    entries = room.entry[np.unique(problem.product, return_index=True)[1]].sum()
    needed = int(book.counts @ load + entries)
    done = bisect_left(range(UNLIMITED), needed, key=room.by)
    late, ended, total = problem.pinned_figures
    yield Empty(makespan=max(ended, done, int(ends.max()), _after_releases(book, shares)) - 1)
    yield 1.0
    ones = np.ones(book.kinds, dtype=np.int64)
    total += yield from _unfinished(book, load, room, ends, 0 * ones, ones, done)
    yield Empty(total=total - 1)
    late += yield from _unfinished(book, load, room, ends, problem.due, problem.weight, done)
    yield Empty(lateness=late - 1)


def _after_releases(book: Book, shares: Shares) -> int:
    opening = (book.line.release - shares.entering)[:-1]
    order = np.argsort(-opening)
    tails = np.minimum.accumulate((book.line.duration - shares.leaving)[order])
    return int((opening[order] + (book.counts * shares.load)[order].cumsum() + tails).max())


def _unfinished(
    book: Book,
    load: np.ndarray,
    room: _Room,
    ends: np.ndarray,
    due: np.ndarray,
    weight: np.ndarray,
    done: int,
) -> Steps[int]:
    """A bound on the sum of weight × time past `due`, given each kind's soonest end."""
    alone = int((book.counts * weight) @ np.maximum(ends - due, 0))
    first, product = max(int(due.min()), 0), book.problem.product
    if first >= done:
        return alone
    count, more = min(_MOMENTS, 4 * book.jobs), 0
    moments = [first + (done - first) * index // count for index in range(count + 1)]
    for begin, end in pairwise(moments):
        # Jobs that cannot have ended by then are counted in `alone`, though not for as long.
        wanted = np.flatnonzero((due <= begin) & (ends <= begin))
        units = book.counts[wanted]
        fellows = np.bincount(product[wanted], units)[product[wanted]]
        sizes = load[wanted] + room.entry[wanted] / fellows
        order = np.argsort(sizes / weight[wanted])
        sizes, worth = (sizes * units)[order], (weight[wanted] * units)[order]
        excess = sizes.sum() * (1 - 1e-12) - room.by(end - 1)
        if excess > 0:
            # The jobs with the most load for their weight are the ones to leave out.
            left_out = np.interp(
                excess, np.append(0, sizes[::-1].cumsum()), np.append(0, worth[::-1].cumsum())
            )
            more += (end - begin) * math.ceil(left_out - 1e-4)
        yield 0.05 + len(wanted) / 10_000
    return alone + more
