"""The columns that say which job a row is: names, order numbers and running numbers."""

from collections.abc import Container, Sequence

import numpy as np

from nwfs_engine._files.reading.detection.profiles import Profile
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import LABELS, Meaning
from nwfs_engine._files.reading.language.matching import folded, mentions, says_only
from nwfs_engine._files.reading.tables.header import Header

_UNCLAIMED = (Meaning.UNKNOWN, Meaning.MACHINE)
# The kinds of column that can name the jobs, the best first.
_PREFERENCE = (
    "job",
    "name",
    "order code",
    "running job number",
    "distinct text",
    "order number",
    "product",
    "number",
    "repeating text",
    "running number",
    "anything",
)


class Labels:
    """`codes` are the numbers before the first time whose headings do not give them away."""

    def __init__(
        self,
        header: Header,
        columns: Sequence[Profile],
        free: Sequence[Profile],
        series: Container[int],
    ) -> None:
        self._header, self._all, self._series = header, columns, series
        self.codes: list[Profile] = []
        numeric = [c for c in columns if c.is_numeric and len(c.values) and c.meaning not in LABELS]
        for column in (c for c in free if c.is_numeric and c.meaning in _UNCLAIMED):
            later = [c for c in numeric if c.field > column.field]
            if not later or not self._is_code(column, later):
                break
            self.codes.append(column)

    def holds_times(self, column: Profile) -> bool:
        return column.meaning in _UNCLAIMED and column.is_numeric and column not in self.codes

    def name_columns(self, free: Sequence[Profile]) -> list[Profile]:
        """Those that could name the jobs, the best first."""
        kinds = {column.field: self._kind_of_name(column) for column in free}
        usable = (column for column in free if kinds[column.field])
        return sorted(usable, key=lambda column: _PREFERENCE.index(kinds[column.field]))

    def _is_code(self, column: Profile, later: Sequence[Profile]) -> bool:
        is_first, second = column is self._all[0], self._all[1]
        is_corner = not column.title or says_only(column.title, words.MACHINE + words.STEP)
        if is_first and is_corner and self._header.records:
            return True
        if column.field in self._series or column.field in self._header.units:
            return False
        typical = float(np.median([c.values.max() for c in later]))
        if column.meaning is Meaning.MACHINE:
            # Such as "Heat 4711": a word for work that also labels a batch.
            return is_first and column.is_far_above(10 * typical)
        before_names = is_first and second.is_text and second.is_distinct
        before_series = is_first and second.field in self._series and column.is_ascending
        return before_names or before_series or column.counts_up or column.looks_like_codes(typical)

    def _kind_of_name(self, column: Profile) -> str | None:
        title, is_text = column.title, not column.is_numeric
        if column.meaning is Meaning.JOB:
            if folded(title) == "job":
                return "job" if is_text or not column.counts_up else "running job number"
            if not is_text:
                return "order number"
            return "order code" if mentions(title, words.NUMBER) else "name"
        if column.is_empty or column.meaning is Meaning.DUE:
            return None
        if column.meaning in (Meaning.NAME, Meaning.PRODUCT):
            is_name = column.meaning is Meaning.NAME and is_text
            return "name" if is_name else "product"
        if column.meaning is Meaning.NUMBER or column in self.codes:
            return (
                "distinct text" if is_text else "running number" if column.counts_up else "number"
            )
        if not is_text or column.field in self._series:
            return None
        before_times = not any(self.holds_times(c) for c in self._all if c.field < column.field)
        if column.meaning is Meaning.UNKNOWN and column.is_text and before_times:
            return "distinct text" if column.is_distinct else "repeating text"
        is_last_resort = column is self._all[0] or (column.is_text and column.is_distinct)
        return "anything" if is_last_resort else None
