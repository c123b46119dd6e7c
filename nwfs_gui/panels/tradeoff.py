"""Makespan against mean completion time: where a scheduler chooses the limit."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPalette
from PySide6.QtWidgets import QHBoxLayout, QToolTip, QVBoxLayout

from nwfs_engine import Schedule, Tradeoff
from nwfs_engine._model.choosing import plan_at
from nwfs_gui import colours
from nwfs_gui.document import Document
from nwfs_gui.labels import plain_label
from nwfs_gui.panels.parts import ActionButton, LazyPanel
from nwfs_gui.panels.plot import DurationAxis, Plot, line, staircase
from nwfs_gui.solving.commands import SolveCommands
from nwfs_gui.solving.searches import TradeoffSearch
from nwfs_gui.time_text import duration_text, number_text

_REACH_PIXELS = 18


class TradeoffPlot(Plot):
    """`chosen` gives an index into the points, by a click or the arrow keys."""

    chosen = Signal(int)

    def __init__(self, name: str) -> None:
        self.points: tuple[Schedule, ...] = ()
        super().__init__(name, DurationAxis("bottom"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._mean = 0.0
        self._curve = pg.PlotCurveItem(antialias=True)
        self.dots = pg.ScatterPlotItem(pen=None)
        self.marker = pg.ScatterPlotItem(size=15, symbol="d", brush=None)
        self.limit_line = pg.InfiniteLine(label=self.tr("Limit"), labelOpts={"position": 0.92})
        for item in (self.limit_line, self._curve, self.dots, self.marker):
            self.addItem(item)

    def draw(
        self, points: tuple[Schedule, ...], shown: Schedule, limit: float | None, palette: QPalette
    ) -> None:
        self.points, self._mean = points, shown.mean_completion_time
        if not points:
            return
        muted, accent = palette.placeholderText().color(), palette.link().color()
        for side, title in (("left", self.tr("Makespan")), ("bottom", self.tr("Mean completion"))):
            self.getAxis(side).enableAutoSIPrefix(False)
            self.setLabel(side, title, color=muted.name())
        means = [point.mean_completion_time for point in points]
        makespans = [point.makespan for point in points]
        self._curve.setData(*staircase(means[::-1], makespans[::-1]), pen=line(muted, 1))
        within, over = pg.mkBrush(accent), pg.mkBrush(muted)
        brushes = [within if point.meets(limit) else over for point in points]
        self.dots.setData(means, makespans, brush=brushes, size=8 if len(points) < 60 else 6)
        self.marker.setData([self._mean], [shown.makespan], pen=line(palette.text().color()))
        self.limit_line.setVisible(limit is not None)
        self.limit_line.setPos(limit or 0)
        self.limit_line.setPen(line(colours.bad(palette), 1.5, dashed=True))
        self.limit_line.label.setColor(colours.bad(palette))
        self.setRange(
            xRange=_span([*means, self._mean, self._mean if limit is None else limit], means),
            yRange=_span([*makespans, shown.makespan], makespans),
            padding=0,
        )

    def place_of(self, index: int) -> QPointF:
        """Where a point is, in the widget's coordinates."""
        point = self.points[index]
        in_view = QPointF(point.mean_completion_time, point.makespan)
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
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        QToolTip.showText(event.globalPosition().toPoint(), text, self)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Points run from right to left.
        means = [point.mean_completion_time for point in self.points]
        leftwards = [index for index, mean in enumerate(means) if mean < self._mean]
        rightwards = [index for index, mean in enumerate(means) if mean > self._mean][::-1]
        targets = {
            Qt.Key.Key_Left: leftwards,
            Qt.Key.Key_Right: rightwards,
            Qt.Key.Key_Home: list(range(len(means)))[::-1],
            Qt.Key.Key_End: list(range(len(means))),
        }.get(Qt.Key(event.key()))
        if targets:
            self.chosen.emit(targets[0])
        else:
            event.ignore()

    def _nearest(self, position: QPointF) -> int | None:
        if not self.points:
            return None
        offsets = [self.place_of(index) - position for index in range(len(self.points))]
        distances = [np.hypot(offset.x(), offset.y()) for offset in offsets]
        nearest = int(np.argmin(distances))
        return nearest if distances[nearest] <= _REACH_PIXELS else None


def _span(values: list[float], curve: list[float]) -> tuple[float, float]:
    """Room for all `values`, unless one is so far off that the curve would shrink to a dot."""
    reach = 4 * (max(curve) - min(curve)) or 0.05 * max(curve) or 1
    low, high = max(min(values), min(curve) - reach), min(max(values), max(curve) + reach)
    margin = 0.09 * (high - low) or reach / 2
    return low - margin, high + margin


class TradeoffPanel(LazyPanel):
    def __init__(self, document: Document, commands: SolveCommands) -> None:
        super().__init__()
        self._document, self._commands = document, commands
        self.plot = TradeoffPlot(self.tr("Makespan against mean completion time"))
        self.find_button = ActionButton(commands.tradeoff)
        self.status = plain_label(wrap=True)
        self._guide = plain_label(tone="muted", wrap=True)
        side = QVBoxLayout()
        side.setContentsMargins(0, 6, 8, 0)
        side.addWidget(self.find_button)
        for label in (self.status, self._guide):
            label.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 28))
            label.setAlignment(Qt.AlignmentFlag.AlignTop)
            label.setMinimumHeight(1)
            side.addWidget(label, label is self._guide)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.plot, 1)
        row.addLayout(side)
        self.plot.chosen.connect(self._choose)
        commands.history.tradeoff_changed.connect(self.invalidate)
        commands.runner.state_changed.connect(self.invalidate)
        document.shown_changed.connect(self.invalidate)

    def redraw(self) -> None:
        document, curve = self._document, self._curve()
        searching = isinstance(self._commands.runner.search, TradeoffSearch)
        palette = self.plot.prepare(
            document.plan.instance.unit, "" if curve else self._hint(searching)
        )
        points = curve.points if curve else ()
        self.plot.draw(points, document.shown, document.shown_max_mct, palette)
        self.status.setText(self._status(curve, searching) if curve else "")
        guide = self.tr(
            "Click a point, or press ← and →, to load its schedule and set the limit. "
            "◇ is the current schedule."
        )
        self._guide.setText(guide if curve else "")

    def _curve(self) -> Tradeoff | None:
        """The last curve found, if it is for today's data."""
        curve, document = self._commands.history.tradeoff, self._document
        if not (curve and curve.points) or document.bad_cells:
            return None
        return curve if curve.points[0].instance is document.plan.instance else None

    def _hint(self, searching: bool) -> str:
        if searching:
            return self.tr("Searching…")
        if self._commands.history.tradeoff:
            return self.tr("The jobs have changed. Find the trade-off again.")
        return self.tr(
            "Finishing jobs earlier on average usually makes the whole plan longer.\n"
            "Find the trade-off to see by how much, then click a point to choose your limit."
        )

    def _status(self, curve: Tradeoff, searching: bool) -> str:
        if curve.complete and len(curve.points) == 1:
            return self.tr("No trade-off: one schedule is proven best in both figures.")
        if curve.complete:
            text = self.tr("{count} choices, proven to be all there are.")
        elif searching:
            text = self.tr("Choices so far: {count}")
        else:
            text = self.tr("Choices found: {count}. More time may find better ones.")
        return text.format(count=number_text(len(curve.points)))

    def _choose(self, index: int) -> None:
        if curve := self._curve():
            plan = plan_at(self._document.plan, curve, index)
            if plan != self._document.plan:
                self._document.edit(self.tr("Choose a trade-off"), plan)
