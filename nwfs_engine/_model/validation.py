"""What makes the values of an instance usable, and the product's size limits."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import datetime, time
from numbers import Integral, Real
from typing import get_args
from zoneinfo import ZoneInfo

from nwfs_engine._model.changeovers import ANY, SAME, START
from nwfs_engine._model.clock import SECONDS_PER_UNIT, YEARS, Clock
from nwfs_engine._model.data import DueDates, LineData
from nwfs_engine._model.line import Downtime, Hours, Pool
from nwfs_engine._model.orders import SKIP, Job, Pin, Product, StageTime
from nwfs_engine._model.ticks import LONGEST_TIME

MAX_JOBS = 2000
# Stages, and the machines and people of all stages together.
MAX_MACHINES, MAX_ALL_MACHINES = 100, 400
MAX_PRODUCTS, MAX_HOURS, MAX_DOWNTIME = 5000, 3000, 5000
MAX_PRIORITY = 1000
RESERVED_NAMES = (ANY, START, SAME)
# In the workbook, the machine of a stage that needs none.
NO_MACHINE_NAME = "(none)"
_NEEDS_CLOCK = "a start date and a time unit"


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


def pool_problem(pool: Pool, stages: Collection[str]) -> str | None:
    if pool.stage not in stages:
        return f'Machines are listed for "{pool.stage}", which is not a stage.'
    if len(pool.machines) > MAX_ALL_MACHINES:
        return (
            f'"{pool.stage}" has {len(pool.machines):,} machines; the limit is {MAX_ALL_MACHINES}.'
        )
    if NO_MACHINE_NAME in pool.machines:
        return f'"{pool.stage}" cannot have a machine called "{NO_MACHINE_NAME}".'
    return next(_name_problems(f'machine at "{pool.stage}"', pool.machines), None)


def hours_problem(entry: Hours, names: Collection[str]) -> str | None:
    """`names` are those of the stages and the machines."""
    if entry.machine != ANY and entry.machine not in names:
        return f'There are hours for "{entry.machine}", which is neither a stage nor a machine.'
    if not entry.days:
        return f"The hours of {_owner(entry)} have no day, so it would never be open."
    if not all(day in range(7) for day in entry.days):
        return f"The days of {_owner(entry)} must be from 0 for Monday to 6 for Sunday."
    if not isinstance(entry.opens, time) or not isinstance(entry.closes, time):
        return f"The hours of {_owner(entry)} must be times of day."
    return None


def downtime_problem(entry: Downtime, names: Collection[str], clock: Clock | None) -> str | None:
    """`names` are those of the stages and the machines."""
    what = "overtime" if entry.open else "downtime"
    if entry.machine != ANY and entry.machine not in names:
        return f'There is {what} for "{entry.machine}", which is neither a stage nor a machine.'
    times = []
    for label, when in (("From", entry.start), ("To", entry.end)):
        if problem := _moment_problem(when, clock):
            return f"The {label} of the {what} of {_owner(entry)} {problem}."
        times.append(clock.time_of(when) if clock and isinstance(when, datetime) else when)
    if times[1] < times[0]:  # type: ignore[operator]
        return f"The {what} of {_owner(entry)} has its To before its From."
    return None


def data_problems(data: LineData) -> list[str]:
    # Each stage relies on the values that the ones before it have checked.
    return (
        [*_count_problems(data)]
        or [*_setting_problems(data), *_table_problems(data)]
        or [*_line_problems(data), *_date_problems(data), *_pin_problems(data)]
    )


def _owner(entry: Hours | Downtime) -> str:
    return "the line" if entry.machine == ANY else f'"{entry.machine}"'


def _moment_problem(when: object, clock: Clock | None) -> str | None:
    if not isinstance(when, datetime):
        return time_problem(when)
    if when.year not in YEARS:
        return f"must lie in {YEARS[0]} to {YEARS[-1]}"
    return None if clock else f"is a date, so the plan needs {_NEEDS_CLOCK}"


def _is_whole(value: object, least: int, most: float = math.inf) -> bool:
    return isinstance(value, Integral) and least <= int(value) <= most


def _name_problems(what: str, names: Iterable[str]) -> Iterator[str]:
    for name, count in Counter(names).items():
        if not isinstance(name, str) or not name.strip():
            yield f"A {what} has no name."
        elif name in RESERVED_NAMES:
            yield f'A {what} cannot be called "{name}": changeovers use that name.'
        elif count > 1:
            yield f'There is more than one {what} called "{name}".'


def _count_problems(data: LineData) -> Iterator[str]:
    counts = (job.quantity for job in data.jobs if not job.on_hold and _is_whole(job.quantity, 0))
    for count, limit, what in (
        (len(data.machines), MAX_MACHINES, "machines"),
        (max(sum(counts), len(data.jobs)), MAX_JOBS, "jobs after quantities"),
        (len(data.catalogue), MAX_PRODUCTS, "products"),
        (len(data.hours), MAX_HOURS, "rows of hours"),
        (len(data.downtime), MAX_DOWNTIME, "rows of downtime"),
    ):
        if count > limit:
            yield f"There are {count:,} {what}; the limit is {limit:,}."


def _setting_problems(data: LineData) -> Iterator[str]:
    if data.unit is not None and data.unit not in SECONDS_PER_UNIT:
        yield f'The time unit "{data.unit}" is not seconds, minutes or hours.'
    if data.start is not None and data.start.year not in YEARS:
        yield f"The start must lie in the years {YEARS[0]} to {YEARS[-1]}."
    if data.time_zone:
        try:
            ZoneInfo(data.time_zone)
        except (KeyError, ValueError, OSError):
            yield f'"{data.time_zone}" is not a time zone such as Europe/Warsaw.'
    if data.due_dates not in get_args(DueDates):
        yield f'Due dates are set to "{data.due_dates}", which is neither meet nor show.'


def _table_problems(data: LineData) -> Iterator[str]:
    if not data.machines:
        yield "The line has no machines."
    yield from _name_problems("machine", data.machines)
    yield from _name_problems("job", (job.name for job in data.jobs))
    yield from _name_problems("product", {job.product for job in data.jobs if job.product})
    yield from _name_problems("product", (product.name for product in data.catalogue))
    for entry in data.changeovers:
        if problem := time_problem(entry.time):
            yield f"The time of changeover {entry} {problem}."
    for product in data.catalogue:
        yield from _product_problems(product, data)
    for job in data.jobs:
        yield from _job_problems(job, data)


def _times_problems(what: str, times: Sequence[StageTime], data: LineData) -> Iterator[str]:
    if len(times) != len(data.machines):
        subject = what[0].upper() + what[1:]
        yield f"{subject} has {len(times)} times for {len(data.machines)} machines."
    for machine, value in zip(data.machines, times, strict=False):
        if (problem := time_problem(value)) and not (isinstance(value, str) and value == SKIP):
            yield f'The time of {what} on "{machine}" {problem}.'


def _product_problems(product: Product, data: LineData) -> Iterator[str]:
    yield from _times_problems(f'product "{product.name}"', product.times, data)
    if product.batch_size is not None and not _is_whole(product.batch_size, 1, LONGEST_TIME):
        yield f'The batch size of product "{product.name}" must be a whole number, 1 or more.'


def _job_problems(job: Job, data: LineData) -> Iterator[str]:
    yield from _times_problems(f'job "{job.name}"', job.times, data)
    if not _is_whole(job.quantity, 0):
        yield f'The quantity of job "{job.name}" must be a whole number, 0 or more.'
    if job.pieces is not None and not _is_whole(job.pieces, 0):
        yield f'The pieces of job "{job.name}" must be a whole number, 0 or more.'
    if not _is_whole(job.priority, 0, MAX_PRIORITY):
        yield f'The priority of job "{job.name}" must be a whole number from 0 to {MAX_PRIORITY:,}.'
    if job.inherits and len(job.inherits) != len(job.times):
        yield f'Job "{job.name}" must say for every stage whether it inherits the time.'
    if isinstance(job.due, datetime):
        if job.due.year not in YEARS:
            yield f'The due date of job "{job.name}" must lie in {YEARS[0]} to {YEARS[-1]}.'
    elif job.due is not None and (problem := time_problem(job.due)):
        yield f'The due time of job "{job.name}" {problem}.'


def _line_problems(data: LineData) -> Iterator[str]:
    yield from filter(None, (pool_problem(pool, data.machines) for pool in data.pools))
    for stage, count in Counter(pool.stage for pool in data.pools).items():
        if count > 1:
            yield f'The machines of "{stage}" are listed more than once.'
    count, most = len(data.all_machines), max((len(p.machines) for p in data.pools), default=0)
    if count > MAX_ALL_MACHINES >= most:
        yield f"There are {count:,} machines in all; the limit is {MAX_ALL_MACHINES}."
    names = {*data.machines, *data.all_machines}
    yield from filter(None, (hours_problem(entry, names) for entry in data.hours))
    if data.hours and not data.clock:
        yield f"Working hours need {_NEEDS_CLOCK}."
    yield from filter(None, (downtime_problem(e, names, data.clock) for e in data.downtime))
    for machine, product in data.last_products:
        if machine not in data.all_machines:
            yield f'A last product is given for "{machine}", which is not a machine.'
        yield from _name_problems("product", [product])


def _date_problems(data: LineData) -> Iterator[str]:
    for job in data.jobs:
        when = job.earliest_start
        if when is not None and (problem := _moment_problem(when, data.clock)):
            yield f'The earliest start of job "{job.name}" {problem}.'


def _pin_problems(data: LineData) -> Iterator[str]:
    if problem := time_problem(data.resume_at):
        yield f"The time at which planning resumes {problem}."
    for pin in data.pins:
        if problem := time_problem(pin.start):
            yield f"The start of a pinned job {problem}."
        if 0 <= pin.row < len(data.jobs):
            yield from _pin_detail_problems(pin, data)
    for row, count in Counter(pin.row for pin in data.pins).items():
        if not 0 <= row < len(data.jobs):
            yield f"A pin names row {row}, which does not exist."
        elif data.jobs[row].on_hold:
            yield f'Job "{data.jobs[row].name}" is pinned, so it cannot be put on hold.'
        elif count > data.jobs[row].quantity:
            yield f'The quantity of "{data.jobs[row].name}" is below its {count} pinned.'


def _pin_detail_problems(pin: Pin, data: LineData) -> Iterator[str]:
    name = data.jobs[pin.row].name
    if {len(pin.machines), len(pin.extra)} - {0, len(data.machines)}:
        yield f'The pin of "{name}" must give its machines and extra times for every stage.'
        return
    for stage, machine in enumerate(pin.machines):
        if machine is not None and machine not in data.machines_at(stage):
            yield f'"{name}" is pinned on "{machine}", which does not do "{data.machines[stage]}".'
    for stage_name, extra in zip(data.machines, pin.extra, strict=False):
        if problem := time_problem(extra):
            yield f'The extra time of "{name}" at "{stage_name}" {problem}.'
