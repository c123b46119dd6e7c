"""Which rows of a table of operations are operations, as opposed to totals and remarks."""

from nwfs_engine._files.reading.choices import Role
from nwfs_engine._files.reading.detection.layout import Layout, described
from nwfs_engine._files.reading.detection.records import list_records, repeats_header
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.matching import says_only
from nwfs_engine._files.reading.report import Question, Report, listed, quoted
from nwfs_engine._files.reading.tables.table import rough_number
from nwfs_engine._files.reading.values import is_placeholder


def operation_records(layout: Layout, report: Report) -> list[int]:
    stages, times = layout.fields(Role.STAGE), layout.fields(Role.TIME)
    if len(stages) == len(times) > 1:
        report.note("Each row was read as a job, with a machine and a time for each operation.")
        return list_records(layout, stages[0], report)
    is_timed_by_ends = not times and layout.fields(Role.END)
    needed = (Role.JOB, Role.STAGE, *((Role.START, Role.END) if is_timed_by_ends else [Role.TIME]))
    if missing := [role for role in needed if layout.field(role) is None]:
        report.refuse(
            "The table seems to have one row per operation, which needs a column each for the job, "
            f"the machine (stage) and the time. None has the role {listed(map(quoted, missing))}.",
            Question.JOB_ROWS,
        )
        return []
    if len(stages) > 1 or len(times) > 1:
        return []
    fields = [layout.fields(role)[0] for role in needed]
    what = "job, machine, start and end" if is_timed_by_ends else "job, machine and time"
    report.note(
        f"Each row was read as one operation. The {what} "
        f"are in {listed(described(layout.header, field) for field in fields)}."
    )
    return _without_totals(layout, fields[0], fields[1], fields[-1], report)


def _without_totals(layout: Layout, job: int, stage: int, time: int, report: Report) -> list[int]:
    table, records = layout.table, layout.header.body.records
    columns = zip(records, table.texts(stage, records), table.column(time, records), strict=True)
    kept, others, section, whole = [], [], 0.0, 0.0
    for record, machine, cell in columns:
        machine, amount = machine or table.merged_text(record, stage), rough_number(cell)
        is_sum = amount is not None and (abs(amount - section) < 1e-6 or abs(amount - whole) < 1e-6)
        is_total = (is_sum or not machine) and any(
            says_only(label, words.TOTAL, "grand") for label in (machine, table.text(record, job))
        )
        is_unused = not machine and (amount == 0 or is_placeholder(table.text(record, time)))
        if (
            is_total
            or is_unused
            or (is_sum and not machine)
            or (amount is None and repeats_header(layout, record))
        ):
            others.append(record)
            section = 0
        else:
            kept.append(record)
            section, whole = section + (amount or 0), whole + (amount or 0)
    if others:
        rows = listed(table.record_name(record) for record in others)
        report.leave_out(f"Left out as totals, headings or remarks: {rows}.")
    return kept
