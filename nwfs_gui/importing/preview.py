"""The sheet as it is, coloured by what each cell was taken for."""

from enum import Enum
from html import escape
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont, QPalette
from PySide6.QtWidgets import QApplication, QTableView

from nwfs_engine._files.reading import (
    Area,
    Kind,
    Layout,
    Position,
    Reading,
    Role,
    Sheet,
    column_letters,
    kind_of,
)
from nwfs_gui.look import colours

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_Data = Qt.ItemDataRole
_WIDEST_COLUMN, _FITTED_COLUMNS, _MARGIN = 170, 60, 2


class Use(Enum):
    JOB = "#e69f00"
    MACHINE = "#0072b2"
    TIME = "#009e73"
    DETAIL = "#9a6fd0"
    PROBLEM = "#e0261b"

    def tint(self, palette: QPalette) -> QColor:
        share = 0.16 if self is Use.TIME else 0.34
        return colours.blend(palette.base().color(), QColor(self.value), share)


BODY_USES = {
    Role.JOB: Use.JOB,
    Role.MACHINE: Use.TIME,
    Role.TIME: Use.TIME,
    Role.STAGE: Use.MACHINE,
    Role.ALTERNATIVE: Use.MACHINE,
    Role.START: Use.TIME,
    Role.END: Use.TIME,
}


class PreviewModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.sheet = Sheet("", [])
        self._width = 0
        # The tables on the sheet, each with the records that were used.
        self._used: list[tuple[Layout, set[int]]] = []
        self._problems: dict[Position, str] = {}

    def show_reading(self, sheet: Sheet, reading: Reading) -> None:
        is_new = sheet is not self.sheet
        if is_new:
            self.beginResetModel()
            self.sheet, self._width = sheet, max(map(len, sheet.rows), default=0)
        self._used = [
            (one, {*one.records, *one.header.records, *one.machine_counts, *one.setup_times})
            for one in reading.layouts
            if one.table.sheet is sheet
        ]
        self._problems = {
            p.position: p.text for p in reading.problems if p.position and p.sheet is sheet
        }
        if is_new:
            self.endResetModel()
        else:
            last = self.index(self.rowCount() - 1, self.columnCount() - 1)
            self.dataChanged.emit(self.index(0, 0), last)

    def use_of(self, row: int, column: int) -> Use | None:
        if (row, column) in self._problems:
            return Use.PROBLEM
        for layout, records in self._used:
            record, field = layout.table.position(row, column)
            role = layout.roles.get(field, Role.IGNORE)
            if record not in records or role is Role.IGNORE:
                continue
            if record in layout.header.records and role is Role.MACHINE:
                return Use.MACHINE
            is_about_machines = record in layout.machine_counts or record in layout.setup_times
            return Use.DETAIL if is_about_machines else BODY_USES.get(role, Use.DETAIL)
        return None

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.sheet.rows) + _MARGIN

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._width + _MARGIN

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Data.DisplayRole
    ) -> Any:
        if role == _Data.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role != _Data.DisplayRole:
            return None
        return column_letters(section) if orientation == Qt.Orientation.Horizontal else section + 1

    def data(self, index: _Index, role: int = _Data.DisplayRole) -> Any:
        position = index.row(), index.column()
        palette = QApplication.palette()
        if role == _Data.DisplayRole:
            return " ".join(self.sheet.text(*position)[:200].split())
        if role == _Data.BackgroundRole and (use := self.use_of(*position)):
            return use.tint(palette)
        if role == _Data.ForegroundRole and not self.use_of(*position):
            return palette.placeholderText()
        if role == _Data.TextAlignmentRole:
            is_number = kind_of(self.sheet.cell(*position)) is Kind.NUMBER
            side = Qt.AlignmentFlag.AlignRight if is_number else Qt.AlignmentFlag.AlignLeft
            return side | Qt.AlignmentFlag.AlignVCenter
        if role == _Data.FontRole and self.use_of(*position) in (Use.MACHINE, Use.PROBLEM):
            font = QFont()
            font.setBold(True)
            return font
        if role == _Data.ToolTipRole and position in self._problems:
            return f"<qt>{escape(self._problems[position])}</qt>"
        return None


class Preview(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.cells = PreviewModel()
        self.setModel(self.cells)
        self.setAccessibleName(self.tr("Preview of the sheet"))
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setDefaultSectionSize(60)

    def show_reading(self, sheet: Sheet, reading: Reading) -> None:
        is_new = sheet is not self.cells.sheet
        self.cells.show_reading(sheet, reading)
        if is_new:
            tables = (layout.table for layout in reading.layouts)
            area = next((table.area for table in tables if table.sheet is sheet), None)
            self._fit_columns(area.top if area else 0)
            if area and (area.top > 10 or area.left > 5):
                corner = self.cells.index(max(area.top - 2, 0), area.left)
                self.scrollTo(corner, QTableView.ScrollHint.PositionAtTop)

    def selected_area(self) -> Area | None:
        """None unless a block of cells is selected."""
        selection = self.selectionModel().selection()
        block = None if selection.isEmpty() else selection.first()
        if block is None or block.width() < 2 or block.height() < 2:
            return None
        return Area(block.top(), block.left(), block.bottom(), block.right())

    def go_to(self, position: Position) -> None:
        index = self.cells.index(*position)
        self.setCurrentIndex(index)
        self.scrollTo(index)

    def _fit_columns(self, top: int) -> None:
        """To the table's first rows, so that a long title above it stretches nothing."""
        advance = self.fontMetrics().horizontalAdvance
        for column in range(min(self.cells.columnCount(), _FITTED_COLUMNS)):
            widest = max(
                advance(self.cells.sheet.text(row, column)[:40]) for row in range(top, top + 30)
            )
            self.setColumnWidth(column, min(max(int(1.1 * widest) + 18, 52), _WIDEST_COLUMN))
