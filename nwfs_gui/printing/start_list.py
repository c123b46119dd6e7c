"""The start list: when to release each job onto the line."""

from datetime import datetime

from PySide6.QtCore import QCoreApplication

from nwfs_gui.printing.canvas import LEFT, RIGHT
from nwfs_gui.printing.frame import Frame, Page, joined
from nwfs_gui.printing.lists import JobList
from nwfs_gui.printing.options import PrintOptions
from nwfs_gui.printing.table import Column, Group, Table
from nwfs_gui.text.time_text import date_text

translate = QCoreApplication.translate


def start_list_pages(frame: Frame, options: PrintOptions) -> list[Page]:
    return _StartList(frame, options).pages()


class _StartList(JobList):
    def pages(self) -> list[Page]:
        starts, finishes = self.schedule.job_starts, self.schedule.job_finishes
        columns = self.job_columns(self.printout.held_jobs)
        columns += self.time_columns(translate("Printing", "Release"), starts, finishes)
        rows = [self.job_cells[p] + self.time_cells(starts[p], finishes[p]) for p in self.positions]
        for heading, text_of, align, wraps_to in (
            (translate("Printing", "First at"), self._first_place, LEFT, 7),
            (translate("Printing", "Due"), self._due, RIGHT, 0),
            (translate("Printing", "Note"), self._note, LEFT, 7),
        ):
            texts = [text_of(position) for position in self.positions]
            if any(texts):
                columns.append(Column(heading, texts, align, wraps_to))
                rows = [[*cells, text] for cells, text in zip(rows, texts, strict=True)]
        rows += [["", name] for name in self.printout.held_jobs]
        on_hold = translate("Printing", "On hold: do not release")
        groups = self.groups(starts, starts)
        groups.append(Group(on_hold, range(len(self.positions), len(rows))))
        table = Table(columns, self.frame.body, self.frame.face)
        return self.table_pages(
            translate("Printing", "Start list"),
            joined(
                translate("Printing", "When to release each job onto the line"),
                "" if self.instance.clock else self.printout.clock_remark,
            ),
            table,
            groups,
            [table.row_height(cells) for cells in rows],
            rows.__getitem__,
        )

    def _first_place(self, position: int) -> str:
        return "" if self.instance.in_order else self.place_from(position, 0)

    def _due(self, position: int) -> str:
        row = self.schedule.rows[position]
        due, time = self.instance.jobs[row].due, self.instance.due_time(row)
        if time is None:
            # A date, in a plan that has no start to count from.
            return date_text(due) if isinstance(due, datetime) else ""
        return self.time_seen_from(self.schedule.job_starts.item(position), time)

    def _note(self, position: int) -> str:
        notes = [translate("Printing", "Pinned")] * self.printout.is_pinned(position)
        if lateness := self.schedule.lateness[position]:
            late = translate("Printing", "LATE {0}").format(self.printout.duration(lateness))
            notes.insert(0, late)
        return ", ".join(notes)
