"""A machine stops while the plan is running."""

from collections.abc import Collection
from dataclasses import replace

from nwfs_engine._edits.pins import keep_started, with_pins
from nwfs_engine._edits.start import as_moment
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.line import Downtime
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.timing import pinned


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


def diverted(plan: Plan) -> Plan:
    """Interrupted units go to another machine, if they are not there yet and one is free in time.

    Only pinned jobs count as in the way, and none of them changes its times.
    """
    schedule, instance = plan.current, plan.instance
    for position, down in interrupted(plan):
        for stage, name in enumerate(schedule.machine_names[position]):
            start, finish = schedule.starts[position, stage], schedule.finishes[position, stage]
            if (
                name != down
                or start < instance.resume_at
                or _is_open(instance, name, start, finish)
            ):
                continue
            others = (
                m for m in instance.machines_at(stage) if _is_open(instance, m, start, finish)
            )
            tried = (_on_machine(instance, position, stage, machine) for machine in others)
            instance = next(filter(_keeps_pin_starts, tried), instance)
    return plan if instance is plan.instance else with_pins(plan, instance.pins)


def _is_open(instance: Instance, machine: str, start: float, finish: float) -> bool:
    closures = instance.closures(instance.all_machines.index(machine), finish)
    return not any(start < closure.end and closure.start < finish for closure in closures)


def _on_machine(instance: Instance, position: int, stage: int, machine: str) -> Instance:
    pins = list(instance.pins)
    machines = [machine if k == stage else m for k, m in enumerate(pins[position].machines)]
    pins[position] = replace(pins[position], machines=machines)
    return replace(instance, pins=pins)


def _keeps_pin_starts(instance: Instance) -> bool:
    timetable = instance._timetable
    return bool((pinned(timetable)[0].starts == timetable.pin_starts).all())


def make_again(plan: Plan, positions: Collection[int]) -> Plan:
    """Scrap these pinned units: they start afresh, among the jobs that are still to come."""
    pins = plan.instance.pins
    # Without a pin to hold it back, the new attempt could start where the lost one did.
    since = max([plan.instance.resume_at, *(pin.start for pin in pins)])
    plan = keep_started(plan, since)
    return with_pins(plan, [pin for p, pin in enumerate(plan.instance.pins) if p not in positions])
