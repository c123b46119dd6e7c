"""The operations that a table lists for each job, and the machines that each can use."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from nwfs_engine._files.reading.choices import Role
from nwfs_engine._files.reading.contents.line_order import Machines
from nwfs_engine._files.reading.detection.layout import Layout
from nwfs_engine._files.reading.language.headings import alike
from nwfs_engine._files.reading.language.units import split_unit
from nwfs_engine._files.reading.report import Report
from nwfs_engine._files.reading.values import is_placeholder, is_skip, normalised

_SURELY_OR = re.compile(r"\s*[|;]\s*|\s+(?:or|oder|ou|lub|или)\s+", re.IGNORECASE)
_PERHAPS_OR = re.compile(r"\s*[/,]\s*")


class Operation(NamedTuple):
    machines: Machines
    step: float | str | None
    record: int
    machine_field: int
    time_field: int


def listed_operations(layout: Layout, report: Report) -> dict[tuple[str, str], list[Operation]]:
    """By job and product, as an order may be for several products."""
    return _operations(layout, report) if layout.fields(Role.STAGE) else _options(layout)


def _operations(layout: Layout, report: Report) -> dict[tuple[str, str], list[Operation]]:
    table, records = layout.table, layout.records
    names, products = (layout.filled_down(role) for role in (Role.JOB, Role.PRODUCT))
    times = layout.fields(Role.TIME) or layout.fields(Role.END)
    pairs = list(zip(layout.fields(Role.STAGE), times, strict=True))
    texts = {stage: layout.names(stage) for stage, _ in pairs}
    machines_in = _machine_lists([text for column in texts.values() for text in column])
    others = [layout.names(field) for field in layout.fields(Role.ALTERNATIVE)]
    machines_in |= _machine_lists([*machines_in, *(text for column in others for text in column)])
    found: dict[tuple[str, str], list[Operation]] = defaultdict(list)
    has_names = bool(layout.fields(Role.JOB))
    for index, (record, step) in enumerate(zip(records, _steps(layout), strict=True)):
        job = names[index] if has_names else f"J{index + 1}"
        for stage, time in pairs:
            machines = machines_in[texts[stage][index]]
            if machines and others:
                also = (name for column in others for name in machines_in[column[index]])
                machines = tuple(sorted({*machines, *also}))
            if machines and job:
                owner = job, products[index] if len(pairs) == 1 else str(record)
                found[owner].append(Operation(machines, step, record, stage, time))
            elif len(pairs) == 1 or not is_placeholder(table.text(record, time)):
                field, what = (
                    (layout.fields(Role.JOB)[0], "job") if machines else (stage, "machine")
                )
                position = table.position(record, field)
                report.refuse_cell(table.sheet, position, f"the {what} is missing")
    return found


def _options(layout: Layout) -> dict[tuple[str, str], list[Operation]]:
    """A row for each step, with a time under each machine that can do it."""
    table, found = layout.table, defaultdict(list)
    machines = {f: split_unit(layout.header.title(f))[0] for f in layout.fields(Role.MACHINE)}
    owners = zip(layout.filled_down(Role.JOB), layout.filled_down(Role.PRODUCT), strict=True)
    for record, step, owner in zip(layout.records, _steps(layout), owners, strict=True):
        for field, machine in machines.items():
            text = table.text(record, field)
            if not (is_placeholder(text) or is_skip(text) or text == "0"):
                found[owner].append(Operation((machine,), step, record, field, field))
    return found


def _machine_lists(texts: Sequence[str]) -> dict[str, Machines]:
    """The machines that each text names, each in the spelling first met."""
    distinct, spellings, lists = dict.fromkeys(texts), dict[str, str](), {}
    for text in distinct:
        parts = _SURELY_OR.split(text)
        if len(parts) == 1 and len(split := _PERHAPS_OR.split(text)) > 1:
            # "Oven 1 / Oven 2" are two machines, but "Wash/dry" is one.
            are_alike = all(alike(split[0], part) for part in split)
            parts = split if are_alike or any(part in distinct for part in split) else parts
        named = (part for part in parts if not is_placeholder(part))
        lists[text] = tuple(sorted({spellings.setdefault(_spelling(part), part) for part in named}))
    return lists


def _spelling(machine: str) -> str:
    return normalised(machine).replace(" ", "").rstrip(".,")


def _steps(layout: Layout) -> Sequence[float | str | None]:
    field = layout.field(Role.STEP)
    if field is None:
        return [None] * len(layout.records)
    texts = layout.names(field)
    numbers = {
        text: re.fullmatch(r"(?:op|step)?\W*(\d+(?:\.\d+)?)", text, re.I) for text in set(texts)
    }
    if all(match for text, match in numbers.items() if text):
        return [float(match[1]) if (match := numbers[text]) else None for text in texts]
    return [text or None for text in texts]
