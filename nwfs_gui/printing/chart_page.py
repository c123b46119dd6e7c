"""Drawing one page of the chart: some of its rows, for some of its time."""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QCoreApplication, QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from nwfs_gui.charting.axis import Axis
from nwfs_gui.charting.labels import Boxes, Labeller, fitted
from nwfs_gui.charting.layout import Bars, Layout
from nwfs_gui.charting.scale import Number
from nwfs_gui.printing import bars as marks
from nwfs_gui.printing.canvas import CENTRE, HAIRLINE, PAPER, RIGHT, RULE, THIN, Canvas, Face
from nwfs_gui.printing.frame import Frame
from nwfs_gui.printing.key import Key
from nwfs_gui.printing.printout import one_line
from nwfs_gui.printing.tiling import Span

translate = QCoreApplication.translate

_GRID = QColor("#cccccc")


class ChartStyle(NamedTuple):
    """What all pages of a chart have in common. `fills` go by position."""

    face: Face
    name_face: Face
    label_faces: tuple[Face, ...]
    groups_width: float
    fills: list[QColor]
    labeller: Labeller[Face]
    key: Key
    legend: list[marks.Entry]


class ChartPage:
    def __init__(
        self,
        canvas: Canvas,
        frame: Frame,
        layout: Layout,
        style: ChartStyle,
        plot: QRectF,
        tile: Span,
        lanes: range,
        heights: np.ndarray,
    ) -> None:
        self._canvas, self._body, self._printout = canvas, frame.body, frame.printout
        self._layout, self._style, self._plot = layout, style, plot
        self._tile, self._lanes = tile, lanes
        self._edges = plot.top() + np.r_[0, heights.cumsum()]
        self._face, self._em = style.face, style.face.size
        self._places = [layout.scale.place(time) for time in tile]

    def draw(self, markers_height: float, legend_height: float) -> None:
        bars = self._layout.bars.within(self._lanes, *self._tile)
        self._draw_stops()
        self._draw_names()
        self._draw_axis()
        self._draw_markers()
        if self._layout.instance.in_order:
            self._draw_handovers(bars)
        self._draw_bars(bars)
        below = QRectF(self._body)
        below.setTop(self._plot.bottom() + markers_height)
        line = QRectF(below.left(), below.top(), below.width(), 0.8 * legend_height)
        marks.draw_legend(self._canvas, line, self._face, self._style.legend)
        self._draw_labels(bars, below.adjusted(0, legend_height, 0, 0))

    def _x(self, time: Number) -> Number:
        """Times outside the tile land on its edges."""
        first, last = self._places
        share = (np.clip(self._layout.scale.place(time), first, last) - first) / (last - first)
        return self._plot.left() + share * self._plot.width()

    def _top(self, lane: int) -> float:
        return self._edges.item(lane - self._lanes.start)

    def _boxes(self, bars: Bars) -> Boxes:
        rows = bars.lane - self._lanes.start
        heights = np.diff(self._edges)[rows]
        gaps = 0.1 * heights.clip(max=6 * self._em)
        heights = (heights - 2 * gaps) / self._layout.levels[bars.lane]
        tops = self._edges[rows] + gaps + bars.level * heights
        return Boxes(self._x(bars.start), self._x(bars.finish), tops, heights)

    def _rects(self, bars: Bars) -> list[QRectF]:
        boxes = np.column_stack(self._boxes(bars)).tolist()
        return [QRectF(left, top, right - left, height) for left, right, top, height in boxes]

    def _draw_names(self) -> None:
        canvas, plot, style, left = self._canvas, self._plot, self._style, self._body.left()
        rows, shown = self._layout.rows, self._lanes

        def write(text: str, lanes: range, x: float, right: float, face: Face) -> None:
            top, bottom = self._top(lanes.start), self._top(lanes.stop)
            most_lines = max(int((bottom - top) // face.leading), 1)
            lines = face.wrap(one_line(text), right - x - self._em + 1, most_lines)
            canvas.lines_of_text(x, (top + bottom) / 2, lines, face)

        for group in self._layout.groups:
            lanes = range(max(group.start, shown.start), min(group.stop, shown.stop))
            if lanes and rows[group.start].group:
                write(rows[group.start].group, lanes, left, left + style.groups_width, self._face)
            for lane in lanes:
                x, row = left + style.groups_width, rows[lane]
                face = self._face if row.is_band else style.name_face
                write(row.name, range(lane, lane + 1), x, plot.left(), face)
                if lane == lanes.start:
                    canvas.rule(left, plot.right(), self._top(lane), HAIRLINE, RULE)
                else:
                    canvas.rule(x, plot.right(), self._top(lane), HAIRLINE, _GRID)
        canvas.rule(left, plot.right(), plot.bottom(), THIN)
        canvas.rule(left, plot.right(), plot.top(), THIN)

    def _draw_stops(self) -> None:
        for lanes, stops in self._layout.stops_by_block(self._lanes):
            top, bottom = self._top(lanes.start), self._top(lanes.stop)
            for spans, reasons in ((stops.closed, ()), (stops.down, stops.reasons)):
                edges = self._x(spans)
                for index in np.flatnonzero(edges[:, 1] > edges[:, 0]).tolist():
                    rect = QRectF(QPointF(edges[index, 0], top), QPointF(edges[index, 1], bottom))
                    if reasons:
                        self._draw_down(rect, one_line(reasons[index]))
                    else:
                        marks.draw_closed(self._canvas, rect)

    def _draw_down(self, rect: QRectF, reason: str) -> None:
        marks.draw_down(self._canvas, rect)
        size = int(rect.width()), int(rect.height())
        if fit := fitted(reason, self._style.label_faces, *size, True):
            marks.draw_label(self._canvas, rect.center(), fit, PAPER)

    def _draw_axis(self) -> None:
        canvas, face, em = self._canvas, self._face, self._em
        top, bottom = self._plot.top(), self._plot.bottom()
        axis = Axis(self._layout, *self._tile, self._x)
        ticks, taken_from = axis.ticks(face), math.inf
        canvas.rules([QLineF(x, top, x, bottom) for x, _ in ticks], ink=_GRID)
        canvas.rules([QLineF(x, top - 0.4 * em, x, top) for x, _ in ticks], THIN)
        # The last label may be pushed in from the margin, and is left out if that crowds it.
        for x, text in ticks:
            centre = self._within_page(x, face.width(text))
            if taken_from == math.inf or centre - face.width(text) / 2 > taken_from + em / 2:
                canvas.text(centre, top - em, text, face, CENTRE)
                taken_from = centre + face.width(text) / 2
        for left, right in axis.folds:
            for y in (top, bottom):
                marks.draw_fold(canvas, QRectF(left, y - 0.4 * em, right - left, 0.8 * em))
        strong = face.scaled(1, bold=True)
        days = axis.days(strong, self._body.left(), self._body.right())
        for index, (x, text) in enumerate(days):
            if index:
                canvas.rules([QLineF(x, top, x, bottom)], THIN)
            if text:
                canvas.rules([QLineF(x, top - 3.1 * em, x, top - 1.8 * em)], THIN)
                canvas.text(x + 0.4 * em, top - 2.45 * em, text, strong)

    def _draw_markers(self) -> None:
        face, em, plot, schedule = self._face, self._em, self._plot, self._layout.schedule
        taken_from = math.inf
        for time, name in (
            (schedule.makespan, translate("Printing", "Makespan")),
            (schedule.mean_completion_time, translate("Printing", "Mean completion")),
        ):
            if not self._tile[0] < time <= self._tile[1] * (1 + 1e-9):
                continue
            x, text = self._x(time), f"{name} {self._printout.duration(time)}"
            dashes = np.arange(plot.top(), plot.bottom() + 0.4 * em, 0.6 * em).tolist()
            self._canvas.rules([QLineF(x, y, x, y + 0.35 * em) for y in dashes], THIN)
            width = face.width(text)
            right = min(self._within_page(x, width) + width / 2, taken_from)
            self._canvas.text(right, plot.bottom() + 1.4 * em, text, face, RIGHT)
            taken_from = right - width - em

    def _draw_handovers(self, bars: Bars) -> None:
        """Join each job's bars into a staircase, which can be followed without colour."""
        bars = bars.where((bars.lane > self._lanes.start) & (bars.start >= self._tile[0]))
        boxes, rows = self._boxes(bars), bars.lane - self._lanes.start
        above = (self._edges[rows - 1] + self._edges[rows]) / 2
        lines = np.column_stack([boxes.left, above, boxes.top]).tolist()
        self._canvas.rules([QLineF(x, top, x, bottom) for x, top, bottom in lines])

    def _draw_bars(self, bars: Bars) -> None:
        for rect in self._rects(self._layout.changeovers.within(self._lanes, *self._tile)):
            quarter = rect.height() / 4
            self._canvas.hatched_box(rect.adjusted(0, quarter, 0, -quarter))
        lateness, fills = self._layout.schedule.lateness, self._style.fills
        for position, rect in zip(bars.position.tolist(), self._rects(bars), strict=True):
            pinned, late = self._printout.is_pinned(position), lateness.item(position) > 0
            marks.draw_bar(self._canvas, rect, fills[position], pinned, late)

    def _draw_labels(self, bars: Bars, key_area: QRectF) -> None:
        """A number is written only if the key has room to explain it."""
        style = self._style
        numbers: dict[str, str] = {}
        room = style.key.capacity(key_area.height())
        labels = style.labeller.labels(bars, self._boxes(bars))
        for label in sorted(labels, key=lambda label: label.position):
            if label.meaning:
                number = label.fit.lines[0]
                if number not in numbers and len(numbers) >= room:
                    continue
                numbers[number] = one_line(label.meaning)
            ground = style.fills[label.position] if label.spans else None
            marks.draw_label(self._canvas, QPointF(label.x, label.y), label.fit, ground)
        style.key.draw(self._canvas, key_area, numbers)

    def _within_page(self, centre: float, width: float) -> float:
        return max(min(centre, self._body.right() - width / 2), self._body.left() + width / 2)
