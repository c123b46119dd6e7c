"""What the start list and the dispatch lists share."""

from bisect import bisect
from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache, partial
from itertools import groupby
from typing import Any

import numpy as np
from PySide6.QtCore import QCoreApplication, QDate, QLocale

from nwfs_engine import SKIP
from nwfs_engine._model import MAX_JOBS, Times
from nwfs_gui.printing.canvas import RIGHT
from nwfs_gui.printing.frame import Frame, Page, joined, notice_page
from nwfs_gui.printing.options import PrintOptions
from nwfs_gui.printing.printout import one_line
from nwfs_gui.printing.table import Cells, Column, Group, Table
from nwfs_gui.text.time_text import day_boundaries, moment_text, wall_time

translate = QCoreApplication.translate

# Enough to find a column's usual widest time; a rare wider one is set a little smaller.
_SAMPLES = 200
# Keeps a time that floating point puts just before midnight on the day its clock text shows.
_HAIR = 1e-7


class JobList:
    """The job's columns, and clock times under a band for each day."""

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

    def job_columns(self, other_names: list[str]) -> list[Column]:
        columns = [
            Column("#", [str(len(self.positions))], RIGHT),
            Column(
                translate("Printing", "Job"),
                self.printout.labels + other_names,
                wraps_to=13,
                bold=True,
            ),
        ]
        if self._has_products:
            products = [cells[2] for cells in self.job_cells]
            columns.append(Column(translate("Printing", "Product"), products, wraps_to=7))
        return columns

    def time_columns(self, start: str, starts: Times, finishes: Times) -> list[Column]:
        spans = np.column_stack([starts, finishes])
        texts = [self.time_cells(*span) for span in sample(spans)]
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
        """The lines that are under way within the time range, by the day they start."""
        first, last = self.time_range or (0, np.inf)
        within = ((finishes > first) | (starts >= first)) & (starts < last)
        by_time = starts.argsort(kind="stable")
        lines = by_time[within[by_time]].tolist()
        if not self._has_bands:
            return [Group("", lines)]
        days = np.searchsorted(self._midnights, starts + _HAIR).tolist()
        runs = (list(run) for _, run in groupby(lines, days.__getitem__))
        return [Group(_long_date(wall_time(self.instance, starts[run[0]])), run) for run in runs]

    def place_from(self, position: int, stage: int) -> str:
        """The first machine, or stage that needs none, that a job visits from `stage` on."""
        times = self.instance.jobs[self.schedule.rows[position]].times
        found = next((k for k in range(stage, len(times)) if times[k] != SKIP), None)
        if found is None:
            return ""
        return one_line(
            self.schedule.machine_names[position][found] or self.instance.machines[found]
        )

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
            in_range = translate("Printing", "No jobs in this time range.")
            nothing = in_range if self.time_range else translate("Printing", "No jobs.")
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


def sample(values: Times) -> list[Any]:
    """Evenly spread, with the first and the last."""
    picks = np.linspace(0, len(values) - 1, min(len(values), _SAMPLES)).astype(int)
    return values[picks].tolist()


def _long_date(wall: datetime | None) -> str:
    return QLocale().toString(QDate(wall.year, wall.month, wall.day)) if wall else ""
