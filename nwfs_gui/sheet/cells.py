"""Where a sheet's cells lie, and which of them are selected."""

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
from PySide6.QtGui import QFont, QFontMetrics
from PySide6.QtWidgets import QTableView, QWidget

from nwfs_gui.sheet.model import Area, Cell, Index, Place, SheetModel
from nwfs_gui.sheet.painter import ICON_WIDTH, PADDING, SWATCH_WIDTH

_Modifier = Qt.KeyboardModifier
_Select = QItemSelectionModel.SelectionFlag


class SheetCells(QTableView):
    """Never lists a selection cell by cell.

    With `frozen`, the first column stays in place while the others scroll beneath it.
    """

    # The selection was set on purpose, as opposed to shifting because rows came or went.
    selected = Signal()

    def __init__(self, model: SheetModel, frozen: bool, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.sheet_model, self._frozen = model, frozen
        self.row_height = self.fontMetrics().height() + 7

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
            + ICON_WIDTH * (bool(cell.icon) + cell.indented + cell.has_menu)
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
            bar, left = self.horizontalScrollBar(), self.horizontalHeader().sectionPosition(section)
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

    def _frozen_width(self) -> int:
        return self.columnWidth(0) if self._frozen else 0

    def visualRect(self, index: Index) -> QRect:
        return self.cell_rect(index.row(), index.column()) if index.isValid() else QRect()

    def indexAt(self, point: QPoint) -> QModelIndex:
        column = 0 if point.x() < self._frozen_width() else self.columnAt(point.x())
        return self.sheet_model.index(self.rowAt(point.y()), column)
