"""Joining the cycles of an assignment into one tour (Karp, 1979)."""

import numpy as np

from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.plain.kernels.assignment import BARRED


@kernel
def _shortest_cycle(successor: np.ndarray, cycle_of: np.ndarray) -> tuple[int, int]:
    """Name each node's cycle by its first node; returns the shortest cycle and its length."""
    cycle_of[:] = -1
    shortest, least = 0, len(successor) + 1
    for first in range(len(successor)):
        node, length = first, 0
        while cycle_of[node] < 0:
            cycle_of[node] = first
            node, length = successor[node], length + 1
        if 0 < length < least:
            shortest, least = first, length
    return shortest, least


@kernel
def patch(
    costs: np.ndarray, successor: np.ndarray, allowance: int, cycle_of: np.ndarray, own: np.ndarray
) -> tuple[int, int]:
    """Splice the shortest cycle in where it costs least, until one is left.

    Gives up once that has added `allowance`. Returns what it added, and the arcs read.
    """
    nodes, added, read = len(successor), 0, 0
    for node in range(nodes):
        own[node] = costs[node, successor[node]]
    while added < allowance:
        inside, length = _shortest_cycle(successor, cycle_of)
        if length == nodes:
            break
        cycle, least, a, b = inside, BARRED, 0, 0
        for _ in range(length):
            after = successor[inside]
            for outside in range(nodes):
                extra = costs[inside, successor[outside]] - own[outside] - own[inside]
                extra += costs[outside, after]
                if extra < least and cycle_of[outside] != cycle:
                    least, a, b = extra, inside, outside
            inside = after
        successor[a], successor[b] = successor[b], successor[a]
        own[a], own[b] = costs[a, successor[a]], costs[b, successor[b]]
        added, read = added + least, read + (length + 1) * nodes
    return added, read
