"""The Lagrangian bound: a shortest path through the positions that may repeat and skip jobs.

Kinds are split into groups, and a cell says how many units of each group are still to run. With
one group a cell is just that number. Within a group, a prize per kind stands in for its count.
"""

from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.kernels.moves import copy_into

UNREACHABLE = 1e30
# Entries of Ascent.state.
BEST_VALUE, STEP, FAILURES = range(3)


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


class Table(NamedTuple):
    """The least cost of finishing from a cell by running `kind` next, without the arc into it.

    That path goes on to the single job `follower`, if that is not −1. Coming from that very job,
    `detour` applies instead, which forbids a → b → a.
    """

    cost: np.ndarray
    detour: np.ndarray
    follower: np.ndarray


class Ascent(NamedTuple):
    """The state of the volume algorithm (Barahona and Anbil, 2000), and scratch."""

    prizes: np.ndarray
    direction: np.ndarray
    state: np.ndarray
    trial: np.ndarray
    shortfall: np.ndarray
    scratch: np.ndarray


@kernel
def _offer(
    arcs: np.ndarray, weight: float, table: Table, cell: int, kind: int, scratch: np.ndarray
) -> None:
    """Offer `kind` as the successor of every other kind, keeping their two best."""
    cost, detour, follower = (
        table.cost[cell, kind],
        table.detour[cell, kind],
        table.follower[cell, kind],
    )
    best, second, choice = scratch[0], scratch[1], scratch[2]
    for before in range(len(arcs)):
        through = weight * arcs[before] + (detour if before == follower else cost)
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
    scratch: np.ndarray,
) -> float:
    """Returns the bound on weights[0] × makespan + weights[1] × total completion time."""
    kinds, cells = len(network.counts), len(network.units_left)
    best, second, choice = scratch[0], scratch[1], scratch[2]
    for cell in range(cells):
        best[:] = UNREACHABLE if cell else 0.0
        second[:] = UNREACHABLE
        choice[:] = 0.0
        weight = weights[0] + weights[1] * network.units_left[cell]
        for kind in range(kinds):
            if table.cost[cell, kind] < UNREACHABLE:
                _offer(network.into[kind], weight, table, cell, kind, scratch)
        for kind in range(kinds):
            stride, span = network.stride[kind], network.span[kind]
            if (cell if span == cells else cell % span) + stride < span:
                follower = int(choice[kind])
                single = cell > 0 and network.counts[follower] == 1
                table.cost[cell + stride, kind] = best[kind] - prizes[kind]
                table.detour[cell + stride, kind] = second[kind] - prizes[kind]
                table.follower[cell + stride, kind] = follower if single else -1
    value = best[kinds]
    for kind in range(kinds):
        value += prizes[kind] * network.counts[kind]
    return value


@kernel
def _count_shortfall(
    network: Network, weights: tuple[float, float], table: Table, shortfall: np.ndarray
) -> None:
    """How many units of each kind the shortest path leaves out."""
    kinds, cell = len(network.counts), len(network.units_left) - 1
    for kind in range(kinds):
        shortfall[kind] = network.counts[kind]
    last, barred = kinds, -1
    while cell > 0:
        weight = weights[0] + weights[1] * network.units_left[cell]
        chosen, least = -1, UNREACHABLE
        for kind in range(kinds):
            turns_back = table.follower[cell, kind] == last
            ahead = table.detour[cell, kind] if turns_back else table.cost[cell, kind]
            through = weight * network.into[kind, last] + ahead
            if through < least and kind != barred:
                chosen, least = kind, through
        if chosen < 0:
            return
        shortfall[chosen] -= 1
        barred = last if last < kinds and network.counts[last] == 1 else -1
        last = chosen
        cell -= network.stride[chosen]


@kernel
def _blend_direction(direction: np.ndarray, shortfall: np.ndarray) -> float:
    """Mix the new subgradient in; returns how well it agreed with the old direction."""
    agreement = old = new = 0.0
    for kind in range(len(direction)):
        agreement += direction[kind] * shortfall[kind]
        old += direction[kind] ** 2
        new += shortfall[kind] ** 2
    shortest = (old - agreement) / max(old + new - 2 * agreement, 1e-12)
    share = min(max(shortest, 0.02), 0.2)
    for kind in range(len(direction)):
        direction[kind] += share * (shortfall[kind] - direction[kind])
    return agreement


@kernel
def ascend(
    network: Network,
    weights: tuple[float, float],
    table: Table,
    ascent: Ascent,
    target: float,
    iterations: int,
) -> None:
    """Move the prizes towards a bound of `target`, the cost of a known schedule."""
    prizes, direction, state = ascent.prizes, ascent.direction, ascent.state
    for _ in range(iterations):
        fresh = state[BEST_VALUE] == -UNREACHABLE
        length = 0.0
        for kind in range(len(prizes)):
            length += direction[kind] ** 2
        if not fresh and (length < 1e-12 or state[BEST_VALUE] >= target):
            return
        step = 0.0 if fresh else state[STEP] * (target - state[BEST_VALUE]) / length
        for kind in range(len(prizes)):
            ascent.trial[kind] = prizes[kind] + step * direction[kind]
        value = fill_table(network, weights, ascent.trial, table, ascent.scratch)
        _count_shortfall(network, weights, table, ascent.shortfall)
        if fresh:
            copy_into(direction, ascent.shortfall)
        agreement = _blend_direction(direction, ascent.shortfall)
        if value > state[BEST_VALUE]:
            state[BEST_VALUE], state[FAILURES] = value, 0
            copy_into(prizes, ascent.trial)
            if agreement >= 0:
                state[STEP] = min(1.1 * state[STEP], 2.0)
        else:
            state[FAILURES] += 1
            if state[FAILURES] >= 10:
                state[STEP], state[FAILURES] = max(0.66 * state[STEP], 1e-4), 0
