"""What every page has: its heading, any warnings, the plan's name, the time and its number."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QCoreApplication, QLocale, QRectF, QSizeF
from PySide6.QtGui import QPageSize

from nwfs_gui.printing.canvas import (
    HAIRLINE,
    MM,
    POINT,
    RIGHT,
    SHADE,
    SOFT_INK,
    THICK,
    THIN,
    Canvas,
    face,
)
from nwfs_gui.printing.options import PAPERS, PrintOptions
from nwfs_gui.printing.printout import Printout

translate = QCoreApplication.translate


class Frame:
    """The sheet for one section. `body` is the room that is left for its content."""

    def __init__(self, printout: Printout, options: PrintOptions, section: str) -> None:
        self.printout, self.section = printout, section
        self.is_landscape = options.is_landscape(section)
        size = QPageSize.size(PAPERS[options.paper], QPageSize.Unit.Millimeter) * MM
        self.size: QSizeF = size.transposed() if self.is_landscape else size
        self.face = face(options.font_size * POINT)
        # Large type is for the content; a heading that grew with it would crowd that out.
        self._small = face(min(self.face.size, 10 * POINT) * 0.9)
        self._strong = self._small.scaled(1, bold=True)
        em, margin = self._small.size, options.margin_mm * MM
        self._inside = QRectF(0, 0, self.size.width(), self.size.height())
        self._inside.adjust(margin, margin, -margin, -margin)
        self._warnings = [
            line
            for warning in printout.warnings
            for line in self._strong.wrap(warning, self._inside.width() - 2 * em, 3)
        ]
        self._warning_box = self._inside.adjusted(0, 4.6 * em, 0, 0)
        self._warning_box.setHeight(len(self._warnings) * self._strong.leading + 0.7 * em)
        self.body = self._inside.adjusted(0, 4.8 * em, 0, -2.2 * em)
        if self._warnings:
            self.body.setTop(self._warning_box.bottom() + 0.8 * em)

    def draw_heading(self, canvas: Canvas, title: str, subtitle: str) -> None:
        inside, em = self._inside, self._small.size
        large, medium = face(1.8 * em, bold=True), face(1.25 * em, bold=True)
        room = max(inside.width() - large.width(title) - 2.1 * em, 0.35 * inside.width())
        name_face = medium if medium.width(self.printout.title) <= room else self._strong
        name = name_face.elide(self.printout.title, room)
        room = inside.width() - name_face.width(name) - 2 * em
        if large.width(title) > room:
            large = medium
        canvas.text(inside.left(), inside.top() + em, large.elide(title, room), large)
        canvas.text(inside.right(), inside.top() + 1.2 * em, name, name_face, RIGHT)
        canvas.fitted_text(
            inside.left(), inside.top() + 2.9 * em, subtitle, self._small, inside.width()
        )
        canvas.rule(inside.left(), inside.right(), inside.top() + 4 * em, THICK)
        if self._warnings:
            box = self._warning_box
            canvas.box(box, SHADE, THIN)
            canvas.fill(QRectF(box.left(), box.top(), em / 2, box.height()), SOFT_INK)
            canvas.lines_of_text(box.left() + em, box.center().y(), self._warnings, self._strong)

    def draw_footer(self, canvas: Canvas, number: int, count: int) -> None:
        inside, small = self._inside, self._small.scaled(0.9)
        y = inside.bottom() - small.size / 2
        canvas.rule(inside.left(), inside.right(), y - small.size, HAIRLINE, SOFT_INK)
        time = QLocale().toString(self.printout.printed_at, QLocale.FormatType.ShortFormat)
        printed = translate("Printing", "Printed {0}").format(time)
        canvas.text(inside.left(), y, printed, small, ink=SOFT_INK)
        page = translate("Printing", "page {0} of {1}").format(number, count)
        canvas.text(inside.right(), y, page, small, RIGHT)


class Page(NamedTuple):
    """Laid out but not yet drawn, so that thousands of pages cost little until they are seen."""

    frame: Frame
    title: str
    subtitle: str
    draw_body: Callable[[Canvas], None]
    # Which of the chart's pages across this is, from 1.
    column: int = 0


def notice_page(frame: Frame, title: str, subtitle: str, notice: str) -> Page:
    """For a section with nothing in it."""
    x, y = frame.body.left(), frame.body.top() + frame.face.leading
    return Page(frame, title, subtitle, lambda canvas: canvas.text(x, y, notice, frame.face))


def joined(*parts: str) -> str:
    return "  ·  ".join(part for part in parts if part)
