"""Ctrl+F: a small bar over a table that takes the cursor to what is typed in it."""

from collections.abc import Callable, Iterator
from time import monotonic

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLineEdit, QTableView

from nwfs_gui.look.theme import set_tone
from nwfs_gui.sheet.model import Place
from nwfs_gui.widgets.buttons import icon_button, new_action

_Key = Qt.Key
_STEPPING = (_Key.Key_Return, _Key.Key_Enter, _Key.Key_F3)
_WIDTH = 250
# A matrix can have millions of cells, so it is searched between two frames at a time.
_SLICE_SECONDS = 0.02


class FindBar(QFrame):
    def __init__(
        self,
        table: QTableView,
        text_at: Callable[[int, int], str],
        go_to: Callable[[int, int], None],
    ) -> None:
        super().__init__(table)
        self._table, self._text_at, self._go_to = table, text_at, go_to
        self._places: Iterator[Place] = iter(())
        self._searching = QTimer(self)
        self._searching.timeout.connect(self._search_on)
        self.setObjectName("card")
        self.box = QLineEdit(placeholderText=self.tr("Find"))
        self.box.setAccessibleName(self.tr("Find in the table"))
        self.box.textChanged.connect(lambda: self._search(1, skip=0))
        row = QHBoxLayout(self)
        row.setContentsMargins(2, 2, 2, 2)
        row.setSpacing(0)
        row.addWidget(self.box)
        for text, icon_name, command in (
            (self.tr("Previous (Shift+Enter)"), "up", self.find_previous),
            (self.tr("Next (Enter)"), "down", self.find_next),
            (self.tr("Close (Esc)"), "close", self.dismiss),
        ):
            action = new_action(self, text, icon_name)
            action.triggered.connect(command)
            button = icon_button(action)
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            row.addWidget(button)
        self.hide()
        self.box.installEventFilter(self)
        table.viewport().installEventFilter(self)

    def open(self) -> None:
        self._move_aside()
        self.show()
        self.raise_()
        self.box.setFocus()
        self.box.selectAll()

    def dismiss(self) -> None:
        self._searching.stop()
        self._table.setFocus()
        self.hide()

    def find_next(self) -> None:
        self._search(1) if self.box.text() else self.open()

    def find_previous(self) -> None:
        self._search(-1) if self.box.text() else self.open()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and self.isVisible():
            self._move_aside()
        elif isinstance(event, QKeyEvent) and event.key() in (*_STEPPING, _Key.Key_Escape):
            # Accepting the override keeps Esc from stopping a search for a schedule.
            event.accept()
            if event.type() == QEvent.Type.KeyPress:
                back = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
                self._search(-1 if back else 1) if event.key() in _STEPPING else self.dismiss()
            return True
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Keys that the box does not use must not edit the table behind it."""

    def _search(self, step: int, skip: int = 1) -> None:
        """Row by row from the cursor, and once round."""
        model, cursor = self._table.model(), self._table.currentIndex()
        columns = model.columnCount()
        cells = model.rowCount() * columns if self.box.text().strip() else 0
        first = cursor.row() * columns + cursor.column() + skip * step if cursor.isValid() else 0
        self._places = (divmod((first + step * n) % cells, columns) for n in range(cells))
        self._search_on()

    def _search_on(self) -> None:
        wanted, pause_at = _folded(self.box.text()), monotonic() + _SLICE_SECONDS
        self._searching.stop()
        for row, column in self._places:
            shown = self._table.model().hasIndex(row, column)
            if shown and wanted in _folded(self._text_at(row, column)):
                self._go_to(row, column)
                self._move_aside()
                self._say_missing(False)
                return
            if monotonic() > pause_at:
                self._searching.start()
                return
        self._say_missing(bool(wanted))

    def _say_missing(self, missing: bool) -> None:
        set_tone(self.box, "bad" if missing else "")
        self.box.setToolTip(self.tr("No cell holds this text.") if missing else "")
        self.box.setAccessibleDescription(self.box.toolTip())

    def _move_aside(self) -> None:
        """To the bottom right, or to the top if it would hide the cursor's row there."""
        room = self._table.viewport().geometry()
        self.resize(min(_WIDTH, room.width()), self.sizeHint().height())
        cursor = self._table.visualRect(self._table.currentIndex())
        low = cursor.bottom() > room.height() - self.height() - 4
        top = room.top() + 2 if low else room.bottom() - self.height() - 2
        self.move(room.right() - self.width() - 2, top)


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())
