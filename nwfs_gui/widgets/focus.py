"""Getting what is being typed into the plan."""

from PySide6.QtWidgets import QWidget
from shiboken6 import isValid


def end_typing(window: QWidget) -> None:
    """A cell or field hands over what is being typed only when it loses the focus."""
    typing = window.focusWidget()
    if typing is None or not typing.hasFocus():
        return
    holder = typing.parentWidget()
    typing.clearFocus()
    if window.focusWidget() is None:
        refocused = typing if isValid(typing) and typing.isVisible() else holder
        if refocused:
            refocused.setFocus()
