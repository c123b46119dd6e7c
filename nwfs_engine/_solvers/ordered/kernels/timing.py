"""When a job can start, given the job before it and that one's start.

Starting one job earlier never makes the next start later. The labelling's proofs rest on that.
"""

from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.plant.kernels import (
    Changeovers,
    Stretches,
    after_work,
    changeover,
    fit,
    stretch_at,
)

# The calendar that is open only while all the others are.
ALL_OPEN = 0


class Spans(NamedTuple):
    """Parts of the line, each with a calendar. `heads` and `tails` are by kind and part.

    The marker's tails are when the pins leave them.
    """

    calendar: np.ndarray
    heads: np.ndarray
    tails: np.ndarray


class Closing(NamedTuple):
    """The machines that ever close, in `blocks` of neighbours that share a calendar.

    Those with changeovers are also listed as `changing`, each with its `stage` and the product that
    it is `set_up_for` behind the pins.
    """

    blocks: Spans
    changing: Spans
    stage: np.ndarray
    set_up_for: np.ndarray
    product: np.ndarray
    changeovers: Changeovers
    stretches: Stretches


class Line(NamedTuple):
    """Arrays by kind, with one more entry for the marker that starts at 0 and leads every order.

    `delay[a, b]` is the least time from a's start to b's if nothing closes. `span` is the time on
    machines, and `duration` includes the stages behind them. A job that starts after `latest` is
    late, and `weight` is its priority.
    """

    delay: np.ndarray
    span: np.ndarray
    duration: np.ndarray
    release: np.ndarray
    latest: np.ndarray
    weight: np.ndarray
    closing: Closing


@kernel
def first_fit(closing: Closing, kind: int, start: int) -> int:
    """The first start from `start` on that puts each operation within open time."""
    calendar, heads, tails = closing.blocks
    block = fitting = 0
    while fitting < len(calendar):
        head, tail = heads[kind, block], tails[kind, block]
        fitted = fit(closing.stretches, calendar[block], start + head, tail - head) - head
        start, fitting = fitted, fitting + 1 if fitted == start else 1
        block = block + 1 if block + 1 < len(calendar) else 0
    return start


@kernel
def _around_closures(closing: Closing, before: int, began: int, kind: int, start: int) -> int:
    calendar, heads, tails = closing.changing
    first = before == len(closing.product)
    for machine in range(len(calendar)):
        ran = closing.set_up_for[machine] if first else closing.product[before]
        needed = changeover(closing.changeovers, closing.stage[machine], ran, closing.product[kind])
        free = began + tails[before, machine]
        ready = after_work(closing.stretches, calendar[machine], free, needed)
        start = max(start, ready - heads[kind, machine])
    return first_fit(closing, kind, start)


@kernel
def next_start(line: Line, before: int, began: int, kind: int) -> int:
    """When `kind` can start if it follows `before`, which `began`."""
    at = np.uint64(kind)
    start = max(began + line.delay[np.uint64(before), at], line.release[at])
    if len(line.closing.blocks.calendar):
        stretches = line.closing.stretches
        stretch = np.uint64(stretch_at(stretches, ALL_OPEN, began))
        if began < stretches.opens[stretch] or start + line.span[at] > stretches.closes[stretch]:
            return _around_closures(line.closing, before, began, kind, start)
    return start


@kernel
def lateness_at(line: Line, kind: int, start: int) -> int:
    at = np.uint64(kind)
    return line.weight[at] * max(start - line.latest[at], 0)


@kernel
def room_to_slip(closing: Closing, kind: int, start: int, most: int) -> int:
    """How much later the job could start before it meets a closure, up to `most`."""
    calendar, heads, tails = closing.blocks
    for block in range(len(calendar)):
        tail = tails[kind, block]
        if tail > heads[kind, block]:
            stretch = stretch_at(closing.stretches, calendar[block], start + tail - 1)
            most = min(most, closing.stretches.closes[stretch] - start - tail)
    return most


@kernel
def first_fits(closing: Closing, starts: np.ndarray) -> None:
    """Put off each kind's start until it fits."""
    for kind in range(len(starts)):
        starts[kind] = first_fit(closing, kind, starts[kind])
