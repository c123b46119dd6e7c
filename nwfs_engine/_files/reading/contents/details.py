"""The cells that say how much of a job is wanted, and when."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from typing import Any

from nwfs_engine._files.reading.choices import Role
from nwfs_engine._files.reading.contents.cell_reader import CellReader, Place, question_for
from nwfs_engine._files.reading.contents.time_units import TimeUnits, time_in
from nwfs_engine._files.reading.dates import end_of_day
from nwfs_engine._files.reading.detection.profiles import DATE_SERIALS, Profile
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.matching import folded
from nwfs_engine._files.reading.language.units import (
    Measure,
    counts_pieces,
    measure_named,
    mentioned_unit,
    stated_measure,
)
from nwfs_engine._files.reading.report import quoted
from nwfs_engine._files.reading.sheet import Cell, Position
from nwfs_engine._files.reading.values import (
    is_placeholder,
    lacks_time_of_day,
    parse_amount,
    parse_moment,
    parse_priority,
)
from nwfs_engine._model.clock import SECONDS_PER_UNIT
from nwfs_engine._model.ticks import LONGEST_TIME

_CALLED = {
    Role.QUANTITY: "quantity",
    Role.BATCH: "batch size",
    Role.DUE: "due date",
    Role.EARLIEST: "earliest start",
    Role.PRIORITY: "priority",
    Role.HOLD: "hold mark",
}
_LOST_FORMAT = (
    "{}s were read as times from the start, but look like dates that lost their format. "
    "If they are, format these cells as dates"
)


@dataclass(frozen=True)
class Amount:
    """A number of pieces, or of a `measure` such as kilograms."""

    value: float
    measure: Measure | None = None


@dataclass(frozen=True)
class Detail:
    value: Any
    place: Place


class DetailReader:
    def __init__(self, reader: CellReader, units: TimeUnits) -> None:
        self._reader, self._units = reader, units
        self._layout, self._table = layout, table = reader.layout, reader.table
        self._fields = {
            role: field for role in _CALLED if (field := layout.field(role)) is not None
        }
        if reader.choices.quantity == "ignore":
            self._fields.pop(Role.QUANTITY, None)
        self._serials = {
            role
            for role, field in self._fields.items()
            if role in (Role.DUE, Role.EARLIEST) and not layout.literal and units.name != "seconds"
            if Profile(table.only(layout.records).sample(), field, "").looks_like_date_serials
        }
        # Exports of dates tend to show 00:00 after every one.
        dates = [cell for cell in reader.cells(Role.DUE) if isinstance(cell, datetime)]
        self._dues_are_days = (
            not layout.literal and len(dates) > 2 and all(date.time() == time() for date in dates)
        )

    def details(self, records: Sequence[int], job: str) -> dict[Role, Detail]:
        """Those that are filled in and can be used. `job` is what a message calls the row."""
        found = {}
        for role, field in self._fields.items():
            record = self._filled_record(records, role, job)
            position = self._table.position(records[0] if record is None else record, field)
            if record is None:
                if role is Role.QUANTITY and not self._layout.literal:
                    self._reader.remark("Blank quantities were taken as 1", position)
                continue
            try:
                value = self._value(role, record, field)
            except ValueError as reason:
                what = '"On hold"' if role is Role.HOLD else f"the {_CALLED[role]}"
                self._reader.refuse(position, f"{what} of {job} {reason}", question_for(reason))
            else:
                if value is not None:
                    found[role] = Detail(value, Place(self._table.sheet, position))
        return found

    def _filled_record(self, records: Sequence[int], role: Role, job: str) -> int | None:
        """A job's operations may repeat a detail, but only their dates may differ."""
        field, table = self._fields[role], self._table
        distinct = dict(zip(table.column(field, records[::-1]), records[::-1], strict=True))
        texts = {table.text(record, field): record for record in sorted(distinct.values())[::-1]}
        filled = sorted(record for text, record in texts.items() if text)
        if len(filled) > 1 and role in (Role.DUE, Role.EARLIEST):
            which = "last" if role is Role.DUE else "first"
            record = filled[-1 if role is Role.DUE else 0]
            remark = f"Where a job's operations differ in their {_CALLED[role]}, the {which} counts"
            self._reader.remark(remark, table.position(record, field))
            return record
        for record in filled[1:]:
            text = f"the {_CALLED[role]} of {job} differs from that of its first operation"
            self._reader.refuse(table.position(record, field), text)
        return filled[0] if filled else None

    def _value(self, role: Role, record: int, field: int) -> object:
        cell = self._table.cell(record, field)
        if role is Role.PRIORITY:
            return parse_priority(cell)
        if role is Role.HOLD:
            return _is_held(self._table.text(record, field))
        if role in (Role.DUE, Role.EARLIEST):
            return self._moment(role, record, field)
        if role is Role.BATCH and is_placeholder(self._table.text(record, field)):
            return None
        amount = parse_amount(cell, self._reader.decimal_comma)
        if role is Role.BATCH and not 0 < amount <= LONGEST_TIME:
            raise ValueError("must be a whole number, 1 or more")
        return Amount(amount, self._measure(record, field))

    def _measure(self, record: int, field: int) -> Measure | None:
        """From the cell, its format, the nearest column of units, or its heading."""
        table, layout = self._table, self._layout
        if layout.literal:
            return None
        for column in sorted(layout.fields(Role.UNIT), key=lambda other: abs(other - field - 0.6)):
            word = table.text(record, column)
            if measure_named(word) or counts_pieces(word):
                return measure_named(word)
        suffix = table.sheet.suffixes.get(table.position(record, field), "")
        headings = (table.text(heading, field) for heading in layout.header.records)
        texts = (table.text(record, field), suffix, *headings)
        return next(filter(None, map(stated_measure, texts)), None)

    def _moment(self, role: Role, record: int, field: int) -> float | datetime | None:
        reader, units, what = self._reader, self._units, _CALLED[role].capitalize()
        cell, position = self._table.cell(record, field), self._table.position(record, field)
        own = units.by_field.get(field) or mentioned_unit(self._layout.header.title(field))
        moment = parse_moment(cell, units.name, reader.day_first, reader.decimal_comma)
        if isinstance(moment, datetime):
            is_day = lacks_time_of_day(cell) or position in self._table.sheet.whole_days
            is_day |= self._dues_are_days and isinstance(cell, datetime)
            return self._due_date(moment, is_day, position) if role is Role.DUE else moment
        if moment is None:
            return None
        if role in self._serials:
            reader.remark(f"{what}s were read as Excel's day numbers", position)
            date = datetime(1899, 12, 30) + timedelta(seconds=round(moment * 86400))
            return self._due_date(date, not moment % 1, position) if role is Role.DUE else date
        if _is_clock_time(cell):
            times = "Due times" if role is Role.DUE else f"{what}s"
            reader.remark(f"{times} were counted from the start, not by the clock", position)
        elif DATE_SERIALS[0] < moment < DATE_SERIALS[1] and (
            units.name != "seconds" or moment % 300
        ):
            reader.remark(_LOST_FORMAT.format(what), position)
        if own is None:
            own = units.plain if units.plain and not units.plain.is_rate else None
        elif units.name is None and own.seconds in SECONDS_PER_UNIT.values():
            reader.report.note(f"The times state no unit. {what}s were taken to be in the same.")
        else:
            units.needed(f"the {_CALLED[role]}s")
        return time_in(units.name, cell, own, reader.decimal_comma)

    def _due_date(self, due: datetime, is_whole_day: bool, position: Position) -> datetime:
        if due.time() == time() and not self._layout.literal:
            meaning = "with no time mean the end" if is_whole_day else "at 00:00 mean the start"
            self._reader.remark(f"Due dates {meaning} of that day", position)
        return end_of_day(due) if is_whole_day else due


def _is_clock_time(cell: Cell) -> bool:
    return isinstance(cell, timedelta) or ":" in str(cell)


def _is_held(mark: str) -> bool:
    if _is_among(mark, words.YES.split()):
        return True
    if not is_placeholder(mark) and not _is_among(mark, words.NO.split()):
        raise ValueError(f"is {quoted(mark)}, not yes or no")
    return False


def _is_among(mark: str, marks: Iterable[str]) -> bool:
    return (folded(mark) or mark) in (folded(known) or known for known in marks)
