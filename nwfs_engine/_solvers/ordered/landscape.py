"""Which jobs go well together, and first orders that use this."""

from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.lanes import Steps
from nwfs_engine._solvers.ordered.book import Book
from nwfs_engine._solvers.ordered.kernels.annealing import Neighbours
from nwfs_engine._solvers.ordered.kernels.course import KIND
from nwfs_engine._solvers.ordered.kernels.dispatch import dispatch

_NEIGHBOURS, _SAMPLE = 12, 50
_CELLS_PER_WORK, _CANDIDATES_PER_WORK, _MACHINES_PER_WORK = 80_000, 500_000, 80_000
# How much a job's time to spare counts against the time that it takes to change over to it.
_FIRST_URGENCY = 0.3


class Landscape(NamedTuple):
    """`step` is the time that a well-placed job adds, and `entry` the mean delay by shape.

    `roughness` is the usual cost of going on with a second-rate product.
    """

    neighbours: Neighbours
    step: float
    roughness: float
    entry: np.ndarray


def survey(book: Book) -> Steps[Landscape]:
    delay, shapes = book.shape_delay[:, :-1], book.shapes
    # Raw delays would favour the same few jobs everywhere.
    entry = delay[:-1].mean(axis=0)
    leave = delay.mean(axis=1) - entry.mean()
    successors = yield from _best_of_each(book, delay, entry)
    predecessors = yield from _best_of_each(book, delay[:-1].T, leave[:-1])
    trailing = book.line.duration[book.example[:-1]] - leave[:-1]
    predecessors = np.vstack([predecessors, trailing.argsort()[: predecessors.shape[1]]])
    problem = book.problem
    named = problem.timetable.changeovers.named
    has_changeovers = [problem.timetable.products[rows[0]] in named for rows in problem.rows]
    product = np.append(np.where(has_changeovers, shapes + problem.product, book.shape[:-1]), -1)
    first_unit = np.append(0, book.shape_counts.cumsum())
    good = np.take_along_axis(delay[:-1], successors[:-1, :2], axis=1).mean(axis=1)
    step = max(float(np.average(good, weights=book.shape_counts)), float(entry.mean()) / 10, 1.0)
    neighbours = Neighbours(successors, predecessors, first_unit, book.shape, product)
    return Landscape(neighbours, step, _roughness(book, product, entry, step), entry)


def _roughness(book: Book, product: np.ndarray, entry: np.ndarray, step: float) -> float:
    shapes = np.unique(book.shape[np.unique(product[:-1], return_index=True)[1]])
    sample = shapes[:: len(shapes) // _SAMPLE + 1]
    costs = np.sort(book.shape_delay[np.ix_(sample, shapes)] - entry[shapes], axis=1)
    gap = float(np.mean(costs[:, min(4, len(shapes) - 1)] - costs[:, 0]))
    return min(max(gap, step / 30), step / 2) if gap else step / 4


def _best_of_each(book: Book, delays: np.ndarray, prices: np.ndarray) -> Steps[np.ndarray]:
    """For each row, the columns with the least delay less price, the best first."""
    width, rows = min(_NEIGHBOURS, book.shapes), _CELLS_PER_WORK // book.shapes + 1
    best = np.empty((len(delays), width), dtype=np.int64)
    chance = np.random.default_rng(0)
    for first in range(0, len(delays), rows):
        reduced = delays[first : first + rows] - prices
        # Ties must not all fall to the same few jobs.
        reduced += chance.random(reduced.shape) / 2
        singles = np.flatnonzero(book.shape_counts[first : first + rows] == 1)
        reduced[singles, first + singles] = np.inf
        chosen = np.argpartition(reduced, width - 1, axis=1)[:, :width]
        ranks = np.take_along_axis(reduced, chosen, axis=1).argsort(axis=1)
        best[first : first + rows] = np.take_along_axis(chosen, ranks, axis=1)
        yield reduced.size / _CELLS_PER_WORK
    return best


def first_orders(book: Book, landscape: Landscape) -> Steps[None]:
    """Without regard to due dates, and then with ever less of it until they hardly count."""
    line, entry = book.line, landscape.entry[book.shape[:-1]]
    yield from _dispatched(book, entry, 0.0)
    importance = np.log(np.maximum(line.weight[:-1], 0.5))
    urgency = _FIRST_URGENCY * line.weight.any()
    while urgency * book.jobs * landscape.step > landscape.roughness:
        yield from _dispatched(book, entry, urgency)
        if np.ptp(importance):
            yield from _dispatched(book, entry + landscape.step * importance, urgency)
        urgency /= 2.5


def _dispatched(book: Book, appeal: np.ndarray, urgency: float) -> Steps[None]:
    course, left = book.course(book.kinds), book.counts.copy()
    machines = book.closing_parts
    stride = _MACHINES_PER_WORK // (book.kinds * (1 + machines // 4)) + 1
    for first in range(1, book.jobs + 1, stride):
        end = min(first + stride, book.jobs + 1)
        timed = dispatch(book.line, appeal, urgency, left, course, (first, end))
        candidates = (end - first) * book.kinds
        yield 0.02 + candidates / _CANDIDATES_PER_WORK + timed * machines / _MACHINES_PER_WORK
    yield from book.solutions(course[1:-1, KIND])
