"""The parts of an .xlsx file that is about to be saved over, read only as far as is needed."""

import posixpath
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from urllib.parse import unquote
from xml.etree.ElementTree import Element, XMLPullParser
from zipfile import ZipFile

from nwfs_engine._files.reading.formats.xlsx import parse_xml
from nwfs_engine._files.reading.sheet import column_index
from nwfs_engine._files.workbook import layout
from nwfs_engine._files.workbook.layout import key

_SETTINGS_ROWS, _PIECE = 100, 1024


@dataclass(frozen=True)
class Link:
    """From one part to another, whose `target` is then its path, or to something outside."""

    id: str
    type: str
    target: str
    is_external: bool

    @property
    def kind(self) -> str:
        return self.type.rpartition("/")[2]


@dataclass(frozen=True)
class SheetPart:
    name: str
    state: str
    link: Link

    @property
    def path(self) -> str:
        return self.link.target


class Package:
    """A damaged file raises what zipfile and the XML parser do."""

    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self.names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        main = {link.kind: link.target for link in self.links("")}["officeDocument"]
        self.workbook = parse_xml(self.read(main))
        self.workbook_links = {link.id: link for link in self.links(main)}
        self.sheets = [
            SheetPart(entry.attrib["name"], entry.get("state", "visible"), self.linked(entry))
            for entry in self.workbook.iterfind("{*}sheets/{*}sheet")
        ]

    def read(self, path: str) -> bytes:
        return self.archive.read(self.names[path.lower()])

    def part(self, kind: str) -> bytes | None:
        """The workbook's one part of that kind."""
        paths = (link.target for link in self.workbook_links.values() if link.kind == kind)
        return next((self.read(path) for path in paths if path.lower() in self.names), None)

    def linked(self, entry: Element) -> Link:
        """What an entry of the workbook's own XML refers to."""
        ids = [value for name, value in entry.items() if name.endswith("}id")]
        return self.workbook_links[ids[0]]

    def links(self, path: str) -> list[Link]:
        if links_path(path).lower() not in self.names:
            return []
        links = []
        for entry in parse_xml(self.read(links_path(path))):
            target, is_external = entry.attrib["Target"], entry.get("TargetMode") == "External"
            if not is_external:
                folder = posixpath.dirname(path)
                target = posixpath.normpath(posixpath.join("/", folder, unquote(target)))[1:]
            links.append(Link(entry.attrib["Id"], entry.attrib["Type"], target, is_external))
        return links

    def content_type(self, path: str) -> str:
        types = parse_xml(self.read("[Content_Types].xml"))
        known = {e.get("PartName", e.get("Extension", "")).lower(): e for e in types}
        entry = known.get(f"/{path.lower()}", known.get(path.rpartition(".")[2].lower()))
        return "application/xml" if entry is None else entry.attrib["ContentType"]

    @cached_property
    def strings(self) -> list[Element]:
        return list(parse_xml(self.part("sharedStrings") or b"<none/>"))

    @cached_property
    def properties(self) -> dict[str, str]:
        if "docprops/custom.xml" not in self.names:
            return {}
        entries = parse_xml(self.read("docProps/custom.xml"))
        return {entry.get("name", ""): "".join(entry.itertext()).strip() for entry in entries}

    @cached_property
    def version(self) -> int:
        """Of the format, or 0 if this is no saved plan."""
        sheets = (sheet for sheet in self.sheets if key(sheet.name) == key(layout.SETTINGS))
        for row in (row for sheet in sheets for row in self.top(sheet, _SETTINGS_ROWS)[1]):
            if key(row.get(0)) == key(layout.VERSION) and key(row.get(1)):
                return max(int(float(row[1].replace(",", "."))), 1)
        return 0

    @cached_property
    def added_sheets(self) -> list[SheetPart]:
        return [sheet for sheet in self.sheets if not layout.own_name(sheet.name, self.version)]

    def top(self, sheet: SheetPart, rows: int) -> tuple[list[Element], list[dict[int, str]]]:
        """A sheet's column settings, and the text in its first `rows` rows by column."""
        columns: list[Element] = []
        found: list[dict[int, str]] = []
        for element in self._elements(sheet.path):
            if local_name(element) == "col":
                columns.append(element)
            elif local_name(element) == "row":
                found.append({_column(c, n): self._text(c) for n, c in enumerate(element)})
                if len(found) == rows:
                    break
        return columns, found

    def _elements(self, path: str) -> Iterator[Any]:
        parser: Any = XMLPullParser()
        with self.archive.open(self.names[path.lower()]) as file:
            while piece := file.read(_PIECE):
                parser.feed(piece)
                yield from (element for _, element in parser.read_events())

    def _text(self, cell: Element) -> str:
        if cell.get("t") == "s" and (index := cell.findtext("{*}v")):
            cell = self.strings[int(index)]
        return "".join(e.text or "" for e in cell.iter() if local_name(e) in ("t", "v"))


def links_path(path: str) -> str:
    folder, name = posixpath.split(path)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _column(cell: Element, place: int) -> int:
    return column_index(cell.attrib["r"].rstrip("0123456789")) if "r" in cell.attrib else place
