"""Labels that never take a user's text for markup."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QLabel


def plain_label(
    text: str = "", tone: str = "", wrap: bool = False, scale: float = 1, bold: bool = False
) -> QLabel:
    """`tone` is one of theme.tone_colours, and `scale` multiplies the font size."""
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    label.setProperty("tone", tone)
    if scale != 1 or bold:
        font = label.font()
        font.setPointSizeF(font.pointSizeF() * scale)
        font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
        label.setFont(font)
    return label
