"""Where the parts of the chart go, and which time and lane a point stands for."""

import math
from functools import cached_property

import numpy as np
from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QFont

from nwfs_gui.charting.labels import Boxes
from nwfs_gui.charting.layout import Bars
from nwfs_gui.charting.scale import Number
from nwfs_gui.gantt.content import Content
from nwfs_gui.gantt.lettering import face

_MARGIN = 6
# Lanes always fill the pane. In a very tall one, the bars keep to its middle.
_TALLEST_BAR = 110
# The least height of a lane, in lines of text.
_SQUEEZED = 0.7


class Frame:
    """The times `first` to `last` across `size`, with the lanes scrolled up by `scroll` pixels.

    From the top: marker captions, a strip of job marks, the lanes (`plot`), strips for late jobs
    and due dates, the time axis, the dates and the legend. A strip with nothing to show is flat.
    """

    def __init__(
        self,
        content: Content,
        size: QSizeF,
        font: QFont,
        first: float,
        last: float,
        scroll: float = 0,
    ) -> None:
        self.content, self.layout, self.size = content, content.layout, size
        self.first, self.last = first, last
        self.font, self.face, self.small = font, face(font), face(font, 0.9)
        line, by_job = math.ceil(self.small.metrics.height()), content.by_job

        # By job, the marks stand beside the names, in the room of two glyphs.
        self.glyph_room = 2 * line if by_job else 0
        group, member, loner = content.longest_names
        most = size.width() / 5
        self.group_room = min(face(font, 0.9, True).width(group) + 8, 0.7 * most) if group else 0
        names = max(
            self.group_room + min(self.face.width(member), most), min(self.face.width(loner), most)
        )
        left = round(max(names + 22, 56)) + self.glyph_room
        width = max(size.width() - left - 2 * _MARGIN, 1)
        above = [line + 4, 2 if by_job else line + 1]
        below = [
            line if not by_job and content.has_dues else 0,
            11 if not by_job and content.has_dues else 0,
            line + 3,
            line - 1 if content.instance.clock else 0,
            line + 4,
        ]
        room = max(size.height() - sum(above) - sum(below) - _MARGIN, 1)
        # Lanes are squeezed if that shows them all. If they must scroll anyway, they stay legible.
        squeezed = not by_job and _SQUEEZED * line * len(self.layout.rows) <= room
        least = line + 4 if by_job else _SQUEEZED * line if squeezed else line
        self.heights = heights = _lane_heights(self.layout.weights, room, least)
        self.lane_height = float(heights.max(initial=line))
        self.overflow = max(round(heights.sum() - room), 0)
        self.scroll = min(scroll, self.overflow)

        bands = [*above, room, *below]
        tops = np.cumsum([_MARGIN - 2, *bands]).tolist()
        rects = [QRectF(left, top, width, h) for top, h in zip(tops, bands, strict=False)]
        self.captions, self.job_strip, self.plot, self.late_strip, self.due_strip = rects[:5]
        self.axis, self.dates, self.legend = rects[5:]
        self._scale = self.layout.scale
        self._origin = float(self._scale.place(first))
        self.pixels_per_unit = width / (float(self._scale.place(last)) - self._origin)
        self._left, self._right = float(left), float(left + width)
        self._edges = (np.r_[0, heights.cumsum()] + self.plot.top() - self.scroll).round()
        padding = np.maximum(np.floor(0.11 * heights), ((heights - _TALLEST_BAR) / 2).round())
        padding = padding.clip(min=1)
        self._bar_tops = self._edges[:-1] + padding
        self._bar_heights = np.floor(heights) - 2 * padding + 1 + (heights < 14)

    def x(self, time: Number) -> Number:
        return self._left + (self._scale.place(time) - self._origin) * self.pixels_per_unit

    def clamped_x(self, time: Number) -> Number:
        """Within a few pixels of the plot: far-off coordinates make Qt slow or wrong."""
        least, most = self._left - 8, self._right + 8
        if isinstance(time, np.ndarray):
            return self.x(time).clip(least, most)
        return min(max(float(self.x(time)), least), most)

    def time_at(self, x: float) -> float:
        return float(self._scale.time(self._origin + (x - self._left) / self.pixels_per_unit))

    def shows(self, time: float) -> bool:
        return self.first <= time <= self.last

    def lane_top(self, lane: int) -> float:
        return float(self._edges[lane])

    def lane_rect(self, lane: int, count: int = 1) -> QRectF:
        top = self.lane_top(lane)
        return QRectF(self._left, top, self.plot.width(), self.lane_top(lane + count) - top)

    def lane_at(self, y: float) -> int:
        """-1 above the lanes, and their number below them."""
        return int(self._edges.searchsorted(y, "right")) - 1

    @cached_property
    def visible_lanes(self) -> range:
        end = min(self.lane_at(self.plot.bottom() - 1) + 1, len(self.layout.rows))
        return range(max(self.lane_at(self.plot.top()), 0), end)

    def in_view(self, bars: Bars) -> Bars:
        return bars.within(self.visible_lanes, self.first, self.last)

    def boxes(self, bars: Bars) -> Boxes:
        heights = (self._bar_heights / self.layout.levels)[bars.lane]
        tops = self._bar_tops[bars.lane] + bars.level * heights
        return Boxes(self.clamped_x(bars.start), self.clamped_x(bars.finish), tops, heights)

    def span_rect(self, lane: int, start: float, finish: float) -> QRectF:
        left, right = self.clamped_x(start), self.clamped_x(finish)
        return QRectF(left, self._bar_tops[lane], right - left, self._bar_heights[lane])

    def bar_rect(self, position: int, stage: int | None = None) -> QRectF:
        """A job's bar at a stage, or its first."""
        path = self.layout.paths([position])
        box = self.boxes(path if stage is None else path.where(path.stage == stage))
        return QRectF(box.left[0], box.top[0], box.right[0] - box.left[0], box.height[0])


def _lane_heights(weights: np.ndarray, room: float, least: float) -> np.ndarray:
    """In proportion to `weights` and filling `room`, but none less than `least`."""
    free = np.ones(len(weights), dtype=bool)
    while free.any():
        heights = np.where(
            free, weights * (room - least * (~free).sum()) / weights[free].sum(), least
        )
        if not (heights < least).any():
            return heights
        free &= heights >= least
    return np.full(len(weights), least)
