"""What holds for a table as a whole: its decimal mark and its order of day and month.

Each is taken from the user's choice, or else from the cells that show it beyond doubt.
"""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from statistics import median

from nwfs_engine._files.reading.dates import date_readings
from nwfs_engine._files.reading.report import Report, quoted
from nwfs_engine._files.reading.sheet import Cell, Sheet, cell_text
from nwfs_engine._files.reading.values import decimal_mark, looks_like_time, measure, normalised


def decimal_comma(
    cells: Sequence[Cell], sheet: Sheet, chosen: bool | None, report: Report
) -> bool | None:
    """How to read a number such as 1,250; None if the user must say."""
    examples: dict[str | None, str] = {}
    doubtful = []
    for cell in dict.fromkeys(cells):
        if isinstance(cell, str) and not cell.isdecimal() and looks_like_time(cell):
            mark = decimal_mark(cell)
            examples.setdefault(mark, cell)
            doubtful += [cell] * (mark == "?")
    if "," in examples:
        report.note(f"The comma in numbers such as {quoted(examples[','])} was read as decimal.")
    if not doubtful:
        return chosen
    comma = chosen
    if comma is None and ("," in examples) != ("." in examples):
        comma = "," in examples
    elif comma is None and "," not in examples:
        comma = _likelier_mark(cells, doubtful, sheet)
    if comma is not None and not (sheet.separator == "," and "." in doubtful[0] and not comma):
        reading = cell_text(measure(doubtful[0], comma)[0])
        report.note(f"Numbers such as {quoted(doubtful[0])} were read as {reading}.")
    return comma


def _likelier_mark(cells: Sequence[Cell], doubtful: list[str], sheet: Sheet) -> bool | None:
    """1,250 among times in the hundreds has a thousands separator."""
    uses_comma = {"," in text for text in doubtful}
    if len(uses_comma) > 1:
        return None
    if sheet.separator == "," and uses_comma == {False}:
        return False
    plain = [float(c) for c in cells if isinstance(c, int | float)]
    plain += [float(c) for c in cells if isinstance(c, str) and c.isdecimal()]
    as_decimals = [measure(text, "," in text)[0] for text in doubtful]
    sizes = [number for number in plain if number > 0]
    if sizes and median(sizes) >= 100 and max(as_decimals) < median(sizes) / 10:
        return uses_comma == {False}
    return None


def day_first(cells: Iterable[Cell], chosen: bool | None, report: Report) -> bool | None:
    """Whether 03/04/2026 is in April; None if the user must say."""
    shown: dict[bool | None, str] = {}
    doubtful = None
    for cell in dict.fromkeys(cells):
        with suppress(ValueError):
            readings = date_readings(normalised(cell)) if isinstance(cell, str) else None
            if readings and len(set(readings.values())) > 1:
                doubtful = doubtful or str(cell)
            elif readings and len(readings) == 1:
                shown.setdefault(next(iter(readings)), str(cell))
    shown.pop(None, "")
    order, because = chosen, ""
    if order is None and len(shown) == 1:
        ((order, example),) = shown.items()
        because = f", as {quoted(example)} must be"
    elif order is None and not shown and doubtful and re.search(r"\d\. ?\d+\. ?\d", doubtful):
        order, because = True, ", as dates with dots are"
    if doubtful and order is not None:
        first = "day" if order else "month"
        report.note(f"Dates such as {quoted(doubtful)} were read with the {first} first{because}.")
    return order
