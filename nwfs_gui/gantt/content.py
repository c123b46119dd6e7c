"""What the chart shows, as lanes of bars: a lane per machine, or a lane per job."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor

from nwfs_engine import Instance, Schedule
from nwfs_engine._model import Comparison, Times, compare
from nwfs_gui.look.colours import job_colours

Indexes = NDArray[np.intp]


@dataclass(frozen=True)
class Content:
    """`selected` and `flagged` are positions; a flagged job should swap with the next one.

    Arrays of bars are indexed [lane, bar], and each lane's bars run from left to right.
    """

    schedule: Schedule
    max_mct: float | None = None
    previous: Schedule | None = None
    selected: Sequence[int] = ()
    flagged: Sequence[int] = ()
    by_job: bool = False

    @property
    def instance(self) -> Instance:
        return self.schedule.instance

    @property
    def lane_names(self) -> Sequence[str]:
        return self.schedule.labels if self.by_job else self.instance.machines

    @property
    def bar_names(self) -> Sequence[str]:
        return self.instance.machines if self.by_job else self.schedule.labels

    @property
    def starts(self) -> Times:
        return self._by_lane(self.schedule.starts)

    @property
    def finishes(self) -> Times:
        return self._by_lane(self.schedule.finishes)

    @property
    def changeovers(self) -> Times:
        return self._by_lane(self.schedule.changeovers)

    @cached_property
    def positions(self) -> Indexes:
        """The job that each bar belongs to."""
        column = np.arange(len(self.schedule.rows))[:, None]
        return self._by_lane(np.broadcast_to(column, self.schedule.starts.shape))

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
    def has_changeovers(self) -> bool:
        return bool(self.instance.changeovers) and bool(self.schedule.changeovers.any())

    @cached_property
    def longest_lane_name(self) -> str:
        return max(self.lane_names, key=len, default="")

    def _by_lane(self, by_position: np.ndarray) -> np.ndarray:
        return by_position if self.by_job else by_position.T
