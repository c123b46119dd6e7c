"""The key under the chart: the signs in use, then the products if they all fit."""

from PySide6.QtCore import QCoreApplication, QPointF, QRectF
from PySide6.QtGui import QBrush, QColor, QPainter

from nwfs_gui.gantt.content import Content
from nwfs_gui.gantt.frame import Frame
from nwfs_gui.gantt.ink import LEFT, Ink, Sign, draw_hatched, draw_sign
from nwfs_gui.look.colours import product_colour

Entry = tuple[Sign | QColor | QBrush, str]

_MOST_PRODUCTS = 16
_SYMBOL_ROOM, _GAP = 17, 12


def legend_entries(content: Content, ink: Ink) -> list[Entry]:
    moved = content.comparison
    changeovers = content.has_changeovers and not content.by_job
    candidates: list[tuple[object, Sign | QBrush, str]] = [
        (changeovers, ink.hatch, QCoreApplication.translate("Gantt", "Changeover")),
        (content.instance.pins, Sign.PIN, QCoreApplication.translate("Gantt", "Pinned")),
        (moved and moved.added, Sign.NEW, QCoreApplication.translate("Gantt", "New")),
        (moved and moved.earlier, Sign.EARLIER, QCoreApplication.translate("Gantt", "Earlier")),
        (moved and moved.later, Sign.LATER, QCoreApplication.translate("Gantt", "Later")),
        (content.flagged, Sign.SWAP, QCoreApplication.translate("Gantt", "Better swapped")),
        (content.has_dues and content.by_job, Sign.DUE, QCoreApplication.translate("Gantt", "Due")),
    ]
    return [(symbol, text) for in_use, symbol, text in candidates if in_use]


def paint_legend(painter: QPainter, frame: Frame, ink: Ink) -> None:
    instance, band = frame.content.instance, frame.legend
    entries = legend_entries(frame.content, ink)

    def width(entry: Entry) -> float:
        return _SYMBOL_ROOM + frame.small_metrics.horizontalAdvance(entry[1]) + _GAP

    if len(instance.products) <= _MOST_PRODUCTS:
        products = [(product_colour(instance, name), name) for name in instance.products]
        if sum(map(width, [*entries, *products])) <= frame.size.width():
            entries = [*products, *entries]
    x = max(min(band.left(), frame.size.width() - sum(map(width, entries))), 6)
    y = band.center().y()
    painter.setFont(frame.small_font)
    for entry in entries:
        symbol, text = entry
        box = QRectF(round(x), round(y) - 5, 12, 10)
        if isinstance(symbol, Sign):
            draw_sign(painter, ink, symbol, QPointF(x + 6, y))
        elif isinstance(symbol, QBrush):
            draw_hatched(painter, ink, [box])
        else:
            painter.fillRect(box, symbol)
        painter.setPen(ink.muted)
        painter.drawText(
            QRectF(x + _SYMBOL_ROOM, band.top(), width(entry), band.height()), LEFT, text
        )
        x += width(entry)
