"""Small widgets that several panels are built from."""

from PySide6.QtCore import QEvent
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget


class LazyPanel(QWidget):
    """Redraws itself after `invalidate` or a change of theme, but only once it is in view."""

    def __init__(self) -> None:
        super().__init__()
        self._stale = True

    def redraw(self) -> None:
        raise NotImplementedError

    def invalidate(self) -> None:
        self._stale = not self.isVisible()
        if not self._stale:
            self.redraw()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._stale:
            self.invalidate()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange:
            self.invalidate()


class ActionButton(QPushButton):
    """A push button for a command that is also in a menu."""

    def __init__(self, action: QAction) -> None:
        super().__init__(action.iconText())
        self.setToolTip(action.toolTip())
        self.clicked.connect(action.trigger)
        action.enabledChanged.connect(self.setEnabled)
