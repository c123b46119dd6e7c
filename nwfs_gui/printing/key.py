"""Numbered names in columns, for the key under the chart and the summary's job order."""

import math
from collections.abc import Iterable, Mapping

from PySide6.QtCore import QRectF

from nwfs_gui.printing.canvas import RIGHT, SOFT_INK, Canvas, Face


class Key:
    """Columns that are wide enough for any of `names`, so long as two fit across."""

    def __init__(self, width: float, face: Face, names: Iterable[str], widest_number: str) -> None:
        self._face, self._number_width = face, face.width(widest_number)
        widest = self._number_width + max(map(face.width, names), default=0) + 2 * face.size
        self._columns = max(int(width // widest), 2)

    def height(self, entries: int) -> float:
        return math.ceil(entries / self._columns) * self._face.leading

    def capacity(self, height: float) -> int:
        return int((height + 1) // self._face.leading) * self._columns

    def draw(
        self, canvas: Canvas, area: QRectF, entries: Mapping[str, str], least_lines: int = 1
    ) -> None:
        """Down each column, then across."""
        face, lines = self._face, max(math.ceil(len(entries) / self._columns), least_lines)
        width = area.width() / self._columns
        for place, (number, name) in enumerate(entries.items()):
            column, line = divmod(place, lines)
            x = area.left() + column * width + self._number_width
            y = area.top() + (line + 0.5) * face.leading
            canvas.text(x, y, number, face, RIGHT, SOFT_INK)
            name = face.elide(name, width - self._number_width - 1.5 * face.size)
            canvas.text(x + face.size / 2, y, name, face)
