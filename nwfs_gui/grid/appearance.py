"""How the cells and headings of the job grid look."""

from collections import Counter
from datetime import datetime
from functools import cached_property

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QColor

from nwfs_engine import Job
from nwfs_gui.grid.columns import (
    DUE,
    EARLIEST,
    MOMENTS,
    NAME,
    ON_HOLD,
    PRIORITY,
    PRODUCT,
    QUANTITY,
    TOTAL,
    Field,
)
from nwfs_gui.grid.draft import Draft
from nwfs_gui.grid.moments import shown_moment
from nwfs_gui.grid.numbers import time_cell
from nwfs_gui.grid.values import field_text
from nwfs_gui.look.colours import job_colours
from nwfs_gui.sheet.model import Cell


class Appearance:
    """Of one state of the document. Figures are worked out when a cell first needs them."""

    def __init__(self, draft: Draft) -> None:
        self.draft, self.instance = draft, draft.plan.instance
        self.pinned_units = Counter(pin.row for pin in self.instance.pins)

    @cached_property
    def bottleneck(self) -> int | None:
        schedule = self.draft.plan.current
        has_machines = bool(self.instance.all_machines)
        return schedule.bottleneck_stage if schedule.makespan and has_machines else None

    @cached_property
    def lateness(self) -> dict[int, float]:
        """By row: the last unit of a row is its latest."""
        schedule = self.draft.plan.current
        return dict(zip(schedule.rows, schedule.lateness.tolist(), strict=True))

    @cached_property
    def _colours(self) -> list[QColor]:
        return job_colours(self.instance)

    def is_listed(self, job: Job) -> bool:
        return self.instance.product_named(job.product_name) is not None

    def cell(self, row: int, field: Field) -> Cell:
        if row >= len(self.instance.jobs):
            hint = QCoreApplication.translate("Grid", "New job") if field == NAME else ""
            return Cell(hint, muted=True, italic=True, shaded=field == TOTAL)
        if bad := self.draft.bad_cells.get((row, field)):
            return Cell(bad.text, bad=True)
        job = self.instance.jobs[row]
        cell = self._time(job, field) if isinstance(field, int) else self._detail(row, field)
        if (blamed := self.draft.untimed.get(row)) is not None:
            cell.bad = field == blamed or (isinstance(blamed, int) and isinstance(field, int))
            cell.text = "" if cell.text == "0" and field != QUANTITY else cell.text
        cell.shaded |= row in self.pinned_units or field == TOTAL
        cell.muted |= job.on_hold
        cell.italic |= job.on_hold
        return cell

    def row_heading(self, row: int) -> Cell:
        jobs = self.instance.jobs
        if row >= len(jobs):
            return Cell("+", number=True, muted=True)
        mark = "pin" if row in self.pinned_units else "hold" if jobs[row].on_hold else ""
        return Cell(str(row + 1), number=True, muted=True, icon=mark)

    def title(self, field: Field) -> str:
        if isinstance(field, int):
            return self.instance.machines[field]
        return {
            NAME: QCoreApplication.translate("Grid", "Job"),
            QUANTITY: QCoreApplication.translate("Grid", "Qty"),
            TOTAL: QCoreApplication.translate("Grid", "Total"),
            PRODUCT: QCoreApplication.translate("Grid", "Product"),
            DUE: QCoreApplication.translate("Grid", "Due"),
            EARLIEST: QCoreApplication.translate("Grid", "Earliest start"),
            PRIORITY: QCoreApplication.translate("Grid", "Priority"),
            ON_HOLD: QCoreApplication.translate("Grid", "On hold"),
        }[field]

    def _time(self, job: Job, stage: int) -> Cell:
        cell = time_cell(job.times[stage])
        if self.is_listed(job):
            cell.muted = cell.italic = bool(job.inherits and job.inherits[stage])
            cell.bold = not cell.muted
        return cell

    def _detail(self, row: int, field: str) -> Cell:
        job = self.instance.jobs[row]
        cell = Cell(field_text(job, field), number=field not in (NAME, PRODUCT))
        if field == NAME:
            cell.swatch = self._colours[row]
        elif field == ON_HOLD:
            cell.text, cell.checked = "", job.on_hold
        elif field == PRODUCT:
            cell.text, cell.muted, cell.italic = job.product_name, not job.product, not job.product
            if self.is_listed(job):
                cell.bold = not (job.inherits and all(job.inherits))
                cell.text += " *" * cell.bold
            else:
                cell.flagged = bool(self.instance.catalogue)
        elif field == QUANTITY and job.pieces:
            cell.text = f"{job.pieces} ({job.quantity}×)"
        elif field == PRIORITY:
            cell.muted = job.priority == 1
        elif field in MOMENTS and (moment := getattr(job, field)) is not None:
            cell.text = shown_moment(moment, self.instance)
            cell.flagged = isinstance(moment, datetime) and not self.instance.clock
            cell.alert = cell.bold = field == DUE and bool(self.lateness.get(row))
        return cell
