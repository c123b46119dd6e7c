"""The chart's colours, taken from a palette, and the small signs that it draws."""

from enum import Enum, auto

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPalette, QPolygonF

from nwfs_gui import colours

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine
CENTRE = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine


class Ink:
    def __init__(self, palette: QPalette) -> None:
        self.paper, self.text = palette.base().color(), palette.text().color()
        self.muted = colours.muted(palette)
        self.bad, self.warning = colours.bad(palette), colours.warning(palette)
        self.good = colours.good(palette)
        self.accent = QColor("#7db8ff" if colours.is_dark(palette) else "#1f5fbf")
        self.stripe, self.grid, self.rule = (
            colours.blend(self.paper, self.text, share) for share in (0.035, 0.1, 0.3)
        )
        self.hatch = QBrush(self.muted, Qt.BrushStyle.BDiagPattern)
        self.hatch_ground = colours.blend(self.paper, self.text, 0.12)
        self.sign_fills = {
            Sign.PIN: self.accent,
            Sign.LATER: self.muted,
            Sign.EARLIER: self.muted,
            Sign.NEW: self.good,
            Sign.SWAP: self.warning,
            Sign.DUE: self.paper,
            Sign.LATE: self.bad,
        }


def translucent(colour: QColor, opacity: float) -> QColor:
    faded = QColor(colour)
    faded.setAlphaF(opacity)
    return faded


class Sign(Enum):
    PIN = auto()
    LATER = auto()
    EARLIER = auto()
    NEW = auto()
    SWAP = auto()
    DUE = auto()
    LATE = auto()


def _outline(*corners: tuple[float, float]) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in corners])


def _mirrored(*right_half: tuple[float, float]) -> QPolygonF:
    return _outline(*right_half, *((-x, y) for x, y in reversed(right_half)))


# About ten pixels across, around the origin. Shapes differ, so that colour is never the only clue.
_OUTLINES = {
    Sign.PIN: _mirrored((3, -6), (3, -4.6), (1.8, -4), (1.8, -1), (4, 1.6), (0.7, 1.6), (0.2, 6)),
    Sign.LATER: _outline((-3, -4), (4, 0), (-3, 4)),
    Sign.EARLIER: _outline((3, -4), (-4, 0), (3, 4)),
    Sign.NEW: _mirrored((1.3, -5), (1.3, -1.3), (5, -1.3), (5, 1.3), (1.3, 1.3), (1.3, 5)),
    Sign.SWAP: _mirrored((2.5, -1.2), (2.5, -4.5), (7, 0), (2.5, 4.5), (2.5, 1.2)),
    Sign.DUE: _mirrored((0, -5), (4.5, 0), (0, 5)),
    Sign.LATE: _mirrored((0, -4.5), (5, 4)),
}


def draw_sign(
    painter: QPainter, ink: Ink, sign: Sign, at: QPointF, fill: QColor | None = None
) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(ink.muted if sign is Sign.DUE else Qt.PenStyle.NoPen)
    painter.setBrush(fill or ink.sign_fills[sign])
    painter.drawPolygon(_OUTLINES[sign].translated(at))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def draw_hatched(painter: QPainter, ink: Ink, rects: list[QRectF]) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    for brush in (QBrush(ink.hatch_ground), ink.hatch):
        painter.setBrush(brush)
        painter.drawRects(rects)
