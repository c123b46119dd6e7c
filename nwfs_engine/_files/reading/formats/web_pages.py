"""Tables of web pages, which many programs export under the name of an Excel file."""

import email
import re
from functools import partial
from html.parser import HTMLParser

from nwfs_engine._files.reading.formats.building import Cells, Shelf
from nwfs_engine._files.reading.formats.decoding import decode
from nwfs_engine._files.reading.limits import LONGEST_TEXT
from nwfs_engine._files.reading.sheet import Area, Sheet

_WIDEST_SPAN = 1000


def read_page(data: bytes, text: str) -> list[Sheet]:
    """A sheet for each page that has a table; a web archive may hold several."""
    shelf = Shelf()
    is_archive = not text.lstrip().startswith("<")
    pages = _archived(data) if is_archive else [text]
    pages = [page for page in pages if re.search(r"<t[dh][\s>]", page, re.IGNORECASE)]
    for number, page in enumerate(pages, 1):
        shelf.add(f"Page {number}" if len(pages) > 1 else "", False, partial(_fill, page))
    return shelf.sheets


def _archived(data: bytes) -> list[str]:
    pages = []
    for part in email.message_from_bytes(data.removeprefix(b"\xef\xbb\xbf").lstrip()).walk():
        content = part.get_payload(decode=True)
        if part.get_content_type() == "text/html" and isinstance(content, bytes):
            try:
                pages.append(content.decode(part.get_content_charset() or "utf-8"))
            except (LookupError, UnicodeError):
                pages.append((decode(content) or [""])[0])
    return pages


def _fill(page: str, cells: Cells) -> None:
    parser = _Tables(cells)
    parser.feed(page)
    parser.close()
    parser.end_cell()


class _Tables(HTMLParser):
    """Stacks the tables, an empty row apart, as a spreadsheet does."""

    def __init__(self, cells: Cells) -> None:
        super().__init__()
        self._cells, self._row, self._column = cells, -1, 0
        self._words: list[str] | None = None
        self._span = (1, 1)
        # The last row that a cell from above covers, by column.
        self._covered: dict[int, int] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.end_cell()
            self._row, self._column = self._row + 1, 0
        elif tag in ("td", "th"):
            self.end_cell()
            self._row = max(self._row, 0)
            while self._covered.get(self._column, -1) >= self._row:
                self._column += 1
            given = dict(attrs)
            self._words, self._span = [], (_span(given.get("rowspan")), _span(given.get("colspan")))
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self.end_cell()
        self._row += tag == "table"

    def handle_data(self, data: str) -> None:
        if self._words is not None:
            self._words.append(data)

    def end_cell(self) -> None:
        if self._words is None:
            return
        row, column, (height, width) = self._row, self._column, self._span
        self._cells.put(row, column, " ".join("".join(self._words).split())[:LONGEST_TEXT] or None)
        if height * width > 1:
            self._cells.merged.append(Area(row, column, row + height - 1, column + width - 1))
        if height > 1:
            self._covered |= dict.fromkeys(range(column, column + width), row + height - 1)
        self._words, self._column = None, column + width


def _span(text: str | None) -> int:
    return min(max(int(text[:9]), 1), _WIDEST_SPAN) if text and text.isdecimal() else 1
