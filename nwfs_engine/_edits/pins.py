"""Pinning and holding as steps among several in a day."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Pin
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.schedule import Schedule


def keep_through(plan: Plan, position: int) -> Plan:
    """Like `Plan.pinned_through`, but a time chosen earlier holds unless pinned jobs are freed."""
    frees_some = position + 1 < len(plan.instance.pins)
    pinned = plan._pinned(position + 1, 0 if frees_some else plan.instance.resume_at)
    return _with_standing(pinned, plan)


def keep_until(plan: Plan, time: float) -> Plan:
    return _with_standing(plan.pinned_until(time), plan)


def _with_standing(pinned: Plan, plan: Plan) -> Plan:
    """More pins only rule schedules out, so one that stays as it is keeps its bounds and proof."""
    old, new, schedule = plan.instance, pinned.instance, pinned.current
    narrows = new.pins[: len(old.pins)] == old.pins and new.resume_at >= old.resume_at
    stays = _placing(schedule) == _placing(plan.current)
    if plan.schedule is None or not (narrows and stays):
        return pinned
    # Between two pins a changeover needs no open time, which can let in a new schedule.
    may_widen = not old.in_order and old.changeovers and (old.hours or old.downtime)
    result = replace(plan.result, schedule=schedule) if plan.result and not may_widen else None
    return replace(pinned, result=result, out_of_date=plan.out_of_date)


def _placing(schedule: Schedule) -> tuple[object, ...]:
    return schedule.rows, schedule.job_starts.tolist(), schedule.machine_names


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
