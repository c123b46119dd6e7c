"""Kernels that find where a job fits among the operations booked so far, and book it.

They follow the rules of the model's `Floor`.
"""

from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.plant.kernels import (
    Changeovers,
    Stretches,
    after_work,
    changeover,
    stretch_at,
)

FIRST_STEP, STEPS, DURATION, RELEASE, DUE, WEIGHT, PRODUCT = range(7)
STAGE, OFFSET, LENGTH, FIRST_CHOICE, CHOICES = range(5)
BOTTOM, TOP, CURSOR, CALENDAR, CHANGING, OPEN_FROM, OPEN_TO = range(7)
BEGIN, END, MADE, AT_STAGE = range(4)
ANY_MACHINE = -1
_NEVER = 2**61


class Shop(NamedTuple):
    """A row of `kinds` points to its rows of `steps`, and each of those to its `choices`."""

    kinds: np.ndarray
    steps: np.ndarray
    choices: np.ndarray
    stretches: Stretches
    changeovers: Changeovers
    horizon: int
    in_order: bool


class Bookings(NamedTuple):
    """Each machine's operations in order of time, in `booked` from its BOTTOM up to its TOP.

    The first stands for the state at time 0. CURSOR, OPEN_FROM and OPEN_TO remember the place and
    the open stretch that were looked up last. `effort` counts the places tried.
    """

    machines: np.ndarray
    booked: np.ndarray
    chosen: np.ndarray
    effort: np.ndarray


@kernel
def _first_ending_after(floor: Bookings, machine: int, time: int) -> int:
    top = floor.machines[machine, TOP]
    index = min(floor.machines[machine, CURSOR], top)
    while index < top and floor.booked[index, END] <= time:
        index += 1
    while floor.booked[index - 1, END] > time:
        index -= 1
    return index


@kernel
def _in_open_time(shop: Shop, floor: Bookings, machine: int, time: int, length: int) -> int:
    state, stretches = floor.machines, shop.stretches
    if state[machine, OPEN_FROM] <= time <= state[machine, OPEN_TO] - length or length == 0:
        return time
    index = stretch_at(stretches, state[machine, CALENDAR], time)
    while max(time, stretches.opens[index]) + length > stretches.closes[index]:
        index += 1
    state[machine, OPEN_FROM] = stretches.opens[index]
    state[machine, OPEN_TO] = stretches.closes[index]
    return max(time, stretches.opens[index])


@kernel
def _changed_over(shop: Shop, floor: Bookings, machine: int, time: int, work: int) -> int:
    state = floor.machines
    if state[machine, OPEN_FROM] <= time <= state[machine, OPEN_TO] - work:
        return time + work
    return after_work(shop.stretches, state[machine, CALENDAR], time, work)


@kernel
def _slot(
    shop: Shop, floor: Bookings, machine: int, step: int, product: int, time: int
) -> tuple[int, int]:
    """The first time from `time` on, and what it wastes: changeover above all, then idle time."""
    booked, top = floor.booked, floor.machines[machine, TOP]
    stage, length = shop.steps[step, STAGE], shop.steps[step, LENGTH]
    changing = floor.machines[machine, CHANGING]
    index = top if shop.in_order else _first_ending_after(floor, machine, time)
    while True:
        ready, needed = booked[index - 1, END], 0
        if changing:
            needed = changeover(shop.changeovers, stage, booked[index - 1, MADE], product)
            if needed:
                ready = _changed_over(shop, floor, machine, ready, needed)
            elif length == 0 and booked[index - 1, BEGIN] == ready and not shop.in_order:
                ready += 1
        time = _in_open_time(shop, floor, machine, max(time, ready), length)
        if index == top:
            break
        free = time + length
        if changing and free <= booked[index, BEGIN]:
            after = changeover(
                shop.changeovers, booked[index, AT_STAGE], product, booked[index, MADE]
            )
            free = _changed_over(shop, floor, machine, free, after)
        if free <= booked[index, BEGIN] and time < booked[index, END]:
            break
        index += 1
    floor.machines[machine, CURSOR] = index
    return time, min(needed, 2**30) * 2**30 + min(time - ready, 2**30 - 1)


@kernel
def earliest(
    shop: Shop, floor: Bookings, kind: int, start: int, machines: np.ndarray, bound_step: int
) -> int:
    """The first start from `start` on.

    By step, `machines` holds those that are preferred, and then those chosen. At `bound_step` the
    job waits for the preferred one.
    """
    first, steps = shop.kinds[kind, FIRST_STEP], shop.kinds[kind, STEPS]
    product = shop.kinds[kind, PRODUCT]
    own = fitting = effort = 0
    while fitting < steps:
        step = first + own
        time = start + shop.steps[step, OFFSET]
        preferred, soonest, least_waste, chosen = machines[own], _NEVER, _NEVER, 0
        for choice in range(-1, shop.steps[step, CHOICES] * (own != bound_step)):
            machine = (
                preferred if choice < 0 else shop.choices[shop.steps[step, FIRST_CHOICE] + choice]
            )
            if machine == (ANY_MACHINE if choice < 0 else preferred):
                continue
            found, waste = _slot(shop, floor, machine, step, product, time)
            effort += 1
            if choice < 0 or found < soonest or (found == soonest and waste < least_waste):
                soonest, least_waste, chosen = found, waste * (choice >= 0), machine
                if soonest == time and least_waste == 0:
                    break
        if soonest > time:
            start, fitting = start + soonest - time, 0
        # Until the start is final, a choice must not turn into a preference.
        floor.chosen[own] = chosen
        fitting, own = fitting + 1, own + 1 if own + 1 < steps else 0
    for own in range(steps):
        machines[own] = floor.chosen[own]
    floor.effort[0] += effort + 2 * steps
    return start


@kernel
def book(shop: Shop, floor: Bookings, kind: int, start: int, machines: np.ndarray) -> None:
    booked = floor.booked
    for own in range(shop.kinds[kind, STEPS]):
        step, machine = shop.kinds[kind, FIRST_STEP] + own, machines[own]
        begin, index = start + shop.steps[step, OFFSET], floor.machines[machine, TOP]
        floor.machines[machine, TOP] += 1
        while booked[index - 1, END] > begin:
            for column in range(4):
                booked[index, column] = booked[index - 1, column]
            index -= 1
        booked[index, BEGIN], booked[index, END] = begin, begin + shop.steps[step, LENGTH]
        booked[index, MADE] = shop.kinds[kind, PRODUCT]
        booked[index, AT_STAGE] = shop.steps[step, STAGE]


@kernel
def unbook(shop: Shop, floor: Bookings, kind: int, start: int, machines: np.ndarray) -> None:
    """Takes back the job that was booked last."""
    booked = floor.booked
    for own in range(shop.kinds[kind, STEPS] - 1, -1, -1):
        step, machine = shop.kinds[kind, FIRST_STEP] + own, machines[own]
        end = start + shop.steps[step, OFFSET] + shop.steps[step, LENGTH]
        floor.machines[machine, TOP] -= 1
        index = top = floor.machines[machine, TOP]
        while booked[index, END] > end or booked[index, BEGIN] > end - shop.steps[step, LENGTH]:
            index -= 1
        for place in range(index, top):
            for column in range(4):
                booked[place, column] = booked[place + 1, column]
