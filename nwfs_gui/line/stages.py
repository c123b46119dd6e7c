"""The line, its stages and their machines as a sheet, each with its weekly hours."""

import csv
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QObject

from nwfs_engine import InputError, Plan
from nwfs_engine._edits import line, stages
from nwfs_engine._model import ANY, NO_MACHINE_NAME
from nwfs_gui.document import Document
from nwfs_gui.grid.losses import what_went
from nwfs_gui.grid.numbers import read_count
from nwfs_gui.grid.strict import Texts
from nwfs_gui.line.clocked import ClockedModel, whole_line
from nwfs_gui.line.hours_text import always_open, hours_text, is_always, presets, read_hours
from nwfs_gui.sheet.arithmetic import is_sum
from nwfs_gui.sheet.model import Cell

NAME, MACHINES, HOURS = range(3)
_COUNT = re.compile(r"[-+]?\d+([.,]\d+)?( ?(machines?|×|x))?", re.IGNORECASE)


class Row(NamedTuple):
    """The whole line has no stage."""

    name: str
    stage: int | None = None
    is_machine: bool = False


class StagesModel(ClockedModel):
    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(document, parent)
        self.show_all()

    def titles(self) -> Sequence[Cell]:
        return [Cell(self.tr("Stage")), Cell(self.tr("Machines")), Cell(self.tr("Weekly hours"))]

    def count_rows(self) -> int:
        self.rows = [Row(ANY)]
        for stage, name in enumerate(self.instance.machines):
            machines = self.instance.machines_at(stage)
            self.rows.append(Row(name, stage))
            self.rows += [Row(m, stage, True) for m in machines if machines != (name,)]
        return len(self.rows)

    def has_room(self, row: int) -> bool:
        return row < len(self.rows)

    def row_name(self, row: int) -> str:
        return whole_line() if row == 0 else self._at(row).name

    def look(self, row: int, column: int) -> Cell:
        entry, text = self._at(row), self.value(row, column)
        if column == NAME:
            return Cell(text, bold=not entry.is_machine, indented=entry.is_machine, shaded=not row)
        if self.refusal(row, column):
            return Cell(self._remark(entry, column), muted=True, italic=True, shaded=True)
        if column == MACHINES:
            return Cell(text, has_menu=True)
        rows = line.hours_in_force(self.instance, entry.name)
        inherited = bool(row) and not text
        return Cell(hours_text(rows, short=True), muted=inherited, italic=inherited, has_menu=True)

    def value(self, row: int, column: int) -> str:
        entry = self._at(row)
        if column == NAME:
            return self.row_name(row)
        if self.refusal(row, column):
            return ""
        if column == HOURS:
            own = [hours for hours in self.instance.hours if hours.machine == entry.name]
            return hours_text(own) if own else ""
        assert entry.stage is not None
        machines = self.instance.machines_at(entry.stage)
        if line.is_counted(self.instance, entry.stage):
            return str(len(machines))
        return ", ".join(map(self._listed, machines)) or self.none_needed

    def describe(self, row: int, column: int) -> str:
        entry = self._at(row)
        if entry.is_machine and column == MACHINES:
            served = ", ".join(line.stages_of(self.instance, entry.name))
            return self.tr("{0} does {1}.").format(entry.name, served)
        if reason := self.refusal(row, column):
            return reason
        if column == NAME:
            return self.tr("Type here to rename it everywhere.")
        if column == MACHINES:
            return self.tr(
                'A count, names with commas between them, or "none needed". One name under two '
                "stages is one machine or person that does both."
            )
        rows = line.hours_in_force(self.instance, entry.name)
        text = f"{self.row_name(row)}: {hours_text(rows)}"
        if rows and rows[0].machine != entry.name:
            owner = whole_line() if rows[0].machine == ANY else rows[0].machine
            text = self.tr("{0} (as {1})").format(text, owner)
        return text + "\n" + self.tr("Choose a preset, or type like Mon-Thu 6-22; Fri 6-12, 13-15.")

    def refusal(self, row: int, column: int) -> str | None:
        entry = self._at(row)
        if entry.stage is None:
            return (
                None
                if column == HOURS
                else self.tr(
                    "Every machine has this row's hours, unless it or its stage has others."
                )
            )
        if column == MACHINES and entry.is_machine:
            return self.tr("Machines are listed in their stage's row.")
        if column == HOURS and not entry.is_machine:
            machines = self.instance.machines_at(entry.stage)
            if not machines:
                return self.tr("A stage that needs no machine holds jobs day and night.")
            if entry.name in self.instance.all_machines and machines != (entry.name,):
                return self.tr("A machine has this stage's name, so give hours to each machine.")
        return None

    def suggestions(self, column: int) -> Iterable[str]:
        return [[], [self.none_needed], [always_open(), *presets()]][column]

    def choices(self, row: int, column: int) -> dict[str, str]:
        if column == MACHINES:
            counts = {self.tr("{0} machines").format(count): str(count) for count in (2, 3, 4)}
            resting = self.tr("None needed (resting, cooling)")
            return {self.tr("1 machine"): "1", **counts, resting: self.none_needed}
        above = self.tr("As its stage") if self._at(row).is_machine else self.tr("As the line")
        shifts = {f"{name}\t{hours}": name for name, hours in presets().items()}
        return {**({above: ""} if row else {}), always_open(): always_open(), **shifts}

    @property
    def none_needed(self) -> str:
        return self.tr("none needed")

    def enter(self, texts: Texts, label: str) -> bool:
        before = self.instance
        changed = {place: text for place, text in texts.items() if text != self.value(*place)}
        is_done = super().enter(changed, label)
        if any(column == MACHINES for _, column in changed) and (
            gone := what_went(before, self.instance)
        ):
            self.reported.emit(gone, False)
        return is_done

    def edited(self, plan: Plan, texts: Texts) -> Plan:
        """Hours first, because the other two change what the rows are called."""
        hours = {}
        for row, column in (place for place in texts if place[1] == HOURS):
            with self.naming(row, column):
                rows = read_hours(texts[row, column])
                hours[self.rows[row].name] = [] if row == 0 and is_always(rows) else rows
                if hours[self.rows[row].name]:
                    self.require_clock(plan, self.tr("Working hours need a start date."))
                last = row, column
        if hours:
            with self.naming(*last):
                plan = line.set_hours(plan, hours)
        for row, column in sorted(place for place in texts if place[1] != HOURS):
            with self.naming(row, column):
                plan = self._with_text(plan, self.rows[row], column, texts[row, column])
        return plan

    def _with_text(self, plan: Plan, entry: Row, column: int, text: str) -> Plan:
        assert entry.stage is not None
        if column == MACHINES:
            return line.set_machines(plan, entry.stage, self._read_machines(text))
        if not entry.is_machine:
            return stages.rename_stage(plan, entry.name, text)
        is_there = entry.name in plan.instance.all_machines
        return line.rename_machine(plan, entry.name, text) if is_there else plan

    def _read_machines(self, text: str) -> int | list[str]:
        if text.casefold() in self._words_for_none:
            return []
        if not text or is_sum(text) or _COUNT.fullmatch(text):
            return read_count(text or "1")
        separator = ";" if ";" in text and "," not in text and '"' not in text else ","
        names = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
        if not (names := [name.strip() for name in names if name.strip()]):
            raise InputError(self.tr("There is no name in this list."))
        return names

    def _listed(self, machine: str) -> str:
        """In quotes, if it would be read as something else."""
        is_word = machine.casefold() in self._words_for_none or is_sum(machine)
        is_plain = not (is_word or _COUNT.fullmatch(machine) or {*machine} & {*',;"'})
        return machine if is_plain else '"{}"'.format(machine.replace('"', '""'))

    @property
    def _words_for_none(self) -> tuple[str, ...]:
        return self.none_needed, "none", NO_MACHINE_NAME, "-", "–", "—"

    def _remark(self, entry: Row, column: int) -> str:
        if (
            column == HOURS
            and entry.stage is not None
            and not self.instance.machines_at(entry.stage)
        ):
            return self.tr("day and night")
        served = line.stages_of(self.instance, entry.name) if entry.is_machine else []
        others = [name for name in served if name != self.instance.machines[entry.stage or 0]]
        return self.tr("also {0}").format(", ".join(others)) if others else ""

    def _at(self, row: int) -> Row:
        # While rows are being removed, Qt may still ask about one that has gone.
        return self.rows[min(row, len(self.rows) - 1)]
