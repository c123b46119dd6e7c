"""One layer of the beam: every partial schedule is extended by each unit that may come next."""

import math
from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.flexible.booking import (
    ANY_MACHINE,
    BEGIN,
    DUE,
    DURATION,
    END,
    RELEASE,
    TOP,
    WEIGHT,
    Bookings,
    Shop,
    book,
    earliest,
    unbook,
)
from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.kernels.moves import copy_into
from nwfs_engine._solvers.plant.kernels import ALWAYS_OPEN, stretch_at

# A node is a partial schedule: the last unit, and figures for all. MADE hashes the set of units.
PARENT, KIND, START, LATENESS, MAKESPAN, TOTAL, MADE, MACHINES = range(8)
_MIXER = 0x5851F42D4C957F2D
# Over the last so many units, the longest job that is left counts as well.
_END_GAME = 40


class Guide(NamedTuple):
    """A known order of `kinds`, from which no unit strays by more than `window` places.

    By rank, `repeat` says which unit of its kind each is, and `haste` what a tick of delay costs
    when so many are done. `pitch` is by kind the open time from its start to the next.
    """

    kinds: np.ndarray
    repeat: np.ndarray
    window: int
    haste: np.ndarray
    pitch: np.ndarray


class Outlook(NamedTuple):
    """What the rest of a schedule is expected to take, in the open time of calendar `clock`.

    Each machine is in a `group`, of which it is a `share`, and no job gets there before `head`.
    `work[kind, group]` is per machine, and its last column a price that is simply added.
    """

    group: np.ndarray
    share: np.ndarray
    head: np.ndarray
    work: np.ndarray
    slowness: float
    clock: int
    latest_start: np.ndarray
    lateness_weight: float
    codes: np.ndarray


class Path(NamedTuple):
    """The node that is booked at each depth, with the units `done` and the `load` left by them."""

    nodes: np.ndarray
    depth: np.ndarray
    done: np.ndarray
    load: np.ndarray
    spare: np.ndarray
    climb: np.ndarray
    child: np.ndarray


class Layers(NamedTuple):
    """`tree` is by depth and node. A child is filed in the slot that its hash gives it."""

    tree: np.ndarray
    children: np.ndarray
    scores: np.ndarray


@kernel
def _account(outlook: Outlook, path: Path, kind: int, sign: int) -> None:
    path.done[kind] += sign
    for group in range(len(path.load)):
        path.load[group] -= sign * outlook.work[kind, group]


@kernel
def _move_to(
    shop: Shop,
    floor: Bookings,
    outlook: Outlook,
    path: Path,
    tree: np.ndarray,
    depth: int,
    node: int,
) -> None:
    """Books the node's schedule in the place of the last one, from where the two part."""
    shared = depth
    while shared and (shared > path.depth[0] or path.nodes[shared] != node):
        path.climb[shared] = node
        node, shared = tree[shared, node, PARENT], shared - 1
    for level in range(path.depth[0], shared, -1):
        unit = tree[level, path.nodes[level]]
        unbook(shop, floor, unit[KIND], unit[START], unit[MACHINES:])
        _account(outlook, path, unit[KIND], -1)
    for level in range(shared + 1, depth + 1):
        path.nodes[level] = path.climb[level]
        unit = tree[level, path.nodes[level]]
        book(shop, floor, unit[KIND], unit[START], unit[MACHINES:])
        _account(outlook, path, unit[KIND], 1)
    path.depth[0] = depth


@kernel
def _open_time(shop: Shop, outlook: Outlook, time: int) -> int:
    if outlook.clock == ALWAYS_OPEN:
        return time
    index = stretch_at(shop.stretches, outlook.clock, time)
    return shop.stretches.before[index] + max(time - shop.stretches.opens[index], 0)


@kernel
def _time_to_go(floor: Bookings, outlook: Outlook, path: Path, start: int) -> float:
    """From the work that each group has ahead of it, booked or not. The busiest count most."""
    loads = path.spare
    copy_into(loads, path.load)
    for machine in range(len(floor.machines)):
        group, index, work = outlook.group[machine], floor.machines[machine, TOP] - 1, 0
        time = start + outlook.head[group]
        while floor.booked[index, END] > time:
            work += floor.booked[index, END] - max(floor.booked[index, BEGIN], time)
            index -= 1
        loads[group] += work * outlook.share[group]
    norm = 0.0
    for group in range(len(loads) - 1):
        square = loads[group] * loads[group]
        norm += square * square
    return outlook.slowness * math.sqrt(math.sqrt(norm)) + loads[-1]


@kernel
def _score(shop: Shop, floor: Bookings, guide: Guide, outlook: Outlook, path: Path) -> float:
    """Of `path.child`, which is booked. Lower is better."""
    child, depth, units = path.child, path.depth[0], len(guide.kinds)
    now = _open_time(shop, outlook, child[START])
    end = now + _time_to_go(floor, outlook, path, child[START])
    lateness, longest, turn = float(child[LATENESS]), 0, float(now)
    if outlook.lateness_weight or units - depth < _END_GAME:
        for rank in range(max(depth - guide.window, 0), min(depth + guide.window + 1, units)):
            kind = guide.kinds[rank]
            if path.done[kind] <= guide.repeat[rank]:
                turn += guide.pitch[kind] / 2
                lateness += shop.kinds[kind, WEIGHT] * max(turn - outlook.latest_start[kind], 0.0)
                turn += guide.pitch[kind] / 2
                longest = max(longest, shop.kinds[kind, DURATION] * (units - depth < _END_GAME))
    overrun = _open_time(shop, outlook, max(child[MAKESPAN], child[START] + longest)) - end
    return guide.haste[depth] * end + 0.9 * max(overrun, 0.0) + outlook.lateness_weight * lateness


@kernel
def extend(
    shop: Shop,
    floor: Bookings,
    guide: Guide,
    outlook: Outlook,
    path: Path,
    layers: Layers,
    span: tuple[int, int, int],
    effort: int,
) -> int:
    """Files the children of one depth's nodes until `effort` is spent. Returns the next node.

    Of children with the same units, and the same last three, only the best stays.
    """
    (depth, node, nodes), child, tree = span, path.child, layers.tree
    first, last = max(depth - guide.window, 0), min(depth + guide.window + 1, len(guide.kinds))
    floor.effort[0] = 0
    while node < nodes and floor.effort[0] < effort:
        _move_to(shop, floor, outlook, path, tree, depth, node)
        parent = tree[depth, node]
        recent = parent[KIND] * _MIXER + tree[max(depth - 1, 0), parent[PARENT], KIND]
        overdue = depth >= guide.window and path.done[guide.kinds[first]] == guide.repeat[first]
        for rank in range(first, first + 1 if overdue else last):
            kind = guide.kinds[rank]
            if path.done[kind] != guide.repeat[rank]:
                continue
            child[MACHINES:] = ANY_MACHINE
            start = max(parent[START], shop.kinds[kind, RELEASE])
            start = earliest(shop, floor, kind, start, child[MACHINES:], -1)
            end = start + shop.kinds[kind, DURATION]
            late = shop.kinds[kind, WEIGHT] * max(end - shop.kinds[kind, DUE], 0)
            child[PARENT], child[KIND], child[START] = node, kind, start
            child[LATENESS], child[TOTAL] = parent[LATENESS] + late, parent[TOTAL] + end
            child[MAKESPAN] = max(parent[MAKESPAN], end)
            child[MADE] = parent[MADE] + outlook.codes[kind]
            book(shop, floor, kind, start, child[MACHINES:])
            _account(outlook, path, kind, 1)
            score = _score(shop, floor, guide, outlook, path)
            _account(outlook, path, kind, -1)
            unbook(shop, floor, kind, start, child[MACHINES:])
            code = ((recent * _MIXER + kind) * _MIXER + child[MADE]) * _MIXER
            slot = (code >> 24) & (len(layers.scores) - 1)
            if score < layers.scores[slot] and end <= shop.horizon:
                layers.scores[slot] = score
                copy_into(layers.children[slot], child)
            floor.effort[0] += len(floor.machines) // 2
        floor.effort[0] += 20 + (last - first) // 16
        node += 1
    return node
