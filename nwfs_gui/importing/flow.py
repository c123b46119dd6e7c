"""Reading a file off the GUI thread, and deciding whether the user needs to see the dialog."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from nwfs_engine import InputError, Instance
from nwfs_engine._files.reading import (
    NO_CHOICES,
    ImportChoices,
    Loaded,
    Reading,
    Recalled,
    Source,
    recall,
)
from nwfs_gui.files.waiting import run_while_waiting
from nwfs_gui.importing.dialog import ImportDialog
from nwfs_gui.importing.memory import remember, remembered

_KEEPING_UNKNOWN = ImportChoices(unknown_products="keep")


def run_import(
    parent: QWidget, name: str | None, open_source: Callable[[], Source], force_dialog: bool
) -> Loaded | None:
    """`name` is the file's, or None for pasted text."""
    is_pasted = name is None
    name = name or QCoreApplication.translate("Import", "the pasted table")
    known = remembered()

    def read() -> tuple[Source, Recalled]:
        source = open_source()
        # The grid points out a pasted order whose product is unknown, and offers to add it.
        first = _KEEPING_UNKNOWN if is_pasted and source.line else NO_CHOICES
        reading = source.examine(first)
        recalled = (
            None if reading.layout and reading.layout.literal else recall(source, known, first)
        )
        # Pasted text and orders cannot be imported again, so choices that matter are shown while
        # they can still be changed.
        if (
            (is_pasted or source.line)
            and recalled
            and _instance(recalled.reading) != _instance(reading)
        ):
            recalled = recalled._replace(needs_checking=True)
        return source, recalled or Recalled(first, reading, _needs_checking(source, reading))

    waiting = QCoreApplication.translate("Import", "Reading {0}…").format(name)
    try:
        source, (choices, reading, needs_checking) = run_while_waiting(
            parent.window(), waiting, read
        )
    except InputError as error:
        _show_failure(parent, name, str(error))
        return None
    if reading.loaded and not force_dialog and not needs_checking:
        is_recalled_file = choices is not NO_CHOICES and not (is_pasted or source.line)
        return _with_reminder(reading.loaded) if is_recalled_file else reading.loaded
    if not reading.loaded and reading.is_final:
        _show_failure(parent, name, "\n".join(problem.text for problem in reading.problems))
        return None

    dialog = ImportDialog(parent, name, source, choices, reading)
    try:
        if not dialog.exec():
            return None
        remember(dialog.reading, dialog.choices if dialog.remembers else None)
        return dialog.reading.loaded
    finally:
        dialog.deleteLater()


def _instance(reading: Reading) -> Instance | None:
    return reading.loaded.plan.instance if reading.loaded else None


def _needs_checking(source: Source, reading: Reading) -> bool:
    """Whether anything was guessed, or there is an instance to choose."""
    if reading.is_benchmark:
        return len(source.instances) > 1
    return bool(reading.notes) and not (reading.layout and reading.layout.literal)


def _with_reminder(loaded: Loaded) -> Loaded:
    reminder = QCoreApplication.translate(
        "Import",
        "Read in the same way as the last file with these headings. "
        "To change that, use File › Import Again.",
    )
    return replace(loaded, notes=(reminder, *loaded.notes))


def _show_failure(parent: QWidget, name: str, reason: str) -> None:
    box = QMessageBox(parent)
    box.setIcon(QMessageBox.Icon.Warning)
    box.setWindowTitle(QCoreApplication.translate("Import", "Cannot Open"))
    box.setTextFormat(Qt.TextFormat.PlainText)
    failure = QCoreApplication.translate("Import", "Nothing was read from {0}.").format(name)
    box.setText(f"{failure}\n\n{reason}")
    box.exec()
    box.deleteLater()
