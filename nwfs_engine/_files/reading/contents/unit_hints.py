"""Units that a table only hints at: in a title nearby, or in words that are not understood."""

import re
from collections.abc import Mapping, Set

from nwfs_engine._files.reading.contents.cell_reader import CellReader
from nwfs_engine._files.reading.detection.columns import column_name, fields_named
from nwfs_engine._files.reading.detection.layout import Layout
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.matching import mentions
from nwfs_engine._files.reading.language.units import Unit, stated_unit, unit_named, unknown_unit
from nwfs_engine._files.reading.report import Question, quoted
from nwfs_engine._files.reading.sheet import Cell, address

SHORT_CLOCK = re.compile(r"\d+:\d\d")
_NEARBY_ROWS = 12


def unit_in_title(layout: Layout) -> tuple[Unit, str] | None:
    """With the address of the title or note that states it."""
    sheet, area = layout.table.sheet, layout.table.area
    jobs = set() if layout.table.transposed else {*layout.records, *layout.setup_times}
    nearby = [
        *range(max(0, area.top - _NEARBY_ROWS), area.top + 1),
        *range(max(area.top + 1, area.bottom - 3), area.bottom + _NEARBY_ROWS),
    ]
    for row in (row for row in nearby if row not in jobs and row < len(sheet.rows)):
        texts = [(c, cell) for c, cell in enumerate(sheet.rows[row]) if isinstance(cell, str)]
        # "Time unit" and "minutes" may stand in two cells.
        if len(texts) == 2 and unit_named(texts[1][1]):
            texts = [(texts[0][0], f"{texts[0][1]} {texts[1][1]}")]
        for column, text in texts:
            # Beside the corner stand headings, of this table or another, and seldom a sentence.
            is_beside = row == area.top and column != area.left
            is_heading = is_beside and (len(text.split()) < 3 or column <= area.right)
            if not is_heading and (stated := stated_unit(text)):
                return stated, address(row, column)
    return None


def ask_about_headings(
    reader: CellReader, cells: Mapping[int, Set[Cell]], units: Mapping[int, Unit]
) -> None:
    """`cells` are those of each column of times, and `units` the ones that were understood."""
    header = reader.layout.header
    chosen = {field for name in reader.choices.units for field in fields_named(header, name)}
    unknown = {field: unknown_unit(header.title(field)) for field in cells if field not in units}
    for field in (field for field in cells if field not in chosen):
        title, unit, why = header.title(field), units.get(field), None
        if text := unknown.get(field):
            # In "Cut (Anna)" the brackets hold a name, unless other headings use them for units.
            is_name = text.istitle() and text.isalpha() and f"({text}" in title
            is_name &= len(unknown) == len(cells) and list(unknown.values()).count(text) == 1
            if not is_name or mentions(text, words.NO_PIECES):
                why = "may be a rate" if text == title else f"has the unknown unit {quoted(text)}"
        elif unit == Unit(60):
            filled = cells[field] - {None, 0, "0"}
            clocks = [c for c in filled if isinstance(c, str) and SHORT_CLOCK.fullmatch(c)]
            if len(clocks) > len(filled) / 2:
                why = f"has times such as {min(clocks)}, which could be h:mm or min:sec"
        if why:
            position = reader.table.position(header.records[-1], field)
            text = f"the column {quoted(title)} {why}"
            reader.refuse(position, text, Question.UNIT, column_name(header, field))
