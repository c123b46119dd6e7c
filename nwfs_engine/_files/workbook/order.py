"""The order and pins on the Schedule sheet, matched to the jobs as they now are."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from nwfs_engine._files.workbook import layout
from nwfs_engine._files.workbook.layout import SCHEDULE, Rows, cell, key, text
from nwfs_engine._files.workbook.unit_cells import Line, UnitCells
from nwfs_engine._model.data import LineData
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.orders import Pin

_NAMES_SHOWN = 5


@dataclass(frozen=True)
class SavedOrder:
    """`names` is the order as the sheet has it. `rows` and `lines` are those that still exist."""

    cells: UnitCells
    names: tuple[str, ...] = ()
    rows: tuple[int, ...] = ()
    lines: tuple[Line, ...] = ()
    pins: tuple[Pin, ...] = ()
    notes: tuple[str, ...] = ()


def read_order(sheet: Rows, data: LineData, version: int) -> SavedOrder:
    """Raises InputError when a pin cannot be read: guessing would move work that has begun."""
    header = [key(title) for title in sheet[0]] if sheet else []
    columns = {title: header.index(title) for title in header}
    unit_cells = UnitCells(sheet[0] if sheet else (), data, version)
    if "job" not in columns:
        unused = f"Sheet {SCHEDULE} has no Job column in its first row and was not used."
        return SavedOrder(unit_cells, notes=(unused,) if any(map(any, sheet)) else ())
    lines = [
        Line(number, text(cell(cells, columns["job"])), cells)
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
    left = Counter({row: job.quantity for row, job in enumerate(data.jobs) if not job.on_hold})
    rows, kept, pins, gone = [], [], [], []
    for position, (line, row) in enumerate(zip(ordered, _job_rows(ordered, data), strict=True)):
        if row is None or not left[row]:
            gone.append(line.name + " (pinned)" * (position <= last_pinned))
            continue
        left[row] -= 1
        rows.append(row)
        kept.append(line)
        if position <= last_pinned:
            pins.append(unit_cells.pin(line, row))
        elif unit_cells.has_extra(line):
            notes.append(f"{line.place}: extra time counts only for a pinned job.")
    if gone:
        notes.append(f"No longer to be made, so taken out of the order: {_some(gone)}.")
    if lines and (added := [data.jobs[row].name for row in left.elements()]):
        notes.append(f"Not in the saved order, so put at its end: {_some(added)}.")
    names = tuple(line.name for line in ordered)
    return SavedOrder(unit_cells, names, tuple(rows), tuple(kept), tuple(pins), tuple(notes))


def _by_position(lines: list[Line], column: int | None) -> list[Line]:
    """Undoes a sort in Excel. A line without a position stays behind the one above it."""
    positions = {}
    position = 0.0
    for line in lines:
        if isinstance(value := cell(line.cells, column), (int, float)):
            position = value
        positions[line.number] = position
    return sorted(lines, key=lambda line: positions[line.number])


def _last_pinned(lines: Sequence[Line], column: int | None) -> int:
    """Pins freeze the front of the order, so a pin takes all before it along."""
    last = -1
    for position, line in enumerate(lines):
        value = cell(line.cells, column)
        try:
            last = position if layout.yes_or_no(value) else last
        except ValueError as reason:
            raise InputError(f'{line.place}: Pinned "{text(value)}" {reason}.') from None
    return last


def _job_rows(lines: Sequence[Line], data: LineData) -> Iterable[int | None]:
    exact = {job.name: row for row, job in enumerate(data.jobs)}
    loose = {key(name): row for name, row in exact.items()}
    for line in lines:
        without_unit = re.sub(r" \d+/\d+$", "", key(line.name))
        yield exact.get(line.name, loose.get(key(line.name), loose.get(without_unit)))


def _some(names: Sequence[str]) -> str:
    counted = [name if n == 1 else f"{name} × {n}" for name, n in Counter(names).items()]
    more = len(counted) - _NAMES_SHOWN
    return ", ".join(counted[:_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")
