"""A worksheet that is filled in any order, and then handed to openpyxl row by row."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from itertools import zip_longest
from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.page import PageMargins

from nwfs_engine._files.reading.sheet import address
from nwfs_engine._files.text_width import text_width
from nwfs_engine._files.workbook import styles
from nwfs_engine._files.workbook.cells import Pen, Pens, Stored, append_rows, stored
from nwfs_engine._files.workbook.layout import key
from nwfs_engine._files.workbook.styles import BODY, HEADER, RIGHT, WRAPPED, Style

# A title, its values and their style.
Column = tuple[str, Iterable[object], Style]

_DATE_WIDTH, _NARROWEST, _WIDEST = 17, 8, 60
_WIDTH_BY_FORMAT = {styles.TIME["format"]: 7, styles.TIME_AND_SECONDS["format"]: 10}
_A4 = 9
# In characters, across an A4 page.
_PORTRAIT_WIDTH, _LANDSCAPE_WIDTH = 95, 230


class Sheet:
    """Rows and columns count from 0. `widths` are those given to the columns, in characters."""

    def __init__(self, worksheet: Any, pens: Pens) -> None:
        self.widths: dict[int, float] = {}
        self._worksheet = worksheet
        self._has_two_line_titles = False
        self._pen = pens
        self._values: dict[int, list[Stored]] = defaultdict(list)
        self._pens_used: dict[int, list[Pen | None]] = defaultdict(list)
        self._needed: dict[int, float] = defaultdict(float)

    @property
    def values(self) -> Iterator[Stored]:
        return (value for column in self._values.values() for value in column if value is not None)

    @property
    def filled_cells(self) -> int:
        return sum(len(column) - column.count(None) for column in self._values.values())

    @property
    def row_count(self) -> int:
        return max(map(len, self._values.values()), default=0)

    def break_titles(self) -> None:
        """Let the last word of each title to come drop to a second line, for narrower columns."""
        self._has_two_line_titles = True

    def put(self, row: int, column: int, value: object, style: Style) -> None:
        self.put_across(row, column, column, value, style)
        self._needed[column] = max(self._needed[column], _width(stored(value)))

    def put_across(self, row: int, first: int, last: int, value: object, style: Style) -> None:
        """One cell over these columns, whose widths it leaves alone."""
        if last > first:
            # Straight into the set: `add` would search all the others for an overlap.
            span = CellRange(None, first + 1, row + 1, last + 1, row + 1)
            self._worksheet.merged_cells.ranges.add(span)
        self._place(row, first, [stored(value)], style)

    def put_column(
        self, top: int, column: int, title: str, values: Iterable[object], style: Style = RIGHT
    ) -> None:
        placing = {name: style[name] for name in ("align", "indent") if name in style}
        self.put(top, column, title, HEADER | RIGHT | placing | WRAPPED)
        if self._has_two_line_titles:
            self._needed[column] = max(map(text_width, title.rsplit(" ", 1)))
        body = list(map(stored, values))
        self._place(top + 1, column, body, BODY | style)
        widest = _WIDTH_BY_FORMAT.get(style.get("format")) or max(map(_width, {None, *body}))
        self._needed[column] = max(self._needed[column], widest) + style.get("indent", 0)

    def put_table(self, columns: Sequence[Column]) -> None:
        """Rows typed below it get the same formats. Dates among numbers get a format of theirs."""
        for column, (title, values, style) in enumerate(columns):
            self.put_column(0, column, title, values, style)
            self._pen(style).lend_style(self._column(column))
            for row, value in enumerate(self._values[column] if "format" not in style else ()):
                if isinstance(value, datetime):
                    self._place(row, column, [value], BODY | style | styles.DATE_AND_TIME)
        self.fit_columns()

    def fit_columns(self) -> None:
        for column, needed in self._needed.items():
            self.widths[column] = min(max(round(1.1 * needed + 2.7), _NARROWEST), _WIDEST)

    def set_narrow_columns(self, first: int, last: int, pixels: int) -> None:
        columns = self._column(first)
        columns.min, columns.max, columns.width = first + 1, last + 1, pixels / 7

    def set_row(self, row: int, points: float, style: Style | None = None) -> None:
        self._worksheet.row_dimensions[row + 1].height = points
        if style:
            self._pen(style).lend_style(self._worksheet.row_dimensions[row + 1])

    def hide_row(self, row: int) -> None:
        self._worksheet.row_dimensions[row + 1].hidden = True

    def hide_column(self, column: int) -> None:
        self._column(column).hidden = True

    def hide_gridlines(self) -> None:
        self._worksheet.sheet_view.showGridLines = False

    def offer(self, first: tuple[int, int], last: tuple[int, int], choices: Sequence[str]) -> None:
        """A drop-down list in a block of cells."""
        listed, cells = f'"{",".join(choices)}"', f"{address(*first)}:{address(*last)}"
        self._validate(cells, type="list", formula1=listed, showErrorMessage=True)

    def explain(self, row: int, column: int, hint: str) -> None:
        """A hint that shows while the cell is selected."""
        self._validate(address(row, column), prompt=hint, showInputMessage=True)

    def finish_table(self, name_columns: int = 0) -> None:
        """Keep the header and the first columns in view, on screen and on every page."""
        width = sum(self.widths.values())
        self.set_row(0, 34 if self._has_two_line_titles else 21)
        pages_across = 1 if width <= _LANDSCAPE_WIDTH else None
        self.set_up_pages(1, name_columns, width > _PORTRAIT_WIDTH, pages_across)

    def set_up_pages(
        self, header_rows: int, name_columns: int, landscape: bool, pages_across: int | None
    ) -> None:
        sheet, page = self._worksheet, self._worksheet.page_setup
        sheet.freeze_panes = address(header_rows, name_columns)
        sheet.print_title_rows = f"1:{header_rows}"
        if name_columns:
            sheet.print_title_cols = f"A:{get_column_letter(name_columns)}"
        page.orientation, page.paperSize = "landscape" if landscape else "portrait", _A4
        if pages_across:
            sheet.sheet_properties.pageSetUpPr.fitToPage = True
            page.fitToWidth, page.fitToHeight = pages_across, 0
        else:
            page.scale = 75
        sheet.page_margins = PageMargins(0.5, 0.5, 0.8, 0.7, 0.3, 0.3)
        header, footer = sheet.HeaderFooter.oddHeader, sheet.HeaderFooter.oddFooter
        header.left.text, header.right.text = "&F", "&A"
        footer.left.text, footer.right.text = "&D &T", "Page &P of &N"

    def write(self, own_widths: Mapping[str, float]) -> None:
        """`own_widths` are the user's, by column title or, where there is none, by letter."""
        for column, width in self.widths.items():
            title = key(next(iter(self._values[column]), None)) or get_column_letter(column + 1)
            self._column(column).width = own_widths.get(title, width)
        append_rows(self._worksheet, self._rows())

    def _rows(self) -> Iterator[Iterator[Pen]]:
        columns = sorted(self._values)
        letters = [get_column_letter(column + 1) for column in columns]
        all_values = zip_longest(*(self._values[column] for column in columns))
        all_pens = zip_longest(*(self._pens_used[column] for column in columns))
        for number, (pens, values) in enumerate(zip(all_pens, all_values, strict=True), 1):
            cells = zip(pens, letters, values, strict=True)
            yield (pen.filled(f"{letter}{number}", value) for pen, letter, value in cells if pen)

    def _place(self, top: int, column: int, values: list[Stored], style: Style) -> None:
        gap = [None] * (top - len(self._values[column]))
        self._values[column] += gap
        self._pens_used[column] += gap
        self._values[column][top : top + len(values)] = values
        self._pens_used[column][top : top + len(values)] = [self._pen(style)] * len(values)

    def _column(self, column: int) -> Any:
        return self._worksheet.column_dimensions[get_column_letter(column + 1)]

    def _validate(self, cells: str, **rule: object) -> None:
        self._worksheet.data_validations.append(
            DataValidation(sqref=cells, allow_blank=True, **rule)
        )


def _width(value: Stored) -> int:
    if isinstance(value, float):
        return len(f"{value:.9g}")
    return _DATE_WIDTH if isinstance(value, datetime) else text_width(value or "")
