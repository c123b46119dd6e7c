"""Bringing in a list of orders, or a whole table."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from nwfs_engine._edits.line import tidied
from nwfs_engine._edits.names import FreeNames
from nwfs_engine._edits.products import following, is_blank, list_products, usual_times
from nwfs_engine._edits.stages import restaged
from nwfs_engine._edits.unchecked import checked, unchecked
from nwfs_engine._model.clock import SECONDS_PER_UNIT
from nwfs_engine._model.data import LineData
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.limit import Limit
from nwfs_engine._model.orders import Job
from nwfs_engine._model.plan import Plan


def add_orders(plan: Plan, jobs: Sequence[Job]) -> Plan:
    """`jobs` after the others. A name that is taken becomes "name (2)"."""
    instance = plan.instance
    added = _named_apart(_linked(instance, jobs), FreeNames([job.name for job in instance.jobs]))
    return plan.with_instance(replace(instance, jobs=[*instance.jobs, *added]))


def replace_orders(plan: Plan, jobs: Sequence[Job]) -> Plan:
    """`jobs` in the place of the orders, on the same line and with the same products.

    What is pinned has started, so it stays. An order of the same name keeps its place.
    """
    if _would_forget_products(plan.instance, jobs):
        plan = list_products(plan, plan.instance.products)
    instance = plan.instance
    pinned = Counter(pin.row for pin in instance.pins)
    incoming = _named_apart(_linked(instance, jobs), FreeNames(()))
    place_of = {job.name: place for place, job in enumerate(incoming)}
    started = []
    for row, units in sorted(pinned.items()):
        old, place = instance.jobs[row], place_of.get(instance.jobs[row].name)
        if place is None or incoming[place].product_name != old.product_name:
            started.append(replace(old, quantity=units))
        else:
            new = incoming[place]
            quantity = units if new.on_hold else max(new.quantity, units)
            kept: dict[str, Any] = {"times": old.times, "inherits": old.inherits, "on_hold": False}
            incoming[place] = replace(new, quantity=quantity, **kept)
    book = _named_apart([*started, *incoming], FreeNames(()))
    row_of = {job.name: row for row, job in enumerate(book)}
    new_rows = [row_of.get(job.name) for job in instance.jobs]
    pins = [replace(pin, row=row_of[instance.jobs[pin.row].name]) for pin in instance.pins]
    if (tuple(book), tuple(pins)) == (instance.jobs, instance.pins):
        return plan
    edited = replace(instance, jobs=book, pins=pins)
    if all(row is None for row in new_rows):
        return Plan(edited, plan.limit, plan.settings)
    return plan.with_instance(edited, new_rows)


def replace_table(plan: Plan, table: Instance) -> Plan:
    """A table's stages and jobs in the place of the plan's.

    The stages that both have keep all that is known of them. If there are none, it is another
    line, and only the plant's own hours and holidays stay.
    """
    old = plan.instance
    is_same_line = bool({*old.machines} & {*table.machines})
    unit = old.unit or table.unit if is_same_line else table.unit or old.unit
    given = _in_unit(unchecked(table), unit)
    line = _in_unit(replace(unchecked(old), jobs=(), pins=()), unit)
    layout = [old.machines.index(n) if n in old.machines else None for n in table.machines]
    line = restaged(line, layout, table.machines)
    limit = plan.limit if plan.limit.kind != "time" or old.unit in (None, unit) else Limit()
    if not is_same_line and (old.jobs or old.catalogue):
        line, limit = replace(line, changeovers=(), catalogue=(), resume_at=0), Limit()
    line = replace(
        line,
        start=line.start or given.start if is_same_line else given.start or line.start,
        time_zone=line.time_zone or given.time_zone,
        changeovers=given.changeovers or line.changeovers,
        pools=[*line.pools, *given.pools],
    )
    if old.machines != table.machines:
        jobs = _linked(line, given.jobs)
        return Plan(checked(tidied(replace(line, jobs=jobs))), limit, plan.settings)
    instance = checked(tidied(replace(line, jobs=old.jobs, pins=old.pins)))
    return replace_orders(plan.with_instance(instance), given.jobs)


def jobs_in_unit(table: Instance, unit: str | None) -> Sequence[Job]:
    return _in_unit(unchecked(table), unit).jobs


def _linked(data: LineData, jobs: Iterable[Job]) -> list[Job]:
    """Each job following its product, or if blank, with the times that the product's jobs have."""
    usual, linked = usual_times(data.jobs), []
    for job in jobs:
        if product := data.product_named(job.product_name):
            job = job if job.inherits else following(job, product)
        elif is_blank(job):
            job = replace(job, times=usual.get(job.product_name, job.times))
        linked.append(job)
    return linked


def _named_apart(jobs: Iterable[Job], names: FreeNames) -> list[Job]:
    pairs = ((job, names.like(job.name)) for job in jobs)
    return [j if n == j.name else replace(j, name=n, product=j.product_name) for j, n in pairs]


def _would_forget_products(instance: Instance, jobs: Sequence[Job]) -> bool:
    """Whether these orders take their times from the old jobs, and leave out some product."""
    usual = usual_times(instance.jobs)
    return (
        bool(jobs)
        and all(j.product and (is_blank(j) or j.times == usual.get(j.product)) for j in jobs)
        and not instance.catalogue
        and bool(usual.keys() - {job.product_name for job in jobs})
    )


def _in_unit(data: LineData, unit: str | None) -> LineData:
    """Only what a pasted table or a line without jobs holds is converted."""
    if not data.unit or not unit or data.unit == unit:
        return replace(data, unit=unit)
    factor = SECONDS_PER_UNIT[data.unit] / SECONDS_PER_UNIT[unit]

    def time(value: Any) -> Any:
        is_number = not (value is None or isinstance(value, str | datetime))
        return round(value * factor, 6) if is_number else value

    return replace(
        data,
        unit=unit,
        jobs=[
            replace(
                job,
                times=[*map(time, job.times)],
                due=time(job.due),
                earliest_start=time(job.earliest_start),
            )
            for job in data.jobs
        ],
        changeovers=[replace(entry, time=time(entry.time)) for entry in data.changeovers],
        downtime=[replace(e, start=time(e.start), end=time(e.end)) for e in data.downtime],
    )
