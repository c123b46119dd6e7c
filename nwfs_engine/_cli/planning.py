"""The planning options, applied to the plan that was read."""

import re
from argparse import Namespace
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, time, timedelta
from difflib import get_close_matches

from nwfs_engine._files.reading.values import AmbiguousDate, parse_moment
from nwfs_engine._model.clock import Clock
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.plan import Plan


def replanned(plan: Plan, options: Namespace) -> Plan:
    """Pins come before holds, so that they freeze the schedule as it was saved."""
    plan = _with_pins(_with_clock(plan, options), options)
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
        start = _when("--start", options.start, instance, options)
        if not isinstance(start, datetime):
            raise InputError(f'--start "{options.start}" is not a date such as 2027-03-01 06:00.')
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
        return plan.pinned_until(_time_from_start(options.pin_until, plan.instance, options))
    return plan


def _known_name(flag: str, name: str, names: list[str]) -> str:
    alike = [known for known in names if known.casefold() == name.casefold()]
    if name in names or len(alike) == 1:
        return name if name in names else alike[0]
    hint = "".join(f' Did you mean "{close}"?' for close in get_close_matches(name, names, 1))
    raise InputError(f'{flag}: there is no job "{name}".{hint}')


def _time_from_start(text: str, instance: Instance, options: Namespace) -> float:
    clock = instance.clock
    time_of_day = re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?", text.strip())
    if time_of_day and clock:
        hour, minute, second = map(int, time_of_day.groups("0"))
        when: datetime | float = _next_time_of_day(clock, time(hour, minute, second))
    else:
        when = _when("--pin-until", text, instance, options)
    if not isinstance(when, datetime):
        if time_of_day:
            raise InputError(f"--pin-until {text} is a time of day, which needs --start.")
        if instance.unit is None and re.search(r"[^\d\s.,+]", text):
            raise InputError(f'--pin-until "{text}" needs the unit of the times: add --unit.')
        return when
    if clock is None:
        raise InputError(f'--pin-until "{text}" is a date, which needs --start and a unit.')
    if (elapsed := round(clock.time_of(when), 6)) < 0:
        raise InputError(f'--pin-until "{text}" is before the start, {clock.start:%Y-%m-%d %H:%M}.')
    return elapsed


def _next_time_of_day(clock: Clock, time_of_day: time) -> datetime:
    moment = datetime.combine(clock.at(0).date(), time_of_day)
    return moment if clock.time_of(moment) >= 0 else moment + timedelta(days=1)


def _when(flag: str, text: str, instance: Instance, options: Namespace) -> datetime | float:
    try:
        when = parse_moment(text, instance.unit, options.day_first, options.decimal_comma)
    except AmbiguousDate as doubt:
        raise InputError(f"{flag}: the value {doubt}. Add --day-first or --month-first.") from None
    except ValueError as reason:
        raise InputError(f"{flag}: the value {reason}.") from None
    if when is None:
        raise InputError(f"{flag}: the value is empty.")
    if isinstance(when, datetime):
        # Keeps an offset such as +02:00, which parse_moment turns into this computer's time.
        with suppress(ValueError):
            return datetime.fromisoformat(text)
    return when
