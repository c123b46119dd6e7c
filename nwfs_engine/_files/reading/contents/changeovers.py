"""Changeovers, from a list (Machine, From, To, Time) or from from/to matrices."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from nwfs_engine._files.reading.contents import conventions
from nwfs_engine._files.reading.contents.cell_reader import question_for
from nwfs_engine._files.reading.contents.jobs import Orders
from nwfs_engine._files.reading.contents.time_units import time_in
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.matching import folded, says_only
from nwfs_engine._files.reading.language.units import Unit, split_unit, stated_unit
from nwfs_engine._files.reading.report import Report, quoted
from nwfs_engine._files.reading.sheet import Position
from nwfs_engine._files.reading.tables.changeover_tables import (
    captions_of,
    list_columns,
    matrix_edges,
)
from nwfs_engine._files.reading.tables.lists import Names
from nwfs_engine._files.reading.tables.table import Kind, Table
from nwfs_engine._files.reading.values import is_placeholder
from nwfs_engine._model.changeovers import ANY, SAME, START, Changeover
from nwfs_engine._model.clock import SECONDS_PER_UNIT


class _Written(NamedTuple):
    """The cells of one entry. With no `machine` cell, it is on the machine of its table."""

    machine: Position | None
    before: Position
    after: Position
    time: Position


class ChangeoverReader:
    """Collects the entries of each table. One that names nothing known is kept, with a note."""

    def __init__(self, orders: Orders, literal: bool, report: Report) -> None:
        self.entries: list[Changeover] = []
        self._orders, self._literal, self._report = orders, literal, report
        self._machines = _Names("there is no machine", orders.machines, [ANY])
        products = orders.products
        self._before = _Names("no job has the product", products, [ANY, START])
        self._after = _Names("no job has the product", products, [ANY, SAME])
        self._times: dict[tuple[str, str, str], float] = {}

    def read(self, table: Table) -> None:
        columns = list_columns(table)
        if columns is None:
            self._read_matrix(table)
        elif "time" in columns and not self._is_a_machine(table, columns["time"]):
            self._read_list(table, columns, [columns["time"]], table.records[1:])
        else:
            rest = [f for f in table.fields if f not in (columns["before"], columns["after"])]
            per_machine = [field for field in rest if self._is_a_machine(table, field)]
            if per_machine:
                columns.pop("machine", None)
            times = per_machine or [field for field in rest if field != columns.get("machine")][:1]
            self._read_list(table, columns, times, table.records[1:], bool(per_machine))

    def read_saved(self, table: Table) -> None:
        """A list that is as this product saved it, and may be very long."""
        written = [_Written((row, 0), (row, 1), (row, 2), (row, 3)) for row in table.records[1:]]
        self._add(table, written, None)

    def read_by_position(self, table: Table) -> bool:
        """Four columns under headings in an unknown language, or none."""
        kinds = [table.kind(table.records[-1], field) for field in table.fields]
        if len(kinds) != 4 or kinds[1:] != [Kind.TEXT, Kind.TEXT, Kind.NUMBER]:
            return False
        columns = dict(zip(("machine", "before", "after", "time"), table.fields, strict=True))
        has_header = table.kind(table.records[0], table.fields[3]) is Kind.TEXT
        self._report.note(f"{_where(table)} was read as changeovers: machine, from, to and time.")
        self._read_list(table, columns, [columns["time"]], table.records[has_header:])
        return True

    def _is_a_machine(self, table: Table, field: int) -> bool:
        title = table.text(table.records[0], field)
        return (
            not self._literal
            and self._machines.find(title) in self._orders.machines
            and (table.kind(table.records[-1], field) is not Kind.TEXT and folded(title) != "time")
        )

    def _read_list(
        self,
        table: Table,
        columns: dict[str, int],
        times: Sequence[int],
        records: Sequence[int],
        headed_by_machine: bool = False,
    ) -> None:
        top, written = table.records[0], []
        for record in records:
            before, after = (record, columns["before"]), (record, columns["after"])
            machine = (record, columns["machine"]) if "machine" in columns else None
            texts = [table.text(record, field) for field in table.fields]
            is_remark = sum(map(bool, texts)) == 1 and not any(table.text(record, f) for f in times)
            if is_remark or texts == [table.text(top, field) for field in table.fields]:
                self._report.leave_out(
                    f"{table.sheet.place(record, table.fields[0])}: this row was left out."
                )
                continue
            for field in times:
                if not headed_by_machine:
                    written.append(_Written(machine, before, after, (record, field)))
                elif table.text(record, field):
                    written.append(_Written((top, field), before, after, (record, field)))
        for field in set(table.fields) - {*times, *(f for k, f in columns.items() if k != "time")}:
            self._report.leave_out(f"{table.sheet.place(top, field)}: this column was left unused.")
        unit = split_unit(table.text(top, times[0]))[1] if times else None
        self._add(table, written, unit)

    def _read_matrix(self, table: Table) -> None:
        header, side = matrix_edges(table)
        captions = captions_of(table)
        corner = re.split(r"[\\/|→↓]|\s", table.text(header, side))[0]
        rows_are_to = says_only(corner, words.TO) and not says_only(corner, words.FROM)
        first = table.fields[0]
        by_machine = side != first and not says_only(table.label(table.records[1]), words.FROM)
        written, machine = [], None
        for record in (r for r in table.records if r > header):
            machine = (record, first) if by_machine and table.text(record, first) else machine
            for field in (f for f in table.fields if f > side):
                text = table.text(record, field)
                on_diagonal = folded(table.text(record, side)) == folded(table.text(header, field))
                if not is_placeholder(text) and not (on_diagonal and folded(text) in ("x", "")):
                    ends = [(record, side), (header, field)][:: -1 if rows_are_to else 1]
                    written.append(_Written(machine, ends[0], ends[1], (record, field)))
        edges = "columns, to the rows" if rows_are_to else "rows, to the columns"
        self._report.note(f"{_where(table)} was read as changeovers from the {edges}.")
        units = (stated_unit(text) for text in [*(text for _, text in captions), table.sheet.name])
        self._add(table, written, next(filter(None, units), None))

    def _machine_of(self, table: Table) -> str:
        """The machine that the table's corner, title or sheet name mentions, or else all."""
        captions = captions_of(table)
        for text in [*(text for _, text in captions), table.sheet.name]:
            named = [m for m in self._orders.machines if f" {folded(m)} " in f" {folded(text)} "]
            if named:
                machine = max(named, key=len)
                self._report.note(f"{_where(table)} applies to {quoted(machine)} only.")
                return machine
            if stranger := re.search(r"\b(?:M|Machine|Stage|Station) ?\d+\b", text, re.IGNORECASE):
                self._report.note(
                    f'{_where(table)} does not apply: there is no machine "{stranger[0]}".'
                )
                return stranger[0]
        self._report.note(f"{_where(table)} names no machine, so it applies to all of them.")
        return ANY

    def _add(self, table: Table, written: Sequence[_Written], own_unit: Unit | None) -> None:
        sheet, unit = table.sheet, self._orders.unit
        comma = conventions.decimal_comma(
            [sheet.cell(*entry.time) for entry in written],
            sheet,
            self._orders.decimal_comma,
            self._report,
        )
        common = ANY if all(entry.machine for entry in written) else self._machine_of(table)
        ratio = own_unit.seconds / SECONDS_PER_UNIT[unit] if own_unit and unit else 1
        if ratio != 1:
            self._report.note(f"{_where(table)} was converted to {unit}.")
        for entry in written:
            machine = self._name(table, entry.machine, self._machines) if entry.machine else common
            before = self._name(table, entry.before, self._before)
            after = self._name(table, entry.after, self._after)
            try:
                time = time_in(unit, sheet.cell(*entry.time), own_unit, comma)
            except ValueError as reason:
                what = f"the time of changeover {machine}: {before} → {after} {reason}"
                self._report.refuse_cell(sheet, entry.time, what, question_for(reason))
                continue
            if self._times.setdefault((machine, before, after), time) != time:
                place, what = sheet.place(*entry.time), f"{machine}: {before} → {after}"
                twice = "is given twice, and the longer one applies"
                self._report.note(f"{place}: the time of changeover {what} {twice}.")
            self.entries.append(Changeover(machine, before, after, time))

    def _name(self, table: Table, position: Position, names: "_Names") -> str:
        sheet = table.sheet
        text = sheet.text(*position) if self._literal else table.merged_text(*position)
        if not text.strip():
            problem = "this changeover lacks a name here; * means any"
            self._report.refuse_cell(sheet, position, problem)
            return text
        name = text if text in names.exact else None if self._literal else names.find(text)
        if name is None:
            reason = f'{names.complaint} "{text}", so this changeover does not apply'
            self._report.note(f"{sheet.place(*position)}: {reason}.")
        elif name != text:
            self._report.note(f"In the changeovers, {quoted(text)} was read as {quoted(name)}.")
        return name or text


class _Names:
    """The names that one part of an entry may have, found whatever their case and spacing."""

    def __init__(self, complaint: str, names: Iterable[str], special: Sequence[str]) -> None:
        self.complaint = complaint
        self.exact = {*names, *special}
        self._loose = Names(self.exact)

    def find(self, text: str) -> str | None:
        if found := self._loose.find(text) or self._loose.find(split_unit(text)[0]):
            return found
        if says_only(text, words.EVERY, words.MACHINE):
            return ANY
        return START if START in self.exact and says_only(text, words.FIRST) else None


def _where(table: Table) -> str:
    return f"The table at {table.place}"
