"""A scrolling, zooming window onto the chart."""

from PySide6.QtCore import QEvent, QPointF, QSize, QSizeF, Qt, Signal
from PySide6.QtGui import QNativeGestureEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from nwfs_gui.gantt.content import Content
from nwfs_gui.gantt.frame import Frame
from nwfs_gui.gantt.painting import paint_chart

ZOOM_STEP = 1.4
_GREATEST_ZOOM = 20_000
_WHEEL_NOTCH = 120


class Canvas(QAbstractScrollArea):
    """Shows the times `first` to `last` of all those from 0 to `extent`."""

    zoom_changed = Signal()

    def __init__(self, content: Content) -> None:
        super().__init__()
        self.content = content
        self.first, self.last, self.extent = 0.0, 1.0, 1.0
        self._placing_scroll_bars = False
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.horizontalScrollBar().valueChanged.connect(self._follow_scroll_bar)
        self.show_content(content)

    @property
    def frame(self) -> Frame:
        size, scroll = QSizeF(self.viewport().size()), self.verticalScrollBar().value()
        return Frame(self.content, size, self.font(), self.first, self.last, scroll)

    @property
    def fitted(self) -> bool:
        return self.last - self.first >= self.extent * (1 - 1e-9)

    def show_content(self, content: Content, hold_scale: bool = False) -> None:
        """`hold_scale` never shrinks the axis, so that a shrinking plan is seen to shrink."""
        fitted, self.content = self.fitted, content
        needed = max(content.schedule.makespan, content.instance.resume_at) * 1.015 or 1
        self.extent = max(needed, self.extent) if hold_scale else needed
        self.show_times(self.first, self.extent if fitted else self.last - self.first)

    def show_times(self, first: float, length: float) -> None:
        length = min(max(length, self.extent / _GREATEST_ZOOM), self.extent)
        self.first = min(max(first, 0), self.extent - length)
        self.last = self.first + length
        self._place_scroll_bars()
        self.viewport().update()
        self.zoom_changed.emit()

    def fit(self) -> None:
        self.show_times(0, self.extent)

    def zoom(self, factor: float, around: float | None = None) -> None:
        """Magnify about a time: by default the selected job, or else the middle of the view."""
        if around is None:
            starts = (self.content.schedule.starts[p].mean() for p in self.content.selected)
            in_view = (float(time) for time in starts if self.first <= time <= self.last)
            around = next(in_view, (self.first + self.last) / 2)
        old = self.last - self.first
        length = max(old / factor, self.extent / _GREATEST_ZOOM)
        self.show_times(around - (around - self.first) * length / old, length)

    def pan(self, right: float, down: float = 0) -> None:
        """Move the view by so many pixels."""
        self.verticalScrollBar().setValue(self.verticalScrollBar().value() + round(down))
        self.show_times(self.first + right / self.frame.pixels_per_unit, self.last - self.first)

    def reveal(self, position: int) -> None:
        """Scroll to a job that is out of sight."""
        frame, schedule = self.frame, self.content.schedule
        if self.content.by_job:
            lane, plot = frame.lane_rect(position), frame.plot
            self.pan(0, min(lane.top() - plot.top(), 0) or max(lane.bottom() - plot.bottom(), 0))
        start, finish = schedule.starts[position, 0], schedule.finishes[position, -1]
        length = self.last - self.first
        if start < self.first or min(finish, start + 0.8 * length) > self.last:
            self.show_times(float(start - max(length - (finish - start), 0.2 * length) / 2), length)

    def sizeHint(self) -> QSize:
        return QSize(860, 420)

    def minimumSizeHint(self) -> QSize:
        return QSize(320, 170)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            paint_chart(painter, self.frame, self.palette())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_scroll_bars()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The wheel zooms, unless there are lanes to scroll to; Ctrl always zooms, Shift pans."""
        turn, modifiers = event.angleDelta(), event.modifiers()
        if abs(turn.x()) > abs(turn.y()) or modifiers & Qt.KeyboardModifier.ShiftModifier:
            self.pan(-(turn.x() or turn.y()) * 0.7)
        elif modifiers & Qt.KeyboardModifier.ControlModifier or not self.frame.overflow:
            self._zoom_at(event.position(), ZOOM_STEP ** (0.6 * turn.y() / _WHEEL_NOTCH))
        else:
            super().wheelEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self._zoom_at(event.position(), max(1 + event.value(), 0.1))
            return True
        return super().viewportEvent(event)

    def _zoom_at(self, point: QPointF, factor: float) -> None:
        self.zoom(factor, max(self.frame.time_at(point.x()), self.first))

    def _place_scroll_bars(self) -> None:
        frame, across, down = self.frame, self.horizontalScrollBar(), self.verticalScrollBar()
        self._placing_scroll_bars = True
        hidden = self.extent - (self.last - self.first)
        across.setRange(0, round(hidden * frame.pixels_per_unit))
        across.setValue(round(self.first * frame.pixels_per_unit))
        across.setPageStep(round(frame.plot.width()))
        across.setSingleStep(40)
        self._placing_scroll_bars = False
        down.setRange(0, frame.overflow)
        down.setPageStep(round(frame.plot.height()))
        down.setSingleStep(round(frame.lane_height))

    def _follow_scroll_bar(self, pixels: int) -> None:
        if not self._placing_scroll_bars:
            self.show_times(pixels / self.frame.pixels_per_unit, self.last - self.first)
