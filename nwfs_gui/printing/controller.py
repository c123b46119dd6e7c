"""The File menu's four print commands."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from nwfs_gui.document import Document
from nwfs_gui.look.icons import icon

if TYPE_CHECKING:
    from nwfs_gui.printing.commands import PrintCommands


class PrintController(QObject):
    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self.preview_action = self._action(
            self.tr("Print Pre&view…"),
            self.tr("See the pages and choose what to print"),
            lambda: self._commands.preview(),
        )
        self.print_action = self._action(
            self.tr("&Print…"),
            self.tr("Print the plan for the shop floor"),
            lambda: self._commands.print_pages(window),
        )
        self.page_setup_action = self._action(
            self.tr("Page Set&up…"),
            self.tr("Choose the sections, paper and type size"),
            lambda: self._commands.page_setup(),
        )
        self.export_pdf_action = self._action(
            self.tr("Export P&DF…"),
            self.tr("Save the printed pages as a PDF file"),
            lambda: self._commands.export_pdf(window),
        )
        self.print_action.setIcon(icon("print"))
        self.print_action.setShortcut(QKeySequence.StandardKey.Print)
        self.preview_action.setShortcut(QKeySequence("Ctrl+Shift+P"))
        self.export_pdf_action.setIcon(icon("export"))

    @cached_property
    def _commands(self) -> PrintCommands:
        from nwfs_gui.printing.commands import PrintCommands

        return PrintCommands(self._document, self._window)

    def _action(self, text: str, tip: str, command: Callable[[], object]) -> QAction:
        action = QAction(text, self)
        action.setStatusTip(tip)
        action.triggered.connect(command)
        return action
