"""Pairs of jobs of which, when they run back to back, one may always go first.

"i may go first" means that no position of any schedule finishes later with i directly before j
than with j directly before i, so neither the makespan nor the mean completion time is worse.
The theorem is that of Aydilek and Allahverdi (2013); docs/dominance.md states both rules.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from threading import Event
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nwfs_engine._model.errors import InputError
from nwfs_engine._model.increments import Increments, increments
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._model.ticks import Ticks
from nwfs_engine._model.timetable import Timetable

Mask = NDArray[np.bool_]

THEOREM_MACHINES = 4
# Beyond any increment, yet a few of them add up without wrapping.
_FAR = 2**60
# Differences worked out at a time, so that they stay in the processor's cache.
_BATCH = 2**16


@dataclass(frozen=True)
class DominancePair:
    """If job rows `first` and `second` run back to back, `first` first is never worse.

    `rules` holds each of "iia", "iib" (the paper's theorem) and "general" that shows it.
    """

    first: int
    second: int
    rules: tuple[str, ...]


class KindPairs(NamedTuple):
    """Pairs of kinds, with the general rule's three terms in ticks.

    Putting `first` first delays the pair's earlier completion by at most a, its later one by at
    most a + b, and everything behind it by at most a + b + c.
    """

    first: Ticks
    second: Ticks
    a: Ticks
    b: Ticks
    c: Ticks

    def subset(self, which: Mask | Ticks) -> "KindPairs":
        return KindPairs(*(column[which] for column in self))


@dataclass(frozen=True, eq=False)
class Dominance:
    """Every flagged pair among an instance's unpinned jobs.

    `kinds` groups the rows that are twins. The general rule holds for all `pairs`, and `iia` and
    `iib` say for which of them the theorem does too.
    """

    instance: Instance
    kinds: tuple[tuple[int, ...], ...]
    pairs: KindPairs
    iia: Mask
    iib: Mask


class Swap(NamedTuple):
    """What swapping `position` with the next one saves, in the instance's unit."""

    position: int
    makespan_gain: float
    mean_gain: float


def dominance(instance: Instance) -> tuple[DominancePair, ...]:
    """Every pair of unpinned job rows that has a never-worse order, sorted by row.

    Twins are listed both ways round.
    """
    found = analyse(instance)
    twins = np.arange(len(found.kinds))
    twin_iia, twin_iib = _theorem(instance, found.kinds, twins, twins)
    columns = (
        [*found.pairs.first.tolist(), *twins.tolist()],
        [*found.pairs.second.tolist(), *twins.tolist()],
        [*found.iia.tolist(), *twin_iia.tolist()],
        [*found.iib.tolist(), *twin_iib.tolist()],
    )
    listed = sorted(
        (first, second, ("iia",) * iia + ("iib",) * iib + ("general",))
        for i, j, iia, iib in zip(*columns, strict=True)
        for first in found.kinds[i]
        for second in found.kinds[j]
        if first != second
    )
    return tuple(DominancePair(*pair) for pair in listed)


def analyse(instance: Instance, cancel: Event | None = None) -> Dominance:
    """Setting `cancel` ends the work early, with no pairs."""
    matrix, units, _ = _increments(instance._timetable)
    kinds = tuple(tuple(dict.fromkeys(rows)) for rows in units)
    pairs = _general_rule(matrix, [len(rows) for rows in units], *_candidates(matrix), cancel)
    # The theorem's inequalities imply the general rule's, so it can flag no other pair.
    return Dominance(instance, kinds, pairs, *_theorem(instance, kinds, pairs.first, pairs.second))


def needless_arcs(matrix: Ticks, counts: ArrayLike) -> Mask:
    """[j, i] is true where a search may drop "kind j directly before kind i".

    Swapping such a pair lowers the total completion time and does not raise the makespan, so all
    of them can be dropped at once. `matrix` is the increments with their row for the start.
    """
    pairs = _general_rule(matrix, counts, *_candidates(matrix))
    strict = (pairs.a < 0) | (pairs.a + pairs.b < 0)
    needless = np.zeros(matrix[:-1].shape, dtype=np.bool_)
    needless[pairs.second[strict], pairs.first[strict]] = True
    return needless


def wrong_way_round(schedule: Schedule) -> tuple[Swap, ...]:
    """The flagged pairs that `schedule` runs in the worse order, where a swap gains something."""
    instance, pinned = schedule.instance, len(schedule.instance.pins)
    matrix, units, _ = _increments(instance._timetable)
    kind_of = {row: kind for kind, rows in enumerate(units) for row in rows}
    order = [kind_of[row] for row in schedule.rows[pinned:]]
    kinds = np.array(order, dtype=np.int64)
    pairs = _general_rule(matrix, [len(rows) for rows in units], kinds[1:], kinds[:-1])
    flagged = set(zip(pairs.first.tolist(), pairs.second.tolist(), strict=True))

    swaps = []
    for place in range(len(order) - 1):
        j, i = order[place : place + 2]
        if (i, j) not in flagged:
            continue
        before = order[place - 1] if place else -1
        earlier = int(matrix[before, j] - matrix[before, i])
        later = behind = earlier + int(matrix[j, i] - matrix[i, j])
        followers = len(order) - place - 2
        if followers:
            behind += int(matrix[i, order[place + 2]] - matrix[j, order[place + 2]])
        if total := earlier + later + followers * behind:
            mean = total / (len(schedule.rows) * instance._timetable.scale)
            swaps.append(Swap(pinned + place, behind / instance._timetable.scale, mean))
    return tuple(swaps)


def has_changeovers(instance: Instance) -> bool:
    """Whether any entry costs time between jobs that exist."""
    unmatched = instance.unmatched_changeovers()
    return any(e.time and index not in unmatched for index, e in enumerate(instance.changeovers))


@lru_cache(maxsize=1)
def _increments(timetable: Timetable) -> Increments:
    """Kept, because the pairs and a schedule's swaps are asked for one after the other."""
    if reason := timetable.why_not_plain:
        raise InputError(f"The dominance rules hold only on a plain line, and here {reason}.")
    return increments(timetable)


def _candidates(matrix: Ticks) -> tuple[Ticks, Ticks]:
    """The pairs that pass the general rule at the front of the sequence."""
    a = matrix[-1, :, None] - matrix[-1]
    passing = (a <= 0) & (a + matrix[:-1] - matrix[:-1].T <= 0)
    np.fill_diagonal(passing, False)
    first, second = np.nonzero(passing)
    return first, second


def _general_rule(
    matrix: Ticks, counts: ArrayLike, first: Ticks, second: Ticks, cancel: Event | None = None
) -> KindPairs:
    """Those of the given pairs that pass with every other unit before and behind them.

    Most fail on one of the first few neighbours tried, so neighbours come in growing blocks.
    """
    kinds = matrix.shape[1]
    # A kind with a single unit is no neighbour of its own pair: make that difference lose.
    single = np.flatnonzero(np.asarray(counts) == 1)
    low, high = matrix[:-1].copy(), matrix[:-1].copy()
    low[single, single], high[single, single] = -_FAR, _FAR

    a = matrix[-1, first] - matrix[-1, second]
    b = matrix[first, second] - matrix[second, first]
    pairs = KindPairs(first, second, a, b, np.full_like(a, -_FAR))
    tried = 0
    while tried < kinds and len(pairs.first):
        block = slice(tried, min(3 * tried + 2, tried + 128))
        tried = block.stop
        if cancel and cancel.is_set():
            return pairs.subset(np.zeros_like(pairs.first, dtype=np.bool_))
        _raise_to_largest(pairs.a, low[block].T, pairs.first, high[block].T, pairs.second)
        _raise_to_largest(pairs.c, low[:, block], pairs.second, high[:, block], pairs.first)
        both = pairs.a + pairs.b
        pairs = pairs.subset((pairs.a <= 0) & (both <= 0) & (both + pairs.c <= 0))
    # With nothing that could follow the pair, there is no third term.
    pairs.c[pairs.c < -_FAR // 2] = 0
    return pairs


def _raise_to_largest(largest: Ticks, left: Ticks, i: Ticks, right: Ticks, j: Ticks) -> None:
    """largest[p] = max(largest[p], the largest of left[i[p]] − right[j[p]]), in place."""
    left, right = np.ascontiguousarray(left), np.ascontiguousarray(right)
    step = _BATCH // left.shape[1]
    for start in range(0, len(largest), step):
        batch = slice(start, start + step)
        differences = left.take(i[batch], axis=0) - right.take(j[batch], axis=0)
        np.maximum(largest[batch], differences.max(axis=1), out=largest[batch])


def _theorem(
    instance: Instance, kinds: Sequence[Sequence[int]], first: Ticks, second: Ticks
) -> tuple[Mask, Mask]:
    """For which pairs of kinds (i) holds with (iia), and for which with (iib).

    It holds behind pins and a resume time too: by (i), `first` is no longer on any machine.
    """
    if len(instance.machines) != THEOREM_MACHINES or has_changeovers(instance):
        nowhere = np.zeros(len(first), dtype=np.bool_)
        return nowhere, nowhere
    times = instance._timetable.times[[rows[0] for rows in kinds]]
    shorter = (times[first] <= times[second]).all(axis=1)
    left_a, right_a, left_b, right_b = theorem_sides(times[first].T, times[second].T)
    return shorter & (left_a <= right_a), shorter & (left_b <= right_b)


def theorem_sides(first: Ticks, second: Ticks) -> tuple[Ticks, Ticks, Ticks, Ticks]:
    """The left and right sides of (iia), then of (iib), from times indexed by machine."""
    (i1, i2, i3, i4), (j1, j2, j3, j4) = first, second
    left_a = np.maximum(i3, np.maximum(j1 + j2 - i2, j2))
    right_a = i3 + i4 - j3
    slack = np.maximum(0, np.maximum(i1 + i2 - j2 - j3, i2 - j3))
    return left_a, right_a, left_a - i3, right_a - j4 + slack
