"""What the chart shows: a schedule, and what is to be marked on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor

from nwfs_engine import Instance, Schedule
from nwfs_engine._model import Comparison, Times, compare
from nwfs_gui.charting.layout import Layout
from nwfs_gui.look.colours import job_colours

# More colours than this cannot be told apart in a legend.
_MOST_PRODUCTS = 16


@dataclass(frozen=True)
class Content:
    """`selected` and `flagged` are positions; a flagged job should swap with the next one.

    `now` is the present time. Without `laid_out`, there is a lane for each machine.
    """

    schedule: Schedule
    max_mct: float | None = None
    previous: Schedule | None = None
    selected: Sequence[int] = ()
    flagged: Sequence[int] = ()
    now: float | None = None
    laid_out: Layout | None = None

    @property
    def instance(self) -> Instance:
        return self.schedule.instance

    @cached_property
    def layout(self) -> Layout:
        return self.laid_out or Layout(self.schedule)

    @property
    def by_job(self) -> bool:
        return self.layout.by_job

    @property
    def colours_tell_products(self) -> bool:
        return len(self.instance.products) <= _MOST_PRODUCTS

    @cached_property
    def colours(self) -> list[QColor]:
        """By position."""
        by_row = job_colours(self.instance)
        return [by_row[row] for row in self.schedule.rows]

    @cached_property
    def argb(self) -> NDArray[np.uint32]:
        return np.array([colour.rgba() for colour in self.colours], dtype=np.uint32)

    @cached_property
    def dues(self) -> Times:
        """By position; NaN without a due date."""
        by_row = [self.instance.due_time(row) for row in range(len(self.instance.jobs))]
        return np.array(by_row, dtype=np.float64)[list(self.schedule.rows)]

    @cached_property
    def comparison(self) -> Comparison | None:
        return compare(self.previous, self.schedule)

    @cached_property
    def has_dues(self) -> bool:
        any_given = any(job.due is not None for job in self.instance.jobs)
        return any_given and bool(np.isfinite(self.dues).any())

    @cached_property
    def longest_names(self) -> tuple[str, str, str]:
        """Of a group, of a lane that is in one, and of a lane that is not."""
        rows = self.layout.rows
        return (
            max((row.group for row in rows), key=len, default=""),
            max((row.name for row in rows if row.group), key=len, default=""),
            max((row.name for row in rows if not row.group), key=len, default=""),
        )
