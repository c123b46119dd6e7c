"""Line icons that take their colour from the palette at the moment they are painted."""

from typing import ClassVar

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import (
    QColor,
    QGuiApplication,
    QIcon,
    QIconEngine,
    QPainter,
    QPalette,
    QPixmap,
    QPixmapCache,
)
from PySide6.QtSvg import QSvgRenderer

_RING = "M3 12a9 9 0 1 0 18 0a9 9 0 1 0-18 0"
_LENS = "M4 10.5a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0-13 0M15.5 15.5L20 20M8 10.5h5"
_SHEETS = "M9 9h11v11H9zM5 15H4V4h11v1"

# SVG paths on a 24 × 24 grid.
_OUTLINES = {
    "new": "M6 3h8l5 5v13H6zM14 3v5h5",
    "open": "M3 19V5h6l2 2.5h8V11M3 19l3-8h16l-3 8z",
    "save": "M4 4h13l3 3v13H4zM8 4v5h7V4M8 20v-7h8v7",
    "print": "M7 8V3h10v5M7 17H3V8h18v9h-4M7 13h10v8H7z",
    "undo": "M9 5l-5 5 5 5M4 10h11a4.5 4.5 0 0 1 0 9h-3",
    "redo": "M15 5l5 5-5 5M20 10H9a4.5 4.5 0 0 0 0 9h3",
    "cut": "M7 3l8.5 13M17 3L8.5 16M4 18a2.7 2.7 0 1 0 5.4 0a2.7 2.7 0 1 0-5.4 0"
    "M14.6 18a2.7 2.7 0 1 0 5.4 0a2.7 2.7 0 1 0-5.4 0",
    "copy": _SHEETS,
    "paste": "M9 5H5v16h14V5h-4M9 3h6v4H9z",
    "add": "M12 5v14M5 12h14",
    "add-column": "M4 4h7v16H4zM18 9v6M15 12h6",
    "duplicate": _SHEETS + "M14.5 12v5M12 14.5h5",
    "delete": "M4 7h16M9 7V4h6v3M6 7l1 14h10l1-14M10 11v6M14 11v6",
    "up": "M12 19V5M6 11l6-6 6 6",
    "down": "M12 5v14M6 13l6 6 6-6",
    "zoom-in": _LENS + "M10.5 8v5",
    "zoom-out": _LENS,
    "fit": "M3 5v14M21 5v14M7 12h10M10 9l-3 3 3 3M14 9l3 3-3 3",
    "pin": "M8 3h8M9.5 3v7L6 15h12l-3.5-5V3M12 15v6",
    "hold": _RING + "M10 9v6M14 9v6",
    "swap": "M4 8h15M15 4l4 4-4 4M20 16H5M9 12l-4 4 4 4",
    "export": "M12 15V3M8 7l4-4 4 4M4 13v7h16v-7",
    "warning": "M12 4L2.5 20h19zM12 10v4.5M12 17.2v.1",
    "check": "M5 12.5l4.5 4.5L19 7",
    "info": _RING + "M12 11v5.5M12 7.7v.1",
    "close": "M6 6l12 12M18 6L6 18",
    "settings": "M4 7h9M17 7h3M4 17h3M11 17h9M13 7a2 2 0 1 0 4 0a2 2 0 1 0-4 0"
    "M7 17a2 2 0 1 0 4 0a2 2 0 1 0-4 0",
    "improve": "M3 7l6 6 4-3 7 7M20 11v6h-6",
    "back": "M19 12H5M11 6l-6 6 6 6",
    "forward": "M5 12h14M13 6l6 6-6 6",
    "home": "M3 11l9-8 9 8M5.5 9v11h13V9",
}
_SOLIDS = {"play": "M7 5l12 7-12 7z", "stop": "M6.5 6.5h11v11h-11z"}


def icon(name: str, colour: QColor | QPalette.ColorRole = QPalette.ColorRole.WindowText) -> QIcon:
    """The icon `name`, in a fixed colour or in whichever the theme gives that role."""
    if name not in _OUTLINES and name not in _SOLIDS:
        raise KeyError(name)
    return QIcon(_PaletteIcon(name, colour))


class _PaletteIcon(QIconEngine):
    _clones: ClassVar[list[QIconEngine]] = []

    def __init__(self, name: str, colour: QColor | QPalette.ColorRole) -> None:
        super().__init__()
        self._name, self._colour = name, colour

    def clone(self) -> QIconEngine:
        # PySide does not hand a clone over to Qt, so it would be collected while in use.
        self._clones.append(_PaletteIcon(self._name, self._colour))
        return self._clones[-1]

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        side = min(rect.width(), rect.height())
        square = QRectF(0, 0, side, side)
        square.moveCenter(QRectF(rect).center())
        ink = self._ink(mode)
        svg = (
            f'<svg viewBox="0 0 24 24"><path d="{(_OUTLINES | _SOLIDS)[self._name]}" '
            f'fill="{ink.name() if self._name in _SOLIDS else "none"}" stroke="{ink.name()}" '
            f'opacity="{ink.alphaF():.2f}" stroke-width="1.7" '
            'stroke-linecap="round" stroke-linejoin="round"/></svg>'
        )
        QSvgRenderer(svg.encode()).render(painter, square)

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        key = f"icon {self._name} {size.width()} {size.height()} {self._ink(mode).rgba()}"
        pixmap = QPixmap()
        if not size.isEmpty() and not QPixmapCache.find(key, pixmap):
            pixmap = QPixmap(size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                self.paint(painter, pixmap.rect(), mode, state)
            QPixmapCache.insert(key, pixmap)
        return pixmap

    def _ink(self, mode: QIcon.Mode) -> QColor:
        palette = QGuiApplication.palette()
        if mode == QIcon.Mode.Disabled:
            return palette.color(QPalette.ColorGroup.Disabled, QPalette.ColorRole.WindowText)
        return self._colour if isinstance(self._colour, QColor) else palette.color(self._colour)
