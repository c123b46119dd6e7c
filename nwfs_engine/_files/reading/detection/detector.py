"""From a table to its layout: which way it lies, its header, its columns' roles and its jobs."""

import re
from dataclasses import replace
from itertools import groupby

from nwfs_engine._files.reading.choices import ImportChoices, Role
from nwfs_engine._files.reading.detection.columns import chosen_roles
from nwfs_engine._files.reading.detection.layout import Layout, described
from nwfs_engine._files.reading.detection.matrix_roles import MatrixRoles
from nwfs_engine._files.reading.detection.operation_rows import operation_records
from nwfs_engine._files.reading.detection.operations import operation_roles
from nwfs_engine._files.reading.detection.records import with_job_records
from nwfs_engine._files.reading.detection.repeats import Repeats
from nwfs_engine._files.reading.detection.roles import Roles
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import (
    LABELS,
    Meaning,
    meaning,
    names_a_machine,
    stem,
)
from nwfs_engine._files.reading.language.matching import folded, says_only
from nwfs_engine._files.reading.report import Question, Report, listed
from nwfs_engine._files.reading.tables.header import Header, find_header
from nwfs_engine._files.reading.tables.orientation import oriented
from nwfs_engine._files.reading.tables.table import Kind, Table
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.validation import MAX_JOBS, MAX_MACHINES, MAX_PRODUCTS


def detect_layout(table: Table, choices: ImportChoices, report: Report) -> Layout:
    table = table if choices.cell_range else _without_size_line(table, report)
    layout = None if choices.jobs_in == "columns" else _operations_layout(table, choices, report)
    if layout is None:
        table = oriented(table, choices.jobs_in, report)
        header = _header(table, choices.has_header)
        layout = completed(Layout(table, header, _steps_within_jobs(header), []), choices, report)
        if layout.lists_operations:
            report.note("Each row was read as a step, with a time on each machine that can do it.")
        elif not choices.jobs_in:
            _doubt_repeats(layout, report)
    if not layout.header.records and layout.fields(Role.MACHINE):
        report.note("No headings were found, so the machines were called M1, M2 and so on.")
    _note_machine_order(layout, report)
    return layout


def note_marked(layout: Layout, report: Report) -> None:
    """Rows and columns that are hidden or struck through may no longer be meant."""
    table, sheet = layout.table, layout.table.sheet
    used = [field for field in table.fields if layout.roles[field] is not Role.IGNORE]
    struck = {table.position(*position) for position in sheet.struck}
    marked = {
        "Hidden in the sheet": (sheet.hidden_rows, sheet.hidden_columns)[
            :: -1 if table.transposed else 1
        ],
        "Struck through": (
            {record for record, field in struck if field in used},
            {field for record, field in struck if record in layout.header.records},
        ),
    }
    for how, (records, fields) in marked.items():
        names = [table.record_name(record) for record in layout.records if record in records]
        names += [described(layout.header, field) for field in used if field in fields]
        if names:
            report.note(f"{how}, but included: {listed(names)}.")
    if sheet.hidden:
        report.note(f'Sheet "{sheet.name}" is hidden, but was used.')


def _steps_within_jobs(header: Header) -> dict[int, Role]:
    """The first two columns, if they name a job and then number its operations."""
    fields = header.body.fields[:2]
    if len(fields) < 2 or meaning(header.title(fields[0])) not in LABELS:
        return {}
    repeats = Repeats(header, [])
    is_headed = says_only(header.title(fields[1]), words.STEP, words.NUMBER)
    is_stepped = is_headed and repeats.repeat(fields[0]) and repeats.vary_within(*fields)
    return dict(zip(fields, (Role.JOB, Role.STEP), strict=True)) if is_stepped else {}


def _without_size_line(table: Table, report: Report) -> Table:
    """Above two columns, the numbers of jobs and machines look like one more job."""
    first = [table.number(table.records[0], field) for field in table.fields[:3]]
    if len(table.records) <= 3 or first != [len(table.records) - 1, 2]:
        return table
    report.note("The first row was read as the numbers of jobs and machines.")
    return table.only(table.records[1:])


def _doubt_repeats(layout: Layout, report: Report) -> None:
    """Operations that were not known for such look like few jobs, each many times over."""
    names, machines = layout.filled_down(Role.JOB), layout.fields(Role.MACHINE)
    is_named = [meaning(layout.header.title(field)) is Meaning.MACHINE for field in machines]
    unused = (layout.header.title(field) for field in layout.fields(Role.IGNORE))
    is_grouped = len(list(groupby(names))) == len(set(names))
    is_line = len(machines) > 1 and not (
        is_grouped and (sum(is_named) < 2 or any(map(names_a_machine, unused)))
    )
    if any(names) and len(set(names)) <= len(names) / 2 > 1 and machines and not is_line:
        report.refuse(
            f"The table at {layout.table.area} gives {len(names):,} jobs with only "
            f"{len(set(names)):,} different names, so its rows may be operations rather than jobs.",
            Question.JOB_ROWS,
        )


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
    chosen = chosen_roles(header, choices, Report())
    given = operation_roles(header, chosen)
    if not given:
        return None
    is_timed = not {Role.TIME, Role.END}.isdisjoint(given.values())
    if not is_timed and choices.jobs_in and Role.STAGE not in chosen.values():
        return None
    chosen_roles(header, choices, report)
    roles = Roles(header, header.body.sample(), given, report).for_operations()
    layout = Layout(table, header, roles, [])
    return replace(layout, records=operation_records(layout, report))


def completed(layout: Layout, choices: ImportChoices, report: Report) -> Layout:
    """A jobs × machines layout, with its jobs and the roles that were not given."""
    table, header = layout.table, layout.header
    given = {**layout.roles, **chosen_roles(header, choices, report)}
    body = header.body
    if Role.STAGE in given.values():
        raise InputError(
            "A table has either a column of times for each machine, or one that names each "
            "operation's machine (stage), but not both."
        )
    if len(body.records) > MAX_PRODUCTS + MAX_JOBS // 4:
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
    roles = MatrixRoles(header, body.only(judged), given, on_roles, layout.version).for_matrix()
    layout = with_job_records(replace(layout, roles=roles), choices.rows, report)
    records = layout.records
    if records != judged:
        on_roles = Report()
        roles = MatrixRoles(
            header, body.only(records), given, on_roles, layout.version
        ).for_matrix()
    report.add(on_roles)
    return replace(layout, roles=roles)
