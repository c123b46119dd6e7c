"""Cells of .ods files, read straight from their XML, in which runs of equal cells are counted."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from xml.etree.ElementTree import Element

from nwfs_engine._files.reading.formats.building import (
    EPOCH_1900,
    Cells,
    Shelf,
    TooLarge,
    shown_as,
)
from nwfs_engine._files.reading.formats.number_formats import PLAIN, Style
from nwfs_engine._files.reading.formats.package import Package, XmlStream
from nwfs_engine._files.reading.formats.xlsx import iso_value
from nwfs_engine._files.reading.limits import LONGEST_TEXT
from nwfs_engine._files.reading.sheet import LAST_COLUMN, Area, Cell, Sheet, Unreadable

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style")
)
_ROW, _COLUMN = _TABLE + "table-row", _TABLE + "table-column"
_GROUPS = tuple(_TABLE + name for name in ("table-row-group", "table-rows", "table-header-rows"))
_SPACING = {_TEXT + "s": " ", _TEXT + "tab": "\t", _TEXT + "line-break": "\n"}


def read_ods(package: Package) -> list[Sheet]:
    stream, shelf = XmlStream(package.pieces("content.xml")), Shelf()
    body = stream.find("{*}body/{*}spreadsheet")
    if body is None:
        raise ValueError("another kind of document")
    hidden, struck = _marked_styles(stream.find("."))
    while (table := stream.next_child(body)) is not None:
        lines = _lines(stream, table)
        if table.tag == _TABLE + "table":
            is_hidden = table.get(_TABLE + "style-name") in hidden
            shelf.add(table.get(_TABLE + "name", ""), is_hidden, partial(_fill, lines, struck))
        for _ in lines:
            pass
        del body[0]
    stream.whole()
    return shelf.sheets


def _marked_styles(root: Element | None) -> tuple[set[str | None], set[str | None]]:
    """The names of the styles that hide a sheet, and of those that strike a cell through."""
    hidden, struck = set(), set()
    for style in () if root is None else root.iterfind("{*}automatic-styles/{*}style"):
        if any(part.get(_TABLE + "display") == "false" for part in style):
            hidden.add(style.get(_STYLE + "name"))
        if any(part.get(_STYLE + "text-line-through-style", "none") != "none" for part in style):
            struck.add(style.get(_STYLE + "name"))
    return hidden, struck


def _lines(stream: XmlStream, parent: Element) -> Iterator[Element]:
    """The columns and then the rows, out of any groups."""
    while (child := stream.next_child(parent)) is not None:
        if child.tag in _GROUPS:
            yield from _lines(stream, child)
            del parent[0]
        else:
            stream.take_first(parent)
            yield from [child] if child.tag == _ROW else child.iter(_COLUMN)


def _fill(lines: Iterator[Element], struck: set[str | None], cells: Cells) -> None:
    row = column = 0
    for line in lines:
        is_hidden = line.get(_TABLE + "visibility") in ("collapse", "filter")
        if line.tag == _COLUMN:
            count = _count(line, "columns-repeated")
            if is_hidden:
                cells.hide_columns(column, column + count - 1)
            column += count
        else:
            rows = range(row, row := row + _count(line, "rows-repeated"))
            if _fill_rows(line, rows, struck, cells) and is_hidden:
                cells.hidden_rows.update(rows)


def _fill_rows(line: Element, rows: range, struck: set[str | None], cells: Cells) -> bool:
    """Whether they hold anything."""
    column, before = 0, cells.cells_left
    for cell in line:
        columns = range(column, column := column + _count(cell, "columns-repeated"))
        height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        value, style = _value(cell)
        if value is None:
            continue
        if len(rows) * len(columns) > cells.cells_left or column > LAST_COLUMN + 1:
            raise TooLarge
        if height * width > 1:
            cells.merged.append(Area(rows[0], columns[0], rows[0] + height - 1, column + width - 2))
        if cell.get(_TABLE + "style-name") in struck:
            style = replace(style, struck=True)
        for position in product(rows, columns):
            cells.put(*position, value, style)
    return cells.cells_left < before


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _value(cell: Element) -> tuple[Cell, Style]:
    kind, formula = cell.get(_OFFICE + "value-type"), cell.get(_TABLE + "formula")
    shown = "\n".join(map(_shown, cell.findall(_TEXT + "p")))[:LONGEST_TEXT]
    if formula and "error" in cell.attrib.values():
        return Unreadable(shown or "#N/A"), PLAIN
    if formula and not len(cell) and not kind:
        return Unreadable(formula[formula.find("=") :]), PLAIN
    try:
        if kind in ("float", "percentage", "currency"):
            number = shown_as(float(cell.get(_OFFICE + "value", "")), PLAIN, EPOCH_1900)
            if re.fullmatch(r"0\d+", shown):
                return number, Style(digits=len(shown))
            suffix = re.fullmatch(r"[\d.,]+ ?([^\W\d]+(?:/\w+)?)\.?", shown)
            return number, Style(suffix=suffix[1]) if suffix else PLAIN
        if kind in ("date", "time"):
            moment = iso_value(cell.get(f"{_OFFICE}{kind}-value", ""), kind == "date")
            return moment, Style(has_time=":" in shown)
    except (ValueError, OverflowError):
        return shown or None, PLAIN
    if kind == "boolean":
        return cell.get(_OFFICE + "boolean-value") == "true", PLAIN
    return cell.get(_OFFICE + "string-value") or shown or None, PLAIN


def _shown(element: Element) -> str:
    if element.tag in _SPACING:
        return _SPACING[element.tag] * min(int(element.get(_TEXT + "c", 1)), 100)
    return (element.text or "") + "".join(_shown(part) + (part.tail or "") for part in element)
