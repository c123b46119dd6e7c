"""Carrying the sheets that the user added into the newly written workbook.

openpyxl takes over the styles and names, and writes an empty sheet in the place of each. Their XML
is then copied in as it was, because a sheet that passes through openpyxl loses the results of its
formulas, and whatever else openpyxl does not know.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from copy import deepcopy
from io import BytesIO
from typing import Any
from urllib.parse import quote
from xml.etree.ElementTree import tostring
from xml.sax.saxutils import quoteattr
from zipfile import ZipFile

from nwfs_engine._files.reading.formats.xlsx import parse_xml
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import mentions
from nwfs_engine._files.workbook.layout import key
from nwfs_engine._files.workbook.package import Link, Package, SheetPart, links_path, local_name

_CARRIED = ("hyperlink", "comments", "vmlDrawing", "table", "printerSettings", "drawing")
_LINKS = "http://schemas.openxmlformats.org/package/2006/relationships"
_LINK_IDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_SHARED_TEXT = re.compile(
    rb"""(<(\w+:|)c\s[^>]*?\bt=["'])s(["'][^>/]*>)\s*<\2v>\s*(\d+)\s*</\2v>"""
)


def obstacles(package: Package) -> Iterator[str]:
    """What keeps the added sheets from being carried whole."""
    added = package.added_sheets
    for sheet in added:
        links = package.links(sheet.path)
        if sheet.link.kind != "worksheet":
            yield f'the sheet "{sheet.name}"'
        elif mentions(sheet.name, words.CHANGEOVER):
            yield f'the sheet "{sheet.name}", which by its name is read as changeovers'
        elif any(link.kind not in _CARRIED or _is_drawn_on(package, link) for link in links):
            yield f'the objects on sheet "{sheet.name}"'
    if not added:
        return
    for sheet in (sheet for sheet in package.sheets if sheet not in added):
        for link in (link for link in package.links(sheet.path) if link.kind == "table"):
            table = parse_xml(package.read(link.target)).get("displayName", "")
            if any(table.encode() in package.read(other.path) for other in added):
                yield f'the table "{table}" on sheet {sheet.name}'
    if not _has_usable_styles(package):
        yield "the formats of the added sheets"


def _is_drawn_on(package: Package, link: Link) -> bool:
    # LibreOffice writes empty drawings.
    return link.kind == "drawing" and len(parse_xml(package.read(link.target))) > 0


def _has_usable_styles(package: Package) -> bool:
    from openpyxl import Workbook

    try:
        adopt_styles(Workbook(write_only=True), package)
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        return False
    return "purl.oclc.org" not in package.workbook.tag  # Strict XML cannot be mixed with ours.


def adopt_styles(book: Any, package: Package) -> None:
    """Under their old numbers, by which the added sheets refer to them. Call it on a new book."""
    from openpyxl.styles.stylesheet import apply_stylesheet
    from openpyxl.utils.datetime import MAC_EPOCH

    with ZipFile(BytesIO(), "w") as archive:
        if styles := package.part("styles"):
            archive.writestr("xl/styles.xml", styles)
        apply_stylesheet(archive, book)
    book.loaded_theme = package.part("theme")
    if any(e.get("date1904") in ("1", "true") for e in package.workbook.iterfind("{*}workbookPr")):
        book.epoch = MAC_EPOCH


def make_room(book: Any, package: Package) -> None:
    """An empty sheet for each added one, behind the sheet that it followed, and the names."""
    from openpyxl.workbook.defined_name import DefinedName

    first_own, place = book.worksheets[0], 0
    for sheet in package.sheets:
        if sheet in package.added_sheets:
            book.create_sheet(sheet.name, place).sheet_state = sheet.state
        place = list(map(key, book.sheetnames)).index(key(sheet.name)) + 1
    book.active = book.worksheets.index(first_own)
    worksheets = {key(worksheet.title): worksheet for worksheet in book.worksheets}
    for entry in package.workbook.iterfind("{*}definedNames/{*}definedName"):
        name = DefinedName.from_tree(entry)
        scope = None if name.localSheetId is None else package.sheets[name.localSheetId]
        if scope is None:
            book.defined_names.add(name)
        elif scope in package.added_sheets or not name.name.startswith("_xlnm."):
            worksheets[key(scope.name)].defined_names.add(name)


def carry(package: Package, parts: dict[str, bytes], paths: Mapping[str, str]) -> None:
    """Put the added sheets among the `parts` of the new file, at their `paths` by name."""
    others = [
        package.linked(entry)
        for entry in package.workbook.iterfind("{*}externalReferences/{*}externalReference")
    ]
    if others:
        entries = (
            f'<externalReference xmlns:r="{_LINK_IDS}" r:id="kept{link.id}"/>' for link in others
        )
        listed = f"</sheets><externalReferences>{''.join(entries)}</externalReferences>"
        _replace(parts, "xl/workbook.xml", "</sheets>", listed)
    # Formulas that spill over several cells need the metadata.
    links = others + [a for a in package.workbook_links.values() if a.kind == "sheetMetadata"]
    end = "</Relationships>"
    _replace(parts, "xl/_rels/workbook.xml.rels", end, _link_entries(links, "kept") + end)
    for sheet in package.added_sheets:
        parts[paths[sheet.name]] = _standing_alone(package, sheet)
        if own := package.links(sheet.path):
            listed = f'<Relationships xmlns="{_LINKS}">{_link_entries(own)}{end}'
            parts[links_path(paths[sheet.name])] = listed.encode()
            links += own
    _copy_parts(package, links, parts)


def _standing_alone(package: Package, sheet: SheetPart) -> bytes:
    """With its texts in its own cells, and not selected: typing would go to two sheets at once."""

    def inline(cell: re.Match[bytes]) -> bytes:
        text = deepcopy(package.strings[int(cell[4])])
        text.tag, text.tail = "is", None
        for element in text.iter():
            element.tag = cell[2].decode() + local_name(element)
        return cell[1] + b"inlineStr" + cell[3] + tostring(text)

    xml = re.sub(
        rb"""(<(?:\w+:)?sheetView\b[^>]*?)\stabSelected=["']\w+["']""",
        rb"\1",
        package.read(sheet.path),
    )
    return _SHARED_TEXT.sub(inline, xml)


def _link_entries(links: Iterable[Link], prefix: str = "") -> str:
    entries = []
    for link in links:
        inside = f'"/{quote(link.target)}"'
        target = f'{quoteattr(link.target)} TargetMode="External"' if link.is_external else inside
        names = f"Id={quoteattr(prefix + link.id)} Type={quoteattr(link.type)}"
        entries.append(f"<Relationship {names} Target={target}/>")
    return "".join(entries)


def _copy_parts(package: Package, links: Iterable[Link], parts: dict[str, bytes]) -> None:
    for path in (link.target for link in links if not link.is_external):
        if path in parts or path.lower() not in package.names:
            continue
        parts[path] = package.read(path)
        entry = f'PartName="/{quote(path)}" ContentType={quoteattr(package.content_type(path))}'
        _replace(parts, "[Content_Types].xml", "</Types>", f"<Override {entry}/></Types>")
        if further := package.links(path):
            parts[links_path(path)] = package.read(links_path(path))
            _copy_parts(package, further, parts)


def _replace(parts: dict[str, bytes], path: str, old: str, new: str) -> None:
    parts[path] = parts[path].replace(old.encode(), new.encode(), 1)
