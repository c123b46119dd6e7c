"""Cells of .xlsx and .xlsm files, read straight from their XML.

Neither library will do here. openpyxl fails on strict files and odd styles, and walks through
every formatted empty row. calamine shows errors and unsaved formulas as blanks, knows nothing of
hidden rows, and allocates the whole rectangle out to a stray cell.
"""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cache
from urllib.parse import unquote
from xml.etree.ElementTree import Element, XMLParser
from zipfile import ZipFile

from nwfs_engine._files.reading.formats.number_formats import (
    BUILT_IN,
    PLAIN,
    Looks,
    NumberFormat,
    number_format,
)
from nwfs_engine._files.reading.sheet import (
    LAST_COLUMN,
    LAST_ROW,
    MAX_CELLS,
    Area,
    Cell,
    Position,
    Sheet,
    Unreadable,
    column_index,
)

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_CHUNK = 1 << 16
_column_of = cache(column_index)


def read_xlsx(archive: ZipFile) -> list[Sheet]:
    return _Workbook(archive).sheets()


class _Workbook:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        main = dict(self._related("").values())["officeDocument"]
        self._root = parse_xml(self._read(main))
        self._parts = self._related(main)
        by_kind = dict(self._parts.values())
        self._strings = [_text(item) for item in self._optional(by_kind.get("sharedStrings"))]
        self._formats = _cell_formats(self._optional(by_kind.get("styles")))
        from_1904 = any(_is_set(e, "date1904") for e in self._root.iterfind("{*}workbookPr"))
        self._epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
        calculation = self._root.iterfind("{*}calcPr")
        self._is_uncalculated = any(_is_set(e, "fullCalcOnLoad") for e in calculation)

    def sheets(self) -> list[Sheet]:
        sheets = []
        for entry in self._root.iterfind("{*}sheets/{*}sheet"):
            key = next((value for name, value in entry.items() if name.endswith("}id")), "")
            kind, path = self._parts.get(key, ("", ""))
            if kind == "worksheet":
                hidden = entry.get("state", "visible") != "visible"
                sheets.append(self._sheet(entry.attrib["name"], path, hidden))
        return sheets

    def _read(self, path: str) -> bytes:
        return self._archive.read(self._names[path.lower()])

    def _optional(self, path: str | None) -> Element:
        present = path is not None and path.lower() in self._names
        return parse_xml(self._read(path)) if path and present else Element("none")

    def _related(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part that `path` refers to, by id."""
        folder, name = posixpath.split(path)
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, unquote(link.attrib["Target"])))[1:],
            )
            for link in parse_xml(self._read(posixpath.join(folder, "_rels", f"{name}.rels")))
        }

    def _sheet(self, name: str, path: str, hidden: bool) -> Sheet:
        xml = _without_empty_rows(self._read(path))
        if xml is None:
            return Sheet(name, [], hidden, too_large=True)
        root = parse_xml(xml)
        sheet = self._cells(name, root)
        hidden_columns = {
            column
            for span in root.iterfind("{*}cols/{*}col")
            if _is_set(span, "hidden")
            for column in range(int(span.attrib["min"]) - 1, int(span.attrib["max"]))[:LAST_COLUMN]
        }
        references = (e.get("ref", "") for e in root.iterfind("{*}mergeCells/{*}mergeCell"))
        merged = [Area.parse(reference) for reference in references if ":" in reference]
        return replace(sheet, hidden=hidden, hidden_columns=hidden_columns, merged=merged)

    def _cells(self, name: str, root: Element) -> Sheet:
        space = root.tag.removesuffix("worksheet")
        formula_tag = space + "f"
        rows: list[list[Cell]] = []
        hidden_rows = set()
        formulas: dict[Position, str | None] = {}
        looks = Looks()
        empty: list[Cell] = []
        for element in root.iterfind("{*}sheetData/{*}row"):
            row = int(element.get("r", len(rows) + 1)) - 1
            if not 0 <= row <= LAST_ROW:
                raise ValueError("row outside the sheet")
            rows += [empty] * (row + 1 - len(rows))
            rows[row] = cells = list(rows[row])
            if _is_set(element, "hidden"):
                hidden_rows.add(row)
            for column, cell in _filled_cells(element):
                style = self._formats.get(cell.get("s", "0"), PLAIN)
                value = self._value(cell, space, style)
                if value is None:
                    continue
                if column == len(cells):
                    cells.append(value)
                else:
                    cells += [None] * (column + 1 - len(cells))
                    cells[column] = value
                if cell[0].tag == formula_tag:
                    formulas[row, column] = cell[0].text
                if style is not PLAIN or type(value) is datetime:
                    looks.add((row, column), value, style)
        if self._is_uncalculated and all(rows[row][column] == 0 for row, column in formulas):
            # Some programs write formulas with 0 for a result, and leave the work to Excel.
            for (row, column), formula in formulas.items():
                rows[row][column] = Unreadable(f"={formula}")
        while rows and not rows[-1]:
            rows.pop()
        return Sheet(name, rows, hidden_rows=hidden_rows, formulas=set(formulas), **vars(looks))

    def _value(self, cell: Element, space: str, style: NumberFormat) -> Cell:
        kind, stored = cell.get("t", "n"), cell.findtext(space + "v")
        if kind == "inlineStr" and (inline := cell.find(space + "is")) is not None:
            return _text(inline) or None
        if not stored:
            formula = cell.findtext(space + "f")
            gave_empty_text = kind == "str" and stored is not None
            return None if formula is None or gave_empty_text else Unreadable(f"={formula}")
        if kind == "n":
            is_plain = style is PLAIN and len(stored) < 16 and stored.isdecimal()
            return int(stored) if is_plain else self._number(float(stored), style)
        if kind == "s":
            return self._strings[int(stored)] or None
        if kind == "b":
            return stored in ("1", "true")
        if kind == "e":
            return Unreadable(stored)
        return iso_value(stored, style.has_date) if kind == "d" else _unescaped(stored)

    def _number(self, number: float, style: NumberFormat) -> Cell:
        if (style.has_date or style.has_time) and abs(number) < 2_900_000:
            elapsed = timedelta(milliseconds=round(number * 86_400_000))
            # 26:00 may be formatted as a day in January 1900, and a real date as just its time.
            is_date = number >= (61 if style.has_date else 20_000)
            return self._epoch + elapsed if is_date else elapsed
        return int(number) if number.is_integer() and abs(number) < 2**53 else number


def parse_xml(xml: bytes) -> Element:
    if b"<!DOCTYPE" in xml:
        raise ValueError("workbooks declare no document type")
    parser = XMLParser()
    # In pieces, so that other threads get their turn.
    for start in range(0, len(xml), _CHUNK):
        parser.feed(xml[start : start + _CHUNK])
    return parser.close()


def _without_empty_rows(xml: bytes) -> bytes | None:
    """Cut out rows that hold only formatting, at the speed of a byte search. None if too large."""
    opening = re.search(rb"<(\w+:|)sheetData>", xml)
    if not opening:
        return xml
    prefix = opening[1]
    end = xml.rindex(b"</%bsheetData>" % prefix)
    marks = [b"<%b%b" % (prefix, tag) for tag in (b"v", b"is", b"f")]
    row_start, row_end = b"<%brow" % prefix, b"</%brow>" % prefix
    kept, position, cells = [xml[: opening.end()]], opening.end(), 0
    upcoming = dict.fromkeys(marks, 0)
    # A search for one byte is many times faster, and formatting seldom has the letters of <v>,
    # <f> and inlineStr.
    last_letter = max(xml.rfind(letter, 0, end) for letter in (b"v", b"f", b"S"))
    search_end = min(end, last_letter + 200)
    while True:
        for mark, found in upcoming.items():
            if 0 <= found < position:
                upcoming[mark] = xml.find(mark, position, search_end)
        found = min((at for at in upcoming.values() if at >= 0), default=-1)
        if found < 0:
            return b"".join([*kept, xml[end:]])
        start = xml.rindex(row_start, position, found)
        if b" r=" not in xml[start : xml.index(b">", start)]:
            start = position  # A row with no number needs those before it to be counted.
        position = xml.index(row_end, found) + len(row_end)
        kept.append(xml[start:position])
        cells += kept[-1].count(marks[0]) + kept[-1].count(marks[1])
        if cells > MAX_CELLS:
            return None


def _filled_cells(row: Element) -> Iterator[tuple[int, Element]]:
    column = -1
    for cell in row:
        reference = cell.get("r")
        column = _column_of(reference.rstrip("0123456789")) if reference else column + 1
        if not 0 <= column <= LAST_COLUMN:
            raise ValueError("column outside the sheet")
        if len(cell):
            yield column, cell


def _is_set(element: Element, attribute: str) -> bool:
    return element.get(attribute) in ("1", "true")


def _text(item: Element) -> str:
    """Plain or rich text, without the phonetic guides of East Asian cells."""
    runs = (part for child in item if not child.tag.endswith("rPh") for part in child.iter())
    return _unescaped("".join(run.text or "" for run in runs if run.tag.rpartition("}")[2] == "t"))


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _cell_formats(styles: Element) -> dict[str, NumberFormat]:
    """By style number."""
    known = {str(number): shown for number, shown in BUILT_IN.items()}
    for entry in styles.iterfind("{*}numFmts/{*}numFmt"):
        known[entry.get("numFmtId", "")] = number_format(entry.get("formatCode", ""))
    formats = styles.iterfind("{*}cellXfs/{*}xf")
    return {str(i): known.get(xf.get("numFmtId", "0"), PLAIN) for i, xf in enumerate(formats)}


def iso_value(text: str, as_date: bool = False) -> Cell:
    """Strict files spell out dates, times of day and durations."""
    if match := re.fullmatch(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?", text):
        days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
        return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    if "-" not in text:
        text = f"1899-12-30T{text.lstrip('T')}"
    moment = datetime.fromisoformat(text).replace(tzinfo=None)
    if moment.year > 1900 or (as_date and moment >= datetime(1900, 3, 1)):
        return moment
    # Excel's day 1 is 1 January 1900, and its day 0 is written as either of the two days before.
    return moment - min(datetime(1899, 12, 31), datetime(moment.year, moment.month, moment.day))
