"""Edits to the machines of a stage, and to when they work."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import TypeVar

from nwfs_engine._edits.names import require_name, spelled_as
from nwfs_engine._edits.pinned import refusal
from nwfs_engine._edits.unchecked import checked, unchecked
from nwfs_engine._model.changeovers import ANY
from nwfs_engine._model.data import LineData
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.line import Downtime, Hours, Pool
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.validation import MAX_ALL_MACHINES, pool_problem

Entry = TypeVar("Entry", Hours, Downtime)


def is_counted(data: LineData, stage: int) -> bool:
    """Whether the stage's machines are only a number, and so are named after it."""
    machines = data.machines_at(stage)
    return bool(machines) and machines == Pool.counted(data.machines[stage], len(machines)).machines


def stages_of(data: LineData, machine: str) -> list[str]:
    return [name for stage, name in enumerate(data.machines) if machine in data.machines_at(stage)]


def is_shared_name(data: LineData, name: str) -> bool:
    """Whether a machine has the name of a stage that has other machines."""
    if name not in data.machines or name not in data.all_machines:
        return False
    return bool({*data.machines_at(data.machines.index(name))} - {name})


def line_names(data: LineData) -> list[str]:
    """Whatever can have hours or downtime: each stage, followed by its machines."""
    stages = enumerate(data.machines)
    return [*dict.fromkeys(n for stage, name in stages for n in (name, *data.machines_at(stage)))]


def hours_in_force(data: LineData, name: str) -> list[Hours]:
    """Its own, else its stages', else the line's. With none, it is always open."""
    for owners in [name], stages_of(data, name), [ANY]:
        if rows := [row for row in data.hours if row.machine in owners]:
            return rows
    return []


def set_hours(plan: Plan, hours: Mapping[str, Sequence[Hours]]) -> Plan:
    """Replace the hours of each machine, stage or "*". With none, it inherits again."""
    rows = [row for row in plan.instance.hours if row.machine not in hours]
    rows += [replace(row, machine=name) for name, own in hours.items() for row in own]
    if set(rows) == set(plan.instance.hours):
        return plan
    return plan.with_instance(replace(plan.instance, hours=rows))


def set_downtime(plan: Plan, entries: Sequence[Downtime]) -> Plan:
    return plan.with_instance(replace(plan.instance, downtime=entries))


def end_after(data: LineData, entry: Downtime, start: float | datetime) -> float | datetime:
    """The end of `entry` with a new `start`. If that passes the end, it keeps its length."""
    was, end, now = (data.time_of(when) or 0 for when in (entry.start, entry.end, start))
    if now < end:
        return entry.end
    if isinstance(start, datetime) and data.clock:
        return data.clock.at(now + end - was).replace(tzinfo=None)
    return now + end - was


def with_clock(plan: Plan, start: datetime) -> Plan:
    """A start and a unit where the plan has none."""
    instance = plan.instance
    return plan.with_instance(
        replace(instance, start=instance.start or start, unit=instance.unit or "minutes")
    )


def set_machines(plan: Plan, stage: int, machines: int | Sequence[str]) -> Plan:
    """Give a stage a number of machines, or these names, or with no names, none.

    A new name in the place of a lost one is that machine, and keeps its hours, downtime and pins.
    """
    instance = plan.instance
    name, old = instance.machines[stage], instance.machines_at(stage)
    new = _machine_names(instance, stage, machines)
    lost = [m for m in old if m not in new and stages_of(instance, m) == [name]]
    renames = dict(zip(lost, (m for m in new if m not in instance.all_machines), strict=False))
    data = with_machines_renamed(_with_pinned_machines(plan), renames)
    if name in renames:
        # They were the stage's too. Only a stop belongs to the machine that was there.
        stops = zip(instance.downtime, data.downtime, strict=True)
        downtime = [was if was.open and was.machine == name else now for was, now in stops]
        others = {machine: to for machine, to in renames.items() if machine != name}
        data = replace(data, hours=_renamed(instance.hours, others), downtime=downtime)
    pins = []
    for pin in data.pins:
        kept = list(pin.machines)
        if kept and kept[stage] not in (None, *new):
            if new and len(old) > 1:
                raise refusal(instance.jobs[pin.row], f'"{kept[stage]}" must stay at "{name}"')
            kept[stage] = None
        pins.append(replace(pin, machines=kept))
    pools = [*(pool for pool in data.pools if pool.stage != name), Pool(name, new)]
    edited = checked(tidied(replace(data, pools=pools, pins=pins)))
    if edited.in_order and pins:
        edited = replace(edited, pins=[replace(pin, machines=()) for pin in pins])
    return plan.with_instance(edited)


def _with_pinned_machines(plan: Plan) -> LineData:
    """Pins on a line in order name no machines, so they would be free to take a new one."""
    instance = plan.instance
    pins = [
        replace(pin, machines=plan.current.machine_names[position])
        for position, pin in enumerate(instance.pins)
    ]
    return replace(unchecked(instance), pins=pins)


def rename_machine(plan: Plan, old: str, new: str) -> Plan:
    """Rename one machine or person, at every stage that it serves."""
    instance = plan.instance
    if old == new:
        return plan
    require_name(new)
    alone = [instance.machines_at(k) == (old,) for k, n in enumerate(instance.machines) if n == new]
    if new in line_names(instance) and not any(alone):
        raise InputError(f'There is already a stage or machine called "{new}".')
    data = with_machines_renamed(unchecked(instance), {old: new})
    return plan.with_instance(checked(tidied(data)))


def with_machines_renamed(data: LineData, names: Mapping[str, str]) -> LineData:
    """A machine that takes its stage's name keeps its own hours, if it has any."""
    displaced = {names[row.machine] for row in data.hours if row.machine in names} - {*names}
    hours = _renamed((row for row in data.hours if row.machine not in displaced), names)
    # Under a stage's name, they are the hours of its other machines too.
    shared = {name for name in names if is_shared_name(data, name)} - {*names.values()}
    hours += (row for row in data.hours if row.machine in shared)
    return replace(
        data,
        pools=[
            Pool(name, [names.get(machine, machine) for machine in data.machines_at(stage)])
            for stage, name in enumerate(data.machines)
        ],
        hours=hours,
        downtime=_renamed(data.downtime, names),
        last_products=[(names.get(m, m), product) for m, product in data.last_products],
        pins=[
            replace(pin, machines=[m and names.get(m, m) for m in pin.machines])
            for pin in data.pins
        ],
    )


def tidied(data: LineData) -> LineData:
    """Without pools that say nothing, or entries for stages and machines that have gone."""
    names = {ANY, *line_names(data)}
    pools = (Pool(name, data.machines_at(stage)) for stage, name in enumerate(data.machines))
    return replace(
        data,
        pools=[pool for pool in pools if pool.machines != (pool.stage,)],
        hours=[row for row in data.hours if row.machine in names],
        downtime=[entry for entry in data.downtime if entry.machine in names],
        last_products=[last for last in data.last_products if last[0] in data.all_machines],
    )


def _renamed(entries: Iterable[Entry], names: Mapping[str, str]) -> list[Entry]:
    return [replace(entry, machine=names.get(entry.machine, entry.machine)) for entry in entries]


def _machine_names(instance: Instance, stage: int, machines: int | Sequence[str]) -> Sequence[str]:
    name = instance.machines[stage]
    if isinstance(machines, int):
        if not 1 <= machines <= MAX_ALL_MACHINES:
            raise InputError(
                f"The count must be from 1 to {MAX_ALL_MACHINES}. For a stage without a machine, "
                'choose "none needed".'
            )
        return Pool.counted(name, machines).machines
    elsewhere = [m for m in instance.all_machines if stages_of(instance, m) != [name]]
    names = [spelled_as(machine, elsewhere) for machine in machines]
    if problem := pool_problem(Pool(name, names), instance.machines):
        raise InputError(problem)
    for other in {*names} & {*instance.machines} - {name, *instance.all_machines}:
        raise InputError(f'"{other}" is a stage. To share its machines, give their names.')
    return names
