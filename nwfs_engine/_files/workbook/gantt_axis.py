"""The scale of the Gantt sheet, and the times above its bars."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import count, pairwise

import numpy as np

from nwfs_engine._files.wall_times import WallTimes
from nwfs_engine._files.workbook.sheet import Sheet
from nwfs_engine._files.workbook.styles import DATE, LEFT, MUTED, TIME, TIME_AND_SECONDS, Style
from nwfs_engine._model.clock import SECONDS_PER_UNIT
from nwfs_engine._model.schedule import Schedule

PAGE_COLUMNS, TICK_COLUMNS = 260, 14

_TICK: Style = LEFT | MUTED | {"size": 9, "left": "8C939D"}
_NUMBER_TICK_COLUMNS, _TYPICAL_BAR_COLUMNS = 20, 4
_MOST_COLUMNS, _MOST_CELLS = 4000, 60_000
_DAY = 86400
_CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 300, 600, 900, 1800, 3600, 7200, 10800, 21600)


def _round_times(schedule: Schedule) -> Iterator[float]:
    """Rising lengths of time that are easy to read."""
    if unit := schedule.instance.unit:
        seconds = SECONDS_PER_UNIT[unit]
        yield from (step / seconds for step in _CLOCK_STEPS)
        yield from (_DAY / 2 * 2**n / seconds for n in count())
    yield from (digit * 10.0**power for power in count(-6) for digit in (1, 2, 5))


def column_time(schedule: Schedule, lanes: int) -> float:
    """Fine enough to label a typical bar, if the sheet stays light; one page at the least."""
    durations = schedule.operations.finish - schedule.operations.start
    if not durations.any():
        return max(schedule.makespan / PAGE_COLUMNS, 1)
    typical = float(np.median(durations[durations > 0]))
    most = min(_MOST_COLUMNS, _MOST_CELLS // lanes)
    wanted = min(typical / _TYPICAL_BAR_COLUMNS / 2, schedule.makespan / PAGE_COLUMNS)
    least = max(wanted, schedule.makespan / most)
    return next(time for time in _round_times(schedule) if time >= least)


def write_axis(sheet: Sheet, times: WallTimes, step: float, columns: int) -> None:
    if times.clock is None:
        spacing = _NUMBER_TICK_COLUMNS
        for column in range(0, columns + 1, spacing):
            sheet.put_across(2, 1 + column, column + spacing, float(f"{column * step:.9g}"), _TICK)
        return
    seconds = step * SECONDS_PER_UNIT[times.clock.unit]
    interval = next((s for s in (*_CLOCK_STEPS, _DAY // 2) if s >= seconds * TICK_COLUMNS), _DAY)
    moments = [times.clock.at(column * step) for column in range(columns + 1)]
    if seconds * TICK_COLUMNS < _DAY:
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
        crowded = column - marks[-1] < TICK_COLUMNS
        if periods[column] == periods[column - 1] or (crowded and marks[-1]):
            continue
        marks = [column] if crowded else [*marks, column]
    for column, end in pairwise([*marks, marks[-1] + TICK_COLUMNS]):
        sheet.put_across(row, 1 + column, min(end, column + 2 * TICK_COLUMNS), walls[column], style)
