"""The chart of a document, worked with the mouse and the keyboard."""

from collections.abc import Iterable
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QHelpEvent, QKeyEvent, QKeySequence, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QToolTip

from nwfs_engine import Schedule
from nwfs_gui.charting.layout import Layout
from nwfs_gui.document import Document
from nwfs_gui.gantt.canvas import Canvas
from nwfs_gui.gantt.content import Content
from nwfs_gui.gantt.gestures import Gesture, Move, Pan, RubberBand
from nwfs_gui.gantt.ink import Ink
from nwfs_gui.gantt.picking import Hit, after_click, hit_at, job_at
from nwfs_gui.gantt.tooltip import summary, tooltip
from nwfs_gui.replanning.actions import ScheduleActions
from nwfs_gui.text.time_text import present_time

# In a chart this dense a drag is meant to pan, unless the job was selected first.
_NARROWEST_GRIP = 4
_EDGE_SCROLL_MS = 30
_CLOCK_MS = 20_000
_CONTROL, _SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


class _Press(NamedTuple):
    point: QPointF
    button: Qt.MouseButton
    modifiers: Qt.KeyboardModifier


class Chart(Canvas):
    def __init__(self, document: Document, actions: ScheduleActions) -> None:
        super().__init__(Content(document.shown))
        self._document, self._actions = document, actions
        self._by_job = self._folded = self._follows_search = False
        self._layout = self.content.layout
        self._flagged: tuple[Schedule | None, list[int]] = (None, [])
        self._press: _Press | None = None
        self._gesture: Gesture | None = None
        self._edge_scroll = QTimer(self, interval=_EDGE_SCROLL_MS)
        self._edge_scroll.timeout.connect(self._scroll_at_edge)
        self.clock = QTimer(self, interval=_CLOCK_MS)
        self.clock.timeout.connect(self._follow_the_clock)
        self.clock.start()
        self.setAccessibleName(self.tr("Gantt chart"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.viewport().setMouseTracking(True)
        document.shown_changed.connect(self._show_new_schedule)
        document.selection_changed.connect(self._show_selection)
        actions.moved.connect(self._show_selection)
        document.replaced.connect(self.fit)
        document.replaced.connect(lambda: self.verticalScrollBar().setValue(0))
        self._refresh()

    @property
    def refusal(self) -> str:
        """Why the job being dragged cannot go where it is held."""
        return self._gesture.refusal if isinstance(self._gesture, Move) else ""

    def set_by_job(self, by_job: bool) -> None:
        self._by_job = by_job
        self.verticalScrollBar().setValue(0)
        self._end_gesture()
        self._show_selection()

    def set_folded(self, folded: bool) -> None:
        self._folded = folded
        self._show_new_schedule()

    def set_flagged(self, positions: Iterable[int]) -> None:
        """The marks hold for the order now shown, and go when that changes."""
        schedule = self._document.shown
        self._flagged = schedule, [p for p in positions if 0 <= p < len(schedule.rows) - 1]
        if not self._previewing and self._flagged[1] != list(self.content.flagged):
            self._refresh()

    def select_at(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        chosen = after_click(self.frame, point, modifiers)
        with self.held_still():
            self._actions.select_positions(chosen)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._gesture:
            with QPainter(self.viewport()) as painter:
                self._gesture.paint(painter, Ink(self.palette()))

    def viewportEvent(self, event: QEvent) -> bool:
        if not (isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip):
            return super().viewportEvent(event)
        text = tooltip(self.frame, QPointF(event.pos()))
        QToolTip.showText(event.globalPos(), text, self.viewport())
        return True

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._press:
            self._end_gesture()
        elif event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            self._press = _Press(event.position(), event.button(), event.modifiers())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._press and not event.buttons():
            # The release went to a dialog or another window.
            self._end_gesture()
        press, point = self._press, event.position()
        if press is None:
            grip = self._grip_at(point)
            movable = grip and grip.position >= len(self.content.instance.pins)
            self._set_cursor(Qt.CursorShape.OpenHandCursor if movable else None)
        elif (
            self._gesture
            or (point - press.point).manhattanLength() >= QApplication.startDragDistance()
        ):
            self._gesture = self._gesture or self._begin(press)
            self._gesture.follow(point)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press, gesture, refusal = self._press, self._gesture, self.refusal
        self._end_gesture()
        if refusal:
            self._document.message.emit(refusal)
        elif isinstance(gesture, RubberBand):
            with self.held_still():
                gesture.complete()
        elif gesture:
            gesture.complete()
        elif press and press.button == Qt.MouseButton.LeftButton:
            self.select_at(event.position(), press.modifiers)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Select a whole order, zoom to one of a single unit, or from empty space zoom out."""
        position, schedule = job_at(self.frame, event.position()), self.content.schedule
        if position is None:
            self.fit()
            return
        units = [p for p, row in enumerate(schedule.rows) if row == schedule.rows[position]]
        if len(units) > 1:
            with self.held_still():
                self._actions.select_positions(units)
        elif length := float(schedule.job_finishes[position] - schedule.job_starts[position]):
            self.show_times(float(schedule.job_starts[position]) - length / 2, 2 * length)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, count, selected = event.key(), len(self.content.schedule.rows), self.content.selected
        before = selected[0] - 1 if selected else 0
        after = selected[-1] + 1 if selected else 0
        targets: dict[int, int] = {Qt.Key.Key_Home: 0, Qt.Key.Key_End: count - 1}
        targets |= dict.fromkeys((Qt.Key.Key_Left, Qt.Key.Key_Up), before)
        targets |= dict.fromkeys((Qt.Key.Key_Right, Qt.Key.Key_Down), after)
        if self._press:
            if key == Qt.Key.Key_Escape:
                self._end_gesture()
        elif key == Qt.Key.Key_Escape:
            self._document.select(None)
        elif event.matches(QKeySequence.StandardKey.SelectAll):
            self._actions.select_positions(range(count))
        elif key not in targets or event.modifiers() & _SHIFT:
            super().keyPressEvent(event)
        elif count and not self._actions.move_by_key(event):
            self._actions.select(min(max(targets[key], 0), count - 1))

    @property
    def _previewing(self) -> bool:
        return isinstance(self._gesture, Move | RubberBand)

    def _refresh(self) -> None:
        document, layout = self._document, self._layout
        schedule, searching = document.shown, document.live is not None
        wanted = (self._by_job, self._folded)
        if layout.schedule is not schedule or (layout.by_job, layout.folded) != wanted:
            self._layout = Layout(schedule, *wanted)
        flagged_in, flagged = self._flagged
        same_order = flagged_in is not None and flagged_in.rows == schedule.rows
        limit = document.shown_max_mct
        content = Content(
            schedule,
            # Passing a limit that the user never set is no cause for alarm.
            limit if document.plan.limit.kind != "auto" or schedule.meets(limit) else None,
            None if searching else document.previous_schedule,
            self._actions.selected_positions(),
            flagged if same_order else (),
            present_time(schedule.instance),
            self._layout,
        )
        self.show_content(content, hold_scale=searching)

    def _follow_the_clock(self) -> None:
        if self.content.now is not None and not self._previewing:
            self._refresh()

    def _show_new_schedule(self) -> None:
        followed_search, self._follows_search = self._follows_search, bool(self._document.live)
        if followed_search or self._follows_search:
            self.paint_later()
        # A drag holds positions in the old order.
        if self._previewing:
            self._end_gesture()
        self._refresh()

    def _show_selection(self) -> None:
        self._refresh()
        selected = self.content.selected
        self.setAccessibleDescription(summary(self.content, selected[0]) if selected else "")
        if selected:
            self.reveal(selected[0])

    def _grip_at(self, point: QPointF) -> Hit | None:
        frame, count = self.frame, len(self.content.schedule.rows)
        if self._document.live:
            return None
        if self._by_job:
            position = job_at(frame, point)
            return None if position is None else Hit(position, 0)
        roomy = self.viewport().width() * self.magnification >= _NARROWEST_GRIP * count
        return hit_at(frame, point, None if roomy else self.content.selected)

    def _begin(self, press: _Press) -> Gesture:
        left = press.button == Qt.MouseButton.LeftButton
        if left and press.modifiers & (_CONTROL | _SHIFT):
            return RubberBand(self, press.point, self._actions)
        self._set_cursor(Qt.CursorShape.ClosedHandCursor)
        grip, selected = self._grip_at(press.point) if left else None, self.content.selected
        if grip is None or not self._actions.may_move(grip.position):
            return Pan(self, press.point)
        # The units of an order that have started stay behind.
        free = [p for p in selected if p >= len(self.content.instance.pins)]
        self._edge_scroll.start()
        held = free if grip.position in free else [grip.position]
        return Move(self, press.point, self._actions, grip, held)

    def _scroll_at_edge(self) -> None:
        if isinstance(self._gesture, Move):
            self._gesture.scroll_at_edge()

    def _end_gesture(self) -> None:
        moved, previewed = isinstance(self._gesture, Move), self._previewing
        self._press = self._gesture = None
        self._edge_scroll.stop()
        self._set_cursor(None)
        if moved:
            self._actions.previewed.emit(None)
        if previewed:
            self._refresh()

    def _set_cursor(self, shape: Qt.CursorShape | None) -> None:
        self.viewport().setCursor(shape or Qt.CursorShape.ArrowCursor)
