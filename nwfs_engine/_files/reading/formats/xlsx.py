"""Cells of .xlsx and .xlsm files, read straight from their XML.

openpyxl will not do here: it fails on strict files and odd styles, and walks through every
formatted empty row.
"""

import re
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from functools import lru_cache, partial
from xml.etree.ElementTree import Element

from nwfs_engine._files.reading.formats.building import (
    EPOCH_1900,
    EPOCH_1904,
    Cells,
    Shelf,
    TooLarge,
    shown_as,
)
from nwfs_engine._files.reading.formats.number_formats import PLAIN, Style, cell_styles
from nwfs_engine._files.reading.formats.package import Package, XmlStream, parse_xml
from nwfs_engine._files.reading.limits import LONGEST_TEXT
from nwfs_engine._files.reading.sheet import Area, Cell, Position, Sheet, Unreadable, column_index

__all__ = ["iso_value", "parse_xml", "read_xlsx"]

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
# The fewest bytes in which a filled cell is commonly written.
_CELL_BYTES = 20
_column_of = lru_cache(maxsize=1 << 14)(column_index)


def read_xlsx(package: Package, main: str) -> list[Sheet]:
    root, parts, shelf = package.tree(main), package.related(main), Shelf()
    reader = _Reader(package, main, root)
    for entry in root.iterfind("{*}sheets/{*}sheet"):
        key = next((value for name, value in entry.items() if name.endswith("}id")), "")
        kind, path = parts.get(key, ("", ""))
        if kind == "worksheet":
            hidden = entry.get("state", "visible") != "visible"
            shelf.add(entry.attrib["name"], hidden, partial(reader.fill, path))
    return shelf.sheets


class _Reader:
    def __init__(self, package: Package, main: str, root: Element) -> None:
        self._package, self._strings, self._styles = package, [], {}
        if path := package.optional(main, "sharedStrings"):
            stream = XmlStream(package.pieces(path))
            self._strings = [_text(item) or None for item in stream.children(stream.find("."))]
        if path := package.optional(main, "styles"):
            self._styles = {str(i): style for i, style in enumerate(_styles(package.tree(path)))}
        from_1904 = any(_is_set(e, "date1904") for e in root.iterfind("{*}workbookPr"))
        self._epoch = EPOCH_1904 if from_1904 else EPOCH_1900
        calculation = root.iterfind("{*}calcPr")
        self._is_uncalculated = any(_is_set(e, "fullCalcOnLoad") for e in calculation)

    def fill(self, path: str, cells: Cells) -> None:
        package = self._package
        if package.size(path) > _CELL_BYTES * cells.cells_left:
            # Counting is many times faster than reading.
            values = (
                piece.count(b"</v>") + piece.count(b"</is>") for piece in package.pieces(path)
            )
            if sum(values) > cells.cells_left:
                raise TooLarge
        stream = XmlStream(_without_empty_rows(package.pieces(path)))
        formulas = self._read_rows(stream.children(stream.find("{*}sheetData")), cells)
        cells.formulas.update(formulas)
        if self._is_uncalculated and all(cells.rows[row][column] == 0 for row, column in formulas):
            # Some programs write formulas with 0 for a result, and leave the work to Excel.
            for (row, column), formula in formulas.items():
                cells.rows[row][column] = Unreadable(f"={formula}")
        root = stream.whole()
        for span in root.iterfind("{*}cols/{*}col"):
            if _is_set(span, "hidden"):
                cells.hide_columns(int(span.attrib["min"]) - 1, int(span.attrib["max"]) - 1)
        references = (e.get("ref", "") for e in root.iterfind("{*}mergeCells/{*}mergeCell"))
        cells.merged += (Area.parse(reference) for reference in references if ":" in reference)

    def _read_rows(self, rows: Iterable[Element], cells: Cells) -> dict[Position, str | None]:
        """Returns the formulas."""
        formulas, row, put, styles, strings = {}, -1, cells.put, self._styles, self._strings
        for element in rows:
            if row < 0:
                space = element.tag.removesuffix("row")
                value_tag, formula_tag, inline_tag = (space + tag for tag in ("v", "f", "is"))
            row, column = int(element.get("r") or row + 2) - 1, -1
            if element.get("hidden") and _is_set(element, "hidden"):
                cells.hidden_rows.add(row)
            for cell in element:
                reference = cell.get("r")
                column = _column_of(reference.rstrip("0123456789")) if reference else column + 1
                if not len(cell):
                    continue
                first, kind = cell[0], cell.get("t", "n")
                style = styles.get(cell.get("s", "0"), PLAIN)
                stored = first.text or ""
                # Whole numbers and simple texts are nearly all that a large table holds.
                if first.tag == value_tag and len(stored) < 16 and stored.isdecimal():
                    if kind == "n" and style is PLAIN:
                        put(row, column, int(stored))
                        continue
                    if kind == "s" and int(stored) < len(strings):
                        put(row, column, strings[int(stored)], style)
                        continue
                if first.tag == inline_tag:
                    put(row, column, _text(first) or None, style)
                elif (value := self._value(cell, space, style)) is not None:
                    put(row, column, value, style)
                    if first.tag == formula_tag:
                        formulas[row, column] = first.text
        return formulas

    def _value(self, cell: Element, space: str, style: Style) -> Cell:
        kind, stored = cell.get("t", "n"), cell.findtext(space + "v")
        if kind == "inlineStr" and (inline := cell.find(space + "is")) is not None:
            return _text(inline) or None
        if not stored:
            formula = cell.findtext(space + "f")
            gave_empty_text = kind == "str" and stored is not None
            return None if formula is None or gave_empty_text else Unreadable(f"={formula}")
        if kind == "b":
            return stored in ("1", "true")
        if kind == "e":
            return Unreadable(stored[:LONGEST_TEXT])
        try:
            if kind == "n":
                return shown_as(float(stored), style, self._epoch)
            if kind == "s":
                return self._strings[int(stored)]
            if kind == "d":
                return iso_value(stored, style.has_date)
        except (ValueError, IndexError, OverflowError):
            # One cell that its exporter wrote badly, as in 2,5, must not cost the whole file.
            if kind == "s":
                return Unreadable("#REF!")
        return _unescaped(stored[:LONGEST_TEXT])


def _without_empty_rows(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """Drops runs of rows that hold only formatting, at the speed of a byte search."""
    rest, prefix = b"", None
    for piece in pieces:
        xml, rest = rest + piece, b""
        if prefix is None and (opening := re.search(rb"<(\w+:|)sheetData>", xml)):
            prefix = opening[1]
        if prefix is not None and (cut := xml.rfind(row_start := b"<%brow r=" % prefix)) > 0:
            xml, rest = xml[:cut], xml[cut:]
            # One byte is found fastest, and formatting seldom has the letters of <v>, <f> and
            # inlineStr.
            may_be_filled = b"v" in xml or b"f" in xml or b"S" in xml
            marks = (b"<%b%b" % (prefix, tag) for tag in (b"v", b"is", b"f") if may_be_filled)
            if xml.startswith(row_start) and not any(mark in xml for mark in marks):
                continue
        yield xml
    if rest:
        yield rest


def _is_set(element: Element, attribute: str) -> bool:
    return element.get(attribute) in ("1", "true")


def _text(item: Element) -> str:
    """Plain or rich text, without the phonetic guides of East Asian cells."""
    if len(item) == 1 and item[0].tag.endswith("}t"):
        return _unescaped(item[0].text or "")[:LONGEST_TEXT]
    runs = (part for child in item if not child.tag.endswith("rPh") for part in child.iter())
    texts = (run.text or "" for run in runs if run.tag.rpartition("}")[2] == "t")
    return _unescaped("".join(texts))[:LONGEST_TEXT]


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _styles(root: Element) -> list[Style]:
    codes = {
        _whole(entry, "numFmtId"): entry.get("formatCode", "")
        for entry in root.iterfind("{*}numFmts/{*}numFmt")
    }
    struck = {
        number
        for number, font in enumerate(root.iterfind("{*}fonts/{*}font"))
        if any(line.get("val", "1") in ("1", "true") for line in font.iterfind("{*}strike"))
    }
    used = root.iterfind("{*}cellXfs/{*}xf")
    return cell_styles(
        codes, ((_whole(xf, "numFmtId"), _whole(xf, "fontId") in struck) for xf in used)
    )


def _whole(element: Element, attribute: str) -> int:
    text = element.get(attribute, "")
    return int(text) if text.isdecimal() else 0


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
