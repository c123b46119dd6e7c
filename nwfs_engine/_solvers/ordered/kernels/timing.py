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


class Closing(NamedTuple):
    """The machines that ever close. `heads` and `tails` are by kind and such machine.

    The marker's tails are when the pins leave them, and `set_up_for` is the product that each ran.
    """

    stage: np.ndarray
    calendar: np.ndarray
    heads: np.ndarray
    tails: np.ndarray
    product: np.ndarray
    set_up_for: np.ndarray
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
    machines = len(closing.calendar)
    machine = fitting = 0
    while fitting < machines:
        head, tail = closing.heads[kind, machine], closing.tails[kind, machine]
        fitted = fit(closing.stretches, closing.calendar[machine], start + head, tail - head) - head
        start, fitting = fitted, fitting + 1 if fitted == start else 1
        machine = machine + 1 if machine + 1 < machines else 0
    return start


@kernel
def _around_closures(closing: Closing, before: int, began: int, kind: int, start: int) -> int:
    first = before == len(closing.product)
    for machine in range(len(closing.calendar)):
        ran = closing.set_up_for[machine] if first else closing.product[before]
        needed = changeover(closing.changeovers, closing.stage[machine], ran, closing.product[kind])
        free = began + closing.tails[before, machine]
        ready = after_work(closing.stretches, closing.calendar[machine], free, needed)
        start = max(start, ready - closing.heads[kind, machine])
    return first_fit(closing, kind, start)


@kernel
def next_start(line: Line, before: int, began: int, kind: int) -> int:
    """When `kind` can start if it follows `before`, which `began`."""
    at = np.uint64(kind)
    start = max(began + line.delay[np.uint64(before), at], line.release[at])
    if len(line.closing.calendar):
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
    for machine in range(len(closing.calendar)):
        tail = closing.tails[kind, machine]
        if tail > closing.heads[kind, machine]:
            stretch = stretch_at(closing.stretches, closing.calendar[machine], start + tail - 1)
            most = min(most, closing.stretches.closes[stretch] - start - tail)
    return most


@kernel
def first_fits(closing: Closing, starts: np.ndarray) -> None:
    """Put off each kind's start until it fits."""
    for kind in range(len(starts)):
        starts[kind] = first_fit(closing, kind, starts[kind])
