"""The chart's colours, taken from a palette, and the small signs that it draws."""

from enum import Enum

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPalette, QPolygonF

from nwfs_gui.look import colours

Corner = tuple[float, float]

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
        self.closed = colours.blend(self.paper, self.text, 0.15)
        self.down_ground = colours.blend(self.paper, self.bad, 0.13)
        crosses = colours.blend(self.paper, self.bad, 0.7)
        self.down = QBrush(crosses, Qt.BrushStyle.DiagCrossPattern)
        self.now = QColor("#d99bff" if colours.is_dark(palette) else "#8a2bb8")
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


def _mirrored(*right_half: Corner) -> tuple[Corner, ...]:
    return (*right_half, *((-x, y) for x, y in reversed(right_half)))


class Sign(Enum):
    """Outlines in pixels around the origin. Each has its own, so colour is never the only clue."""

    PIN = _mirrored((3, -6), (3, -4.6), (1.8, -4), (1.8, -1), (4, 1.6), (0.7, 1.6), (0.2, 6))
    LATER = ((-3, -4), (4, 0), (-3, 4))
    EARLIER = ((3, -4), (-4, 0), (3, 4))
    NEW = _mirrored((1.3, -5), (1.3, -1.3), (5, -1.3), (5, 1.3), (1.3, 1.3), (1.3, 5))
    SWAP = _mirrored((2.5, -1.2), (2.5, -4.5), (7, 0), (2.5, 4.5), (2.5, 1.2))
    DUE = _mirrored((0, -5), (4.5, 0), (0, 5))
    LATE = _mirrored((0, -4.5), (5, 4))


_OUTLINES = {sign: QPolygonF([QPointF(x, y) for x, y in sign.value]) for sign in Sign}


def draw_sign(
    painter: QPainter, ink: Ink, sign: Sign, at: QPointF, fill: QColor | None = None
) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(ink.muted if sign is Sign.DUE else Qt.PenStyle.NoPen)
    painter.setBrush(fill or ink.sign_fills[sign])
    painter.drawPolygon(_OUTLINES[sign].translated(at))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def draw_hatched(painter: QPainter, ink: Ink, rects: list[QRectF]) -> None:
    _draw_pattern(painter, ink.hatch_ground, ink.hatch, rects)


def draw_down(painter: QPainter, ink: Ink, rects: list[QRectF]) -> None:
    _draw_pattern(painter, ink.down_ground, ink.down, rects)


def _draw_pattern(painter: QPainter, ground: QColor, pattern: QBrush, rects: list[QRectF]) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    for brush in (QBrush(ground), pattern):
        painter.setBrush(brush)
        painter.drawRects(rects)
