"""The text box that opens over a cell."""

from collections.abc import Iterable

from PySide6.QtCore import QEvent, QStringListModel, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QApplication, QCompleter, QLineEdit, QWidget

from nwfs_gui.sheet.model import Place

_Key = Qt.Key
_ALWAYS_LEAVE = (
    *(_Key.Key_Return, _Key.Key_Enter, _Key.Key_Tab, _Key.Key_Backtab),
    *(_Key.Key_Up, _Key.Key_Down, _Key.Key_PageUp, _Key.Key_PageDown),
)


class CellEditor(QLineEdit):
    """As in Excel, ← and → leave a cell that was typed over, but move the caret after F2."""

    # A key that ends the edit, for the sheet to act on.
    left_by_key = Signal(QKeyEvent)
    focus_lost = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.place: Place | None = None
        self.typed_over = self.in_block = False
        self._suggestions = QStringListModel(self)
        self._completer = QCompleter(self._suggestions, self)
        self._completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.setCompleter(self._completer)
        self.setAccessibleName(self.tr("Cell contents"))
        self.hide()

    def open(self, place: Place, text: str, typed_over: bool, suggestions: Iterable[str]) -> None:
        self.place, self.typed_over = place, typed_over
        self._suggestions.setStringList(list(suggestions))
        self.setText(text)
        self.show()
        self.setFocus()

    def dismiss(self) -> None:
        self.place = None
        if popup := self._completer.popup():
            popup.hide()
        if (sheet := self.parentWidget()) and self.window().focusWidget() is self:
            sheet.setFocus()
        self.hide()

    def event(self, event: QEvent) -> bool:
        # In the window, Esc stops a search and Ctrl+Enter starts one.
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            enter = event.key() in (_Key.Key_Return, _Key.Key_Enter)
            if event.key() == _Key.Key_Escape or (enter and self.in_block):
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        sideways = event.key() in (_Key.Key_Left, _Key.Key_Right) and self.typed_over
        if event.key() == _Key.Key_Escape:
            self.dismiss()
        elif event.key() == _Key.Key_F2:
            self.typed_over = not self.typed_over
        elif event.key() in _ALWAYS_LEAVE or sideways:
            self.left_by_key.emit(event)
        else:
            super().keyPressEvent(event)
            if event.text() and event.text().isprintable():
                self._complete()
        # Keys that the text box does not use must not move the cursor of the sheet behind it.
        event.accept()

    def _complete(self) -> None:
        """As in Excel, the rest of the only match is put in selected, so typing on replaces it."""
        typed = self.text()
        matches = [s for s in self._suggestions.stringList() if s.lower().startswith(typed.lower())]
        if len(matches) == 1 and typed and self.cursorPosition() == len(typed):
            self.setText(typed + matches[0][len(typed) :])
            self.setSelection(len(typed), len(matches[0]))

    def focusNextPrevChild(self, forward: bool) -> bool:
        return False

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        popup = QApplication.activePopupWidget()
        own_popup = popup and (popup.parent() is self or popup is self._completer.popup())
        if not own_popup and event.reason() != Qt.FocusReason.ActiveWindowFocusReason:
            self.focus_lost.emit()
