"""The order and pins on the Schedule sheet, matched to the jobs as they now are."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from nwfs_engine._files.workbook import layout
from nwfs_engine._files.workbook.layout import SCHEDULE, Rows, cell, key, text
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance, Pin
from nwfs_engine._model.validation import time_problem

_NAMES_SHOWN = 5


@dataclass(frozen=True)
class SavedOrder:
    """`names` is the order as the sheet has it, and `rows` those of them that still exist."""

    names: tuple[str, ...] = ()
    rows: tuple[int, ...] = ()
    pins: tuple[Pin, ...] = ()
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Line:
    number: int
    name: str
    cells: Sequence[object]


def read_order(sheet: Rows, instance: Instance) -> SavedOrder:
    """Raises InputError when a pin cannot be read: guessing would move work that has begun."""
    header = [key(title) for title in sheet[0]] if sheet else []
    columns = {title: header.index(title) for title in header}
    if "job" not in columns:
        unused = f"Sheet {SCHEDULE} has no Job column in its first row and was not used."
        return SavedOrder(notes=(unused,) if any(map(any, sheet)) else ())
    lines = [
        _Line(number, text(cell(cells, columns["job"])), cells)
        for number, cells in enumerate(sheet[1:], 2)
        if key(cell(cells, columns["job"]))
    ]
    ordered = _by_position(lines, columns.get("position"))
    notes = []
    if ordered != lines:
        notes.append(
            f"The rows of sheet {SCHEDULE} were taken in the order of its Position column."
        )

    last_pinned = _last_pinned(ordered, columns.get("pinned"))
    left = Counter({row: job.quantity for row, job in enumerate(instance.jobs) if not job.on_hold})
    rows, pins, gone = [], [], []
    for position, (line, row) in enumerate(zip(ordered, _job_rows(ordered, instance), strict=True)):
        if row is None or not left[row]:
            gone.append(line.name + " (pinned)" * (position <= last_pinned))
            continue
        left[row] -= 1
        rows.append(row)
        if position <= last_pinned:
            pins.append(Pin(row, _pinned_start(line, columns, instance)))
    if gone:
        notes.append(f"No longer to be made, so taken out of the order: {_some(gone)}.")
    if lines and (added := [instance.jobs[row].name for row in left.elements()]):
        notes.append(f"Not in the saved order, so put at its end: {_some(added)}.")
    return SavedOrder(tuple(line.name for line in ordered), tuple(rows), tuple(pins), tuple(notes))


def _by_position(lines: list[_Line], column: int | None) -> list[_Line]:
    """Undoes a sort in Excel. A line without a position stays behind the one above it."""
    positions = {}
    position = 0.0
    for line in lines:
        if isinstance(value := cell(line.cells, column), (int, float)):
            position = value
        positions[line.number] = position
    return sorted(lines, key=lambda line: positions[line.number])


def _last_pinned(lines: Sequence[_Line], column: int | None) -> int:
    """Pins freeze the front of the order, so a pin takes all before it along."""
    last = -1
    for position, line in enumerate(lines):
        value = cell(line.cells, column)
        try:
            last = position if layout.yes_or_no(value) else last
        except ValueError as reason:
            raise InputError(f'{_where(line)}: Pinned "{text(value)}" {reason}.') from None
    return last


def _job_rows(lines: Sequence[_Line], instance: Instance) -> Iterable[int | None]:
    exact = {job.name: row for row, job in enumerate(instance.jobs)}
    loose = {key(name): row for name, row in exact.items()}
    for line in lines:
        without_unit = re.sub(r" \d+/\d+$", "", key(line.name))
        yield exact.get(line.name, loose.get(key(line.name), loose.get(without_unit)))


def _pinned_start(line: _Line, columns: dict[str, int], instance: Instance) -> float:
    column = next((at for title, at in columns.items() if "start" in title), None)
    start = cell(line.cells, column)
    if moment := layout.moment(start):
        saved = layout.moment(cell(line.cells, columns.get(key(layout.SAVED_CLOCK_TIME))))
        if saved and abs((moment - saved).total_seconds()) < 1:
            start = cell(line.cells, columns.get(key(layout.SAVED_TIME)))
        elif instance.clock:
            start = round(instance.clock.time_of(moment), 6)
        else:
            raise InputError(f"{_where(line)}: a clock time needs a Start and a Time unit.")
    if problem := time_problem(None if start == "" else start):
        raise InputError(f"{_where(line)}: the job is pinned, but its start {problem}.")
    return float(text(start))


def _where(line: _Line) -> str:
    return f'Sheet {SCHEDULE}, row {line.number} (job "{line.name}")'


def _some(names: Sequence[str]) -> str:
    counted = [name if n == 1 else f"{name} × {n}" for name, n in Counter(names).items()]
    more = len(counted) - _NAMES_SHOWN
    return ", ".join(counted[:_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")
