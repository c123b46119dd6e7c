"""The cells of one sheet, whatever format they came from, and their addresses."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property

from nwfs_engine._model.errors import InputError

LAST_ROW, LAST_COLUMN = 1_048_575, 16_383
# Rows whose merged cells are looked up together.
_BAND = 256
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


@dataclass(frozen=True)
class Unreadable:
    """An error cell such as #DIV/0!, or a formula (starting with "=") that has no saved result."""

    text: str

    @classmethod
    def of_code(cls, code: int) -> "Unreadable":
        """An error as Excel's binary formats store it."""
        return cls(_ERRORS.get(code, "#N/A"))

    def __str__(self) -> str:
        return self.text

    @property
    def reason(self) -> str:
        if self.text.startswith("="):
            return "is a formula with no saved result (open the file in Excel and save it again)"
        return f"is the error {self.text}"


Cell = str | int | float | bool | datetime | timedelta | Unreadable | None
Position = tuple[int, int]


@dataclass(frozen=True)
class Area:
    """A rectangle of cells, counted from 0, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, text: str) -> "Area":
        """From "B2:F20", or whole columns ("B:F") or rows ("2:20")."""
        corner = r"([A-Z]{0,3})([1-9]\d{0,6})?"
        match = re.fullmatch(f"{corner}:{corner}", re.sub(r"[$\s]", "", text).upper())
        if not match or not (match[1] or match[2]) or not (match[3] or match[4]):
            raise InputError(f'"{text}" is not a range of cells such as B2:F20.')
        rows = int(match[2] or 1) - 1, int(match[4]) - 1 if match[4] else LAST_ROW
        columns = column_index(match[1] or "A"), column_index(match[3] or "XFD")
        return cls(min(rows), min(columns), max(rows), max(columns))

    def __str__(self) -> str:
        return f"{address(self.top, self.left)}:{address(self.bottom, self.right)}"

    def overlaps(self, other: "Area") -> bool:
        corner = max(self.top, other.top), max(self.left, other.left)
        return corner in self and corner in other

    def __contains__(self, position: Position) -> bool:
        return self.top <= position[0] <= self.bottom and self.left <= position[1] <= self.right


@dataclass(frozen=True, eq=False)
class Sheet:
    """`rows` start at A1 and may differ in length. An empty cell is None.

    A text file is one sheet with no name and a `separator`. `padded` holds numbers that are
    formatted with leading zeros, as shown, and `suffixes` the word that a number's format shows
    after it. `whole_days` are dates with no time of day, and `struck` cells are struck through.
    A sheet that is `too_large` has no rows.
    """

    name: str
    rows: Sequence[Sequence[Cell]]
    hidden: bool = False
    hidden_rows: Set[int] = frozenset()
    hidden_columns: Set[int] = frozenset()
    merged: Sequence[Area] = ()
    formulas: Set[Position] = frozenset()
    padded: Mapping[Position, str] = field(default_factory=dict)
    suffixes: Mapping[Position, str] = field(default_factory=dict)
    whole_days: Set[Position] = frozenset()
    struck: Set[Position] = frozenset()
    separator: str | None = None
    notes: Sequence[str] = ()
    too_large: bool = False

    def cell(self, row: int, column: int) -> Cell:
        if row < len(self.rows) and column < len(self.rows[row]):
            return self.rows[row][column]
        return None

    def text(self, row: int, column: int) -> str:
        return self.padded.get((row, column)) or cell_text(self.cell(row, column))

    def merged_at(self, position: Position) -> Area | None:
        nearby = self._merged_by_band.get(position[0] // _BAND, ())
        return next((area for area in nearby if position in area), None)

    @cached_property
    def _merged_by_band(self) -> dict[int, list[Area]]:
        bands = defaultdict(list)
        for area in self.merged:
            for band in range(area.top // _BAND, min(area.bottom, len(self.rows)) // _BAND + 1):
                bands[band].append(area)
        return bands

    def place(self, row: int, column: int) -> str:
        """The start of a message about one cell."""
        cell = address(row, column)
        return f'Sheet "{self.name}", cell {cell}' if self.name else f"Cell {cell}"


def cell_text(cell: Cell) -> str:
    """A cell as a name, or for a message."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "minutes").removesuffix(" 00:00")
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
        sign = "-" if cell < timedelta() else ""
        return f"{sign}{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return "" if cell is None else str(cell)


def column_letters(column: int) -> str:
    higher, digit = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + digit)


def column_index(letters: str) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"
