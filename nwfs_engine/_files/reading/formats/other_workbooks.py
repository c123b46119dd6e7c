"""Cells of .xls, .xlsb and .ods files, through calamine."""

import io
import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from struct import error as StructError

import python_calamine as calamine

from nwfs_engine._files.reading.formats.number_formats import PLAIN, Looks
from nwfs_engine._files.reading.formats.omissions import Omissions
from nwfs_engine._files.reading.formats.xlsx import iso_value
from nwfs_engine._files.reading.sheet import MAX_CELLS, Area, Cell, Sheet, Unreadable

_UNCHECKED = "Error cells and hidden rows could not be told from the others in this file."


def read_workbook(data: bytes, find_omissions: Callable[[], list[Omissions]]) -> list[Sheet]:
    """Raises PermissionError if the file has a password, and ValueError if it is damaged."""
    try:
        workbook = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        omissions = []
        with suppress(LookupError, OSError, StructError, SyntaxError, ValueError):
            omissions = find_omissions()
        return [
            _sheet(workbook, entry, omissions[index] if index < len(omissions) else None)
            for index, entry in enumerate(workbook.sheets_metadata)
            if entry.typ == calamine.SheetTypeEnum.WorkSheet
        ]
    except calamine.PasswordError as error:
        raise PermissionError from error
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A Rust panic on a damaged file is no Exception.
        raise ValueError from error


def _sheet(
    workbook: calamine.CalamineWorkbook, entry: calamine.SheetMetadata, found: Omissions | None
) -> Sheet:
    sheet = workbook.get_sheet_by_name(entry.name)
    hidden = entry.visible != calamine.SheetVisibleEnum.Visible
    if sheet.total_height * sheet.total_width > 10 * MAX_CELLS:
        return Sheet(entry.name, [], hidden, too_large=True)
    rows = [list(map(_plain, row)) for row in sheet.to_python(skip_empty_area=False)]
    omissions = found or Omissions()
    for (row, column), text in omissions.errors.items():
        if row <= len(rows) + 100 and column < 1000:
            rows += ([] for _ in range(row + 1 - len(rows)))
            rows[row] += [None] * (column + 1 - len(rows[row]))
            rows[row][column] = Unreadable(text)
    looks = Looks(padded=omissions.padded)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell is not None:
                looks.add((row, column), cell, omissions.formats.get((row, column), PLAIN))
    return Sheet(
        entry.name,
        rows,
        hidden,
        omissions.hidden_rows,
        omissions.hidden_columns,
        merged=[Area(*first, *last) for first, last in sheet.merged_cell_ranges or ()],
        **vars(looks),
        notes=() if found else (_UNCHECKED,),
    )


def _plain(value: str | float | date | time | timedelta) -> Cell:
    if isinstance(value, str):
        # An .ods duration of a day or more comes as it is stored.
        is_duration = re.fullmatch(r"PT\d+H\d+M[\d.]+S", value)
        return iso_value(value) if is_duration else value or None
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 2**53 else value
    if isinstance(value, time):
        return datetime.combine(date.min, value) - datetime.min
    if isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        return moment - datetime(1899, 12, 31) if moment < datetime(1900, 3, 1) else moment
    return value
