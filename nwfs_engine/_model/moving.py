"""Changing a schedule by hand, and carrying one over to edited data."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from nwfs_engine._model.checking import timing_from
from nwfs_engine._model.clock import SECONDS_PER_UNIT
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.operations import Timing
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._model.ticks import Ticks, to_ticks
from nwfs_engine._model.timetable import NO_MACHINE
from nwfs_engine._model.timing import NoRoomError, Wish, granted, pinned


class Moved(NamedTuple):
    """`positions` is where the moved units now are."""

    schedule: Schedule
    positions: tuple[int, ...]


def move_together(schedule: Schedule, positions: Sequence[int], to: int) -> Moved:
    """The units at `positions` one after the other, with the first of them at `to`."""
    return Moved(*schedule._rearranged(positions, to))


def move_to_machine(
    schedule: Schedule, position: int, stage: int, machine: str, to: int | None = None
) -> Moved:
    """One operation on another machine of its stage, and its job at `to` or where it is."""
    instance, label = schedule.instance, schedule.labels[position]
    if position < len(instance.pins):
        raise InputError(f'"{label}" is pinned, so it keeps its machines.')
    if machine not in instance.machines_at(stage):
        raise InputError(f'"{machine}" does not do "{instance.machines[stage]}".')
    if instance._timetable.skipped[schedule.rows[position], stage]:
        raise InputError(f'"{label}" skips "{instance.machines[stage]}".')
    choice = stage, instance.all_machines.index(machine)
    return Moved(*schedule._rearranged([position], position if to is None else to, choice))


def carried_over(
    previous: Schedule, instance: Instance, new_rows: Sequence[int | None] | None = None
) -> Schedule:
    """`previous` on other data. `new_rows` says where each row went; by default, names do.

    Where jobs can overtake, each unit keeps its start and machines if they still fit.
    """
    units = matched_units(previous, instance, new_rows)
    timetable = instance._timetable
    rows = [*timetable.pinned_rows, *units.values()]
    if timetable.in_order or previous.instance.in_order:
        return Schedule.following(instance, rows)
    kept = timing_on(previous, instance)
    kept = Timing(kept.starts[list(units)], kept.machines[list(units)])
    if len(rows) == timetable.units:
        whole = (np.concatenate(parts) for parts in zip(pinned(timetable)[0], kept, strict=True))
        if not (unchanged := Schedule._timed(instance, rows, Timing(*whole)))._problem():
            return unchanged
    return _granted(instance, rows, kept)


def placed_near(
    instance: Instance,
    rows: Sequence[int],
    starts: Sequence[float],
    machines: Sequence[Sequence[str | None]],
) -> Schedule:
    """For what `Schedule.placed` refuses: each unit from its start on, on its machines if free.

    A line in order keeps just the order.
    """
    if not instance.in_order:
        with suppress(InputError):
            wanted, pins = timing_from(instance, rows, starts, machines), len(instance.pins)
            return _granted(instance, rows, Timing(wanted.starts[pins:], wanted.machines[pins:]))
    return Schedule.following(instance, rows)


def _granted(instance: Instance, rows: Sequence[int], wanted: Timing) -> Schedule:
    """`wanted` is for the `rows` behind the pins. Units that `rows` lacks come last."""
    timetable, in_order = instance._timetable, Schedule.following(instance, rows)
    free = rows[len(instance.pins) :]
    wishes = list(map(Wish, free, wanted.starts.tolist(), wanted.machines.tolist()))
    wishes += map(Wish, (Counter(in_order.rows) - Counter(rows)).elements())
    placed = [*timetable.pinned_rows, *(wish.row for wish in wishes)]
    try:
        return Schedule._timed(instance, placed, granted(timetable, wishes))
    except NoRoomError:
        return in_order


def matched_units(
    previous: Schedule, instance: Instance, new_rows: Sequence[int | None] | None = None
) -> dict[int, int]:
    """The new row of each old position whose unit is still to be placed, in the old order."""
    if new_rows is None:
        row_of = {job.name: row for row, job in enumerate(instance.jobs)}
        new_rows = [row_of.get(job.name) for job in previous.instance.jobs]
    started, left = Counter(pin.row for pin in instance.pins), list(instance._timetable.counts)
    units = {}
    for position, old_row in enumerate(previous.rows):
        row = new_rows[old_row]
        if row is None or row >= len(left):
            continue
        if started[row]:
            started[row] -= 1
        elif left[row]:
            left[row] -= 1
            units[position] = row
    return units


def timing_on(previous: Schedule, instance: Instance) -> Timing:
    """The old starts and machines, in the ticks and indexes of `instance`."""
    old, timetable = previous.instance, instance._timetable
    factor, offset = time_conversion(old, instance)
    starts = to_ticks(np.maximum(previous.job_starts * factor + offset, 0), timetable.scale)
    renumbered = np.append(_places(old.all_machines, instance.all_machines), NO_MACHINE)
    columns = np.append(previous._timing.machines, np.full((len(starts), 1), NO_MACHINE), axis=1)
    return Timing(starts, renumbered[columns[:, _places(instance.machines, old.machines)]])


def time_conversion(old: Instance, new: Instance) -> tuple[float, float]:
    """The factor and offset that turn old times into new ones, after a change of unit or start."""
    if not (old.unit and new.unit):
        return 1, 0
    offset = new.clock.time_of(old.clock.at(0)) if old.clock and new.clock else 0
    return SECONDS_PER_UNIT[old.unit] / SECONDS_PER_UNIT[new.unit], offset


def _places(names: Sequence[str], among: Sequence[str]) -> Ticks:
    """Where each name is, or −1. A new name in the place of a lost one is a renaming."""
    index = {name: place for place, name in enumerate(among)}
    renamed = [len(names) == len(among) and among[k] not in names for k in range(len(names))]
    places = [index.get(name, k if renamed[k] else -1) for k, name in enumerate(names)]
    return np.array(places, dtype=np.int64)
