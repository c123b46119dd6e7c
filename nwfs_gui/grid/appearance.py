"""How the cells and headings of the job grid look, and what their tooltips say."""

from collections import Counter
from datetime import datetime
from functools import cached_property

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QColor

from nwfs_engine import Job
from nwfs_gui.grid.columns import DUE, NAME, ON_HOLD, PRODUCT, QUANTITY, TOTAL, Field
from nwfs_gui.grid.draft import Draft
from nwfs_gui.grid.values import date_cell_text, field_text
from nwfs_gui.look.colours import job_colours
from nwfs_gui.sheet.model import Cell
from nwfs_gui.text.time_text import duration_text, exact_text, moment_text


def due_notice() -> str:
    return QCoreApplication.translate(
        "Grid", "The solver does not optimise for due dates: late jobs are only marked."
    )


class Appearance:
    """Of one state of the document. Figures are worked out when a cell first needs them."""

    def __init__(self, draft: Draft) -> None:
        self._draft, self._instance = draft, draft.plan.instance
        self.pinned_units = Counter(pin.row for pin in self._instance.pins)

    @cached_property
    def bottleneck(self) -> int | None:
        schedule = self._draft.plan.current
        return schedule.bottleneck if schedule.makespan else None

    @cached_property
    def _colours(self) -> list[QColor]:
        return job_colours(self._instance)

    @cached_property
    def _lateness(self) -> dict[int, float]:
        """By row: the last unit of a row is its latest."""
        schedule = self._draft.plan.current
        return dict(zip(schedule.rows, schedule.lateness.tolist(), strict=True))

    def cell(self, row: int, field: Field) -> Cell:
        if row >= len(self._instance.jobs):
            hint = QCoreApplication.translate("Grid", "New job") if field == NAME else ""
            return Cell(hint, muted=True, italic=True, shaded=field == TOTAL)
        if bad := self._draft.bad_cells.get((row, field)):
            return Cell(bad.text, bad=True)
        job = self._instance.jobs[row]
        cell = Cell(field_text(job, field), muted=job.on_hold, italic=job.on_hold)
        cell.shaded = row in self.pinned_units or field == TOTAL
        if isinstance(field, int):
            cell.number, cell.muted = True, job.on_hold or not job.times[field]
        elif field == NAME:
            cell.swatch = self._colours[row]
        elif field == ON_HOLD:
            cell.text, cell.checked = "", job.on_hold
        elif field == PRODUCT and not job.product:
            cell.text, cell.muted, cell.italic = job.name, True, True
        elif field == DUE and job.due is not None:
            cell.text, cell.number = self._due_text(job), True
            cell.alert = cell.bold = bool(self._lateness.get(row))
        else:
            cell.number = field in (QUANTITY, TOTAL)
        return cell

    def explain(self, row: int, field: Field) -> str:
        if row >= len(self._instance.jobs):
            return QCoreApplication.translate("Grid", "Type or paste here to add jobs.")
        if bad := self._draft.bad_cells.get((row, field)):
            return bad.reason
        job = self._instance.jobs[row]
        lines = [job.name]
        if isinstance(field, int):
            time = exact_text(self._instance, job.times[field])
            lines.append(f"{self._instance.machines[field]}: {time}")
        elif field == DUE:
            lines += self._due_lines(row)
        elif field == PRODUCT and job.product:
            lines.append(job.product)
        elif field != NAME:
            lines.append(self.explain_field(field))
        return "\n".join(filter(None, [*lines, self.explain_row(row)]))

    def row_heading(self, row: int) -> Cell:
        jobs = self._instance.jobs
        if row >= len(jobs):
            return Cell("+", number=True, muted=True)
        mark = "pin" if row in self.pinned_units else "hold" if jobs[row].on_hold else ""
        return Cell(str(row + 1), number=True, muted=True, icon=mark)

    def explain_row(self, row: int) -> str:
        jobs = self._instance.jobs
        if units := self.pinned_units[row]:
            text = QCoreApplication.translate(
                "Grid", "Pinned ({0} of {1}): its times and product cannot be changed."
            )
            return text.format(units, jobs[row].quantity)
        if row < len(jobs) and jobs[row].on_hold:
            return QCoreApplication.translate("Grid", "On hold: kept, but not scheduled.")
        return ""

    def title(self, field: Field) -> str:
        if isinstance(field, int):
            return self._instance.machines[field]
        return {
            NAME: QCoreApplication.translate("Grid", "Job"),
            QUANTITY: QCoreApplication.translate("Grid", "Qty"),
            TOTAL: QCoreApplication.translate("Grid", "Total"),
            PRODUCT: QCoreApplication.translate("Grid", "Product"),
            DUE: QCoreApplication.translate("Grid", "Due"),
            ON_HOLD: QCoreApplication.translate("Grid", "On hold"),
        }[field]

    def explain_field(self, field: Field) -> str:
        if isinstance(field, int):
            hint = QCoreApplication.translate("Grid", "Double-click to rename this machine.")
            return f"{self.title(field)}\n{hint}"
        return {
            NAME: "",
            QUANTITY: QCoreApplication.translate("Grid", "How many identical units to make."),
            TOTAL: QCoreApplication.translate("Grid", "The time one unit spends on the line."),
            PRODUCT: QCoreApplication.translate(
                "Grid", "Changeovers and colours go by product. A job without one is its own."
            ),
            DUE: QCoreApplication.translate("Grid", "A date and time, or a time from the start.")
            + f"\n{due_notice()}",
            ON_HOLD: QCoreApplication.translate(
                "Grid", "A job on hold is kept, but not scheduled."
            ),
        }[field]

    def _due_text(self, job: Job) -> str:
        if isinstance(job.due, datetime):
            return date_cell_text(job.due, self._instance)
        return exact_text(self._instance, job.due or 0)

    def _due_lines(self, row: int) -> list[str]:
        due, late = self._instance.due_time(row), self._lateness.get(row)
        if due is None:
            return [self.explain_field(DUE)]
        due_text = QCoreApplication.translate("Grid", "Due {0}")
        lines = [due_text.format(moment_text(self._instance, due, with_date=True))]
        if late:
            late_text = QCoreApplication.translate("Grid", "Late by {0}")
            lines.append(late_text.format(duration_text(self._instance, late)))
        return [*lines, due_notice()]
