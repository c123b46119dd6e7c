"""Lists that hold no times, but name the jobs or products of a table that does."""

from collections.abc import Iterable

from nwfs_engine._files.reading.language.headings import Meaning, meaning
from nwfs_engine._files.reading.language.units import split_unit
from nwfs_engine._files.reading.tables.header import Header
from nwfs_engine._files.reading.tables.table import Kind, Table

_HEADING_ROWS = 15


class Names:
    """Found whatever their case, spacing and leading zeros, unless that leaves a choice."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact = set(names) - {""}
        self._loose: dict[str, str | None] = {}
        for name in self._exact:
            key = self._key(name)
            self._loose[key] = None if key in self._loose else name

    @staticmethod
    def _key(name: str) -> str:
        return "".join(name.casefold().split()).lstrip("0")

    def find(self, text: str) -> str | None:
        return text if text in self._exact else self._loose.get(self._key(text)) if text else None

    def __contains__(self, text: str) -> bool:
        return self.find(text) is not None

    def share_of(self, texts: Iterable[str]) -> float:
        """How many of the different `texts` are among the names, from 0 to 1."""
        distinct = set(texts) - {""}
        return sum(text in self for text in distinct) / max(len(distinct), 1)


def list_header(table: Table, names: Names, has_header: bool | None = None) -> Header:
    """A list may hold no number by which to tell its headings, but it holds known `names`."""
    top = table.records[:_HEADING_ROWS] if has_header is not False else []
    heading = None
    for record in top:
        texts = [text for field in table.fields if (text := table.text(record, field))]
        is_words = all(table.kind(record, f) in (Kind.TEXT, Kind.EMPTY) for f in table.fields)
        is_known = is_words and any(meaning(text) is not Meaning.UNKNOWN for text in texts)
        is_wide = len(texts) >= min(2, len(table.fields))
        if any(text in names for text in texts) and (heading is not None or not is_known):
            break
        if is_words and is_wide:
            heading = record
            if is_known and len(texts) > len(table.fields) / 2:
                break
        elif is_wide and heading is not None:
            break
    heading = top[0] if heading is None and has_header else heading
    if heading is None:
        return Header(table)
    titles = {field: table.text(heading, field) for field in table.fields}
    units = {field: unit for field in titles if (unit := split_unit(titles[field])[1])}
    return Header(table.only([r for r in table.records if r > heading]), [heading], titles, units)
