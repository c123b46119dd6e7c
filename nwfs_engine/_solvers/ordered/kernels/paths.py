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

    `steps[a, b]` is the delay between shapes in cells, or -1 if b cannot follow a; its last row is
    for the first job. `barred[shape, cell]` is NO_PATH if the shape cannot start there, and else 0.

    `followers[a]` is in order of steps. From `tiers[a, k]` on they are `stride << k` or more.
    """

    cell: int
    stride: int
    steps: np.ndarray
    followers: np.ndarray
    tiers: np.ndarray
    barred: np.ndarray
    shape: np.ndarray
    example: np.ndarray
    counts: np.ndarray


class Prices(NamedTuple):
    """`weights` on lateness, makespan and total. No kind starts after its `deadline`.

    A job earns its kind's prize, and its shape's `welcome` unless it follows one of that shape.
    """

    weights: np.ndarray
    prizes: np.ndarray
    welcome: np.ndarray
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
def _cost(line: Line, grid: Grid, prices: Prices, kind: int, start: float) -> float:
    lateness = line.weight[kind] * max(start - line.latest[kind], 0.0)
    total = start + line.duration[kind]
    earned = prices.prizes[kind] + prices.welcome[grid.shape[kind]]
    return prices.weights[0] * lateness + prices.weights[2] * total - earned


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
        fixed = slope * line.duration[kind] - prices.prizes[kind] - prices.welcome[grid.shape[kind]]
        for cell in range(len(row)):
            start = float(np.int32(first + cell)) * grid.cell
            cost = fixed + slope * start + late * max(start - latest, 0.0)
            row[cell] = min(row[cell], cost) + barred[cell]


@kernel
def _pays_beyond(line: Line, grid: Grid, prices: Prices, kind: int) -> bool:
    horizon = grid.barred.shape[1] * grid.cell
    return prices.deadline[kind] >= horizon and _cost(line, grid, prices, kind, float(horizon)) < 0


@kernel
def _forfeit(prices: Prices, shape: int, following: int) -> float:
    return prices.welcome[shape] if following == shape else 0.0


@kernel
def _go_on(grid: Grid, prices: Prices, table: Table, shape: int, tier: int, end: int) -> None:
    """Try the followers of one tier, for all cells up to `end` that lead to cells from it on."""
    begin = max(end - (grid.stride << tier), 0)
    best, own, usable = table.behind[shape, begin:end], table.onward[shape, begin:end], False
    for cell in range(len(own)):
        usable |= own[cell] < NO_PATH / 2
    if usable:
        first, stop = grid.tiers[shape, tier], grid.tiers[shape, tier + 1]
        # With one at a time the compiler would use masked stores, which are slow.
        for index in range(first, stop, 2):
            a, b = grid.followers[shape, index], grid.followers[shape, min(index + 1, stop - 1)]
            by_a = table.onward[a, begin + grid.steps[shape, a] :]
            by_b = table.onward[b, begin + grid.steps[shape, b] :]
            on_a, on_b = _forfeit(prices, shape, a), _forfeit(prices, shape, b)
            for cell in range(len(best)):
                best[cell] = min(min(best[cell], by_a[cell] + on_a), by_b[cell] + on_b)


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
            beyond += grid.counts[kind] * _cost(line, grid, prices, kind, horizon)
    for shape in range(shapes):
        stop, duration = behind[shape], float(line.duration[grid.example[shape]])
        for cell in range(cells):
            stop[cell] = prices.weights[1] * (float(np.int32(cell)) * grid.cell + duration)
        stop[cells] = beyond
        for cell in range(cells, onward.shape[1]):
            onward[shape, cell] = beyond
    # Long steps are taken for many cells at once, with vector instructions.
    for strides, end in enumerate(range(cells, 0, -grid.stride)):
        for shape in range(shapes):
            tier = 0
            while tier < grid.tiers.shape[1] - 1 and not strides & ((1 << tier) - 1):
                if grid.tiers[shape, tier] < grid.tiers[shape, tier + 1]:
                    _go_on(grid, prices, table, shape, tier, end)
                tier += 1
            begin, least = max(end - grid.stride, 0), onward[shape, end]
            best, own = behind[shape, begin:end], onward[shape, begin:end]
            for back in range(len(best)):
                at = np.uint64(len(best) - 1 - back)
                own[at] = least = min(least, own[at] + best[at])


@kernel
def _best_follower(
    grid: Grid, prices: Prices, table: Table, shape: int, cell: int
) -> tuple[float, int, int]:
    """The cost of going on, and the next shape and its cell."""
    cells = grid.barred.shape[1]
    best, chosen, reached = NO_PATH, -1, 0
    for following in range(len(grid.barred)):
        if grid.steps[shape, following] >= 0:
            soonest = min(cell + grid.steps[shape, following], cells)
            cost = table.onward[following, soonest] + _forfeit(prices, shape, following)
            if cost < best:
                best, chosen, reached = cost, following, soonest
    while reached < cells and table.onward[chosen, reached + 1] == table.onward[chosen, reached]:
        reached += 1
    return best, chosen, reached


@kernel
def trace_path(
    line: Line, grid: Grid, prices: Prices, table: Table, uses: np.ndarray
) -> tuple[float, float, float]:
    """The cheapest path's cost, lateness and total. `uses` counts its prizes, then its welcomes."""
    shapes, cells = grid.barred.shape
    kinds, shape, cell = len(grid.counts), shapes, 0
    cost = lateness = total = 0.0
    while cell < cells:
        onward, following, reached = _best_follower(grid, prices, table, shape, cell)
        if shape == shapes:
            cost = onward
        elif onward >= prices.weights[1] * (cell * grid.cell + line.duration[grid.example[shape]]):
            break
        uses[kinds + following] -= following == shape
        shape, cell = following, reached
        start, cheapest, least = float(cell * grid.cell), -1, NO_PATH
        for kind in range(kinds):
            first, last = _cells_of(line, grid, prices, kind)
            if grid.shape[kind] == shape and first <= cell < last:
                price = _cost(line, grid, prices, kind, start)
                if price < least:
                    cheapest, least = kind, price
        for kind in range(kinds):
            beyond = cell == cells and _pays_beyond(line, grid, prices, kind)
            units = grid.counts[kind] if beyond else int(kind == cheapest)
            if units:
                uses[kind] += units
                uses[kinds + grid.shape[kind]] += units
                lateness += units * line.weight[kind] * max(start - line.latest[kind], 0)
                total += units * (start + line.duration[kind])
    return cost, lateness, total
