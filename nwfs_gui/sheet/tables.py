"""Excel's Select All, Copy and Find for tables that are only read."""

from collections.abc import Callable
from functools import cached_property

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QTableView, QWidget

from nwfs_gui.sheet.clipboard import write_clipboard
from nwfs_gui.sheet.finding import FindBar

_Standard = QKeySequence.StandardKey


class TableKeys(QObject):
    def __init__(self, table: QTableView) -> None:
        super().__init__(table)
        self._table = table
        table.installEventFilter(self)

    @cached_property
    def find_bar(self) -> FindBar:
        return FindBar(self._table, self._text, self._go_to)

    def select_all(self) -> None:
        model, flags = self._table.model(), QItemSelectionModel.SelectionFlag.ClearAndSelect
        last = model.index(model.rowCount() - 1, model.columnCount() - 1)
        self._table.selectionModel().select(QItemSelection(model.index(0, 0), last), flags)

    def copy(self) -> None:
        """The whole table comes with its headings."""
        selection = self._table.selectionModel().selection()
        parts = [selection.at(number) for number in range(selection.count())]
        rows = sorted({row for part in parts for row in range(part.top(), part.bottom() + 1)})
        columns = sorted({c for part in parts for c in range(part.left(), part.right() + 1)})
        model = self._table.model()
        if parts:
            self._copy(
                rows, columns, (len(rows), len(columns)) == (model.rowCount(), model.columnCount())
            )

    def copy_table(self) -> None:
        model = self._table.model()
        self._copy([*range(model.rowCount())], [*range(model.columnCount())], with_headers=True)

    def find_text(self) -> None:
        self.find_bar.open()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        pressed = event.type() == QEvent.Type.KeyPress
        asked = pressed or event.type() == QEvent.Type.ShortcutOverride
        if not (asked and isinstance(event, QKeyEvent) and (command := self._command(event))):
            return False
        event.accept()
        if pressed:
            command()
        return True

    def _command(self, event: QKeyEvent) -> Callable[[], None] | None:
        commands = {
            _Standard.SelectAll: self.select_all,
            _Standard.Copy: self.copy,
            _Standard.Find: self.find_text,
        }
        if event.key() == Qt.Key.Key_F3:
            back = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            return self.find_bar.find_previous if back else self.find_bar.find_next
        return next((command for keys, command in commands.items() if event.matches(keys)), None)

    def _copy(self, rows: list[int], columns: list[int], with_headers: bool) -> None:
        columns = [column for column in columns if not self._table.isColumnHidden(column)]
        block = [[self._text(row, column) for column in columns] for row in rows]
        if with_headers:
            titles = (self._table.model().headerData(c, Qt.Orientation.Horizontal) for c in columns)
            block.insert(0, [_plain(title) for title in titles])
        write_clipboard(block, with_headers)

    def _text(self, row: int, column: int) -> str:
        hidden = self._table.isColumnHidden(column)
        return "" if hidden else _plain(self._table.model().index(row, column).data())

    def _go_to(self, row: int, column: int) -> None:
        index = self._table.model().index(row, column)
        self._table.setCurrentIndex(index)
        # A table that selects whole rows may put its cursor back in the first column.
        self._table.selectionModel().setCurrentIndex(
            index, QItemSelectionModel.SelectionFlag.NoUpdate
        )
        self._table.scrollTo(index)


def add_table_keys(table: QTableView) -> TableKeys:
    """Ctrl+A, Ctrl+C and Ctrl+F, and the same commands of the Edit menu while it has the focus."""
    return TableKeys(table)


def table_around(widget: QWidget | None) -> QTableView | None:
    """`widget` itself, or the table whose editor or find bar it is."""
    while widget is not None and not isinstance(widget, QTableView):
        widget = widget.parentWidget()
    return widget


def _plain(value: object) -> str:
    return "" if value is None else " ".join(str(value).split())
