"""Values as openpyxl's cells, with text kept as text and numbers exact."""

import re
from collections.abc import Iterable, Iterator
from datetime import datetime, time, timedelta
from numbers import Integral, Real
from typing import Any

from openpyxl.cell import Cell

from nwfs_engine._files.reading.limits import LONGEST_TEXT
from nwfs_engine._files.workbook import styles
from nwfs_engine._files.workbook.styles import Style
from nwfs_engine._model.errors import InputError

Stored = float | datetime | str | None

_DAY = timedelta(days=1)
_LONGEST_EXACT_INTEGER = 10**15
# What XML cannot carry is spelt _x0007_, and so is an underscore that would look like such a code.
_UNFIT = "\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff"
_TO_ESCAPE = re.compile(f"[{_UNFIT}]|_(?=x[0-9A-Fa-f]{{4}}[_{_UNFIT}])")


class Pen(Cell):
    """One cell in a style, filled anew for each value.

    openpyxl's own cells check each value and look their style up as they are written, which takes
    longer than the writing. This one has the answers ready.
    """

    coordinate, style_id, has_style = "", 0, True

    def __init__(self, worksheet: Any, style: Style) -> None:
        super().__init__(worksheet)
        styles.apply(style, self)
        self.style_id = super().style_id
        self._epoch = worksheet.parent.epoch

    def filled(self, coordinate: str, value: Stored) -> "Pen":
        self.coordinate = coordinate
        if isinstance(value, str):
            self._value, self.data_type = _escaped(value), "s"
        elif value is None:
            self._value, self.data_type = "", "n"
        else:
            # As digits, because openpyxl prints 16 of them, one too few to bring every float back.
            number = (value - self._epoch) / _DAY if isinstance(value, datetime) else value
            self._value, self.data_type = repr(number).removesuffix(".0").upper(), "n"
        return self

    def lend_style(self, row_or_column: Any) -> None:
        row_or_column._style = self._style


class Pens:
    """A workbook's pens, one for each style."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._pens: dict[tuple[object, ...], Pen] = {}

    def __call__(self, style: Style) -> Pen:
        name = tuple(style.items())
        if name not in self._pens:
            self._pens[name] = Pen(self._book.worksheets[0], style)
        return self._pens[name]


def append_rows(worksheet: Any, rows: Iterable[Iterator[Pen]]) -> None:
    """To a write-only sheet. Each cell is written before the next is asked for."""
    # The cells know their places, so openpyxl need not copy them into cells of its own.
    worksheet._values_to_row = lambda cells, _: cells
    for cells in rows:
        worksheet.append(cells)


def stored(value: object) -> Stored:
    if type(value) is str:
        return value or None
    if value is None or isinstance(value, datetime):
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, time):
        return (3600 * value.hour + 60 * value.minute + value.second) / _DAY.total_seconds()
    if isinstance(value, float):
        return float(value)
    if isinstance(value, int | Integral):
        return float(value) if int(value) < _LONGEST_EXACT_INTEGER else str(value)
    return float(value) if isinstance(value, Real) else str(value)


def _escaped(text: str) -> str:
    escaped = _TO_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
    if len(escaped) > LONGEST_TEXT:
        raise InputError(f'"{text[:20]}…" is over the {LONGEST_TEXT:,} characters of a cell.')
    return escaped
