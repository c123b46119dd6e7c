"""Applying last week's choices to this week's file with the same headings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from nwfs_engine._files.reading.choices import ImportChoices, Role
from nwfs_engine._files.reading.layout import Layout
from nwfs_engine._files.reading.sheet import Area, Sheet, cell_text
from nwfs_engine._files.reading.source import Reading, Source

_SEARCHED_ROWS = 150


@dataclass(frozen=True)
class Precedent:
    headings: tuple[str, ...]
    choices: ImportChoices

    @classmethod
    def of(cls, layout: Layout, choices: ImportChoices) -> "Precedent":
        """The orientation is kept even if it was detected: other job names may suggest another."""
        jobs_in = "columns" if layout.table.transposed else "rows"
        sheet = layout.table.sheet.name or None
        return cls(headings_of(layout), replace(choices, jobs_in=jobs_in, sheet=sheet))


def headings_of(layout: Layout) -> tuple[str, ...]:
    """Empty for a table that has none, and so cannot be recognised again."""
    titles = tuple(_key(layout.header.title(field)) for field in layout.table.fields)
    return titles if any(titles) and set(layout.roles.values()) != {Role.IGNORE} else ()


def recall(source: Source, precedents: Sequence[Precedent]) -> tuple[ImportChoices, Reading] | None:
    """The choices of the first precedent that fits, and what they give."""
    if not precedents or source.instances:
        return None
    texts = {sheet: _texts(sheet) for sheet in source.book.shown}
    for precedent in precedents:
        wanted = set(precedent.headings) - {""}
        sheets = [sheet for sheet in texts if wanted <= texts[sheet]]
        namesakes = [sheet for sheet in sheets if sheet.name == precedent.choices.sheet]
        # Among several weeks' sheets with these headings, only the user knows which is meant.
        if len(sheets) > 1 and (not namesakes or sheets[0] is not namesakes[0]):
            sheets = namesakes
        for choices in _adapted(source, precedent.choices, sheets[:1]):
            reading = source.examine(choices)
            if reading.layout and headings_of(reading.layout) == precedent.headings:
                return choices, reading
    return None


def _key(text: str) -> str:
    return " ".join(text.casefold().split())


def _texts(sheet: Sheet) -> set[str]:
    rows = sheet.rows[:_SEARCHED_ROWS]
    return {_key(cell_text(cell)) for row in rows for cell in row[:_SEARCHED_ROWS]}


def _adapted(
    source: Source, choices: ImportChoices, sheets: list[Sheet]
) -> Iterator[ImportChoices]:
    """A range follows its table, which will have grown or shrunk."""
    for sheet in sheets:
        choices = replace(choices, sheet=sheet.name or None)
        if choices.cell_range:
            area = Area.parse(choices.cell_range)
            for found in (table.area for table in source.book.tables(sheet)):
                if (area.top, area.left) in found:
                    across = choices.jobs_in == "columns"
                    area = (
                        replace(area, right=found.right)
                        if across
                        else replace(area, bottom=found.bottom)
                    )
            choices = replace(choices, cell_range=str(area))
        yield choices
