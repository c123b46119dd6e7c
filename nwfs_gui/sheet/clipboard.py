"""Blocks of cells on the clipboard, as the tab-separated text that Excel reads and writes."""

import atexit
import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication
from shiboken6 import isValid

_OURS = "application/x-nwfs-cells"
_written: list[QMimeData] = []


@dataclass(frozen=True)
class Clip:
    """`rows` are equally long. Cells that are `ours` were copied here, so they have no headers."""

    text: str
    rows: Sequence[Sequence[str]]
    ours: bool = False

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def tiled(self, height: int, width: int) -> Sequence[Sequence[str]]:
        """As in Excel, a block repeats across a selection that is a whole multiple of it."""
        down = height // len(self.rows) if height % len(self.rows) == 0 else 1
        across = width // self.width if width % self.width == 0 else 1
        return [list(row) * across for row in self.rows] * down


def split_cells(text: str) -> list[list[str]]:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:
        # Excel quotes only some cells, so a name such as "A" grade arrives as it is.
        rows = [line.split("\t") for line in text.splitlines()]
    rows = [[" ".join(cell.split()) for cell in row] for row in rows]
    # Whole rows or columns copied in Excel bring empty cells along.
    if any(map(any, rows)):
        while not any(rows[-1]):
            rows.pop()
    width = max(1, *map(len, rows)) if rows else 0
    return [row + [""] * (width - len(row)) for row in rows]


def read_clipboard() -> Clip | None:
    data = QGuiApplication.clipboard().mimeData()
    text = data.text() if data else ""
    rows = split_cells(text)
    return Clip(text, rows, data.hasFormat(_OURS)) if rows else None


def write_clipboard(rows: Iterable[Iterable[str]], with_headers: bool = False) -> None:
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for row in rows:
        # Excel would run a name that starts like a formula; a leading space keeps it text.
        cells = [f" {cell}" if cell.startswith(("=", "+", "-", "@")) else cell for cell in row]
        writer.writerow([] if cells == [""] else cells)
    data = QMimeData()
    data.setText(text.getvalue())
    if not with_headers:
        data.setData(_OURS, b"1")
    QGuiApplication.clipboard().setMimeData(data)
    _written[:] = [data]


@atexit.register
def _leave_plain_text() -> None:
    """Qt would delete our QMimeData after Python has ended, which crashes."""
    if QGuiApplication.instance() and _written and isValid(_written[0]):
        QGuiApplication.clipboard().setText(_written[0].text())
