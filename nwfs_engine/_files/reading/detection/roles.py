"""Deciding which columns of any table name its jobs, and which give their details."""

import re
from collections.abc import Mapping

import numpy as np

from nwfs_engine._files.reading.choices import Role
from nwfs_engine._files.reading.detection import totals
from nwfs_engine._files.reading.detection.labels import Labels
from nwfs_engine._files.reading.detection.layout import described
from nwfs_engine._files.reading.detection.profiles import Profile, numbered_series, profiles
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import LABELS, Meaning
from nwfs_engine._files.reading.language.matching import folded, mentions, says_only
from nwfs_engine._files.reading.report import Report
from nwfs_engine._files.reading.tables.header import Header
from nwfs_engine._files.reading.tables.table import Kind, Table, kind_of
from nwfs_engine._files.reading.values import is_placeholder
from nwfs_engine._model.validation import MAX_PRIORITY

_FIELDS = {
    Meaning.PRODUCT: (Role.PRODUCT, "product", "the product"),
    Meaning.QUANTITY: (
        Role.QUANTITY,
        "quantity",
        "the quantity, and the times as those of one unit",
    ),
    Meaning.DUE: (Role.DUE, "due", "the due date"),
    Meaning.HOLD: (Role.HOLD, "on hold", "which jobs are on hold"),
}
# Those that mean nothing special in a workbook of format 1.
LATER_FIELDS = {
    Meaning.EARLIEST: (Role.EARLIEST, "", "the earliest start"),
    Meaning.PRIORITY: (Role.PRIORITY, "", "the priority, of which a higher one counts for more"),
    Meaning.BATCH: (Role.BATCH, "", "the batch size, and the quantity as pieces"),
    Meaning.PER: (Role.PER, "", "the number of pieces that a time is for"),
}


class Roles:
    """The roles of `body`'s fields, starting from those that are `given`."""

    def __init__(
        self,
        header: Header,
        body: Table,
        given: Mapping[int, Role],
        report: Report,
        version: int = 0,
    ):
        self._is_saved = version > 0
        self._fields = _FIELDS if version == 1 else _FIELDS | LATER_FIELDS
        self._header, self._report = header, report
        self._all = profiles(header, body)
        self.by_field = dict(given)
        self._series = numbered_series(self._all)
        self._labels = Labels(header, self._all, self._open(), self._series)

    def for_operations(self) -> dict[int, Role]:
        self._find_units()
        if list(self.by_field.values()).count(Role.STAGE) > 1:
            self._find_names()
        self._find_fields()
        return self._without_the_rest()

    def for_list(self, is_orders: bool) -> dict[int, Role]:
        """A list that holds no times but those that are given."""
        self._find_units()
        if is_orders:
            self._name_orders()
        self._find_fields()
        unknown = [column for column in self._open() if column.meaning is Meaning.UNKNOWN]
        counts = [c for c in unknown if c.is_numeric and not (c.values % 1).any()]
        dates = [c for c in unknown if c.kinds[Kind.DATE] > len(c.texts) / 2]
        for found, (role, _, what) in (
            (
                counts if is_orders and Role.MACHINE not in self.by_field.values() else [],
                _FIELDS[Meaning.QUANTITY],
            ),
            (dates, _FIELDS[Meaning.DUE]),
        ):
            if len(found) == 1 and role not in self.by_field.values():
                self.by_field[found[0].field] = role
                column = described(self._header, found[0].field)
                self._report.note(f"{column} was read as {what}, going by its values alone.")
        return self._without_the_rest()

    def _name_orders(self) -> None:
        """With no column of their own, orders are called after their products."""
        first = min((f for f, role in self.by_field.items() if role is Role.PRODUCT), default=-1)
        columns = [
            c
            for c in self._open()
            if not c.is_empty and not c.kinds[Kind.DATE]
            if c.meaning is Meaning.JOB
            or (c.field < first and c.is_distinct and c.meaning in (*LABELS, Meaning.UNKNOWN))
        ]
        names = min(
            columns, key=lambda c: (c.meaning is not Meaning.JOB, c.counts_up), default=None
        )
        if names and Role.JOB not in self.by_field.values():
            self.by_field[names.field] = Role.JOB

    def _without_the_rest(self) -> dict[int, Role]:
        for column in self._open():
            self._drop(column, "")
        return self.by_field

    def _find_units(self) -> None:
        for column in self._open():
            index = self._all.index(column)
            follows_times = index and self.by_field.get(self._all[index - 1].field) is Role.TIME
            is_headed = (
                follows_times and column.is_text and says_only(column.title, words.UNIT, words.TIME)
            )
            if is_headed or (column.holds_units and index):
                self.by_field[column.field] = Role.UNIT
                self._report.note(f"{described(self._header, column.field)} was read as units.")

    def _open(self) -> list[Profile]:
        return [column for column in self._all if column.field not in self.by_field]

    def _drop(self, column: Profile, why: str) -> None:
        self.by_field[column.field] = Role.IGNORE
        if column.title or not column.is_empty:
            what = described(self._header, column.field)
            self._report.leave_out(f"{what} was left unused{why and ': '}{why}.")

    def _find_names(self) -> None:
        if Role.JOB in self.by_field.values():
            return
        choices = self._labels.name_columns(self._open())
        if not choices:
            self._report.note("The jobs have no names, so they were called J1, J2 and so on.")
            return
        names = choices[0]
        self.by_field[names.field] = Role.JOB
        is_code = names in self._labels.codes
        if is_code or (names.meaning is not Meaning.JOB and len(choices) > 1):
            what = "numbers, not as times" if is_code else "names"
            self._report.note(
                f"{described(self._header, names.field)} was read as the jobs' {what}."
            )

    def _find_fields(self) -> None:
        # The plainest heading first, so that "Quantity" wins over "Quantity in stock".
        for column in sorted(
            self._open(), key=lambda c: (c.is_empty, len(folded(c.title).split()))
        ):
            if column.meaning not in self._fields or column.field in self._series:
                continue
            role, usual, what = self._fields[column.meaning]
            is_usual = folded(column.title) == usual
            if (
                role is Role.HOLD
                and not is_usual
                and column.is_numeric
                and column.values.max(initial=0) > 1
            ):
                continue  # A holding time.
            if why := self._why_not(role, column):
                self._drop(column, why)
            elif role in self.by_field.values():
                self._drop(column, f"another column already gives {what.partition(',')[0]}")
            else:
                self.by_field[column.field] = role
                if not is_usual:
                    self._report.note(
                        f"{described(self._header, column.field)} was read as {what}."
                    )

    def _why_not(self, role: Role, column: Profile) -> str | None:
        """Why a column is not what its heading suggests."""
        words_in = sum(not is_placeholder(t) and kind_of(t) is Kind.TEXT for t in column.texts)
        is_worded = words_in > len(column.texts) / 2
        if role in (Role.DUE, Role.EARLIEST) and not column.kinds[Kind.DATE] and column.texts:
            is_period = mentions(column.title, words.PERIOD) or all(
                re.fullmatch(r"(\d{4}\W?)?[kc]?w\W?\d\d?(\W\d+)?", t, re.I) for t in column.texts
            )
            if is_period and column.field not in self._header.units:
                return "the number of a week or month is no date"
        if role is Role.EARLIEST and (is_worded or column.is_empty):
            return "it holds no dates or times"
        if role is Role.PRIORITY and (
            is_worded or (column.values % 1).any() or np.median([0, *column.values]) > MAX_PRIORITY
        ):
            return f"a priority is a whole number up to {MAX_PRIORITY:,}"
        if role is Role.QUANTITY and mentions(column.title, words.ALSO_TOTAL):
            times = [c.numbers for c in self._all if self._labels.holds_times(c)]
            if totals.sums_neighbours(np.column_stack([*times, column.numbers]), len(times)):
                return "it is the sum of other times"
        return None
