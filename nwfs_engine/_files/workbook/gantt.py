"""The Gantt sheet: one row per machine, drawn in narrow cells so that it scrolls and prints."""

import math
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import count, pairwise

import numpy as np

from nwfs_engine._files.text_width import text_width
from nwfs_engine._files.wall_times import WallTimes
from nwfs_engine._files.workbook.sheet import Sheet
from nwfs_engine._files.workbook.styles import (
    DATE,
    HEADER,
    LEFT,
    MUTED,
    RULE_COLOUR,
    TEXT,
    TIME,
    TIME_AND_SECONDS,
    Style,
)
from nwfs_engine._model.clock import SECONDS_PER_UNIT
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._model.ticks import plain_number

# Tints of Okabe and Ito's colours, light enough for black text and printing. No grey: that is how
# LibreOffice shows the hatching of a changeover.
_FILLS = ("80B9D9", "F3CF80", "80CFB9", "E6BCD3", "C4E5F7", "EAAF80", "F8F2A1", "C3B8EA")
_BAR: Style = {"size": 8, "align": "center", "vertical": "center", "format": "@"}
_CHANGEOVER: Style = {"hatch": "lightUp", "fill": "5B6573"}
_TICK: Style = LEFT | MUTED | {"size": 9, "left": "8C939D"}

_COLUMN_PIXELS, _ROW_PIXELS, _LETTER_PIXELS, _LINE_PIXELS = 5, 84, 6, 14
_PAGE_COLUMNS, _TICK_COLUMNS, _TYPICAL_BAR_COLUMNS = 260, 14, 4
_MOST_COLUMNS, _MOST_CELLS = 4000, 60_000
_NUMBER_TICK_COLUMNS, _UPRIGHT_LETTERS = 20, 13
_FIRST_MACHINE_ROW = 3
# A few empty cells are written faster than one merged cell.
_MOST_UNMERGED = 3
_DAY = 86400
_CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 300, 600, 900, 1800, 3600, 7200, 10800, 21600)


def write_gantt(sheet: Sheet, plan: Plan) -> None:
    schedule, machines = plan.current, plan.instance.machines
    step = _column_time(schedule)
    columns = max(math.ceil(schedule.makespan / step), 1)

    sheet.hide_gridlines()
    name_width = min(max(map(text_width, machines)), 30) + 3
    sheet.widths[0] = max(name_width, 10)
    sheet.set_narrow_columns(1, columns + 2 * _TICK_COLUMNS, _COLUMN_PIXELS)
    scale = f"{plain_number(float(f'{step:.3g}'))} {plan.instance.unit or 'time units'}"
    key = f"One column: {scale}. The exact times are on the Schedule sheet."
    hatched = " Hatched or grey: changeover." if schedule.changeovers.any() else ""
    sheet.put(0, 1, key + hatched, MUTED | {"size": 9})
    _write_axis(sheet, WallTimes(schedule), step, columns)
    for k, machine in enumerate(machines):
        row = _FIRST_MACHINE_ROW + 2 * k
        sheet.set_row(row, 0.75 * _ROW_PIXELS)
        sheet.set_row(row + 1, 4.5, {"bottom": RULE_COLOUR})
        sheet.put(row, 0, machine, HEADER | TEXT | {"wrap": True})
        _write_bars(sheet, row, schedule, k, step)

    sheet.set_up_pages(_FIRST_MACHINE_ROW, 1, True, max(round(columns / _PAGE_COLUMNS), 1))


def _round_times(schedule: Schedule) -> Iterator[float]:
    """Rising lengths of time that are easy to read."""
    if unit := schedule.instance.unit:
        seconds = SECONDS_PER_UNIT[unit]
        yield from (step / seconds for step in _CLOCK_STEPS)
        yield from (_DAY / 2 * 2**n / seconds for n in count())
    yield from (digit * 10.0**power for power in count(-6) for digit in (1, 2, 5))


def _column_time(schedule: Schedule) -> float:
    """Fine enough to label a typical bar, if the sheet stays light; one page at the least."""
    durations = schedule.finishes - schedule.starts
    if not durations.any():
        return max(schedule.makespan / _PAGE_COLUMNS, 1)
    typical = float(np.median(durations[durations > 0]))
    most = min(_MOST_COLUMNS, _MOST_CELLS // durations.shape[1])
    wanted = min(typical / _TYPICAL_BAR_COLUMNS / 2, schedule.makespan / _PAGE_COLUMNS)
    least = max(wanted, schedule.makespan / most)
    return next(time for time in _round_times(schedule) if time >= least)


def _write_axis(sheet: Sheet, times: WallTimes, step: float, columns: int) -> None:
    if times.clock is None:
        spacing = _NUMBER_TICK_COLUMNS
        for column in range(0, columns + 1, spacing):
            _span(sheet, 2, column, column + spacing, float(f"{column * step:.9g}"), _TICK)
        return
    seconds = step * SECONDS_PER_UNIT[times.clock.unit]
    interval = next((s for s in (*_CLOCK_STEPS, _DAY // 2) if s >= seconds * _TICK_COLUMNS), _DAY)
    moments = [times.clock.at(column * step) for column in range(columns + 1)]
    if seconds * _TICK_COLUMNS < _DAY:
        time_of_day = TIME if interval >= 60 else TIME_AND_SECONDS
        _mark_every(sheet, 2, moments, interval, _TICK | time_of_day)
    _mark_every(sheet, 1, moments, _DAY, _TICK | DATE | {"bold": True})


def _mark_every(
    sheet: Sheet, row: int, moments: Sequence[datetime], seconds: int, style: Style
) -> None:
    """A label in each column where the wall clock enters a new period of `seconds`."""
    walls = [moment.replace(tzinfo=None) for moment in moments]
    periods = [(wall - datetime.min).total_seconds() // seconds for wall in walls]
    marks = [0]
    for column in range(1, len(moments)):
        crowded = column - marks[-1] < _TICK_COLUMNS
        if periods[column] == periods[column - 1] or (crowded and marks[-1]):
            continue
        marks = [column] if crowded else [*marks, column]
    for column, end in pairwise([*marks, marks[-1] + _TICK_COLUMNS]):
        _span(sheet, row, column, min(end, column + 2 * _TICK_COLUMNS), walls[column], style)


def _write_bars(sheet: Sheet, row: int, schedule: Schedule, machine: int, step: float) -> None:
    instance = schedule.instance
    fills = {name: _FILLS[n % len(_FILLS)] for n, name in enumerate(instance.products)}
    starts, finishes = schedule.starts[:, machine], schedule.finishes[:, machine]
    edges = np.stack([starts - schedule.changeovers[:, machine], starts, finishes], axis=1)
    in_columns = np.floor(edges / step + 0.5 + 1e-6).astype(int).tolist()
    drawn_to = 0
    for job_row, label, (ready, start, end) in zip(
        schedule.rows, schedule.labels, in_columns, strict=True
    ):
        start = max(start, drawn_to)
        if start > max(ready, drawn_to):
            _span(sheet, row, max(ready, drawn_to), start, None, _CHANGEOVER)
        if end > start:
            text, layout = _fitted_label(label, (end - start) * _COLUMN_PIXELS)
            fill = {"fill": fills[instance.jobs[job_row].product_name]}
            edge = {"left": "FFFFFF"}
            _span(sheet, row, start, end, text, _BAR | layout | fill | edge)
        drawn_to = max(start, end)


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
