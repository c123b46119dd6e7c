"""What the columns of a list of orders, or of details such as due dates, hold."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from nwfs_engine._files.reading.choices import ImportChoices, Role
from nwfs_engine._files.reading.detection.columns import chosen_roles
from nwfs_engine._files.reading.detection.layout import Layout, described
from nwfs_engine._files.reading.detection.profiles import Profile, numbered_series, profiles
from nwfs_engine._files.reading.detection.records import list_records
from nwfs_engine._files.reading.detection.roles import Roles
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import LABELS, Meaning
from nwfs_engine._files.reading.language.matching import mentions
from nwfs_engine._files.reading.language.units import split_unit
from nwfs_engine._files.reading.report import Report
from nwfs_engine._files.reading.tables.lists import Names, list_header
from nwfs_engine._files.reading.tables.table import Kind, Table
from nwfs_engine._files.workbook.layout import key

_WIDEST = 150
_DETAILS = (Role.QUANTITY, Role.DUE, Role.EARLIEST, Role.PRIORITY, Role.HOLD, Role.BATCH)


@dataclass(frozen=True)
class Listing:
    """It `is_orders` for products, or else details of what it names.

    `match` is the share of its names that are known, and `report` holds the guesses made.
    """

    layout: Layout
    is_orders: bool
    match: float
    has_own_times: bool
    report: Report

    @property
    def details(self) -> set[Role]:
        return set(_DETAILS).intersection(self.layout.roles.values())


def read_list(
    table: Table,
    names: Names,
    choices: ImportChoices,
    stages: Sequence[str] = (),
    is_orders: bool = False,
) -> Listing | None:
    """None unless a column holds the `names`, or it is known that the table `is_orders`.

    Columns headed by one of `stages` hold times.
    """
    header, report = list_header(table, names, choices.has_header if stages else None), Report()
    if not header.body.records or len(table.fields) > _WIDEST:
        return None
    columns = profiles(header, header.body.sample())
    given: dict[int, Role] = {
        f: r for f, r in chosen_roles(header, choices, report).items() if r is not Role.STAGE
    }
    titles = {key(stage) for stage in stages}
    timed = [c for c in columns if {key(c.title), key(split_unit(c.title)[0])} & titles]
    given = {c.field: Role.MACHINE for c in timed if not c.is_text} | given
    link = _link(
        [c for c in columns if given.get(c.field) in (None, Role.JOB, Role.PRODUCT)], names, given
    )
    match = names.share_of(link.texts) if link else 0
    if not is_orders and (link is None or match < 0.5):
        return None
    is_orders = link is not None and (is_orders or _lists_orders(table, columns, link))
    if link and link.field not in given:
        is_product = is_orders and (
            link.meaning is not Meaning.JOB or _has_other_job(columns, link)
        )
        given[link.field] = Role.PRODUCT if is_product else Role.JOB
    layout = Layout(table, header, given, [])
    records = list_records(layout, link.field if link else None, report)
    roles = Roles(header, header.body.only(records), given, report).for_list(is_orders)
    if Role.JOB not in roles.values() and link:
        roles[link.field] = Role.JOB
    series = numbered_series(columns)
    has_own_times = any(
        c.is_numeric and roles[c.field] is Role.IGNORE
        for c in columns
        if c.meaning is Meaning.MACHINE or c.field in series or mentions(c.title, words.TIME)
        if c.meaning in (Meaning.MACHINE, Meaning.UNKNOWN)
    )
    return Listing(
        replace(layout, roles=roles, records=records), is_orders, match, has_own_times, report
    )


def _link(columns: Sequence[Profile], names: Names, given: dict[int, Role]) -> Profile | None:
    """The column that names the jobs or products. Numbers match by chance, unless so headed."""
    labels = [
        c for c in columns if c.is_text or c.meaning in LABELS or c.field in given or _is_product(c)
    ]
    return max(
        labels,
        key=lambda c: (
            given.get(c.field) is Role.PRODUCT and names.share_of(c.texts) > 0,
            round(names.share_of(c.texts), 1),
            given.get(c.field) is Role.PRODUCT,
            _is_product(c),
        ),
        default=None,
    )


def _is_product(column: Profile) -> bool:
    return column.meaning is Meaning.PRODUCT or mentions(column.title, words.MATERIAL)


def _has_other_job(columns: Sequence[Profile], link: Profile) -> bool:
    return any(c is not link and c.meaning is Meaning.JOB for c in columns)


def _lists_orders(table: Table, columns: Sequence[Profile], link: Profile) -> bool:
    """As opposed to more about each job, or to a product's price, stock or parts."""
    meanings = {column.meaning for column in columns}
    if link.meaning is Meaning.JOB or mentions(table.sheet.name, words.NO_ORDERS):
        return False
    if _has_other_job(columns, link):
        return True
    if _is_product(link):
        is_named = mentions(table.sheet.name, words.ORDERS)
        return Meaning.QUANTITY in meanings or (is_named and Meaning.DUE in meanings)
    # Under unknown headings: each row has a name of its own before the product, and a figure.
    is_named = any(c.field < link.field and c.is_distinct and not c.counts_up for c in columns)
    repeats = len(set(link.texts)) < len(link.texts)
    has_figure = any(c.field > link.field and (c.is_numeric or c.kinds[Kind.DATE]) for c in columns)
    return has_figure and (is_named or repeats)


def note_join(listing: Listing, times: Layout, report: Report) -> None:
    layout = listing.layout
    field = (layout.fields(Role.PRODUCT) if listing.is_orders else []) or layout.fields(Role.JOB)
    by = f"by {described(layout.header, field[0])}"
    if listing.is_orders:
        report.note(
            f"The orders at {layout.table.place} took their times from {times.table.place}, {by}."
        )
    else:
        report.note(f"Details were taken from the table at {layout.table.place}, {by}.")
