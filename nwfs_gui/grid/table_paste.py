"""Whole tables and order lists, pasted or read from a file."""

from collections.abc import Callable

from PySide6.QtCore import QObject

from nwfs_engine import Instance
from nwfs_engine._edits import orders
from nwfs_engine._files.reading import Loaded
from nwfs_gui.grid.draft import Draft
from nwfs_gui.grid.losses import what_went
from nwfs_gui.grid.model import JobsModel
from nwfs_gui.importing import import_text
from nwfs_gui.sheet.view import SheetView

_MOST_NOTES = 3


class TablePaste(QObject):
    def __init__(self, model: JobsModel, sheet: SheetView) -> None:
        super().__init__(sheet)
        self._model, self._sheet = model, sheet

    def read(self, text: str) -> None:
        """The table replaces the jobs, unless it is pasted below them and has their stages."""
        instance = self._model.instance
        line = instance if instance.jobs or instance.catalogue else None
        if not (loaded := import_text(self._sheet, text, line)):
            return
        table = loaded.plan.instance
        below = 0 < len(instance.jobs) == self._sheet.cursor_place[0]
        if below and table.machines == instance.machines:
            jobs = orders.jobs_in_unit(table, instance.unit)
            self._take(self.tr("Paste Jobs"), loaded, lambda draft: draft.with_orders(jobs, False))
        else:
            self._take(
                self.tr("Paste Table"),
                loaded,
                lambda draft: Draft(orders.replace_table(draft.plan, table), {}),
                replaces=True,
            )

    def take_orders(self, loaded: Loaded, replace: bool) -> None:
        label = self.tr("Replace Orders") if replace else self.tr("Add Orders")
        jobs = loaded.plan.instance.jobs
        self._take(label, loaded, lambda draft: draft.with_orders(jobs, replace), replace)

    def _take(
        self, label: str, loaded: Loaded, change: Callable[[Draft], Draft], replaces: bool = False
    ) -> None:
        before, count = self._model.instance, len(loaded.plan.instance.jobs)
        if not self._model.apply(label, change):
            return
        self._sheet.go_to(0 if replaces else len(before.jobs), 0)
        self._sheet.horizontalScrollBar().setValue(0)
        added = [self.tr("Jobs added: {0:,}.").format(count)]
        outcome = self._replacement(before, count) if replaces else added
        self._model.reported.emit(" ".join([*outcome, *loaded.notes[:_MOST_NOTES]]), False)

    def _replacement(self, old: Instance, count: int) -> list[str]:
        new = self._model.instance
        if old.machines != new.machines:
            outcome = self.tr("The pasted table is now the plan (jobs: {0:,}, machines: {1}).")
            return [outcome.format(count, len(new.machines)), *filter(None, [what_went(old, new)])]
        sentences = [self.tr("The jobs were replaced by {0:,} new ones.").format(count)]
        if new.pins:
            sentences.append(self.tr("What is pinned has started, so it stays."))
        if new.catalogue and not old.catalogue:
            sentences.append(self.tr("The old jobs' times are kept in the Products tab."))
        return sentences
