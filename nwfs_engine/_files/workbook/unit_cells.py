"""One unit's start, machines and extra times, from its row of the Schedule sheet."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from nwfs_engine._files.reading.sheet import address
from nwfs_engine._files.reading.values import parse_time
from nwfs_engine._files.workbook import layout
from nwfs_engine._files.workbook.layout import SCHEDULE, cell, key, text
from nwfs_engine._files.workbook.records import Names
from nwfs_engine._model.data import LineData
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.orders import SKIP, Pin
from nwfs_engine._model.validation import time_problem


@dataclass(frozen=True)
class Line:
    number: int
    name: str
    cells: Sequence[object]

    @property
    def place(self) -> str:
        return f'Sheet {SCHEDULE}, row {self.number} (job "{self.name}")'

    def error(self, column: int | None, problem: str) -> InputError:
        where = "" if column is None else f", cell {address(self.number - 1, column)}"
        return InputError(f"{self.place}{where}: {problem}" + "." * (not problem.endswith("?")))


class UnitCells:
    """Each method raises InputError, naming the cell."""

    def __init__(self, header: Sequence[object], data: LineData, version: int) -> None:
        self._data = data
        titles = [key(title) for title in header]
        self._saved_clock, self._saved_time = (
            titles.index(key(title)) if key(title) in titles else None
            for title in (layout.SAVED_CLOCK_TIME, layout.SAVED_TIME)
        )
        starts = _titled(header, "start")
        self._starts = list(starts.values())
        self._starts = self._starts or [at for at, t in enumerate(titles) if "start" in t][:1]
        # Format 1 has no skipped stages, so only its first column is a job's start.
        del self._starts[len(self._starts) if version > 1 else 1 :]
        saved_names = _saved_names(list(starts), data.machines)
        self.start_columns, self.finish_columns, self._machines, self._extras = (
            [found.get(name) if version > 1 else None for name in saved_names]
            for found in (_titled(header, word) for word in layout.STAGE_COLUMNS)
        )
        self._pools = [data.machines_at(k) for k in range(len(data.machines))]
        self._names = [Names(pool) for pool in self._pools]

    @property
    def has_starts(self) -> bool:
        return bool(self._starts)

    def pin(self, line: Line, row: int) -> Pin:
        start = self.start(line, "the job is pinned, but its start")
        extra = [self._extra(line, column) for column in self._extras]
        return Pin(row, start, self.machines(line, row), extra)

    def has_extra(self, line: Line) -> bool:
        return any(cell(line.cells, column) for column in self._extras)

    def start(self, line: Line, subject: str = "its start") -> float:
        filled = (column for column in self._starts if key(cell(line.cells, column)))
        column = next(filled, next(iter(self._starts), None))
        start, saved = cell(line.cells, column), layout.moment(cell(line.cells, self._saved_clock))
        if isinstance(start, timedelta) and saved and start.days == 0:
            # A bare time of day, typed over a date and time.
            start = datetime.combine(saved.date(), datetime.min.time()) + start
        if moment := layout.moment(start):
            if saved and abs((moment - saved).total_seconds()) < 1:
                start = cell(line.cells, self._saved_time)
            elif self._data.clock:
                start = self._time_of(moment)
            else:
                raise line.error(column, "a clock time needs a Start and a Time unit")
            if isinstance(start, float) and start < 0:
                raise line.error(column, f"{subject} is before the plan's Start")
        if problem := time_problem(None if start == "" else start):
            raise line.error(column, f"{subject} {problem}")
        return float(text(start))

    def machines(self, line: Line, row: int) -> list[str | None]:
        """None where the job needs no machine, or has a choice and names none."""
        names: list[str | None] = []
        for k, (pool, column) in enumerate(zip(self._pools, self._machines, strict=True)):
            value = cell(line.cells, column)
            if not pool or self._data.jobs[row].times[k] == SKIP:
                names.append(None)
            elif len(pool) == 1 or not key(value):
                names.append(pool[0] if len(pool) == 1 else None)
            else:
                try:
                    names.append(self._names[k].find(value, f'at "{self._data.machines[k]}"'))
                except ValueError as reason:
                    problem = f'the machine "{text(value)}" {reason}'
                    raise line.error(column, problem) from None
        return names

    def _time_of(self, moment: datetime) -> float:
        assert self._data.clock
        try:
            return round(self._data.clock.time_of(moment), 6)
        except (OverflowError, OSError, ValueError):
            return -1.0 if moment.year < self._data.clock.start.year else float("inf")

    def _extra(self, line: Line, column: int | None) -> float:
        value = cell(line.cells, column)
        try:
            return parse_time(value, self._data.unit) if key(value) else 0
        except ValueError as reason:
            raise line.error(column, f"the extra time {reason}") from None


def _titled(header: Sequence[object], word: str) -> dict[str, int]:
    """The columns whose title is a stage's name and `word`, by that name."""
    parts = ((at, *text(title).rpartition(" ")) for at, title in enumerate(header))
    return {stage: at for at, stage, _, last in parts if stage and last.casefold() == word}


def _saved_names(saved: list[str], stages: Sequence[str]) -> list[str]:
    """What each stage was called on saving. A new name in the place of a lost one is a renaming."""
    if len(saved) != len(stages):
        return list(stages)
    pairs = zip(saved, stages, strict=True)
    return [old if old not in stages and new not in saved else new for old, new in pairs]
