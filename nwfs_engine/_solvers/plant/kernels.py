"""Calendars and changeovers as arrays, and the kernels that look things up in them."""

from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.kernels.jit import kernel

ALWAYS_OPEN = NO_TABLE = -1


class Stretches(NamedTuple):
    """Calendar c has the open stretches from `first[c]` up to `first[c + 1]`. Its last never ends.

    `before` is the calendar's open time ahead of each. No stretch before
    `lookup[calendar, time >> shift]` closes after `time`.
    """

    first: np.ndarray
    opens: np.ndarray
    closes: np.ndarray
    before: np.ndarray
    lookup: np.ndarray
    shift: int


class Changeovers(NamedTuple):
    """`table[stage]` picks from `same[table, class]` and `other[table, class, class]`.

    Products that no entry names share one class, which keeps the tables small.
    """

    table: np.ndarray
    product_class: np.ndarray
    same: np.ndarray
    other: np.ndarray


@kernel
def changeover(tables: Changeovers, stage: int, before: int, after: int) -> int:
    """Between two products, by their numbers."""
    table = tables.table[stage]
    if table == NO_TABLE:
        return 0
    if before == after:
        return tables.same[table, tables.product_class[after]]
    return tables.other[table, tables.product_class[before], tables.product_class[after]]


@kernel
def stretch_at(stretches: Stretches, calendar: int, time: int) -> int:
    """The first stretch that closes after `time`."""
    bucket = min(time >> stretches.shift, stretches.lookup.shape[1] - 1)
    low = stretches.lookup[np.uint64(calendar), np.uint64(bucket)]
    if stretches.closes[np.uint64(low)] > time:
        return low
    low, reach, last = low + 1, 0, stretches.first[calendar + 1] - 1
    while low + reach < last and stretches.closes[low + reach] <= time:
        low, reach = low + reach + 1, 2 * reach + 1
    high = min(low + reach, last)
    while low < high:
        middle = (low + high) >> 1
        if stretches.closes[middle] <= time:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def fit(stretches: Stretches, calendar: int, time: int, length: int) -> int:
    """The first start from `time` on of an unbroken stretch of open time."""
    if calendar == ALWAYS_OPEN or length == 0:
        return time
    index = stretch_at(stretches, calendar, time)
    while max(time, stretches.opens[index]) + length > stretches.closes[index]:
        index += 1
    return max(time, stretches.opens[index])


@kernel
def after_work(stretches: Stretches, calendar: int, time: int, work: int) -> int:
    """When `work`, which pauses while the machine is closed, is done if begun at `time`."""
    if calendar == ALWAYS_OPEN or work == 0:
        return time + work
    index = stretch_at(stretches, calendar, time)
    time = max(time, stretches.opens[index])
    while time + work > stretches.closes[index]:
        work -= stretches.closes[index] - time
        index += 1
        time = stretches.opens[index]
    return time + work
