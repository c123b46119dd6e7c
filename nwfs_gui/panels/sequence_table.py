"""The job order as a table whose rows can be dragged."""

from itertools import groupby

from PySide6.QtCore import (
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPoint,
    QRect,
    QSize,
    Qt,
)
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
    QHeaderView,
    QTableView,
)

from nwfs_engine import InputError
from nwfs_engine._model import Moved, move_together
from nwfs_gui.document import Document
from nwfs_gui.gantt.content import Content
from nwfs_gui.look import colours
from nwfs_gui.panels.parts import style_as_list
from nwfs_gui.panels.sequence_model import SequenceModel
from nwfs_gui.replanning.actions import ScheduleActions
from nwfs_gui.replanning.spot import Spot
from nwfs_gui.sheet.tables import add_table_keys

_ROWS_MEASURED = 24
_WIDEST_COLUMN = 340


class SequenceTable(QTableView):
    """Follows the document's selection, and moves the rows that are dragged."""

    def __init__(self, document: Document, actions: ScheduleActions) -> None:
        super().__init__()
        self._document, self._actions = document, actions
        self._following = self._is_fitted = False
        self._grip: tuple[int, QPoint] | None = None
        self._drop_at: int | None = None
        self._moved: Moved | None = None
        self.sequence = SequenceModel(Content(document.shown))
        self.setModel(self.sequence)
        self.setAccessibleName(self.tr("Sequence of jobs"))
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        style_as_list(self)
        add_table_keys(self)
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
        if not self._following:
            self._actions.select_positions(self._selected_rows())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        row = self.rowAt(point.y())
        grips = row >= 0 and event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        # Pressing on one of several selected rows must keep them all, ready to be dragged.
        if not (grips and row in self._selected_rows()):
            super().mousePressEvent(event)
        self._grip = (row, point) if grips else None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._actions.order_action.trigger()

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
        schedule, rows = self._document.shown, self._actions.movable(self._selected_rows())
        # The row in the hand goes where the pointer is, and the others keep beside it.
        to = over - sum(other < row for other in rows)
        to = min(max(to, len(schedule.instance.pins)), len(schedule.rows) - len(rows))
        if to != self._drop_at:
            self._drop_at = to
            try:
                self._moved = move_together(schedule, rows, to)
            except InputError:
                self._moved = None
            self._actions.previewed.emit(self._moved.schedule if self._moved else schedule)
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        grip, was_dragged, moved = self._grip, self._drop_at is not None, self._moved
        self._end_drag()
        self.setState(QAbstractItemView.State.NoState)
        if moved:
            self._actions.drop(moved.schedule, moved.positions)
        elif grip and not was_dragged:
            self._actions.select(grip[0])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._end_drag()
        elif self._actions.move_by_key(event):
            return
        elif event.key() in (Qt.Key.Key_Home, Qt.Key.Key_End) and self.sequence.rowCount():
            row = 0 if event.key() == Qt.Key.Key_Home else self.sequence.rowCount() - 1
            self.setCurrentIndex(self.sequence.index(row, 0))
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        row = self.currentIndex().row()
        self._actions.context_menu(self, Spot(position=row) if row >= 0 else None).popup(
            event.globalPos()
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            if not self.sequence.rowCount():
                painter.setPen(colours.muted(self.palette()))
                text = self.tr("The job order appears here once there are jobs to schedule.")
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, text)
            elif self._grip and self._drop_at is not None:
                dragged = set(self._actions.movable(self._selected_rows()))
                others = [row for row in range(self.sequence.rowCount()) if row not in dragged]
                above = others[self._drop_at - 1] if self._drop_at else None
                y = 0 if above is None else self.rowViewportPosition(above) + self.rowHeight(above)
                painter.fillRect(QRect(0, y - 1, self.width(), 3), self.palette().text())

    def _selected_rows(self) -> list[int]:
        ranges = self.selectionModel().selection()
        parts = (ranges.at(number) for number in range(ranges.count()))
        return sorted({row for part in parts for row in range(part.top(), part.bottom() + 1)})

    def _end_drag(self) -> None:
        if self._drop_at is not None:
            self._actions.previewed.emit(None)
        self._grip = self._drop_at = self._moved = None
        self.viewport().unsetCursor()
        self.viewport().update()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        document, searching = self._document, self._document.live is not None
        self._end_drag()
        previous = None if searching else document.previous_schedule
        before = self.sequence.columnCount(), self.sequence.content.instance
        self._following = True
        self.sequence.show_content(Content(document.shown, previous=previous))
        self._following = False
        # A new order of the same jobs needs much the same widths.
        is_same = before[0] == self.sequence.columnCount() and before[1] is document.plan.instance
        if not (is_same and self._is_fitted):
            self._fit_columns()
        self._follow_selection(scroll=False)

    def _fit_columns(self) -> None:
        """From a spread of rows: measuring thousands would stall the window."""
        self._is_fitted = True
        count, metrics = self.sequence.rowCount(), self.fontMetrics()
        rows = [*range(count - 1, -1, -max(count // _ROWS_MEASURED, 1))]
        rows += self.sequence.content.schedule.lateness.nonzero()[0][:1].tolist()
        for number, column in enumerate(self.sequence.columns):
            texts = [column.title, *(column.text(row) for row in rows)]
            room = 40 if column.key in ("job", "late", "change") else 20
            width = max(metrics.horizontalAdvance(text) for text in texts) + room
            self.setColumnWidth(number, min(max(width, 80), _WIDEST_COLUMN))

    def _follow_selection(self, scroll: bool = True) -> None:
        if not self.isVisible():
            return
        positions = self._actions.selected_positions()
        model, selection = self.sequence, QItemSelection()
        first = model.index(positions[0], 0) if positions else QModelIndex()
        if positions != self._selected_rows():
            for _, run in groupby(enumerate(positions), lambda pair: pair[1] - pair[0]):
                rows = [position for _, position in run]
                selection.select(model.index(rows[0], 0), model.index(rows[-1], 0))
            flags = QItemSelectionModel.SelectionFlag
            self._following = True
            self.setAutoScroll(False)
            self.selectionModel().setCurrentIndex(first, flags.NoUpdate)
            self.selectionModel().select(selection, flags.ClearAndSelect | flags.Rows)
            self.setAutoScroll(True)
            self._following = False
        if scroll and positions:
            self.scrollTo(self.currentIndex())
