"""Asking for a new name."""

from collections.abc import Callable

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from nwfs_engine import InputError
from nwfs_gui.widgets.notice import Notice

_Button = QDialogButtonBox.StandardButton


def ask_name(parent: QWidget, title: str, old: str, attempt: Callable[[str], object]) -> str | None:
    """The dialog stays open, with the reason, for as long as `attempt` raises InputError."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setMinimumWidth(320)
    field, problem = QLineEdit(old), Notice(title, closable=False)
    field.selectAll()
    buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
    layout = QFormLayout(dialog)
    layout.addRow(QCoreApplication.translate("Grid", "&Name:"), field)
    layout.addRow(problem)
    layout.addRow(buttons)

    def name() -> str:
        return " ".join(field.text().split())

    def accept() -> None:
        try:
            attempt(name())
        except InputError as error:
            problem.say(error.problems[0], "bad")
        else:
            dialog.accept()

    buttons.accepted.connect(accept)
    buttons.rejected.connect(dialog.reject)
    answer = name() if dialog.exec() else None
    dialog.deleteLater()
    return answer
