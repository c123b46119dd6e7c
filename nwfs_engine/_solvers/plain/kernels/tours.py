"""Branch and bound on the assignment relaxation, after Carpaneto and Toth (1980).

A node of the tree is a cheapest assignment. If it has several cycles, one is broken: child t bars
the cycle's t-th free arc and locks the arcs before it.
"""

from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.kernels.moves import copy_into
from nwfs_engine._solvers.plain.kernels.assignment import (
    BARRED,
    NOBODY,
    Matching,
    Paths,
    apply_repair,
    shortest_repair,
)
from nwfs_engine._solvers.plain.kernels.patching import patch

# Entries of Tree.state. BOUNDED counts the deepest node's children that have their bound.
DEPTH, CEILING, BEST_COST, LEAST_SKIPPED, BOUNDED = range(5)
UNEXPANDED, EXPANDING = -1, -2


class Tree(NamedTuple):
    """A depth-first search; all but the last three arrays have one entry per depth.

    `cycle` lists the rows of the free arcs to branch on, `child_cost` their children's bounds, and
    `taken` the child being searched. Children at or above the ceiling are skipped.
    """

    successor: np.ndarray
    predecessor: np.ndarray
    price: np.ndarray
    cost: np.ndarray
    cycle: np.ndarray
    cycle_length: np.ndarray
    child_cost: np.ndarray
    taken: np.ndarray
    locked: np.ndarray
    best: np.ndarray
    state: np.ndarray


@kernel
def _matching_at(tree: Tree, depth: int) -> Matching:
    return Matching(tree.successor[depth], tree.predecessor[depth], tree.price[depth])


@kernel
def _choose_cycle(tree: Tree, depth: int, seen: np.ndarray) -> None:
    """List the free arcs of the cycle that has fewest."""
    successor = tree.successor[depth]
    seen[:] = 0
    chosen, fewest = 0, len(successor) + 1
    for first in range(len(successor)):
        if not seen[first]:
            node, free = first, 0
            while not seen[node]:
                seen[node] = 1
                free += tree.locked[node] == 0
                node = successor[node]
            if free < fewest:
                chosen, fewest = first, free
    tree.cycle_length[depth] = fewest
    row, count = chosen, 0
    while count < fewest:
        if tree.locked[successor[row]] == 0:
            tree.cycle[depth, count] = row
            count += 1
        row = successor[row]


@kernel
def _constrain(costs: np.ndarray, tree: Tree, depth: int, child: int, sign: int) -> None:
    """Impose (sign 1) or lift (sign −1) the constraints of a child."""
    successor, cycle = tree.successor[depth], tree.cycle[depth]
    for row in cycle[:child]:
        tree.locked[successor[row]] += sign * BARRED
    costs[cycle[child], successor[cycle[child]]] += sign * BARRED


@kernel
def _repair(costs: np.ndarray, tree: Tree, paths: Paths, depth: int, child: int) -> tuple[int, int]:
    """The bound of a child whose constraints are imposed, and the number of nodes settled."""
    matching = _matching_at(tree, depth)
    row = tree.cycle[depth, child]
    node = matching.successor[row]
    without = tree.cost[depth] - (costs[row, node] - BARRED) + matching.price[node]
    matching.predecessor[node] = NOBODY
    cutoff = min(tree.state[CEILING] - without, BARRED // 2)
    length, count = shortest_repair(costs, matching, paths, tree.locked, row, cutoff)
    matching.predecessor[node] = row
    return without + length, count


@kernel
def _descend(costs: np.ndarray, tree: Tree, paths: Paths, depth: int, child: int) -> int:
    _constrain(costs, tree, depth, child, 1)
    tree.cost[depth + 1], count = _repair(costs, tree, paths, depth, child)
    for rows in (tree.successor, tree.predecessor, tree.price):
        copy_into(rows[depth + 1], rows[depth])
    tree.successor[depth + 1, tree.cycle[depth, child]] = NOBODY
    apply_repair(_matching_at(tree, depth + 1), paths, count)
    tree.taken[depth], tree.taken[depth + 1] = child, UNEXPANDED
    tree.child_cost[depth, child] = BARRED
    return count


@kernel
def _open_node(costs: np.ndarray, tree: Tree, paths: Paths, depth: int) -> int:
    """Patch the node into a tour, and choose its children unless that tour is as cheap as it."""
    state, tour = tree.state, paths.via
    copy_into(tour, tree.successor[depth])
    allowance = state[BEST_COST] - tree.cost[depth]
    added, read = patch(costs, tour, allowance, paths.closed, paths.distance)
    if added < allowance:
        state[BEST_COST] = tree.cost[depth] + added
        state[CEILING] = min(state[CEILING], state[BEST_COST])
        copy_into(tree.best, tour)
    tree.cycle_length[depth] = 0
    if tree.cost[depth] < state[BEST_COST]:
        _choose_cycle(tree, depth, paths.closed)
    tree.taken[depth], state[BOUNDED] = EXPANDING, 0
    return 4 * read


@kernel
def _move_on(costs: np.ndarray, tree: Tree, paths: Paths, depth: int) -> int:
    """Go down to the cheapest child not yet searched, or else back up."""
    state = tree.state
    if tree.taken[depth] != EXPANDING:
        _constrain(costs, tree, depth, tree.taken[depth], -1)
    cheapest, bound = 0, BARRED
    for child in range(tree.cycle_length[depth]):
        if tree.child_cost[depth, child] < bound:
            cheapest, bound = child, tree.child_cost[depth, child]
    if bound < state[CEILING] and depth + 1 < len(tree.cost):
        state[DEPTH] += 1
        return (_descend(costs, tree, paths, depth, cheapest) + 8) * len(costs)
    state[LEAST_SKIPPED] = min(state[LEAST_SKIPPED], bound)
    state[DEPTH] -= 1
    return 0


@kernel
def search_tours(costs: np.ndarray, tree: Tree, paths: Paths, budget: int) -> int:
    """Go on for about `budget` arc reads; returns how many it took. A depth below 0 is the end."""
    state, spent = tree.state, 0
    while state[DEPTH] >= 0 and spent < budget:
        depth, child = state[DEPTH], state[BOUNDED]
        if tree.taken[depth] == UNEXPANDED:
            spent += _open_node(costs, tree, paths, depth)
        elif tree.taken[depth] == EXPANDING and child < tree.cycle_length[depth]:
            _constrain(costs, tree, depth, child, 1)
            tree.child_cost[depth, child], count = _repair(costs, tree, paths, depth, child)
            _constrain(costs, tree, depth, child, -1)
            state[BOUNDED] += 1
            spent += (count + 4) * len(costs)
        else:
            spent += _move_on(costs, tree, paths, depth)
    return spent
