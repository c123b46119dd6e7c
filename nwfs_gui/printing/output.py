"""Sending the pages to a PDF file or a printer."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import BinaryIO

from PySide6.QtCore import QBuffer, QCoreApplication, QMarginsF, QRectF
from PySide6.QtGui import (
    QFontDatabase,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)

from nwfs_engine._files import failure_reason, replace_file
from nwfs_gui.printing.options import PAPERS
from nwfs_gui.printing.renderer import Renderer
from nwfs_gui.printing.searchable import with_searchable_text

translate = QCoreApplication.translate

# Told the pages done and the pages in all; it may raise Cancelled.
Progress = Callable[[int, int], None]


class Cancelled(Exception):
    """The user stopped the printing."""


class PrintError(Exception):
    """A sentence fit to show to the user."""


def page_layout(renderer: Renderer, index: int) -> QPageLayout:
    """The whole sheet, since pages bring their own margins."""
    sideways, turns = renderer.pages[index].frame.is_landscape, QPageLayout.Orientation
    paper = QPageSize(PAPERS[renderer.options.paper])
    return QPageLayout(paper, turns.Landscape if sideways else turns.Portrait, QMarginsF())


def write_pdf(
    renderer: Renderer,
    path: Path,
    progress: Progress | None = None,
    indexes: Sequence[int] | None = None,
) -> None:
    """Whatever goes wrong, a file already at `path` stays whole."""

    def write(file: BinaryIO) -> None:
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setTitle(renderer.printout.title)
        writer.setCreator("NWFS Scheduler")
        paint_pages(renderer, writer, indexes or range(len(renderer.pages)), progress)
        file.write(with_searchable_text(bytes(buffer.data().data())))

    try:
        replace_file(path, write)
    except OSError as error:
        text = translate("Printing", '"{0}" could not be written: {1}.')
        raise PrintError(text.format(path, failure_reason(error))) from error


def paint_pages(
    renderer: Renderer, device: QPagedPaintDevice, indexes: Sequence[int], progress: Progress | None
) -> None:
    """A PDF gets each page upright. A printer cannot turn paper mid-job, so the page turns."""
    if not QFontDatabase.families():
        raise PrintError(translate("Printing", "No font is installed, so pages would be blank."))
    painter = QPainter()
    try:
        for done, index in enumerate(indexes):
            if isinstance(device, QPdfWriter):
                device.setPageLayout(page_layout(renderer, index))
            if not (device.newPage() if done else painter.begin(device)):
                raise PrintError(translate("Printing", "The printer did not accept the pages."))
            renderer.paint(painter, index, QRectF(0, 0, device.width(), device.height()))
            if progress:
                progress(done + 1, len(indexes))
    except Cancelled:
        if abort := getattr(device, "abort", None):
            abort()
        raise
    finally:
        if painter.isActive():
            painter.end()
