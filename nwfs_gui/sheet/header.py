"""Row and column headings: click to select, and drag a selection to move it."""

from PySide6.QtCore import QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPaintEvent
from PySide6.QtWidgets import QApplication, QHeaderView

from nwfs_gui.sheet.cells import SheetCells
from nwfs_gui.sheet.painter import CellPainter


class SheetHeader(QHeaderView):
    """Paints and selects by itself: Qt's header asks about every cell of a selected column."""

    # The selected sections were dropped in front of this one.
    dropped = Signal(int)
    activated_section = Signal(int)
    about_to_select = Signal()

    def __init__(self, orientation: Qt.Orientation, sheet: SheetCells) -> None:
        super().__init__(orientation, sheet)
        self.draggable = False
        self._sheet = sheet
        self._across = orientation == Qt.Orientation.Horizontal
        self._pressed: QPoint | None = None
        self._moving = False
        self._drop_before: int | None = None
        self.setMinimumSectionSize(12)

    def section_at(self, point: QPoint) -> int:
        """The nearest section to a point of the viewport."""
        return self._sheet.place_near(point)[self._across]

    def sizeHint(self) -> QSize:
        return QSize(self.minimumWidth(), self._sheet.row_height + 2)

    def paintEvent(self, event: QPaintEvent) -> None:
        sheet = self._sheet
        selected = [area[self._across] for area in sheet.areas()]
        with CellPainter(self.viewport(), sheet) as painter:
            painter.fillRect(event.rect(), painter.shade)
            for section in sheet.visible_columns() if self._across else sheet.visible_rows():
                heading = sheet.sheet_model.heading(self.orientation(), section)
                heading.shaded = True
                tint = 0.22 * any(section in sections for sections in selected)
                painter.draw_cell(self._section_rect(section), heading, tint)
            if self._drop_before is not None:
                painter.fillRect(self._drop_mark(self._drop_before), painter.accent)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if self._resizing():
            super().mousePressEvent(event)
            return
        if not self.count():
            return
        self.about_to_select.emit()
        self._sheet.setFocus()
        section = self.section_at(point)
        selected = section in self._sheet.whole_sections(self.orientation())
        left = event.button() == Qt.MouseButton.LeftButton
        self._pressed = point if left else None
        self._moving = left and selected and self.draggable and not event.modifiers()
        if not self._moving and (left or not selected):
            self._sheet.select_section(self.orientation(), section, event.modifiers())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if self._pressed is None:
            super().mouseMoveEvent(event)
        elif not self._moving:
            extend = Qt.KeyboardModifier.ShiftModifier
            self._sheet.select_section(self.orientation(), self.section_at(point), extend)
        elif (point - self._pressed).manhattanLength() >= QApplication.startDragDistance():
            section = self.section_at(point)
            self._sheet.reveal_section(self.orientation(), section)
            middle = self._section_rect(section).center()
            past = point.x() > middle.x() if self._across else point.y() > middle.y()
            self._drop_before = section + past
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, before = self._pressed, self._drop_before
        self._pressed = self._drop_before = None
        if pressed is None:
            super().mouseReleaseEvent(event)
        elif before is not None:
            self.viewport().update()
            self.dropped.emit(before)
        elif self._moving:
            self._sheet.select_section(self.orientation(), self.section_at(pressed))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._resizing():
            super().mouseDoubleClickEvent(event)
        elif self.count():
            self.activated_section.emit(self.section_at(event.position().toPoint()))

    def _resizing(self) -> bool:
        return self.cursor().shape() == Qt.CursorShape.SplitHCursor

    def _section_rect(self, section: int) -> QRect:
        if self._across:
            cell = self._sheet.cell_rect(0, section)
            return QRect(cell.left(), 0, cell.width(), self.height() - 1)
        cell = self._sheet.cell_rect(section, 0)
        return QRect(0, cell.top(), self.width() - 1, cell.height())

    def _drop_mark(self, before: int) -> QRect:
        rect = self._section_rect(min(before, self.count() - 1))
        past_end = before == self.count()
        if self._across:
            return QRect((rect.right() if past_end else rect.left()) - 2, 0, 3, self.height())
        return QRect(0, (rect.bottom() if past_end else rect.top()) - 2, self.width(), 3)
