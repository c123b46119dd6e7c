"""A plan together with its bad cells, and how typing and rearranging change both."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

from PySide6.QtCore import QCoreApplication

from nwfs_engine import InputError, Instance, Job, Plan
from nwfs_engine._edits import Layout, inserted
from nwfs_engine._edits import jobs as edits
from nwfs_engine._model import MAX_JOBS
from nwfs_gui.document import BadCell, CellKey
from nwfs_gui.grid.columns import NAME, PRODUCT, TOTAL, Field, fields_for
from nwfs_gui.grid.values import field_text, read_field


@dataclass(frozen=True)
class Draft:
    """Methods raise InputError if an edit cannot be made at all."""

    plan: Plan
    bad_cells: Mapping[CellKey, BadCell]

    def text(self, row: int, field: Field) -> str:
        jobs = self.plan.instance.jobs
        if bad := self.bad_cells.get((row, field)):
            return bad.text
        return field_text(jobs[row], field) if row < len(jobs) else ""

    def first_difference(self, other: "Draft") -> CellKey | None:
        """The first cell that reads differently, if both have the same machines."""
        ours, theirs = self.plan.instance, other.plan.instance
        if ours.machines != theirs.machines:
            return None
        rows = {row for row, _ in self.bad_cells.keys() | other.bad_cells.keys()}
        rows |= {row for row, (a, b) in enumerate(zip_longest(ours.jobs, theirs.jobs)) if a != b}
        fields = [field for field in fields_for(len(ours.machines)) if field != TOTAL]
        keys = ((row, field) for row in sorted(rows) for field in fields)
        return next((key for key in keys if self.text(*key) != other.text(*key)), None)

    def with_jobs(self, layout: Layout) -> "Draft":
        rows = _destinations(layout)
        bad_cells = {
            (new_row, field): bad
            for (row, field), bad in self.bad_cells.items()
            for new_row in rows[row]
        }
        return Draft(edits.arrange_jobs(self.plan, layout), bad_cells)

    def with_machines(self, layout: Layout) -> "Draft":
        places = _destinations(layout)
        bad_cells: dict[CellKey, BadCell] = {}
        for (row, field), bad in self.bad_cells.items():
            for new_field in places[field] if isinstance(field, int) else [field]:
                bad_cells[row, new_field] = bad
        return Draft(edits.arrange_machines(self.plan, layout), bad_cells)

    def changes(self, texts: Mapping[CellKey, str]) -> dict[CellKey, str]:
        """The texts that differ from what their cells hold. A bad cell is always read again."""
        return {
            key: text
            for key, text in texts.items()
            if key[1] != TOTAL and (key in self.bad_cells or text != self.text(*key))
        }

    def with_texts(self, texts: Mapping[CellKey, str], day_first: bool | None = None) -> "Draft":
        """Text that is no value is kept as a bad cell. Rows past the end add jobs."""
        old_rows = len(self.plan.instance.jobs)
        rows = max((row + 1 for (row, _), text in texts.items() if text), default=0)
        if rows > MAX_JOBS:
            limit = QCoreApplication.translate("Grid", "That makes {0:,} jobs; the limit is {1:,}.")
            raise InputError(limit.format(rows, MAX_JOBS))
        grown = self.with_jobs(inserted(old_rows, old_rows, max(rows - old_rows, 0)))
        instance, bad_cells = grown.plan.instance, dict(self.bad_cells)
        values: dict[int, dict[Field, Any]] = defaultdict(dict)
        for (row, field), text in texts.items():
            unnamed = row >= old_rows and field == NAME and not text
            if field == TOTAL or unnamed or row >= len(instance.jobs):
                continue
            try:
                values[row][field] = read_field(text, field, instance, day_first)
                bad_cells.pop((row, field), None)
            except ValueError as error:
                bad_cells[row, field] = BadCell(text, str(error))
                if isinstance(field, int) and not text:
                    values[row][field] = 0
        jobs = {row: _updated(instance.jobs[row], fields) for row, fields in values.items()}
        grown._keep_names_apart(jobs, old_rows, bad_cells)
        plan = edits.update_jobs(grown.plan, jobs)
        if plan is self.plan and bad_cells != self.bad_cells:
            plan = edits.marked_edited(plan)
        return Draft(plan, bad_cells)

    def with_rows_of(self, table: Instance) -> "Draft":
        """The jobs of a table for the same machines, added at the end."""
        instance = self.plan.instance
        if table.unit and instance.unit and table.unit != instance.unit:
            reason = QCoreApplication.translate("Grid", "The pasted times are in {0}, not {1}.")
            raise InputError(reason.format(table.unit, instance.unit))
        fields = fields_for(len(instance.machines))
        rows = enumerate(table.jobs, len(instance.jobs))
        return self.with_texts({(row, f): field_text(job, f) for row, job in rows for f in fields})

    def _keep_names_apart(
        self, jobs: dict[int, Job], old_rows: int, bad_cells: dict[CellKey, BadCell]
    ) -> None:
        """An old row that takes another's name is a mistake; a new one is a second order of it."""
        before = self.plan.instance.jobs
        reason = QCoreApplication.translate("Grid", 'Another job is already called "{0}".')
        old = range(old_rows)
        # Giving a row its name back can clash with a row that has just taken that name.
        while True:
            counts = Counter(jobs.get(row, before[row]).name for row in old)
            renamed = (row for row in jobs if row in old and jobs[row].name != before[row].name)
            clashes = [row for row in renamed if counts[jobs[row].name] > 1]
            if not clashes:
                break
            for row in clashes:
                bad_cells[row, NAME] = BadCell(jobs[row].name, reason.format(jobs[row].name))
                jobs[row] = replace(jobs[row], name=before[row].name)
        by_name = {job.name: job for job in (jobs.get(row, before[row]) for row in old)}
        names = edits.FreeNames(by_name)
        for row in range(old_rows, len(before)):
            job = jobs.get(row, before[row])
            original = by_name.setdefault(job.name, job)
            if (name := names.like(job.name)) != job.name:
                product = job.product or original.product_name
                jobs[row] = _updated(job, {NAME: name, PRODUCT: product})


def _updated(job: Job, values: Mapping[Field, Any]) -> Job:
    times = [values.get(machine, time) for machine, time in enumerate(job.times)]
    return replace(job, times=times, **{f: v for f, v in values.items() if isinstance(f, str)})


def _destinations(layout: Layout) -> dict[int | None, list[int]]:
    places = defaultdict(list)
    for place, source in enumerate(layout):
        places[source].append(place)
    return places
