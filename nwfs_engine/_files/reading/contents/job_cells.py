"""From the cells of one job to a Job, reporting every cell that cannot be used."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta

from nwfs_engine._files.reading.choices import ImportChoices, Role
from nwfs_engine._files.reading.contents import conventions
from nwfs_engine._files.reading.dates import end_of_day
from nwfs_engine._files.reading.detection.layout import Layout
from nwfs_engine._files.reading.detection.profiles import DATE_SERIALS, Profile
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import folded
from nwfs_engine._files.reading.report import Question, Report, listed, quoted
from nwfs_engine._files.reading.sheet import Cell, Position, address
from nwfs_engine._files.reading.values import (
    AmbiguousDate,
    AmbiguousNumber,
    is_placeholder,
    lacks_time_of_day,
    parse_moment,
    parse_quantity,
    parse_time,
)
from nwfs_engine._model.clock import SECONDS_PER_UNIT
from nwfs_engine._model.instance import Job
from nwfs_engine._model.ticks import plain_number
from nwfs_engine._model.validation import MAX_JOBS

_QUESTIONS = {AmbiguousDate: Question.DAY_ORDER, AmbiguousNumber: Question.DECIMAL_MARK}
_LOST_FORMAT = (
    "Due dates were read as times from the start, but look like dates that lost their format. "
    "If they are, format these cells as dates"
)


@dataclass(frozen=True)
class Entry:
    """Where one job stands: the records with its details, and its time for each machine."""

    name: str
    records: Sequence[int]
    times: Sequence[tuple[int, int] | None]


def question_for(reason: ValueError) -> Question | None:
    return _QUESTIONS.get(type(reason))


class JobReader:
    def __init__(
        self,
        layout: Layout,
        machines: Sequence[str],
        choices: ImportChoices,
        unit: str | None,
        report: Report,
    ) -> None:
        self._layout, self._table, self._report = layout, layout.table, report
        self._machines, self._blanks_as_zero = machines, choices.blanks_as_zero
        self._fields = {role: field for field, role in layout.roles.items()}
        times = layout.fields(Role.MACHINE) + layout.fields(Role.TIME)
        dues = layout.fields(Role.DUE)
        self.unit = conventions.time_unit(layout, times, unit, report)
        self.decimal_comma = conventions.decimal_comma(
            self._cells(times + dues + layout.fields(Role.QUANTITY)),
            self._table.sheet,
            choices.decimal_comma,
            report,
        )
        self._day_first = conventions.day_first(self._cells(dues), choices.day_first, report)
        due_profiles = (Profile(self._table.only(layout.records), field, "") for field in dues)
        self._dues_are_serials = (
            not layout.literal
            and self.unit != "seconds"
            and any(profile.looks_like_date_serials for profile in due_profiles)
        )
        # Exports of dates tend to show 00:00 after every one.
        dates = [cell for cell in self._cells(dues) if isinstance(cell, datetime)]
        self._dues_are_days = (
            not layout.literal and len(dates) > 2 and all(date.time() == time() for date in dates)
        )
        # The cells that each note applies to.
        self._remarks: dict[str, list[str]] = {}

    def _cells(self, fields: Sequence[int]) -> list[Cell]:
        return [self._table.cell(r, field) for r in self._layout.records for field in fields]

    def _remark(self, text: str, position: Position) -> None:
        self._remarks.setdefault(text, []).append(address(*position))

    def _refuse(self, position: Position, text: str, question: Question | None = None) -> None:
        self._report.refuse_cell(self._table.sheet, position, text, question)

    def finish(self) -> None:
        for text, cells in self._remarks.items():
            self._report.note(f"{text}: {listed(cells)}.")

    def job(self, entry: Entry) -> Job:
        name = entry.name
        if not name:
            name = self._table.record_name(entry.records[0])
            where = self._table.position(entry.records[0], self._fields[Role.JOB])
            self._remark("Jobs with no name were named after their place", where)
        quantity, due = self._quantity(entry, name), self._due(entry, name)
        times = [self._time(entry, name, index) for index in range(len(self._machines))]
        product = None
        if Role.PRODUCT in self._fields:
            products = (self._layout.name_at(r, self._fields[Role.PRODUCT]) for r in entry.records)
            product = next(filter(None, products), None)
        return Job(name, times, quantity, product, due, self._on_hold(entry, name))

    def _detail(self, entry: Entry, role: Role, what: str) -> tuple[Cell, Position]:
        """The job's cell with that role. Its operations may repeat it, but not differ."""
        if role not in self._fields:
            return None, (0, 0)
        field = self._fields[role]
        filled = [record for record in entry.records if self._table.text(record, field)]
        for record in filled[1:]:
            if self._table.text(record, field) != self._table.text(filled[0], field):
                text = f'the {what} of job "{entry.name}" differs from that of its first operation'
                self._refuse(self._table.position(record, field), text)
        position = self._table.position((filled or entry.records)[0], field)
        return self._table.sheet.cell(*position) if filled else None, position

    def _time(self, entry: Entry, name: str, index: int) -> float:
        machine, place = self._machines[index], entry.times[index]
        if place is None:
            position = self._table.position(entry.records[0], self._fields[Role.JOB])
            if self._blanks_as_zero:
                self._remark("Missing operations were taken as 0 for the jobs in", position)
            else:
                self._refuse(position, f'job "{name}" has no time on "{machine}"', Question.BLANKS)
            return 0
        cell, position = self._table.cell(*place), self._table.position(*place)
        if cell is None or (isinstance(cell, str) and is_placeholder(cell)):
            if self._blanks_as_zero:
                self._remark("Blank times were taken as 0", position)
            else:
                state = f'is not a number ("{cell}")' if str(cell or "").strip() else "is empty"
                text = f'the time of job "{name}" on "{machine}" {state}'
                self._refuse(position, text, Question.BLANKS)
            return 0
        own_unit = self._layout.unit_at(*place)
        try:
            return self._converted(
                parse_time(cell, own_unit or self.unit, self.decimal_comma), own_unit
            )
        except ValueError as reason:
            text = f'the time of job "{name}" on "{machine}" {reason}'
            self._refuse(position, text, question_for(reason))
            return 0

    def _converted(self, amount: float, own_unit: str | None) -> float:
        if own_unit is None or self.unit is None or own_unit == self.unit:
            return amount
        seconds = amount * SECONDS_PER_UNIT[own_unit]
        return plain_number(round(seconds / SECONDS_PER_UNIT[self.unit], 6))

    def _quantity(self, entry: Entry, name: str) -> int:
        cell, position = self._detail(entry, Role.QUANTITY, "quantity")
        if cell is None:
            if Role.QUANTITY in self._fields and not self._layout.literal:
                self._remark("Blank quantities were taken as 1", position)
            return 1
        try:
            quantity = parse_quantity(cell, self.decimal_comma)
        except ValueError as reason:
            self._refuse(position, f'the quantity of job "{name}" {reason}', question_for(reason))
            return 1
        if quantity > MAX_JOBS and not self._layout.literal:
            text = f'the quantity of job "{name}" is {quantity:,}; the limit is {MAX_JOBS:,} jobs'
            self._refuse(position, f"{text} after quantities")
        return quantity

    def _due(self, entry: Entry, name: str) -> float | datetime | None:
        cell, position = self._detail(entry, Role.DUE, "due date")
        if cell is None:
            return None
        own_unit = self._layout.header.units.get(self._fields[Role.DUE])
        try:
            due = parse_moment(cell, own_unit or self.unit, self._day_first, self.decimal_comma)
        except ValueError as reason:
            self._refuse(position, f'the due date of job "{name}" {reason}', question_for(reason))
            return None
        if isinstance(due, datetime):
            is_day = lacks_time_of_day(cell) or position in self._table.sheet.whole_days
            is_day |= self._dues_are_days and isinstance(cell, datetime)
            return self._due_date(due, is_day, position)
        if due is None:
            return None
        if self._dues_are_serials:
            self._remark("Due dates were read as Excel's day numbers", position)
            date = datetime(1899, 12, 30) + timedelta(seconds=round(due * 86400))
            return self._due_date(date, not due % 1, position)
        if isinstance(cell, timedelta) or ":" in str(cell):
            self._remark("Due times were counted from the start, not by the clock", position)
        elif DATE_SERIALS[0] < due < DATE_SERIALS[1] and (self.unit != "seconds" or due % 300):
            self._remark(_LOST_FORMAT, position)
        return self._converted(due, own_unit)

    def _due_date(self, due: datetime, is_whole_day: bool, position: Position) -> datetime:
        if due.time() == time() and not self._layout.literal:
            meaning = "with no time mean the end" if is_whole_day else "at 00:00 mean the start"
            self._remark(f"Due dates {meaning} of that day", position)
        return end_of_day(due) if is_whole_day else due

    def _on_hold(self, entry: Entry, name: str) -> bool:
        cell, position = self._detail(entry, Role.HOLD, "hold mark")
        if cell is None:
            return False
        mark = self._table.sheet.text(*position).strip()
        if _is_among(mark, words.YES.split()):
            return True
        if not is_placeholder(mark) and not _is_among(mark, words.NO.split()):
            self._refuse(position, f'"On hold" of job "{name}" is {quoted(mark)}, not yes or no')
        return False


def _is_among(mark: str, marks: Iterable[str]) -> bool:
    return (folded(mark) or mark) in (folded(known) or known for known in marks)
