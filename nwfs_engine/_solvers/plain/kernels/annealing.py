"""Annealing by exchanging neighbouring blocks, with new arcs drawn from short successor lists."""

import math
from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.kernels.chance import random_below, random_bits, random_fraction
from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.kernels.moves import (
    copy_into,
    exchange_blocks,
    exchange_effect,
    exchange_shifts,
    fill_completions,
)

# Moves worse than this many temperatures are refused without drawing a number.
_HOPELESS = 12.0


class Neighbours(NamedTuple):
    """Each kind's most promising successors, and its units: `first_unit[kind]` onwards."""

    successors: np.ndarray
    first_unit: np.ndarray
    counts: np.ndarray
    has_twins: bool


class Walk(NamedTuple):
    """`units` parallels `order`, and `position` inverts it.

    `record` holds the best order's excess over the cap, its objective and its other figure.
    """

    order: np.ndarray
    units: np.ndarray
    position: np.ndarray
    completion: np.ndarray
    spare: np.ndarray
    best: np.ndarray
    record: np.ndarray
    random: np.ndarray


class Climate(NamedTuple):
    """The walk minimises objective + penalty × excess of the other figure over `cap`."""

    minimise_total: bool
    cap: int
    penalty: float
    temperature: float


@kernel
def _cut_before_successor(neighbours: Neighbours, walk: Walk, kind: int, bits: int) -> int:
    """The cut in front of a good successor of `kind`, the better ones more often."""
    width = neighbours.successors.shape[1]
    rank = min(bits & 0xFF, (bits >> 8) & 0xFF) * width >> 8
    successor = neighbours.successors[kind, rank]
    if not neighbours.has_twins:
        return walk.position[successor] - 1
    unit = neighbours.first_unit[successor] + random_below(
        walk.random, neighbours.counts[successor]
    )
    cut = walk.position[unit] - 1
    # Mostly keep a run of twins whole: splitting it costs two changeovers.
    if bits & 0x30000:
        while cut > 0 and walk.order[cut] == successor:
            cut -= 1
    return cut


@kernel
def _draw_cuts(neighbours: Neighbours, walk: Walk) -> tuple[int, int, int]:
    """Three cuts, which make a move only if they come out in rising order."""
    order = walk.order
    bits = int(np.int64(random_bits(walk.random) >> np.uint64(1)))
    i = (bits >> 40) * (len(order) - 1) >> 23
    if neighbours.has_twins and bits & 0xC0000:
        while order[i + 1] == order[i]:
            i += 1
    j = _cut_before_successor(neighbours, walk, order[i], bits)
    k = _cut_before_successor(neighbours, walk, order[j], bits >> 20)
    if j < i and j < k:
        return j, k, i
    if k < i and k < j:
        return k, i, j
    return i, j, k


@kernel
def _add(values: np.ndarray, amount: int) -> None:
    for index in range(len(values)):
        values[index] += amount


@kernel
def _exchange(steps: np.ndarray, walk: Walk, i: int, j: int, k: int) -> None:
    first, second, rest = exchange_shifts(steps, walk.order, walk.completion, i, j, k)
    _add(walk.completion[i + 1 : j + 1], first)
    _add(walk.completion[j + 1 : k + 1], second)
    _add(walk.completion[k + 1 :], rest)
    for values in (walk.order, walk.units, walk.completion):
        exchange_blocks(values, walk.spare, i, j, k)
    for position in range(i + 1, k + 1):
        walk.position[walk.units[position]] = position


@kernel
def anneal(
    steps: np.ndarray, neighbours: Neighbours, walk: Walk, climate: Climate, trials: int
) -> tuple[int, bool]:
    """Returns the number of moves made, and whether the walk ends within the cap."""
    order, completion, record = walk.order, walk.completion, walk.record
    other = fill_completions(steps, order, completion)
    objective = completion[-1]
    if climate.minimise_total:
        objective, other = other, objective
    excess = max(other - climate.cap, 0)
    moves = 0
    for _ in range(trials):
        i, j, k = _draw_cuts(neighbours, walk)
        if not i < j < k:
            continue
        rise, other_rise = exchange_effect(steps, order, completion, i, j, k)
        if climate.minimise_total:
            rise, other_rise = other_rise, rise
        new_excess = max(other + other_rise - climate.cap, 0)
        harm = rise + climate.penalty * (new_excess - excess)
        if harm > _HOPELESS * climate.temperature or (rise == 0 and other_rise == 0):
            continue
        if harm > 0 and harm > -climate.temperature * math.log(random_fraction(walk.random)):
            continue
        _exchange(steps, walk, i, j, k)
        moves += 1
        objective, other, excess = objective + rise, other + other_rise, new_excess
        if (excess, objective, other) < (record[0], record[1], record[2]):
            record[0], record[1], record[2] = excess, objective, other
            copy_into(walk.best, order)
    return moves, excess == 0


@kernel
def nearest_neighbour(steps: np.ndarray, left: np.ndarray, order: np.ndarray) -> None:
    """Always run next the job that finishes soonest. `left` counts the units of each kind."""
    for position in range(1, len(order) - 1):
        row, best = steps[order[position - 1]], -1
        for kind in range(len(left)):
            if left[kind] and (best < 0 or row[kind] < row[best]):
                best = kind
        left[best] -= 1
        order[position] = best
