"""Lagrangian bounds from paths through time: a prize for each job, and a weight for each cap."""

import math
from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.findings import Empty
from nwfs_engine._solvers.goals import UNLIMITED, Solution
from nwfs_engine._solvers.kernels.ascent import BEST_VALUE, new_ascent, take_step
from nwfs_engine._solvers.lanes import Steps
from nwfs_engine._solvers.ordered.book import LATENESS, MAKESPAN, TOTAL, Book, figures_of
from nwfs_engine._solvers.ordered.kernels.labels import Tables
from nwfs_engine._solvers.ordered.kernels.paths import (
    Grid,
    Prices,
    Table,
    bar_closed_cells,
    fill_table,
    trace_path,
)

_MOST_CELLS, _MOST_ENTRIES = 60_000, 2_000_000
# One evaluation cannot be interrupted, so its work is capped. A short one keeps a fine grid.
_LONGEST_EVALUATION, _SHORT_EVALUATION = 12.0, 0.5
# Rounding loses half a cell for each job, so a usual delay must span this many cells.
_COARSEST, _FINE = 10, 200
# Far above the rounding error of summing a path in float64, relative to the terms' size.
_ROUNDING = 1e-11


def new_grid(book: Book, best: Solution) -> Steps[Grid | None]:
    """None if jobs are too many or too short for a grid that is worth its cost."""
    delay = book.shape_delay[:, :-1].copy()
    singles = np.flatnonzero(book.shape_counts == 1)
    delay[singles, singles] = -1
    between = delay[:-1][delay[:-1] >= 0]
    if not len(between) or not between.min():
        return None
    horizon = best.makespan + best.makespan // 8 + 1
    shortest, usual, exact = (
        int(between.min()),
        float(np.median(between)),
        int(np.gcd.reduce(between)),
    )
    cell = exact
    while True:
        cells = horizon // cell + 1
        work = _work(book, cells, shortest // cell)
        affordable = cells <= min(_MOST_CELLS, _MOST_ENTRIES // book.shapes)
        is_fine = usual / cell > _FINE and work > _SHORT_EVALUATION
        coarser = cell + exact * (cell // (3 * exact) + 1)
        can_coarsen = coarser <= min(shortest, usual / _COARSEST)
        if affordable and work <= _LONGEST_EVALUATION and not (is_fine and can_coarsen):
            break
        if not can_coarsen:
            return None
        cell = coarser
    barred, steps = np.zeros((book.shapes, cells)), np.minimum(delay // cell, cells)
    grid = Grid(cell, shortest // cell, steps, barred, book.shape, book.example, book.counts)
    for shape in range(book.shapes):
        bar_closed_cells(book.line, grid, shape)
        yield 0.02 + cells * book.closing_parts / 200_000
    return grid


def _work(book: Book, cells: int, stride: int, usable: float = 0.6) -> float:
    pairs = usable * book.shapes**2 * (0.15 + 6 / stride)
    return 0.05 + cells * (pairs + 3 * book.shapes + 0.5 * book.kinds) / 1e6


class _Filled(NamedTuple):
    """`fixed` is what the pins and all prizes add to a path's cost."""

    prices: Prices
    table: Table
    fixed: float
    margin: float


class Pricing:
    """Bounds one figure, the `objective`, within boxes. It keeps its prices from box to box."""

    def __init__(self, book: Book, grid: Grid, objective: int, best: Solution, load: np.ndarray) -> None:
        self._book, self._grid, self._objective = book, grid, objective
        usable = float(np.mean(grid.barred == 0))
        self.work = _work(book, grid.barred.shape[1], grid.stride, usable)
        # Behind the prizes come the weights of the other figures, scaled to be as large.
        self._scale = np.array([0.2, 1.0, 1.0]) * max(best.makespan, 1)
        self._scale[MAKESPAN] /= book.jobs
        self._restart(np.append(self._first_prizes(best, load), np.zeros(3)))
        self._capped = np.zeros(3, dtype=bool)
        self._box = Empty()

    def sharpen(self, box: Empty, evaluations: int, best: Solution) -> Steps[None]:
        """Raise the bound in `box`, and yield the part of it that is empty."""
        capped = np.array([0 < cap < UNLIMITED for cap in box])
        capped[[self._objective, MAKESPAN]] = False
        if not Empty(*self._box).covers(box) or (capped != self._capped).any() or self._moved(box):
            self._restart(self._ascent.prizes)
        self._box, self._capped = box, capped
        ascent, table, kinds = self._ascent, self._new_table(), self._book.kinds
        target = float(min(box[self._objective], 2 * figures_of(best)[self._objective]) + 1)
        for _ in range(0 if self._converged else evaluations):
            filled = self._fill(box, ascent.trial, table)
            uses = np.zeros(kinds)
            cost, *figures = trace_path(self._book.line, self._grid, filled.prices, table, uses)
            value = cost + filled.fixed - self._offset(box, filled)
            over = np.add(figures, self._book.problem.pinned_figures) - box
            ascent.shortfall[:kinds] = self._book.counts - uses
            ascent.shortfall[kinds:] = np.where(capped, over / self._scale, 0)
            if value > ascent.state[BEST_VALUE]:
                yield below(box, self._objective, math.ceil(min(value, UNLIMITED)))
            self._converged = take_step(ascent, value, target, kinds, 0.9)
            yield 0.1 + self.work + 4 * ascent.metric.size / 3e6
            if self._converged:
                break

    def _moved(self, box: Empty) -> bool:
        return self._converged and box != self._box

    def tables(self, box: Empty, others: "list[Pricing]") -> Steps[Tables]:
        """Its own table for `box` first, then those of `others`."""
        tables = []
        for pricing in (self, *others):
            tables.append(pricing._fill(box, pricing._ascent.prizes, self._new_table()))
            yield self.work
        weights = np.array([filled.prices.weights for filled in tables])
        most = weights @ np.array(box, dtype=float) + [filled.margin for filled in tables]
        return Tables(
            np.array([filled.table.behind for filled in tables]),
            weights,
            np.array([filled.prices.prizes for filled in tables]),
            most * (1 + _ROUNDING),
            self._offset(box, tables[0]),
            self._grid.cell,
        )

    def _restart(self, prizes: np.ndarray) -> None:
        reach = np.append(self._book.counts**-0.5, np.ones(3))
        self._ascent, self._converged = new_ascent(prizes.copy(), reach), False

    def _first_prizes(self, best: Solution, load: np.ndarray) -> np.ndarray:
        """What each job costs in the best order, by itself and by holding up those behind it."""
        book, line, order = self._book, self._book.line, best.order[1:-1]
        assert best.timing is not None
        starts = best.timing.starts
        own, rate = {
            LATENESS: (
                line.weight[order] * np.maximum(starts - line.latest[order], 0),
                line.weight[order] * (starts > line.latest[order]),
            ),
            MAKESPAN: (0, np.arange(book.jobs) == book.jobs - 1),
            TOTAL: (starts + line.duration[order], np.ones(book.jobs)),
        }[self._objective]
        costs = own + load[order] * rate[::-1].cumsum()[::-1]
        return np.bincount(order, costs) / book.counts

    def _new_table(self) -> Table:
        shapes, cells = self._grid.barred.shape
        beyond = cells + int(self._grid.steps.max()) + 1
        return Table(np.empty((shapes, cells + 1)), np.empty((shapes, beyond)))

    def _fill(self, box: Empty, point: np.ndarray, table: Table) -> _Filled:
        book, line = self._book, self._book.line
        weights = np.maximum(point[book.kinds :], 0) / self._scale * np.less(box, UNLIMITED)
        weights[self._objective] = 1
        late, _, total = book.problem.pinned_figures
        # No job alone can pass the caps.
        allowed = line.latest + (box.lateness - late) // np.maximum(line.weight, 1)
        deadline = np.minimum(
            np.where(line.weight, allowed, UNLIMITED), box.makespan - line.duration
        )
        prices = Prices(weights, point[: book.kinds].copy(), deadline)
        fill_table(line, self._grid, prices, table)
        fixed = prices.prizes @ book.counts + weights[LATENESS] * late + weights[TOTAL] * total
        cells = self._grid.barred.shape[1]
        horizon = cells * self._grid.cell + line.duration.max() + np.abs(line.latest).max()
        size = np.abs(prices.prizes).max() + weights @ (line.weight.max(), 1, 1) * horizon
        return _Filled(
            prices, table, float(fixed), float(_ROUNDING * (book.jobs * size + abs(fixed)))
        )

    def _offset(self, box: Empty, filled: _Filled) -> float:
        """The most that the other figures add to a blend within the box."""
        others = filled.prices.weights * np.array(box, dtype=float)
        others[self._objective] = 0
        return float(others.sum() * (1 + _ROUNDING) + filled.margin)


def below(box: Empty, figure: int, bound: int) -> Empty:
    """The part of the box in which this figure is below `bound`."""
    return Empty(*(min(cap, bound - 1) if at == figure else cap for at, cap in enumerate(box)))
