"""Telling a table's headings from its data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import inf

from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import (
    LABELS,
    Meaning,
    alike,
    meaning,
    names_a_job,
    names_a_machine,
    stem,
)
from nwfs_engine._files.reading.language.matching import mentions
from nwfs_engine._files.reading.language.units import Unit, split_unit, unit_named
from nwfs_engine._files.reading.tables.table import Kind, Table
from nwfs_engine._files.reading.values import is_placeholder

_SAMPLE = 50
_MOST_HEADING_ROWS = 8


@dataclass(frozen=True)
class Header:
    """The `records` that are headings, each field's title and stated unit, and the `body` below."""

    body: Table
    records: Sequence[int] = ()
    titles: Mapping[int, str] = field(default_factory=dict)
    units: Mapping[int, Unit] = field(default_factory=dict)

    def title(self, field: int) -> str:
        return self.titles.get(field, "")


def find_header(table: Table, has_header: bool | None = None) -> Header:
    if has_header is False:
        return Header(table)
    numeric = _numeric_fields(table.only(table.records[1:] or table.records))
    count = 0
    while count < min(len(table.records) - 1, _MOST_HEADING_ROWS):
        rest = table.only(table.records[count + 1 :])
        if not _is_heading(table.records[count], rest, numeric, table.records[:count]):
            break
        count += 1
    records = list(table.records[: count or int(bool(has_header))])
    # A lone label below the headings opens a section of the body.
    while len(records) > 1 and not any(table.text(records[-1], f) for f in numeric):
        records.pop()
    titles, units = _titles(table, records, numeric)
    return Header(table.only(table.records[len(records) :]), records, titles, units)


def _numeric_fields(table: Table) -> list[int]:
    sample = table.records[:_SAMPLE]
    numeric = []
    for column in table.fields:
        kinds = [table.kind(record, column) for record in sample]
        numbers = kinds.count(Kind.NUMBER) + kinds.count(Kind.MISSING)
        if numbers and numbers >= kinds.count(Kind.TEXT) - 2:
            numeric.append(column)
    return numeric


def _is_heading(record: int, rest: Table, numeric: Sequence[int], above: Sequence[int]) -> bool:
    kinds = {f: rest.kind(record, f) for f in rest.fields}
    words = [f for f in numeric if kinds[f] in (Kind.TEXT, Kind.DATE)]
    numbers = [f for f in numeric if kinds[f] in (Kind.NUMBER, Kind.MISSING)]
    label, next_label = rest.label(record), rest.label(rest.records[0])
    if alike(label, next_label) and rest.kind(record, rest.fields[0]) is not Kind.EMPTY:
        return False
    if not label and all(is_placeholder(rest.text(record, f)) for f in rest.fields):
        return bool(above)
    name, *others = (rest.text(record, f) for f in rest.fields)
    if above and is_placeholder(name) and all(is_placeholder(t) or unit_named(t) for t in others):
        return True
    if not numbers:
        return not (above and _is_mistyped_job(record, rest, words, above[-1]))
    if any(rest.kind(a, f) is Kind.TEXT for a in above for f in numeric[1:] or numeric):
        # Under real headings only a second row of them, numbering the machines, holds numbers.
        titled = sum(any(rest.text(a, f) for a in above) for f in numeric)
        if titled > len(numeric) / 2:
            return False
    named = any(meaning(rest.text(record, f)) is not Meaning.UNKNOWN for f in words)
    return len(words) > len(numbers) or named or _are_numbered_headings(record, rest, numbers)


def _is_mistyped_job(record: int, rest: Table, words: Sequence[int], above: int) -> bool:
    """A first job with words for all its times must not pass for a second row of headings."""
    corner, name = (rest.text(row, rest.fields[0]) for row in (above, record))
    is_headed = meaning(corner) is Meaning.JOB and all(rest.text(above, f) for f in words)
    texts = [name, *(rest.text(record, f) for f in words)]
    says_nothing = all(meaning(text) is Meaning.UNKNOWN and not unit_named(text) for text in texts)
    return bool(name and words) and is_headed and says_nothing


def _are_numbered_headings(record: int, rest: Table, numbers: Sequence[int]) -> bool:
    """Machines called 1, 2, 3, or jobs across the top under their order numbers."""
    values = [rest.number(record, f) for f in numbers]
    whole = [value for value in values if value is not None and value % 1 == 0]
    if len(set(whole)) < len(values):
        return False
    corner = rest.text(record, rest.fields[0])
    if rest.fields[0] in numbers:
        # Data tools number their columns from 0.
        return _steps(whole) == {1} and len(whole) >= {0: 2, 1: 4}.get(int(whole[0]), inf)
    below = rest.kind(rest.records[0], rest.fields[0])
    if not corner and below is not Kind.EMPTY and len(_steps(whole)) == 1:
        return True
    if not corner and below is Kind.TEXT:
        return min(whole) > 99 or names_a_machine(rest.label(rest.records[0]))
    if corner and stem(corner) is None and not names_a_job(corner) and _is_corner(corner, rest):
        return True
    body = [rest.number(r, f) or 0 for r in rest.records[:_SAMPLE] for f in numbers]
    # A word above names that all have a number is not one of them, so a short count is enough.
    labels = [corner, *(rest.text(r, rest.fields[0]) for r in rest.records[:_SAMPLE])]
    has_digit = [any(map(str.isdigit, label)) for label in labels]
    is_apart = len(labels) > 3 and not has_digit[0] and all(has_digit[1:]) and whole[0] == 1
    counts_up = (len(whole) >= 4 or is_apart) and _steps(whole) == {1} and not names_a_job(corner)
    return counts_up or (len(whole) >= 3 and min(whole) >= max(1000, 10 * max(body)))


def _is_corner(text: str, rest: Table) -> bool:
    """Such as "Job" or "Machine", but not the "Machine A" above "Machine B"."""
    if meaning(text) in LABELS:
        return True
    first_word, _, other = text.partition(" ")
    is_series = bool(other) and rest.label(rest.records[0]).startswith(f"{first_word} ")
    return names_a_machine(text) and not is_series


def _steps(values: Sequence[float]) -> set[float]:
    return {after - before for before, after in pairwise(values)}


def _titles(
    table: Table, records: Sequence[int], numeric: Sequence[int]
) -> tuple[dict[int, str], dict[int, Unit]]:
    """The row that names most machines gives the titles; the others fill gaps and give units."""

    def names(record: int) -> set[str]:
        texts = (table.text(record, f) for f in numeric)
        return {
            t
            for t in texts
            if not is_placeholder(t) and not unit_named(t, record != records[0] and "/" in t)
        }

    main = max(reversed(records), key=lambda record: len(names(record)), default=None)
    grouped = _grouped_titles(table, records, numeric)
    titles, units = {}, {}
    for column in table.fields if main is not None else ():
        nearest_first = sorted(records, key=lambda record: abs(record - (main or 0)))
        texts = [table.text(record, column) for record in nearest_first]
        title = next((t for t in texts if not is_placeholder(t) and not unit_named(t)), texts[0])
        titles[column] = grouped.get(column, title)
        covering = (table.merged_text(record, column) for record in nearest_first)
        stated = (
            # A heading "H" or "Min" is a name; only above or below the names is it a unit.
            unit_named(text, "/" in text and not mentions(text, words.PROCESS, words.MACHINE))
            or split_unit(text)[1]
            if text != title
            else split_unit(text)[1] or (unit_named(text) if len(text) > 3 else None)
            for text in covering
        )
        if unit := next(filter(None, stated), None):
            units[column] = unit
    return titles, units


def _grouped_titles(table: Table, records: Sequence[int], numeric: Sequence[int]) -> dict[int, str]:
    """ "M1 Setup" and "M1 Run", where each machine's name spans columns headed Setup and Run."""
    if len(records) < 2:
        return {}
    upper, lower = ([table.text(record, f) for f in numeric] for record in records[-2:])
    if all(upper):
        return {}
    titles, group = {}, ""
    for column, over, under in zip(numeric, upper, lower, strict=True):
        group = over or group
        if group and under and not unit_named(under) and 1 < lower.count(under) < len(lower):
            titles[column] = f"{group} {under}"
    return titles if len(set(titles.values())) == len(titles) else {}
