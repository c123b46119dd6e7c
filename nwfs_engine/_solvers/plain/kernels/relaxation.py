"""The Lagrangian bound: a shortest path through the positions that may repeat and skip jobs.

Kinds are split into groups, and a cell says how many units of each group are still to run. With
one group a cell is just that number. Within a group, a prize per unit stands in for each kind's
count. A second prize, for entering a cut, stands in for having to visit it.
"""

from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.kernels.jit import kernel

UNREACHABLE = 1e30


class Cuts(NamedTuple):
    """Nested sets of kinds, the smaller first; the index after the last means "everything".

    `parent` is the next larger cut, `smallest` the least cut around each kind, and `shared` the
    least around both ends of each arc.
    """

    parent: np.ndarray
    smallest: np.ndarray
    shared: np.ndarray


class Network(NamedTuple):
    """`into[b, a]` is the increment of a → b, padded for vector loops; column `kinds` is the start.

    Running a unit of `kind` lowers the cell by `stride[kind]`, and `span[kind]` is the stride of
    the next group. `units_left` is indexed by cell.
    """

    into: np.ndarray
    counts: np.ndarray
    stride: np.ndarray
    span: np.ndarray
    units_left: np.ndarray
    cuts: Cuts


class Table(NamedTuple):
    """`cost` is the least cost of finishing from a cell with `kind` next, without the arc into it.

    That path goes on to the single job `follower`, if that is not −1. Coming from that very job,
    `detour` applies instead, which forbids a → b → a.

    `cut_prize` sums the prizes of a cut and all around it. A kind's `reward` includes those of
    every cut around it, and an arc's `refund` takes back those that it does not enter.
    """

    cost: np.ndarray
    detour: np.ndarray
    follower: np.ndarray
    reward: np.ndarray
    cut_prize: np.ndarray


class Scratch(NamedTuple):
    """Each arc's refund, and each predecessor's two cheapest ways on and the first one's kind."""

    refund: np.ndarray
    best: np.ndarray
    second: np.ndarray
    choice: np.ndarray


@kernel
def _spread_prizes(network: Network, prizes: np.ndarray, table: Table, refund: np.ndarray) -> float:
    """`prizes` holds the kinds', then the cuts'. Returns what a complete order is sure to win."""
    kinds, cuts = len(network.counts), network.cuts
    winnings = 0.0
    for cut in range(len(cuts.parent) - 1, -1, -1):
        # An order may enter a cut many times, so a negative prize would break the bound.
        prize = max(prizes[kinds + cut], 0.0)
        table.cut_prize[cut] = prize + table.cut_prize[cuts.parent[cut]]
        winnings += prize
    for kind in range(kinds):
        table.reward[kind] = prizes[kind] + table.cut_prize[cuts.smallest[kind]]
        winnings += prizes[kind] * network.counts[kind]
        for before in range(kinds):
            refund[kind, before] = table.cut_prize[cuts.shared[kind, before]]
    return winnings


@kernel
def _offer(
    arcs: np.ndarray, weight: float, table: Table, cell: int, kind: int, scratch: Scratch
) -> None:
    """Offer `kind` as the successor of every other kind, keeping their two best."""
    cost, detour = table.cost[cell, kind], table.detour[cell, kind]
    follower, refund = table.follower[cell, kind], scratch.refund[kind]
    best, second, choice = scratch.best, scratch.second, scratch.choice
    for before in range(len(arcs)):
        through = weight * arcs[before] + refund[before] + (detour if before == follower else cost)
        least, runner_up = best[before], second[before]
        worse = least if through < least else through
        second[before] = worse if worse < runner_up else runner_up
        choice[before] = kind if through < least else choice[before]
        best[before] = through if through < least else least


@kernel
def fill_table(
    network: Network,
    weights: tuple[float, float],
    prizes: np.ndarray,
    table: Table,
    scratch: Scratch,
) -> tuple[float, float]:
    """Returns the bound on weights · (makespan, total), and the winnings that are part of it."""
    kinds, cells = len(network.counts), len(network.units_left)
    winnings = _spread_prizes(network, prizes, table, scratch.refund)
    for cell in range(cells):
        scratch.best[:] = UNREACHABLE if cell else 0.0
        scratch.second[:] = UNREACHABLE
        scratch.choice[:] = 0
        weight = weights[0] + weights[1] * network.units_left[cell]
        for kind in range(kinds):
            if table.cost[cell, kind] < UNREACHABLE:
                _offer(network.into[kind], weight, table, cell, kind, scratch)
        for kind in range(kinds):
            stride, span = network.stride[kind], network.span[kind]
            if (cell if span == cells else cell % span) + stride < span:
                follower = scratch.choice[kind]
                single = cell > 0 and network.counts[follower] == 1
                table.cost[cell + stride, kind] = scratch.best[kind] - table.reward[kind]
                table.detour[cell + stride, kind] = scratch.second[kind] - table.reward[kind]
                table.follower[cell + stride, kind] = follower if single else -1
    return scratch.best[kinds] + winnings, winnings


@kernel
def count_shortfall(
    network: Network,
    weights: tuple[float, float],
    table: Table,
    scratch: Scratch,
    shortfall: np.ndarray,
) -> None:
    """How many units of each kind, and entries of each cut, the shortest path leaves out."""
    kinds, cuts, cell = len(network.counts), network.cuts, len(network.units_left) - 1
    shortfall[:] = 1.0
    for kind in range(kinds):
        shortfall[kind] = network.counts[kind]
    last, barred = kinds, -1
    while cell > 0:
        weight = weights[0] + weights[1] * network.units_left[cell]
        chosen, least = -1, UNREACHABLE
        for kind in range(kinds):
            turns_back = table.follower[cell, kind] == last
            ahead = table.detour[cell, kind] if turns_back else table.cost[cell, kind]
            through = weight * network.into[kind, last] + scratch.refund[kind, last] + ahead
            if through < least and kind != barred:
                chosen, least = kind, through
        if chosen < 0:
            return
        shortfall[chosen] -= 1
        cut = cuts.smallest[chosen]
        while cut != cuts.shared[chosen, last]:
            shortfall[kinds + cut] -= 1
            cut = cuts.parent[cut]
        barred = last if last < kinds and network.counts[last] == 1 else -1
        last = chosen
        cell -= network.stride[chosen]
