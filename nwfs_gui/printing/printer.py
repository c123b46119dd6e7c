"""Choosing a printer, and sending it the pages that were asked for."""

from pathlib import Path

from PySide6.QtCore import QCoreApplication
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QWidget

from nwfs_gui.printing.output import PrintError, Progress, page_layout, paint_pages, write_pdf
from nwfs_gui.printing.renderer import Renderer


def has_printer() -> bool:
    return bool(QPrinterInfo.availablePrinterNames())


def choose_printer(renderer: Renderer, parent: QWidget) -> QPrinter | None:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    layout = page_layout(renderer, 0)
    printer.setPageSize(layout.pageSize())
    printer.setPageOrientation(layout.orientation())
    printer.setDocName(renderer.printout.title)
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, len(renderer.pages))
    accepted = dialog.exec()
    dialog.deleteLater()
    return printer if accepted else None


def send_to_printer(renderer: Renderer, printer: QPrinter, progress: Progress | None) -> None:
    indexes = _chosen_pages(printer, len(renderer.pages))
    if not indexes:
        text = QCoreApplication.translate("Printing", "The last page is page {0}.")
        raise PrintError(text.format(len(renderer.pages)))
    if printer.outputFormat() == QPrinter.OutputFormat.PdfFormat:
        # The dialog's "Print to File" would write straight over an old file.
        write_pdf(renderer, Path(printer.outputFileName()), progress, indexes)
        return
    printer.setFullPage(True)
    paint_pages(renderer, printer, indexes, progress)


def _chosen_pages(printer: QPrinter, count: int) -> list[int]:
    ranges = printer.pageRanges()
    indexes = [i for i in range(count) if ranges.isEmpty() or ranges.contains(i + 1)]
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        indexes.reverse()
    if printer.supportsMultipleCopies():
        return indexes
    if printer.collateCopies():
        return indexes * printer.copyCount()
    return [index for index in indexes for _ in range(printer.copyCount())]
