"""The parts of a zipped workbook, and their XML, read in pieces of bounded size."""

import posixpath
from collections.abc import Iterable, Iterator
from urllib.parse import unquote
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from nwfs_engine._files.reading.formats.building import TooLarge

# Small enough for other threads to get their turn.
_CHUNK = 1 << 16
# Tags and attributes that may be held at once, each of which takes some hundred bytes.
_MOST_NODES = 1_500_000
_MOST_BYTES = 64 << 20


class Package:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._parts = {p.filename.replace("\\", "/").lower(): p for p in archive.infolist()}
        # No spreadsheet uses the other methods, which zipfile unpacks without a bound.
        if {part.compress_type for part in self._parts.values()} - {ZIP_STORED, ZIP_DEFLATED}:
            raise PermissionError if self._is_flagged else ValueError

    @property
    def _is_flagged(self) -> bool:
        return any(part.flag_bits & 1 for part in self._parts.values())

    @property
    def is_encrypted(self) -> bool:
        manifest = "META-INF/manifest.xml"
        return self._is_flagged or (
            self.has(manifest) and b"encryption-data" in b"".join(self.pieces(manifest))
        )

    def has(self, path: str) -> bool:
        return path.lower() in self._parts

    def size(self, path: str) -> int:
        return self._parts[path.lower()].file_size

    def pieces(self, path: str | None) -> Iterator[bytes]:
        """Nothing for no `path`."""
        if path is not None:
            with self._archive.open(self._parts[path.lower()]) as file:
                yield from iter(lambda: file.read(_CHUNK), b"")

    def tree(self, path: str) -> Element:
        return XmlStream(self.pieces(path)).whole()

    def main_part(self) -> str | None:
        return dict(self.related("").values()).get("officeDocument")

    def related(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part that `path` refers to, by id."""
        folder, name = posixpath.split(path)
        links = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, unquote(link.attrib["Target"])))[1:],
            )
            for link in (self.tree(links) if self.has(links) else ())
        }

    def optional(self, main: str, kind: str) -> str | None:
        """The path of the workbook's part of that kind, if it has one."""
        path = dict(self.related(main).values()).get(kind)
        return path if path and self.has(path) else None


class XmlStream:
    """A document that is parsed as its elements are asked for. Raises TooLarge for huge ones."""

    def __init__(self, pieces: Iterable[bytes]) -> None:
        builder = TreeBuilder()
        # The builder shows no root until the end, so the document grows inside one of ours.
        self._holder = builder.start("holder", {})
        self._parser, self._pieces = XMLParser(target=builder), iter(pieces)
        self._nodes = self._bytes = 0
        self._tail, self._is_closed = b"", False

    def whole(self) -> Element:
        """All that was not handed out by `children`."""
        while self._read_on():
            pass
        return self._holder[0]

    def find(self, path: str) -> Element | None:
        """The element at `path` below the root, perhaps unfinished; "." is the root."""
        while (found := self._holder.find(f"*/{path}")) is None and self._read_on():
            pass
        return found

    def children(self, parent: Element | None) -> Iterator[Element]:
        """Hands out each child of `parent` once it is whole, and forgets it."""
        while parent is not None and self.next_child(parent) is not None:
            yield self.take_first(parent)
            finished = parent[:-1]
            del parent[: len(finished)]
            yield from finished

    def take_first(self, parent: Element) -> Element:
        """Its first child, once that is whole."""
        while len(parent) == 1 and self._is_open(parent) and self._read_on():
            pass
        child = parent[0]
        del parent[0]
        self._nodes = self._bytes = 0
        return child

    def next_child(self, parent: Element) -> Element | None:
        """The first child that `parent` still has, perhaps unfinished."""
        while not len(parent) and self._is_open(parent) and self._read_on():
            pass
        return parent[0] if len(parent) else None

    def _is_open(self, element: Element) -> bool:
        """Whether nothing has been read that comes after it."""
        last = self._holder
        while last is not element and len(last):
            last = last[-1]
        return last is element

    def _read_on(self) -> bool:
        piece = next(self._pieces, None)
        if piece is None:
            if not self._is_closed:
                self._is_closed = True
                self._parser.close()
            return False
        # Entities could make a few bytes stand for gigabytes.
        if not len(self._holder) and b"<!DOCTYPE" in (self._tail + piece).replace(b"\0", b""):
            raise ValueError("workbooks declare no document type")
        self._tail = piece[-20:]
        self._nodes += piece.count(b"<") + piece.count(b"=")
        self._bytes += len(piece)
        if self._nodes > _MOST_NODES or self._bytes > _MOST_BYTES:
            raise TooLarge
        self._parser.feed(piece)
        return True


def parse_xml(xml: bytes) -> Element:
    return XmlStream(xml[at : at + _CHUNK] for at in range(0, len(xml), _CHUNK)).whole()
