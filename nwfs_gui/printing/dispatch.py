"""A dispatch list for each machine or person."""

import numpy as np
from PySide6.QtCore import QCoreApplication

from nwfs_engine._model import MachineUse, Operations, Times
from nwfs_gui.charting.closures import Closures
from nwfs_gui.charting.rows import Row, line_rows
from nwfs_gui.printing.canvas import RIGHT
from nwfs_gui.printing.frame import Frame, Page, notice_page
from nwfs_gui.printing.lists import JobList, sample
from nwfs_gui.printing.options import PrintOptions
from nwfs_gui.printing.printout import one_line
from nwfs_gui.printing.table import Column, Table

translate = QCoreApplication.translate


def dispatch_pages(frame: Frame, options: PrintOptions) -> list[Page]:
    return _DispatchLists(frame, options).pages()


class _DispatchLists(JobList):
    """Where jobs take different routes, each line also says where its job goes next."""

    def __init__(self, frame: Frame, options: PrintOptions) -> None:
        super().__init__(frame, options)
        self._rows = line_rows(self.instance)
        self._machines = [row for row in self._rows if not row.is_band]
        self._stops = Closures.covering(self.instance, self.schedule.makespan).of_machine
        self._notes = [self._note(position) for position in self.positions]
        self._has_routes = not self.instance.in_order
        self._has_changeovers = not self._has_routes or bool(
            self.schedule.operations.changeover.any()
        )
        self._tables: dict[bool, tuple[Table, np.ndarray]] = {}

    def pages(self) -> list[Page]:
        numbered = enumerate(self._machines, 1)
        pages = [page for machine in numbered for page in self._pages_of(*machine)]
        nothing = translate("Printing", "No stage needs a machine.")
        return pages or [
            notice_page(self.frame, translate("Printing", "Dispatch lists"), "", nothing)
        ]

    def _pages_of(self, number: int, row: Row) -> list[Page]:
        """Downtime has lines of its own among the jobs, numbered after them."""
        work, stops = self.schedule.operations.on(row.machine), self._stops[row.machine]
        down = np.flatnonzero(stops.down[:, 0] < self.schedule.makespan)
        table, job_heights = self._table(has_stage=len(row.stages) > 1)
        down_cells = [self._down_cells(row, stops.down[k], stops.reasons[k]) for k in down]

        def cells(line: int) -> list[str]:
            return (
                self._cells(row, work, line) if line < len(work) else down_cells[line - len(work)]
            )

        heights = job_heights[work.position].tolist() + list(map(table.row_height, down_cells))
        if self._has_routes:
            places = zip(work.position.tolist(), work.stage.tolist(), strict=True)
            heights[: len(work)] = (table.row_height(self._name_cells(row, *at)) for at in places)
        starts, finishes = (
            np.r_[work.start, stops.down[down, 0]],
            np.r_[work.finish, stops.down[down, 1]],
        )
        return self.table_pages(
            translate("Printing", "Dispatch list: {0}").format(one_line(row.name)),
            self._use_text(number, row, self.schedule.machine_use[row.machine]),
            table,
            self.groups(starts, finishes),
            heights,
            cells,
        )

    def _table(self, has_stage: bool) -> tuple[Table, np.ndarray]:
        """With the height that each job's own cells need."""
        if has_stage not in self._tables:
            operations, printout = self.schedule.operations, self.printout
            reasons = {reason for stops in self._stops for reason in stops.reasons}
            columns = self.job_columns(list(map(_down_text, reasons)))
            if has_stage:
                columns.append(Column(translate("Printing", "Stage"), printout.stages, wraps_to=7))
            start = translate("Printing", "Start")
            columns += self.time_columns(start, operations.start, operations.finish)
            if self._has_changeovers:
                times = map(self._changeover, sample(np.unique(operations.changeover)))
                columns.append(
                    Column(translate("Printing", "Changeover before"), list(times), RIGHT)
                )
            if self._has_routes:
                places = [one_line(row.name) for row in self._rows]
                columns.append(Column(translate("Printing", "Then to"), places, wraps_to=7))
            if any(self._notes):
                columns.append(Column(translate("Printing", "Note"), self._notes))
            table = Table(columns, self.frame.body, self.frame.face)
            self._tables[has_stage] = table, np.array(list(map(table.row_height, self.job_cells)))
        return self._tables[has_stage]

    def _use_text(self, number: int, row: Row, use: MachineUse) -> str:
        text = translate("Printing", "Machine {0} of {1}: busy {2}, changeovers {3}, idle {4}")
        if row.group:
            text = translate("Printing", "{5}: busy {2}, changeovers {3}, idle {4}")
        times = map(self.printout.duration, (use.busy, use.changeover, use.idle))
        return text.format(number, len(self._machines), *times, one_line(row.group))

    def _cells(self, row: Row, work: Operations, line: int) -> list[str]:
        position, stage = work.position.item(line), work.stage.item(line)
        cells = self.job_cells[position] + [self.printout.stages[stage]] * (len(row.stages) > 1)
        cells += self.time_cells(work.start.item(line), work.finish.item(line))
        if self._has_changeovers:
            cells.append(self._changeover(work.changeover.item(line)))
        if self._has_routes:
            cells.append(self._next(position, stage))
        return [*cells, self._notes[position]]

    def _name_cells(self, row: Row, position: int, stage: int) -> list[str]:
        """As `_cells`, without the times, which are slow to write and never take a second line."""
        cells = self.job_cells[position] + [self.printout.stages[stage]] * (len(row.stages) > 1)
        return [*cells, *[""] * (2 + self._has_changeovers), self._next(position, stage)]

    def _down_cells(self, row: Row, span: Times, reason: str) -> list[str]:
        blanks = len(self.job_cells[0]) - 2 + (len(row.stages) > 1)
        return ["", _down_text(reason), *[""] * blanks, *self.time_cells(*span)]

    def _next(self, position: int, stage: int) -> str:
        return self.place_from(position, stage + 1) or "–"

    def _changeover(self, time: float) -> str:
        return self.printout.duration(time, exact=True) if time else "–"

    def _note(self, position: int) -> str:
        notes = [translate("Printing", "LATE")] * bool(self.schedule.lateness[position])
        notes += [translate("Printing", "Pinned")] * self.printout.is_pinned(position)
        return ", ".join(notes)


def _down_text(reason: str) -> str:
    down = translate("Printing", "DOWN")
    return f"{down}: {one_line(reason)}" if reason else down
