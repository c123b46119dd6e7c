"""Drawing on paper, in units of a tenth of a point whatever the device."""

import math
from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QTextLayout, QTextOption

POINT = 10
MM = 72 * POINT / 25.4
HAIRLINE, THIN, THICK = 0.3 * POINT, 0.6 * POINT, 1.4 * POINT
LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0

# Paper never takes colours from the palette: it is white under every theme.
INK = QColor("black")
SOFT_INK = QColor("#505050")
RULE = QColor("#b0b0b0")
SHADE = QColor("#ececec")
PAPER = QColor("white")


class Face:
    """A font at one size, measured the same way for the screen, a printer and a PDF."""

    def __init__(self, size: int, bold: bool) -> None:
        self.size, self.bold = size, bold
        self.leading = 1.25 * size
        self.font = QFont()
        # The first two have the same widths, so pages break alike on Windows and Linux.
        self.font.setFamilies(["Arial", "Liberation Sans", "Noto Sans", "DejaVu Sans"])
        self.font.setPixelSize(size)
        self.font.setBold(bold)
        self.font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        # In a PDF, a search for "Muffin" would not find it with its ligature.
        self.font.setFeature(QFont.Tag("liga"), 0)
        self._metrics = QFontMetricsF(self.font)
        self.cap_height = self._metrics.capHeight()
        self.width = lru_cache(maxsize=4096)(self._metrics.horizontalAdvance)

    def scaled(self, factor: float, bold: bool | None = None) -> "Face":
        return face(self.size * factor, self.bold if bold is None else bold)

    def elide(self, text: str, width: float) -> str:
        """Cut from the middle: names and units such as "2/3" differ at their ends."""
        if self.width(text) <= width:
            return text
        return self._metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, width)

    def wrap(self, text: str, width: float, max_lines: int) -> list[str]:
        if self.width(text) <= width:
            return [text]
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout = QTextLayout(text, self.font)
        layout.setTextOption(option)
        layout.beginLayout()
        starts: list[int] = []
        while len(starts) < max_lines and (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            starts.append(2 * line.textStart())
        layout.endLayout()
        # Qt counts UTF-16 units where Python counts characters.
        units = text.encode("utf-16-le", "replace")
        spans = zip(starts, [*starts[1:], len(units)], strict=True)
        lines = [units[a:b].decode("utf-16-le", "replace").strip() for a, b in spans]
        return [*lines[:-1], self.elide(lines[-1], width)]


_face = lru_cache(maxsize=64)(Face)


def face(size: float, bold: bool = False) -> Face:
    return _face(max(int(size), 1), bold)


class Canvas:
    """The few strokes that pages are made of. Text is always plain, never markup."""

    def __init__(self, painter: QPainter) -> None:
        self.painter = painter
        painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        self._face: Face | None = None
        self._pen: tuple[QColor, float] | None = None

    def text(
        self, x: float, y: float, text: str, face: Face, align: float = LEFT, ink: QColor = INK
    ) -> None:
        """One line whose capitals are centred on `y`."""
        if face is not self._face:
            self._face = face
            self.painter.setFont(face.font)
        self._use_pen(ink, THIN)
        left = x - align * face.width(text) if align else x
        self.painter.drawText(QPointF(left, y + face.cap_height / 2), text)

    def fitted_text(
        self, x: float, y: float, text: str, face: Face, width: float, align: float = LEFT
    ) -> None:
        """For figures, which must never be cut: set smaller if wider than `width`."""
        if face.width(text) > width + 1:
            face = face.scaled(width / face.width(text))
        self.text(x, y, text, face, align)

    def lines_of_text(
        self, x: float, y: float, lines: Sequence[str], face: Face, align: float = LEFT
    ) -> None:
        """Several lines, together centred on `y`."""
        for index, line in enumerate(lines):
            self.text(x, y + (index - (len(lines) - 1) / 2) * face.leading, line, face, align)

    def upright_text(self, centre: QPointF, lines: Sequence[str], face: Face) -> None:
        """Reading from bottom to top."""
        level = self.painter.transform()
        self.painter.translate(centre)
        self.painter.rotate(-90)
        self.lines_of_text(0, 0, lines, face, CENTRE)
        self.painter.setTransform(level)

    def rules(self, lines: Sequence[QLineF], width: float = HAIRLINE, ink: QColor = INK) -> None:
        if lines:
            self._use_pen(ink, width)
            self.painter.drawLines(lines)

    def rule(self, left: float, right: float, y: float, width: float, ink: QColor = INK) -> None:
        self.rules([QLineF(left, y, right, y)], width, ink)

    def box(self, rect: QRectF, fill: QColor = PAPER, width: float = HAIRLINE) -> None:
        self._use_pen(INK, width)
        self.painter.setBrush(fill)
        self.painter.drawRect(rect)

    def fill(self, rect: QRectF, colour: QColor) -> None:
        self.painter.fillRect(rect, colour)

    def hatched_box(self, rect: QRectF, pitch: float = 0.9 * MM, crossed: bool = False) -> None:
        """Drawn line by line, as Qt's pattern brushes vanish at a printer's resolution."""
        self.box(rect)
        left, top = rect.left(), rect.top()
        lines = []
        for step in range(1, math.ceil((rect.width() + rect.height()) / pitch)):
            reach = step * pitch
            across, down = min(reach, rect.width()), min(reach, rect.height())
            lines.append(
                QLineF(left + across, top + reach - across, left + reach - down, top + down)
            )
        if crossed:
            mirror = left + rect.right()
            lines += [QLineF(mirror - a.x1(), a.y1(), mirror - a.x2(), a.y2()) for a in lines]
        self.rules(lines)

    def _use_pen(self, ink: QColor, width: float) -> None:
        if self._pen is None or self._pen[0] is not ink or self._pen[1] != width:
            self._pen = ink, width
            self.painter.setPen(
                QPen(ink, width, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.MiterJoin)
            )
