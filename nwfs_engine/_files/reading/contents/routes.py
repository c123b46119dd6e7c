"""From a table of operations to a line of stages, and each job's cell at each of them."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import combinations, groupby

from nwfs_engine._files.reading.choices import ImportChoices, Role
from nwfs_engine._files.reading.contents.line_order import Machines, Route, line_order
from nwfs_engine._files.reading.contents.operation_cells import Operation, listed_operations
from nwfs_engine._files.reading.detection.layout import Layout
from nwfs_engine._files.reading.language.headings import alike
from nwfs_engine._files.reading.language.matching import folded
from nwfs_engine._files.reading.report import Question, Report, listed, quoted
from nwfs_engine._model.validation import MAX_MACHINES, MAX_PRODUCTS


@dataclass(frozen=True)
class Entry:
    """Where one job stands: the records with its details, and its time's cell at each stage."""

    name: str
    records: Sequence[int]
    times: Sequence[tuple[int, int] | None]


@dataclass(frozen=True)
class Line:
    """With no `machines`, each stage is one."""

    stages: Sequence[str]
    entries: Sequence[Entry]
    machines: Sequence[Machines] = ()


def read_routes(layout: Layout, choices: ImportChoices, report: Report) -> Line:
    if not layout.records:
        return Line([], [])
    listed_by_job = listed_operations(layout, report)
    jobs = [
        (name, _in_steps(layout, name, operations, report))
        for (name, _), every in listed_by_job.items()
        for operations in _sets(every)
    ]
    routes = [tuple(operation.machines for operation in operations) for _, operations in jobs]
    every_stage = list(dict.fromkeys(machines for route in set(routes) for machines in route))
    if len(every_stage) > MAX_MACHINES or len(jobs) > MAX_PRODUCTS:
        # Only their numbers matter, to be refused.
        return Line([stage[0] for stage in every_stage], [Entry("", [], [])] * len(jobs))
    if not choices.mixed_routes and _refuse_returns(layout, jobs, report):
        return Line([], [])
    is_ordered = layout.field(Role.STEP) is not None or len(layout.fields(Role.STAGE)) > 1
    is_grouped = all(ops[-1].record - ops[0].record < len(ops) for _, ops in jobs)
    named_routes = dict(zip(routes[::-1], (name for name, _ in jobs[::-1]), strict=True))
    line, places = line_order(
        {route: named_routes[route] for route in routes}, is_ordered, is_grouped, choices, report
    )
    _note_slips(places, report)
    entries, steps = [], defaultdict(set)
    for (name, operations), route in zip(jobs, routes, strict=True):
        cells: list[tuple[int, int] | None] = [None] * len(line)
        for place, operation in zip(places[route], operations, strict=True):
            cells[place] = operation.record, operation.time_field
            steps[place].add(operation.step)
        entries.append(Entry(name, sorted({op.record for op in operations}), cells))
    return Line(_stage_names(line, steps, report), entries, line)


def _note_slips(routes: Collection[Route], report: Report) -> None:
    """A mistyped machine would pass for a stage of its own, which the other jobs skip."""
    stages = dict.fromkeys(stage for route in routes for stage in route)
    visits = {stage: {at for at, route in enumerate(routes) if stage in route} for stage in stages}
    for first, second in combinations(stages, 2):
        names = folded(first[0]), folded(second[0])
        are_apart = len(first) == len(second) == 1 and visits[first].isdisjoint(visits[second])
        if (
            are_apart
            and not alike(first[0], second[0])
            and get_close_matches(names[0], names[1:], 1, 0.8)
        ):
            report.note(f"{quoted(first[0])} and {quoted(second[0])} were kept as two machines.")


def _sets(operations: list[Operation]) -> list[list[Operation]]:
    """A name with a whole second set of operations is a second job."""
    counts = Counter(operation[:2] for operation in operations)
    repeats = set(counts.values())
    if repeats == {1} or len(repeats) > 1 or operations[0].record == operations[-1].record:
        return [operations]
    sets: list[list[Operation]] = [[] for _ in range(repeats.pop())]
    for operation in operations:
        sets[-counts[operation[:2]]].append(operation)
        counts[operation[:2]] -= 1
    return sets


def _in_steps(
    layout: Layout, job: str, operations: list[Operation], report: Report
) -> list[Operation]:
    """In the order of their steps. Rows with one step offer a choice of machines."""
    steps = [operation.step for operation in operations]
    if all(isinstance(step, float) for step in steps):
        operations = sorted(operations, key=lambda operation: operation.step or 0)
    if len(set(steps)) == len(steps) or not any(steps):
        return operations
    table, merged = layout.table, []
    for step, group in groupby(operations, lambda operation: operation.step):
        first, *others = group
        if step is None or any(other.machines == first.machines for other in others):
            merged += [first, *others]
            continue
        time = table.number(first.record, first.time_field)
        for other in (o for o in others if table.number(o.record, o.time_field) != time):
            both = f'"{other.machines[0]}" than on "{first.machines[0]}"'
            report.refuse_cell(
                table.sheet,
                table.position(other.record, other.time_field),
                f'one step of job "{job}" takes another time on {both}, but the machines of a '
                "stage must take equally long. Keep one of the rows, or give them the same time",
            )
        machines = {name for operation in (first, *others) for name in operation.machines}
        merged.append(first._replace(machines=tuple(sorted(machines))))
    return merged


def _refuse_returns(
    layout: Layout, jobs: Sequence[tuple[str, list[Operation]]], report: Report
) -> bool:
    """Whether a job comes back to a machine, which is more often a slip than meant."""
    table, found = layout.table, False
    for name, operations in jobs:
        seen = set()
        for operation in operations:
            machines, record, field = operation.machines, operation.record, operation.machine_field
            if machines in seen:
                text, found = f'job "{name}" is listed on "{machines[0]}" again', True
                report.refuse_cell(
                    table.sheet, table.position(record, field), text, Question.ROUTES
                )
            seen.add(machines)
    return found


def _stage_names(
    line: Sequence[Machines], steps: dict[int, set[float | str | None]], report: Report
) -> list[str]:
    """Several machines are called after their operation, or else after what their names share."""
    names, taken = [], {name for machines in line for name in machines}
    for place, machines in enumerate(line):
        name = machines[0]
        if len(machines) > 1:
            step = next(iter(steps[place])) if len(steps[place]) == 1 else None
            starts = {re.sub(r"[\W\d_]+$|\s\w$", "", machine) for machine in machines}
            shared = starts.pop() if len(starts) == 1 else None
            usable = (n for n in (step, shared) if isinstance(n, str) and len(n) > 2)
            name = next((n for n in usable if n not in taken), " / ".join(machines))
            taken.add(name)
            report.note(f"Stage {quoted(name)} needs one of {listed(map(quoted, machines))}.")
        names.append(name)
    return names
