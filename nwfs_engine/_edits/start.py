"""Moving the plan's start while everything else keeps its place on the clock."""

from dataclasses import replace
from datetime import datetime

from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.moving import placed_near
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.schedule import Schedule

Moment = float | datetime


def as_moment(instance: Instance, time: float) -> Moment:
    """As a date and time if there is a clock, so that it stays put when the start changes."""
    clock = instance.clock
    return clock.at(time).replace(tzinfo=None) if clock and clock.can_tell(time) else time


def hangs_on_start(instance: Instance) -> bool:
    """Whether a new start would move something that has happened, or a machine's stop."""
    stops = (moment for entry in instance.downtime for moment in (entry.start, entry.end))
    counted = any(not isinstance(moment, datetime) for moment in stops)
    return bool(instance.clock and (instance.pins or instance.resume_at or counted))


def with_start(plan: Plan, start: datetime) -> Plan:
    """Another start, with pins, downtime and dates at the clock times that they had."""
    instance = plan.instance
    assert instance.clock
    origin = round(instance.clock.time_of(start), 6)
    if any(pin.start < origin for pin in instance.pins):
        raise InputError("Some pinned jobs have started before then.")
    moved = replace(counted_from(instance, origin), start=start)
    return following_on(plan, moved, origin, dict(enumerate(plan.current.rows)))


def counted_from(instance: Instance, origin: float) -> Instance:
    """The same moments, with time 0 at `origin`. No pin may start before it."""

    def since(time: float) -> float:
        return max(round(time - origin, 6), 0)

    def kept(moment: Moment) -> Moment:
        if isinstance(moment, datetime):
            return moment
        dated = as_moment(instance, moment)
        return dated if isinstance(dated, datetime) else since(moment)

    jobs = [
        replace(
            job,
            due=None if job.due is None else kept(job.due),
            earliest_start=None if job.earliest_start is None else kept(job.earliest_start),
        )
        for job in instance.jobs
    ]
    start = as_moment(instance, origin)
    return replace(
        instance,
        jobs=jobs,
        start=start if isinstance(start, datetime) else instance.start,
        pins=[replace(pin, start=since(pin.start)) for pin in instance.pins],
        resume_at=since(instance.resume_at) if instance.resume_at else 0,
        downtime=[
            replace(entry, start=kept(entry.start), end=kept(entry.end))
            for entry in instance.downtime
            if instance.clock or (instance.time_of(entry.end) or 0) > origin
        ],
    )


def following_on(plan: Plan, instance: Instance, origin: float, rows: dict[int, int]) -> Plan:
    """`instance`, counted from `origin`, with the starts and machines that `plan` gives.

    `rows` has the new row of each position that goes on.
    """
    if not rows:
        return Plan(instance, plan.limit, plan.settings)
    old = plan.current
    starts = [round(float(old.job_starts[position]) - origin, 6) for position in rows]
    machines = [old.machine_names[position] for position in rows]
    try:
        schedule = Schedule.placed(instance, list(rows.values()), starts, machines)
    except InputError:
        schedule = placed_near(instance, list(rows.values()), [max(s, 0) for s in starts], machines)
    return Plan(instance, plan.limit, plan.settings, schedule, out_of_date=True)
