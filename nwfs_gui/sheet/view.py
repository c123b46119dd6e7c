"""A sheet as it is drawn, with its headings and cell editor."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QFrame, QWidget

from nwfs_gui.sheet.cells import SheetCells
from nwfs_gui.sheet.editor import CellEditor
from nwfs_gui.sheet.header import SheetHeader
from nwfs_gui.sheet.model import Area, SheetModel
from nwfs_gui.sheet.painter import CellPainter


class SheetView(SheetCells):
    """Paints only the cells in view."""

    def __init__(self, model: SheetModel, frozen: bool = False, parent: QWidget | None = None):
        super().__init__(model, frozen, parent)
        self.marked_row: int | None = None
        self.fill_target: Area | None = None
        self.editor = CellEditor(self.viewport())
        self.column_header = SheetHeader(Qt.Orientation.Horizontal, self)
        self.row_header = SheetHeader(Qt.Orientation.Vertical, self)
        self.setHorizontalHeader(self.column_header)
        self.setVerticalHeader(self.row_header)
        self.row_header.setSectionResizeMode(SheetHeader.ResizeMode.Fixed)
        self.row_header.setDefaultSectionSize(self.row_height)
        self.setModel(model)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setAutoScroll(False)
        self.editor.focus_lost.connect(self.commit_editor)
        self.column_header.about_to_select.connect(self.commit_editor)
        self.row_header.about_to_select.connect(self.commit_editor)
        self.editor.textChanged.connect(self._follow_editor)
        model.invalidated.connect(self.editor.dismiss)
        model.dataChanged.connect(self.repaint_all)
        model.column_restyled.connect(self._repaint_column)
        self.column_header.sectionResized.connect(self.repaint_all)
        self.selectionModel().selectionChanged.connect(self.repaint_all)
        self.selectionModel().currentChanged.connect(self.repaint_all)

    def repaint_all(self) -> None:
        for view in (self, self.column_header, self.row_header):
            view.viewport().update()
        self._follow_editor()

    def _repaint_column(self, column: int) -> None:
        cell = self.cell_rect(0, column)
        self.viewport().update(cell.left(), 0, cell.width(), self.viewport().height())

    def open_editor(self, typed_over: bool = False) -> bool:
        model, place = self.sheet_model, self.cursor_place
        if not model.hasIndex(*place):
            return False
        if reason := model.refusal(*place):
            model.reported.emit(reason, True)
            return False
        self.reveal(*place)
        text = "" if typed_over else model.text(*place)
        self.editor.open(place, text, typed_over, model.suggestions(place[1]))
        self._follow_editor()
        self.editor.in_block = sum(area.size for area in self.areas()) > 1
        return True

    def commit_editor(self, everywhere: bool = False) -> None:
        """Enter what is being typed, in its own cell or in every selected one."""
        if (place := self.editor.place) is None:
            return
        text = " ".join(self.editor.text().split())
        untouched = not self.editor.typed_over and text == self.sheet_model.text(*place)
        self.editor.dismiss()
        if untouched and not everywhere and not self.sheet_model.cell(*place).bad:
            return
        areas = self.areas() if everywhere else [Area.between(place, place)]
        if self.sheet_model.within_reach(sum(area.size for area in areas)):
            texts = {cell: text for area in areas for cell in area.places()}
            self.sheet_model.write(texts, self.tr("Typing"))

    def _follow_editor(self) -> None:
        """Keeps it over its cell, and as wide as its text."""
        if self.editor.place is None:
            return
        rect = self.cell_rect(*self.editor.place).adjusted(-1, -1, 1, 1)
        texts = "0" * 9, self.editor.text() + "00"
        needed = max(rect.width(), *(self.fontMetrics().horizontalAdvance(text) for text in texts))
        rect.setWidth(min(needed, max(rect.width(), self.viewport().width())))
        rect.moveRight(min(rect.right(), self.viewport().width() - 1))
        self.editor.setGeometry(rect)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self.repaint_all()

    def paintEvent(self, event: QPaintEvent) -> None:
        areas, cursor, columns = self.areas(), self.cursor_place, self.visible_columns()
        with CellPainter(self.viewport(), self) as painter:
            painter.fillRect(event.rect(), painter.base)
            for row in self.visible_rows():
                spans = [area.columns for area in areas if row in area.rows]
                for column in columns:
                    rect = self.cell_rect(row, column)
                    if not event.rect().intersects(rect.adjusted(0, 0, 1, 1)):
                        continue
                    selected = (row, column) != cursor and any(column in span for span in spans)
                    tint = 0.24 if selected else 0.09 * (row == self.marked_row)
                    painter.draw_cell(rect, self.sheet_model.cell(row, column), tint)
            if self._frozen and self.horizontalOffset():
                edge = QRect(self._frozen_width() - 1, 0, 1, self.viewport().height())
                painter.fillRect(edge, painter.strong_line)
            self._paint_outline(painter, areas)

    def _paint_outline(self, painter: CellPainter, areas: Sequence[Area]) -> None:
        if not areas:
            return
        cursor = Area.between(self.cursor_place, self.cursor_place)
        rect = self.area_rect(areas[0] if len(areas) == 1 else cursor)
        colour = painter.accent if self.hasFocus() else painter.strong_line
        if rect.width() > 0:
            painter.draw_outline(rect, colour, Qt.PenStyle.SolidLine)
        if self.fill_target:
            target = self.area_rect(self.fill_target)
            painter.draw_outline(target, painter.accent, Qt.PenStyle.DotLine)
        if self.hasFocus() and (handle := self.fill_handle()):
            painter.fillRect(handle, painter.base)
            painter.fillRect(handle.adjusted(1, 1, -1, -1), colour)

    def fill_handle(self) -> QRect | None:
        areas = self.areas()
        if len(areas) != 1 or (rect := self.area_rect(areas[0])).width() <= 0:
            return None
        return QRect(rect.right() - 3, rect.bottom() - 3, 8, 8)
