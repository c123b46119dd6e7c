"""Telling the column widths that the user has set from those that were fitted on saving.

A document property holds the fitted ones, a letter for each column. Where there is none, every
width counts as the user's.
"""

from collections.abc import Mapping
from string import ascii_letters, digits

from nwfs_engine._files.reading.sheet import column_letters
from nwfs_engine._files.workbook.layout import key
from nwfs_engine._files.workbook.package import Package, SheetPart

PROPERTY = "NWFS {} widths"

_LETTERS = digits + ascii_letters
_LONGEST_PROPERTY = 255
# Programs round a width to their pixels.
_ROUNDING = 0.3


def noted(widths: Mapping[int, float]) -> str:
    columns = range(min(max(widths, default=0) + 1, _LONGEST_PROPERTY))
    return "".join(_LETTERS[round(widths.get(column, 0))] for column in columns)


def set_by_user(package: Package, sheet: SheetPart, name: str) -> dict[str, float]:
    """By column title or, where there is none, by letter, so that a width follows its column."""
    fitted = package.properties.get(PROPERTY.format(name), "")
    spans, rows = package.top(sheet, 1)
    titles = rows[0] if rows else {}
    widths = {}
    for span in (span for span in spans if float(span.get("width", 0))):
        width, last = float(span.attrib["width"]), max(titles, default=0)
        for column in range(int(span.attrib["min"]) - 1, min(int(span.attrib["max"]), last + 1)):
            if column >= len(fitted) or abs(_LETTERS.find(fitted[column]) - width) > _ROUNDING:
                widths[key(titles.get(column)) or column_letters(column)] = width
    return widths
