"""Fonts that remember how wide their texts are."""

from functools import lru_cache

from PySide6.QtGui import QFont, QFontMetricsF


class Face:
    def __init__(self, font: QFont) -> None:
        self.font, self.metrics = font, QFontMetricsF(font)
        self.size = self.metrics.ascent() - 2
        self.leading = self.metrics.height() - 1.5
        self.cap_height = self.metrics.capHeight()
        # Wrapping Qt's own method would have PySide build its help texts, which delays the start.
        self.width = lru_cache(maxsize=8192)(lambda text: self.metrics.horizontalAdvance(text))


_faces: dict[tuple[str, float, bool], Face] = {}


def face(font: QFont, factor: float = 1, bold: bool = False) -> Face:
    key = font.key(), round(factor, 2), bold
    if key not in _faces:
        scaled = QFont(font)
        if font.pointSizeF() > 0:
            scaled.setPointSizeF(font.pointSizeF() * key[1])
        else:
            scaled.setPixelSize(max(round(font.pixelSize() * key[1]), 1))
        if bold:
            scaled.setWeight(QFont.Weight.DemiBold)
        _faces[key] = Face(scaled)
    return _faces[key]
