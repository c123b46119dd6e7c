"""The Gantt sheet: one row per machine, drawn in narrow cells so that it scrolls and prints."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nwfs_engine._files.text_width import text_width
from nwfs_engine._files.wall_times import WallTimes
from nwfs_engine._files.workbook.gantt_axis import (
    PAGE_COLUMNS,
    TICK_COLUMNS,
    column_time,
    write_axis,
)
from nwfs_engine._files.workbook.sheet import Sheet
from nwfs_engine._files.workbook.styles import HEADER, MUTED, RULE_COLOUR, TEXT, WRAPPED, Style
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._model.ticks import Ticks, plain_number

# Tints of Okabe and Ito's colours, light enough for black text and printing. No grey: that is how
# LibreOffice shows the hatching of a changeover.
_FILLS = ("80B9D9", "F3CF80", "80CFB9", "E6BCD3", "C4E5F7", "EAAF80", "F8F2A1", "C3B8EA")
_BAR: Style = {"size": 8, "align": "center", "vertical": "center", "format": "@"}
_CHANGEOVER: Style = {"hatch": "lightUp", "fill": "5B6573"}
_CLOSED: Style = {"fill": "9AA2AD"}
_DOWN: Style = _BAR | {"fill": "8E2A22", "colour": "FFFFFF"}
_RESTING: Style = _BAR | {"format": "0", "fill": "DCE8F4", "left": "FFFFFF"}

_COLUMN_PIXELS, _ROW_PIXELS, _LETTER_PIXELS, _LINE_PIXELS = 5, 84, 6, 14
_RESTING_PIXELS, _UPRIGHT_LETTERS = 26, 13
_FIRST_MACHINE_ROW = 3
# A few empty cells are written faster than one merged cell.
_MOST_UNMERGED = 3


class _Lane(NamedTuple):
    """A machine, or with None, a stage that needs none."""

    title: str
    stage: int
    machine: int | None


def write_gantt(sheet: Sheet, plan: Plan) -> None:
    schedule, lanes = plan.current, list(_lanes(plan.instance))
    step = column_time(schedule, len(lanes))
    columns = max(math.ceil(schedule.makespan / step), 1)

    sheet.hide_gridlines()
    name_width = max(text_width(lane.title) for lane in lanes)
    sheet.widths[0] = max(min(name_width, 30) + 3, 10)
    sheet.set_narrow_columns(1, columns + 2 * TICK_COLUMNS, _COLUMN_PIXELS)
    sheet.put_across(0, 1, 1, _key(schedule, step, lanes), MUTED | {"size": 9})
    write_axis(sheet, WallTimes(schedule), step, columns)
    for number, lane in enumerate(lanes):
        row = _FIRST_MACHINE_ROW + 2 * number
        sheet.set_row(row, 0.75 * (_RESTING_PIXELS if lane.machine is None else _ROW_PIXELS))
        sheet.set_row(row + 1, 4.5, {"bottom": RULE_COLOUR})
        sheet.put(row, 0, lane.title, HEADER | TEXT | WRAPPED)
        if lane.machine is None:
            _write_counts(sheet, row, schedule, lane.stage, step, columns)
        else:
            _write_bars(sheet, row, schedule, lane.machine, step, columns)
    sheet.set_up_pages(_FIRST_MACHINE_ROW, 1, True, max(round(columns / PAGE_COLUMNS), 1))


def _lanes(instance: Instance) -> Iterator[_Lane]:
    """A machine that serves several stages stands under the first."""
    unseen = {name: index for index, name in enumerate(instance.all_machines)}
    for k, stage in enumerate(instance.machines):
        if not instance.machines_at(k):
            yield _Lane(stage, k, None)
        for name in instance.machines_at(k):
            if name in unseen:
                yield _Lane(name, k, unseen.pop(name))


def _key(schedule: Schedule, step: float, lanes: Sequence[_Lane]) -> str:
    instance = schedule.instance
    scale = f"{plain_number(float(f'{step:.3g}'))} {instance.unit or 'time units'}"
    parts = {
        f"One column: {scale}. The exact times are on the Schedule sheet.": True,
        "Hatched or grey: changeover.": schedule.operations.changeover.any(),
        "Dark grey: closed.": instance.hours,
        "Dark red: downtime.": any(not entry.open for entry in instance.downtime),
        "Numbers: how many jobs rest there.": any(lane.machine is None for lane in lanes),
    }
    return " ".join(text for text, applies in parts.items() if applies)


def _in_columns(times: Sequence[float] | np.ndarray, step: float) -> list[int]:
    return np.floor(np.divide(times, step) + 0.5 + 1e-6).astype(int).tolist()


def _runs(cells: Ticks) -> Iterator[tuple[int, int, int]]:
    """The first column, the end and the value of each run of one value other than 0."""
    edges = np.flatnonzero(np.diff(cells, prepend=-1, append=-1)).tolist()
    return ((first, end, int(cells[first])) for first, end in pairwise(edges) if cells[first])


def _write_bars(
    sheet: Sheet, row: int, schedule: Schedule, machine: int, step: float, columns: int
) -> None:
    instance, own = schedule.instance, schedule.operations.on(machine)
    fills = {name: _FILLS[n % len(_FILLS)] for n, name in enumerate(instance.products)}
    # Each column holds the number of what was painted on it last.
    cells = np.zeros(columns, dtype=np.int64)
    painted: list[tuple[str, Style]] = [("", {})]

    def paint(first: int, end: int, label: str, style: Style) -> None:
        if end > first:
            cells[first:end] = len(painted)
            painted.append((label, style))

    starts, finishes = _in_columns(own.start, step), _in_columns(own.finish, step)
    for ready, start in zip(_in_columns(own.changeover_start, step), starts, strict=True):
        paint(max(ready, 0), start, "", _CHANGEOVER)
    for closure in instance.closures(machine, schedule.makespan):
        first, end = _in_columns(closure[:2], step)
        paint(first, end, closure.reason or "", _CLOSED if closure.reason is None else _DOWN)
    for position, start, finish in zip(own.position.tolist(), starts, finishes, strict=True):
        fill = fills[instance.jobs[schedule.rows[position]].product_name]
        paint(start, finish, schedule.labels[position], _BAR | {"fill": fill, "left": "FFFFFF"})
    for first, end, number in _runs(cells):
        label, style = painted[number]
        text, layout = _fitted_label(label, (end - first) * _COLUMN_PIXELS) if label else ("", {})
        _span(sheet, row, first, end, text, style | layout)


def _write_counts(
    sheet: Sheet, row: int, schedule: Schedule, stage: int, step: float, columns: int
) -> None:
    resting, changes = schedule.operations.resting_at(stage), np.zeros(columns + 1, dtype=np.int64)
    np.add.at(changes, np.array(_in_columns(resting.start, step), dtype=np.int64), 1)
    np.add.at(changes, np.array(_in_columns(resting.finish, step), dtype=np.int64), -1)
    for first, end, count in _runs(changes.cumsum()):
        fits = (end - first) * _COLUMN_PIXELS > len(str(count)) * _LETTER_PIXELS + 3
        _span(sheet, row, first, end, count if fits else None, _RESTING)


def _fitted_label(label: str, pixels: int) -> tuple[str, Style]:
    """Across the bar if every word fits, else upright, else nothing."""
    if pixels < _LINE_PIXELS:
        return "", {}
    letters = pixels // _LETTER_PIXELS
    across = max(map(text_width, label.split()), default=0) <= letters
    lines = (_ROW_PIXELS if across else pixels) // _LINE_PIXELS
    room = lines * (letters if across else _UPRIGHT_LETTERS)
    if text_width(label) > room:
        # The end of a name tends to tell jobs apart: "Sourdough 2/3".
        keep = room * len(label) // text_width(label) - 1
        label = f"{label[: keep - keep // 2]}…{label[len(label) - keep // 2 :]}"
    return label, {"wrap": lines > 1, "rotation": 0 if across else 90}


def _span(sheet: Sheet, row: int, first: int, end: int, value: object, style: Style) -> None:
    """One cell over the time columns from `first` up to `end`."""
    if value or end - first > _MOST_UNMERGED:
        sheet.put_across(row, 1 + first, end, value, style)
        return
    sheet.put_across(row, 1 + first, 1 + first, value, style)
    inside = {name: look for name, look in style.items() if name != "left"}
    for column in range(2 + first, 1 + end):
        sheet.put_across(row, column, column, None, inside)
