"""A schedule's one list of operations, on which the chart, pages, files and figures all draw."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nwfs_engine._model.ticks import Ticks
from nwfs_engine._model.timetable import NO_MACHINE, Mask, Timetable


class Timing(NamedTuple):
    """By position: the start in ticks, and by stage the machine or NO_MACHINE."""

    starts: Ticks
    machines: Ticks

    @classmethod
    def of(cls, starts: Sequence[int], machines: Sequence[Sequence[int]], stages: int) -> "Timing":
        table = np.array(machines, dtype=np.int64).reshape(len(starts), stages)
        return cls(np.array(starts, dtype=np.int64), table)

    def same_as(self, other: "Timing") -> bool:
        return all(map(np.array_equal, self, other))


@dataclass(frozen=True, eq=False)
class Operations:
    """Parallel arrays, sorted by machine, then by the stages that need none, and then by time.

    `machine` is an index into the instance's `all_machines`, or −1. `changeover` is the open time
    needed beforehand, and `changeover_start` the latest moment at which it can begin.
    """

    position: Ticks
    stage: Ticks
    machine: Ticks
    start: NDArray[Any]
    finish: NDArray[Any]
    changeover: NDArray[Any]
    changeover_start: NDArray[Any]

    def __len__(self) -> int:
        return len(self.position)

    def subset(self, which: Mask | Ticks | slice) -> "Operations":
        return Operations(*(getattr(self, field.name)[which] for field in fields(self)))

    def on(self, machine: int) -> "Operations":
        return self.subset(self.machine == machine)

    def resting_at(self, stage: int) -> "Operations":
        """Those at a stage that needs no machine."""
        return self.subset((self.machine == NO_MACHINE) & (self.stage == stage))

    def of(self, position: int) -> "Operations":
        """One unit's, in the order of the stages."""
        own = np.flatnonzero(self.position == position)
        return self.subset(own[self.stage[own].argsort()])


def in_units(operations: Operations, scale: int) -> Operations:
    columns = [getattr(operations, field.name) for field in fields(operations)]
    columns[3:] = (ticks / scale for ticks in columns[3:])
    for column in columns:
        column.flags.writeable = False
    return Operations(*columns)


def list_operations(timetable: Timetable, rows: Sequence[int], timing: Timing) -> Operations:
    """In ticks. `rows` begins with the pins."""
    index = np.array(rows, dtype=np.int64)
    times = timetable.unit_times(index)
    stage, position = np.nonzero(~timetable.skipped[index].T)
    machine = timing.machines[position, stage]
    finish = timing.starts[position] + times.cumsum(axis=1)[position, stage]
    start = finish - times[position, stage]
    if not (timetable.in_order and all(timetable.pools)):
        lane = np.where(machine == NO_MACHINE, timetable.machines + stage, machine)
        ties = (position,) if timetable.in_order else (stage, position, finish)
        order = np.lexsort((*ties, start, lane))
        columns = position, stage, machine, start, finish
        position, stage, machine, start, finish = (column[order] for column in columns)
    changeover = _changeovers(timetable, rows, position, stage, machine)
    changeover_start = start - changeover
    if timetable.calendars.any_closed and changeover.any():
        calendars = timetable.calendars.covering(int(finish.max())).calendars
        paused = (changeover > 0) & ~among_pins(timetable, position, machine)
        for number, calendar in enumerate(calendars):
            if calendar and (own := paused & (machine == number)).any():
                changeover_start[own] = calendar.begin_of(start[own], changeover[own])
    return Operations(position, stage, machine, start, finish, changeover, changeover_start)


def first_on_machine(machine: Ticks) -> Mask:
    return np.diff(machine, prepend=NO_MACHINE - 1) != 0


def among_pins(timetable: Timetable, position: Ticks, machine: Ticks) -> Mask:
    """Where a pinned operation follows another or none, so that closed time does not count."""
    pinned = position < len(timetable.pinned_rows)
    return pinned & (np.roll(pinned, 1) | first_on_machine(machine))


def _changeovers(
    timetable: Timetable, rows: Sequence[int], position: Ticks, stage: Ticks, machine: Ticks
) -> Ticks:
    ticks = np.zeros(len(position), dtype=np.int64)
    costly = np.array(timetable.changeovers.costly_stages)[stage] & (machine != NO_MACHINE)
    if not costly.any():
        return ticks
    numbers: dict[str, int] = {}
    of_unit = [numbers.setdefault(timetable.products[row], len(numbers)) for row in rows]
    at_first = [numbers.setdefault(name, len(numbers)) for name in timetable.first_products]
    after, first = np.take(of_unit, position), first_on_machine(machine)
    before = np.where(first, np.take(at_first, machine), np.roll(after, 1))
    costly &= first | (position != np.roll(position, 1))
    pairs, pair_of = np.unique((before * len(numbers) + after)[costly], return_inverse=True)
    names, between = list(numbers), timetable.changeovers.between
    table = [between(names[p // len(names)], names[p % len(names)]) for p in pairs.tolist()]
    ticks[costly] = np.array(table, np.int64).reshape(-1, timetable.stages)[pair_of, stage[costly]]
    return ticks
