"""Recognising a table of changeovers, and finding its parts."""

from collections.abc import Iterable

from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import names_a_machine
from nwfs_engine._files.reading.language.matching import folded, mentions, says_only
from nwfs_engine._files.reading.language.units import split_unit
from nwfs_engine._files.reading.sheet import Position
from nwfs_engine._files.reading.tables.table import Kind, Table
from nwfs_engine._model.validation import MAX_JOBS

# Enough rows for the largest matrix.
_SAMPLE = MAX_JOBS + 5


def is_changeover_table(table: Table, products: Iterable[str] = ()) -> bool:
    """A list under From and To, or a matrix with the same labels along both edges."""
    known = {folded(product) for product in products}
    if columns := list_columns(table):
        return not known or _lists_changeovers(table, columns, known)
    side, top = _matrix_labels(table)
    if len(top) < 2 and not mentions(table.sheet.name, words.CHANGEOVER):
        return False
    titles = [table.sheet.name, *(text for _, text in captions_of(table))]
    announced = any(mentions(text, words.CHANGEOVER) or _from_and_to(text) for text in titles)
    named = {label for label in top if not label.isdecimal()}
    if announced:
        return len(top & (side | known)) >= max(1, len(top) / 2)
    return len(named & side) > len(top) / 2 and (not known or bool(named & known))


def _lists_changeovers(table: Table, columns: dict[str, int], products: set[str]) -> bool:
    """Shifts and holidays are listed under From and To as well, with times or dates there."""
    ends = [(r, columns[part]) for r in table.records[1:_SAMPLE] for part in ("before", "after")]
    return (
        not ends
        or mentions(table.sheet.name, words.CHANGEOVER)
        or any(table.kind(*end) is Kind.TEXT for end in ends)
        or ("time" in columns and any(folded(table.text(*end)) in products for end in ends))
    )


def _from_and_to(text: str) -> bool:
    return mentions(text, words.FROM) and says_only(text, words.TO, words.FROM, words.PRODUCT)


def _matrix_labels(table: Table) -> tuple[set[str], set[str]]:
    header, side = matrix_edges(table)
    rows = (table.text(record, side) for record in table.records[:_SAMPLE] if record > header)
    columns = (table.text(header, field) for field in table.fields if field > side)
    return {folded(text) for text in rows if text}, {folded(text) for text in columns if text}


def matrix_edges(table: Table) -> tuple[int, int]:
    """The row of To labels and the column of From labels, which may follow a Machine column."""
    header = max(
        table.records[:2],
        key=lambda r: sum(table.kind(r, f) is Kind.TEXT for f in table.fields[1:]),
    )
    sample = table.records[:_SAMPLE]
    two_labels = len(table.fields) > 2 and (
        sum(table.kind(r, table.fields[1]) is Kind.TEXT for r in sample if r > header)
        > len(sample) / 2
    )
    return header, table.fields[two_labels]


def list_columns(table: Table) -> dict[str, int] | None:
    columns: dict[str, int] = {}
    for field in table.fields:
        title = split_unit(table.text(table.records[0], field))[0]
        subject = (words.PRODUCT, words.JOB, words.NAME, words.NUMBER)
        for part, entries in (("before", words.FROM), ("after", words.TO)):
            if says_only(title, entries, *subject) and not _from_and_to(title):
                columns.setdefault(part, field)
        if (
            mentions(title, words.TIME, words.CHANGEOVER, "min mins sec")
            and field not in columns.values()
        ):
            columns.setdefault("time", field)
        elif names_a_machine(title):
            columns.setdefault("machine", field)
    return columns if {"before", "after"} <= columns.keys() and len(table.fields) > 2 else None


def captions_of(table: Table) -> list[tuple[Position, str]]:
    """The corner, then the titles just above the table."""
    sheet, area = table.sheet, table.area
    header, side = matrix_edges(table)
    places = [
        (header, side),
        *((row, c) for row in table.records if row < header for c in table.fields),
    ]
    for row in range(area.top - 1, max(area.top - 4, -1), -1):
        filled = [c for c in range(area.left, area.right + 1) if sheet.text(row, c).strip()]
        if len(filled) > 2:
            break
        places += [(row, column) for column in filled]
    return [(place, text) for place in places if (text := sheet.text(*place).strip())]
