"""Checking operations against what machines can do."""

from typing import Literal, NamedTuple

import numpy as np

from nwfs_engine._model.operations import Operations, first_on_machine
from nwfs_engine._model.timetable import NO_MACHINE, Mask, Timetable


class Breach(NamedTuple):
    """What is wrong with one of the operations."""

    kind: Literal["busy", "changeover", "closed"]
    operation: int


def first_breach(timetable: Timetable, operations: Operations) -> Breach | None:
    """`operations` are in ticks."""
    first = first_on_machine(operations.machine)
    free = np.where(first, 0, np.roll(operations.finish, 1))
    on_machine = operations.machine != NO_MACHINE
    if (busy := on_machine & (operations.start < free)).any():
        return Breach("busy", int(busy.argmax()))
    if (hurried := on_machine & (operations.changeover_start < free)).any():
        return Breach("changeover", int(hurried.argmax()))
    unpinned = operations.position >= len(timetable.pinned_rows)
    if unpinned.any() and (closed := unpinned & in_closed_time(timetable, operations)).any():
        return Breach("closed", int(closed.argmax()))
    return None


def in_closed_time(timetable: Timetable, operations: Operations) -> Mask:
    closed = np.zeros(len(operations), dtype=np.bool_)
    if timetable.calendars.any_closed:
        horizon = timetable.calendars.covering(int(operations.finish.max(initial=0)))
        for machine, calendar in enumerate(horizon.calendars):
            if calendar and (own := operations.machine == machine).any():
                start, finish = operations.start[own], operations.finish[own]
                open_time = calendar.open_until(finish) - calendar.open_until(start)
                closed[own] = (open_time < finish - start) | (finish > horizon.end)
    return closed
