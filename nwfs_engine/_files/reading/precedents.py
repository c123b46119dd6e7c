"""Applying last week's choices to this week's file with the same headings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from nwfs_engine._files.reading.choices import NO_CHOICES, ImportChoices, RowUse
from nwfs_engine._files.reading.detection.layout import Layout
from nwfs_engine._files.reading.sheet import Area, Sheet, cell_text
from nwfs_engine._files.reading.source import Reading, Source

_SEARCHED_ROWS = 150


@dataclass(frozen=True)
class Precedent:
    headings: tuple[str, ...]
    choices: ImportChoices

    @classmethod
    def of(cls, reading: Reading, choices: ImportChoices) -> "Precedent":
        """The orientation is kept even if it was detected: other job names may suggest another."""
        layout, orders = reading.layouts[0], reading.orders
        # Next week's unknown products will be others, and so will most rows.
        about_machines = (RowUse.MACHINES, RowUse.SETUP)
        rows = {
            label: use
            for label, use in choices.rows.items()
            if use in about_machines and not label.startswith("$")
        }
        choices = replace(choices, unknown_products=None, rows=rows)
        if orders:
            choices = replace(choices, orders_sheet=orders.table.sheet.name or None)
        jobs_in = "columns" if layout.table.transposed else "rows"
        sheet = layout.table.sheet.name or None
        return cls(headings_of(layout), replace(choices, jobs_in=jobs_in, sheet=sheet))


def headings_of(layout: Layout) -> tuple[str, ...]:
    """Empty for a table that has none, and so cannot be recognised again."""
    titles = tuple(_key(layout.header.title(field)) for field in layout.table.fields)
    return titles if any(titles) else ()


class Recalled(NamedTuple):
    """It `needs_checking` if the user chose a range, or several sheets have these headings."""

    choices: ImportChoices
    reading: Reading
    needs_checking: bool


def recall(
    source: Source, precedents: Sequence[Precedent], first: ImportChoices = NO_CHOICES
) -> Recalled | None:
    """The choices of the first precedent that fits, and what they give.

    What is never remembered comes from the choices of a `first` reading.
    """
    if not precedents or source.instances:
        return None
    texts = {sheet: _texts(sheet) for sheet in source.book.shown}
    for precedent in precedents:
        sheets = [sheet for sheet in texts if set(precedent.headings) - {""} <= texts[sheet]]
        if not sheets:
            continue
        sheet = next((s for s in sheets if s.name == precedent.choices.sheet), sheets[0])
        choices = _adapted(source, precedent.choices, sheet)
        if choices.orders_sheet and not source.book.named(choices.orders_sheet):
            continue
        choices = replace(choices, unknown_products=first.unknown_products)
        reading = source.examine(choices)
        if reading.layout and headings_of(reading.layout) == precedent.headings:
            return Recalled(choices, reading, len(sheets) > 1 or bool(choices.cell_range))
    return None


def _key(text: str) -> str:
    return " ".join(text.casefold().split())


def _texts(sheet: Sheet) -> set[str]:
    rows = sheet.rows[:_SEARCHED_ROWS]
    return {_key(cell_text(cell)) for row in rows for cell in row[:_SEARCHED_ROWS]}


def _adapted(source: Source, choices: ImportChoices, sheet: Sheet) -> ImportChoices:
    """A range follows its table, which will have grown or shrunk."""
    choices = replace(choices, sheet=sheet.name or None)
    if not choices.cell_range:
        return choices
    area = Area.parse(choices.cell_range)
    found = next((t.area for t in source.book.tables(sheet) if t.area.overlaps(area)), area)
    if choices.jobs_in == "columns":
        return replace(choices, cell_range=str(replace(area, right=found.right)))
    return replace(choices, cell_range=str(replace(area, bottom=found.bottom)))
