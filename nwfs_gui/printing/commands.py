"""Previewing, setting up, printing and exporting, with the dialogs that each needs."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, QStandardPaths, Qt
from PySide6.QtWidgets import (
    QDialog,
    QMessageBox,
    QProgressDialog,
    QWidget,
)

from nwfs_gui.document import Document
from nwfs_gui.files.paths import is_folder
from nwfs_gui.files.questions import Questions
from nwfs_gui.files.writing import Export, FileWriter, file_name
from nwfs_gui.printing.dialogs import PageSetupDialog, PreviewDialog
from nwfs_gui.printing.options import PrintOptions
from nwfs_gui.printing.output import Cancelled, PrintError, Progress, write_pdf
from nwfs_gui.printing.printer import choose_printer, has_printer, send_to_printer
from nwfs_gui.printing.printout import Printout
from nwfs_gui.printing.renderer import Renderer

_FOLDER_KEY = "printing/folder"
_Button = QMessageBox.StandardButton


class PrintCommands(QObject):
    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self._options = PrintOptions.load()
        document.replaced.connect(self._forget_time_range)

    def preview(self) -> None:
        dialog = PreviewDialog(self._renderer(), self._window)
        dialog.form.changed.connect(self._remember)

        def finish_with(command: Callable[[QWidget, Renderer], bool]) -> None:
            # Leaving a field confirms the number typed in it.
            dialog.view.setFocus()
            if command(dialog, dialog.form.renderer):
                dialog.accept()

        dialog.print_button.clicked.connect(lambda: finish_with(self.print_pages))
        dialog.export_button.clicked.connect(lambda: finish_with(self.export_pdf))
        _run(dialog)

    def page_setup(self) -> None:
        dialog = PageSetupDialog(self._renderer(), self._window)
        if _run(dialog):
            self._remember(dialog.form.renderer.options)

    def print_pages(self, parent: QWidget, renderer: Renderer | None = None) -> bool:
        renderer = renderer or self._renderer()
        if not has_printer():
            text = self.tr("No printer is installed. You can save the pages as a PDF file instead.")
            return self._offer(parent, text, self.tr("Export PDF…")) and self.export_pdf(
                parent, renderer
            )
        printer = choose_printer(renderer, parent)
        if printer is None:
            return False
        try:
            done = self._with_progress(parent, lambda p: send_to_printer(renderer, printer, p))
        except PrintError as error:
            return self._offer(parent, str(error), self.tr("Try Again…")) and self.print_pages(
                parent, renderer
            )
        if done:
            where = printer.outputFileName() or printer.printerName()
            self._document.message.emit(self.tr("The pages were sent to {0}.").format(where))
        return done

    def export_pdf(self, parent: QWidget, renderer: Renderer | None = None) -> bool:
        renderer = renderer or self._renderer()
        name = file_name(renderer.printout.name or self.tr("Plan"), ".pdf")
        write = partial(write_pdf, renderer)
        export = Export(self.tr("Export PDF"), self.tr("PDF (*.pdf)"), self._folder() / name, write)
        # Only the name is left to the writer: pages are drawn on this thread, and can be cancelled.
        path = FileWriter(parent, Questions(parent)).choose(export)
        if path is None:
            return False
        try:
            done = self._with_progress(parent, partial(write, path))
        except PrintError as error:
            again = self._offer(parent, str(error), self.tr("Choose Another Name…"))
            return again and self.export_pdf(parent, renderer)
        if done:
            QSettings().setValue(_FOLDER_KEY, str(path.parent))
            self._document.message.emit(self.tr("The pages were saved as {0}.").format(path))
        return done

    def _renderer(self) -> Renderer:
        document = self._document
        document.commit_typing()
        printout = Printout(document.name, document.plan, document.live, bool(document.bad_cells))
        return Renderer(printout, self._options)

    def _remember(self, options: PrintOptions) -> None:
        self._options = options
        options.save()

    def _forget_time_range(self) -> None:
        self._options = replace(self._options, time_range=None)

    def _folder(self) -> Path:
        """The last one used, or else the plan's, or else the user's documents."""
        kind, plan = QStandardPaths.StandardLocation.DocumentsLocation, self._document.path
        choices = (
            Path(str(text))
            for text in (QSettings().value(_FOLDER_KEY), plan and plan.parent)
            if text
        )
        return next(filter(is_folder, choices), Path(QStandardPaths.writableLocation(kind)))

    def _with_progress(self, parent: QWidget, work: Callable[[Progress], None]) -> bool:
        """False if cancelled. A page takes milliseconds, so events are handled between pages."""
        dialog = QProgressDialog(self.tr("Preparing the pages…"), self.tr("Cancel"), 0, 1, parent)
        dialog.setWindowTitle(self.tr("Printing"))
        dialog.setWindowModality(Qt.WindowModality.WindowModal)
        dialog.setMinimumDuration(300)
        dialog.setMinimumWidth(360)
        dialog.setAutoReset(False)

        def advance(done: int, count: int) -> None:
            dialog.setLabelText(self.tr("Page {0} of {1}").format(done, count))
            dialog.setMaximum(count)
            dialog.setValue(done)
            if dialog.wasCanceled():
                raise Cancelled

        try:
            dialog.setValue(0)
            work(advance)
        except Cancelled:
            return False
        finally:
            dialog.reset()
            dialog.deleteLater()
        return True

    def _offer(self, parent: QWidget, text: str, remedy: str) -> bool:
        box = QMessageBox(
            QMessageBox.Icon.Warning, self.tr("Printing"), text, _Button.Cancel, parent
        )
        box.setTextFormat(Qt.TextFormat.PlainText)
        button = box.addButton(remedy, QMessageBox.ButtonRole.AcceptRole)
        box.setDefaultButton(button)
        _run(box)
        return box.clickedButton() is button


def _run(dialog: QDialog) -> bool:
    """Whether it was accepted. It can be read until control returns to the event loop."""
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted
