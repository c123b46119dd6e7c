"""The cells that hold a job's times."""

from datetime import datetime, timedelta
from functools import cache

from nwfs_engine._files.reading.choices import Role
from nwfs_engine._files.reading.contents.cell_reader import CellReader, question_for
from nwfs_engine._files.reading.contents.time_units import TimeUnits, time_in
from nwfs_engine._files.reading.detection.columns import column_name
from nwfs_engine._files.reading.language.units import Basis, Unit
from nwfs_engine._files.reading.report import Question
from nwfs_engine._files.reading.sheet import Cell
from nwfs_engine._files.reading.values import (
    is_placeholder,
    is_skip,
    measure,
    parse_amount,
    parse_moment,
    parse_time,
)
from nwfs_engine._model.clock import SECONDS_PER_UNIT
from nwfs_engine._model.orders import SKIP, StageTime

_A_DAY, _AN_HOUR = timedelta(days=1), timedelta(hours=1)


class TimeReader:
    def __init__(self, reader: CellReader, units: TimeUnits) -> None:
        self._reader, self._units, self._table = reader, units, reader.table
        layout = reader.layout
        self._start, self._end = layout.field(Role.START), layout.field(Role.END)
        self._per, self._may_skip = layout.field(Role.PER), layout.version != 1
        self._is_typed_as_hours = cache(self._find_typed_as_hours)
        # A large table holds the same few cells again and again.
        self._known: dict[tuple[object, ...], tuple[StageTime, Unit | None]] = {}

    def time(
        self, record: int, field: int, job: str, stage: str
    ) -> tuple[StageTime | None, Unit | None]:
        """In the plan's unit, and for one piece if its own is for several. None for a blank.

        The unit comes with it where that says what the time is for.
        """
        cell, own = self._table.cell(record, field), self._units.at(record, field)
        if known := self._known.get(key := (field, type(cell), cell, own)):
            return known
        if cell is None or (isinstance(cell, str) and is_placeholder(cell)):
            return None, None
        if self._may_skip and is_skip(cell):
            return SKIP, None
        try:
            if field == self._end and self._start is not None:
                return self._elapsed(self._table.cell(record, self._start), cell, own), None
            if self._per is not None:
                own = self._for_base_quantity(record, self._per, own)
                return self._amount(cell, field, own), own
            has_basis = own and own.basis is not Basis.UNSTATED
            self._known[key] = self._amount(cell, field, own), own if has_basis else None
            return self._known[key]
        except ValueError as reason:
            text, question = f'the time of {job} on "{stage}" {reason}', question_for(reason)
            question = Question.UNIT if isinstance(reason, _NoClockTime) else question
            subject = column_name(self._reader.layout.header, field)
            self._reader.refuse(self._table.position(record, field), text, question, subject)
            return 0, None

    def setup(self, record: int, field: int, stage: str, own: Unit | None = None) -> float:
        """0 for a blank. It is never per piece, whatever the column's other times are."""
        cell = self._table.cell(record, field)
        if is_placeholder(self._table.text(record, field)):
            return 0
        own = own or self._units.at(record, field)
        try:
            if own and own.is_rate:
                raise ValueError("stands among rates, so it needs a unit in its label")
            return time_in(self._units.name, cell, own, self._reader.decimal_comma)
        except ValueError as reason:
            text = f'the setup time on "{stage}" {reason}'
            self._reader.refuse(self._table.position(record, field), text, question_for(reason))
            return 0

    def _amount(self, cell: Cell, field: int, own: Unit | None) -> float:
        comma, name = self._reader.decimal_comma, self._units.name
        if own and own.is_rate and name and not _is_duration(cell):
            if not (rate := parse_time(cell, None, comma)):
                raise ValueError("is a rate of 0; for a stage that is not needed, write skip")
            return own.seconds / SECONDS_PER_UNIT[name] / rate
        if own and own.clock == "m:ss":
            if isinstance(cell, timedelta) and self._is_typed_as_hours(field):
                cell /= 60
            elif not _is_duration(cell) and parse_time(cell, None, comma):
                raise _NoClockTime(f"is {cell}, not minutes and seconds such as 2:30")
        time = time_in(name, cell, own, comma)
        return time / own.per if own and own.per != 1 else time

    def _find_typed_as_hours(self, field: int) -> bool:
        """Excel takes a 1:30 that was meant as minutes and seconds for half past one."""
        cells = [cell for cell in self._reader.column(field) if isinstance(cell, timedelta)]
        timed = self._reader.cells(Role.MACHINE, Role.TIME)
        is_long = any(isinstance(cell, timedelta) and cell >= _AN_HOUR for cell in timed)
        if typed := is_long and not any(cell.total_seconds() % 60 for cell in cells):
            self._reader.report.note(
                "Times under min:sec that the sheet holds as hours and minutes were read as shown."
            )
        return typed

    def _for_base_quantity(self, record: int, field: int, own: Unit | None) -> Unit | None:
        if not self._table.text(record, field):
            return own
        try:
            count = parse_amount(self._table.cell(record, field), self._reader.decimal_comma)
        except ValueError:
            count = 0
        if not count:
            raise ValueError("has a base quantity that is not a number above 0")
        own = own or Unit(SECONDS_PER_UNIT[self._units.name or "minutes"])
        return own.for_pieces(count)

    def _elapsed(self, start: Cell, end: Cell, own: Unit | None) -> float:
        reader = self._reader
        if not any(
            isinstance(c, datetime) or _is_duration(c) or ":" in str(c) for c in (start, end)
        ):
            first, last = (
                time_in(self._units.name, c, own, reader.decimal_comma) for c in (start, end)
            )
            return parse_time(round(last - first, 6), None)
        begins, ends = (parse_moment(cell, "minutes", reader.day_first) for cell in (start, end))
        if isinstance(begins, datetime) and isinstance(ends, datetime):
            elapsed = ends - begins
        elif isinstance(begins, int | float) and isinstance(ends, int | float):
            # Times of day, which may lie either side of midnight.
            elapsed = timedelta(minutes=ends - begins) + _A_DAY * (ends < begins)
        else:
            raise ValueError("needs a start and an end of the same kind")
        self._units.name = self._units.name or "minutes"
        return parse_time(elapsed, self._units.name)


class _NoClockTime(ValueError):
    """A bare number under a heading such as min:sec."""


def _is_duration(cell: Cell) -> bool:
    try:
        return (
            measure(cell, True)[1] is not None if isinstance(cell, str) else type(cell) is timedelta
        )
    except ValueError:
        return False
