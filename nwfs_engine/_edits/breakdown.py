"""A machine stops while the plan is running."""

from collections.abc import Collection
from dataclasses import replace

from nwfs_engine._edits.pins import keep_started, with_pins
from nwfs_engine._edits.start import as_moment
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.line import Downtime
from nwfs_engine._model.plan import Plan


def break_down(
    plan: Plan, machine: str, start: float, end: float, now: float | None = None, reason: str = ""
) -> Plan:
    """`machine` is down from `start` to `end`, and what started before `now` stays as it is.

    `now` is `start` unless given.
    """
    if end <= start:
        raise InputError("The stop must end after it begins.")
    if end <= 0:
        raise InputError("The stop is over before the plan starts.")
    plan = keep_started(plan, max(start if now is None else now, 0))
    instance = plan.instance
    stop = Downtime(machine, as_moment(instance, start), as_moment(instance, end), reason)
    scheduled = replace(plan, schedule=plan.current)
    return scheduled.with_instance(replace(instance, downtime=[*instance.downtime, stop]))


def interrupted(plan: Plan) -> list[tuple[int, str]]:
    """The position of each pinned unit that runs into downtime, and the machine that is down."""
    schedule, instance = plan.current, plan.instance
    hit: dict[int, str] = {}
    for position, machine in schedule.stopped_pins:
        own = schedule.operations.of(position)
        own = own.subset((own.machine == machine) & (own.finish > own.start))
        for closure in instance.closures(machine, float(schedule.job_finishes[position])):
            overlaps = (own.start < closure.end) & (own.finish > closure.start)
            if closure.reason is not None and overlaps.any():
                hit.setdefault(position, instance.all_machines[machine])
    return sorted(hit.items())


def make_again(plan: Plan, positions: Collection[int]) -> Plan:
    """Scrap these pinned units: they start afresh, among the jobs that are still to come."""
    pins = plan.instance.pins
    # Without a pin to hold it back, the new attempt could start where the lost one did.
    since = max([plan.instance.resume_at, *(pin.start for pin in pins)])
    plan = keep_started(plan, since)
    return with_pins(plan, [pin for p, pin in enumerate(plan.instance.pins) if p not in positions])
