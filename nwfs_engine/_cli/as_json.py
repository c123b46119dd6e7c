"""The JSON of each command. Scripts rely on these keys: add to them, never rename or remove."""

import json
import math
from collections.abc import Sequence
from datetime import datetime, time

from nwfs_engine import (
    SKIP,
    DominancePair,
    Instance,
    Job,
    Plan,
    Product,
    Result,
    Schedule,
    Tradeoff,
)
from nwfs_engine._files.late_orders import late_orders
from nwfs_engine._files.wall_times import clock_of
from nwfs_engine._files.weekdays import days_text, time_of_day_text
from nwfs_engine._model.comparison import Comparison
from nwfs_engine._model.ticks import plain_number


def result(result: Result, moves: Comparison | None) -> str:
    schedule = result.schedule
    instance, uses = schedule.instance, schedule.machine_use
    return _encoded(
        status=result.status,
        total_lateness=schedule.total_lateness,
        makespan=schedule.makespan,
        mean_completion_time=schedule.mean_completion_time,
        max_mct=result.max_mct,
        lateness_bound=result.lateness_bound,
        lower_bound=result.lower_bound,
        gap_percent=result.gap,
        mct_bound=result.mct_bound,
        solver=result.solver,
        seed=result.seed,
        seconds=round(result.seconds, 4),
        **_settings(instance),
        changeover_time=round(float(schedule.operations.changeover.sum()), 6),
        late_jobs=int((schedule.lateness > 0).sum()),
        late_orders=[
            {"job": job, "lateness": lateness, "reason": reason and reason.kind}
            for job, lateness, reason in late_orders(schedule)
        ],
        on_hold=[job.name for job in instance.jobs if job.on_hold],
        bottleneck=uses[schedule.bottleneck].machine if uses else None,
        machine_use=[vars(use) for use in uses],
        moved=moves and _moved(moves),
        sequence=_sequence(schedule),
    )


def _moved(moves: Comparison) -> dict[str, object]:
    return {
        "earlier": moves.earlier,
        "later": moves.later,
        "added": moves.added,
        "removed": moves.removed,
        "end_shift": moves.end_shift,
        "shifts": [None if math.isnan(shift) else shift for shift in moves.shifts.tolist()],
    }


def curve(curve: Tradeoff) -> str:
    points = [
        {
            "total_lateness": point.total_lateness,
            "makespan": point.makespan,
            "mean_completion_time": point.mean_completion_time,
            "sequence": _sequence(point),
        }
        for point in curve.points
    ]
    return _encoded(complete=curve.complete, seconds=round(curve.seconds, 4), points=points)


def pairs(pairs: Sequence[DominancePair]) -> str:
    return json.dumps({"pairs": [vars(pair) for pair in pairs]})


def contents(plan: Plan, notes: Sequence[str]) -> str:
    instance = plan.instance
    return _encoded(
        machines=instance.machines,
        **_settings(instance),
        limit=str(plan.limit),
        notes=notes,
        stages=[
            {"name": stage, "machines": instance.machines_at(k)}
            for k, stage in enumerate(instance.machines)
        ],
        jobs=list(map(_with_times, instance.jobs)),
        products=list(map(_with_times, instance.catalogue)),
        hours=[
            {"machine": h.machine, "days": days_text(h.days), "from": h.opens, "to": h.closes}
            for h in instance.hours
        ],
        downtime=[
            {"machine": d.machine, "from": d.start, "to": d.end, "reason": d.reason, "open": d.open}
            for d in instance.downtime
        ],
        last_products=dict(instance.last_products),
        changeovers=[
            {"machine": c.machine, "from": c.from_product, "to": c.to_product, "time": c.time}
            for c in instance.changeovers
        ],
        pins=[vars(pin) for pin in instance.pins],
    )


def _with_times(entry: Job | Product) -> dict[str, object]:
    return vars(entry) | {"times": [None if value == SKIP else value for value in entry.times]}


def _settings(instance: Instance) -> dict[str, object]:
    return {
        "unit": instance.unit,
        "start_time": instance.clock.at(0) if instance.clock else instance.start,
        "resume_at": instance.resume_at,
        "due_dates": instance.due_dates,
    }


def _sequence(schedule: Schedule) -> list[dict[str, object]]:
    instance, clock = schedule.instance, clock_of(schedule)
    times = zip(schedule.job_starts.tolist(), schedule.job_finishes.tolist(), strict=True)
    entries = []
    for position, (row, (start, finish)) in enumerate(zip(schedule.rows, times, strict=True)):
        entry = {
            "job": instance.jobs[row].name,
            "row": row,
            "start": start,
            "finish": finish,
            "machines": schedule.machine_names[position],
            "label": schedule.labels[position],
            "unit": schedule.units[position],
            "pinned": position < len(instance.pins),
        }
        if clock:
            entry |= {"start_time": clock.at(start), "finish_time": clock.at(finish)}
        if (due := instance.due_time(row)) is not None:
            entry |= {"due": round(due, 6), "lateness": float(schedule.lateness[position])}
        entries.append(entry)
    return entries


def _encoded(**keys: object) -> str:
    return json.dumps(_plain(keys))


def _plain(value: object) -> object:
    if isinstance(value, float):
        return plain_number(value)
    if isinstance(value, datetime):
        return value.isoformat(timespec="seconds")
    if isinstance(value, time):
        return time_of_day_text(value)
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, (list, tuple)) else value
