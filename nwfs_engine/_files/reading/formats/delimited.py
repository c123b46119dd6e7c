"""CSV and other text tables: their separator and their cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from nwfs_engine._files.reading.language.headings import Meaning, meaning, names_a_job
from nwfs_engine._files.reading.limits import MAX_CELLS, MAX_SPREAD
from nwfs_engine._files.reading.sheet import LAST_COLUMN, Cell, Sheet
from nwfs_engine._files.reading.tables.table import Kind, kind_of
from nwfs_engine._files.reading.values import looks_like_time
from nwfs_engine._model.errors import InputError

# In order of preference: a semicolon beats the decimal commas between it and the next one.
_SEPARATORS = ("\t", ";", "|", ",", "  ", " ")
_SAMPLE_ROWS = 200
_SEPARATED = re.compile(r"[\t;|]|[^\d],|,[^\d]")
_LONGEST_LINE = 1_000_000


def split_text(text: str, notes: Sequence[str] = ()) -> Sheet:
    text = re.sub("\r+\n|\r", "\n", text.lstrip("\ufeff"))
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text[:100_000], candidate))
    # The fields of one line are all made at once, before they can be counted.
    if text.count(separator) > MAX_CELLS and re.search(f"(?m)^.{{{_LONGEST_LINE}}}", text):
        return Sheet("", [], too_large=True)
    rows: list[list[Cell]] = []
    cells = spread = 0
    try:
        for fields in _rows(text, separator):
            cells, spread = cells + len(fields) - fields.count(""), spread + len(fields)
            is_wide = len(fields) > LAST_COLUMN + 1 or spread > MAX_SPREAD // 2
            if is_wide or max(cells, len(rows)) > MAX_CELLS:
                return Sheet("", [], too_large=True)
            rows.append([_cell(field) for field in fields])
    except csv.Error:
        raise InputError(f"Line {len(rows) + 1} has an unclosed quote or is too long.") from None
    if _lacks_corner(rows, separator):
        rows[0].insert(0, None)
    return Sheet("", rows, separator=separator, notes=notes)


def _lacks_corner(rows: list[list[Cell]], separator: str) -> bool:
    """Space-aligned text, and R's exports, have no heading at all over the jobs' names."""
    if (
        len(rows) < 2
        or not rows[0]
        or {len(row) for row in rows[1:20] if row} != {len(rows[0]) + 1}
    ):
        return False
    first = str(rows[0][0] or "")
    is_machine = meaning(first) is Meaning.MACHINE or (
        separator.startswith(" ") and names_a_job(first)
    )
    return (
        is_machine
        and len(rows[0]) > 1
        and bool(rows[1] and rows[1][-1])
        and not looks_like_time(str(rows[0][-1]))
    )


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
    timed = [row for row in rows if any(kind_of(f) in (Kind.NUMBER, Kind.DATE) for f in row)]
    if not timed:
        return len(rows) / (10 * _SAMPLE_ROWS)
    regular = max(Counter(map(len, rows)).values())
    # A stronger separator left inside the fields shows that the split was made at the wrong one.
    stronger = _SEPARATORS[: min(3, _SEPARATORS.index(separator))]
    unsplit = sum(any(mark in field for field in row for mark in stronger) for row in timed)
    # Spaces are as often within a field, as between a date and its time.
    if separator in ("  ", " "):
        unsplit = sum(any(_SEPARATED.search(field) for field in row) for row in timed)
    return (len(timed) - 0.9 * unsplit + regular / 2) * (
        0.7 if separator.isspace() and separator != "\t" else 1
    )


def _cell(field: str) -> Cell:
    field = field.strip()
    # Exporters write ="007" to stop Excel from dropping the zeros.
    if field.startswith('="') and field.endswith('"'):
        field = field[2:-1]
    return field or None
