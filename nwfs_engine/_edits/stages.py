"""Edits to the stages, which are the columns of times. All that names a stage follows it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from nwfs_engine._edits.changeovers import with_names_replaced
from nwfs_engine._edits.layout import Layout, new_places
from nwfs_engine._edits.line import (
    Entry,
    is_counted,
    is_shared_name,
    line_names,
    tidied,
    with_machines_renamed,
)
from nwfs_engine._edits.names import FreeNames, require_name
from nwfs_engine._edits.unchecked import checked, unchecked
from nwfs_engine._model.data import LineData
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.line import Pool
from nwfs_engine._model.plan import Plan


def arrange_stages(plan: Plan, layout: Layout) -> Plan:
    """Add, delete, duplicate and reorder stages.

    A duplicate has the same changeovers, hours and downtime. It gets machines of its own if they
    are only a number, and shares those that have names.
    """
    instance = plan.instance
    if not layout:
        raise InputError("A line needs at least one machine.")
    places = new_places(layout, len(instance.machines))
    free = FreeNames([*line_names(instance), *(entry.machine for entry in instance.changeovers)])
    stem = "Stage" if instance.pools else "Machine"
    names = []
    for place, source in enumerate(layout):
        if source is None:
            names.append(free.numbered(stem, place + 1))
        else:
            original = instance.machines[source]
            names.append(original if places[source] == place else free.like(original))
    return plan.with_instance(checked(restaged(unchecked(instance), layout, names)))


def rename_stage(plan: Plan, old: str, new: str) -> Plan:
    """Machines that are named after the stage take its new name too."""
    instance = plan.instance
    if old == new:
        return plan
    require_name(new)
    if new in instance.machines:
        raise InputError(f'There is more than one machine called "{new}".')
    stage = instance.machines.index(old)
    renames = _namesakes(instance, stage, new)
    taken = {*line_names(instance)} - {*renames}
    if instance.machines_at(stage) == (new,):
        taken.remove(new)
    if clashes := sorted(taken & {new, *renames.values()}):
        raise InputError(f'There is already a stage or machine called "{clashes[0]}".')
    data = unchecked(instance)
    if any(row.machine == new for row in data.hours):
        # The stage takes the name of its one machine, whose own hours are those in force.
        data = replace(data, hours=[row for row in data.hours if row.machine not in renames])
    data = with_machines_renamed(data, renames)
    if is_shared_name(instance, old):
        data = replace(data, hours=[*data.hours, *_copied(instance.hours, {old: new})])
    data = replace(
        data,
        machines=[new if name == old else name for name in data.machines],
        pools=[replace(pool, stage=new) if pool.stage == old else pool for pool in data.pools],
        changeovers=with_names_replaced(data.changeovers, machines={old: new}),
    )
    return plan.with_instance(checked(tidied(data)))


def restaged(data: LineData, layout: Layout, names: Sequence[str]) -> LineData:
    """`data` on the stages `names`, each filled from its place in `layout`."""

    def arranged(values: Sequence[Any], blank: object) -> list[Any]:
        return [blank if source is None else values[source] for source in layout] if values else []

    pools, changeovers = [], list(data.changeovers)
    hours, downtime = list(data.hours), list(data.downtime)
    pinned_on = [arranged(pin.machines, None) for pin in data.pins]
    for place, (source, name) in enumerate(zip(layout, names, strict=True)):
        if source is None:
            continue
        original = data.machines[source]
        copies = {} if name == original else _namesakes(data, source, name)
        pools.append(Pool(name, [copies.get(m, m) for m in data.machines_at(source)]))
        if name != original:
            changeovers += [
                replace(e, machine=name) for e in data.changeovers if e.machine == original
            ]
            hours += _copied(data.hours, {original: name} | copies)
            downtime += _copied(data.downtime, copies)
            for machines in filter(None, pinned_on):
                machines[place] = copies.get(machines[place], machines[place])
    return tidied(
        replace(
            data,
            machines=names,
            jobs=[
                replace(
                    job,
                    times=arranged(job.times, 0),
                    inherits=arranged(job.inherits, True),
                )
                for job in data.jobs
            ],
            catalogue=[replace(p, times=arranged(p.times, 0)) for p in data.catalogue],
            pins=[
                replace(pin, machines=machines, extra=arranged(pin.extra, 0))
                for pin, machines in zip(data.pins, pinned_on, strict=True)
            ],
            pools=pools,
            changeovers=changeovers,
            hours=hours,
            downtime=downtime,
        )
    )


def _namesakes(data: LineData, stage: int, name: str) -> dict[str, str]:
    """What the names that go by a stage's become if it is called `name`."""
    old, machines = data.machines[stage], data.machines_at(stage)
    names = {} if old in data.all_machines else {old: name}
    if is_counted(data, stage):
        names |= dict(zip(machines, Pool.counted(name, len(machines)).machines, strict=True))
    return names


def _copied(entries: Sequence[Entry], names: dict[str, str]) -> list[Entry]:
    return [replace(e, machine=names[e.machine]) for e in entries if e.machine in names]
