"""Buttons that look the same wherever they appear."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton, QToolButton


def icon_button(action: QAction) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setDefaultAction(action)
    button.setAccessibleName(action.iconText())
    return button


def view_button(text: str) -> QToolButton:
    """One of a few side by side, of which exactly one is down."""
    button = QToolButton(autoRaise=True)
    button.setText(text)
    button.setCheckable(True)
    button.setAutoExclusive(True)
    return button


class ActionButton(QPushButton):
    """A push button for a command that is also in a menu."""

    def __init__(self, action: QAction) -> None:
        super().__init__(action.iconText())
        self.setToolTip(action.toolTip())
        self.clicked.connect(action.trigger)
        action.enabledChanged.connect(self.setEnabled)
