"""Cutting time into cells for the paths, as finely as can be afforded."""

import numpy as np

from nwfs_engine._solvers.lanes import Steps
from nwfs_engine._solvers.ordered.book import Book
from nwfs_engine._solvers.ordered.kernels.paths import Grid, bar_closed_cells

_MOST_CELLS, _MOST_ENTRIES = 60_000, 2_000_000
# One evaluation cannot be interrupted, so its work is capped. A short one keeps a fine grid.
_LONGEST_EVALUATION, _SHORT_EVALUATION = 15.0, 0.5
# Rounding loses half a cell for each job, so a usual delay must span this many cells.
_COARSEST, _FINE = 10, 200
# Longer runs of cells than this are no quicker for each cell.
_LONGEST_RUN = 64


def new_grid(book: Book, makespan: int) -> Steps[Grid | None]:
    """It reaches a little past `makespan`. None if jobs are too many or too short for a grid."""
    delay = book.shape_delay[:, :-1].copy()
    singles = np.flatnonzero(book.shape_counts == 1)
    delay[singles, singles] = -1
    between, horizon = delay[:-1][delay[:-1] >= 0], makespan + makespan // 16
    cell = _cell_size(book, between, horizon) if len(between) and between.min() else None
    if cell is None:
        return None
    cells, stride = horizon // cell + 1, int(between.min()) // cell
    steps = np.minimum(delay // cell, cells)
    followers = steps[:-1].argsort(axis=1)
    runs = stride << np.arange(max((_LONGEST_RUN // stride).bit_length(), 1))
    tiers = np.full((book.shapes, len(runs) + 1), book.shapes)
    tiers[:, :-1] = (steps[:-1, :, None] < runs).sum(axis=1)
    barred = np.zeros((book.shapes, cells))
    grid = Grid(
        cell, stride, steps, followers, tiers, barred, book.shape, book.example, book.counts
    )
    for shape in range(book.shapes):
        bar_closed_cells(book.line, grid, shape)
        yield 0.02 + cells * book.closing_parts / 200_000
    return grid


def evaluation_work(book: Book, steps: np.ndarray, cells: int, usable: float) -> float:
    """With the `steps` between shapes, where jobs can start in the `usable` part of the cells."""
    pairs = usable * (0.2 + 9 / np.minimum(steps, _LONGEST_RUN)).sum()
    own = book.shapes * (4 + 15 / steps.min())
    return float(0.05 + cells * (pairs + own + 0.6 * book.kinds) / 1e6)


def _cell_size(book: Book, delays: np.ndarray, horizon: int) -> int | None:
    shortest, usual = int(delays.min()), float(np.median(delays))
    cell = exact = int(np.gcd.reduce(delays))
    open_time = min(int(c.open_until(horizon)) if c else horizon for c in book.calendars)
    while True:
        cells, coarser = horizon // cell + 1, cell + exact * (cell // (3 * exact) + 1)
        can_coarsen = coarser <= min(shortest, usual / _COARSEST)
        if cells <= min(_MOST_CELLS, _MOST_ENTRIES // book.shapes):
            work = evaluation_work(book, delays // cell, cells, open_time / horizon)
            too_fine = can_coarsen and usual / cell > _FINE and work > _SHORT_EVALUATION
            if work <= _LONGEST_EVALUATION and not too_fine:
                return cell
        if not can_coarsen:
            return None
        cell = coarser
