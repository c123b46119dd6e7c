"""The cheapest path through time that may repeat and skip jobs, and earns a prize for each.

Time is cut into cells, and every start and delay is rounded down to one. A job may wait, and a
changeover may use closed time. Every real schedule is thus such a path, and costs no less.
"""

from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.ordered.kernels.timing import Line, first_fit

NO_PATH = 1e300


class Grid(NamedTuple):
    """Kinds of one `shape` differ only in their dates. `example` names a kind of each shape.

    `steps[a, b]` is the delay between shapes in cells, at least `stride`; its last row is for the
    first job. `barred[shape, cell]` is NO_PATH if the shape cannot start in the cell, and else 0.
    """

    cell: int
    stride: int
    steps: np.ndarray
    barred: np.ndarray
    shape: np.ndarray
    example: np.ndarray
    counts: np.ndarray


class Prices(NamedTuple):
    """`weights` on lateness, makespan and total. No kind starts after its `deadline`."""

    weights: np.ndarray
    prizes: np.ndarray
    deadline: np.ndarray


class Table(NamedTuple):
    """By shape and cell: the least cost `behind` a job there, and `onward` if it starts no sooner.

    One more column stands for all time beyond the grid.
    """

    behind: np.ndarray
    onward: np.ndarray


@kernel
def bar_closed_cells(line: Line, grid: Grid, shape: int) -> None:
    fit = -1
    for cell in range(grid.barred.shape[1]):
        if fit < cell * grid.cell:
            fit = first_fit(line.closing, grid.example[shape], cell * grid.cell)
        grid.barred[shape, cell] = 0.0 if fit < (cell + 1) * grid.cell else NO_PATH


@kernel
def _cost(line: Line, prices: Prices, kind: int, start: float) -> float:
    lateness = line.weight[kind] * max(start - line.latest[kind], 0.0)
    total = start + line.duration[kind]
    return prices.weights[0] * lateness + prices.weights[2] * total - prices.prizes[kind]


@kernel
def _cells_of(line: Line, grid: Grid, prices: Prices, kind: int) -> tuple[int, int]:
    cells = grid.barred.shape[1]
    last = min(prices.deadline[kind] // grid.cell + 1, cells)
    return min(line.release[kind] // grid.cell, cells), max(last, 0)


@kernel
def _price_cells(line: Line, grid: Grid, prices: Prices, costs: np.ndarray) -> None:
    """The cost of starting each shape in each cell, as the kind that is cheapest there."""
    for shape in range(len(costs)):
        for cell in range(costs.shape[1]):
            costs[shape, cell] = NO_PATH
    for kind in range(len(grid.counts)):
        first, last = _cells_of(line, grid, prices, kind)
        row, barred = costs[grid.shape[kind], first:last], grid.barred[grid.shape[kind], first:last]
        late, latest = prices.weights[0] * line.weight[kind], float(line.latest[kind])
        slope = prices.weights[2]
        fixed = slope * line.duration[kind] - prices.prizes[kind]
        for cell in range(len(row)):
            start = float(np.int32(first + cell)) * grid.cell
            cost = fixed + slope * start + late * max(start - latest, 0.0) + barred[cell]
            row[cell] = cost if cost < row[cell] else row[cell]


@kernel
def _pays_beyond(line: Line, grid: Grid, prices: Prices, kind: int) -> bool:
    horizon = grid.barred.shape[1] * grid.cell
    return prices.deadline[kind] >= horizon and _cost(line, prices, kind, float(horizon)) < 0


@kernel
def fill_table(line: Line, grid: Grid, prices: Prices, table: Table) -> None:
    shapes, cells = grid.barred.shape
    behind, onward = table
    _price_cells(line, grid, prices, onward)
    # Beyond the grid, every unit that pays for itself runs at once.
    horizon = float(cells * grid.cell)
    beyond = prices.weights[1] * horizon
    for kind in range(len(grid.counts)):
        if _pays_beyond(line, grid, prices, kind):
            beyond += grid.counts[kind] * _cost(line, prices, kind, horizon)
    for shape in range(shapes):
        behind[shape, cells] = beyond
        for cell in range(cells, onward.shape[1]):
            onward[shape, cell] = beyond
    # No cell depends on another within one stride, so these loops use vector instructions.
    for end in range(cells, 0, -grid.stride):
        begin = max(end - grid.stride, 0)
        for shape in range(shapes):
            best, own = behind[shape, begin:end], onward[shape, begin:end]
            duration, usable = line.duration[grid.example[shape]], False
            for cell in range(len(best)):
                best[cell] = prices.weights[1] * float((begin + cell) * grid.cell + duration)
                usable |= own[cell] < NO_PATH / 2
            for following in range(shapes if usable else 0):
                step = grid.steps[shape, following]
                if step >= 0:
                    later = onward[following, begin + step :]
                    for cell in range(len(best)):
                        best[cell] = later[cell] if later[cell] < best[cell] else best[cell]
            least = onward[shape, end]
            for cell in range(len(best) - 1, -1, -1):
                least = min(least, own[cell] + best[cell])
                own[cell] = least


@kernel
def trace_path(
    line: Line, grid: Grid, prices: Prices, table: Table, uses: np.ndarray
) -> tuple[float, float, float, float]:
    """Count the cheapest path's `uses` of each kind; return its cost and its three figures."""
    shapes, cells = grid.barred.shape
    shape, cell = shapes, 0
    cost = lateness = makespan = total = 0.0
    while cell < cells:
        best = NO_PATH if shape == shapes else prices.weights[1] * makespan
        chosen, reached = -1, 0
        for following in range(shapes):
            step = grid.steps[shape, following]
            if step >= 0 and table.onward[following, min(cell + step, cells)] < best:
                chosen, reached = following, min(cell + step, cells)
                best = table.onward[chosen, reached]
        cost = best if shape == shapes else cost
        if chosen < 0:
            break
        shape, cell = chosen, reached
        while cell < cells and table.onward[shape, cell + 1] == best:
            cell += 1
        start, cheapest, least = float(cell * grid.cell), -1, NO_PATH
        makespan = start + (line.duration[grid.example[shape]] if cell < cells else 0)
        for kind in range(len(uses)):
            first, last = _cells_of(line, grid, prices, kind)
            if cell == cells and _pays_beyond(line, grid, prices, kind):
                uses[kind] += grid.counts[kind]
                lateness += (
                    grid.counts[kind] * line.weight[kind] * max(start - line.latest[kind], 0)
                )
                total += grid.counts[kind] * (start + line.duration[kind])
            elif grid.shape[kind] == shape and first <= cell < last:
                price = _cost(line, prices, kind, start)
                if price < least:
                    cheapest, least = kind, price
        if cheapest >= 0:
            uses[cheapest] += 1
            lateness += line.weight[cheapest] * max(start - line.latest[cheapest], 0)
            total += start + line.duration[cheapest]
    return cost, lateness, makespan, total
