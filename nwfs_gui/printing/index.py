"""Numbered job names in columns, for the summary's job order."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QCoreApplication, QRectF

from nwfs_gui.printing.canvas import RIGHT, SOFT_INK, Canvas, Face

# In ems. Names are cut to this width before any is left out.
_LEAST_COLUMN = 13
# With fewer, the eye would read across instead of down.
_LEAST_LINES = 8


def draw_index(canvas: Canvas, area: QRectF, labels: Sequence[str], face: Face) -> None:
    """Down each column, then across. What finds no room is counted in the last place."""
    em, most_lines = face.size, int((area.height() + 1) // face.leading)
    number_width = face.width(f"#{len(labels)}")
    widest = number_width + max(map(face.width, labels)) + 2 * em
    wanted = max(int(area.width() // widest), math.ceil(len(labels) / most_lines))
    columns = min(wanted, int(area.width() // min(widest, _LEAST_COLUMN * em)))
    lines = min(max(math.ceil(len(labels) / columns), _LEAST_LINES), most_lines)
    width = area.width() / columns
    places = columns * lines
    for place, label in enumerate(labels[:places]):
        column, line = divmod(place, lines)
        x, y = area.left() + column * width, area.top() + (line + 0.5) * face.leading
        if place == places - 1 and len(labels) > places:
            more = QCoreApplication.translate("Printing", "and {0} more")
            canvas.fitted_text(x, y, more.format(len(labels) - place), face, width)
        else:
            canvas.text(x + number_width, y, f"#{place + 1}", face, RIGHT, SOFT_INK)
            name = face.elide(label, width - number_width - 1.5 * em)
            canvas.text(x + number_width + em / 2, y, name, face)
