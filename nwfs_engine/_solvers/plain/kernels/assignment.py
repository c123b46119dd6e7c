"""The assignment relaxation: every job gets one successor, but closed cycles are allowed."""

from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.kernels.jit import kernel

# Above every path, yet safe to add to itself a few times.
BARRED = 2**60
NOBODY = -1


class Matching(NamedTuple):
    """Who follows whom, with the dual price of entering each node.

    A matched arc has the least cost minus price of its row, which gives the row's own dual.
    """

    successor: np.ndarray
    predecessor: np.ndarray
    price: np.ndarray


class Paths(NamedTuple):
    """Scratch for one shortest-path search. `closed` is 0, or BARRED once a node is settled."""

    distance: np.ndarray
    via: np.ndarray
    closed: np.ndarray
    settled: np.ndarray


@kernel
def _relax(costs: np.ndarray, price: np.ndarray, paths: Paths, row: int, offset: int) -> int:
    """Extend the search through `row`; returns the least distance to an open node."""
    distance, via, closed = paths.distance, paths.via, paths.closed
    least = BARRED
    for node in range(len(costs)):
        through, known = offset + costs[node] - price[node] + closed[node], distance[node]
        via[node] = row if through < known else via[node]
        known = min(through, known)
        distance[node] = known
        least = min(least, known + closed[node])
    return least


@kernel
def _nearest(matching: Matching, paths: Paths, least: int) -> int:
    """An open node at distance `least`: a free one if possible, as ties are very common."""
    nodes = len(paths.distance)
    first = 2 * nodes
    for node in range(nodes):
        rank = node if matching.predecessor[node] == NOBODY else nodes + node
        first = min(
            first, rank if paths.distance[node] + paths.closed[node] == least else 2 * nodes
        )
    return first % nodes


@kernel
def shortest_repair(
    costs: np.ndarray, matching: Matching, paths: Paths, locked: np.ndarray, row: int, cutoff: int
) -> tuple[int, int]:
    """The cheapest way to give `row` a successor, leaving the arcs into `locked` nodes alone.

    Returns its cost less the free node's price, and how many nodes were settled. A cost of
    `cutoff` or more is only a lower bound.
    """
    for node in range(len(costs)):
        paths.distance[node] = BARRED
        paths.closed[node] = locked[node]
    offset = count = 0
    while True:
        least = _relax(costs[row], matching.price, paths, row, offset)
        if least >= cutoff:
            return least, count
        node = _nearest(matching, paths, least)
        paths.closed[node] = BARRED
        paths.settled[count] = node
        count += 1
        row = matching.predecessor[node]
        if row == NOBODY:
            return least, count
        offset = least - costs[row, node] + matching.price[node]


@kernel
def apply_repair(matching: Matching, paths: Paths, count: int) -> None:
    """Carry out what `shortest_repair` found, and keep the prices optimal."""
    node = paths.settled[count - 1]
    length = paths.distance[node]
    for settled in paths.settled[:count]:
        matching.price[settled] += paths.distance[settled] - length
    while node != NOBODY:
        row = paths.via[node]
        matching.predecessor[node] = row
        node, matching.successor[row] = matching.successor[row], node


@kernel
def match_rows(
    costs: np.ndarray, matching: Matching, paths: Paths, locked: np.ndarray, budget: int
) -> bool:
    """Match rows until about `budget` arcs have been read; returns whether all are matched."""
    for row in range(len(costs)):
        if matching.successor[row] == NOBODY:
            if budget <= 0:
                return False
            count = shortest_repair(costs, matching, paths, locked, row, BARRED)[1]
            apply_repair(matching, paths, count)
            budget -= count * len(costs)
    return True
