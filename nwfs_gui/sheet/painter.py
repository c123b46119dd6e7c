"""How cells and headings are drawn."""

from typing import Self

from PySide6.QtCore import QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen, QPolygon
from PySide6.QtWidgets import QWidget

from nwfs_gui.look import colours
from nwfs_gui.look.icons import icon
from nwfs_gui.sheet.model import Cell

PADDING = 5
SWATCH_WIDTH = 13
ICON_WIDTH = 15
_CORNER = 7
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class CellPainter(QPainter):
    """Paints on `surface` in the colours and font of `sheet`."""

    def __init__(self, surface: QWidget, sheet: QWidget) -> None:
        super().__init__(surface)
        palette = sheet.palette()
        self._font = sheet.font()
        self._style: tuple[bool, bool] | None = None
        self.base, self.ink = palette.base().color(), palette.text().color()
        self.accent = palette.color(palette.ColorGroup.Active, palette.ColorRole.Highlight)
        self.shade = colours.blend(self.base, self.ink, 0.05)
        self.line = colours.blend(self.base, self.ink, 0.13)
        self.strong_line = colours.blend(self.base, self.ink, 0.3)
        self.muted, self.bad = colours.muted(palette), colours.bad(palette)
        self.warning = colours.warning(palette)

    def __enter__(self) -> Self:
        return self

    def draw_cell(
        self, rect: QRect, cell: Cell, tint: float = 0, ink: QColor | None = None
    ) -> None:
        """`tint` is how much of the selection colour the background takes."""
        background = self.shade if cell.shaded else self.base
        if cell.bad:
            background, tint = colours.blend(background, self.bad, 0.2), tint / 3
        self.fillRect(rect.adjusted(0, 0, 1, 1), self.line)
        self.fillRect(rect, colours.blend(background, self.accent, tint) if tint else background)
        if cell.bad or cell.flagged:
            self._draw_corner(rect, self.bad if cell.bad else self.warning)
        inner = rect.adjusted(PADDING, 0, -PADDING, 0)
        middle = rect.top() + rect.height() // 2
        if cell.checked is not None:
            self._draw_check(QRect(rect.center().x() - 6, middle - 6, 13, 13), cell.checked)
        if cell.swatch is not None:
            self.fillRect(QRect(inner.left(), middle - 4, 8, 9), cell.swatch)
            inner.adjust(SWATCH_WIDTH, 0, 0, 0)
        if cell.indented:
            inner.adjust(ICON_WIDTH, 0, 0, 0)
        if cell.has_menu:
            x, y = inner.right() - 4, middle - 1
            self._draw_triangle(self.muted, (x - 4, y), (x + 4, y), (x, y + 4))
            inner.adjust(0, 0, -ICON_WIDTH, 0)
        if cell.icon:
            icon(cell.icon).paint(self, QRect(inner.left() - 2, middle - 7, 14, 14))
            inner.adjust(ICON_WIDTH - 2, 0, 0, 0)
        if cell.text:
            usual = self.bad if cell.bad or cell.alert else self.muted if cell.muted else self.ink
            self.setPen(ink or usual)
            self._draw_text(inner, cell)

    def draw_outline(self, rect: QRect, colour: QColor, style: Qt.PenStyle) -> None:
        self.setPen(QPen(colour, 2, style, j=Qt.PenJoinStyle.MiterJoin))
        self.setBrush(Qt.BrushStyle.NoBrush)
        self.drawRect(rect)

    def _draw_text(self, rect: QRect, cell: Cell) -> None:
        if self._style != (cell.bold, cell.italic):
            self._style = cell.bold, cell.italic
            font = QFont(self._font)
            font.setWeight(QFont.Weight.DemiBold if cell.bold else QFont.Weight.Normal)
            font.setItalic(cell.italic)
            self.setFont(font)
            self._metrics = self.fontMetrics()
        # Long names often differ only at their end.
        elide = (
            Qt.TextElideMode.ElideRight if cell.text[0].isdigit() else Qt.TextElideMode.ElideMiddle
        )
        text = self._metrics.elidedText(cell.text, elide, rect.width())
        self.drawText(rect, (_RIGHT if cell.number else _LEFT) | Qt.TextFlag.TextSingleLine, text)

    def _draw_corner(self, rect: QRect, colour: QColor) -> None:
        x, y = rect.left(), rect.top()
        self._draw_triangle(colour, (x, y), (x + _CORNER, y), (x, y + _CORNER))

    def _draw_triangle(self, colour: QColor, *corners: tuple[int, int]) -> None:
        self.setPen(Qt.PenStyle.NoPen)
        self.setBrush(colour)
        self.drawPolygon(QPolygon([QPoint(x, y) for x, y in corners]))

    def _draw_check(self, box: QRect, checked: bool) -> None:
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.setPen(self.accent if checked else self.strong_line)
        self.setBrush(self.accent if checked else self.base)
        self.drawRoundedRect(QRectF(box).adjusted(0.5, 0.5, -0.5, -0.5), 2, 2)
        self.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        if checked:
            icon("check", colours.text_colour_on(self.accent)).paint(self, box)
