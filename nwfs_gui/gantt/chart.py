"""The chart of a document, worked with the mouse and the keyboard."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QToolTip

from nwfs_engine import Schedule
from nwfs_gui.document import Document
from nwfs_gui.gantt.canvas import Canvas
from nwfs_gui.gantt.content import Content
from nwfs_gui.gantt.frame import Hit
from nwfs_gui.gantt.tooltip import summary, tooltip
from nwfs_gui.replanning.actions import ScheduleActions

# In a chart this dense a drag is meant to pan, unless the job was selected first.
_NARROWEST_GRIP = 4
_EDGE_SCROLL_MS = 30


@dataclass
class _Drag:
    """A held mouse button. It moves the job at `grip`, or with no grip pans."""

    pointer: QPointF
    grip: Hit | None
    to: int = 0
    started: bool = False


class Chart(Canvas):
    content_changed = Signal()

    def __init__(self, document: Document, actions: ScheduleActions) -> None:
        super().__init__(Content(document.shown))
        self._document, self._actions = document, actions
        self._by_job = False
        self._flagged: tuple[Schedule | None, list[int]] = (None, [])
        self._drag: _Drag | None = None
        self._edge_scroll = QTimer(self, interval=_EDGE_SCROLL_MS)
        self._edge_scroll.timeout.connect(self._scroll_at_edge)
        self.setAccessibleName(self.tr("Gantt chart"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.viewport().setMouseTracking(True)
        document.shown_changed.connect(self._show_new_schedule)
        document.selection_changed.connect(self._show_selection)
        actions.moved.connect(self._show_selection)
        document.replaced.connect(self.fit)
        self._refresh()

    def set_by_job(self, by_job: bool) -> None:
        self._by_job = by_job
        self.verticalScrollBar().setValue(0)
        self._show_selection()

    def set_flagged(self, positions: Iterable[int]) -> None:
        """The marks hold for the order now shown, and go when that changes."""
        schedule = self._document.shown
        self._flagged = schedule, [p for p in positions if 0 <= p < len(schedule.rows) - 1]
        if not self._moving and self._flagged[1] != list(self.content.flagged):
            self._refresh()

    def viewportEvent(self, event: QEvent) -> bool:
        if not (isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip):
            return super().viewportEvent(event)
        frame, point = self.frame, QPointF(event.pos())
        position = frame.job_at(point)
        text = "" if position is None else tooltip(self.content, position, frame.hit(point))
        QToolTip.showText(event.globalPos(), text, self.viewport())
        return True

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point, frame = event.position(), self.frame
        if self._drag:
            self._end_drag()
        elif event.button() == Qt.MouseButton.MiddleButton:
            self._drag = _Drag(point, None)
        elif event.button() == Qt.MouseButton.LeftButton:
            grip, position = frame.hit(point), frame.job_at(point)
            if grip is None and position is not None and self._by_job:
                grip = Hit(position, 0)
            self._drag = _Drag(point, grip if grip and self._can_grip(grip) else None)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drag and not event.buttons():
            # The release went to a dialog or another window.
            self._end_drag()
        drag, point = self._drag, event.position()
        if drag is None:
            hit = self.frame.hit(point)
            pinned = len(self.content.instance.pins)
            movable = hit and hit.position >= pinned and self._can_grip(hit)
            self._set_cursor(Qt.CursorShape.OpenHandCursor if movable else None)
            return
        travel = point - drag.pointer
        if not drag.started:
            if travel.manhattanLength() < QApplication.startDragDistance():
                return
            self._start(drag)
        drag.pointer = point
        if drag.grip:
            self._preview(drag, drag.grip)
        else:
            self.pan(-travel.x(), -travel.y())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag = self._drag
        if drag is None:
            return
        self._end_drag()
        if drag.started:
            if drag.grip:
                self._actions.move(drag.grip.position, drag.to)
        elif event.button() == Qt.MouseButton.LeftButton:
            self.select_at(event.position())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Zoom to a job, or from empty space back to the whole plan."""
        position, schedule = self.frame.job_at(event.position()), self.content.schedule
        if position is None:
            self.fit()
        elif length := float(schedule.finishes[position, -1] - schedule.starts[position, 0]):
            self.show_times(float(schedule.starts[position, 0]) - length / 2, 2 * length)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, count, selected = event.key(), len(self.content.schedule.rows), self.content.selected
        before = selected[0] - 1 if selected else 0
        after = selected[0] + 1 if selected else 0
        targets: dict[int, int] = {Qt.Key.Key_Home: 0, Qt.Key.Key_End: count - 1}
        targets |= dict.fromkeys((Qt.Key.Key_Left, Qt.Key.Key_Up), before)
        targets |= dict.fromkeys((Qt.Key.Key_Right, Qt.Key.Key_Down), after)
        if self._drag:
            if key == Qt.Key.Key_Escape:
                self._end_drag()
        elif key == Qt.Key.Key_Escape:
            self._document.select(None)
        elif key not in targets or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            super().keyPressEvent(event)
        elif count and not self._actions.move_by_key(event):
            self._actions.select(min(max(targets[key], 0), count - 1))

    def select_at(self, point: QPointF) -> None:
        """Select the job at `point`, without scrolling it from under the pointer."""
        position, first, length = self.frame.job_at(point), self.first, self.last - self.first
        if position is None:
            self._document.select(None)
        else:
            self._actions.select(position)
        self.show_times(first, length)

    @property
    def _moving(self) -> bool:
        return bool(self._drag and self._drag.started and self._drag.grip)

    def _refresh(self) -> None:
        document = self._document
        schedule, searching = document.shown, document.live is not None
        flagged_in, flagged = self._flagged
        same_order = flagged_in is not None and flagged_in.rows == schedule.rows
        content = Content(
            schedule,
            document.shown_max_mct,
            None if searching else document.previous_schedule,
            self._actions.selected_positions(),
            flagged if same_order else (),
            self._by_job,
        )
        self.show_content(content, hold_scale=searching)
        self.content_changed.emit()

    def _show_new_schedule(self) -> None:
        # A drag holds positions in the old order.
        if self._drag and self._drag.grip:
            self._end_drag()
        self._refresh()

    def _show_selection(self) -> None:
        self._refresh()
        selected = self.content.selected
        self.setAccessibleDescription(summary(self.content, selected[0]) if selected else "")
        if selected:
            self.reveal(selected[0])

    def _can_grip(self, hit: Hit) -> bool:
        if self._document.live:
            return False
        if self._by_job or hit.position in self.content.selected:
            return True
        jobs_in_view = len(self.content.schedule.rows) * (self.last - self.first) / self.extent
        return self.viewport().width() >= _NARROWEST_GRIP * jobs_in_view

    def _start(self, drag: _Drag) -> None:
        drag.started = True
        if drag.grip and not self._actions.may_move(drag.grip.position):
            drag.grip = None
        if drag.grip:
            drag.to = -1
            self._edge_scroll.start()
        self._set_cursor(Qt.CursorShape.ClosedHandCursor)

    def _preview(self, drag: _Drag, grip: Hit) -> None:
        """Show the order that a drop here would give. It is judged by the order before the drag."""
        schedule, frame = self._document.shown, self.frame
        if self._by_job:
            to = frame.lane_at(drag.pointer.y())
        else:
            middles = (schedule.starts[:, grip.machine] + schedule.finishes[:, grip.machine]) / 2
            to = int((np.delete(middles, grip.position) < frame.time_at(drag.pointer.x())).sum())
        to = min(max(to, len(schedule.instance.pins)), len(schedule.rows) - 1)
        if to != drag.to:
            drag.to, moved = to, schedule.moved(grip.position, to)
            preview = replace(
                self.content, schedule=moved, previous=schedule, selected=[to], flagged=()
            )
            self.show_content(preview, hold_scale=True)
            self._actions.previewed.emit(moved)
            self.content_changed.emit()

    def _scroll_at_edge(self) -> None:
        drag, inner = self._drag, self.frame.plot.adjusted(12, 6, -12, -6)
        if drag and drag.grip:
            x, y = drag.pointer.x(), drag.pointer.y()
            if self._by_job:
                self.pan(0, (y - min(max(y, inner.top()), inner.bottom())) / 2)
            else:
                self.pan((x - min(max(x, inner.left()), inner.right())) / 2)
            self._preview(drag, drag.grip)

    def _end_drag(self) -> None:
        previewed, self._drag = self._moving, None
        self._edge_scroll.stop()
        self._set_cursor(None)
        if previewed:
            self._actions.previewed.emit(None)
            self._refresh()

    def _set_cursor(self, shape: Qt.CursorShape | None) -> None:
        self.viewport().setCursor(shape or Qt.CursorShape.ArrowCursor)
