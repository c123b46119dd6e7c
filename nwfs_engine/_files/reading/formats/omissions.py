"""What calamine does not tell of .ods, .xls and .xlsb sheets: errors, formats and what is hidden.

It reads an error cell as empty, which "blanks as 0" would silently turn into a time.
"""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from struct import unpack_from
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from nwfs_engine._files.reading.formats.number_formats import (
    BUILT_IN,
    PLAIN,
    NumberFormat,
    number_format,
)
from nwfs_engine._files.reading.formats.xlsx import parse_xml
from nwfs_engine._files.reading.sheet import LAST_COLUMN, LAST_ROW, Position

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_REPEATS = 2000


@dataclass
class Omissions:
    errors: dict[Position, str] = field(default_factory=dict)
    padded: dict[Position, str] = field(default_factory=dict)
    formats: dict[Position, NumberFormat] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)

    def add_error(self, row: int, column: int, code: int) -> None:
        self.errors[row, column] = _ERRORS.get(code, "#N/A")

    def hide_columns(self, first: int, last: int) -> None:
        self.hidden_columns.update(range(first, min(last, LAST_COLUMN) + 1))


def of_ods(archive: ZipFile) -> list[Omissions]:
    """One for each sheet, in order."""
    sheets = []
    for table in parse_xml(archive.read("content.xml")).iterfind(".//{*}spreadsheet/{*}table"):
        sheets.append(sheet := Omissions())
        for columns, element in _spans(table.iterfind(".//{*}table-column"), "columns"):
            if _attribute(element, "visibility") in ("collapse", "filter"):
                sheet.hide_columns(columns[0], columns[-1])
        for rows, element in _spans(table.iterfind(".//{*}table-row"), "rows"):
            if not any(len(cell) or _attribute(cell, "formula") for cell in element):
                continue
            if _attribute(element, "visibility") in ("collapse", "filter"):
                sheet.hidden_rows.update(rows)
            for columns, cell in _spans(iter(element), "columns"):
                shown = "".join(text for p in cell.iterfind("{*}p") for text in p.itertext())
                formula = _attribute(cell, "formula")
                if formula and "error" in cell.attrib.values():
                    sheet.errors[rows[0], columns[0]] = shown or "#N/A"
                elif formula and not len(cell) and not _attribute(cell, "value-type"):
                    sheet.errors[rows[0], columns[0]] = formula[formula.find("=") :]
                elif re.fullmatch(r"0\d+", shown):
                    sheet.padded[rows[0], columns[0]] = shown
                elif (seen := _ods_format(cell, shown)) is not PLAIN:
                    sheet.formats |= dict.fromkeys(
                        product(rows[:_REPEATS], columns[:_REPEATS]), seen
                    )
    return sheets


def _ods_format(cell: Element, shown: str) -> NumberFormat:
    if suffix := re.fullmatch(r"[\d.,]+ ?([^\W\d]+)\.?", shown):
        is_number = _attribute(cell, "value-type") == "float"
        return NumberFormat(suffix=suffix[1]) if is_number else PLAIN
    is_timed = ":" in shown and _attribute(cell, "date-value")
    return NumberFormat(has_date=True, has_time=True) if is_timed else PLAIN


def _attribute(element: Element, name: str) -> str:
    return next((value for key, value in element.items() if key.endswith(f"}}{name}")), "")


def _spans(elements: Iterator[Element], what: str) -> Iterator[tuple[range, Element]]:
    start = 0
    for element in elements:
        end = min(start + int(_attribute(element, f"number-{what}-repeated") or 1), LAST_ROW + 1)
        if end > start:
            yield range(start, end), element
        start = end


def of_xls(data: bytes) -> list[Omissions]:
    """From the records of [MS-XLS]."""
    from olefile import OleFileIO

    with OleFileIO(io.BytesIO(data)) as file:
        stream = file.openstream("Workbook" if file.exists("Workbook") else "Book").read()
    sheets, formats = [], _xls_formats(stream)
    for start in (unpack_from("<I", b)[0] for kind, b in _xls_records(stream, 0) if kind == 0x85):
        sheets.append(sheet := Omissions())
        for kind, body in _xls_records(stream, start):
            if kind == 0x208 and body[12] & 0x20:  # Row
                sheet.hidden_rows.add(unpack_from("<H", body)[0])
            elif kind == 0x7D and body[8] & 1:  # ColInfo
                sheet.hide_columns(*unpack_from("<HH", body))
            elif kind == 0x205 and body[7]:  # BoolErr
                sheet.add_error(*unpack_from("<HH2xB", body))
            elif kind == 0x06 and body[6] == 2 and body[12:14] == b"\xff\xff":  # Formula
                sheet.add_error(*unpack_from("<HH4xB", body))
            elif kind in (0x203, 0x27E, 0xBD):  # Number, RK, MulRk
                row, first = unpack_from("<HH", body)
                styles = range(4, len(body) - 2, 6) if kind == 0xBD else [4]
                for column, at in enumerate(styles, first):
                    if shown := formats.get(unpack_from("<H", body, at)[0]):
                        sheet.formats[row, column] = shown
    return sheets


def _xls_formats(stream: bytes) -> dict[int, NumberFormat]:
    """By style number, for those that are not plain."""
    known, used = dict(BUILT_IN), []
    for kind, body in _xls_records(stream, 0):
        if kind == 0x41E and len(body) > 5:  # Format
            code = body[5:].decode("utf-16-le" if body[4] == 1 else "latin-1", "replace")
            known[unpack_from("<H", body)[0]] = number_format(code)
        elif kind == 0xE0:  # XF
            used.append(unpack_from("<2xH", body)[0])
    return {style: known[n] for style, n in enumerate(used) if known.get(n, PLAIN) is not PLAIN}


def _xls_records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    while position + 4 <= len(stream):
        kind, size = unpack_from("<HH", stream, position)
        if kind == 0x0A:  # EOF
            return
        position += 4 + size
        yield kind, stream[position - size : position]


def of_xlsb(archive: ZipFile) -> list[Omissions]:
    """From the records of [MS-XLSB]."""
    links = parse_xml(archive.read("xl/_rels/workbook.bin.rels"))
    paths = {link.attrib["Id"]: link.attrib["Target"].removeprefix("/xl/") for link in links}
    sheets = []
    for entry in (b for kind, b in _xlsb_records(archive.read("xl/workbook.bin")) if kind == 156):
        link = entry[12 : 12 + 2 * unpack_from("<I", entry, 8)[0]].decode("utf-16-le")
        sheets.append(sheet := Omissions())
        row = 0
        for kind, body in _xlsb_records(archive.read(f"xl/{paths[link]}")):
            if kind == 0:  # BrtRowHdr
                row = unpack_from("<I", body)[0]
                if body[11] & 0x10:
                    sheet.hidden_rows.add(row)
            elif kind == 60 and body[16] & 1:  # BrtColInfo
                sheet.hide_columns(*unpack_from("<II", body))
            elif kind in (3, 11):  # BrtCellError, BrtFmlaError
                sheet.add_error(row, *unpack_from("<I4xB", body))
    return sheets


def _xlsb_records(data: bytes) -> Iterator[tuple[int, bytes]]:
    stream = io.BytesIO(data)

    def number() -> int:
        value = shift = 0
        while (byte := stream.read(1)[0]) & 0x80 and shift < 28:
            value, shift = value | (byte & 0x7F) << shift, shift + 7
        return value | byte << shift

    while stream.tell() < len(data):
        kind = number()
        yield kind, stream.read(number())
