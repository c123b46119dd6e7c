"""Where the parts of the chart go, and which time and lane a point stands for."""

import math
from typing import NamedTuple, TypeVar

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QFont, QFontMetricsF

from nwfs_gui.gantt.content import Content

_Number = TypeVar("_Number", float, np.ndarray)

_MARGIN = 6
_TALLEST_LANE = 72
_SLACK_PIXELS = 2


class Hit(NamedTuple):
    position: int
    machine: int
    on_changeover: bool = False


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
        self.content, self.size, self.first, self.last = content, size, first, last
        self.font, self.small_font = font, scaled_font(font, 0.9)
        self.metrics, self.small_metrics = QFontMetricsF(font), QFontMetricsF(self.small_font)
        line, by_job = math.ceil(self.small_metrics.height()), content.by_job

        # By job, the marks stand beside the names, in the room of two glyphs.
        self.glyph_room = 2 * line if by_job else 0
        names = self.metrics.horizontalAdvance(content.longest_lane_name) + 22
        left = round(min(max(names, 56), max(size.width() / 5, 56))) + self.glyph_room
        width = max(size.width() - left - 2 * _MARGIN, 1)
        above = [line + 4, 2 if by_job else line + 1]
        below = [
            line if not by_job and content.has_dues else 0,
            11 if not by_job and content.has_dues else 0,
            line + 3,
            line - 1 if content.instance.clock else 0,
            line + 4,
        ]
        lanes = len(content.lane_names)
        room = max(size.height() - sum(above) - sum(below) - _MARGIN, 1)
        least, most = (line + 4, 2 * line) if by_job else (0.62 * line, _TALLEST_LANE)
        self.lane_height = min(max(room / max(lanes, 1), least), most)
        self.overflow = max(round(lanes * self.lane_height - room), 0)
        self.scroll = min(scroll, self.overflow)

        heights = [*above, min(room, round(lanes * self.lane_height)), *below]
        tops = np.cumsum([_MARGIN - 2, *heights]).tolist()
        bands = [QRectF(left, top, width, h) for top, h in zip(tops, heights, strict=False)]
        self.captions, self.job_strip, self.plot, self.late_strip, self.due_strip = bands[:5]
        self.axis, self.dates, self.legend = bands[5:]
        self.pixels_per_unit = width / (last - first)
        self.padding = max(round(self.lane_height * 0.11), 1)
        self._left, self._right = float(left), float(left + width)
        self._top = self.plot.top() - self.scroll

    def x(self, time: _Number) -> _Number:
        return self._left + (time - self.first) * self.pixels_per_unit

    def clamped_x(self, time: _Number) -> _Number:
        """Within a few pixels of the plot: far-off coordinates make Qt slow or wrong."""
        least, most = self._left - 8, self._right + 8
        if isinstance(time, np.ndarray):
            return self.x(time).clip(least, most)
        return min(max(self.x(float(time)), least), most)

    def time_at(self, x: float) -> float:
        return self.first + (x - self._left) / self.pixels_per_unit

    def shows(self, time: float) -> bool:
        return self.first <= time <= self.last

    def lane_top(self, lane: int) -> float:
        return round(self._top + lane * self.lane_height)

    def lane_rect(self, lane: int) -> QRectF:
        top = self.lane_top(lane)
        return QRectF(self._left, top, self.plot.width(), self.lane_top(lane + 1) - top)

    def lane_at(self, y: float) -> int:
        return math.floor((y - self._top) / self.lane_height)

    @property
    def visible_lanes(self) -> range:
        end = min(self.lane_at(self.plot.bottom() - 1) + 1, len(self.content.lane_names))
        return range(self.lane_at(self.plot.top()), end)

    @property
    def bar_height(self) -> float:
        return math.floor(self.lane_height) - 2 * self.padding + (self.lane_height < 14)

    def span_rect(self, lane: int, start: float, finish: float) -> QRectF:
        left, right = self.clamped_x(start), self.clamped_x(finish)
        return QRectF(left, self.lane_top(lane) + self.padding, right - left, self.bar_height)

    def bar_rect(self, position: int, machine: int) -> QRectF:
        schedule, at = self.content.schedule, (position, machine)
        lane = position if self.content.by_job else machine
        return self.span_rect(lane, schedule.starts[at], schedule.finishes[at])

    def hit(self, point: QPointF) -> Hit | None:
        """The bar or changeover at `point`. A bar too thin to aim at counts from nearby."""
        content, lane, time = self.content, self.lane_at(point.y()), self.time_at(point.x())
        if not (self.plot.contains(point) and lane in self.visible_lanes and content.schedule.rows):
            return None
        starts, finishes = content.starts[lane], content.finishes[lane]
        distance = np.maximum(starts - time, time - finishes)
        bar = int(distance.argmin())
        on_changeover = False
        if distance[bar] * self.pixels_per_unit > _SLACK_PIXELS:
            bar = int(np.searchsorted(starts, time))
            if content.by_job or bar == len(starts):
                return None
            if time < starts[bar] - content.changeovers[lane, bar]:
                return None
            on_changeover = True
        return Hit(lane, bar) if content.by_job else Hit(bar, lane, on_changeover)

    def job_at(self, point: QPointF) -> int | None:
        """The job whose bar, name or mark is at `point`."""
        content, schedule = self.content, self.content.schedule
        if hit := self.hit(point):
            return hit.position
        if content.by_job:
            lane = self.lane_at(point.y())
            beside = point.x() < self._left and self.plot.top() <= point.y() < self.plot.bottom()
            return lane if beside and lane in self.visible_lanes else None
        strips = (
            (self.job_strip, schedule.starts[:, 0]),
            (self.late_strip, np.where(schedule.lateness, schedule.finishes[:, -1], np.nan)),
            (self.due_strip, content.dues),
        )
        for strip, times in strips:
            if schedule.rows and strip.contains(point):
                distance = np.nan_to_num(abs(self.x(times) - point.x()), nan=np.inf)
                return int(distance.argmin()) if distance.min() < strip.height() else None
        return None


def scaled_font(font: QFont, factor: float) -> QFont:
    scaled = QFont(font)
    if font.pointSizeF() > 0:
        scaled.setPointSizeF(font.pointSizeF() * factor)
    else:
        scaled.setPixelSize(max(round(font.pixelSize() * factor), 1))
    return scaled
