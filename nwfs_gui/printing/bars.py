"""The marks of the printed chart. Colour only helps: every meaning also has a shape or a word."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QCoreApplication, QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from nwfs_gui.charting.labels import Fit
from nwfs_gui.charting.layout import Layout
from nwfs_gui.printing.canvas import CENTRE, HAIRLINE, INK, MM, PAPER, THICK, THIN, Canvas, Face

translate = QCoreApplication.translate

CLOSED = QColor("#dcdcdc")

# How to draw a mark, and what it means.
Entry = tuple[Callable[[Canvas, QRectF], None], str]


def draw_bar(
    canvas: Canvas, rect: QRectF, fill: QColor = PAPER, pinned: bool = False, late: bool = False
) -> None:
    # The heavy outline lies inside the bar, and gives way to the label of a narrow one.
    outline = min(THICK, rect.width() / 7, rect.height() / 7) if late else 0
    if outline > HAIRLINE:
        inset = outline / 2 - HAIRLINE
        canvas.box(rect.adjusted(inset, inset, -inset, -inset), fill, outline)
    else:
        canvas.box(rect, fill)
    if pinned:
        canvas.fill(QRectF(rect.left(), rect.top(), rect.width(), min(MM, rect.height() / 6)), INK)


def draw_closed(canvas: Canvas, rect: QRectF) -> None:
    canvas.fill(rect, CLOSED)


def draw_down(canvas: Canvas, rect: QRectF) -> None:
    canvas.hatched_box(rect, pitch=2 * MM, crossed=True)


def draw_fold(canvas: Canvas, rect: QRectF) -> None:
    """The usual sign for a broken axis."""
    x, lean = rect.center().x(), rect.height() / 5
    strokes = (
        QLineF(at - lean, rect.bottom(), at + lean, rect.top()) for at in (x - lean, x + lean)
    )
    canvas.rules(list(strokes), THIN)


def draw_label(canvas: Canvas, centre: QPointF, fit: Fit[Face], ground: QColor | None) -> None:
    lines, face, upright = fit
    if ground:
        size = max(map(face.width, lines)) + face.size / 3, (len(lines) - 0.2) * face.leading
        box = QRectF(0, 0, *(size[::-1] if upright else size))
        box.moveCenter(centre)
        canvas.fill(box, ground)
    if upright:
        canvas.upright_text(centre, lines, face)
    else:
        canvas.lines_of_text(centre.x(), centre.y(), lines, face, CENTRE)


def legend_entries(layout: Layout) -> list[Entry]:
    """The marks that a plan uses."""
    closed, down = layout.stops_shown
    candidates: list[tuple[object, Entry]] = [
        (len(layout.changeovers.lane), (Canvas.hatched_box, translate("Printing", "Changeover"))),
        (closed, (draw_closed, translate("Printing", "Closed"))),
        (down, (draw_down, translate("Printing", "Down"))),
        (len(layout.scale.folds), (draw_fold, translate("Printing", "Folded"))),
        (layout.instance.pins, (partial(draw_bar, pinned=True), translate("Printing", "Pinned"))),
        (
            layout.schedule.lateness.any(),
            (partial(draw_bar, late=True), translate("Printing", "Late")),
        ),
    ]
    return [entry for in_use, entry in candidates if in_use]


def draw_legend(canvas: Canvas, line: QRectF, face: Face, entries: list[Entry]) -> None:
    needed = sum(4.5 * face.size + face.width(text) for _, text in entries)
    if needed > line.width():
        face = face.scaled(line.width() / needed)
    x, y, em = line.left(), line.center().y(), face.size
    for draw, text in entries:
        draw(canvas, QRectF(x, y - 0.65 * em, 2.2 * em, 1.3 * em))
        canvas.text(x + 2.7 * em, y, text, face)
        x += 4.5 * em + face.width(text)
