"""Looking through a workbook for its changeovers."""

from collections.abc import Container

from nwfs_engine._files.reading.contents.changeovers import ChangeoverReader
from nwfs_engine._files.reading.contents.jobs import Orders
from nwfs_engine._files.reading.detection.layout import Layout
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.matching import mentions
from nwfs_engine._files.reading.limits import beyond_limits
from nwfs_engine._files.reading.report import Report
from nwfs_engine._files.reading.sheet import Sheet
from nwfs_engine._files.reading.tables.changeover_tables import is_changeover_table
from nwfs_engine._files.reading.tables.picking import Book
from nwfs_engine._files.reading.tables.regions import table_in
from nwfs_engine._files.reading.tables.table import Table
from nwfs_engine._files.workbook.layout import CHANGEOVERS
from nwfs_engine._model.changeovers import Changeover


def find_changeovers(
    book: Book, own_sheets: Container[str], layout: Layout, orders: Orders, report: Report
) -> tuple[list[Changeover], list[Table]]:
    """The entries, and the tables that they came from."""
    reader, main = ChangeoverReader(orders, layout.literal, report), layout.table
    products = orders.products
    used = []
    for sheet in book.sheets if orders.machines else ():
        if sheet.name in own_sheets or (layout.literal and sheet is main.sheet):
            continue
        is_reserved = sheet is book.named(CHANGEOVERS) and sheet is not main.sheet
        if layout.literal and is_reserved and (table := _as_saved(sheet)):
            reader.read_saved(table)
            continue
        is_named = mentions(sheet.name, words.CHANGEOVER) and sheet is not main.sheet
        if layout.literal and not is_named:
            continue
        if sheet.too_large and is_named:
            report.refuse(beyond_limits(sheet.name))
        tables = (
            _reserved_tables(book, sheet, layout.literal) if is_reserved else book.tables(sheet)
        )
        for table in tables:
            if sheet is main.sheet and table.area.overlaps(main.area):
                continue
            if is_changeover_table(table, products):
                reader.read(table)
                used.append(table)
            elif is_named and reader.read_by_position(table):
                used.append(table)
            elif is_reserved and len(table.records) > 1:
                report.refuse(
                    f"The table at {table.place} is neither a list under the headings "
                    "Machine, From, To and Time, nor a from/to matrix of products."
                )
    return reader.entries, used


def _as_saved(sheet: Sheet) -> Table | None:
    """The list, if it has just its four columns and every row has a time."""
    rows = sheet.rows
    is_list = (
        rows and list(rows[0]) == ["Machine", "From", "To", "Time"] and set(map(len, rows)) == {4}
    )
    is_timed = is_list and all(isinstance(row[3], int | float) for row in rows[1:])
    return Table(sheet, range(len(rows)), range(4)) if is_timed else None


def _reserved_tables(book: Book, sheet: Sheet, literal: bool) -> list[Table]:
    """A list whose times are all bad or missing must not pass for no table at all."""
    if not (literal and sheet.text(0, 1) == "From") and (tables := book.tables(sheet)):
        return tables
    whole = table_in(sheet)
    return [whole] if whole and len(whole.fields) > 1 else []
