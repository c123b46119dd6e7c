"""Draws the trade-off curve, and lets the user pick a point of it."""

from operator import attrgetter

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPalette
from PySide6.QtWidgets import QToolTip

from nwfs_engine import Schedule
from nwfs_gui.look import colours
from nwfs_gui.panels.plot import DurationAxis, Plot, line, staircase
from nwfs_gui.text.time_text import duration_text

_REACH_PIXELS = 18


class _Span:
    """Room for the curve, and for `others` as far as the curve does not shrink to a smudge."""

    def __init__(self, curve: list[float], others: list[float]) -> None:
        reach = max(curve) - min(curve) or 0.05 * max(curve) or 1
        self._low = max(min(curve + others), min(curve) - reach)
        self._high = min(max(curve + others), max(curve) + reach)
        margin = 0.1 * (self._high - self._low) or reach / 2
        self.padded = self._low - margin, self._high + margin
        self.middle = (self._low + self._high) / 2

    def nearest(self, value: float) -> float:
        return min(max(value, self._low), self._high)


class TradeoffPlot(Plot):
    """`chosen` gives the index of the point that was clicked."""

    chosen = Signal(int)

    def __init__(self) -> None:
        self.points: tuple[Schedule, ...] = ()
        self._height = attrgetter("makespan")
        super().__init__(DurationAxis("bottom"))
        self._curve = pg.PlotCurveItem(antialias=True)
        self.dots = pg.ScatterPlotItem(pen=None)
        self.marker = pg.ScatterPlotItem(size=15, symbol="d", brush=None)
        self.limit_line = pg.InfiniteLine(label="", labelOpts={"position": 0.55})
        self._marker_note = pg.TextItem()
        for item in (self.limit_line, self._curve, self.dots, self.marker, self._marker_note):
            self.addItem(item)

    def draw(self, points: tuple[Schedule, ...], shown: Schedule, limit: float | None) -> None:
        self.points, mean = points, shown.mean_completion_time
        palette = self.prepare(shown.instance.unit)
        muted, accent = palette.placeholderText().color(), palette.link().color()
        # Where every point is equally late, it is the makespan that tells them apart.
        by_lateness = shown.instance.steered and len({p.total_lateness for p in points}) > 1
        self.name_upwards(self.tr("Lateness") if by_lateness else self.tr("Makespan"))
        self._height = attrgetter("total_lateness" if by_lateness else "makespan")
        self.getAxis("bottom").enableAutoSIPrefix(False)
        self.setLabel("bottom", self.tr("Mean completion"), color=muted.name())
        means = [point.mean_completion_time for point in points]
        heights = [self._height(point) for point in points]
        self._curve.setData(*staircase(means[::-1], heights[::-1]), pen=line(muted, 1))
        within, over = pg.mkBrush(accent), pg.mkBrush(muted)
        brushes = [within if point.meets(limit) else over for point in points]
        self.dots.setData(means, heights, brush=brushes, size=8 if len(points) < 60 else 6)
        across = _Span(means, [mean] if limit is None else [mean, limit])
        upwards = _Span(heights, [self._height(shown)])
        self.setRange(xRange=across.padded, yRange=upwards.padded, padding=0)
        self._mark_current(shown, across, upwards, palette)
        self.limit_line.setVisible(limit is not None)
        if limit is not None:
            self._mark_limit(limit, shown, across, palette)

    def _mark_current(
        self, shown: Schedule, across: _Span, upwards: _Span, palette: QPalette
    ) -> None:
        figures = shown.mean_completion_time, self._height(shown)
        x, y = across.nearest(figures[0]), upwards.nearest(figures[1])
        self.marker.setData([x], [y], pen=line(palette.text().color()))
        far_off = self.tr("Current schedule, off the scale") if (x, y) != figures else ""
        self._marker_note.setText(far_off, palette.text().color())
        self._marker_note.setAnchor((1.06 if x > across.middle else -0.06, 0.5))
        self._marker_note.setPos(x, y)

    def _mark_limit(self, limit: float, shown: Schedule, across: _Span, palette: QPalette) -> None:
        """A limit beyond the plot gets only a pointer: a line at the edge would be misread."""
        x = across.nearest(limit)
        if limit == x:
            text = self.tr("Limit {time}")
        elif limit < x:
            text = self.tr("← Limit {time}, off the scale")
        else:
            text = self.tr("Limit {time}, off the scale →")
        colour = colours.good(palette) if shown.meets(limit) else colours.bad(palette)
        self.limit_line.setPos(x)
        self.limit_line.setPen(line(colour, 1.5, dashed=True) if limit == x else None)
        self.limit_line.label.setColor(colour)
        self.limit_line.label.setFormat(text.format(time=duration_text(shown.instance, limit)))

    def place_of(self, index: int) -> QPointF:
        """Where a point is, in the widget's coordinates."""
        point = self.points[index]
        in_view = QPointF(point.mean_completion_time, self._height(point))
        return QPointF(self.mapFromScene(self.plotItem.vb.mapViewToScene(in_view)))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self._nearest(event.position())
        if index is not None and event.button() == Qt.MouseButton.LeftButton:
            self.chosen.emit(index)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """pyqtgraph expects to have seen the press."""

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        index = self._nearest(event.position())
        if index is None:
            self.viewport().unsetCursor()
            QToolTip.hideText()
            return
        point = self.points[index]
        text = self.tr("Makespan {makespan}\nMean completion {mean}").format(
            makespan=duration_text(point.instance, point.makespan),
            mean=duration_text(point.instance, point.mean_completion_time),
        )
        if point.instance.steered:
            lateness = duration_text(point.instance, point.total_lateness)
            text = self.tr("Total lateness {time}").format(time=lateness) + "\n" + text
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        QToolTip.showText(event.globalPosition().toPoint(), text, self)

    def _nearest(self, position: QPointF) -> int | None:
        offsets = [self.place_of(index) - position for index in range(len(self.points))]
        distances = [np.hypot(offset.x(), offset.y()) for offset in offsets]
        nearest = int(np.argmin(distances))
        return nearest if distances[nearest] <= _REACH_PIXELS else None
