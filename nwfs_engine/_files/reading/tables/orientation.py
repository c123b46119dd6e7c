"""Whether a table's jobs run down its rows or across its columns."""

import re
from collections.abc import Sequence

from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import (
    Meaning,
    counts_machines,
    meaning,
    names_a_job,
    names_a_machine,
)
from nwfs_engine._files.reading.language.matching import folded, mentions, says_only
from nwfs_engine._files.reading.language.units import split_unit
from nwfs_engine._files.reading.report import Question, Report
from nwfs_engine._files.reading.sheet import cell_text
from nwfs_engine._files.reading.tables.header import find_header
from nwfs_engine._files.reading.tables.table import Kind, Table
from nwfs_engine._model.validation import MAX_MACHINES

_SAMPLE = 40
_CLEAR, _SLIGHT = 1.0, 0.3
_USUAL_MACHINES = 8


def oriented(table: Table, jobs_in: str | None, report: Report) -> Table:
    """`table`, turned so that its records are the jobs."""
    if jobs_in:
        return table.flipped() if jobs_in == "columns" else table
    evidence = evidence_for_rows(table)
    header = find_header(table)
    height, first = len(header.body.records), header.body.records[0]
    width = sum(
        table.kind(first, field) is Kind.NUMBER
        and meaning(header.title(field)) in (Meaning.UNKNOWN, Meaning.MACHINE)
        for field in table.fields
    )
    too_wide = width > MAX_MACHINES + 1 >= height and evidence < _CLEAR
    # Lines seldom have more machines than jobs, so either way the labels have to say so clearly.
    is_long = height > max(width, _USUAL_MACHINES)
    if evidence <= -(_CLEAR if is_long else _SLIGHT) or too_wide:
        why = "there are too many columns for machines" if too_wide else "the labels suggest so"
        report.note(f"Each column was read as a job and each row as a machine, as {why}.")
        return table.flipped()
    needed = _CLEAR if width > max(2 * height, 2 * _USUAL_MACHINES) else _SLIGHT
    is_square = height == width > 1 and _states_size(table, width)
    if (is_square or width > max(height, _USUAL_MACHINES)) and evidence < needed:
        report.refuse(
            f"The table at {table.area} could be {height:,} jobs in rows or {width:,} jobs in "
            "columns, and its labels do not say which.",
            Question.ORIENTATION,
        )
    elif evidence < (_CLEAR if width > height else _SLIGHT):
        report.note("Each row was read as a job. The labels leave room for doubt, so please check.")
    return table


def _states_size(table: Table, size: int) -> bool:
    """Research files begin with their size, and lie either way."""
    rows = table.sheet.rows[: table.records[0]]
    return any([cell_text(cell) for cell in row if cell] == [str(size)] * 2 for row in rows)


def evidence_for_rows(table: Table) -> float:
    """Above 0 if the labels put jobs in rows, and below if in columns."""
    table = Table(table.sheet, table.records[:_SAMPLE], table.fields[:_SAMPLE])
    down, across = find_header(table), find_header(table.flipped())
    top = [down.title(field) for field in table.fields]
    side = [across.title(record) for record in table.records]
    corner = ""
    if down.records and across.records:
        corner = top[0]
        top, side = top[1:], side[len(down.records) :]
    return job_likeness(side) - job_likeness(top) + _corner_evidence(corner)


def job_likeness(labels: Sequence[str]) -> float:
    """Up to 2 for the names of jobs; below 0 for machines and for headings such as "Due"."""
    labels = [split_unit(label)[0] for label in labels if label and not counts_machines(label)]
    if not labels:
        return 0
    # Orders have long numbers, such as SO-4711; machines are seldom numbered beyond 99.
    jobs = sum(names_a_job(label) or 0.4 * bool(re.search(r"\d{3}", label)) for label in labels)
    machines = sum(not names_a_job(label) and names_a_machine(label) for label in labels)
    # Distinct words only: "Paint A" and "Paint B" are products, "Paint" and "Dry" are machines.
    plain = {re.sub(r" (\d+|\w)$", "", folded(label)) for label in labels}
    # In "Final assembly" the work comes last; a "Drill bit" is a product.
    work = sum(
        mentions(text.rpartition(" ")[2], words.PROCESS) or says_only(text, words.PROCESS)
        for text in plain
    )
    work = work if work >= len(labels) / 4 else 0
    fields = (Meaning.QUANTITY, Meaning.DUE, Meaning.PRODUCT)
    has_fields = any(meaning(label) in fields for label in labels)
    return 2 * (jobs - max(machines, work)) / len(labels) - has_fields


def _corner_evidence(corner: str) -> float:
    # In "Job \ Machine" the first word labels the side.
    first = re.split(r"[\\/|↓]", corner)[0]
    if meaning(first) in (Meaning.JOB, Meaning.PRODUCT):
        return 0.5
    if meaning(first) in (Meaning.NAME, Meaning.NUMBER):
        return _SLIGHT
    return -0.5 if names_a_machine(first) else 0
