"""Values as openpyxl's cells, with text kept as text and numbers exact."""

import re
from datetime import datetime
from numbers import Integral, Real
from typing import Any

from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.utils.datetime import to_excel

from nwfs_engine._files.workbook import styles
from nwfs_engine._files.workbook.styles import Style
from nwfs_engine._model.errors import InputError

Stored = float | datetime | str | None

_LONGEST_TEXT = 32767
_LONGEST_EXACT_INTEGER = 10**15
# What XML cannot carry is spelt _x0007_, and so is an underscore that would look like such a code.
_UNFIT = "\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff"
_TO_ESCAPE = re.compile(f"[{_UNFIT}]|_(?=x[0-9A-Fa-f]{{4}}[_{_UNFIT}])")


class Pen:
    """One cell in a style, filled anew for each value, since styling a cell is slow."""

    def __init__(self, worksheet: Any, style: Style) -> None:
        self._cell = WriteOnlyCell(worksheet)
        self._epoch = worksheet.parent.epoch
        styles.apply(style, self._cell)

    def __call__(self, value: Stored) -> Cell:
        cell = self._cell
        if isinstance(value, str):
            cell.value = _escaped(value)
            cell.data_type = "s"
        elif value is None:
            cell.value = None
        else:
            # As digits, because openpyxl prints 16 of them, one too few to bring every float back.
            number = to_excel(value, self._epoch) if isinstance(value, datetime) else value
            cell.value = repr(number).removesuffix(".0").upper()
            cell.data_type = "n"
        return cell


def stored(value: object) -> Stored:
    if type(value) is str:
        return value or None
    if value is None or isinstance(value, datetime):
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return float(value)
    if isinstance(value, int | Integral):
        return float(value) if int(value) < _LONGEST_EXACT_INTEGER else str(value)
    return float(value) if isinstance(value, Real) else str(value)


def _escaped(text: str) -> str:
    escaped = _TO_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
    if len(escaped) > _LONGEST_TEXT:
        raise InputError(f'"{text[:20]}…" is over the {_LONGEST_TEXT:,} characters of a cell.')
    return escaped
