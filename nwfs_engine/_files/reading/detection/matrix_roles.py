"""Deciding which columns of a jobs × machines table hold times.

The rules run from the surest to the least sure, and each settles the columns that it recognises.
Only a column of numbers that no rule has claimed becomes a machine.
"""

import numpy as np

from nwfs_engine._files.reading.choices import Role
from nwfs_engine._files.reading.detection import totals
from nwfs_engine._files.reading.detection.layout import described
from nwfs_engine._files.reading.detection.profiles import Profile
from nwfs_engine._files.reading.detection.roles import LATER_FIELDS, Roles
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import (
    LABELS,
    Meaning,
    names_a_machine,
    setup_subject,
    stage_subject,
    stem,
)
from nwfs_engine._files.reading.language.matching import mentions
from nwfs_engine._files.reading.report import listed
from nwfs_engine._files.reading.tables.table import Kind
from nwfs_engine._model.validation import MAX_MACHINES


class MatrixRoles(Roles):
    def for_matrix(self) -> dict[int, Role]:
        self._doubted: set[int] = set()
        self._find_units()
        self._find_names()
        self._find_fields()
        self._find_setups()
        self._drop_what_is_not_time()
        if len(self._open()) <= 2 * MAX_MACHINES:
            self._drop_totals()
            self._drop_strangers()
        if self._header.records:
            self._note_unknown_machines()
        return self.by_field | dict.fromkeys((p.field for p in self._open()), Role.MACHINE)

    def _find_setups(self) -> None:
        """Such as "Setup M1" beside "M1"."""
        timed = (c for c in self._open() if self._labels.holds_times(c))
        stages = {stage_subject(c.title) for c in timed if not setup_subject(c.title)} - {""}
        for column in self._open() if not self._is_saved else ():
            if column.is_numeric and setup_subject(column.title) in stages:
                self.by_field[column.field] = Role.SETUP
                what = described(self._header, column.field)
                self._report.note(f"{what} was read as the changeover to each job's product.")

    def _note_unknown_machines(self) -> None:
        unknown = []
        for column in self._open():
            what = described(self._header, column.field)
            unit = self._header.units.get(column.field)
            is_known = self._is_named_machine(column) or (unit and not unit.is_days)
            if not column.title:
                self._report.note(f"{what} has no heading, and was read as a machine.")
            elif not is_known and column.field not in self._doubted:
                unknown.append(what)
        if unknown:
            verb = "was read as a machine" if len(unknown) == 1 else "were read as machines"
            self._report.note(f"{listed(unknown)} {verb}, going by the numbers alone.")

    def _doubt(self, column: Profile, why: str) -> None:
        self._doubted.add(column.field)
        what = described(self._header, column.field)
        self._report.note(f"{what} was read as a machine, though {why}.")

    def _is_named_machine(self, column: Profile) -> bool:
        return column.meaning is Meaning.MACHINE or column.field in self._series

    def _drop_what_is_not_time(self) -> None:
        times = [c.field for c in self._all if self._labels.holds_times(c)]
        for column in self._open():
            among_times = bool(times) and times[0] < column.field < times[-1]
            if why := self._why_not_time(column, among_times):
                self._drop(column, why)

    def _why_not_time(self, column: Profile, among_times: bool) -> str | None:
        if mentions(column.title, "finish") and any(mentions(c.title, "start") for c in self._all):
            return "it says when a job finishes"
        if column.field in self._series:
            return None
        if column in self._labels.codes or column.meaning in LABELS:
            return "it labels the jobs"
        if column.meaning is Meaning.OTHER or column.meaning in LATER_FIELDS:
            return "its heading is not that of a machine"
        if not self._all[0].table.records:
            return None if column.title else "it is empty"
        expected = among_times or self._is_named_machine(column)
        if column.is_empty:
            return None if expected and column.title else "it is empty"
        if column.is_numeric:
            is_note = not column.title and self._header.records and not among_times
            sparse = len(column.texts) <= len(column.table.records) / 2
            if is_note and sparse and column.table.sheet.separator in (",", " "):
                self._refuse_extra_values(column)
            return "it has no heading and few values" if is_note and sparse else None
        if column.kinds[Kind.DATE] > column.kinds[Kind.TEXT]:
            return None if expected and column.kinds[Kind.NUMBER] else "it holds dates"
        # Mistyped times are refused cell by cell, rather than losing their machine.
        with_digits = sum(text.lstrip("~<>≈ca. ")[:1].isdigit() for text in column.texts)
        is_work = mentions(column.title, words.PROCESS) and column.meaning is Meaning.MACHINE
        if is_work and (among_times or len(column.texts) <= 2):
            return None
        mistyped = with_digits >= (1 if expected else 0.6 * len(column.texts))
        return None if mistyped and (expected or column.title) else "it holds text"

    def _refuse_extra_values(self, column: Profile) -> None:
        """A stray separator, as in an unquoted 1,5, has pushed the row's times out of place."""
        table = column.table
        for record in table.records:
            if table.kind(record, column.field) is Kind.NUMBER:
                position = table.position(record, column.field)
                text = "this row has more values than there are headings"
                self._report.refuse_cell(table.sheet, position, text)

    def _drop_totals(self) -> None:
        given = next((c for c in self._all if self.by_field.get(c.field) is Role.QUANTITY), None)
        quantities = np.nan_to_num(given.numbers, nan=1) if given else None
        for column in reversed(self._open()):
            if column.field in self._series:
                continue
            times = [
                c
                for c in self._all
                if self.by_field.get(c.field, Role.MACHINE) is Role.MACHINE
                and (c is column or c.field in self.by_field or c.meaning is not Meaning.TOTAL)
            ]
            numbers, index = np.column_stack([c.numbers for c in times]), times.index(column)
            # A heading such as "Pack" needs more jobs behind it before a sum stops being chance.
            is_work = self._is_named_machine(column) and not mentions(column.title, words.TOTAL)
            enough = len(np.unique(np.nan_to_num(numbers), axis=0)) >= (4 if is_work else 1)
            if enough and totals.sums_neighbours(numbers, index, quantities, exactly=is_work):
                self._drop(column, "it is the sum of other times")
            elif column.meaning is Meaning.TOTAL and len(times) > 1:
                self._drop(column, "its heading says that it sums up other times")
            elif self._adds_up_by_formula(column) or (
                not self._is_named_machine(column)
                and totals.is_statistic_of_neighbours(numbers, index)
            ):
                self._drop(column, "it sums up other times")

    def _adds_up_by_formula(self, column: Profile) -> bool:
        unsaved = bool(column.texts) and column.kinds[Kind.MISSING] == len(column.texts)
        summing = all(text.upper().startswith(("=SUM(", "=AVERAGE(")) for text in column.texts)
        return unsaved and summing and not self._is_named_machine(column)

    def _drop_strangers(self) -> None:
        """Columns of numbers, under headings that say nothing, that are unlike the machines."""
        columns = [c for c in self._open() if len(c.values)]
        marked = [c for c in columns if c.field in self._header.units]
        numbered = [c for c in columns if c.field in self._series]
        # In any language, a series that makes up most of the table numbers the whole line.
        is_line = len(numbered) >= max(3, 0.7 * len(columns))
        series = [
            c
            for c in numbered
            if _is_generic(c.title) or (is_line and not mentions(c.title, words.PROCESS))
        ]
        known = series if len(series) >= 2 else marked if len(marked) >= 2 else []
        for column in columns:
            others = [c for c in columns if c is not column]
            if not others or self._is_named_machine(column) or column in marked:
                continue
            longest = max(c.values.max() for c in others)
            if column.looks_like_date_serials and longest < 10_000:
                self._drop(column, "its numbers look like dates")
            elif column.values.min() > max(9_999, 100 * longest):
                self._drop(column, "its numbers are far too large for times")
            elif known and not known[0].field < column.field < known[-1].field:
                if known is series:
                    self._drop(column, "it is not numbered like the machines")
                # The literature writes d, r and w for due date, release and weight.
                elif _in_scale(column, known) and column.title not in ("d", "r", "w"):
                    self._doubt(column, "unlike the others")
                else:
                    self._drop(column, "neither its heading nor its numbers are like a machine's")
            elif len(others) > 1 and _dwarfs(column, others):
                advice = "Leave it out if it is a due date or a total"
                self._doubt(column, f"it is far longer than all the others. {advice}")
            elif all(map(self._is_named_machine, others)) and not _in_scale(column, others):
                self._doubt(column, "unlike the others")


def _is_generic(title: str) -> bool:
    """A series that numbers the whole line, unlike "Oven 1" and "Oven 2"."""
    return names_a_machine(title) or stem(title) in ("p", "t") or title.isdecimal()


def _in_scale(column: Profile, machines: list[Profile]) -> bool:
    typical = [float(np.median(c.values[c.values > 0])) for c in machines if c.values.any()]
    has_own_decimals = (column.values % 1).any() and not any((c.values % 1).any() for c in machines)
    own = float(np.median(column.values))
    return bool(typical) and not has_own_decimals and min(typical) / 2.5 <= own <= 2 * max(typical)


def _dwarfs(column: Profile, others: list[Profile]) -> bool:
    rest = np.nansum([c.numbers for c in others], axis=0)
    return bool((column.numbers >= rest).all() and np.median(column.numbers) > 2 * np.median(rest))
