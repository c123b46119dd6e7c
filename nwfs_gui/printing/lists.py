"""The start list, and a dispatch list for each machine."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import lru_cache, partial
from itertools import groupby
from typing import Any

import numpy as np
from PySide6.QtCore import QCoreApplication, QDate, QLocale

from nwfs_engine._model import MAX_JOBS, Times
from nwfs_gui.printing.canvas import LEFT, RIGHT
from nwfs_gui.printing.frame import Frame, Page, joined, notice_page
from nwfs_gui.printing.options import PrintOptions
from nwfs_gui.printing.printout import one_line
from nwfs_gui.printing.table import Cells, Column, Group, Table
from nwfs_gui.text.time_text import date_text, day_boundaries, moment_text, wall_time

translate = QCoreApplication.translate

# Enough to find a column's usual widest time; a rare wider one is set a little smaller.
_SAMPLES = 200
# Keeps a time that floating point puts just before midnight on the day its clock text shows.
_HAIR = 1e-7


def start_list_pages(frame: Frame, options: PrintOptions) -> list[Page]:
    return _StartList(frame, options).pages()


def dispatch_pages(frame: Frame, options: PrintOptions) -> list[Page]:
    return list(_DispatchLists(frame, options).pages())


class _JobList:
    """What the two lists share: the job's columns, and clock times under a band for each day."""

    def __init__(self, frame: Frame, options: PrintOptions) -> None:
        self.frame, self.printout = frame, frame.printout
        self.instance, self.schedule = self.printout.instance, self.printout.schedule
        self.time_range = options.time_range
        self.positions = range(len(self.schedule.rows))
        boundaries = day_boundaries(self.instance, 0, self.schedule.makespan)
        self._midnights = [time for time, _ in boundaries]
        first, last = (wall_time(self.instance, t) for t in (0, self.schedule.makespan))
        # A plan of years has no day boundaries, so each of its times carries its date.
        self._has_bands = bool(first and last and (self._midnights or first.date() == last.date()))
        # A job's finish on one machine's list is its start on the next.
        self._bare_time = lru_cache(4 * MAX_JOBS)(
            partial(moment_text, self.instance, with_date=False)
        )
        jobs = [self.instance.jobs[row] for row in self.schedule.rows]
        self._has_products = any(job.product_name != job.name for job in jobs)
        self.job_cells = [
            [str(position + 1), self.printout.labels[position]]
            + [one_line(job.product or "")] * self._has_products
            for position, job in enumerate(jobs)
        ]

    def job_columns(self) -> list[Column]:
        columns = [
            Column("#", [str(len(self.positions))], RIGHT),
            Column(
                translate("Printing", "Job"),
                self.printout.labels + self.printout.held_jobs,
                wraps_to=13,
                bold=True,
            ),
        ]
        if self._has_products:
            products = [cells[2] for cells in self.job_cells]
            columns.append(Column(translate("Printing", "Product"), products, wraps_to=7))
        return columns

    def time_columns(self, start: str, starts: Times, finishes: Times) -> list[Column]:
        spans = np.column_stack([starts.ravel(), finishes.ravel()])
        texts = [self.time_cells(*span) for span in _sample(spans)]
        return [
            Column(start, [text for text, _ in texts], RIGHT, bold=True),
            Column(translate("Printing", "Finish"), [text for _, text in texts], RIGHT),
        ]

    def time_cells(self, start: float, finish: float) -> list[str]:
        begins = self._bare_time(start) if self._has_bands else self.printout.moment(start)
        if self._has_bands and self._day(start) == self._day(finish):
            return [begins, self._bare_time(finish)]
        return [begins, self.time_seen_from(start, finish)]

    def time_seen_from(self, start: float, time: float) -> str:
        """With no date on the day of `start`, and only the weekday in the days after."""
        origin, wall = wall_time(self.instance, start), wall_time(self.instance, time)
        if self._has_bands and origin and wall:
            days = (wall.date() - origin.date()).days
            if 0 <= days < 7:
                weekday = QLocale().dayName(wall.isoweekday(), QLocale.FormatType.ShortFormat)
                text = self._bare_time(time)
                return f"{weekday} {text}" if days else text
        return self.printout.moment(time)

    def groups(self, starts: Times, finishes: Times) -> list[Group]:
        """The positions that are under way within the time range, by the day they start."""
        first, last = self.time_range or (0, np.inf)
        within = ((finishes > first) | (starts >= first)) & (starts < last)
        positions = np.flatnonzero(within).tolist()
        if not self._has_bands:
            return [Group("", positions)]
        days = np.searchsorted(self._midnights, starts + _HAIR).tolist()
        runs = (list(run) for _, run in groupby(positions, days.__getitem__))
        return [Group(_long_date(wall_time(self.instance, starts[run[0]])), run) for run in runs]

    def table_pages(
        self,
        title: str,
        subtitle: str,
        table: Table,
        groups: list[Group],
        heights: Sequence[float],
        cells: Cells,
    ) -> list[Page]:
        if self.time_range:
            span = self.printout.span(*self.time_range)
            subtitle = joined(subtitle, translate("Printing", "only {0}").format(span))
        sheets = table.split(groups, heights)
        if not sheets:
            nothing = translate("Printing", "No jobs in this time range.")
            return [notice_page(self.frame, title, subtitle, nothing)]
        part = translate("Printing", "sheet {0} of {1}") if len(sheets) > 1 else ""
        return [
            Page(
                self.frame,
                title,
                joined(subtitle, part.format(number, len(sheets))),
                partial(table.draw, sheet, heights, cells),
            )
            for number, sheet in enumerate(sheets, 1)
        ]

    def _day(self, time: float) -> int:
        return bisect(self._midnights, time + _HAIR)


class _StartList(_JobList):
    def pages(self) -> list[Page]:
        starts, finishes = self.schedule.starts[:, 0], self.schedule.finishes[:, -1]
        columns = self.job_columns()
        columns += self.time_columns(translate("Printing", "Release"), starts, finishes)
        rows = [self.job_cells[p] + self.time_cells(starts[p], finishes[p]) for p in self.positions]
        for heading, text_of, align, wraps_to in (
            (translate("Printing", "Due"), self._due, RIGHT, 0),
            (translate("Printing", "Note"), self._note, LEFT, 7),
        ):
            texts = [text_of(position) for position in self.positions]
            if any(texts):
                columns.append(Column(heading, texts, align, wraps_to))
                rows = [[*cells, text] for cells, text in zip(rows, texts, strict=True)]
        rows += [["", name] for name in self.printout.held_jobs]
        on_hold = translate("Printing", "On hold: do not release")
        groups = self.groups(starts, starts)
        groups.append(Group(on_hold, range(len(self.positions), len(rows)), has_boxes=False))
        table = Table(columns, self.frame.body, self.frame.face)
        return self.table_pages(
            translate("Printing", "Start list"),
            joined(
                translate("Printing", "When to release each job onto the line"),
                "" if self.instance.clock else self.printout.clock_remark,
            ),
            table,
            groups,
            [table.row_height(cells) for cells in rows],
            rows.__getitem__,
        )

    def _due(self, position: int) -> str:
        row = self.schedule.rows[position]
        due, time = self.instance.jobs[row].due, self.instance.due_time(row)
        if time is None:
            # A date, in a plan that has no start to count from.
            return date_text(due) if isinstance(due, datetime) else ""
        return self.time_seen_from(self.schedule.starts.item(position, 0), time)

    def _note(self, position: int) -> str:
        notes = [translate("Printing", "Pinned")] * self.printout.is_pinned(position)
        if lateness := self.schedule.lateness[position]:
            late = translate("Printing", "LATE {0}").format(self.printout.duration(lateness))
            notes.insert(0, late)
        return ", ".join(notes)


class _DispatchLists(_JobList):
    def pages(self) -> Iterator[Page]:
        schedule, duration = self.schedule, self.printout.duration
        columns = self.job_columns()
        columns += self.time_columns(
            translate("Printing", "Start"), schedule.starts, schedule.finishes
        )
        changeovers = [self._changeover(time) for time in _sample(np.unique(schedule.changeovers))]
        columns.append(Column(translate("Printing", "Changeover before"), changeovers, RIGHT))
        self._notes = [self._note(position) for position in self.positions]
        if any(self._notes):
            columns.append(Column(translate("Printing", "Note"), self._notes))
        table = Table(columns, self.frame.body, self.frame.face)
        heights = [table.row_height(cells) for cells in self.job_cells]
        summary = translate("Printing", "Machine {0} of {1}: busy {2}, changeovers {3}, idle {4}")
        for machine, use in enumerate(schedule.machine_use):
            times = map(duration, (use.busy, use.changeover, use.idle))
            yield from self.table_pages(
                translate("Printing", "Dispatch list: {0}").format(self.printout.machines[machine]),
                summary.format(machine + 1, len(self.instance.machines), *times),
                table,
                self.groups(schedule.starts[:, machine], schedule.finishes[:, machine]),
                heights,
                partial(self._cells, machine),
            )

    def _cells(self, machine: int, position: int) -> list[str]:
        operation, schedule = (position, machine), self.schedule
        return [
            *self.job_cells[position],
            *self.time_cells(schedule.starts.item(operation), schedule.finishes.item(operation)),
            self._changeover(schedule.changeovers.item(operation)),
            self._notes[position],
        ]

    def _changeover(self, time: float) -> str:
        return self.printout.duration(time, exact=True) if time else "–"

    def _note(self, position: int) -> str:
        notes = [translate("Printing", "LATE")] * bool(self.schedule.lateness[position])
        notes += [translate("Printing", "Pinned")] * self.printout.is_pinned(position)
        return ", ".join(notes)


def _sample(values: Times) -> list[Any]:
    """Evenly spread, with the first and the last."""
    picks = np.linspace(0, len(values) - 1, min(len(values), _SAMPLES)).astype(int)
    return values[picks].tolist()


def _long_date(wall: datetime | None) -> str:
    return QLocale().toString(QDate(wall.year, wall.month, wall.day)) if wall else ""
