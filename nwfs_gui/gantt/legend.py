"""The key under the chart: the signs in use, then the products if they all fit."""

from collections.abc import Callable

from PySide6.QtCore import QCoreApplication, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from nwfs_gui.gantt.axes import draw_fold
from nwfs_gui.gantt.content import Content
from nwfs_gui.gantt.frame import Frame
from nwfs_gui.gantt.ink import LEFT, Ink, Sign, draw_down, draw_hatched, draw_sign
from nwfs_gui.look.colours import product_colour

Symbol = Sign | QColor | Callable[[QPainter, Ink, list[QRectF]], None]
Entry = tuple[Symbol, str]

_SYMBOL_ROOM, _GAP = 17, 12


def legend_entries(content: Content, ink: Ink) -> list[Entry]:
    moved = content.comparison
    layout = content.layout
    closed, down = layout.stops_shown
    candidates: list[tuple[object, Symbol, str]] = [
        (
            len(layout.changeovers.lane),
            draw_hatched,
            QCoreApplication.translate("Gantt", "Changeover"),
        ),
        (closed, ink.closed, QCoreApplication.translate("Gantt", "Closed")),
        (down, draw_down, QCoreApplication.translate("Gantt", "Down")),
        (len(layout.scale.folds), _draw_fold, QCoreApplication.translate("Gantt", "Folded")),
        (content.instance.pins, Sign.PIN, QCoreApplication.translate("Gantt", "Pinned")),
        (moved and moved.added, Sign.NEW, QCoreApplication.translate("Gantt", "New")),
        (moved and moved.earlier, Sign.EARLIER, QCoreApplication.translate("Gantt", "Earlier")),
        (moved and moved.later, Sign.LATER, QCoreApplication.translate("Gantt", "Later")),
        (content.flagged, Sign.SWAP, QCoreApplication.translate("Gantt", "Better swapped")),
        (content.has_dues and content.by_job, Sign.DUE, QCoreApplication.translate("Gantt", "Due")),
    ]
    return [(symbol, text) for in_use, symbol, text in candidates if in_use]


def _draw_fold(painter: QPainter, ink: Ink, boxes: list[QRectF]) -> None:
    draw_fold(painter, ink, boxes[0].center())


def _draw_hash(painter: QPainter, ink: Ink, boxes: list[QRectF]) -> None:
    painter.setPen(ink.text)
    painter.drawText(boxes[0].adjusted(0, -4, 0, 4), Qt.AlignmentFlag.AlignCenter, "#")


def paint_legend(painter: QPainter, frame: Frame, ink: Ink, numbered: bool) -> None:
    instance, band = frame.content.instance, frame.legend
    entries = legend_entries(frame.content, ink)
    if numbered:
        entries.append((_draw_hash, QCoreApplication.translate("Gantt", "Row in the Sequence tab")))

    def width(entry: Entry) -> float:
        return _SYMBOL_ROOM + frame.small.width(entry[1]) + _GAP

    if frame.content.colours_tell_products:
        products = [(product_colour(instance, name), name) for name in instance.products]
        if sum(map(width, [*entries, *products])) <= frame.size.width():
            entries = [*products, *entries]
    x = max(min(band.left(), frame.size.width() - sum(map(width, entries))), 6)
    y = band.center().y()
    painter.setFont(frame.small.font)
    for entry in entries:
        symbol, text = entry
        box = QRectF(round(x), round(y) - 5, 12, 10)
        if isinstance(symbol, Sign):
            draw_sign(painter, ink, symbol, QPointF(x + 6, y))
        elif isinstance(symbol, QColor):
            painter.fillRect(box, symbol)
        else:
            symbol(painter, ink, [box])
        painter.setPen(ink.muted)
        painter.drawText(
            QRectF(x + _SYMBOL_ROOM, band.top(), width(entry), band.height()), LEFT, text
        )
        x += width(entry)
