"""Annealing by moving and swapping blocks of jobs."""

import math
from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.kernels.chance import random_below, random_bits, random_fraction
from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.ordered.kernels.course import (
    KIND,
    UNIT,
    Figures,
    Move,
    at,
    estimate,
    retime,
    try_out,
)
from nwfs_engine._solvers.ordered.kernels.timing import Line

# Moves worse than this many temperatures are refused without drawing a number.
_HOPELESS = 10.0
_NEAR = 12
# What timing one job costs, and re-timing one after a move, where pricing a move costs 8.
_PRICING, _TIMING, _RETIMING = 8, 2, 2


class Neighbours(NamedTuple):
    """By shape: promising successors and predecessors, and its units. By kind: the others."""

    successors: np.ndarray
    predecessors: np.ndarray
    first_unit: np.ndarray
    shape: np.ndarray
    product: np.ndarray


class Walk(NamedTuple):
    """`position` is by unit. `record` holds the rank of `best`."""

    course: np.ndarray
    position: np.ndarray
    spare: np.ndarray
    best: np.ndarray
    record: np.ndarray
    random: np.ndarray


class Climate(NamedTuple):
    """The walk's energy, in temperatures, sums weight × max(figure, floor) over the figures.

    Orders are ranked by their excess over `caps`, then with the total first or last.
    """

    weights: tuple[float, float, float, float]
    floors: tuple[int, int, int]
    caps: tuple[int, int, int]
    minimise_total: bool
    patience: int


@kernel
def _harm(climate: Climate, now: Figures, new: Figures) -> float:
    weights, floors = climate.weights, climate.floors
    return (
        weights[0] * (max(new.lateness, floors[0]) - max(now.lateness, floors[0]))
        + weights[1] * (max(new.makespan, floors[1]) - max(now.makespan, floors[1]))
        + weights[2] * (max(new.total, floors[2]) - max(now.total, floors[2]))
        + weights[3] * (new.busy - now.busy)
    )


@kernel
def _neighbour(neighbours: Neighbours, lists: np.ndarray, walk: Walk, of: int, bits: int) -> int:
    """The position of a unit from the list of the job at `of`, the better ones more often."""
    rank = min(bits & 0x3F, (bits >> 6) & 0x3F) * lists.shape[1] >> 6
    own = neighbours.shape[np.uint64(at(walk.course, of, KIND))]
    shape = np.uint64(lists[np.uint64(own), np.uint64(rank)])
    first = neighbours.first_unit[shape]
    units = neighbours.first_unit[shape + np.uint64(1)] - first
    return walk.position[np.uint64(first + random_below(walk.random, units))]


@kernel
def _run_edge(neighbours: Neighbours, course: np.ndarray, position: int, step: int) -> int:
    """The first or last position of the run of one product that includes `position`."""
    product = neighbours.product[np.uint64(at(course, position, KIND))]
    while neighbours.product[np.uint64(at(course, position + step, KIND))] == product:
        position += step
    return position


@kernel
def _block_end(neighbours: Neighbours, course: np.ndarray, after: int, bits: int) -> int:
    """One job, a few, or the rest of a run."""
    jobs, style = len(course) - 2, bits & 7
    if after == jobs:
        return after
    if style < 3:
        return after + 1
    if style < 5:
        return min(after + 2 + min((bits >> 3) & 7, (bits >> 6) & 7), jobs)
    end = _run_edge(neighbours, course, after + 1, 1)
    return _run_edge(neighbours, course, end + 1, 1) if end < jobs and not bits & 0x18 else end


@kernel
def _draw(neighbours: Neighbours, walk: Walk) -> Move:
    """Brings a block behind position `a`. It is a move only if it has a middle."""
    course, jobs = walk.course, len(walk.course) - 2
    bits = int(np.int64(random_bits(walk.random) >> np.uint64(1)))
    a, source, whole = random_below(walk.random, jobs + 1), bits & 3, (bits >> 2) & 3
    if whole & 1 and a:
        a = _run_edge(neighbours, course, a, 1)
    if source < 2:
        first = _neighbour(neighbours, neighbours.successors, walk, a, bits >> 4)
    elif source == 2:
        first = min(max(a - _NEAR + random_below(walk.random, 2 * _NEAR + 2), 1), jobs)
    else:
        first = 1 + random_below(walk.random, jobs)
    if (bits >> 16) & 1:
        first = _run_edge(neighbours, course, first, -1)
    c = first - 1
    b = _block_end(neighbours, course, a, bits >> 20) if (bits >> 17) & 7 < 3 else a
    if (bits >> 29) & 3:
        d = _block_end(neighbours, course, c, bits >> 31)
    else:
        d = _neighbour(neighbours, neighbours.predecessors, walk, b + 1, bits >> 40)
        if d <= c:
            return Move(0, 0, 0, 0)
        d = _run_edge(neighbours, course, d, 1) if whole else d
    if c < a:
        a, b, c, d = c, d, a, b
    # Moving a block past a shorter one is better priced as moving that one.
    if a == b and 0 < c - b < d - c:
        return Move(a, c, d, d)
    if c == d and 0 < c - b < b - a:
        return Move(a, a, b, c)
    return Move(a, b, c, d)


@kernel
def _make(walk: Walk, move: Move) -> None:
    course, spare = walk.course, walk.spare
    a, b, c, d = move
    filled = 0
    for after, last in ((c, d), (b, c), (a, b)):
        for position in range(after + 1, last + 1):
            spare[filled, 0], spare[filled, 1] = course[position, KIND], course[position, UNIT]
            filled += 1
    for index in range(filled):
        position = a + 1 + index
        course[position, KIND], course[position, UNIT] = spare[index, 0], spare[index, 1]
        walk.position[spare[index, 1]] = position


@kernel
def _keep_if_best(walk: Walk, climate: Climate, now: Figures) -> None:
    caps, record = climate.caps, walk.record
    lateness, makespan, total = now.lateness, now.makespan, now.total
    excess = max(lateness - caps[0], 0) + max(makespan - caps[1], 0) + max(total - caps[2], 0)
    rank = (excess, lateness, makespan, total)
    if climate.minimise_total:
        rank = (excess, total, lateness, makespan)
    if rank < (record[0], record[1], record[2], record[3]):
        record[0], record[1], record[2], record[3] = rank
        for position in range(len(walk.best)):
            walk.best[position] = walk.course[position + 1, KIND]


@kernel
def anneal(
    line: Line, neighbours: Neighbours, walk: Walk, climate: Climate, effort: int
) -> tuple[Figures, int]:
    """Returns the figures at which the walk ends, and the number of moves made."""
    course, changed, moves = walk.course, 0, 0
    while True:
        now = retime(line, course, changed)
        _keep_if_best(walk, climate, now)
        effort -= _RETIMING * (len(course) - changed)
        while True:
            if effort <= 0:
                return now, moves
            effort -= _PRICING
            move = _draw(neighbours, walk)
            if move.b >= move.c:
                continue
            hope = estimate(line, course, now, move)
            harm = _harm(climate, now, hope.figures)
            if harm > _HOPELESS:
                continue
            allowed = -math.log(random_fraction(walk.random))
            if harm > allowed:
                continue
            too_late = max(hope.figures.lateness, climate.floors[0])
            margin = (allowed - harm) / climate.weights[0]
            ended, new, timed = try_out(
                line, course, move, hope, too_late + margin, climate.patience
            )
            effort -= _TIMING * timed
            if ended and new != now and _harm(climate, now, new) <= allowed:
                break
        _make(walk, move)
        changed, moves = move.a, moves + 1
