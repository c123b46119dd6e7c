"""A pasted table with headers, read as a file would be."""

from PySide6.QtCore import QObject

from nwfs_engine import Instance
from nwfs_engine._edits import replace_table
from nwfs_gui.grid.draft import Draft
from nwfs_gui.grid.model import JobsModel
from nwfs_gui.importing import import_text
from nwfs_gui.sheet.view import SheetView

_MOST_NOTES = 3


class TablePaste(QObject):
    def __init__(self, model: JobsModel, sheet: SheetView) -> None:
        super().__init__(sheet)
        self._model, self._sheet = model, sheet

    def read(self, text: str) -> None:
        """The table replaces the jobs, unless it is pasted below them and has their machines."""
        if not (loaded := import_text(self._sheet, text)):
            return
        table, instance = loaded.plan.instance, self._model.instance
        below = 0 < len(instance.jobs) == self._sheet.cursor_place[0]
        take = self._append if below and table.machines == instance.machines else self._replace
        if outcome := take(table):
            self._model.reported.emit(" ".join([outcome, *loaded.notes[:_MOST_NOTES]]), False)

    def _append(self, table: Instance) -> str | None:
        if not self._model.apply(self.tr("Paste Jobs"), lambda draft: draft.with_rows_of(table)):
            return None
        return self.tr("Jobs added: {0:,}.").format(len(table.jobs))

    def _replace(self, table: Instance) -> str | None:
        had_pins = bool(self._model.instance.pins)
        label = self.tr("Paste Table")
        if not self._model.apply(label, lambda draft: Draft(replace_table(draft.plan, table), {})):
            return None
        self._sheet.go_to(0, 0)
        self._sheet.horizontalScrollBar().setValue(0)
        outcome = self.tr("The pasted table is now the plan (jobs: {0:,}, machines: {1}).")
        if had_pins:
            outcome += " " + self.tr("The pins went with the old jobs; Undo brings both back.")
        return outcome.format(len(table.jobs), len(table.machines))
