"""Cells of .xlsb files, from the records of [MS-XLSB]."""

from collections.abc import Iterator
from functools import partial
from struct import pack, unpack, unpack_from

from nwfs_engine._files.reading.formats.building import (
    EPOCH_1900,
    EPOCH_1904,
    Cells,
    Shelf,
    shown_as,
)
from nwfs_engine._files.reading.formats.number_formats import PLAIN, Style, cell_styles
from nwfs_engine._files.reading.formats.package import Package
from nwfs_engine._files.reading.limits import LONGEST_TEXT
from nwfs_engine._files.reading.sheet import Area, Cell, Sheet, Unreadable

_ROW, _BLANK, _PACKED, _ERROR, _TRUTH, _REAL, _TEXT, _SHARED = range(8)
_FORMULAS = {8: _TEXT, 9: _REAL, 10: _TRUTH, 11: _ERROR}
# Cells that give no column, because each follows the one before.
_SHORT = {kind + 11: kind for kind in range(_BLANK, _SHARED + 1)}
_SHARED_TEXT, _FONT, _FORMAT, _STYLE, _COLUMNS, _RICH_TEXT = 19, 43, 44, 47, 60, 62
_PROPERTIES, _SHEET, _MERGED, _CELL_STYLES = 153, 156, 176, 617


def read_xlsb(package: Package, main: str) -> list[Sheet]:
    reader, parts, shelf = _Reader(package, main), package.related(main), Shelf()
    for kind, body in _records(package, main):
        if kind == _PROPERTIES and body[0] & 1:
            reader.epoch = EPOCH_1904
        elif kind == _SHEET:
            link = _text(body, 8)
            part, path = parts.get(link, ("", ""))
            if part == "worksheet":
                shelf.add(_text(body, 12 + 2 * len(link)), body[0] != 0, partial(reader.fill, path))
    return shelf.sheets


class _Reader:
    def __init__(self, package: Package, main: str) -> None:
        self._package, self.epoch = package, EPOCH_1900
        texts = _records(package, package.optional(main, "sharedStrings"))
        self._strings = [_text(body, 1) for kind, body in texts if kind == _SHARED_TEXT]
        self._styles = _styles(_records(package, package.optional(main, "styles")))

    def fill(self, path: str, cells: Cells) -> None:
        row, column = 0, -1
        for kind, body in _records(self._package, path):
            if not body:
                continue
            if kind == _ROW:
                row, column = unpack_from("<I", body)[0], -1
                if body[11] & 0x10:
                    cells.hidden_rows.add(row)
            elif kind in _SHORT:
                column += 1
                cells.put(row, column, *self._value(_SHORT[kind], body))
            elif kind <= max(_FORMULAS) or kind == _RICH_TEXT:
                column = unpack_from("<I", body)[0]
                cells.put(row, column, *self._value(_FORMULAS.get(kind, kind), body[4:]))
            elif kind == _COLUMNS and body[16] & 1:
                cells.hide_columns(*unpack_from("<II", body))
            elif kind == _MERGED:
                top, bottom, left, right = unpack_from("<4I", body)
                cells.merged.append(Area(top, left, bottom, right))

    def _value(self, kind: int, body: bytes) -> tuple[Cell, Style]:
        number = unpack_from("<I", body)[0] & 0xFFFFFF
        style = self._styles[number] if number < len(self._styles) else PLAIN
        value: Cell = None
        if kind in (_PACKED, _REAL):
            stored = _unpacked(body[4:8]) if kind == _PACKED else unpack_from("<d", body, 4)[0]
            value = shown_as(stored, style, self.epoch)
        elif kind in (_TEXT, _RICH_TEXT):
            value = _text(body, 4 if kind == _TEXT else 5) or None
        elif kind == _SHARED:
            value = self._strings[unpack_from("<I", body, 4)[0]] or None
        elif kind in (_ERROR, _TRUTH):
            value = Unreadable.of_code(body[4]) if kind == _ERROR else bool(body[4])
        return value, style


def _unpacked(four: bytes) -> float:
    """Thirty bits of a whole number or of a double, and a flag for hundredths."""
    bits = unpack("<i", four)[0]
    number = bits >> 2 if bits & 2 else unpack("<d", pack("<4xi", bits & ~3))[0]
    return number / (100 if bits & 1 else 1)


def _text(body: bytes, at: int) -> str:
    length = min(unpack_from("<I", body, at)[0], LONGEST_TEXT)
    return body[at + 4 : at + 4 + 2 * length].decode("utf-16-le", "replace")


def _styles(records: Iterator[tuple[int, bytes]]) -> list[Style]:
    codes, struck, used = {}, [], list[tuple[int, bool]]()
    for kind, body in records:
        if kind == _FORMAT:
            codes[unpack_from("<H", body)[0]] = _text(body, 2)
        elif kind == _FONT:
            struck.append(bool(body[2] & 8))
        elif kind == _CELL_STYLES:
            used = []  # Those before belong to named styles, not to cells.
        elif kind == _STYLE:
            number, font = unpack_from("<2xHH", body)
            used.append((number, font < len(struck) and struck[font]))
    return cell_styles(codes, used)


def _records(package: Package, path: str | None) -> Iterator[tuple[int, bytes]]:
    data, at = b"".join(package.pieces(path)), 0

    def number() -> int:
        nonlocal at
        value = shift = 0
        while (byte := data[at]) & 0x80 and shift < 21:
            value, shift, at = value | (byte & 0x7F) << shift, shift + 7, at + 1
        at += 1
        return value | byte << shift

    while at < len(data):
        kind, size = number(), number()
        at += size
        yield kind, data[at - size : at]
