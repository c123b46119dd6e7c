"""A worksheet that keeps text as text and numbers exact, in the workbook's one style."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from numbers import Integral, Real
from typing import Any

from xlsxwriter import Workbook

from nwfs_engine._files.text_width import text_width
from nwfs_engine._model.errors import InputError

Style = dict[str, Any]

RULE_COLOUR = "#D5DAE1"
HEADER: Style = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A5F", "valign": "vcenter"}
BODY: Style = {"bottom": 1, "bottom_color": RULE_COLOUR}
LEFT: Style = {"align": "left"}
RIGHT: Style = {"align": "right"}
CENTRE: Style = {"align": "center"}
# In a text cell Excel also leaves what is typed later alone: 007, 1/2, +3%.
TEXT: Style = {"align": "left", "num_format": "@"}
MUTED: Style = {"font_color": "#5B6573"}
ALERT: Style = {"font_color": "#C4231A", "bold": True}
# Excel shows its built-in formats in the reader's locale, but has none with a date and seconds.
DATE: Style = {"num_format": 14}
TIME: Style = {"num_format": 20}
TIME_AND_SECONDS: Style = {"num_format": 21}
DATE_AND_TIME: Style = {"num_format": 22}
DATE_AND_SECONDS: Style = {"num_format": "yyyy-mm-dd hh:mm:ss"}

_WRAPPED: Style = {"text_wrap": True}
_LONGEST_TEXT = 32767
_LONGEST_EXACT_INTEGER = 10**15
_DATE_WIDTH, _NARROWEST, _WIDEST = 17, 8, 60
_WIDTH_BY_FORMAT = {TIME["num_format"]: 7, TIME_AND_SECONDS["num_format"]: 10}
_A4 = 9
# In characters, across an A4 page.
_PORTRAIT_WIDTH, _LANDSCAPE_WIDTH = 95, 230


class _ExactFloat(float):
    """XlsxWriter prints 16 digits, one too few to bring every float back."""

    def __format__(self, spec: str) -> str:
        return repr(float(self)).removesuffix(".0").upper()


class Sheet:
    def __init__(self, book: Workbook, name: str) -> None:
        self.cells = book.add_worksheet(name)
        self.values: list[object] = []
        self._book = book
        self._has_two_line_titles = False
        self._formats: dict[tuple[object, ...], object] = {}
        self._widths: dict[int, float] = {}

    def break_titles(self) -> None:
        """Let the last word of each title to come drop to a second line, for narrower columns."""
        self._has_two_line_titles = True

    def format(self, style: Style) -> object:
        key = tuple(style.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format(style)
        return self._formats[key]

    def put(self, row: int, column: int, value: object, style: Style) -> None:
        width = self._write(row, column, value, self.format(style))
        self._widths[column] = max(self._widths.get(column, 0), width)

    def put_across(self, row: int, first: int, last: int, value: object, style: Style) -> None:
        """One cell over these columns, whose widths it leaves alone."""
        if last > first:
            self.cells.merge_range(row, first, row, last, "", self.format(style))
        self._write(row, first, value, self.format(style))

    def put_column(
        self, top: int, column: int, title: str, values: Iterable[object], style: Style = RIGHT
    ) -> None:
        self.put(top, column, title, HEADER | {"align": style.get("align", "right")} | _WRAPPED)
        if self._has_two_line_titles:
            self._widths[column] = max(map(text_width, title.rsplit(" ", 1)))
        body = self.format(BODY | style)
        widths = (self._write(row, column, v, body) for row, v in enumerate(values, top + 1))
        widest = max(widths, default=0)
        widest = _WIDTH_BY_FORMAT.get(style.get("num_format"), widest)
        self._widths[column] = max(self._widths[column], widest)

    def put_table(self, columns: Sequence[tuple[str, Iterable[object], Style]]) -> None:
        """Titles, values and style of each column. Rows typed below it get the same formats."""
        for column, (title, values, style) in enumerate(columns):
            self.put_column(0, column, title, values, style)
        self.fit_columns([style for _, _, style in columns])

    def fit_columns(self, styles: Sequence[Style] = ()) -> None:
        for column in self._widths:
            style = self.format(styles[column]) if column < len(styles) else None
            self.cells.set_column(column, column, self._fitted(column), style)

    def offer(self, first: tuple[int, int], last: tuple[int, int], choices: Sequence[str]) -> None:
        """A drop-down list in a block of cells."""
        self.cells.data_validation(*first, *last, {"validate": "list", "source": list(choices)})

    def explain(self, row: int, column: int, hint: str) -> None:
        """A hint that shows while the cell is selected."""
        self.cells.data_validation(
            row, column, row, column, {"validate": "any", "input_message": hint}
        )

    def finish_table(self, name_columns: int = 0) -> None:
        """Keep the header and the first columns in view, on screen and on every page."""
        width = sum(map(self._fitted, self._widths))
        self.cells.set_row(0, 34 if self._has_two_line_titles else 21)
        self.set_up_pages(1, name_columns, landscape=width > _PORTRAIT_WIDTH)
        if width <= _LANDSCAPE_WIDTH:
            self.cells.fit_to_pages(1, 0)
        else:
            self.cells.set_print_scale(75)

    def set_up_pages(self, header_rows: int, name_columns: int, landscape: bool) -> None:
        cells = self.cells
        cells.freeze_panes(header_rows, name_columns)
        cells.repeat_rows(0, header_rows - 1)
        if name_columns:
            cells.repeat_columns(0, name_columns - 1)
        if landscape:
            cells.set_landscape()
        cells.set_paper(_A4)
        cells.set_margins(left=0.5, right=0.5, top=0.8, bottom=0.7)
        cells.set_header("&L&F&R&A")
        cells.set_footer("&L&D &T&RPage &P of &N")

    def _fitted(self, column: int) -> float:
        return min(max(1.1 * self._widths[column] + 2, _NARROWEST), _WIDEST)

    def _write(self, row: int, column: int, value: object, cell_format: object) -> int:
        """Returns the width that the value needs."""
        if value is None or value == "":
            self.cells.write_blank(row, column, None, cell_format)
            return 0
        self.values.append(value := _as_stored(value))
        if isinstance(value, float):
            self.cells.write_number(row, column, _ExactFloat(value), cell_format)
            return len(f"{value:.9g}")
        if isinstance(value, datetime):
            self.cells.write_datetime(row, column, value, cell_format)
            return _DATE_WIDTH
        self.cells.write_string(row, column, value, cell_format)
        return text_width(value)


def _as_stored(value: object) -> float | datetime | str:
    if isinstance(value, float | datetime):
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    too_long = isinstance(value, Integral) and int(value) >= _LONGEST_EXACT_INTEGER
    if isinstance(value, Real) and not too_long:
        return float(value)
    text = str(value)
    if len(text) > _LONGEST_TEXT:
        raise InputError(f'"{text[:20]}…" is over the {_LONGEST_TEXT:,} characters of a cell.')
    return text
