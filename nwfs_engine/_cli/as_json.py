"""The JSON of each command. Scripts rely on these keys: add to them, never rename or remove."""

import json
import math
from collections.abc import Sequence
from datetime import datetime

from nwfs_engine import DominancePair, Instance, Plan, Result, Schedule, Tradeoff
from nwfs_engine._files.wall_times import clock_of
from nwfs_engine._model.comparison import Comparison
from nwfs_engine._model.ticks import plain_number


def result(result: Result, moves: Comparison | None) -> str:
    schedule = result.schedule
    instance = schedule.instance
    return _encoded(
        status=result.status,
        makespan=schedule.makespan,
        mean_completion_time=schedule.mean_completion_time,
        max_mct=result.max_mct,
        lower_bound=result.lower_bound,
        gap_percent=result.gap,
        mct_bound=result.mct_bound,
        solver=result.solver,
        seed=result.seed,
        seconds=round(result.seconds, 4),
        **_clock_and_pins(instance),
        changeover_time=round(float(schedule.changeovers.sum()), 6),
        late_jobs=int((schedule.lateness > 0).sum()),
        on_hold=[job.name for job in instance.jobs if job.on_hold],
        bottleneck=instance.machines[schedule.bottleneck],
        machine_use=[vars(use) for use in schedule.machine_use],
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
        **_clock_and_pins(instance),
        limit=str(plan.limit),
        notes=notes,
        jobs=[vars(job) for job in instance.jobs],
        changeovers=[
            {"machine": c.machine, "from": c.from_product, "to": c.to_product, "time": c.time}
            for c in instance.changeovers
        ],
        pins=[vars(pin) for pin in instance.pins],
    )


def _clock_and_pins(instance: Instance) -> dict[str, object]:
    return {
        "unit": instance.unit,
        "start_time": instance.clock.at(0) if instance.clock else instance.start,
        "resume_at": instance.resume_at,
    }


def _sequence(schedule: Schedule) -> list[dict[str, object]]:
    instance, clock = schedule.instance, clock_of(schedule)
    times = zip(schedule.starts[:, 0].tolist(), schedule.finishes[:, -1].tolist(), strict=True)
    entries = []
    for position, (row, (start, finish)) in enumerate(zip(schedule.rows, times, strict=True)):
        entry = {
            "job": instance.jobs[row].name,
            "row": row,
            "start": start,
            "finish": finish,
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
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, (list, tuple)) else value
