"""What each column of a table looks like, judged by its heading and its values."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nwfs_engine._files.reading.detection.totals import Numbers
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import LABELS, Meaning, meaning, stem
from nwfs_engine._files.reading.language.matching import mentions
from nwfs_engine._files.reading.language.units import (
    counts_pieces,
    measure_named,
    split_unit,
    unit_named,
)
from nwfs_engine._files.reading.tables.header import Header
from nwfs_engine._files.reading.tables.table import Kind, Table, kind_of

# Dates from 2009 to 2064, as Excel counts them when they lose their format.
DATE_SERIALS = (40_000, 60_000)


@dataclass(frozen=True)
class Profile:
    table: Table
    field: int
    title: str

    @cached_property
    def meaning(self) -> Meaning:
        return meaning(self.title)

    @cached_property
    def kinds(self) -> Counter[Kind]:
        return Counter(map(kind_of, self.table.column(self.field, self.table.records)))

    @cached_property
    def texts(self) -> list[str]:
        """The filled cells."""
        return [text for text in self.table.texts(self.field, self.table.records) if text]

    @cached_property
    def numbers(self) -> Numbers:
        """One for each record: NaN where there is none."""
        return np.array([self.table.number(r, self.field) for r in self.table.records], np.float64)

    @cached_property
    def values(self) -> Numbers:
        return self.numbers[~np.isnan(self.numbers)]

    @property
    def is_empty(self) -> bool:
        return self.kinds[Kind.EMPTY] == len(self.table.records)

    @property
    def is_numeric(self) -> bool:
        numbers = self.kinds[Kind.NUMBER] + self.kinds[Kind.MISSING] / 2
        return numbers > 0 and numbers >= self.kinds[Kind.TEXT] + self.kinds[Kind.DATE]

    @property
    def is_text(self) -> bool:
        return not self.is_numeric and self.kinds[Kind.TEXT] > self.kinds[Kind.DATE]

    @cached_property
    def holds_units(self) -> bool:
        """Such as MIN and H, or PC and KG. Single letters, and M2 or M3, need a heading."""
        distinct = set(self.texts)
        if not self.is_text or len(distinct) > 12:
            return False
        known = [t for t in self.texts if unit_named(t) or measure_named(t) or counts_pieces(t)]
        if mentions(self.title, words.UNIT):
            return len(known) > 0
        is_open = self.meaning not in LABELS or mentions(self.title, words.TIME)
        has_word = any(len(text.rstrip("23")) > 1 for text in known)
        return is_open and len(known) > 0.6 * len(self.texts) and has_word

    @property
    def is_distinct(self) -> bool:
        return len(set(self.texts)) >= 0.8 * len(self.table.records)

    @property
    def is_ascending(self) -> bool:
        return len(self.values) >= 5 and bool((np.diff(self.values) > 0).all())

    @cached_property
    def counts_up(self) -> bool:
        """1, 2, 3, perhaps with a few left out or in another order."""
        values = self.values
        if len(values) < max(3, 0.8 * len(self.table.records)) or (values % 1).any():
            return False
        steps = np.diff(values)
        in_order = (steps > 0).all() and (steps == 1).mean() >= 0.7
        if in_order and (values[0] <= 1 or len(values) >= 5):
            return True
        return len(values) >= 6 and np.array_equal(np.sort(values), np.arange(1, len(values) + 1))

    def looks_like_codes(self, longest_time: float) -> bool:
        """Order numbers: whole, and padded with zeros or of one length and far above any time."""
        values = self.values
        if not self.is_numeric or not len(values) or (values % 1).any() or not self.is_distinct:
            return False
        if all(text.isdecimal() for text in self.texts) and any(
            len(text) > 2 and text.startswith("0") for text in self.texts
        ):
            return True
        steps = np.diff(values)
        evenly_spaced = len(values) >= 3 and steps[0] > 0 and (steps == steps[0]).all()
        if evenly_spaced and (len(values) >= 6 or (steps[0] == 1 and values[0] > 100)):
            return True
        return self.is_far_above(4 * longest_time)

    def is_far_above(self, time: float) -> bool:
        return bool(len(self.values) and self.values.min() >= max(1000, time))

    @property
    def looks_like_date_serials(self) -> bool:
        low, high = DATE_SERIALS
        values = self.values
        return bool(
            len(values) and low < values.min() <= values.max() < min(high, values.min() + 800)
        )


def profiles(header: Header, table: Table) -> list[Profile]:
    return [Profile(table, field, header.title(field)) for field in table.fields]


def numbered_series(columns: list[Profile]) -> set[int]:
    """The fields headed like M1, M2, M3, which are machines whatever their values look like."""
    stems = {
        c.field: "#" if c.title.isdecimal() else stem(split_unit(c.title)[0])
        for c in columns
        if c.meaning in (Meaning.MACHINE, Meaning.UNKNOWN)
    }
    counts = Counter(stems.values())
    numeric = {
        stems.get(c.field)
        for c in columns
        if c.is_numeric or not c.table.records or stems.get(c.field) in words.MACHINE_PREFIX.split()
    }
    return {f for f, shared in stems.items() if shared and counts[shared] > 1 and shared in numeric}
