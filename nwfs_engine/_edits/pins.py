"""Pinning and holding as steps among several in a day."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Pin
from nwfs_engine._model.plan import Plan


def keep_through(plan: Plan, position: int) -> Plan:
    """Like `Plan.pinned_through`, but a time chosen earlier holds unless pinned jobs are freed."""
    frees_some = position + 1 < len(plan.instance.pins)
    return plan._pinned(position + 1, 0 if frees_some else plan.instance.resume_at)


def keep_started(plan: Plan, now: float) -> Plan:
    """Pin what started before `now` as well, and let nothing else start before it."""
    started = int((plan.current.job_starts < now).sum())
    instance = plan.instance
    return plan._pinned(max(started, len(instance.pins)), max(now, instance.resume_at))


def with_pins(plan: Plan, pins: Sequence[Pin]) -> Plan:
    """The other jobs follow in the order that they have."""
    scheduled = replace(plan, schedule=plan.current)
    return scheduled.with_instance(replace(plan.instance, pins=pins))


def set_on_hold(plan: Plan, rows: Collection[int], on_hold: bool) -> Plan:
    instance = plan.instance
    started = [instance.jobs[pin.row].name for pin in instance.pins if pin.row in rows]
    if on_hold and started:
        raise InputError(f'"{started[0]}" is pinned, so it cannot be put on hold.')
    jobs = [
        replace(job, on_hold=on_hold) if row in rows else job
        for row, job in enumerate(instance.jobs)
    ]
    return plan.with_instance(replace(instance, jobs=jobs))


def accepted(plan: Plan) -> Plan:
    """The schedule as it stands becomes the user's own, and a limit that it breaks gives way."""
    schedule = plan.current
    return plan.with_limit_at(schedule) if plan.breaks_limit else plan.with_schedule(schedule)
