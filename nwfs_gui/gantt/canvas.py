"""A scrolling, zooming window onto the chart."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QEvent, QPointF, QSize, QSizeF, Qt, QTimer, Signal
from PySide6.QtGui import QNativeGestureEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from nwfs_gui.gantt.content import Content
from nwfs_gui.gantt.frame import Frame
from nwfs_gui.gantt.painting import Backdrop, paint_chart

ZOOM_STEP = 1.4
_GREATEST_ZOOM = 20_000
_WHEEL_NOTCH = 120
_PAINT_DELAY_MS = 15


class Canvas(QAbstractScrollArea):
    """Shows the times `first` to `last` of all those from 0 to `extent`.

    Zooming and panning go by places along the axis, which differ from times once it has folds.
    """

    content_changed = Signal()
    zoom_changed = Signal()

    def __init__(self, content: Content) -> None:
        super().__init__()
        self.content = content
        self.first, self.last, self.extent = 0.0, 1.0, 1.0
        self._placing_scroll_bars = self._still = False
        self._backdrop = Backdrop()
        self._late_paint = QTimer(self, singleShot=True, interval=_PAINT_DELAY_MS)
        self._late_paint.timeout.connect(lambda: self.viewport().repaint())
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

    @property
    def magnification(self) -> float:
        return self._place(self.extent) / self._view[1]

    def show_content(self, content: Content, hold_scale: bool = False) -> None:
        """`hold_scale` never shrinks the axis, so that a shrinking plan is seen to shrink."""
        fitted, self.content = self.fitted, content
        needed = self._time(self._place(content.layout.end) * 1.015) or 1
        self.extent = max(needed, self.extent) if hold_scale else needed
        self.show_times(self.first, self.extent if fitted else self.last - self.first)
        self.content_changed.emit()

    def show_times(self, first: float, length: float) -> None:
        self._show_places(self._place(first), self._place(first + length) - self._place(first))

    def fit(self) -> None:
        self.show_times(0, self.extent)

    def zoom(self, factor: float, around: float | None = None) -> None:
        """Magnify about a time: by default the selected job, or else the middle of the view."""
        (first, old), schedule = self._view, self.content.schedule
        if around is None:
            middles = (schedule.job_starts + schedule.job_finishes)[list(self.content.selected)] / 2
            in_view = (time for time in middles.tolist() if self.first <= time <= self.last)
            around = next(in_view, self._time(first + old / 2))
        centre = self._place(around)
        length = max(old / factor, self._place(self.extent) / _GREATEST_ZOOM)
        self._show_places(centre - (centre - first) * length / old, length)

    def pan(self, right: float, down: float = 0) -> None:
        """Move the view by so many pixels."""
        self.verticalScrollBar().setValue(self.verticalScrollBar().value() + round(down))
        first, length = self._view
        self._show_places(first + right / self.frame.pixels_per_unit, length)

    def reveal(self, position: int) -> None:
        """Scroll to a job that is out of sight."""
        if self._still:
            return
        frame, schedule = self.frame, self.content.schedule
        if self.content.by_job:
            lane, plot = frame.lane_rect(position), frame.plot
            self.pan(0, min(lane.top() - plot.top(), 0) or max(lane.bottom() - plot.bottom(), 0))
        start = self._place(schedule.job_starts[position])
        finish, (first, length) = self._place(schedule.job_finishes[position]), self._view
        if start < first or min(finish, start + 0.8 * length) > first + length:
            self._show_places(start - max(length - (finish - start), 0.2 * length) / 2, length)

    def paint_later(self) -> None:
        """For a search's results: painting with the rest of the window would add up to a stall."""
        if not self._late_paint.isActive():
            self._late_paint.start()

    @contextmanager
    def held_still(self) -> Iterator[None]:
        """For selecting with the mouse, when nothing may scroll from under the pointer."""
        self._still = True
        try:
            yield
        finally:
            self._still = False

    def sizeHint(self) -> QSize:
        return QSize(860, 420)

    def minimumSizeHint(self) -> QSize:
        return QSize(320, 170)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            paint_chart(painter, self.frame, self.palette(), self._backdrop)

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

    @property
    def _view(self) -> tuple[float, float]:
        """The first place in view, and the length."""
        first = self._place(self.first)
        return first, self._place(self.last) - first

    def _place(self, time: float) -> float:
        return float(self.content.layout.scale.place(time))

    def _time(self, place: float) -> float:
        return float(self.content.layout.scale.time(place))

    def _show_places(self, first: float, length: float) -> None:
        whole = self._place(self.extent)
        length = min(max(length, whole / _GREATEST_ZOOM), whole)
        first = min(max(first, 0), whole - length)
        self.first, self.last = self._time(first), self._time(first + length)
        self._place_scroll_bars()
        if not self._late_paint.isActive():
            self.viewport().update()
        self.zoom_changed.emit()

    def _zoom_at(self, point: QPointF, factor: float) -> None:
        self.zoom(factor, max(self.frame.time_at(point.x()), self.first))

    def _place_scroll_bars(self) -> None:
        frame, across, down = self.frame, self.horizontalScrollBar(), self.verticalScrollBar()
        self._placing_scroll_bars = True
        first, length = self._view
        hidden = self._place(self.extent) - length
        across.setRange(0, round(hidden * frame.pixels_per_unit))
        across.setValue(round(first * frame.pixels_per_unit))
        across.setPageStep(round(frame.plot.width()))
        across.setSingleStep(40)
        self._placing_scroll_bars = False
        down.setRange(0, frame.overflow)
        down.setPageStep(round(frame.plot.height()))
        down.setSingleStep(round(frame.lane_height))

    def _follow_scroll_bar(self, pixels: int) -> None:
        if not self._placing_scroll_bars:
            self._show_places(pixels / self.frame.pixels_per_unit, self._view[1])
