"""An instance as the one matrix that solvers and dominance rules work on."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nwfs_engine._model.changeovers import SAME, START
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._model.ticks import Ticks, to_ticks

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


def increments(instance: Instance, abandon: Callable[[], bool] = bool) -> Increments:
    """`abandon` is asked after each machine of a large plan, which can take seconds in all."""
    kinds = _kinds(instance)
    leaders = [rows[0] for rows in kinds]
    heads, tails = instance._heads[leaders], instance._tails[leaders]
    products = [instance.jobs[row].product_name for row in leaders]
    durations = tails[:, -1]
    pinned = Schedule.following(instance)._completion_ticks[: len(instance.pins)]

    matrix = np.empty((len(kinds) + 1, len(kinds)), dtype=np.int64)
    matrix[:-1] = _delays(instance, heads, tails, products, abandon) - durations[:, None]
    matrix[-1] = _first_starts(instance, heads, products, pinned)
    matrix += durations
    return Increments(matrix, kinds, int(pinned.sum()))


def _kinds(instance: Instance) -> tuple[tuple[int, ...], ...]:
    """Units are twins if their times match and no changeover entry tells their products apart."""
    named = {name for c in instance.changeovers for name in (c.from_product, c.to_product)}
    repeat_differs = SAME in named
    groups: dict[tuple[bytes, str | None], list[int]] = {}
    for row, count in enumerate(instance._unpinned_counts):
        if count:
            product = instance.jobs[row].product_name
            matters = repeat_differs or product in named
            key = instance._tails[row].tobytes(), product if matters else None
            groups.setdefault(key, []).extend([row] * count)
    return tuple(tuple(rows) for rows in groups.values())


def _delays(
    instance: Instance, heads: Ticks, tails: Ticks, products: list[str], abandon: Callable[[], bool]
) -> Ticks:
    """The least time from a's start to b's, over all machines."""
    names, product_of = np.unique(np.array(products, dtype=object), return_inverse=True)
    longest_changeover = max((entry.time for entry in instance.changeovers), default=0)
    # Half the width is twice the speed.
    narrow = tails.max(initial=0) + longest_changeover * instance._scale < 2**30
    width = np.dtype("int32" if narrow else "int64")
    heads, tails = heads.astype(width), tails.astype(width)
    delays = np.zeros((len(products), len(products)), dtype=tails.dtype)
    for k, machine in enumerate(instance.machines):
        changeovers = instance._changeover_table.matrix(machine, names.tolist())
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


def _first_starts(instance: Instance, heads: Ticks, products: list[str], pinned: Ticks) -> Ticks:
    """When each kind can start if it is the first behind the pins."""
    previous, free = START, np.zeros(len(instance.machines), dtype=np.int64)
    if instance.pins:
        last = instance.pins[-1].row
        previous = instance.jobs[last].product_name
        free = pinned[-1] - instance._tails[last, -1] + instance._tails[last]
    ready = np.empty_like(heads)
    for kind, product in enumerate(products):
        ready[kind] = free + instance._changeover_table.between(previous, product)
    return np.maximum((ready - heads).max(axis=1), to_ticks(instance.resume_at, instance._scale))
