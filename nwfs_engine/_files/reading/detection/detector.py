"""From a table to its layout: which way it lies, its header, its columns' roles and its jobs."""

import re
from dataclasses import replace

import numpy as np

from nwfs_engine._files.reading.choices import ImportChoices, Role
from nwfs_engine._files.reading.detection.layout import Layout, chosen_roles, described
from nwfs_engine._files.reading.detection.operations import operation_records, operation_roles
from nwfs_engine._files.reading.detection.profiles import profiles
from nwfs_engine._files.reading.detection.records import job_records
from nwfs_engine._files.reading.detection.roles import Roles
from nwfs_engine._files.reading.detection.totals import sums_neighbours
from nwfs_engine._files.reading.language.headings import Meaning, folded, meaning, stem
from nwfs_engine._files.reading.report import Report, listed
from nwfs_engine._files.reading.sheet import Sheet
from nwfs_engine._files.reading.tables.header import Header, find_header
from nwfs_engine._files.reading.tables.orientation import oriented
from nwfs_engine._files.reading.tables.regions import table_in
from nwfs_engine._files.reading.tables.table import Kind, Table
from nwfs_engine._files.workbook.layout import key
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.validation import MAX_JOBS, MAX_MACHINES

_SAVED_FIELDS = {
    "job": Role.JOB,
    "product": Role.PRODUCT,
    "quantity": Role.QUANTITY,
    "due": Role.DUE,
    "on hold": Role.HOLD,
}


def detect_layout(table: Table, choices: ImportChoices, report: Report) -> Layout:
    layout = None if choices.jobs_in == "columns" else _operations_layout(table, choices, report)
    if layout is None:
        table = oriented(table, choices.jobs_in, report)
        header = _header(table, choices.has_header)
        layout = _completed(
            Layout(table, header, chosen_roles(header, choices, report), []), report
        )
    if not layout.header.records and layout.fields(Role.MACHINE):
        report.note("No headings were found, so the machines were called M1, M2 and so on.")
    _note_machine_order(layout, report)
    return layout


def saved_layout(
    sheet: Sheet, saved_names: set[str] | None, choices: ImportChoices, report: Report
) -> Layout | None:
    """The Jobs sheet as this product saves it; None if it has since been rearranged.

    Every heading in `saved_names` is a machine, whatever it says; None means that the workbook
    keeps no such list. Only the columns that the user has added are judged by their looks.
    """
    table = table_in(sheet)
    if table is None or key(sheet.cell(0, 0)) != "job":
        return None
    titles = {field: table.text(0, field) for field in table.fields}
    header = Header(table.only(table.records[1:]), [0], titles)
    roles, expected = {}, list(_SAVED_FIELDS)
    for field, title in titles.items():
        if key(title) in expected:
            roles[field] = _SAVED_FIELDS[key(title)]
            del expected[: expected.index(key(title)) + 1]
        elif title and (saved_names is None or key(title) in saved_names):
            roles[field], expected = Role.MACHINE, []
    layout = Layout(table, header, roles, [], True, saved_names)
    if saved_names is None and not all(map(layout.is_unscheduled, header.body.records)):
        for field in _plainly_no_machines(layout):
            del roles[field]
    return _completed(replace(layout, roles=roles | chosen_roles(header, choices, report)), report)


def _plainly_no_machines(layout: Layout) -> list[int]:
    """In a filled-in template an unknown heading is a machine's, unless over sums or text."""
    machines = layout.fields(Role.MACHINE)
    columns = [c for c in profiles(layout.header, layout.header.body) if c.field in machines]
    fields = []
    for index, column in enumerate(columns):
        if column.meaning is Meaning.MACHINE:
            continue
        numbers = np.column_stack([c.numbers for c in columns[: index + 1]])
        is_known = column.meaning is not Meaning.UNKNOWN
        if is_known or column.is_text or sums_neighbours(numbers, index):
            fields.append(column.field)
    return fields


def note_hidden(layout: Layout, report: Report) -> None:
    table, sheet = layout.table, layout.table.sheet
    hidden = (sheet.hidden_rows, sheet.hidden_columns)[:: -1 if table.transposed else 1]
    used = (field for field in table.fields if layout.roles[field] is not Role.IGNORE)
    names = [table.record_name(record) for record in layout.records if record in hidden[0]]
    names += [described(layout.header, field) for field in used if field in hidden[1]]
    if names:
        report.note(f"Hidden in the sheet, but included: {listed(names)}.")
    if sheet.hidden:
        report.note(f'Sheet "{sheet.name}" is hidden, but was used.')


def _note_machine_order(layout: Layout, report: Report) -> None:
    titles = [layout.header.title(field) for field in layout.fields(Role.MACHINE)]
    if len({stem(title) for title in titles} | {None}) == 2 and all(map(stem, titles)):
        numbers = [[int(n) for n in re.findall(r"\d+", folded(title))] for title in titles]
        if numbers != sorted(numbers):
            report.note(
                f"Jobs pass the machines in the sheet's order, not by number: {listed(titles)}."
            )


def _header(table: Table, has_header: bool | None) -> Header:
    if has_header is None and len(table.records) == 1:
        first = table.records[0]
        is_text = all(table.kind(first, field) is Kind.TEXT for field in table.fields)
        has_header = is_text and meaning(table.label(first)) is Meaning.JOB
    return find_header(table, has_header)


def _operations_layout(table: Table, choices: ImportChoices, report: Report) -> Layout | None:
    header = _header(table, choices.has_header)
    given = operation_roles(header, chosen_roles(header, choices, Report()))
    if not given:
        return None
    chosen_roles(header, choices, report)
    layout = Layout(table, header, Roles(header, header.body, given, report).for_operations(), [])
    return replace(layout, records=operation_records(layout, report))


def _completed(layout: Layout, report: Report) -> Layout:
    """A jobs × machines layout, with its jobs and the roles that were not given."""
    table, header, given = layout.table, layout.header, layout.roles
    body = header.body
    if len(body.records) > 2 * MAX_JOBS:
        raise InputError(
            f"The table at {table.place} has {len(body.records):,} jobs; the limit is {MAX_JOBS:,}."
        )
    if len(body.fields) > 2 * MAX_JOBS:
        raise InputError(
            f"The table at {table.place} has {len(body.fields):,} machines; "
            f"the limit is {MAX_MACHINES}."
        )
    # Totals are known by the machines' columns, and those are judged best without the totals.
    with_numbers = [
        r for r in body.records if any(body.kind(r, f) is Kind.NUMBER for f in body.fields)
    ]
    judged, on_roles = with_numbers or body.records, Report()
    roles = Roles(header, body.only(judged), given, on_roles).for_matrix()
    records = job_records(replace(layout, roles=roles), report)
    if records != judged:
        on_roles = Report()
        roles = Roles(header, body.only(records), given, on_roles).for_matrix()
    report.add(on_roles)
    return replace(layout, roles=roles, records=records)
