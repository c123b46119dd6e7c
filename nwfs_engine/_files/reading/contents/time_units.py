"""The unit of each time in a table, and the one unit that the plan gets."""

import re
from collections.abc import Iterable
from datetime import timedelta
from functools import cached_property

from nwfs_engine._files.reading.choices import Role
from nwfs_engine._files.reading.contents.cell_reader import CellReader
from nwfs_engine._files.reading.contents.unit_hints import (
    SHORT_CLOCK,
    ask_about_headings,
    unit_in_title,
)
from nwfs_engine._files.reading.detection.columns import fields_named
from nwfs_engine._files.reading.detection.layout import described
from nwfs_engine._files.reading.language.units import (
    Basis,
    Unit,
    counts_pieces,
    measure_named,
    unit_named,
    unknown_unit,
)
from nwfs_engine._files.reading.report import Problem, Question, listed, quoted
from nwfs_engine._files.reading.sheet import Cell
from nwfs_engine._files.reading.values import looks_like_time, measure, parse_time
from nwfs_engine._files.workbook.layout import key
from nwfs_engine._model.clock import SECONDS_PER_UNIT
from nwfs_engine._model.ticks import plain_number


def time_in(unit: str | None, cell: Cell, own: Unit | None, decimal_comma: bool | None) -> float:
    """The cell's time in `unit`. A bare number is in its `own` unit, if it has one."""
    if own is None or unit is None:
        return parse_time(cell, unit or (own.name if own else None), decimal_comma)
    amount, size = cell, None
    if isinstance(cell, str):
        amount, size = measure(cell, decimal_comma, own.name == "seconds")
    if isinstance(amount, bool) or not isinstance(amount, int | float):
        return parse_time(cell, unit)
    if size is None and own.seconds == SECONDS_PER_UNIT[unit]:
        return parse_time(amount, None)
    seconds = parse_time(amount, None) * (size or own.seconds)
    return parse_time(plain_number(round(seconds / SECONDS_PER_UNIT[unit], 6)), None)


class TimeUnits:
    """`name` is the plan's unit, and `plain` that of a number with none of its own.

    `known` is the unit of the plan that the table belongs to, if it has one.
    """

    def __init__(self, reader: CellReader, known: str | None) -> None:
        self._reader, self._report, layout = reader, reader.report, reader.layout
        self._layout = layout
        self._times = [f for r in (Role.MACHINE, Role.TIME, Role.END) for f in layout.fields(r)]
        self._chosen = {key(name): self._given(name) for name in reader.choices.units}
        self.by_field = dict(layout.header.units) | {
            field: self._chosen[key(name)]
            for name in reader.choices.units
            for field in fields_named(layout.header, name)
        }
        self._unit_fields = self._find_unit_fields()
        self._cells = {field: set(reader.column(field)) for field in self._times}
        chosen = reader.choices.unit
        self.plain = self._plain_unit(chosen)
        self.name = known or chosen or self._found_unit()
        if not layout.literal:
            headed = {f: cells for f, cells in self._cells.items() if f not in self._unit_fields}
            ask_about_headings(reader, headed, self.by_field)
        self._note_conversions()

    def _given(self, name: str) -> Unit:
        text = self._reader.choices.units[name]
        if unit := unit_named(text, True):
            return unit
        problem = f"{quoted(text)} is not a unit such as minutes, days, min:sec, min/pc or pcs/h."
        self._report.problems.append(Problem(problem, question=Question.UNIT, subject=name))
        return Unit(60)

    def needed(self, why: str) -> str:
        """The plan's unit, where it cannot do without one."""
        if self.name is None:
            self.name = "minutes"
            self._report.note(f"The times state no unit and were read as minutes, to suit {why}.")
        return self.name

    def at(self, record: int, field: int) -> Unit | None:
        """What the cell's row, its format (as `0 "min"`), its heading or the title says."""
        table, unit = self._layout.table, None
        if field in self._unit_fields and (word := table.cell(record, self._unit_fields[field])):
            unit = self._unit_for(str(word))
            if unit is None and field not in self.by_field:
                position = table.position(record, self._unit_fields[field])
                text = f"the unit {quoted(str(word))} is not understood"
                self._reader.refuse(position, text, Question.UNIT, str(word))
        if unit is None and table.sheet.suffixes:
            unit = unit_named(table.sheet.suffixes.get(table.position(record, field), ""))
        return unit or self.by_field.get(field) or self.plain

    def _unit_for(self, word: str) -> Unit | None:
        return (self._chosen.get(key(word)) if self._chosen else None) or unit_named(word, True)

    def _find_unit_fields(self) -> dict[int, int]:
        """A column of units speaks for the column before it, and if it is alone for all times."""
        layout, found = self._layout, {}
        for field in layout.fields(Role.UNIT):
            before = layout.table.fields[max(layout.table.fields.index(field) - 1, 0)]
            words = [str(word) for word in set(self._reader.column(field)) if word]
            amounts = [word for word in words if measure_named(word) or counts_pieces(word)]
            is_open = not amounts and layout.roles[before] is Role.TIME
            if is_open or any(self._unit_for(word) for word in words if word not in amounts):
                found[before] = field
        if len(found) != 1:
            return found
        others = (f for f in (*self._times, *layout.fields(Role.SETUP)) if f not in self.by_field)
        return dict.fromkeys(others, *found.values()) | found

    @cached_property
    def _stated(self) -> dict[str, set[Unit]]:
        """The units of the times, by where they stand."""
        layout, sheet = self._layout, self._layout.table.sheet
        columns = {self._unit_fields[field] for field in self._times if field in self._unit_fields}
        words = {str(cell) for field in columns for cell in self._reader.column(field) if cell}
        places = (layout.table.position(r, f) for f in self._times for r in layout.records)
        suffixes = set(map(sheet.suffixes.get, places)) if sheet.suffixes else set()
        found = {
            "the headings": {self.by_field.get(field) for field in self._times},
            "the column of units": set(map(self._unit_for, words)),
            "the cells' number format": {unit_named(suffix) for suffix in suffixes if suffix},
        }
        return {where: stated for where in found if (stated := set(filter(None, found[where])))}

    def _found_unit(self) -> str | None:
        stated = self._stated
        if stated:
            units = [unit for units in stated.values() for unit in units]
            name = _finest(unit.name for unit in (*units, *filter(None, [self.plain])))
            self._report.note(f"The time unit, {name}, was taken from {listed(stated)}.")
            if not self.plain and list(stated) == ["the headings"]:
                self._settle_bare_columns(name, units)
            return name
        if self.plain:
            return self.plain.name
        own = {_own_unit(cell) for cells in self._cells.values() for cell in cells}
        names = {name for name in own if name}
        if not names:
            return None
        name = names.pop() if len(names) == 1 else "minutes"
        # "2 h" among plain numbers is the exception that needed spelling out.
        name = "minutes" if "" in own and name == "hours" else name
        name = "seconds" if self._example(r"\d+:\d\d[.,]\d+") else name
        if "" in own:
            self._report.note(f"Times with no unit were read as {name}.")
        return name

    def _settle_bare_columns(self, name: str, stated: list[Unit]) -> None:
        """Beside days or a rate, a heading with no unit could have any."""
        header = self._layout.header
        bare = [
            described(header, field)
            for field in self._times
            if field not in self.by_field
            and not unknown_unit(header.title(field))
            and "" in map(_own_unit, self._cells[field])
        ]
        if bare and all(unit.is_rate or unit.is_days for unit in stated):
            self._report.refuse(f"No unit is given for {listed(bare)}.", Question.PLAIN_UNIT)
        elif bare:
            self._report.note(f"No unit is given for {listed(bare)}, so it was taken as {name}.")

    def _plain_unit(self, chosen: str | None) -> Unit | None:
        """A title that says that the figures are rates holds even if the plan's unit is chosen."""
        found = unit_in_title(self._layout) if self._times and not self._layout.literal else None
        if found and (not chosen or found[0].basis is Basis.BULK):
            self._report.note(f"The time unit, {found[0].name}, was taken from cell {found[1]}.")
            return found[0]
        return Unit(SECONDS_PER_UNIT[chosen]) if chosen else None

    def _note_conversions(self) -> None:
        note, name = self._report.note, self.name
        if name is None:
            return
        stated = self._stated | ({"the table's unit": {self.plain}} if self.plain else {})
        for where, units in stated.items():
            if any(u.seconds != SECONDS_PER_UNIT[name] and not u.is_rate for u in units):
                note(f"Times with another unit in {where} were converted to {name}.")
        if any(_own_unit(cell) for cells in self._cells.values() for cell in cells):
            note(f"Times written with a unit or as a duration were converted to {name}.")
        for field in self._times:
            if short := self._example(SHORT_CLOCK.pattern, [field]):
                own = self.by_field.get(field) or self.plain
                is_short = (own.name if own else name) == "seconds"
                parts = "minutes and seconds" if is_short else "hours and minutes"
                note(f'Times such as "{short}" were read as {parts}.')
                break

    def _example(self, pattern: str, fields: Iterable[int] = ()) -> str | None:
        cells = (cell for field in fields or self._times for cell in self._cells[field])
        return min(
            (c for c in cells if isinstance(c, str) and re.fullmatch(pattern, c)), default=None
        )


def _finest(names: Iterable[str]) -> str:
    return min(names, key=SECONDS_PER_UNIT.__getitem__)


def _own_unit(cell: Cell) -> str | None:
    """ "" for a plain number, and None for a cell that is no time."""
    if isinstance(cell, timedelta):
        return "minutes" if cell.total_seconds() % 3 == 0 else "seconds"
    if isinstance(cell, str) and looks_like_time(cell):
        size = measure(cell, True)[1]
        if cell.count(":") == 2 and int(re.findall(r":(\d\d)", cell)[-1]) % 3:
            return "seconds"
        return Unit(size).name if size else ""
    return "" if isinstance(cell, int | float) else None
