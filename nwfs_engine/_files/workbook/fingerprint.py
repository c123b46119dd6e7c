"""Digests that tell, on opening, what was edited in a spreadsheet program.

They are part of the formats: changing what goes into one makes every saved result look edited.
"""

import hashlib
import json
from collections.abc import Iterable, Sequence
from datetime import datetime

from nwfs_engine._files.wall_times import saved_moment, wall_time
from nwfs_engine._files.workbook.versions import has_own_times, has_plant_rules
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.limit import Limit
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.result import Result
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._model.ticks import FINEST_SCALE, to_ticks
from nwfs_engine._model.timing import pinned


def of_plan(plan: Plan) -> str:
    """The digests of the data, the order and the solver's claim, joined by dashes."""
    names = (plan.instance.jobs[row].name for row in plan.current.rows)
    claim = [of_claim(plan.result)] if plan.result else []
    return "-".join([of_data(plan.instance, plan.limit), of_order(names), *claim])


def of_data(instance: Instance, limit: Limit) -> str:
    jobs = [
        (job.name, job.product or "", int(job.quantity), bool(job.on_hold)) for job in instance.jobs
    ]
    start = instance.start and wall_time(instance.start, instance).isoformat(timespec="minutes")
    return _digest(
        instance.machines,
        jobs,
        to_ticks(instance._timetable.given_times, FINEST_SCALE).tolist(),
        [_when(job.due, instance) for job in instance.jobs],
        [(c.machine, c.from_product, c.to_product, _ticks(c.time)) for c in instance.changeovers],
        (instance.unit or "", start, instance.time_zone or ""),
        [(int(pin.row), _ticks(pin.start)) for pin in instance.pins],
        _ticks(instance.resume_at),
        (limit.kind, _figure(limit.value) if limit.kind in ("time", "percent") else ""),
        *(_plant(instance) if has_plant_rules(instance) else ()),
    )


def _plant(instance: Instance) -> Iterable[object]:
    """Products are left out, since the jobs hold their times, and so are the reasons for stops."""

    def when(value: float | datetime | None) -> str | int | None:
        return _when(value, instance, "seconds")

    yield instance.due_dates
    yield instance._timetable.skipped.tolist()
    yield [(when(job.earliest_start), when(job.due), int(job.priority)) for job in instance.jobs]
    yield [instance.machines_at(stage) for stage in range(len(instance.machines))]
    yield [
        (h.machine, list(map(int, h.days)), f"{h.opens:%H:%M:%S}", f"{h.closes:%H:%M:%S}")
        for h in instance.hours
    ]
    yield [(d.machine, when(d.start), when(d.end), bool(d.open)) for d in instance.downtime]
    yield sorted(instance.last_products)
    yield [list(map(_ticks, pin.extra)) for pin in instance.pins]
    yield pinned(instance._timetable)[0].machines.tolist()


def of_order(job_names: Iterable[str]) -> str:
    return _digest(*job_names)


def of_times(starts: Iterable[float], machines: Iterable[Sequence[str | None]]) -> str:
    """Whichever jobs have them, and in whatever order they are listed."""
    units = zip(starts, machines, strict=True)
    return _digest(*sorted(json.dumps([_ticks(start), *names]) for start, names in units))


def of_saved_times(schedule: Schedule) -> str:
    """Those of the pins count as data."""
    pins = len(schedule.instance.pins)
    return of_times(schedule.job_starts[pins:], schedule.machine_names[pins:])


def of_claim(result: Result) -> str:
    parts = [*map(_figure, (result.max_mct, result.lower_bound, result.mct_bound))]
    if has_own_times(result.schedule):
        parts += [_figure(result.lateness_bound), of_saved_times(result.schedule)]
    return _digest(result.status, *parts)


def of_cells(values: Iterable[object]) -> str:
    """Of other values than text only the count, since programs round numbers and dates."""
    texts = (" ".join(value.split()) if isinstance(value, str) else 0 for value in values)
    return _digest(*sorted(repr(text) for text in texts if text != ""))


def _when(
    value: float | datetime | None, instance: Instance, precision: str = "minutes"
) -> str | int | None:
    value = saved_moment(value, instance)
    if isinstance(value, datetime):
        return value.isoformat(timespec=precision)
    return None if value is None else _ticks(value)


def _ticks(time: float) -> int:
    return round(float(time) * FINEST_SCALE)


def _figure(value: float | None) -> str:
    # LibreOffice keeps 15 digits of a number that it merely passes through.
    return "" if value is None else f"{float(value):.14g}"


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode("ascii")).hexdigest()[:12]
