"""One bar of the printed chart. Colour only helps: every meaning also has a shape or a word."""

from PySide6.QtCore import QCoreApplication, QRectF
from PySide6.QtGui import QColor

from nwfs_gui.printing.canvas import CENTRE, HAIRLINE, INK, MM, PAPER, THICK, Canvas, Face

translate = QCoreApplication.translate


def draw_bar(canvas: Canvas, rect: QRectF, fill: QColor, pinned: bool, late: bool) -> None:
    canvas.box(rect, fill, HAIRLINE)
    if late:
        inset = min(THICK, rect.width()) / 2
        canvas.box(rect.adjusted(inset, inset, -inset, -inset), fill, 2 * inset)
    if pinned:
        canvas.fill(QRectF(rect.left(), rect.top(), rect.width(), min(MM, rect.height() / 6)), INK)


def label_bar(canvas: Canvas, rect: QRectF, text: str, face: Face) -> bool:
    """Write `text` whole, level or else upright; False if it fits neither way."""
    margin, centre = 0.4 * face.size, rect.center()
    for along, across in ((rect.width(), rect.height()), (rect.height(), rect.width())):
        if lines := _whole_lines(text, face, along - margin, across):
            if along == rect.width():
                canvas.lines_of_text(centre.x(), centre.y(), lines, face, CENTRE)
            else:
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


def draw_legend(
    canvas: Canvas, x: float, y: float, face: Face, changeovers: bool, pinned: bool, late: bool
) -> None:
    em = face.size
    for kind, is_shown, text in (
        ("changeover", changeovers, translate("Printing", "Changeover")),
        ("pinned", pinned, translate("Printing", "Pinned")),
        ("late", late, translate("Printing", "Late")),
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
