"""The pages of a printout, drawn the same way on any device."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from nwfs_gui.printing.canvas import Canvas
from nwfs_gui.printing.chart import chart_pages
from nwfs_gui.printing.dispatch import dispatch_pages
from nwfs_gui.printing.frame import Frame
from nwfs_gui.printing.options import PrintOptions
from nwfs_gui.printing.printout import Printout
from nwfs_gui.printing.start_list import start_list_pages
from nwfs_gui.printing.summary import summary_pages

_SECTION_PAGES = {
    "summary": summary_pages,
    "chart": chart_pages,
    "start_list": start_list_pages,
    "dispatch": dispatch_pages,
}


class Renderer:
    def __init__(self, printout: Printout, options: PrintOptions) -> None:
        self.printout, self.options = printout, options
        # With no jobs, one page that says so serves better than a blank list for each machine.
        sections = options.sections if printout.schedule.rows else ("summary",)
        self.pages = [
            page
            for section in sections
            for page in _SECTION_PAGES[section](Frame(printout, options, section), options)
        ]

    def paint(self, painter: QPainter, index: int, sheet: QRectF) -> None:
        """Draw a page on `sheet`, turned and scaled to fit if that is other paper."""
        page = self.pages[index]
        size = page.frame.size
        painter.save()
        painter.translate(sheet.center())
        room = sheet.size()
        if (room.width() > room.height()) != page.frame.is_landscape:
            painter.rotate(-90)
            room = room.transposed()
        scale = min(room.width() / size.width(), room.height() / size.height())
        painter.scale(scale, scale)
        painter.translate(-size.width() / 2, -size.height() / 2)
        canvas = Canvas(painter)
        page.frame.draw_heading(canvas, page.title, page.subtitle)
        page.draw_body(canvas)
        page.frame.draw_footer(canvas, index + 1, len(self.pages))
        painter.restore()
