"""The Jobs and Products sheets as this product saves them, in which nothing is guessed."""

from collections.abc import Set
from dataclasses import replace

import numpy as np

from nwfs_engine._files.reading.choices import ImportChoices, Role
from nwfs_engine._files.reading.detection.detector import completed
from nwfs_engine._files.reading.detection.layout import Layout, described
from nwfs_engine._files.reading.detection.profiles import profiles
from nwfs_engine._files.reading.detection.totals import sums_neighbours
from nwfs_engine._files.reading.language.headings import Meaning
from nwfs_engine._files.reading.report import Report
from nwfs_engine._files.reading.sheet import LAST_COLUMN, LAST_ROW, Area, Sheet
from nwfs_engine._files.reading.tables.header import Header
from nwfs_engine._files.reading.tables.picking import Book
from nwfs_engine._files.reading.tables.regions import table_in
from nwfs_engine._files.workbook import layout as names
from nwfs_engine._files.workbook.layout import key

_HEADING_ROWS = 20
_FORMAT_1 = {
    "job": Role.JOB,
    "product": Role.PRODUCT,
    "quantity": Role.QUANTITY,
    "due": Role.DUE,
    "on hold": Role.HOLD,
}
_FORMAT_2 = _FORMAT_1 | {"earliest start": Role.EARLIEST, "priority": Role.PRIORITY}


def own_sheets(book: Book, sheet: str | None) -> names.Sheets:
    """Other people's workbooks have sheets called Settings and Schedule too."""
    settings, jobs = book.named(names.SETTINGS), book.named(names.JOBS)
    labels = _column(settings, 0)
    own = [names.SETTINGS] if jobs or labels & {"setting", "time unit"} else []
    if jobs and book.named(sheet or names.JOBS) is jobs:
        schedule = book.named(names.SCHEDULE)
        has_order = schedule and key(schedule.cell(0, 0)) in ("position", "job")
        if "format version" in labels or has_order:
            own += [names.SCHEDULE, names.SUMMARY, names.GANTT]
        own += names.FORMAT_2_SHEETS if "format version" in labels else ()
    return {found.name: found.rows for found in map(book.named, own) if found}


def saved_layout(book: Book, version: int, choices: ImportChoices, report: Report) -> Layout | None:
    """The Jobs sheet; None if it has since been rearranged, or the choices say otherwise.

    Only the columns that the user has added are judged by their looks.
    """
    sheet = book.named(names.JOBS)
    overruled = (
        choices.cell_range
        or choices.jobs_in == "columns"
        or choices.has_header is False
        or not {Role.STAGE, Role.STEP, Role.TIME}.isdisjoint(choices.roles.values())
    )
    if not sheet or overruled or book.named(choices.sheet or sheet.name) is not sheet:
        return None
    # A rearranged sheet of format 1 can be read like anyone's, but later ones need their products.
    is_ours = version >= 2 or key(sheet.cell(0, 0)) == "job"
    header = _header(sheet, "job", report) if is_ours else None
    if header is None:
        return None
    # Summary lists the stages as they were saved, and Schedule the jobs.
    saved_names: set[str] | None = _column(book.named(names.SUMMARY), 0)
    schedule, stages = book.named(names.SCHEDULE), _listed_stages(book, version)
    if saved_names and schedule and not saved_names.isdisjoint(("machine", "stage")):
        saved_names |= _column(schedule, 1) | stages
    else:
        saved_names = None
    roles = _named_roles(header, version, saved_names, stages)
    table = header.body.only([*header.records, *header.body.records])
    layout = Layout(table, header, roles, [], True, saved_names, version)
    is_chosen = choices.roles or choices.ignore or choices.rows
    if len(roles) == len(table.fields) and not is_chosen and _is_as_saved(layout):
        return replace(layout, records=header.body.records)
    if saved_names is None and not all(map(layout.is_unscheduled, header.body.records)):
        for field in _plainly_no_machines(layout):
            if key(header.title(field)) not in stages:
                del roles[field]
    return completed(replace(layout, roles=roles), choices, report)


def _is_as_saved(layout: Layout) -> bool:
    """Then there is nothing to judge, and the lists of words need not be loaded."""
    job, records = layout.field(Role.JOB), layout.header.body.records
    return (
        layout.saved_names is not None
        and not layout.table.sheet.formulas
        and all(key(layout.name_at(record, job)) and layout.was_saved(record) for record in records)
    )


def saved_products(book: Book, stages: Set[str], report: Report) -> Layout | None:
    """The Products sheet of format 2. With no `stages` in Jobs, its columns are the stages."""
    sheet = book.named(names.PRODUCTS)
    if sheet is None or not any(map(any, sheet.rows)):
        return None
    header = _header(sheet, "product", report)
    if header is None:
        report.refuse_cell(sheet, (0, 0), 'the first heading must be "Product"')
        return None
    table = header.body.only([*header.records, *header.body.records])
    titles = [key(header.title(field)) for field in table.fields]
    name = table.fields[titles.index("product")]
    roles = {name: Role.JOB}
    has_batch_size = titles.count("batch size") > ("batch size" in stages)
    for field, title in zip(table.fields, titles, strict=True):
        if field == name:
            continue
        if title == "batch size" and has_batch_size and Role.BATCH not in roles.values():
            roles[field] = Role.BATCH
        elif title in stages or (title and not stages):
            roles[field] = Role.MACHINE
        else:
            roles[field] = Role.IGNORE
            what = f'{described(header, field)} of sheet "{table.sheet.name}"'
            report.leave_out(f"{what} was left unused: it is no stage of sheet {names.JOBS}.")
    for record in header.body.records:
        if not table.text(record, name):
            report.refuse_cell(table.sheet, (record, name), "this product has no name")
    return Layout(table, header, roles, header.body.records, True, version=2)


def _column(sheet: Sheet | None, column: int) -> set[str]:
    return {key(names.cell(row, column)) for row in sheet.rows if row} if sheet else set()


def _header(sheet: Sheet, heading: str, report: Report) -> Header | None:
    """The first row with that `heading`, which is the top one unless the user has added more."""
    rows = enumerate(sheet.rows[:_HEADING_ROWS])
    top = next((row for row, cells in rows if heading in map(key, cells)), None)
    table = None if top is None else table_in(sheet, Area(top, 0, LAST_ROW, LAST_COLUMN))
    if top is None or table is None:
        return None
    if top or key(sheet.cell(0, 0)) != heading:
        report.leave_out(f"The table at {table.place} was moved or rearranged, and was read there.")
    titles = {field: table.text(top, field) for field in table.fields}
    return Header(table.only(table.records[1:]), [top], titles)


def _listed_stages(book: Book, version: int) -> set[str]:
    if version < 2:
        return set()
    products = book.named(names.PRODUCTS)
    headings = products.rows[0][1:] if products and key(products.cell(0, 0)) == "product" else ()
    listed = _column(book.named(names.MACHINES), 0) | set(map(key, headings))
    return listed - {"stage", "batch size", ""}


def _named_roles(
    header: Header, version: int, saved_names: Set[str] | None, stages: Set[str]
) -> dict[int, Role]:
    """A stage may be called Due, so only the first such heading is the job's detail."""
    titles = [key(title) for title in header.titles.values()]
    roles, expected = {}, dict(_FORMAT_2 if version >= 2 else _FORMAT_1)
    for field, title in zip(header.titles, titles, strict=True):
        if title in expected and titles.count(title) > (title in stages):
            roles[field] = expected.pop(title)
            passed = list(_FORMAT_1)[: list(_FORMAT_1).index(title)] if version < 2 else []
            expected = {name: role for name, role in expected.items() if name not in passed}
        elif title and (saved_names is None or title in saved_names):
            roles[field] = Role.MACHINE
            expected = expected if version >= 2 else {}
    return roles


def _plainly_no_machines(layout: Layout) -> list[int]:
    """In a filled-in template an unknown heading is a machine's, unless over sums or text."""
    machines = layout.fields(Role.MACHINE)
    columns = [c for c in profiles(layout.header, layout.header.body) if c.field in machines]
    fields = []
    for index, column in enumerate(columns):
        if column.meaning is Meaning.MACHINE:
            continue
        if layout.version >= 2:
            is_other = column.meaning in (Meaning.OTHER, Meaning.TOTAL)
        else:
            numbers = np.column_stack([c.numbers for c in columns[: index + 1]])
            is_other = column.meaning is not Meaning.UNKNOWN or sums_neighbours(numbers, index)
        if is_other or column.is_text:
            fields.append(column.field)
    return fields
