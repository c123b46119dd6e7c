"""The machines and jobs of a layout, each under a name of its own."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from nwfs_engine._files.reading.choices import ImportChoices, Role
from nwfs_engine._files.reading.contents.job_cells import Entry, JobReader
from nwfs_engine._files.reading.detection.layout import Layout
from nwfs_engine._files.reading.detection.operations import routes
from nwfs_engine._files.reading.language.headings import folded, split_unit
from nwfs_engine._files.reading.report import Report, listed, quoted
from nwfs_engine._model.instance import Job
from nwfs_engine._model.validation import MAX_JOBS, MAX_MACHINES, RESERVED_NAMES


@dataclass(frozen=True)
class Orders:
    machines: Sequence[str]
    jobs: Sequence[Job]
    unit: str | None
    decimal_comma: bool | None


def read_orders(layout: Layout, choices: ImportChoices, unit: str | None, report: Report) -> Orders:
    machines, entries = (
        _operations(layout, report) if layout.fields(Role.STAGE) else _matrix(layout)
    )
    if not machines and not report.problems:
        report.refuse(f"The table at {layout.table.area} has no column of times for a machine.")
    if len(machines) > MAX_MACHINES:
        report.refuse(f"There are {len(machines):,} machines; the limit is {MAX_MACHINES}.")
    if len(entries) > MAX_JOBS:
        report.refuse(f"There are {len(entries):,} jobs; the limit is {MAX_JOBS:,}.")
    if len(machines) > MAX_MACHINES or len(entries) > MAX_JOBS:
        return Orders([], [], unit, None)
    machines = _distinguished(machines, "machine", report)
    reader = JobReader(layout, machines, choices, unit, report)
    jobs = [reader.job(entry) for entry in entries]
    reader.finish()
    names = _distinguished([job.name for job in jobs], "job", report)
    jobs = [
        # Under its new name it is still the same product, so its changeovers apply.
        job
        if name == job.name
        else replace(job, name=name, product=job.product or _usable(job.name))
        for job, name in zip(jobs, names, strict=True)
    ]
    if not (layout.literal and all(map(layout.was_saved, layout.records))):
        _note_lookalikes([job.product for job in jobs if job.product], report)
    return Orders(machines, jobs, reader.unit, reader.decimal_comma)


def _note_lookalikes(products: Sequence[str], report: Report) -> None:
    spellings: dict[str, str] = {}
    for product in products:
        first = spellings.setdefault(folded(product) or product, product)
        if first != product:
            report.note(f"{quoted(first)} and {quoted(product)} were kept as different products.")


def _usable(name: str) -> str | None:
    return None if name in RESERVED_NAMES else name


def _matrix(layout: Layout) -> tuple[list[str], list[Entry]]:
    fields, job = layout.fields(Role.MACHINE), layout.field(Role.JOB)
    if layout.literal:
        titles = [layout.name_at(layout.header.records[0], field) for field in fields]
    else:
        titles = [split_unit(layout.header.title(field))[0] for field in fields]
    entries = [
        Entry(
            f"J{number}" if job is None else layout.name_at(record, job),
            [record],
            [(record, field) for field in fields],
        )
        for number, record in enumerate(layout.records, 1)
    ]
    return [title or f"M{number}" for number, title in enumerate(titles, 1)], entries


def _operations(layout: Layout, report: Report) -> tuple[list[str], list[Entry]]:
    if not layout.records:
        return [], []
    machines, jobs = routes(layout, report)
    field = layout.fields(Role.TIME)[0]
    entries = [
        Entry(
            job.name,
            list(job.records.values()),
            [
                (job.records[m], field) if m in job.records else None
                for m in machines[:MAX_MACHINES]
            ],
        )
        for job in jobs
    ]
    return machines, entries


def _distinguished(names: Sequence[str], what: str, report: Report) -> list[str]:
    """A repeated name gets a number: Rye, Rye (2), Rye (3)."""
    taken, seen = set(names), Counter(RESERVED_NAMES)
    distinct = []
    for name in names:
        seen[name] += 1
        new = name
        while seen[name] > 1 and (new := f"{name} ({seen[name]})") in taken:
            seen[name] += 1
        taken.add(new)
        distinct.append(new)
    if renamed := [new for new, name in zip(distinct, names, strict=True) if new != name]:
        report.note(f"Repeated {what} names were numbered: {listed(map(quoted, renamed))}.")
    return distinct
