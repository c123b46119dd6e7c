"""Gathering the cells of a workbook's sheets, within the limits, whatever its format."""

from collections.abc import Callable
from datetime import datetime, time, timedelta

from nwfs_engine._files.reading import limits
from nwfs_engine._files.reading.formats.number_formats import PLAIN, Style
from nwfs_engine._files.reading.sheet import LAST_COLUMN, LAST_ROW, Area, Cell, Position, Sheet

EPOCH_1900, EPOCH_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)
# Shared by all empty rows, and so never filled.
_EMPTY: list[Cell] = []


class TooLarge(Exception):
    """A sheet is beyond a limit."""


class Cells:
    """One sheet in the making. Raises TooLarge before it takes more room than it was given."""

    def __init__(self, cells_left: int, spread_left: int) -> None:
        self.cells_left, self.spread_left = cells_left, spread_left
        self.rows: list[list[Cell]] = []
        self.hidden_rows: set[int] = set()
        self.hidden_columns: set[int] = set()
        self.merged: list[Area] = []
        self.formulas: set[Position] = set()
        self.padded: dict[Position, str] = {}
        self.suffixes: dict[Position, str] = {}
        self.whole_days: set[Position] = set()
        self.struck: set[Position] = set()

    def put(self, row: int, column: int, value: Cell, style: Style = PLAIN) -> None:
        if value is None:
            return
        if not (0 <= row <= LAST_ROW and 0 <= column <= LAST_COLUMN):
            raise ValueError("a cell outside the sheet")
        rows = self.rows
        if row >= len(rows):
            self.spread_left -= row - len(rows)
            rows += [_EMPTY] * (row + 1 - len(rows))
        cells = rows[row]
        if cells is _EMPTY:
            rows[row] = cells = []
        self.cells_left -= 1
        gap = column - len(cells)
        if gap > 0:
            self.spread_left -= gap
            cells += [None] * gap
        if self.cells_left < 0 or self.spread_left < 0:
            raise TooLarge
        if gap < 0:
            cells[column] = value
        else:
            cells.append(value)
        if style is not PLAIN or type(value) is datetime:
            self._keep_looks((row, column), value, style)

    def hide_columns(self, first: int, last: int) -> None:
        self.hidden_columns.update(range(max(first, 0), min(last, LAST_COLUMN) + 1))

    def _keep_looks(self, position: Position, value: Cell, style: Style) -> None:
        if style.struck:
            self.struck.add(position)
        if style.digits and type(value) is int:
            self.padded[position] = str(value).zfill(style.digits)
        elif style.suffix and isinstance(value, int | float):
            self.suffixes[position] = style.suffix
        elif not style.has_time and isinstance(value, datetime) and value.time() == time():
            self.whole_days.add(position)


class Shelf:
    """The sheets of one workbook, which share its limits."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._cells_left, self._spread_left = limits.MAX_BOOK_CELLS, limits.MAX_SPREAD

    def add(self, name: str, hidden: bool, fill: Callable[[Cells], None]) -> None:
        """A sheet beyond the limits is kept without its cells, as the others may be enough."""
        if len(self.sheets) >= limits.MAX_SHEETS:
            raise TooLarge
        allowed = min(self._cells_left, limits.most_cells(name))
        cells = Cells(allowed, min(self._spread_left, limits.MAX_SPREAD // 2))
        spread = cells.spread_left
        try:
            fill(cells)
        except TooLarge:
            self.sheets.append(Sheet(name, [], hidden, too_large=True))
        else:
            parts = {key: part for key, part in vars(cells).items() if not key.endswith("_left")}
            self.sheets.append(Sheet(name, hidden=hidden, **parts))
            self._spread_left -= spread - cells.spread_left
        self._cells_left -= allowed - cells.cells_left


def shown_as(number: float, style: Style, epoch: datetime) -> Cell:
    """A stored number as the date, duration or number that its format makes of it."""
    if (style.has_date or style.has_time) and abs(number) < (datetime.max - epoch).days + 0.999:
        elapsed = timedelta(milliseconds=round(number * 86_400_000))
        # 26:00 may be formatted as a day in January 1900, and a real date as just its time.
        is_date = number >= (61 if style.has_date else 20_000)
        return epoch + elapsed if is_date else elapsed
    return int(number) if number.is_integer() and abs(number) < 2**53 else number
