"""A sheet's geometry, selection and cell editor."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import (
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPoint,
    QRect,
    Qt,
    Signal,
)
from PySide6.QtGui import QFont, QFontMetrics, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QFrame, QTableView, QWidget

from nwfs_gui.sheet.editor import CellEditor
from nwfs_gui.sheet.header import SheetHeader
from nwfs_gui.sheet.model import Area, Cell, Index, Place, SheetModel
from nwfs_gui.sheet.painter import ICON_WIDTH, PADDING, SWATCH_WIDTH, CellPainter

_Modifier = Qt.KeyboardModifier
_Select = QItemSelectionModel.SelectionFlag


class SheetView(QTableView):
    """Paints only the cells in view, and never lists a selection cell by cell.

    With `frozen`, the first column stays in place while the others scroll beneath it.
    """

    # The selection was set on purpose, as opposed to shifting because rows came or went.
    selected = Signal()

    def __init__(self, model: SheetModel, frozen: bool = False, parent: QWidget | None = None):
        super().__init__(parent)
        self.sheet_model, self._frozen = model, frozen
        self.row_height = self.fontMetrics().height() + 7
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
        model.invalidated.connect(self.editor.dismiss)
        model.dataChanged.connect(self.repaint_all)
        self.column_header.sectionResized.connect(self.repaint_all)
        self.selectionModel().selectionChanged.connect(self.repaint_all)
        self.selectionModel().currentChanged.connect(self.repaint_all)

    def repaint_all(self) -> None:
        for view in (self, self.column_header, self.row_header):
            view.viewport().update()
        if self.editor.place:
            self._place_editor(self.editor.place)

    def cell_rect(self, row: int, column: int) -> QRect:
        left = 0 if self._frozen and column == 0 else self.columnViewportPosition(column)
        top = self.rowViewportPosition(row)
        return QRect(left, top, self.columnWidth(column) - 1, self.row_height - 1)

    def area_rect(self, area: Area) -> QRect:
        """The part of `area` that the frozen column leaves uncovered."""
        rect = self.cell_rect(*area.first).united(self.cell_rect(*area.last))
        if area.columns[0]:
            rect.setLeft(max(rect.left(), self._frozen_width()))
        return rect

    def place_near(self, point: QPoint) -> Place:
        rows, columns = self.sheet_model.rowCount(), self.sheet_model.columnCount()
        row = (point.y() + self.verticalOffset()) // self.row_height
        column = self.columnAt(max(point.x(), -self.horizontalOffset()))
        if 0 <= point.x() < self._frozen_width():
            column = 0
        return max(0, min(row, rows - 1)), columns - 1 if column < 0 else column

    def visible_rows(self) -> range:
        top, bottom = (self.place_near(QPoint(0, y))[0] for y in (0, self.viewport().height()))
        return range(top, min(bottom + 1, self.sheet_model.rowCount()))

    def visible_columns(self) -> list[int]:
        """In painting order, so the frozen one is last."""
        edges = (self._frozen_width(), self.viewport().width())
        left, right = (self.place_near(QPoint(x, 0))[1] for x in edges)
        return [*range(max(left, self._frozen), right + 1), *([0] if self._frozen else [])]

    def width_for(self, cells: Iterable[Cell]) -> int:
        font = QFont(self.font())
        font.setWeight(QFont.Weight.DemiBold)
        metrics = {False: self.fontMetrics(), True: QFontMetrics(font)}
        widths = (
            metrics[cell.bold].horizontalAdvance(cell.text)
            + SWATCH_WIDTH * (cell.swatch is not None)
            + ICON_WIDTH * bool(cell.icon)
            for cell in cells
        )
        return max(widths, default=0) + 2 * PADDING + 3

    def reveal(self, row: int, column: int) -> None:
        self.reveal_section(Qt.Orientation.Vertical, row)
        self.reveal_section(Qt.Orientation.Horizontal, column)

    def reveal_section(self, orientation: Qt.Orientation, section: int) -> None:
        self.updateGeometries()
        if orientation == Qt.Orientation.Vertical:
            bar, fitting = self.verticalScrollBar(), self.rows_per_page()
            bar.setValue(min(section, max(bar.value(), section - fitting + 1)))
        elif self._frozen and section == 0:
            return
        else:
            bar, left = self.horizontalScrollBar(), self.column_header.sectionPosition(section)
            least = left + self.columnWidth(section) - self.viewport().width()
            bar.setValue(min(left - self._frozen_width(), max(bar.value(), least)))

    def rows_per_page(self) -> int:
        return max(1, self.viewport().height() // self.row_height)

    @property
    def cursor_place(self) -> Place:
        index = self.currentIndex()
        return max(index.row(), 0), max(index.column(), 0)

    def areas(self) -> list[Area]:
        """The selection, in the order it was made; with none, the cursor's cell."""
        selection = self.selectionModel().selection()
        areas = [
            Area.between((part.top(), part.left()), (part.bottom(), part.right()))
            for part in map(selection.at, range(selection.count()))
            if part.isValid()
        ]
        if areas or not self.sheet_model.hasIndex(*self.cursor_place):
            return areas
        return [Area.between(self.cursor_place, self.cursor_place)]

    def select_areas(self, areas: Sequence[Area], cursor: Place | None = None) -> None:
        model, selection = self.sheet_model, QItemSelection()
        rows, columns = model.rowCount(), model.columnCount()

        def index(place: Place) -> QModelIndex:
            return model.index(min(place[0], rows - 1), min(place[1], columns - 1))

        for area in areas:
            selection.select(index(area.first), index(area.last))
        self.selectionModel().select(selection, _Select.ClearAndSelect)
        self.selectionModel().setCurrentIndex(index(cursor or areas[0].first), _Select.NoUpdate)
        self.selected.emit()

    def go_to(self, row: int, column: int) -> None:
        self.select_areas([Area.between((row, column), (row, column))])
        self.reveal(*self.cursor_place)

    def whole_sections(self, orientation: Qt.Orientation) -> set[int]:
        """The rows or columns that are selected from end to end."""
        across = orientation == Qt.Orientation.Horizontal
        length = self.sheet_model.filled()[not across] + 1
        return {s for area in self.areas() if len(area[not across]) >= length for s in area[across]}

    def select_section(
        self, orientation: Qt.Orientation, section: int, modifiers: _Modifier = _Modifier.NoModifier
    ) -> None:
        across = orientation == Qt.Orientation.Horizontal
        extend = bool(modifiers & _Modifier.ShiftModifier)
        start = self.cursor_place[across] if extend else section
        last_row, last_column = self.sheet_model.filled()
        if across:
            area = Area.between((0, start), (max(last_row, 0), section))
            cursor = min(self.visible_rows().start, area.rows[-1]), start
        else:
            area, cursor = Area.between((start, 0), (section, last_column)), (start, 0)
        kept = self.areas() if modifiers & _Modifier.ControlModifier else []
        self.select_areas([*(self.areas()[:-1] if extend else kept), area], cursor)
        self.reveal_section(orientation, section)

    def selectAll(self) -> None:
        last_row, last_column = self.sheet_model.filled()
        everything = Area.between((0, 0), (max(last_row, 0), max(last_column, 0)))
        inside = everything.holds(*self.cursor_place)
        self.select_areas([everything], self.cursor_place if inside else None)

    def open_editor(self, typed_over: bool = False) -> bool:
        model, place = self.sheet_model, self.cursor_place
        if not model.hasIndex(*place):
            return False
        if reason := model.refusal(*place):
            model.reported.emit(reason, True)
            return False
        self.reveal(*place)
        self._place_editor(place)
        text = "" if typed_over else model.text(*place)
        self.editor.open(place, text, typed_over, model.suggestions(place[1]))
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

    def _place_editor(self, place: Place) -> None:
        rect = self.cell_rect(*place).adjusted(-1, -1, 1, 1)
        rect.setWidth(max(rect.width(), self.fontMetrics().horizontalAdvance("0" * 9)))
        rect.moveRight(min(rect.right(), self.viewport().width() - 1))
        self.editor.setGeometry(rect)

    def _frozen_width(self) -> int:
        return self.columnWidth(0) if self._frozen else 0

    def visualRect(self, index: Index) -> QRect:
        return self.cell_rect(index.row(), index.column()) if index.isValid() else QRect()

    def indexAt(self, point: QPoint) -> QModelIndex:
        column = 0 if point.x() < self._frozen_width() else self.columnAt(point.x())
        return self.sheet_model.index(self.rowAt(point.y()), column)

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
