"""What makes an instance usable, and the product's size limits."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import datetime
from numbers import Integral, Real
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

from nwfs_engine._model.changeovers import ANY, SAME, START
from nwfs_engine._model.clock import SECONDS_PER_UNIT
from nwfs_engine._model.ticks import LONGEST_TIME

if TYPE_CHECKING:
    from nwfs_engine._model.instance import Instance, Job

MAX_JOBS = 2000
MAX_MACHINES = 100
RESERVED_NAMES = (ANY, START, SAME)
# Windows cannot convert local times outside these years.
YEARS = range(1971, 3000)
# Leaves the solvers room to add a few totals without wrapping int64.
_LARGEST_TOTAL = 2**59


def time_problem(value: object) -> str | None:
    """Why `value` is no time, worded to follow "the time …"; None if it is one."""
    if isinstance(value, bool) or not isinstance(value, (int, float, Real)):
        return "is empty" if value is None else "is not a number"
    if 0 <= float(value) <= LONGEST_TIME:
        return None
    if math.isnan(value):
        return "is not a number"
    if math.isinf(value):
        return "is infinite"
    return "is negative" if value < 0 else f"is above the limit of {LONGEST_TIME:,}"


def instance_problems(instance: Instance) -> list[str]:
    problems = [*_line_problems(instance), *_changeover_problems(instance)]
    for job in instance.jobs:
        problems += _job_problems(job, instance)
    # These checks calculate with the values, so they need valid ones.
    return problems or [*_pin_problems(instance)] or [*_size_problems(instance)]


def _name_problems(what: str, names: Iterable[str]) -> Iterator[str]:
    for name, count in Counter(names).items():
        if not isinstance(name, str) or not name.strip():
            yield f"A {what} has no name."
        elif name in RESERVED_NAMES:
            yield f'A {what} cannot be called "{name}": changeovers use that name.'
        elif count > 1:
            yield f'There is more than one {what} called "{name}".'


def _line_problems(instance: Instance) -> Iterator[str]:
    if not instance.machines:
        yield "The line has no machines."
    if len(instance.machines) > MAX_MACHINES:
        yield f"There are {len(instance.machines):,} machines; the limit is {MAX_MACHINES}."
    yield from _name_problems("machine", instance.machines)
    yield from _name_problems("job", (job.name for job in instance.jobs))
    yield from _name_problems("product", {job.product for job in instance.jobs if job.product})
    if instance.unit is not None and instance.unit not in SECONDS_PER_UNIT:
        yield f'The time unit "{instance.unit}" is not seconds, minutes or hours.'
    if instance.start is not None and instance.start.year not in YEARS:
        yield f"The start must lie in the years {YEARS[0]} to {YEARS[-1]}."
    if instance.time_zone:
        try:
            ZoneInfo(instance.time_zone)
        except (KeyError, ValueError, OSError):
            yield f'"{instance.time_zone}" is not a time zone such as Europe/Warsaw.'


def _job_problems(job: Job, instance: Instance) -> Iterator[str]:
    if len(job.times) != len(instance.machines):
        yield f'Job "{job.name}" has {len(job.times)} times for {len(instance.machines)} machines.'
    for machine, time in zip(instance.machines, job.times, strict=False):
        if problem := time_problem(time):
            yield f'The time of job "{job.name}" on "{machine}" {problem}.'
    if not isinstance(job.quantity, Integral) or job.quantity < 0:
        yield f'The quantity of job "{job.name}" must be a whole number, 0 or more.'
    if isinstance(job.due, datetime):
        if job.due.year not in YEARS:
            yield f'The due date of job "{job.name}" must lie in {YEARS[0]} to {YEARS[-1]}.'
    elif job.due is not None and (problem := time_problem(job.due)):
        yield f'The due time of job "{job.name}" {problem}.'


def _changeover_problems(instance: Instance) -> Iterator[str]:
    for entry in instance.changeovers:
        if problem := time_problem(entry.time):
            yield f"The time of changeover {entry} {problem}."


def _pin_problems(instance: Instance) -> Iterator[str]:
    if problem := time_problem(instance.resume_at):
        yield f"The time at which planning resumes {problem}."
    for pin in instance.pins:
        if problem := time_problem(pin.start):
            yield f"The start of a pinned job {problem}."
    for row, count in Counter(pin.row for pin in instance.pins).items():
        if not 0 <= row < len(instance.jobs):
            yield f"A pin names row {row}, which does not exist."
        elif instance.jobs[row].on_hold:
            yield f'Job "{instance.jobs[row].name}" is pinned, so it cannot be put on hold.'
        elif count > instance.jobs[row].quantity:
            yield f'The quantity of "{instance.jobs[row].name}" is below its {count} pinned.'


def _size_problems(instance: Instance) -> Iterator[str]:
    units = max(sum(job.quantity for job in instance.jobs if not job.on_hold), len(instance.jobs))
    if units > MAX_JOBS:
        yield f"There are {units:,} jobs after quantities; the limit is {MAX_JOBS:,}."
    elif units:
        longest = instance._times.sum(axis=1).max()
        longest += max((entry.time for entry in instance.changeovers), default=0)
        latest_start = max([instance.resume_at, *(pin.start for pin in instance.pins)])
        if units * (latest_start + units * longest) * instance._scale > _LARGEST_TOTAL:
            yield "The times are too large for their decimals. Round them or use a larger unit."
