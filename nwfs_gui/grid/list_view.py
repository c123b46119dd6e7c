"""A sheet whose rows are a list that can be added to, with its toolbar."""

from collections.abc import Callable, Iterable, Mapping

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QContextMenuEvent, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton

from nwfs_gui.grid.strict import StrictModel
from nwfs_gui.sheet.model import Cell
from nwfs_gui.sheet.widget import Sheet
from nwfs_gui.widgets.buttons import add_keys_to_tip, new_action

# In widths of a digit.
_LEAST, _MOST = 5, 22
_ROWS_MEASURED = 60


class ListSheet(Sheet):
    def __init__(self, model: StrictModel, name: str, frozen: bool = False) -> None:
        super().__init__(model, frozen)
        self.entries = model
        self.setAccessibleName(name)
        self.toolbar = QToolBar(name)
        self.toolbar.setIconSize(QSize(16, 16))
        self._on_rows: list[QAction] = []
        self.selectionModel().selectionChanged.connect(self._enable)
        model.dataChanged.connect(self._enable)

    def rows(self) -> list[int]:
        """Those selected, without the one for a new entry."""
        last = self.sheet_model.filled()[0]
        return sorted({row for area in self.areas() for row in area.rows if row <= last})

    def add_button(
        self, text: str, tip: str, command: Callable[[], object], icon_name: str = "add"
    ) -> QAction:
        action = self._add(text, command, icon_name)
        action.setToolTip(tip)
        button = self.toolbar.widgetForAction(action)
        assert isinstance(button, QToolButton)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        return action

    def add_row_command(
        self, text: str, command: Callable[[], object], icon_name: str, keys: str
    ) -> None:
        action = self._add(text, command, icon_name)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        add_keys_to_tip(action)
        self.bind(action.shortcut(), action.trigger)
        self._on_rows.append(action)
        self._enable()

    def fit_columns(self, columns: Iterable[int], least: Mapping[int, int]) -> None:
        """`least` is in widths of a digit, by column."""
        model, digit = self.sheet_model, self.fontMetrics().horizontalAdvance("0")
        count = model.rowCount()
        rows = {*range(0, count, count // _ROWS_MEASURED + 1), count - 1}
        for column in columns:
            cells = [model.cell(row, column) for row in rows]
            needed = self.width_for([model.heading(Qt.Orientation.Horizontal, column), *cells])
            self.setColumnWidth(
                column, min(max(needed, least.get(column, _LEAST) * digit), _MOST * digit)
            )
        self.row_header.setFixedWidth(self.width_for([Cell("0" * max(len(str(count)), 2))]))
        self.updateGeometries()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        self.commands.add_to(menu, self.tr("C&lear"))
        menu.addActions(self._on_rows)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(event.globalPos())

    def _add(self, text: str, command: Callable[[], object], icon_name: str) -> QAction:
        def run() -> None:
            self.commit_editor()
            self.setFocus()
            command()

        action = new_action(self, text, icon_name)
        action.triggered.connect(run)
        self.toolbar.addAction(action)
        return action

    def _enable(self) -> None:
        has_rows = bool(self.rows())
        for action in self._on_rows:
            action.setEnabled(has_rows)
