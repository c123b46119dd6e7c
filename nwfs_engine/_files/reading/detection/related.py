"""Which of a workbook's tables holds the times, which the orders, and which more about them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Protocol

from nwfs_engine._files.reading.choices import NO_CHOICES, ImportChoices, Role
from nwfs_engine._files.reading.detection.columns import chosen_roles
from nwfs_engine._files.reading.detection.layout import Layout
from nwfs_engine._files.reading.detection.order_lists import Listing, read_list
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import meaning
from nwfs_engine._files.reading.language.matching import mentions
from nwfs_engine._files.reading.report import Report
from nwfs_engine._files.reading.sheet import Area, Sheet
from nwfs_engine._files.reading.tables.changeover_tables import is_changeover_table
from nwfs_engine._files.reading.tables.lists import Names
from nwfs_engine._files.reading.tables.picking import (
    Book,
    chosen_sheets,
    convincing_tables,
    pick_table,
)
from nwfs_engine._files.reading.tables.regions import table_in
from nwfs_engine._files.reading.tables.table import Kind, Table
from nwfs_engine._model.errors import InputError

_MOST_LISTS = 40


class _Named(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def product(self) -> str | None: ...


def pick_times(book: Book, choices: ImportChoices) -> tuple[Table, str | None]:
    """The table of times, and the sheet of its orders: None to look for it, or "" for none."""
    may_look = len(book.sheets) > 1 and not choices.cell_range
    may_look &= not (choices.sheet and choices.orders_sheet is not None)
    orders_sheet = choices.sheet if choices.orders_sheet is None else choices.orders_sheet
    try:
        table = pick_table(book, choices)
    except InputError:
        lists = unused_tables(book, chosen_sheets(book, choices.sheet) if may_look else [])
        if not (times := next(filter(None, (_times_for(book, one) for one in lists)), None)):
            raise
        return times, orders_sheet
    if may_look and (times := _times_for(book, table)):
        return times, orders_sheet
    return table, choices.orders_sheet


def _times_for(book: Book, table: Table) -> Table | None:
    """Another table, if this one only lists orders for it."""
    for other in convincing_tables(book):
        if other.sheet is table.sheet:
            continue
        names, ours = _labels(other), _labels(table)
        listing = read_list(table, names, NO_CHOICES)
        if listing is None or listing.has_own_times:
            continue
        reverse = read_list(other, ours, NO_CHOICES)
        if reverse is None or reverse.has_own_times or _rank(listing) > _rank(reverse):
            return other if listing.details or listing.is_orders else None
    return None


def _rank(listing: Listing) -> tuple[int, bool]:
    """How much it is like a list of orders. A routing's products repeat, too."""
    layout = listing.layout
    headed = sum(layout.is_headed(field) for r in listing.details for field in layout.fields(r))
    is_first = layout.field(Role.PRODUCT) in (None, layout.table.fields[0])
    return headed, listing.is_orders and not is_first


def _labels(table: Table) -> Names:
    """Whatever could name its jobs, whichever way it lies."""
    sides = [(table, table.fields[:4]), (table.flipped(), table.records[:2])]
    return Names(
        text
        for side, fields in sides
        for field in fields
        if field == fields[0] or side.kind(side.records[-1], field) is Kind.TEXT
        for text in set(side.texts(field, side.records))
    )


def unused_tables(
    book: Book, sheets: Sequence[Sheet], used: Sequence[Layout] = ()
) -> Iterator[Table]:
    """A list of names and dates has no numbers to be found by, so it is its whole sheet."""
    for sheet in sheets[:_MOST_LISTS]:
        for table in book.tables(sheet)[:_MOST_LISTS] or filter(None, [table_in(sheet)]):
            is_used = any(
                o.table.sheet is sheet and o.table.area.overlaps(table.area) for o in used
            )
            if not is_used and not is_changeover_table(table):
                yield table


def orders_for_table(
    book: Book, times: Layout, rows: Sequence[_Named], sheet: str | None, choices: ImportChoices
) -> Listing | None:
    """The list of orders for the products of `times`, on `sheet` if that is given."""
    has_orders = any(map(times.fields, (Role.DUE, Role.EARLIEST)))
    has_orders |= bool(times.fields(Role.QUANTITY) and times.fields(Role.PRODUCT))
    is_chosen = choices.cell_range or book.named(choices.sheet or "") is times.table.sheet
    if sheet is None and (has_orders or (is_chosen and (choices.sheet or choices.cell_range))):
        return None
    names = Names(name for row in rows for name in (row.name, row.product or ""))
    sheets = chosen_sheets(book, sheet) if sheet else book.shown
    found = (
        read_list(table, names, _for_lists(choices), is_orders=bool(sheet))
        for table in unused_tables(book, sheets, [times])
    )
    usable = [one for one in found if one and one.is_orders and (sheet or not one.has_own_times)]
    if sheet and not usable:
        raise InputError(f'Sheet "{sheet}" has no list of orders.')
    named = {str(name).rpartition("!")[0] for name in (*choices.roles, *choices.ignore)}
    return max(
        usable,
        key=lambda one: (one.layout.table.sheet.name in named, len(one.details), one.match),
        default=None,
    )


def details_beside(
    book: Book, used: Sequence[Layout], rows: Sequence[_Named], choices: ImportChoices
) -> Iterator[Listing]:
    """Lists that give `rows` a detail that none of the `used` tables has."""
    names, have = Names(row.name for row in rows), {r for one in used for r in one.roles.values()}
    for layout in used:
        # What the user has left out must not come back from elsewhere.
        meanings = {
            meaning(layout.header.title(f)) for f in chosen_roles(layout.header, choices, Report())
        }
        have |= {role for role in Role if role.name in (found.name for found in meanings)}
    is_closed = not rows or (choices.cell_range and len(book.sheets) == 1)
    for table in () if is_closed else unused_tables(book, book.shown, used):
        is_about_orders = not mentions(table.sheet.name, words.NO_ORDERS)
        found = read_list(table, names, _for_lists(choices)) if is_about_orders else None
        if found and not found.is_orders and not found.has_own_times and found.details - have:
            have |= found.details
            yield found


def orders_for_line(
    book: Book, products: Names, stages: Sequence[str], choices: ImportChoices
) -> Listing | None:
    """The table that is most like orders for these products."""
    sheets = chosen_sheets(book, choices.sheet) if choices.sheet else book.shown
    tables = list(unused_tables(book, sheets))
    if choices.cell_range:
        tables = list(filter(None, [table_in(sheets[0], Area.parse(choices.cell_range))]))
    tables = [table.flipped() if choices.jobs_in == "columns" else table for table in tables]
    found = filter(None, (read_list(table, products, choices, stages, True) for table in tables))
    return max(
        (one for one in found if one.layout.fields(Role.JOB)),
        key=lambda one: (not one.has_own_times, one.match > 0, len(one.details), one.match),
        default=None,
    )


def _for_lists(choices: ImportChoices) -> ImportChoices:
    """A bare letter names a column of the table of times only."""

    def applies(name: str) -> bool:
        return not (name.startswith("$") or (len(name) < 3 and name.isascii() and name.isalnum()))

    roles = {name: role for name, role in choices.roles.items() if applies(str(name))}
    return replace(choices, roles=roles, ignore=[n for n in choices.ignore if applies(str(n))])
