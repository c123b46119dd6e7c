"""What a sheet asks of its data."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor

from nwfs_gui.sheet.clipboard import Clip

Index = QModelIndex | QPersistentModelIndex
Place = tuple[int, int]
_ROOT = QModelIndex()
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable


class Area(NamedTuple):
    rows: range
    columns: range

    @classmethod
    def between(cls, one: Place, other: Place) -> "Area":
        (top, bottom), (left, right) = (sorted(pair) for pair in zip(one, other, strict=True))
        return cls(range(top, bottom + 1), range(left, right + 1))

    @property
    def first(self) -> Place:
        return self.rows[0], self.columns[0]

    @property
    def last(self) -> Place:
        return self.rows[-1], self.columns[-1]

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.columns)

    def holds(self, row: int, column: int) -> bool:
        return row in self.rows and column in self.columns

    def places(self) -> Iterator[Place]:
        return ((row, column) for row in self.rows for column in self.columns)


@dataclass(slots=True)
class Cell:
    """How a cell or a heading looks."""

    text: str = ""
    number: bool = False
    muted: bool = False
    italic: bool = False
    bold: bool = False
    shaded: bool = False
    bad: bool = False
    alert: bool = False
    flagged: bool = False
    checked: bool | None = None
    swatch: QColor | None = None
    icon: str = ""
    indented: bool = False
    has_menu: bool = False


def plain_tooltip(text: str) -> str:
    """Tooltips guess at markup, so users' text is escaped."""
    return "<qt>" + escape(text).replace("\n", "<br>") + "</qt>" if text else ""


class SheetModel(QAbstractTableModel):
    """Cells are read and written as the text that a user would type."""

    # A sentence for the user about the last edit, and whether it was refused.
    reported = Signal(str, bool)
    # The data was replaced, so text in an open editor may no longer belong to its cell.
    invalidated = Signal()
    # One command on more cells than this would freeze the window.
    MOST_CELLS = 250_000
    # Only the look of this column's cells has changed.
    column_restyled = Signal(int)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._size = {"Rows": 0, "Columns": 0}

    def cell(self, row: int, column: int) -> Cell:
        raise NotImplementedError

    def heading(self, orientation: Qt.Orientation, section: int) -> Cell:
        raise NotImplementedError

    def text(self, row: int, column: int) -> str:
        """The cell as it is edited and copied."""
        raise NotImplementedError

    def findable(self, row: int, column: int) -> str:
        """What Find looks through."""
        text = self.text(row, column)
        return text and f"{text} | {self.cell(row, column).text}"

    def explain(self, row: int, column: int) -> str:
        raise NotImplementedError

    def explain_heading(self, orientation: Qt.Orientation, section: int) -> str:
        raise NotImplementedError

    def write(self, texts: Mapping[Place, str], label: str) -> None:
        """Enter `texts` as one undo step."""
        raise NotImplementedError

    def clear(self, areas: Sequence[Area], label: str) -> None:
        raise NotImplementedError

    def paste(self, clip: Clip, area: Area) -> Area | None:
        """Paste at or across `area`; returns what was filled."""
        raise NotImplementedError

    def with_headings(
        self, block: list[list[str]], rows: Sequence[int], columns: Sequence[int]
    ) -> list[list[str]]:
        return [[self.heading(Qt.Orientation.Horizontal, c).text for c in columns], *block]

    def filled(self) -> Place:
        """The last row and column that hold data."""
        return self.rowCount() - 1, self.columnCount() - 1

    def refusal(self, row: int, column: int) -> str | None:
        """Why nothing can be typed here."""
        return None

    def suggestions(self, column: int) -> Iterable[str]:
        return ()

    def choices(self, row: int, column: int) -> dict[str, str]:
        """For a cell that `has_menu`, the text that each entry of the menu types."""
        return {}

    def within_reach(self, cells: int) -> bool:
        if cells > self.MOST_CELLS:
            message = self.tr("That is {0:,} cells; one step can take {1:,}. Select fewer.")
            self.reported.emit(message.format(cells, self.MOST_CELLS), True)
        return cells <= self.MOST_CELLS

    def show_size(self, rows: int, columns: int) -> None:
        """Announce new contents. Unlike a reset, this keeps the cursor and the scroll position."""
        self._resize("Rows", rows)
        self._resize("Columns", columns)
        if rows and columns:
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, columns - 1))

    def _resize(self, axis: str, count: int) -> None:
        """Qt names its four pairs of calls beginInsertRows, endRemoveColumns and so on."""
        old = self._size[axis]
        if count != old:
            change = ("Insert" if count > old else "Remove") + axis
            getattr(self, f"begin{change}")(_ROOT, min(old, count), max(old, count) - 1)
            self._size[axis] = count
            getattr(self, f"end{change}")()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._size["Rows"]

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._size["Columns"]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        place = index.row(), index.column()
        match role:
            case Qt.ItemDataRole.DisplayRole:
                return self.cell(*place).text
            case Qt.ItemDataRole.EditRole | Qt.ItemDataRole.AccessibleTextRole:
                return self.text(*place) or self.cell(*place).text
            case Qt.ItemDataRole.ToolTipRole:
                return plain_tooltip(self.explain(*place))
            case Qt.ItemDataRole.AccessibleDescriptionRole:
                return self.explain(*place)
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.heading(orientation, section).text
        if role == Qt.ItemDataRole.ToolTipRole:
            return plain_tooltip(self.explain_heading(orientation, section))
        return None
