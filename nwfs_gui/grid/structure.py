"""Adding, duplicating, deleting, renaming and reordering the selected jobs and machines."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt

from nwfs_engine import Plan
from nwfs_engine._edits import Layout, deleted, duplicated, inserted, moved, products, stages
from nwfs_gui.grid.columns import ON_HOLD, sorted_rows, stage_columns
from nwfs_gui.grid.losses import what_went
from nwfs_gui.grid.model import JobsModel
from nwfs_gui.grid.naming import ask_name
from nwfs_gui.sheet.model import Area
from nwfs_gui.sheet.view import SheetView


class Structure(QObject):
    def __init__(self, model: JobsModel, sheet: SheetView) -> None:
        super().__init__(sheet)
        self._model, self._sheet = model, sheet

    def rows(self) -> list[int]:
        selected = {row for area in self._sheet.areas() for row in area.rows}
        return sorted(selected - {self._job_count})

    def machines(self) -> list[int]:
        selected = {column for area in self._sheet.areas() for column in area.columns}
        return [c - self._stage_columns.start for c in self._stage_columns if c in selected]

    def add_job(self) -> None:
        """At the end, ready for its name."""
        row = self._job_count
        if self._arrange_jobs(self.tr("Add Job"), inserted(row, row)):
            self._sheet.go_to(row, 0)
            self.rename_job()

    def whole_selected(self) -> bool:
        return self._whole_machines() or bool(self._sheet.whole_sections(Qt.Orientation.Vertical))

    def insert(self) -> None:
        """Excel's Ctrl++: machines if whole columns are selected, else jobs."""
        self.insert_machines() if self._whole_machines() else self.insert_jobs()

    def delete(self) -> None:
        self.delete_machines() if self._whole_machines() else self.delete_jobs()

    def insert_jobs(self) -> None:
        rows = self.rows() or [self._job_count]
        layout = inserted(self._job_count, rows[0], len(rows))
        if self._arrange_jobs(self.tr("Insert Jobs"), layout):
            self._sheet.go_to(rows[0], 0)

    def duplicate_jobs(self) -> None:
        rows = self.rows()
        if rows and self._arrange_jobs(
            self.tr("Duplicate Jobs"), duplicated(self._job_count, rows)
        ):
            self._follow(Qt.Orientation.Vertical, rows[-1] + 1, len(rows))

    def delete_jobs(self) -> None:
        rows, column = self.rows(), self._sheet.cursor_place[1]
        if rows and self._arrange_jobs(self.tr("Delete Jobs"), deleted(self._job_count, rows)):
            self._sheet.go_to(min(rows[0], max(self._job_count - 1, 0)), column)

    def step_jobs(self, step: int) -> None:
        if rows := self.rows():
            self.move_jobs(rows[0] - 1 if step < 0 else rows[-1] + 2)

    def move_jobs(self, before: int) -> None:
        rows = self.rows()
        layout = moved(self._job_count, rows, before)
        if rows and self._arrange_jobs(self.tr("Move Jobs"), layout):
            self._follow(Qt.Orientation.Vertical, layout.index(rows[0]), len(rows))

    def sort_jobs(self, descending: bool) -> None:
        field = self._model.fields[self._sheet.cursor_place[1]]
        self._arrange_jobs(
            self.tr("Sort Jobs"), sorted_rows(self._model.instance, field, descending)
        )

    def rename_job(self) -> None:
        self._sheet.go_to(self._sheet.cursor_place[0], 0)
        if self._sheet.open_editor():
            self._sheet.editor.selectAll()

    def toggle_hold(self, row: int) -> None:
        """The selected rows take the opposite of `row`."""
        jobs, column = self._model.instance.jobs, self._model.fields.index(ON_HOLD)
        if row < len(jobs):
            held = jobs[row].on_hold
            texts = {(selected, column): "no" if held else "yes" for selected in self.rows()}
            self._model.write(texts, self.tr("Release") if held else self.tr("Put on Hold"))

    def follow_products(self) -> None:
        """The selected orders give up their own times."""
        instance = self._model.instance
        rows = [
            row for row in self.rows() if instance.product_named(instance.jobs[row].product_name)
        ]
        texts = {(row, column): "" for row in rows for column in self._stage_columns}
        self._model.write(texts, self.tr("Use the Product's Times"))

    def rename_product(self) -> None:
        if rows := self.rows():
            old = self._model.instance.jobs[rows[0]].product_name
            self._rename(self.tr("Rename Product"), old, products.rename_product)

    def rename_machine(self) -> None:
        if machines := self.machines():
            old = self._model.instance.machines[machines[0]]
            self._rename(self.tr("Rename Machine"), old, stages.rename_stage)

    def add_machine(self) -> None:
        self._insert_machines(self._machine_count, 1)

    def insert_machines(self) -> None:
        machines = self.machines() or [self._machine_count]
        self._insert_machines(machines[0], len(machines))

    def duplicate_machines(self) -> None:
        if machines := self.machines():
            layout = duplicated(self._machine_count, machines)
            if self._arrange_machines(self.tr("Duplicate Machines"), layout):
                first = self._stage_columns.start + machines[-1] + 1
                self._follow(Qt.Orientation.Horizontal, first, len(machines))

    def delete_machines(self) -> None:
        machines, row = self.machines(), self._sheet.cursor_place[0]
        layout = deleted(self._machine_count, machines)
        if machines and self._arrange_machines(self.tr("Delete Machines"), layout):
            self._sheet.go_to(row, self._stage_columns.start + min(machines[0], len(layout) - 1))

    def step_machines(self, step: int) -> None:
        if machines := self.machines():
            self.move_machines(
                self._stage_columns.start + (machines[0] - 1 if step < 0 else machines[-1] + 2)
            )

    def move_machines(self, before_column: int) -> None:
        machines = self.machines()
        layout = moved(self._machine_count, machines, before_column - self._stage_columns.start)
        if machines and self._arrange_machines(self.tr("Move Machines"), layout):
            first = self._stage_columns.start + layout.index(machines[0])
            self._follow(Qt.Orientation.Horizontal, first, len(machines))

    @property
    def _stage_columns(self) -> range:
        return stage_columns(self._model.instance)

    @property
    def _job_count(self) -> int:
        return len(self._model.instance.jobs)

    @property
    def _machine_count(self) -> int:
        return len(self._model.instance.machines)

    def _whole_machines(self) -> bool:
        columns = self._sheet.whole_sections(Qt.Orientation.Horizontal)
        several_rows = self._job_count > 1
        return several_rows and bool(columns) and columns <= {*self._stage_columns}

    def _insert_machines(self, at: int, count: int) -> None:
        layout = inserted(self._machine_count, at, count)
        if self._arrange_machines(self.tr("Add Machine"), layout):
            self._sheet.go_to(0, self._stage_columns.start + at)

    def _arrange_jobs(self, label: str, layout: Layout) -> bool:
        return self._model.apply(label, lambda draft: draft.with_jobs(layout))

    def _arrange_machines(self, label: str, layout: Layout) -> bool:
        before = self._model.instance
        is_done = self._model.apply(label, lambda draft: draft.with_stages(layout))
        if gone := what_went(before, self._model.instance):
            self._model.reported.emit(gone, False)
        return is_done

    def _rename(self, label: str, old: str, rename: Callable[[Plan, str, str], Plan]) -> None:
        model = self._model
        new = ask_name(self._sheet, label, old, lambda name: rename(model.draft.plan, old, name))
        if new is not None:
            model.apply(label, lambda d: d.with_plan(rename(d.plan, old, new)))

    def _follow(self, orientation: Qt.Orientation, first: int, count: int) -> None:
        """Keep the selection on what was moved or made."""
        area, (row, column) = self._sheet.areas()[-1], self._sheet.cursor_place
        span = range(first, first + count)
        if orientation == Qt.Orientation.Vertical:
            self._sheet.select_areas([Area(span, area.columns)], (first, column))
        else:
            self._sheet.select_areas([Area(area.rows, span)], (row, first))
        self._sheet.reveal_section(orientation, first)
