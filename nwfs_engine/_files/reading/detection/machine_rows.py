"""Rows among the jobs that describe the machines instead: how many there are, and their setups."""

from collections.abc import Mapping, Sequence

from nwfs_engine._files.reading.choices import Role, RowUse
from nwfs_engine._files.reading.detection.layout import Layout
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import counts_machines
from nwfs_engine._files.reading.language.matching import says_only
from nwfs_engine._files.reading.language.units import split_unit
from nwfs_engine._files.reading.report import Question, Report, quoted
from nwfs_engine._files.workbook.layout import key

_END_ROWS = 4
# More machines than this at a stage are rare enough for the row to need a clear label.
_USUAL_COUNT = 6
_PARTS = (words.MACHINE, words.STEP, words.NUMBER, words.PRODUCT, "available identical")


def row_label(layout: Layout, record: int) -> str:
    return layout.name_at(record, layout.field(Role.JOB)).strip() or layout.table.label(record)


def chosen_uses(layout: Layout, rows: Mapping[str, str], report: Report) -> dict[int, RowUse]:
    """The uses that the user gave, by record. A label wins over a row's number."""
    records, uses = layout.header.body.records, dict[int, RowUse]()
    for name, use in rows.items():
        by_label = [record for record in records if key(row_label(layout, record)) == key(name)]
        wanted = str(name).strip().lstrip("$").upper()
        found = by_label or [r for r in records if layout.table.flipped().field_key(r) == wanted]
        if not found:
            report.refuse(f"The table has no row {quoted(str(name))}.")
        uses |= dict.fromkeys(found, RowUse(use))
    return uses


def labelled_uses(layout: Layout, records: Sequence[int]) -> dict[int, RowUse]:
    """Those at either end whose labels say what they are."""
    uses = {}
    for record in (*records[:_END_ROWS], *records[-_END_ROWS:]) if len(records) > 1 else ():
        label = split_unit(row_label(layout, record))[0]
        is_count = counts_machines(label)
        if says_only(label, words.CHANGEOVER + words.PREPARATION, words.TIME, *_PARTS):
            uses[record] = RowUse.SETUP
        elif says_only(label, words.MACHINE_COUNT, *_PARTS) or (
            is_count and _counts(layout, record)
        ):
            uses[record] = RowUse.MACHINES
    return uses


def doubt_ends(layout: Layout, jobs: Sequence[int], ends: Sequence[int], report: Report) -> None:
    """Points out those of `ends` that are far longer or shorter than any other job."""
    table, machines = layout.table, layout.fields(Role.MACHINE)
    for end in ends if len(jobs) >= 4 and len(machines) >= 2 else ():
        others, label = [job for job in jobs if job not in ends], row_label(layout, end)
        others = others if len(others) > 2 else [job for job in jobs if job != end]
        pairs = [
            (table.number(end, field) or 0, table.number(other, field) or 0)
            for field in machines
            for other in others[:50]
        ]
        names = [row_label(layout, other) for other in others[:50]]
        is_wordier = len(label.split()) > max(len(name.split()) for name in names)
        is_shorter = all(2 * own < theirs for own, theirs in pairs)
        what = f"{table.record_name(end)} ({quoted(label)})"
        repeats = len({own for own, _ in pairs}) < len(machines)
        if is_shorter and is_wordier and repeats and _counts(layout, end):
            position = table.position(end, table.fields[0])
            text = f"{quoted(label)} could be a job, or the number of machines at each stage"
            report.refuse_cell(table.sheet, position, text, Question.ROW, label)
        elif is_shorter or all(own > 2 * theirs for own, theirs in pairs):
            how = "shorter" if is_shorter else "longer"
            report.note(
                f"{what} was read as a job, though it is far {how} than all the others. "
                "Leave it out if it is a total or describes the machines."
            )


def _counts(layout: Layout, record: int) -> bool:
    numbers = (layout.table.number(record, field) for field in layout.fields(Role.MACHINE))
    return all(number in range(1, _USUAL_COUNT + 1) for number in numbers)
