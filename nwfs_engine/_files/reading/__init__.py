"""From a file or pasted text to a plan."""

from dataclasses import dataclass
from pathlib import Path

from nwfs_engine._files.benchmark_formats import read_benchmark
from nwfs_engine._files.reading.cells import read_content
from nwfs_engine._files.reading.choices import NO_CHOICES, ImportChoices
from nwfs_engine._files.reading.delimited import split_text
from nwfs_engine._files.reading.sheet import Sheet, cell_text
from nwfs_engine._files.reading.values import parse_due, parse_quantity, parse_time
from nwfs_engine._files.workbook.restore import read_settings, restore_plan
from nwfs_engine._model.changeovers import Changeover
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance, Job
from nwfs_engine._model.plan import Plan


@dataclass(frozen=True)
class Loaded:
    """A plan, and each guess made in reading it. `is_ours` means that this product saved it."""

    plan: Plan
    notes: tuple[str, ...] = ()
    is_ours: bool = False


def load(path: str | Path, choices: ImportChoices = NO_CHOICES) -> Loaded:
    content = read_content(Path(path))
    return load_text(content[0], choices) if isinstance(content, tuple) else _clean(content)


def load_text(text: str, choices: ImportChoices = NO_CHOICES) -> Loaded:
    if found := read_benchmark(text, None if choices.instance is None else str(choices.instance)):
        return Loaded(Plan(found[0]), found[1])
    return _clean([split_text(text)])


def read(path: str | Path, **choices: object) -> Loaded:
    return load(path, ImportChoices(**choices))  # type: ignore[arg-type]


def _clean(sheets: list[Sheet]) -> Loaded:
    rows = {sheet.name: sheet.rows for sheet in sheets}
    settings = read_settings(rows)
    header, *body = rows.get("Jobs", sheets[0].rows)
    fields = [t for t in ("Product", "Quantity", "Due", "On hold") if t in header[1:5]]
    first, unit = 1 + len(fields), settings.unit
    try:
        jobs = []
        for row in filter(None, body):
            extra = dict(zip(fields, row[1:], strict=False))
            times = [parse_time(cell, unit) for cell in row[first:]]
            quantity = parse_quantity(extra.get("Quantity", 1))
            product, due = cell_text(extra.get("Product")), parse_due(extra.get("Due"), unit)
            held = bool(extra.get("On hold"))
            jobs.append(Job(cell_text(row[0]), times, quantity, product or None, due, held))
        changeovers = [
            Changeover(*map(cell_text, row[:3]), parse_time(row[3], unit))  # type: ignore
            for row in rows.get("Changeovers", [])[1:]
        ]
    except ValueError as reason:
        raise InputError(f"A value {reason}.") from None
    instance = Instance([cell_text(title) for title in header[first:]], jobs, changeovers)
    return Loaded(*restore_plan(instance, rows), settings.is_ours)
