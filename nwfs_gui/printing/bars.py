"""One bar of the printed chart. Colour only helps: every meaning also has a shape or a word."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QCoreApplication, QRectF
from PySide6.QtGui import QColor

from nwfs_gui.printing.canvas import CENTRE, HAIRLINE, INK, MM, PAPER, THICK, Canvas, Face

translate = QCoreApplication.translate


class Marks(NamedTuple):
    """Which of the chart's special marks a plan uses."""

    changeovers: bool
    pinned: bool
    late: bool


def draw_bar(canvas: Canvas, rect: QRectF, fill: QColor, pinned: bool, late: bool) -> None:
    # The heavy outline lies inside the bar, and gives way to the label of a narrow one.
    outline = min(THICK, rect.width() / 7) if late else 0
    if outline > HAIRLINE:
        inset = outline / 2 - HAIRLINE
        canvas.box(rect.adjusted(inset, inset, -inset, -inset), fill, outline)
    else:
        canvas.box(rect, fill)
    if pinned:
        canvas.fill(QRectF(rect.left(), rect.top(), rect.width(), min(MM, rect.height() / 6)), INK)


def label_bar(canvas: Canvas, rect: QRectF, text: str, faces: Sequence[Face]) -> bool:
    """Write `text` whole in the first face that fits, level or upright; False if none does."""
    centre, width, height = rect.center(), rect.width(), rect.height()
    for face in faces:
        margin = 0.4 * face.size
        if lines := _whole_lines(text, face, width - margin, height):
            canvas.lines_of_text(centre.x(), centre.y(), lines, face, CENTRE)
            return True
        if lines := _whole_lines(text, face, height - margin, width):
            canvas.upright_text(centre, lines, face)
            return True
    return False


def _whole_lines(text: str, face: Face, length: float, depth: float) -> list[str]:
    """`text` broken at spaces to fit, or nothing."""
    if depth < face.size:
        return []
    if face.width(text) <= length:
        return [text]
    lines: list[str] = []
    for word in text.split():
        if lines and face.width(longer := f"{lines[-1]} {word}") <= length:
            lines[-1] = longer
        elif face.width(word) <= length and (len(lines) + 1.3) * face.leading <= depth:
            lines.append(word)
        else:
            return []
    return lines


def draw_legend(canvas: Canvas, x: float, y: float, face: Face, marks: Marks) -> None:
    em = face.size
    for kind, is_shown, text in (
        ("changeover", marks.changeovers, translate("Printing", "Changeover")),
        ("pinned", marks.pinned, translate("Printing", "Pinned")),
        ("late", marks.late, translate("Printing", "Late")),
    ):
        if not is_shown:
            continue
        swatch = QRectF(x, y - 0.65 * em, 2.2 * em, 1.3 * em)
        if kind == "changeover":
            canvas.hatched_box(swatch)
        else:
            draw_bar(canvas, swatch, PAPER, kind == "pinned", kind == "late")
        canvas.text(x + 2.7 * em, y, text, face)
        x += 4.5 * em + face.width(text)
