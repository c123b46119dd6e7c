"""The next plan, which goes on from where this one has got to."""

from collections import Counter
from dataclasses import replace
from datetime import datetime

from nwfs_engine._edits.finished import can_be_dropped, last_products
from nwfs_engine._edits.pins import keep_started
from nwfs_engine._edits.start import counted_from, following_on
from nwfs_engine._model.clock import YEARS
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance, Job
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.schedule import Schedule


def plan_from(plan: Plan, time: float) -> Plan:
    """Without what is finished by `time`, and with what is running then pinned where it is.

    No other job starts before `time`. The new plan counts from the first running job's start,
    or from its changeover. A finished unit on which a changeover depends stays, as a pin.
    """
    if time < 0:
        raise InputError("The new plan cannot begin before this one does.")
    if plan.instance.clock and not plan.instance.clock.can_tell(time):
        raise InputError(f"The new plan must begin by the year {YEARS[-1]}.")
    plan = keep_started(plan, time)
    schedule, instance = plan.current, plan.instance
    done = can_be_dropped(schedule, time)
    made = Counter(schedule.rows[position] for position in done)
    left = [row for row, job in enumerate(instance.jobs) if not 0 < made[row] == job.quantity]
    new_row = {row: index for index, row in enumerate(left)}
    pins = [
        replace(pin, row=new_row[pin.row])
        for position, pin in enumerate(instance.pins)
        if position not in done
    ]
    origin = _whole_minute(instance, min([time, *(pin.start for pin in pins)]))
    remaining = replace(
        instance,
        jobs=[_less(instance, instance.jobs[row], made[row]) for row in left],
        pins=pins,
        downtime=[entry for entry in instance.downtime if _ends_after(instance, entry.end, origin)],
        last_products=last_products(schedule, done),
    )
    rows = {p: new_row[row] for p, row in enumerate(schedule.rows) if p not in done}
    following = following_on(plan, counted_from(remaining, origin), origin, rows)
    # The changeovers that the running jobs have had must fit into the new plan too.
    if lead := _longest_pin_delay(following.current):
        origin = _whole_minute(instance, origin - lead)
        following = following_on(plan, counted_from(remaining, origin), origin, rows)
    return following


def _longest_pin_delay(schedule: Schedule) -> float:
    pins = schedule.instance.pins
    delays = (float(schedule.job_starts[p]) - pins[p].start for p in schedule.delayed_pins)
    return max(delays, default=0)


def _ends_after(instance: Instance, end: float | datetime, time: float) -> bool:
    return (instance.time_of(end) or 0) > time


def _whole_minute(instance: Instance, time: float) -> float:
    if not instance.clock:
        return time
    minute = instance.clock.at(time).replace(second=0, microsecond=0)
    return min(round(instance.clock.time_of(minute), 6), time)


def _less(instance: Instance, job: Job, made: int) -> Job:
    product = instance.product_named(job.product_name)
    pieces = job.pieces
    if pieces and product and product.batch_size:
        pieces -= made * product.batch_size
    return replace(job, quantity=job.quantity - made, pieces=pieces)
