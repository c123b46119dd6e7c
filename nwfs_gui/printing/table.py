"""A checklist that runs over pages, with its header and current day repeated on each."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QCoreApplication, QLineF, QRectF

from nwfs_gui.printing.canvas import CENTRE, LEFT, RULE, SHADE, THIN, Canvas, Face

_MOST_LINES = 8
# In ems.
_GAP, _ROW_PADDING, _BAND = 1.2, 0.6, 1.6

Cells = Callable[[int], Sequence[str]]


@dataclass(frozen=True)
class Column:
    """As wide as its `samples` need.

    Words may wrap in a column as narrow as `wraps_to` ems. Figures, with 0, are never cut.
    """

    heading: str
    samples: Iterable[str]
    align: float = LEFT
    wraps_to: float = 0
    bold: bool = False


class Group(NamedTuple):
    """Rows under a band such as their day. An empty heading draws no band."""

    heading: str
    rows: Sequence[int]


class Table:
    """With `has_boxes`, each row that has a number in its first cell ends in a box to tick."""

    def __init__(
        self, columns: Sequence[Column], body: QRectF, face: Face, has_boxes: bool = True
    ) -> None:
        self._columns, self._body = columns, body
        self._box_heading = QCoreApplication.translate("Printing", "Done") * has_boxes
        self._set_face(face)
        least = self._fixed_width() + sum(
            min(width, columns[i].wraps_to * face.size) for i, width in self._name_widths().items()
        )
        if least > body.width():
            self._set_face(face.scaled(body.width() / least))
        self._share_out_width()
        self._name_columns = list(self._name_widths())
        self._name_lines = lru_cache(maxsize=4096)(self._wrapped)

    def row_height(self, cells: Sequence[str]) -> float:
        lines = (len(self._name_lines(i, cells[i])) for i in self._name_columns if i < len(cells))
        return max(lines) * self._face.leading + _ROW_PADDING * self._face.size

    def split(self, groups: Iterable[Group], heights: Sequence[float]) -> list[list[Group]]:
        """The groups on each page. A band is never left alone at the foot of one."""
        full = self._body.height() - self.header_height
        pages: list[list[Group]] = []
        room = 0.0
        for group in groups:
            band = _BAND * self._face.size if group.heading else 0
            rows: list[int] = []
            for row in group.rows:
                if heights[row] + (0 if rows else band) > room:
                    pages.append([])
                    room, rows = full, []
                if not rows:
                    pages[-1].append(group._replace(rows=rows))
                    room -= band
                rows.append(row)
                room -= heights[row]
        return pages

    def draw(
        self, groups: Sequence[Group], heights: Sequence[float], cells: Cells, canvas: Canvas
    ) -> None:
        body, em = self._body, self._face.size
        self._draw_header(canvas)
        y = body.top() + self.header_height
        rules, boxes = [], []
        for group in groups:
            if group.heading:
                canvas.fill(QRectF(body.left(), y, body.width(), _BAND * em), SHADE)
                canvas.text(body.left() + em / 2, y + _BAND * em / 2, group.heading, self._strong)
                y += _BAND * em
            for row in group.rows:
                middle = y + heights[row] / 2
                texts = cells(row)
                self._draw_cells(canvas, texts, middle)
                if self._box_heading and texts[0]:
                    boxes.append(
                        QRectF(self._box_x - 0.55 * em, middle - 0.55 * em, 1.1 * em, 1.1 * em)
                    )
                y += heights[row]
                rules.append(QLineF(body.left(), y, body.right(), y))
        canvas.rules(rules, ink=RULE)
        canvas.rule(body.left(), body.right(), body.top() + self.header_height, THIN)
        for box in boxes:
            canvas.box(box, width=THIN)

    def _draw_header(self, canvas: Canvas) -> None:
        y = self._body.top() + 0.4 * self.header_height
        for column, x in zip(self._columns, self._anchors, strict=True):
            canvas.text(x, y, column.heading, self._strong, column.align)
        canvas.text(self._box_x, y, self._box_heading, self._strong, CENTRE)

    def _draw_cells(self, canvas: Canvas, cells: Sequence[str], y: float) -> None:
        for index, text in enumerate(cells):
            if not text:
                continue
            column, x, face = self._columns[index], self._anchors[index], self._faces[index]
            if column.wraps_to:
                canvas.lines_of_text(x, y, self._name_lines(index, text), face)
            else:
                room = self._widths[index] + 0.6 * _GAP * face.size
                canvas.fitted_text(x, y, text, face, room, column.align)

    def _wrapped(self, index: int, text: str) -> list[str]:
        return self._faces[index].wrap(text, self._widths[index], _MOST_LINES)

    def _set_face(self, face: Face) -> None:
        self._face, self._strong = face, face.scaled(0.9, bold=True)
        self.header_height = 1.8 * face.size
        self._faces = [face.scaled(1, column.bold) for column in self._columns]
        self._widths = [
            max([self._strong.width(column.heading), *map(own.width, set(column.samples))])
            for column, own in zip(self._columns, self._faces, strict=True)
        ]

    def _name_widths(self) -> dict[int, float]:
        return {i: self._widths[i] for i, column in enumerate(self._columns) if column.wraps_to}

    def _fixed_width(self) -> float:
        gaps = (len(self._columns) * _GAP + 1) * self._face.size
        figures = sum(self._widths) - sum(self._name_widths().values())
        return gaps + figures + self._strong.width(self._box_heading)

    def _share_out_width(self) -> None:
        """Short names get what they need and long ones share the rest; any spare widens gaps."""
        left, names = self._body.width() - self._fixed_width(), self._name_widths()
        shares = {index: self._columns[index].wraps_to for index in names}
        for index in sorted(names, key=lambda i: names[i] / shares[i]):
            self._widths[index] = min(names[index], left * shares[index] / sum(shares.values()))
            left -= self._widths[index]
            del shares[index]
        # The running number stays next to its job.
        gap, spare = _GAP * self._face.size, left / (len(self._columns) - 1)
        x = self._body.left() + self._face.size / 2
        self._anchors = []
        for index, (column, width) in enumerate(zip(self._columns, self._widths, strict=True)):
            self._anchors.append(x + column.align * width)
            x += width + gap + (spare if index or not self._box_heading else 0)
        self._box_x = x + self._strong.width(self._box_heading) / 2
