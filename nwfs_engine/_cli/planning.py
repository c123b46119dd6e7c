"""The planning options, applied to the plan that was read."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

from nwfs_engine._cli.loading import load_orders, load_plan
from nwfs_engine._cli.moments import Moments, start_given
from nwfs_engine._edits import breakdown, orders, tomorrow
from nwfs_engine._model.changeovers import ANY
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.line import Downtime
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.schedule import Schedule

_AN_INSTANT = 1e-6


class Replanned(NamedTuple):
    """`previous` is what the floor was last told, if anything."""

    plan: Plan
    previous: Schedule | None
    notes: list[str]


def replanned(options: Namespace) -> Replanned:
    """Pins come before the other changes, so that they freeze the schedule as it was saved."""
    loaded = load_plan(options)
    notes, previous = list(loaded.notes), loaded.plan.schedule
    plan = _with_clock(loaded.plan, options)
    if options.new_plan_from is not None:
        plan = _new_plan(plan, options, notes)
        previous = plan.schedule
    for change in (_with_pins, _with_downtime, _with_remakes):
        plan = change(plan, options)
    plan = _with_orders(plan, options, notes)
    for change in (_with_holds, _with_goal):
        plan = change(plan, options)
    return Replanned(plan, previous, [*notes, *_warnings(plan)])


def _warnings(plan: Plan) -> Iterator[str]:
    instance = plan.instance
    if any(j.due is not None and instance.due_time(r) is None for r, j in enumerate(instance.jobs)):
        yield "Lateness against a due date needs the schedule's start: add --start."
    if not instance.pins:
        return
    for position in plan.current.delayed_pins:
        label = plan.current.labels[position]
        yield f'The pinned job "{label}" starts later than pinned: a time ahead of it has grown.'
    for position, machine in breakdown.interrupted(plan):
        label = plan.current.labels[position]
        yield (
            f'"{label}" has started, and needs "{machine}" while it is down. '
            f'If it is lost, add --make-again "{label}".'
        )


def _new_plan(plan: Plan, options: Namespace, notes: list[str]) -> Plan:
    # The same time of day, given every night, has to mean the next one each time.
    after = plan.instance.resume_at + _AN_INSTANT
    time = Moments(plan.instance, options).from_start(
        "--new-plan-from", options.new_plan_from, after
    )
    new = tomorrow.plan_from(plan, time)
    finished, pinned = len(plan.current.rows) - len(new.current.rows), len(new.instance.pins)
    running = int((new.current.job_finishes[:pinned] > new.instance.resume_at).sum())
    notes.append(f"Units finished and left out: {finished:,}. Running and pinned: {running:,}.")
    if pinned > running:
        notes.append(f"Finished, but pinned for the changeovers after them: {pinned - running:,}.")
    return new


def _with_orders(plan: Plan, options: Namespace, notes: list[str]) -> Plan:
    files = [(options.replace_orders, orders.replace_orders)] if options.replace_orders else []
    for name, take in files + [(name, orders.add_orders) for name in options.add_orders]:
        loaded = load_orders(name, plan.instance, options)
        notes += (f"{Path(name).name}: {note}" for note in loaded.notes)
        plan = take(plan, loaded.plan.instance.jobs)
    return plan


def _with_remakes(plan: Plan, options: Namespace) -> Plan:
    if not options.make_again:
        return plan
    labels = list(plan.current.labels[: len(plan.instance.pins)])
    names = (_known_name("--make-again", name, labels, "pinned job") for name in options.make_again)
    return breakdown.make_again(plan, set(map(labels.index, names)))


def _with_goal(plan: Plan, options: Namespace) -> Plan:
    if options.due_dates is None:
        return plan
    return plan.with_instance(replace(plan.instance, due_dates=options.due_dates))


def _with_downtime(plan: Plan, options: Namespace) -> Plan:
    if not options.down:
        return plan
    instance, moments = plan.instance, Moments(plan.instance, options)
    names, stops = list(dict.fromkeys([*instance.all_machines, *instance.machines, ANY])), []
    for name, first, last in options.down:
        machine = _known_name("--down", name, names, "machine or stage")
        stops.append(Downtime(machine, *moments.span("--down", first, last, instance.resume_at)))
    # A script that runs twice adds its stop once.
    stops = [stop for stop in dict.fromkeys(stops) if stop not in instance.downtime]
    return plan.with_instance(replace(instance, downtime=[*instance.downtime, *stops]))


def _with_holds(plan: Plan, options: Namespace) -> Plan:
    if not options.hold and not options.release:
        return plan
    jobs = list(plan.instance.jobs)
    names = [job.name for job in jobs]
    for flag, wanted in (("--release", options.release), ("--hold", options.hold)):
        for name in wanted:
            row = names.index(_known_name(flag, name, names))
            jobs[row] = replace(jobs[row], on_hold=flag == "--hold")
    return plan.with_instance(replace(plan.instance, jobs=jobs))


def _with_clock(plan: Plan, options: Namespace) -> Plan:
    instance = plan.instance
    if options.unit and instance.unit is None:
        instance = replace(instance, unit=options.unit)
    if options.time_zone:
        instance = replace(instance, time_zone=options.time_zone)
    if options.start is not None:
        start = start_given(options)
        if instance.unit is None:
            raise InputError("--start needs the unit of the times: add --unit, such as minutes.")
        instance = replace(instance, start=start)
    return plan.with_instance(instance)


def _with_pins(plan: Plan, options: Namespace) -> Plan:
    if options.unpin:
        return plan.unpinned()
    if options.pin_first is not None:
        if options.pin_first > (jobs := len(plan.current.rows)):
            raise InputError(f"--pin-first {options.pin_first}: the schedule has {jobs} jobs.")
        return plan.pinned_through(options.pin_first - 1)
    if options.pin_through is not None:
        # A bare name stands for the job's last unit.
        positions = {plan.instance.jobs[row].name: p for p, row in enumerate(plan.current.rows)}
        positions |= {label: p for p, label in enumerate(plan.current.labels)}
        name = _known_name("--pin-through", options.pin_through, list(positions))
        return plan.pinned_through(positions[name])
    if options.pin_until is not None:
        return plan.pinned_until(
            Moments(plan.instance, options).from_start("--pin-until", options.pin_until)
        )
    return plan


def _known_name(flag: str, name: str, names: list[str], what: str = "job") -> str:
    alike = [known for known in names if known.casefold() == name.casefold()]
    if name in names or len(alike) == 1:
        return name if name in names else alike[0]
    hint = "".join(f' Did you mean "{close}"?' for close in get_close_matches(name, names, 1))
    raise InputError(f'{flag}: there is no {what} "{name}".{hint}')
