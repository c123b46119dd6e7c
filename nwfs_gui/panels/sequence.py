"""The Sequence tab: the job order as a table whose rows can be dragged."""

from PySide6.QtCore import QItemSelection, QModelIndex, QPoint, QRect, QSize, Qt
from PySide6.QtGui import (
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QShowEvent,
)
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QHBoxLayout,
    QHeaderView,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from nwfs_gui.document import Document
from nwfs_gui.gantt.content import Content
from nwfs_gui.look import colours
from nwfs_gui.panels.parts import style_as_list
from nwfs_gui.panels.sequence_model import SequenceModel
from nwfs_gui.replanning.actions import ScheduleActions
from nwfs_gui.widgets.buttons import icon_button
from nwfs_gui.widgets.labels import ElidedLabel

_ROWS_MEASURED = 24
_WIDEST_COLUMN = 260
_MOST_HELD_NAMES = 12


class SequenceTable(QTableView):
    """Follows the document's selection, and moves the row that is dragged."""

    def __init__(self, document: Document, actions: ScheduleActions) -> None:
        super().__init__()
        self._document, self._actions = document, actions
        self._following = False
        self._grip: tuple[int, QPoint] | None = None
        self._drop_at: int | None = None
        self.sequence = SequenceModel(Content(document.shown))
        self.setModel(self.sequence)
        self.setAccessibleName(self.tr("Sequence of jobs"))
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        style_as_list(self)
        self.setCornerButtonEnabled(False)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setIconSize(QSize(12, 12))
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setStretchLastSection(True)
        document.shown_changed.connect(self._refresh)
        document.selection_changed.connect(self._follow_selection)
        actions.moved.connect(self._follow_selection)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()
        self._follow_selection()

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if not self._following and not selected.isEmpty():
            self._actions.select(selected.first().top())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        row = self.rowAt(point.y())
        super().mousePressEvent(event)
        if row >= 0:
            self._actions.select(row)
        self._grip = (
            (row, point) if row >= 0 and event.button() == Qt.MouseButton.LeftButton else None
        )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is None:
            return
        (row, origin), point = self._grip, event.position().toPoint()
        if self._drop_at is None:
            if (point - origin).manhattanLength() < QApplication.startDragDistance():
                return
            if not self._actions.may_move(row):
                self._grip = None
                return
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
        height, scroll = self.viewport().height(), self.verticalScrollBar()
        scroll.setValue(scroll.value() + (point.y() > height) - (point.y() < 0))
        over = self.rowAt(min(max(point.y(), 0), height - 1))
        over = self.sequence.rowCount() - 1 if over < 0 else over
        schedule = self._document.shown
        to = max(over, len(schedule.instance.pins))
        if to != self._drop_at:
            self._drop_at = to
            self._actions.previewed.emit(schedule.moved(row, to))
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        grip, drop_at = self._grip, self._drop_at
        self._end_drag()
        self.setState(QAbstractItemView.State.NoState)
        if grip and drop_at is not None:
            self._actions.move(grip[0], drop_at)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._end_drag()
        elif self._actions.move_by_key(event):
            return
        elif event.key() in (Qt.Key.Key_Home, Qt.Key.Key_End) and self.sequence.rowCount():
            last = self.sequence.rowCount() - 1
            self._actions.select(0 if event.key() == Qt.Key.Key_Home else last)
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        starts, row = self._document.shown.starts, self.currentIndex().row()
        time = float(starts[row, 0]) if row >= 0 else None
        self._actions.context_menu(self, time).popup(event.globalPos())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            if not self.sequence.rowCount():
                painter.setPen(colours.muted(self.palette()))
                text = self.tr("The job order appears here once there are jobs to schedule.")
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, text)
            elif self._grip and self._drop_at is not None:
                y = self.rowViewportPosition(self._drop_at)
                y += self.rowHeight(self._drop_at) if self._drop_at > self._grip[0] else 0
                painter.fillRect(QRect(0, y - 1, self.width(), 3), self.palette().text())

    def _end_drag(self) -> None:
        if self._drop_at is not None:
            self._actions.previewed.emit(None)
        self._grip = self._drop_at = None
        self.viewport().unsetCursor()
        self.viewport().update()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        document, searching = self._document, self._document.live is not None
        self._end_drag()
        previous = None if searching else document.previous_schedule
        columns = self.sequence.columnCount()
        self.sequence.show_content(Content(document.shown, previous=previous))
        if not searching or columns != self.sequence.columnCount():
            self._fit_columns()
        self._follow_selection(scroll=False)

    def _fit_columns(self) -> None:
        """From a spread of rows: measuring thousands would stall the window."""
        count, metrics = self.sequence.rowCount(), self.fontMetrics()
        rows = range(count - 1, -1, -max(count // _ROWS_MEASURED, 1))
        for number, column in enumerate(self.sequence.columns):
            texts = [column.title, *(column.text(row) for row in rows)]
            room = 40 if column.key in ("job", "late", "change") else 20
            width = max(metrics.horizontalAdvance(text) for text in texts) + room
            self.setColumnWidth(number, min(max(width, 80), _WIDEST_COLUMN))

    def _follow_selection(self, scroll: bool = True) -> None:
        if not self.isVisible():
            return
        positions = self._actions.selected_positions()
        index = self.sequence.index(positions[0], 0) if positions else QModelIndex()
        self._following = True
        self.setAutoScroll(False)
        self.setCurrentIndex(index)
        self.setAutoScroll(True)
        if scroll and positions:
            self.scrollTo(index)
        self._following = False


class SequencePanel(QWidget):
    def __init__(self, document: Document, actions: ScheduleActions | None = None) -> None:
        super().__init__()
        self._document = document
        actions = actions or ScheduleActions(document, self)
        self.table = SequenceTable(document, actions)
        self.held = ElidedLabel()
        self.held.setContentsMargins(3, 3, 3, 3)

        buttons = QVBoxLayout()
        buttons.setSpacing(2)
        for action in (
            *(actions.earlier_action, actions.later_action),
            *(actions.pin_action, actions.hold_action),
        ):
            buttons.addWidget(icon_button(action))
        buttons.addStretch()
        listing = QVBoxLayout()
        listing.addWidget(self.table)
        listing.addWidget(self.held)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 2, 0)
        layout.setSpacing(2)
        layout.addLayout(listing)
        layout.addLayout(buttons)
        self.setFocusProxy(self.table)
        document.changed.connect(self._list_held_jobs)
        self._list_held_jobs()

    def _list_held_jobs(self) -> None:
        names = [job.name for job in self._document.plan.instance.jobs if job.on_hold]
        shown = ", ".join(names[:_MOST_HELD_NAMES]) + ("…" if names[_MOST_HELD_NAMES:] else "")
        text = self.tr("On hold ({count}): {jobs}")
        self.held.setText(text.format(count=len(names), jobs=shown))
        self.held.setVisible(bool(names))
