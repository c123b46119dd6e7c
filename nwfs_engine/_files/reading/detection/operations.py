"""Tables with one row per operation: a job, a machine and a time."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, permutations

from nwfs_engine._files.reading.choices import Role
from nwfs_engine._files.reading.detection.layout import Layout, described
from nwfs_engine._files.reading.detection.profiles import Profile, profiles
from nwfs_engine._files.reading.detection.records import repeats_header
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import (
    LABELS,
    Meaning,
    mentions,
    says_only,
    split_unit,
    stem,
)
from nwfs_engine._files.reading.report import Report, listed, quoted
from nwfs_engine._files.reading.tables.header import Header
from nwfs_engine._files.reading.tables.orientation import job_likeness
from nwfs_engine._files.reading.values import is_placeholder

_WIDEST = 30


@dataclass(frozen=True)
class Route:
    """A job's name, and its record for each machine, in the order listed."""

    name: str
    records: dict[str, int]


def operation_roles(header: Header, given: Mapping[int, Role]) -> dict[int, Role] | None:
    """The job, machine, step and time columns; None if this is no table of operations."""
    chosen = set(given.values())
    body = header.body
    if Role.MACHINE in chosen or (len(body.fields) > _WIDEST and Role.STAGE not in chosen):
        return None
    columns = [c for c in profiles(header, body.sample()) if c.field not in given]
    found = {f: r for f, r in _by_headings(columns).items() if r not in chosen} | dict(given)
    if chosen & {Role.STAGE, Role.TIME}:
        return found
    by_role = {role: field for field, role in found.items()}
    if {Role.JOB, Role.STAGE, Role.TIME} <= by_role.keys():
        jobs, stages = (_filled_down(header, by_role[role]) for role in (Role.JOB, Role.STAGE))
        unclaimed = (c for c in columns if c.field not in found and c.is_numeric)
        has_other_times = any(c.meaning in (Meaning.MACHINE, Meaning.UNKNOWN) for c in unclaimed)
        if not has_other_times or (len(set(jobs)) <= 0.75 * len(jobs) and len(set(stages)) > 1):
            return found
    shape = _by_shape(
        header, [c for c in columns if c.meaning not in (Meaning.QUANTITY, Meaning.DUE)]
    )
    return shape and shape | dict(given)


def _by_headings(columns: Sequence[Profile]) -> dict[int, Role]:
    def first(*candidates: Sequence[Profile]) -> Profile | None:
        return next((c for group in candidates for c in group if c.field not in found), None)

    def headed(entries: str) -> list[Profile]:
        extras = (words.NUMBER, words.NAME, words.JOB)
        return [c for c in columns if says_only(c.title, entries, *extras)]

    found: dict[int, Role] = {}
    machines, steps = headed(words.MACHINE), headed(words.STEP)
    timed = [
        c
        for c in columns
        if not c.is_text
        and (mentions(c.title, words.TIME, "min mins sec hrs") or split_unit(c.title)[1])
        and c.meaning in (Meaning.UNKNOWN, Meaning.MACHINE, Meaning.TOTAL)
        and not mentions(c.title, words.CHANGEOVER)
    ]
    varied = [c for c in machines + steps if len(set(c.texts)) > 1]
    wanted = {
        Role.STAGE: ([c for c in varied if c.is_text], varied, [c for c in machines if c.is_text]),
        Role.JOB: [[c for c in columns if c.meaning is label] for label in LABELS],
        Role.STEP: ([c for c in steps + headed("seq sequence") + machines if c.is_numeric],),
        Role.TIME: ([c for c in timed if c.meaning is not Meaning.TOTAL], timed),
    }
    for role, candidates in wanted.items():
        if column := first(*candidates):
            found[column.field] = role
    return found


def _by_shape(header: Header, columns: Sequence[Profile]) -> dict[int, Role] | None:
    """Two columns of labels that pair each job with each machine once, and one of numbers."""
    columns = [c for c in columns if c.texts and not c.counts_up and c.meaning is not Meaning.OTHER]
    numeric = [c for c in columns if c.is_numeric]
    if not 3 <= len(columns) <= 5 or not numeric or stem(numeric[-1].title):
        return None
    time = numeric[-1]
    labels = {c.field: _filled_down(header, c.field) for c in columns if c is not time}
    for job, stage in permutations(labels, 2):
        jobs, stages = list(dict.fromkeys(labels[job])), list(dict.fromkeys(labels[stage]))
        pairs = set(zip(labels[job], labels[stage], strict=True))
        is_grid = len(pairs) == len(labels[job]) >= 0.85 * len(jobs) * len(stages)
        unexplained = [c for c in numeric[:-1] if c.field not in (job, stage)]
        if not is_grid or min(len(jobs), len(stages)) < 2 or unexplained:
            continue
        if job_likeness(jobs) >= job_likeness(stages):
            return {job: Role.JOB, stage: Role.STAGE, time.field: Role.TIME}
    return None


def _filled_down(header: Header, field: int) -> list[str]:
    """A label written once stands for the rows below it."""
    labels = [""]
    for record in header.body.records:
        labels.append(header.body.text(record, field) or labels[-1])
    return labels[1:]


def operation_records(layout: Layout, report: Report) -> list[int]:
    """Leaves out totals and remarks, which name no machine."""
    table = layout.table
    missing = [role for role in (Role.JOB, Role.STAGE, Role.TIME) if layout.field(role) is None]
    if missing:
        report.refuse(
            "A table with one row per operation needs a column each for the job, the machine "
            f"(stage) and the time. None has the role {listed(map(quoted, missing))}."
        )
        return []
    job, stage, time = (layout.fields(role)[0] for role in (Role.JOB, Role.STAGE, Role.TIME))
    report.note(
        "Each row was read as one operation. The job, machine and time are in "
        f"{listed(described(layout.header, field) for field in (job, stage, time))}."
    )
    kept, others, section, whole = [], [], 0.0, 0.0
    for record in layout.header.body.records:
        machine, amount = layout.name_at(record, stage), table.number(record, time)
        is_sum = amount is not None and min(abs(amount - section), abs(amount - whole)) < 1e-6
        is_total = (is_sum or not machine) and any(
            says_only(label, words.TOTAL, "grand") for label in (machine, table.text(record, job))
        )
        is_remark = not machine and (is_sum or is_placeholder(table.text(record, time)))
        if (amount is None and repeats_header(layout, record)) or is_remark or is_total:
            others.append(record)
            section = 0
        else:
            kept.append(record)
            section, whole = section + (amount or 0), whole + (amount or 0)
    if others:
        rows = listed(table.record_name(record) for record in others)
        report.leave_out(f"Left out as totals, headings or remarks: {rows}.")
    return kept


def routes(layout: Layout, report: Report) -> tuple[list[str], list[Route]]:
    """The machines in line order, and the jobs."""
    table, step = layout.table, layout.field(Role.STEP)
    job, stage = layout.fields(Role.JOB)[0], layout.fields(Role.STAGE)[0]
    names = dict(zip(layout.header.body.records, _filled_down(layout.header, job), strict=True))
    spellings: dict[str, str] = {}
    visits: dict[str, list[tuple[str, int]]] = defaultdict(list)
    for record in layout.records:
        machine = layout.name_at(record, stage)
        if machine and names[record]:
            visits[names[record]].append(
                (spellings.setdefault(machine.casefold(), machine), record)
            )
        else:
            field, what = (job, "job") if machine else (stage, "machine")
            report.refuse_cell(table.sheet, table.position(record, field), f"the {what} is missing")
    found = [route for name in visits for route in _split(layout, name, visits[name], report)]
    orders = [list(route.records) for route in found]
    if step is not None:
        for order, route in zip(orders, found, strict=True):
            order.sort(key=lambda machine: table.number(route.records[machine], step) or 0)
    return _line_order(orders, found, step is not None, report), found


def _split(layout: Layout, name: str, visits: list[tuple[str, int]], report: Report) -> list[Route]:
    """A name with a whole second set of operations is a second job."""
    counts = Counter(machine for machine, _ in visits)
    repeats = min(counts.values())
    found = [Route(name, {}) for _ in range(repeats)]
    for machine, record in visits:
        if route := next((route for route in found if machine not in route.records), None):
            route.records[machine] = record
        else:
            position = layout.table.position(record, layout.fields(Role.STAGE)[0])
            text = f'job "{name}" is listed on "{machine}" again, but can pass it only once'
            report.refuse_cell(layout.table.sheet, position, text)
    return found


def _line_order(
    orders: list[list[str]], jobs: list[Route], has_steps: bool, report: Report
) -> list[str]:
    machines = list(dict.fromkeys(machine for order in orders for machine in order))
    sorter: TopologicalSorter[str] = TopologicalSorter(dict.fromkeys(machines, ()))
    links = {link for order in orders for link in pairwise(order)}
    for before, after in links:
        sorter.add(after, before)
    is_series = len({stem(machine) for machine in machines}) == 1
    by_number = sorted(machines, key=lambda name: [int(n) for n in re.findall(r"\d+", name)])
    is_numbered = is_series and all(re.search(r"\d", machine) for machine in machines)
    try:
        line = list(sorter.static_order())
    except CycleError as cycle:
        is_grouped = all(
            max(job.records.values()) - min(job.records.values()) < len(job.records) for job in jobs
        )
        if is_numbered and not has_steps and not is_grouped:
            report.note("The rows are in no fixed order, so the machines were put in number order.")
            return by_number
        loop = set(pairwise(cycle.args[1]))
        culprits = {
            link: job.name
            for job, order in zip(jobs[::-1], orders[::-1], strict=True)
            for link in loop.intersection(pairwise(order))
        }
        cases = (f'job "{name}" has "{a}" before "{b}"' for (a, b), name in culprits.items())
        report.refuse(f"Every job must pass the machines in the same order, but {listed(cases)}.")
        return machines
    if not links.issuperset(pairwise(line)):
        if is_numbered and all(by_number.index(a) < by_number.index(b) for a, b in links):
            line = by_number
        report.note(f"The rows leave the machines' order open; it was taken as {', '.join(line)}.")
    elif not has_steps:
        report.note(f"The machines were put in the order of the rows: {listed(line)}.")
    return line
