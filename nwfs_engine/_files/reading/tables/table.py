"""A table within a sheet, seen the same way whether its jobs run down or across."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from enum import IntEnum
from functools import lru_cache
from operator import itemgetter

from nwfs_engine._files.reading.dates import date_readings
from nwfs_engine._files.reading.sheet import (
    Area,
    Cell,
    Position,
    Sheet,
    Unreadable,
    cell_text,
    column_letters,
)
from nwfs_engine._files.reading.values import (
    is_placeholder,
    is_skip,
    looks_like_time,
    normalised,
    parse_time,
)


class Kind(IntEnum):
    """MISSING stands where a number might: an error cell, or a mark such as "n/a"."""

    EMPTY, NUMBER, MISSING, DATE, TEXT = range(1, 6)


@lru_cache(maxsize=1 << 14, typed=True)
def kind_of(cell: Cell) -> Kind:
    if cell is None:
        return Kind.EMPTY
    if isinstance(cell, str):
        return _kind_of_text(cell)
    if isinstance(cell, bool):
        return Kind.TEXT
    if isinstance(cell, datetime):
        return Kind.DATE
    return Kind.MISSING if isinstance(cell, Unreadable) else Kind.NUMBER


def _kind_of_text(text: str) -> Kind:
    plain = normalised(text)
    if not plain:
        return Kind.EMPTY
    if len(plain) > 60:
        return Kind.TEXT
    has_digits = any(map(str.isdigit, plain))
    if has_digits and looks_like_time(text):
        return Kind.NUMBER
    if (
        is_placeholder(text)
        or is_skip(text)
        or plain in ("?", "nan", "inf", "null")
        or plain[:2] in _ERRORS
    ):
        return Kind.MISSING
    return Kind.DATE if has_digits and date_readings(plain) else Kind.TEXT


# The beginnings of #DIV/0!, #N/A, #NAME?, #NUM!, #REF! and #VALUE! in a text file.
_ERRORS = ("#d", "#n", "#r", "#v")


@dataclass(frozen=True)
class Table:
    """`records` are the sheet's rows that the table takes up and `fields` its columns.

    When it is `transposed`, records are columns and fields are rows.
    """

    sheet: Sheet
    records: Sequence[int]
    fields: Sequence[int]
    transposed: bool = False

    def flipped(self) -> "Table":
        return Table(self.sheet, self.fields, self.records, not self.transposed)

    def only(self, records: Sequence[int]) -> "Table":
        return replace(self, records=records)

    def sample(self, size: int = 300) -> "Table":
        """Some of the records, from all over the table."""
        step = (len(self.records) // size) | 1
        return self.only(sorted({*self.records[::step], *self.records[: size // 10]}))

    @property
    def area(self) -> Area:
        first = self.position(self.records[0], self.fields[0])
        return Area(*first, *self.position(self.records[-1], self.fields[-1]))

    @property
    def place(self) -> str:
        return str(self.area) + (f' on sheet "{self.sheet.name}"' if self.sheet.name else "")

    def position(self, record: int, field: int) -> Position:
        return (field, record) if self.transposed else (record, field)

    def cell(self, record: int, field: int) -> Cell:
        row, column = (field, record) if self.transposed else (record, field)
        cells = self.sheet.rows[row]
        return cells[column] if column < len(cells) else None

    def column(self, field: int, records: Sequence[int]) -> list[Cell]:
        if self.transposed:
            return [self.cell(record, field) for record in records]
        rows = list(map(self.sheet.rows.__getitem__, records))
        if field < min(map(len, rows), default=0):
            return list(map(itemgetter(field), rows))
        return [cells[field] if field < len(cells) else None for cells in rows]

    def texts(self, field: int, records: Sequence[int]) -> list[str]:
        """As `text` gives them, but worked out once for each value that repeats."""
        if self.sheet.padded:
            return [self.text(record, field) for record in records]
        cells = self.column(field, records)
        known = {cell: _tidied(cell_text(cell)) for cell in set(cells)}
        return list(map(known.__getitem__, cells))

    def kind(self, record: int, field: int) -> Kind:
        return kind_of(self.cell(record, field))

    def text(self, record: int, field: int) -> str:
        """On one line, without stray spaces."""
        cell = self.cell(record, field)
        # Most are strings, and a long table asks some hundred thousand times.
        return _tidied(
            cell if type(cell) is str else self.sheet.text(*self.position(record, field))
        )

    def merged_text(self, record: int, field: int) -> str:
        """As the user sees it: a merged cell's text covers its whole area."""
        if text := self.text(record, field):
            return text
        area = self.sheet.merged_at(self.position(record, field))
        return _tidied(self.sheet.text(area.top, area.left)) if area else ""

    def label(self, record: int) -> str:
        """The record's first text, which is usually its name."""
        fields = (field for field in self.fields if self.kind(record, field) is Kind.TEXT)
        return next((self.text(record, field) for field in fields), "")

    def number(self, record: int, field: int) -> float | None:
        """A quick reading for comparisons, before the unit and decimal mark are settled."""
        return rough_number(self.cell(record, field))

    def field_key(self, field: int) -> str:
        return str(field + 1) if self.transposed else column_letters(field)

    def field_name(self, field: int) -> str:
        return f"{'Row' if self.transposed else 'Column'} {self.field_key(field)}"

    def record_name(self, record: int) -> str:
        return self.flipped().field_name(record)


@lru_cache(maxsize=1 << 14, typed=True)
def rough_number(cell: Cell) -> float | None:
    try:
        return parse_time(cell, None, decimal_comma="," in str(cell))
    except ValueError:
        return None


def _tidied(text: str) -> str:
    """Accents are composed, so that names which look the same are the same."""
    return unicodedata.normalize("NFC", " ".join(text.split()))
