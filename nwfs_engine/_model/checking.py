"""Starts and machines from outside are believed only after this check."""

from collections.abc import Callable, Iterable, Sequence
from numbers import Real

import numpy as np

from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.operations import Operations, Timing, first_on_machine
from nwfs_engine._model.rules import first_breach
from nwfs_engine._model.ticks import decimal_text, to_ticks
from nwfs_engine._model.timetable import NO_MACHINE
from nwfs_engine._model.timing import pinned
from nwfs_engine._model.validation import time_problem


def timing_from(
    instance: Instance,
    rows: Sequence[int],
    starts: Iterable[float],
    machines: Sequence[Sequence[str | None]] | None,
) -> Timing:
    """In ticks and indexes. Raises InputError for what is no start or no machine."""
    timetable, starts = instance._timetable, list(starts)
    named = [[None] * timetable.stages] * len(rows) if machines is None else machines
    if not len(rows) == len(starts) == len(named) or {*map(len, named)} - {timetable.stages}:
        raise InputError("Every unit needs a start, and an entry for the machine of every stage.")
    index = {name: machine for machine, name in enumerate(instance.all_machines)}
    only = [pool[0] if len(pool) == 1 else NO_MACHINE for pool in timetable.pools]
    table: list[list[int]] = []
    for row, start, names in zip(rows, starts, named, strict=True):
        if not 0 <= row < len(instance.jobs):
            raise InputError(f"The order names row {row}, which does not exist.")
        job = instance.jobs[row].name
        if not isinstance(start, Real) or not 0 <= start * timetable.scale < 2**59:
            problem = time_problem(start) or "is too late"
            raise InputError(f'The start of "{job}" {problem}.')
        if unknown := [name for name in names if name is not None and name not in index]:
            raise InputError(f'"{job}" is put on "{unknown[0]}", which is not a machine.')
        table.append([only[k] if name is None else index[name] for k, name in enumerate(names)])
    timing = Timing.of(to_ticks(starts, timetable.scale).tolist(), table, timetable.stages)
    timing.machines[timetable.skipped[list(rows)]] = NO_MACHINE
    return timing


def timing_problem(
    instance: Instance,
    rows: Sequence[int],
    timing: Timing,
    operations: Operations,
    label: Callable[[int], str],
) -> str | None:
    """The first reason why the schedule cannot be run. `operations` are in ticks."""
    timetable, count = instance._timetable, len(instance.pins)
    pins = pinned(timetable)[0]
    moved = timing.starts[:count] != pins.starts
    if (moved := moved | (timing.machines[:count] != pins.machines).any(axis=1)).any():
        return f'"{label(int(moved.argmax()))}" is pinned, so it keeps its start and machines.'
    starts = timing.starts[count:]
    if (early := starts < timetable.earliest[list(rows[count:])]).any():
        return f'"{label(count + int(early.argmax()))}" starts before its earliest start.'
    if (early := starts < pins.starts.max(initial=0)).any():
        return f'"{label(count + int(early.argmax()))}" starts before a pinned job.'
    allowed = np.zeros((timetable.stages, timetable.machines + 1), dtype=np.bool_)
    for stage, pool in enumerate(timetable.pools):
        allowed[stage, list(pool) or NO_MACHINE] = True
    if (wrong := ~allowed[operations.stage, operations.machine]).any():
        at = int(wrong.argmax())
        stage_name = instance.machines[operations.stage[at]]
        return f'"{label(operations.position[at])}" is on no machine that does "{stage_name}".'
    following = ~first_on_machine(operations.machine) & (operations.machine != NO_MACHINE)
    ahead = np.roll(operations.position, 1)
    if timetable.in_order and (passed := following & (operations.position < ahead)).any():
        at = int(passed.argmax())
        return f'"{label(ahead[at])}" would overtake "{label(operations.position[at])}".'
    if breach := first_breach(timetable, operations):
        at = breach.operation
        when = _time_text(instance, operations.start[at])
        machine = instance.all_machines[operations.machine[at]]
        trouble = {
            "busy": f'it is still busy with "{label(ahead[at])}"',
            "changeover": "its changeover is not done",
            "closed": "it is not open for the whole operation",
        }[breach.kind]
        return f'"{label(operations.position[at])}" needs "{machine}" at {when}, but {trouble}.'
    return None


def _time_text(instance: Instance, ticks: int) -> str:
    time, clock = ticks / instance._timetable.scale, instance.clock
    if clock and clock.can_tell(time):
        return f"{clock.at(time):%Y-%m-%d %H:%M}"
    return decimal_text(time)
