"""Checks that need an instance in ticks: its size, and room for every job in the open time."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import islice

import numpy as np

from nwfs_engine._model.calendars import FOREVER, LAST_WEEK, Horizon
from nwfs_engine._model.data import LineData
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.floor import Floor
from nwfs_engine._model.ticks import decimal_text
from nwfs_engine._model.timetable import Timetable
from nwfs_engine._model.timing import NoRoomError, fits_usually, timing_of, usual_floor
from nwfs_engine._model.weeks import Span, merged, without

# Leaves the solvers room to add a few totals without wrapping int64.
_LARGEST_TOTAL = 2**59
_MOST_NAMED = 20
# Operations, each counted once for every machine that could do it.
MAX_CHOICES = 1_000_000


def fit_problems(data: LineData, timetable: Timetable) -> list[str]:
    idle = np.flatnonzero(timetable.skipped.all(axis=1)).tolist()
    problems = [f'Job "{data.jobs[row].name}" skips every stage.' for row in idle]
    problems = problems or [*_size_problems(data, timetable)]
    if problems or not timetable.calendars.weekly:
        return problems
    return list(dict.fromkeys(islice(_room_problems(data, timetable), _MOST_NAMED)))


@contextmanager
def naming_jobs(data: LineData) -> Iterator[None]:
    """Turns a lack of room into an error for the user."""
    try:
        yield
    except NoRoomError as error:
        name = data.jobs[error.row].name
        raise InputError(
            f'In this order, "{name}" finds no open time that is long enough.'
        ) from None


@lru_cache(maxsize=4)
def needing_overtime(timetable: Timetable) -> list[int]:
    """The unpinned rows that a usual week has no room for."""
    if not timetable.calendars.weekly:
        return []
    floor, sure = usual_floor(timetable), _longest_shared(timetable, timetable.calendars.usual())
    doubtful = np.flatnonzero((timetable.tails[:, -1] > sure) & (np.array(timetable.counts) > 0))
    return [row for row in doubtful.tolist() if not fits_usually(timetable, row, floor)]


def overtime_first(timetable: Timetable, rows: list[int]) -> list[int]:
    """`rows` with the jobs that need overtime at the front, by when each could start."""
    floor = _empty_floor(timetable)
    starts = {row: _first_fit(timetable, floor, row) for row in needing_overtime(timetable)}
    pins = len(timetable.pinned_rows)
    return [*rows[:pins], *sorted(rows[pins:], key=lambda row: starts.get(row, FOREVER))]


def _size_problems(data: LineData, timetable: Timetable) -> Iterator[str]:
    units, scale = timetable.units, timetable.scale
    if not units:
        return
    sizes = [len(pool) for pool in timetable.pools]
    if (choices := np.array(timetable.counts) @ ~timetable.skipped @ sizes) > MAX_CHOICES:
        yield (
            f"The operations have {choices:,} machines to choose from, counted over all of them; "
            f"the limit is {MAX_CHOICES:,}."
        )
    longest = timetable.given_times.sum(axis=1).max()
    longest += max((sum(pin.extra) for pin in data.pins), default=0)
    changeover = max((entry.time for entry in data.changeovers), default=0)
    latest = max([timetable.earliest.max() / scale, *(pin.start for pin in data.pins)])
    span = latest + units * (longest + changeover)
    calendars = timetable.calendars
    if calendars.weekly:
        week = calendars.week / scale
        usual = [calendar for calendar in calendars.usual().calendars if calendar]
        open_weekly = min((c.before[-1] / 3 / scale for c in usual if c.before[-1]), default=week)
        weeks = units * (changeover / open_weekly + longest / week)
        if latest / week > LAST_WEEK / 8:
            yield (
                f"{_last_to_start(data, latest, timetable)} too far ahead: with working hours, "
                f"the limit is {LAST_WEEK // 8} weeks after the start."
            )
        elif weeks > LAST_WEEK / 2:
            yield "With working hours, a plan cannot reach decades ahead. Check the times."
        span += week * (units + weeks)
    span += calendars.steady_from / scale
    weight = units
    if timetable.steered:
        span -= min(timetable.due_times.min(), 0)
        weight *= max(int(timetable.priorities.max()), 1)
    if weight * span * scale > _LARGEST_TOTAL:
        yield "The times are too large for their decimals. Round them or use a larger unit."


def _last_to_start(data: LineData, latest: float, timetable: Timetable) -> str:
    if pin := next((pin for pin in data.pins if pin.start == latest), None):
        return f'Job "{data.jobs[pin.row].name}" is pinned'
    if timetable.earliest.max() == timetable.resume_at:
        return "Planning resumes"
    return f'The earliest start of job "{data.jobs[int(timetable.earliest.argmax())].name}" is'


def _longest_shared(timetable: Timetable, usual: Horizon) -> int:
    """The longest stretch in which the first machine of every stage is open."""
    closed: list[Span] = []
    for calendar in {usual.calendars[pool[0]] for pool in timetable.pools if pool}:
        if calendar:
            closed += zip([0, *calendar.closes], calendar.opens, strict=False)
    shared = without([(0, usual.end)], merged(closed))
    return max((end - start for start, end in shared), default=0)


def _empty_floor(timetable: Timetable) -> Floor:
    horizon = timetable.calendars.covering(timetable.calendars.steady_from + 1)
    return Floor(timetable, horizon.calendars).without_changeovers()


def _first_fit(timetable: Timetable, floor: Floor, row: int) -> int:
    return floor.earliest(timetable.route(row), "", int(timetable.earliest[row]))[0]


def _room_problems(data: LineData, timetable: Timetable) -> Iterator[str]:
    doubtful = needing_overtime(timetable)
    if not doubtful:
        return
    floor, last_chance = _empty_floor(timetable), timetable.calendars.steady_from
    homeless = [row for row in doubtful if _first_fit(timetable, floor, row) >= last_chance]
    for row in homeless:
        yield _why_homeless(data, timetable, row)
    if not homeless:
        units = [row for row in doubtful for _ in range(timetable.counts[row])]
        try:
            timing_of(timetable, overtime_first(timetable, [*timetable.pinned_rows, *units]))
        except NoRoomError as error:
            yield (
                f'Job "{data.jobs[error.row].name}" fits only into overtime, and no room was found '
                "there for all such jobs. Add overtime, or put one on hold."
            )


def _why_homeless(data: LineData, timetable: Timetable, row: int) -> str:
    job, usual = data.jobs[row].name, timetable.calendars.usual()
    for step in timetable.route(row):
        calendars = [usual.calendars[machine] for machine in step.machines]
        if not step.length or not all(calendars):
            continue
        stretches = (zip(c.opens[:-1], c.closes, strict=False) for c in calendars if c)
        longest = max((b - a for stretch in stretches for a, b in stretch), default=0)
        stage = data.machines[step.stage]
        if not longest:
            return f'"{stage}" is never open, and there are jobs that need it.'
        if step.length > longest:
            needed, most = (decimal_text(t / timetable.scale) for t in (step.length, longest))
            return (
                f'Job "{job}" needs {needed} {data.unit} at "{stage}", which is open for at most '
                f"{most} {data.unit} at a stretch."
            )
    length = decimal_text(timetable.tails[row, -1] / timetable.scale)
    return (
        f'Job "{job}" fits in no open stretch: it takes {length} {data.unit} and cannot wait, '
        "and its stages are never all open at the times that it would need them."
    )
