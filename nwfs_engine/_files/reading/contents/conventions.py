"""What holds for a table as a whole: its time unit, decimal mark and order of day and month.

Each is taken from the user's choice, or else from the cells that show it beyond doubt.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import timedelta
from statistics import median

from nwfs_engine._files.reading.dates import date_readings
from nwfs_engine._files.reading.detection.layout import Layout
from nwfs_engine._files.reading.language.headings import stated_unit, unit_named
from nwfs_engine._files.reading.report import Report, quoted
from nwfs_engine._files.reading.sheet import Cell, Sheet, address, cell_text
from nwfs_engine._files.reading.values import decimal_mark, looks_like_time, measure, normalised
from nwfs_engine._model.clock import SECONDS_PER_UNIT

_NEARBY_ROWS = 12


def time_unit(
    layout: Layout, fields: Sequence[int], known: str | None, report: Report
) -> str | None:
    """The plan's unit. A number with none of its own, or in its heading, is in this unit."""
    cells = [layout.table.cell(record, field) for record in layout.records for field in fields]
    own = Counter(map(_own_unit, set(cells)))
    plain = own.pop("", 0)
    own.pop(None, 0)
    headed = Counter(unit for field, unit in layout.header.units.items() if field in fields)
    formatted = _formatted_units(layout, fields) - set(headed)
    unit = known or _unit_from_text(layout, headed, report)
    if unit is None and formatted:
        unit = min(formatted, key=SECONDS_PER_UNIT.__getitem__)
        report.note(f"The time unit, {unit}, was taken from the cells' number format.")
    if formatted - {unit}:
        report.note(f"Times formatted with another unit were converted to {unit}.")
    if unit is None and own:
        unit = next(iter(own)) if len(own) == 1 else "minutes"
        # "2 h" among plain numbers is the exception that needed spelling out.
        unit = "minutes" if plain and unit == "hours" else unit
        if plain:
            report.note(f"Times with no unit were read as {unit}.")
    if own:
        report.note(f"Times written with a unit or as a duration were converted to {unit}.")
    if set(headed) - {unit}:
        report.note(f"Times under a heading with another unit were converted to {unit}.")
    short = next((c for c in cells if isinstance(c, str) and re.fullmatch(r"\d+:\d\d", c)), None)
    if short:
        parts = "minutes and seconds" if unit == "seconds" else "hours and minutes"
        report.note(f'Times such as "{short}" were read as {parts}.')
    return unit


def _formatted_units(layout: Layout, fields: Sequence[int]) -> set[str]:
    records = layout.records if layout.table.sheet.suffixes else ()
    return {unit for r in records for field in fields if (unit := layout.unit_at(r, field))}


def _own_unit(cell: Cell) -> str | None:
    """ "" for a plain number, and None for a cell that is no time."""
    if isinstance(cell, timedelta):
        return "minutes" if cell.total_seconds() % 3 == 0 else "seconds"
    if isinstance(cell, str) and looks_like_time(cell):
        size = measure(cell, True)[1]
        if cell.count(":") == 2 and int(re.findall(r":(\d\d)", cell)[-1]) % 3:
            return "seconds"
        units = (name for name, seconds in SECONDS_PER_UNIT.items() if seconds == size)
        return next(units, "hours") if size else ""
    return "" if isinstance(cell, int | float) else None


def _unit_from_text(layout: Layout, headed: Counter[str], report: Report) -> str | None:
    if headed:
        unit = min(headed, key=SECONDS_PER_UNIT.__getitem__)
        report.note(f"The time unit, {unit}, was taken from the headings.")
        return unit
    sheet, area = layout.table.sheet, layout.table.area
    jobs = set() if layout.table.transposed else set(layout.records)
    nearby = [
        *range(max(0, area.top - _NEARBY_ROWS), area.top + 1),
        *range(max(area.top + 1, area.bottom - 3), area.bottom + _NEARBY_ROWS),
    ]
    for row in (row for row in nearby if row not in jobs and row < len(sheet.rows)):
        texts = [(c, cell) for c, cell in enumerate(sheet.rows[row]) if isinstance(cell, str)]
        # "Time unit" and "minutes" may stand in two cells.
        is_pair = len(texts) == 2 and unit_named(texts[1][1]) is not None
        for column, text in [(texts[0][0], f"{texts[0][1]} {texts[1][1]}")] if is_pair else texts:
            # Beside the corner stand headings, of this table or another, and seldom a sentence.
            is_heading = row == area.top and column != area.left and len(text.split()) < 3
            if not is_heading and (stated := stated_unit(text)):
                report.note(f"The time unit, {stated}, was taken from cell {address(row, column)}.")
                return stated
    return None


def decimal_comma(
    cells: Sequence[Cell], sheet: Sheet, chosen: bool | None, report: Report
) -> bool | None:
    """How to read a number such as 1,250; None if the user must say."""
    examples: dict[str | None, str] = {}
    doubtful = []
    for cell in cells:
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
    for cell in cells:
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
    if doubtful and order is not None:
        first = "day" if order else "month"
        report.note(f"Dates such as {quoted(doubtful)} were read with the {first} first{because}.")
    return order
