"""Lagrangian bounds from paths through time: a prize for each job, and a weight for each cap."""

import math
from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.findings import Empty
from nwfs_engine._solvers.goals import UNLIMITED, Solution
from nwfs_engine._solvers.lanes import Steps
from nwfs_engine._solvers.ordered.book import LATENESS, MAKESPAN, TOTAL, Book, figures_of
from nwfs_engine._solvers.ordered.grid import evaluation_work
from nwfs_engine._solvers.ordered.kernels.extending import Tables
from nwfs_engine._solvers.ordered.kernels.paths import (
    Grid,
    Prices,
    Table,
    fill_table,
    trace_path,
)
from nwfs_engine._solvers.plain.kernels.ascent import BEST_VALUE, new_ascent, take_step

# Far above the rounding error of summing a path in float64, relative to the terms' size.
_ROUNDING = 1e-11
_WEIGHED = [LATENESS, TOTAL]
_SHRINK = 0.95


class _Filled(NamedTuple):
    """`fixed` is what the pins and all prizes add to a path's cost."""

    prices: Prices
    table: Table
    fixed: float
    margin: float


class Pricing:
    """Bounds one figure, the `objective`, within boxes. It keeps its prices from box to box."""

    def __init__(
        self, book: Book, grid: Grid, objective: int, best: Solution, load: np.ndarray
    ) -> None:
        self._book, self._grid, self._objective = book, grid, objective
        usable = float(np.mean(grid.barred == 0))
        steps = grid.steps[:-1][grid.steps[:-1] >= 0]
        self.work = evaluation_work(book, steps, grid.barred.shape[1], usable)
        # The ascent's point has the prizes, the welcomes, and the weights of lateness and total
        # where those are capped, scaled to be as large.
        self._scale = np.array([0.2, 1.0]) * max(best.makespan, 1)
        self._restart(np.append(self._first_prizes(best, load), np.zeros(book.shapes + 2)))
        self._capped = [False, False]
        self._box, self._converged = Empty(), False

    def sharpen(self, box: Empty, evaluations: int, best: Solution) -> Steps[None]:
        """Raise the bound in `box`, and yield the part of it that is empty."""
        book, objective = self._book, self._objective
        capped = [figure != objective and 0 < box[figure] < UNLIMITED for figure in _WEIGHED]
        has_moved = self._converged and box != self._box
        if has_moved or capped != self._capped or not self._box.covers(box):
            self._restart(self._ascent.prizes)
        self._box, self._capped = box, capped
        ascent, table = self._ascent, self._new_table()
        target = float(min(box[objective], 2 * figures_of(best)[objective]) + 1)
        wanted = np.append(book.counts, np.ones(book.shapes))
        room = np.subtract(box, book.problem.pinned_figures)[_WEIGHED]
        for _ in range(0 if self._converged else evaluations):
            filled, uses = self._fill(box, ascent.trial, table), np.zeros(len(wanted))
            cost, *figures = trace_path(book.line, self._grid, filled.prices, table, uses)
            value = cost + filled.fixed - self._offset(box, filled)
            ascent.shortfall[:-2] = wanted - uses
            ascent.shortfall[-2:] = np.where(capped, (figures - room) / self._scale, 0)
            if value > ascent.state[BEST_VALUE]:
                yield below(box, objective, math.ceil(min(value, UNLIMITED)))
            self._converged = take_step(ascent, value, target, book.kinds, _SHRINK)
            yield 0.1 + self.work + ascent.metric.size / 400_000
            if self._converged:
                break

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
            np.array([np.append(filled.prices.welcome, 0) for filled in tables]),
            most * (1 + _ROUNDING),
            self._offset(box, tables[0]),
            self._grid.cell,
        )

    def _restart(self, prizes: np.ndarray) -> None:
        book = self._book
        reach = np.concatenate([book.counts**-0.5, book.shape_counts > 1, (1, 1)])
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
        weights = np.zeros(3)
        weights[_WEIGHED] = np.maximum(point[-2:], 0) / self._scale
        weights *= np.less(box, UNLIMITED)
        weights[self._objective] = 1
        late, _, total = book.problem.pinned_figures
        # No job alone can pass the caps.
        allowed = line.latest + (box.lateness - late) // np.maximum(line.weight, 1)
        deadline = np.minimum(
            np.where(line.weight, allowed, UNLIMITED), box.makespan - line.duration
        )
        prices = Prices(
            weights, point[: book.kinds].copy(), np.maximum(point[book.kinds : -2], 0), deadline
        )
        fill_table(line, self._grid, prices, table)
        fixed = prices.prizes @ book.counts + prices.welcome.sum()
        fixed += weights[LATENESS] * late + weights[TOTAL] * total
        cells = self._grid.barred.shape[1]
        horizon = cells * self._grid.cell + line.duration.max() + np.abs(line.latest).max()
        size = 2 * np.abs(point).max() + weights @ (line.weight.max(), 1, 1) * horizon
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
