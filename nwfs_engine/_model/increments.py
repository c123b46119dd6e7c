"""A line in order as the one matrix that solvers and dominance rules work on."""

from collections.abc import Callable, Hashable
from typing import NamedTuple

import numpy as np

from nwfs_engine._model.changeovers import SAME
from nwfs_engine._model.ticks import Ticks
from nwfs_engine._model.timetable import Timetable
from nwfs_engine._model.timing import pinned

# Rows of the matrix worked on at a time, so that they stay in the processor's cache.
_BLOCK = 32
_LARGE = 500


class Increments(NamedTuple):
    """The unpinned jobs, grouped into kinds whose units are interchangeable.

    `matrix[a, b]` is the ticks from a's completion to b's when kind b directly follows kind a. Its
    extra last row holds b's completion when it comes first, behind the pins. `rows[kind]` lists the
    job row of each unit, and `pinned_total` is the sum of the pinned jobs' completions.
    """

    matrix: Ticks
    rows: tuple[tuple[int, ...], ...]
    pinned_total: int


class AbandonedError(Exception):
    """The caller no longer wants the matrix."""


def increments(timetable: Timetable, abandon: Callable[[], bool] = bool) -> Increments:
    """It ignores closed time and earliest starts, which can only delay a job.

    `abandon` is asked after each machine of a large plan, which can take seconds in all.
    """
    kinds = twins(timetable)
    leaders = [rows[0] for rows in kinds]
    heads, tails = (
        edge[leaders, : timetable.machines] for edge in (timetable.heads, timetable.tails)
    )
    products = [timetable.products[row] for row in leaders]
    durations = timetable.tails[leaders, -1]
    pin_tails = timetable.unit_times(timetable.pinned_rows).cumsum(axis=1)
    pin_ends = pinned(timetable)[0].starts[:, None] + pin_tails

    matrix = np.empty((len(kinds) + 1, len(kinds)), dtype=np.int64)
    matrix[:-1] = _delays(timetable, heads, tails, products, abandon) - durations[:, None]
    matrix[-1] = _first_starts(timetable, heads, products, pin_ends)
    matrix += durations
    return Increments(matrix, kinds, int(pin_ends[:, -1].sum()))


def twins(
    timetable: Timetable, difference: Callable[[int], Hashable] = type
) -> tuple[tuple[int, ...], ...]:
    """The unpinned units' rows, grouped, and within a group the one that is due first in front.

    Units are twins if their times match, no changeover entry tells their products apart, and
    `difference` gives the same for their rows.
    """
    named = timetable.changeovers.named
    groups: dict[Hashable, list[int]] = {}
    for row, count in enumerate(timetable.counts):
        if count:
            product = timetable.products[row]
            matters = SAME in named or product in named
            times = timetable.times[row].tobytes(), timetable.skipped[row].tobytes()
            key = times, product if matters else None, difference(row)
            groups.setdefault(key, []).extend([row] * count)
    return tuple(tuple(sorted(rows, key=timetable.due_times.item)) for rows in groups.values())


def _delays(
    timetable: Timetable,
    heads: Ticks,
    tails: Ticks,
    products: list[str],
    abandon: Callable[[], bool],
) -> Ticks:
    """The least time from a's start to b's, over all machines."""
    names, product_of = np.unique(np.array(products, dtype=object), return_inverse=True)
    # Half the width is twice the speed.
    narrow = tails.max(initial=0) + timetable.changeovers.longest < 2**30
    width = np.dtype("int32" if narrow else "int64")
    heads, tails = heads.astype(width), tails.astype(width)
    delays = np.zeros((len(products), len(products)), dtype=tails.dtype)
    entries = changeovers = None
    for k in range(timetable.machines):
        if entries != timetable.changeovers.entries_at(k):
            entries = timetable.changeovers.entries_at(k)
            changeovers = timetable.changeovers.matrix(k, names.tolist())
        arrivals = np.ascontiguousarray(heads[:, k])
        for first in range(0, len(products), _BLOCK):
            block = slice(first, first + _BLOCK)
            needed = tails[block, k, None] - arrivals
            if changeovers is not None:
                needed += changeovers[product_of[block]].take(product_of, axis=1)
            np.maximum(delays[block], needed, out=delays[block])
        if len(products) > _LARGE and abandon():
            raise AbandonedError
    return delays


def _first_starts(
    timetable: Timetable, heads: Ticks, products: list[str], pin_ends: Ticks
) -> Ticks:
    """When each kind can start if it is the first behind the pins."""
    previous, ready = timetable.first_products, np.zeros_like(heads)
    if timetable.pinned_rows:
        previous = (timetable.products[timetable.pinned_rows[-1]],) * timetable.machines
        ready += pin_ends[-1, : timetable.machines]
    if any(timetable.changeovers.costly_stages):
        between = timetable.changeovers.between
        for kind, product in enumerate(products):
            ready[kind] += [between(before, product)[k] for k, before in enumerate(previous)]
    return np.maximum((ready - heads).max(axis=1), timetable.resume_at)
