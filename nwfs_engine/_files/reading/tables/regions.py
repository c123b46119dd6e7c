"""Finding the tables on a sheet among titles, notes and each other.

The sheet is cut at empty columns, then between rows, and so on until no cut is left.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from nwfs_engine._files.reading.language.headings import LABELS, alike, meaning
from nwfs_engine._files.reading.language.matching import folded
from nwfs_engine._files.reading.sheet import LAST_COLUMN, LAST_ROW, Area, Sheet
from nwfs_engine._files.reading.tables.table import Kind, Table, kind_of

# The kind of each filled cell, by row and column.
_Cells = dict[int, dict[int, Kind]]
_DEEPEST_CUT = 6
_HEAD_ROWS, _FOOT_ROWS = 5000, 300


def find_tables(sheet: Sheet) -> list[Table]:
    """Every block that holds numbers, with its headings, from left to right and top to bottom."""
    rows = [row for row, cells in enumerate(sheet.rows) if cells and (any(cells) or 0 in cells)]
    # Only one long list can fill so many rows, so its two ends are enough to find it by.
    middle = rows[_HEAD_ROWS:-_FOOT_ROWS]
    ends = [*rows[:_HEAD_ROWS], *rows[_HEAD_ROWS + len(middle) :]]
    tables = list(_cut(sheet, _filled(sheet, ends), 0))
    for index, table in enumerate(tables):
        if middle and table.records[0] < middle[0] <= table.records[-1] + _FOOT_ROWS:
            within = (r for r in middle if any(table.cell(r, f) is not None for f in table.fields))
            tables[index] = table.only(sorted([*table.records, *within]))
    return tables


def table_in(sheet: Sheet, area: Area | None = None) -> Table | None:
    """All that is filled in `area` as one table."""
    area = area or Area(0, 0, LAST_ROW, LAST_COLUMN)
    rows, columns = [], set()
    for row, cells in enumerate(sheet.rows[area.top : area.bottom + 1], area.top):
        inside = enumerate(cells[area.left : area.right + 1], area.left) if cells else ()
        if filled := [column for column, cell in inside if kind_of(cell) is not Kind.EMPTY]:
            rows.append(row)
            columns.update(filled)
    return Table(sheet, rows, sorted(columns)) if rows else None


def _filled(sheet: Sheet, rows: Sequence[int]) -> _Cells:
    cells: _Cells = {}
    for row in rows:
        kinds = {c: kind_of(cell) for c, cell in enumerate(sheet.rows[row]) if cell is not None}
        if filled := {column: kinds[column] for column in kinds if kinds[column] is not Kind.EMPTY}:
            cells[row] = filled
    return cells


def _columns(cells: _Cells) -> list[int]:
    return sorted(set().union(*cells.values()))


def _within(cells: _Cells, columns: Sequence[int]) -> _Cells:
    wanted = set(columns)
    return {
        row: {column: kinds[column] for column in kinds if column in wanted}
        for row, kinds in cells.items()
        if not wanted.isdisjoint(kinds)
    }


def _cut(sheet: Sheet, cells: _Cells, depth: int) -> Iterator[Table]:
    if not any(_numeric(kinds) for kinds in cells.values()):
        return
    parts = [cells]
    if depth < _DEEPEST_CUT:
        parts = _side_by_side(sheet, cells)
        if len(parts) == 1:
            parts = [{row: cells[row] for row in rows} for rows in _stacked(sheet, cells)]
    if len(parts) == 1 and len(parts[0]) == len(cells):
        yield Table(sheet, list(cells), _columns(cells))
    else:
        for part in parts:
            yield from _cut(sheet, part, depth + 1)


def _numeric(kinds: dict[int, Kind]) -> set[int]:
    return {c for c, kind in kinds.items() if kind is Kind.NUMBER or kind is Kind.MISSING}


def _side_by_side(sheet: Sheet, cells: _Cells) -> list[_Cells]:
    columns = _columns(cells)
    restart = _where_headings_restart(sheet, cells)
    strips = [columns[:1]]
    for before, column in pairwise(columns):
        if column > before + 1 or column == restart:
            strips.append([])
        strips[-1].append(column)
    if len(strips) == 1:
        return [cells]
    parts = [_within(cells, strips[0])]
    for previous, strip in pairwise(strips):
        left, right = parts[-1], _within(cells, strip)
        if _continues_across(sheet, left, right, gap=strip[0] - previous[-1] - 1):
            parts[-1] = {r: left.get(r, {}) | right.get(r, {}) for r in sorted({*left, *right})}
        else:
            parts.append(right)
    return parts


def _where_headings_restart(sheet: Sheet, cells: _Cells) -> int | None:
    """The column at which a second table with the same headings begins, with no gap before it."""
    row, kinds = next(iter(cells.items()))
    columns = [column for column, kind in kinds.items() if kind is Kind.TEXT]
    titles = [sheet.text(row, column) for column in columns]
    if len(titles) < 6 or len(set(titles[:3])) < 3 or meaning(titles[0]) not in LABELS:
        return None
    return next(
        (columns[i] for i in range(3, len(titles)) if titles[i : i + 3] == titles[:3]), None
    )


def _continues_across(sheet: Sheet, left: _Cells, right: _Cells, gap: int) -> bool:
    """Whether the empty columns between two blocks are only spacing within one table."""
    top, first = next(iter(right)), _columns(right)[0]
    if gap == 0 or sum(row in left for row in right) < 0.8 * (len(right) - 1) or len(right) < 2:
        return False
    with_numbers = [row for row, kinds in right.items() if _numeric(kinds)]
    beside = [_numeric(left[row]) for row in with_numbers if row in left]
    if not with_numbers:
        return gap == 1 and top in left
    above = [row for row in right if row < with_numbers[0]]
    titles = [folded(sheet.text(above[-1], column)) for column in right[above[-1]]] if above else []
    if sum(right[row].get(first) is Kind.TEXT for row in with_numbers) > len(with_numbers) / 2:
        return False
    if max(map(len, beside), default=0) <= 1:
        return len(beside) >= 0.8 * len(with_numbers)
    if not above:
        return gap == 1 and len(_columns(right)) == 1 and len(beside) >= 0.8 * len(left)
    left_titles = {folded(sheet.text(above[-1], column)) for column in left.get(above[-1], ())}
    repeated = sum(title in left_titles for title in titles) > len(titles) / 2
    has_headings = bool(left_titles) and not _numeric(left[above[-1]])
    return gap == 1 and has_headings and not repeated and meaning(titles[0]) not in LABELS


@dataclass(frozen=True)
class _Line:
    row: int
    filled: set[int]
    numeric: set[int]
    # The first words, and the first cell of any kind.
    label: str
    first: str

    @property
    def is_lone_text(self) -> bool:
        return len(self.filled) == 1 and not self.numeric


class _Band:
    """The rows gathered so far for one table."""

    def __init__(self) -> None:
        self.lines: list[_Line] = []
        self.heading: _Line | None = None
        self.data: list[_Line] = []
        self.filled: set[int] = set()
        self.numeric: set[int] = set()
        self.firsts: set[str] = set()
        self.fewest_numbers = 0

    def add(self, line: _Line) -> None:
        self.lines.append(line)
        if line.numeric:
            count = len(line.numeric)
            self.fewest_numbers = min(self.fewest_numbers, count) if self.data else count
            self.data.append(line)
            self.firsts.add(line.first)
            self.numeric |= line.numeric
        elif not self.data and not line.is_lone_text:
            self.heading = line
        if not line.is_lone_text:
            self.filled |= line.filled

    def rows(self) -> list[int]:
        """Without the titles above and the notes that stand apart below."""
        if not self.data:
            return []
        first, last = self.data[0], self.data[-1]
        above = [line for line in self.lines if line.row < first.row]
        headings = [line for line in above if not line.is_lone_text or line.filled == self.numeric]
        start = headings[-1].row if headings else first.row
        for line in reversed(headings):
            start = line.row if line.row == start - 1 else start
        rows = [line.row for line in self.lines if start <= line.row <= last.row]
        for line in self.lines:
            if line.row > last.row and (line.row == rows[-1] + 1 or alike(line.label, last.label)):
                rows.append(line.row)
        return rows


def _stacked(sheet: Sheet, cells: _Cells) -> list[list[int]]:
    lines = []
    for row, kinds in cells.items():
        label = next((sheet.text(row, c) for c, kind in kinds.items() if kind is Kind.TEXT), "")
        lines.append(_Line(row, set(kinds), _numeric(kinds), label, sheet.text(row, min(kinds))))
    bands = [_Band()]
    for index, line in enumerate(lines):
        if bands[-1].data and _starts_a_table(sheet, bands[-1], lines[index : index + 20]):
            bands.append(_Band())
        bands[-1].add(line)
    return [rows for band in bands if (rows := band.rows())]


def _starts_a_table(sheet: Sheet, band: _Band, ahead: Sequence[_Line]) -> bool:
    line, previous = ahead[0], band.lines[-1]
    if line.is_lone_text or alike(line.label, band.data[-1].label):
        return False
    after_gap = line.row > previous.row + 1
    after_break = after_gap or previous.is_lone_text
    if after_break and not band.heading and _texts(sheet, line) == _texts(sheet, band.data[0]):
        return previous.is_lone_text  # The next titled matrix with numbers for headings.
    below = next((other for other in ahead[1:4] if other.numeric), None)
    if below and _heads(line, below):
        if band.heading and _texts(sheet, line) == _texts(sheet, band.heading):
            titled = previous.is_lone_text and previous.row > band.data[-1].row + 1
            return titled or below.first in band.firsts
        is_preamble = len(band.data) <= 8 and (not band.heading or bool(line.filled - band.filled))
        return after_break or is_preamble
    if len(band.data) <= 8 and len(line.filled) > len(band.filled):
        # A few lines such as "Week 12" stood above a table whose headings are numbers or absent.
        first = [sheet.text(band.data[0].row, column) for column in sorted(band.filled)]
        states_size = len(band.lines) == 1 and len(first) == 2 and str(len(line.numeric)) in first
        states_size = states_size and min(band.filled) == min(line.filled)
        return after_break or states_size or len(line.filled) >= 2 * len(band.filled)
    if not after_break or not line.numeric:
        return False
    run = [other for offset, other in enumerate(ahead) if other.row == line.row + offset]
    fullest = max(len(other.numeric & band.numeric) for other in run)
    return fullest < min(len(band.numeric) / 2, band.fewest_numbers)


def _heads(line: _Line, below: _Line) -> bool:
    """Whether `line` puts words over the numbers in `below`."""
    if alike(line.label, below.label):
        return False
    titled = (line.filled - line.numeric) & below.numeric
    return len(titled) > len(below.numeric) / 2 or (bool(titled) and not line.numeric)


def _texts(sheet: Sheet, line: _Line) -> list[str]:
    return [folded(sheet.text(line.row, column)) for column in sorted(line.filled)]
