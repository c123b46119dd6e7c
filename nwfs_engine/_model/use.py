"""How machines and stages spend a schedule's time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from nwfs_engine._model.instance import Instance
from nwfs_engine._model.operations import Operations
from nwfs_engine._model.ticks import Ticks
from nwfs_engine._model.timetable import NO_MACHINE


@dataclass(frozen=True)
class MachineUse:
    """How one machine, or all of a stage together, spend the makespan. `idle` is open time."""

    machine: str
    busy: float
    changeover: float
    idle: float
    closed: float = 0

    @property
    def share(self) -> float:
        """The part of the open time that goes on work and changeovers."""
        in_use = self.busy + self.changeover
        return in_use / (in_use + self.idle) if in_use else 0


def use_by_machine(instance: Instance, operations: Operations) -> tuple[MachineUse, ...]:
    """`operations` are in ticks, here and below."""
    return _records(instance, instance.all_machines, _machine_ticks(instance, operations))


def use_by_stage(instance: Instance, operations: Operations) -> tuple[MachineUse, ...]:
    """A machine that serves several stages is idle for each only when it serves none."""
    timetable, machines = instance._timetable, _machine_ticks(instance, operations)
    ticks = _work(operations.stage, operations, timetable.stages)
    for stage, pool in enumerate(timetable.pools):
        ticks[stage, 2:] = machines[list(pool), 2:].sum(axis=0)
    return _records(instance, instance.machines, ticks)


def busiest(uses: Sequence[MachineUse], among: Sequence[int]) -> int:
    return max(among, key=lambda index: (uses[index].share, -uses[index].idle), default=0)


def _work(group: Ticks, operations: Operations, groups: int) -> Ticks:
    """Columns as in MachineUse, of which the first two are filled in."""
    ticks = np.zeros((groups, 4), dtype=np.int64)
    np.add.at(ticks[:, 0], group, operations.finish - operations.start)
    np.add.at(ticks[:, 1], group, operations.changeover)
    return ticks


def _machine_ticks(instance: Instance, operations: Operations) -> Ticks:
    timetable, makespan = instance._timetable, int(operations.finish.max(initial=0))
    booked = operations.subset(operations.machine != NO_MACHINE)
    ticks = _work(booked.machine, booked, timetable.machines)
    calendars = timetable.calendars.covering(makespan).calendars
    open_time = np.array([c.open_until(makespan) if c else makespan for c in calendars], np.int64)
    in_use = ticks.sum(axis=1)
    # A pinned job may run into closed time, and the machine then was open for it.
    ticks[:, 2] = np.maximum(open_time - in_use, 0)
    ticks[:, 3] = makespan - in_use - ticks[:, 2]
    return ticks


def _records(instance: Instance, names: Sequence[str], ticks: Ticks) -> tuple[MachineUse, ...]:
    times = (ticks / instance._timetable.scale).tolist()
    return tuple(MachineUse(name, *row) for name, row in zip(names, times, strict=True))
