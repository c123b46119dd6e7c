"""Reading the Machines, Hours and Downtime sheets."""

from collections.abc import Callable, Iterator, Sequence, Set
from dataclasses import replace
from datetime import datetime, time, timedelta
from functools import partial
from typing import TypeVar

from nwfs_engine._files.reading.sheet import Position
from nwfs_engine._files.reading.values import lacks_time_of_day, parse_moment
from nwfs_engine._files.wall_times import end_of_day
from nwfs_engine._files.weekdays import parse_days, parse_time_of_day
from nwfs_engine._files.workbook import layout
from nwfs_engine._files.workbook.layout import Sheets, key, text
from nwfs_engine._files.workbook.records import Findings, Names, Record, records
from nwfs_engine._model.changeovers import ANY
from nwfs_engine._model.data import LineData
from nwfs_engine._model.line import Downtime, Hours, Pool
from nwfs_engine._model.validation import NO_MACHINE_NAME, downtime_problem, pool_problem

Entry = TypeVar("Entry")

_NO_MACHINE = (NO_MACHINE_NAME, "none", "none needed", "no machine", "(none needed)")
_WHOLE_LINE = ("all", "all machines", "any", "line", "whole line", "everything")
# A larger number is more likely a machine's inventory number.
_LARGEST_COUNT = 30


def with_plant(
    data: LineData,
    sheets: Sheets,
    findings: Findings,
    whole_days: Set[Position],
    day_first: bool | None,
) -> LineData:
    """`data` with what these sheets say. `whole_days` are Downtime's dates with no time shown."""
    pools = list(_pools(data, records(sheets, layout.MACHINES, findings)))
    data = replace(data, pools=pools or data.pools)
    if findings.problems:
        return data
    names = Names([*data.machines, *data.all_machines, ANY], dict.fromkeys(_WHOLE_LINE, ANY))
    weekly = records(sheets, layout.HOURS, findings)
    if weekly and not data.clock:
        needs = f"Working hours need a Start and a Time unit in sheet {layout.SETTINGS}."
        weekly[0].refuse("Machine", needs)
    stops = records(sheets, layout.DOWNTIME, findings, whole_days)
    return replace(
        data,
        hours=_entries(weekly, partial(_hours, names=names)) or data.hours,
        downtime=_entries(stops, lambda r: _downtime(r, names, data, day_first)) or data.downtime,
    )


def _entries(rows: Sequence[Record], read: Callable[[Record], Entry | None]) -> list[Entry]:
    return [entry for entry in map(read, rows) if entry is not None]


def _pools(data: LineData, rows: Sequence[Record]) -> Iterator[Pool]:
    stages = Names(data.machines)
    by_stage: dict[str | None, list[Record]] = {}
    stage = None
    for record in rows:
        # A stage may be named once, above its machines.
        if key(record["Stage"]) or record is rows[0]:
            stage = record.read("Stage", partial(stages.find, what=f"a stage of {layout.JOBS}"))
        by_stage.setdefault(stage, []).append(record)
    for stage, listed in by_stage.items():
        if stage is not None and (pool := _pool(stage, listed)):
            yield pool
    _note_lookalikes(rows)


def _note_lookalikes(rows: Sequence[Record]) -> None:
    """A slip in the name of a shared person would let them do two things at once."""
    spellings: dict[str, str] = {}
    for record in rows:
        name = record["Machine"]
        if not isinstance(name, str) or key(name) in _NO_MACHINE:
            continue
        if name != (first := spellings.setdefault(key(name), name)):
            hint = "If they are one, spell them alike."
            record.doubt("Machine", f'"{name}" and "{first}" count as two machines. {hint}')


def _pool(stage: str, rows: Sequence[Record]) -> Pool | None:
    first = rows[0]["Machine"]
    if len(rows) == 1 and key(first) in _NO_MACHINE:
        return Pool(stage, ())
    if len(rows) == 1 and isinstance(first, int | float) and first <= _LARGEST_COUNT:
        if first < 1 or first % 1:
            hint = f"If it needs none, write {NO_MACHINE_NAME}."
            rows[0].refuse("Machine", f'"{stage}" cannot have {text(first)} machines. {hint}')
            return None
        rows[0].note("Machine", f'{text(first)} was read as how many machines "{stage}" has.')
        return Pool.counted(stage, int(first))
    if len(rows) == 1 and text(first).strip().isdecimal():
        counts = f"Only a number up to {_LARGEST_COUNT} that is not typed as text is a count."
        rows[0].doubt("Machine", f'"{stage}" has one machine, called "{text(first)}". {counts}')
    machines: list[str] = []
    for record in rows:
        name = record.read("Machine", text)
        if name is None:
            return None
        machines.append(name)
        if problem := pool_problem(Pool(stage, machines), [stage]):
            record.refuse("Machine", problem)
            return None
    return Pool(stage, machines)


def _owner(record: Record, names: Names) -> str | None:
    return record.read("Machine", partial(names.find, what="a machine, a stage or * for all"))


def _hours(record: Record, names: Names) -> Hours | None:
    machine, days = _owner(record, names), record.read("Days", lambda v: parse_days(text(v)))
    opens, closes = (record.read(title, parse_time_of_day) for title in ("From", "To"))
    if machine is None or days is None or opens is None or closes is None:
        return None
    return Hours(machine, days, opens, closes)


def _downtime(
    record: Record, names: Names, data: LineData, day_first: bool | None
) -> Downtime | None:
    def moment(title: str) -> float | datetime | None:
        return record.read(title, lambda value: _moment(value, data.unit, day_first), quote=False)

    def is_whole_day(title: str, when: object) -> bool:
        undated = record.is_whole_day(title) or lacks_time_of_day(record[title])
        return isinstance(when, datetime) and when.time() == time() and undated

    machine, start = _owner(record, names), moment("From")
    end: float | datetime | None
    if isinstance(start, datetime) and is_whole_day("From", start) and not key(record["To"]):
        end = start + timedelta(days=1)
    elif isinstance(start, datetime) and _is_clock_time(record["To"]):
        closes = record.read("To", parse_time_of_day)
        end = None if closes is None else _next(closes, after=start)
    elif isinstance(end := moment("To"), datetime) and is_whole_day("To", end):
        end = end_of_day(end, start, data)
    is_open = record.read("Open", layout.yes_or_no) if key(record["Open"]) else False
    if machine is None or start is None or end is None or is_open is None:
        return None
    if _is_clock_time(record["From"]):
        record.note("From", "A time with no date counts from the start, not by the clock.")
    entry = Downtime(machine, start, end, text(record["Reason"]), is_open)
    if problem := downtime_problem(entry, [machine], data.clock):
        record.refuse("From" if problem.startswith("The From") else "To", problem)
        return None
    return entry


def _moment(value: object, unit: str | None, day_first: bool | None) -> float | datetime:
    when = parse_moment(value, unit, day_first)
    if when is None:
        raise ValueError("is empty")
    return when


def _is_clock_time(value: object) -> bool:
    if isinstance(value, str):
        return ":" in value and len(value.strip()) <= len("10:00 pm")
    return isinstance(value, timedelta)


def _next(time_of_day: time, after: datetime) -> datetime:
    moment = datetime.combine(after.date(), time_of_day)
    return moment if moment > after else moment + timedelta(days=1)
