"""CSV and other text tables: their encoding, their separator and their cells."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from nwfs_engine._files.reading.sheet import MAX_CELLS, Cell, Sheet
from nwfs_engine._files.reading.values import looks_like_time
from nwfs_engine._model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# In order of preference: a semicolon beats the decimal commas between it and the next one.
_SEPARATORS = ("\t", ";", "|", ",", "  ", " ")
_SAMPLE_ROWS = 200


def decode(data: bytes) -> tuple[str, list[str]] | None:
    """The text and any note on its encoding; None if the data is not text."""
    notes = []
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:2000].count(0) > len(data[:2000]) / 5:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding or 0 in data:
            return None
        encoding = guess_code_page(data)
        text = data.decode(encoding, "replace")
        notes.append(
            f"The file does not state its encoding and was read as {encoding}. "
            "If names look wrong, save it as CSV UTF-8."
        )
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    controls = sum(unicodedata.category(c) in ("Cc", "Cs") and not c.isspace() for c in text[:2000])
    return None if "\x00" in text or controls > 2 + len(text[:2000]) / 50 else (text, notes)


def guess_code_page(data: bytes) -> str:
    return "cp1252"


def split_text(text: str, notes: Sequence[str] = ()) -> Sheet:
    text = re.sub("\r+\n|\r", "\n", text.lstrip("\ufeff"))
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text[:100_000], candidate))
    rows: list[list[Cell]] = []
    cells = 0
    try:
        for fields in _rows(text, separator):
            rows.append([_cell(field) for field in fields])
            cells += len(fields) - fields.count("")
            if cells > MAX_CELLS or len(rows) > MAX_CELLS:
                return Sheet("", [], too_large=True)
    except csv.Error:
        raise InputError(f"Line {len(rows) + 1} has an unclosed quote or is too long.") from None
    return Sheet("", rows, separator=separator, notes=notes)


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    lines = io.StringIO(text)
    if separator == "  ":
        return (re.split(r"\s{2,}|\t", line.strip()) for line in lines)
    if separator == " ":
        spaced = (line.replace("\t", " ").strip() for line in lines)
        return csv.reader(spaced, delimiter=" ", skipinitialspace=True)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _fit(text: str, separator: str) -> float:
    """How much the split looks like a table: rows of one width, with whole times for fields."""
    try:
        sample = islice((row for row in _rows(text, separator) if any(row)), _SAMPLE_ROWS)
        rows = [row for row in sample if len(row) > 1]
    except csv.Error:
        return 0
    timed = [row for row in rows if any(looks_like_time(field) for field in row)]
    if not timed:
        return len(rows) / (10 * _SAMPLE_ROWS)
    regular = max(Counter(map(len, rows)).values())
    # A stronger separator left inside the fields shows that the split was made at the wrong one.
    stronger = _SEPARATORS[: min(3, _SEPARATORS.index(separator))]
    unsplit = sum(any(mark in field for field in row for mark in stronger) for row in timed)
    return (len(timed) - 0.9 * unsplit + regular / 2) * (
        0.7 if separator.isspace() and separator != "\t" else 1
    )


def _cell(field: str) -> Cell:
    field = field.strip()
    # Exporters write ="007" to stop Excel from dropping the zeros.
    if field.startswith('="') and field.endswith('"'):
        field = field[2:-1]
    return field or None
