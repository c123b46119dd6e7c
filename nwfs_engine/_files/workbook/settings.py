"""The Settings sheet, in both directions."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime, time, timedelta
from typing import Any, get_args

from nwfs_engine._files.reading.dates import parse_date
from nwfs_engine._files.workbook import layout
from nwfs_engine._files.workbook.layout import (
    FORMAT_VERSION,
    SETTINGS,
    VERSION,
    Sheets,
    cell,
    key,
    text,
)
from nwfs_engine._files.workbook.records import Findings, Names, Record
from nwfs_engine._files.workbook.versions import version_for
from nwfs_engine._model.clock import SECONDS_PER_UNIT
from nwfs_engine._model.data import DueDates, LineData
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.limit import Limit
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.settings import SolverSettings
from nwfs_engine._model.validation import RESERVED_NAMES

UNIT, START, LIMIT = "Time unit", "Start", "Max mean completion time"
SOLVER, DUE_DATES = "Solver", "Due dates"
# A machine's name follows.
LAST_PRODUCT = "Last product on "


@dataclass(frozen=True)
class Settings:
    """What the sheet says. `version` is 0 if it has none."""

    version: int = 0
    unit: str | None = None
    start: datetime | None = None
    time_zone: str | None = None
    resume_at: float = 0
    due_dates: DueDates | None = None
    limit: Limit = field(default_factory=Limit)
    solver: SolverSettings = field(default_factory=SolverSettings)
    notes: tuple[str, ...] = ()

    @property
    def is_ours(self) -> bool:
        return self.version > 0


def _number(value: object) -> float:
    try:
        number = float(text(value).replace(",", "."))
    except ValueError:
        raise ValueError("is not a number") from None
    if not math.isfinite(number):
        raise ValueError("is not a finite number")
    return number


def _whole_number(value: object) -> int:
    if text(value).isdecimal():
        return int(text(value))
    if not _number(value).is_integer():
        raise ValueError("is not a whole number")
    return int(_number(value))


def _unit(value: object) -> str:
    spelt = key(value).rstrip(".")
    for unit in SECONDS_PER_UNIT:
        if unit.startswith(spelt) or (spelt, unit[0]) in _SHORT_UNITS:
            return unit
    raise ValueError("is not seconds, minutes or hours")


_SHORT_UNITS = {("secs", "s"), ("mins", "m"), ("hr", "h"), ("hrs", "h")}


def _start(value: object) -> datetime:
    with suppress(ValueError):
        return layout.moment(value) or datetime.fromisoformat(text(value).strip())
    with suppress(ValueError):
        if start := parse_date(key(value)):
            return start
    raise ValueError("is not a date and time such as 2027-03-01 06:00")


def _stripped(value: object) -> str:
    return text(value).strip()


def _due_dates(value: object) -> str:
    if key(value) not in get_args(DueDates):
        raise ValueError("is neither meet nor show")
    return key(value)


def _limit(value: object) -> Limit:
    return Limit.parse(key(value).replace(",", ".").replace(" %", "%"))


_Fields = dict[str, tuple[str, Callable[[object], Any]]]
# Each label's attribute, and how its cell is read.
_LINE: _Fields = {
    UNIT: ("unit", _unit),
    START: ("start", _start),
    "Time zone": ("time_zone", _stripped),
    "No new start before": ("resume_at", _number),
}
_SEARCH: _Fields = {
    SOLVER: ("solver", key),
    "Time limit in seconds": ("seconds", _number),
    "Seed": ("seed", _whole_number),
    "Threads": ("threads", _whole_number),
}
_PARAMETERS: _Fields = {
    "Initial temperature": ("initial_temperature", _number),
    "Final temperature": ("final_temperature", _number),
    "Cooling factor": ("cooling_factor", _number),
    "Trials per level": ("trials_per_level", _whole_number),
    "Insertion rounds": ("insertion_rounds", _whole_number),
    "Keep last sequence": ("keep_last", layout.yes_or_no),
}


def setting_rows(plan: Plan) -> Iterator[tuple[str, object]]:
    """Each label with its value, in the sheet's order."""
    yield VERSION, (version := version_for(plan))
    for label, (name, _) in _LINE.items():
        value = getattr(plan.instance, name)
        if isinstance(value, datetime) and value.fold and plan.instance.clock:
            value = plan.instance.clock.at(0)
        # A date cell holds neither a zone nor microseconds.
        if isinstance(value, datetime) and (value.tzinfo or value.microsecond):
            value = value.isoformat(" ")
        yield label, value or None
    yield LIMIT, plan.limit.value if plan.limit.kind == "time" else str(plan.limit)
    if version > 1:
        yield DUE_DATES, plan.instance.due_dates
    for fields, source in ((_SEARCH, plan.settings), (_PARAMETERS, plan.settings.parameters)):
        yield from ((label, getattr(source, name)) for label, (name, _) in fields.items())
    for machine, product in plan.instance.last_products:
        yield LAST_PRODUCT + machine, product


def is_last_product(label: object) -> bool:
    return text(label).casefold().startswith(LAST_PRODUCT.casefold())


def last_products(sheets: Sheets, data: LineData, findings: Findings) -> list[tuple[str, str]]:
    """One for a machine that has left the line is dropped, with a note."""
    machines, found = Names(data.all_machines), []
    for number, row in enumerate(layout.rows_of(sheets, SETTINGS)):
        record = Record(SETTINGS, number, row, {"Setting": 0, "Product": 1}, findings)
        if not is_last_product(record["Setting"]) or not key(record["Product"]):
            continue
        name, product = text(row[0])[len(LAST_PRODUCT) :], record.read("Product", text)
        if (machine := machines.get(name)) is None:
            record.note("Setting", f'there is no machine "{name}", so this was not used.')
        elif product in RESERVED_NAMES:
            record.refuse("Product", f'A product cannot be called "{product}".')
        elif product:
            found.append((machine, product))
    return found


def read_settings(sheets: Sheets) -> Settings:
    """Raises InputError for a newer format, or with every cell that cannot be used."""
    sheet = _Sheet(layout.rows_of(sheets, SETTINGS))
    version = sheet.read({VERSION: ("version", _number)}).get("version")
    if version is not None and version > FORMAT_VERSION:
        raise InputError(
            f"This workbook has format version {text(version)}, and this NWFS Scheduler reads "
            f"version {FORMAT_VERSION}. Open it with a newer NWFS Scheduler."
        )
    line = sheet.read(_LINE, check=lambda **value: Instance(["M"], [], **value))
    limit = sheet.read({LIMIT: ("limit", _limit)}, durations_in=line.get("unit"))
    if version is not None and version >= 2:
        line |= sheet.read({DUE_DATES: ("due_dates", _due_dates)})
        sheet.pass_over(is_last_product)
    search, parameters = sheet.read(_SEARCH, check=SolverSettings), sheet.read(_PARAMETERS)
    solver = SolverSettings(**search)
    try:
        solver = replace(solver, parameters=replace(solver.parameters, **parameters))
    except InputError as error:
        sheet.problems.append(f"Sheet {SETTINGS}: {error}")
    if sheet.problems:
        raise InputError(*sheet.problems)
    known_version = 0 if version is None else max(int(version), 1)
    notes = sheet.unread() if known_version else ()
    return Settings(known_version, solver=solver, notes=notes, **line, **limit)


class _Sheet:
    """Hands out each setting once, and collects what is wrong with them."""

    def __init__(self, rows: layout.Rows) -> None:
        self.problems: list[str] = []
        self._entries = {
            key(row[0]): (number, row) for number, row in enumerate(rows, 1) if key(cell(row, 0))
        }
        self._entries.pop("setting", None)

    def read(
        self, fields: _Fields, check: Callable[..., object] = dict, durations_in: str | None = None
    ) -> dict[str, Any]:
        values = {}
        for label, (name, parse) in fields.items():
            number, row = self._entries.pop(key(label), (0, ()))
            if not key(value := cell(row, 1)):
                continue
            where = f"Sheet {SETTINGS}, cell B{number} ({label})"
            try:
                parsed = parse(_in_units(value, durations_in))
                check(**{name: parsed})
                values[name] = parsed
            except InputError as error:
                self.problems.append(f"{where}: {error}")
            except ValueError as reason:
                self.problems.append(f'{where}: "{text(value)}" {reason}.')
        return values

    def pass_over(self, is_read_elsewhere: Callable[[object], bool]) -> None:
        entries = self._entries.items()
        self._entries = {name: e for name, e in entries if not is_read_elsewhere(e[1][0])}

    def unread(self) -> tuple[str, ...]:
        return tuple(
            f'Sheet {SETTINGS}, cell A{number}: "{text(row[0])}" is no setting and was not used.'
            for number, row in self._entries.values()
        )


def _in_units(value: object, unit: str | None) -> object:
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if unit and isinstance(value, timedelta):
        return value.total_seconds() / SECONDS_PER_UNIT[unit]
    return value
