"""Actions and buttons that look the same wherever they appear."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QPushButton, QToolButton

from nwfs_gui.look.icons import icon


def new_action(parent: QObject, text: str, icon_name: str = "", keys: str = "") -> QAction:
    action = QAction(text, parent, shortcut=QKeySequence(keys))
    if icon_name:
        action.setIcon(icon(icon_name))
    return action


def add_keys_to_tip(action: QAction) -> None:
    if keys := action.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
        action.setToolTip(f"{action.toolTip()} ({keys})")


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
