"""Digests that tell, on opening, what was edited in a spreadsheet program.

They are part of format 1: changing what goes into one makes every saved result look edited.
"""

import hashlib
import json
from collections.abc import Iterable
from datetime import datetime
from zoneinfo import ZoneInfo

from nwfs_engine._model.instance import Instance
from nwfs_engine._model.limit import Limit
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.result import Result
from nwfs_engine._model.ticks import FINEST_SCALE, to_ticks


def of_plan(plan: Plan) -> str:
    """The digests of the data, the order and the solver's claim, joined by dashes."""
    names = (plan.instance.jobs[row].name for row in plan.current.rows)
    claim = [of_claim(plan.result)] if plan.result else []
    return "-".join([of_data(plan.instance, plan.limit), of_order(names), *claim])


def of_data(instance: Instance, limit: Limit) -> str:
    jobs = [
        (job.name, job.product or "", int(job.quantity), bool(job.on_hold)) for job in instance.jobs
    ]
    return _digest(
        instance.machines,
        jobs,
        to_ticks(instance._timetable.given_times, FINEST_SCALE).tolist(),
        [_when(job.due, instance) for job in instance.jobs],
        [(c.machine, c.from_product, c.to_product, _ticks(c.time)) for c in instance.changeovers],
        (instance.unit or "", _when(instance.start, instance), instance.time_zone or ""),
        [(int(pin.row), _ticks(pin.start)) for pin in instance.pins],
        _ticks(instance.resume_at),
        (limit.kind, _figure(limit.value) if limit.kind in ("time", "percent") else ""),
    )


def of_order(job_names: Iterable[str]) -> str:
    return _digest(*job_names)


def of_claim(result: Result) -> str:
    figures = (result.max_mct, result.lower_bound, result.mct_bound)
    return _digest(result.status, *map(_figure, figures))


def of_cells(values: Iterable[object]) -> str:
    """Of other values than text only the count, since programs round numbers and dates."""
    texts = (" ".join(value.split()) if isinstance(value, str) else 0 for value in values)
    return _digest(*sorted(repr(text) for text in texts if text != ""))


def wall_time(moment: datetime, instance: Instance) -> datetime:
    """`moment` without a zone, since a cell cannot hold one."""
    if moment.tzinfo is None:
        return moment
    zone = ZoneInfo(instance.time_zone) if instance.time_zone else None
    return moment.astimezone(zone).replace(tzinfo=None)


def _when(value: float | datetime | None, instance: Instance) -> str | int | None:
    if isinstance(value, datetime):
        return wall_time(value, instance).isoformat(timespec="minutes")
    return None if value is None else _ticks(value)


def _ticks(time: float) -> int:
    return round(float(time) * FINEST_SCALE)


def _figure(value: float | None) -> str:
    # LibreOffice keeps 15 digits of a number that it merely passes through.
    return "" if value is None else f"{float(value):.14g}"


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode("ascii")).hexdigest()[:12]
