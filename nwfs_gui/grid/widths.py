"""Column widths that fit their contents, until the user chooses one."""

from collections.abc import Hashable
from dataclasses import replace
from datetime import datetime

from PySide6.QtCore import QObject, Qt

from nwfs_gui.grid.columns import DUE, MOMENTS, NAME, PRODUCT, QUANTITY, Field
from nwfs_gui.grid.model import JobsModel
from nwfs_gui.grid.totals import TotalsRow
from nwfs_gui.sheet.model import Cell
from nwfs_gui.sheet.view import SheetView

# In widths of a digit.
_LEAST = {NAME: 9, PRODUCT: 8, DUE: 8}
_MOST, _MOST_FOR_A_TITLE = 20, 13
_ROWS_SAMPLED = 3


class ColumnWidths(QObject):
    def __init__(self, model: JobsModel, sheet: SheetView, totals: TotalsRow) -> None:
        super().__init__(sheet)
        self._model, self._sheet, self._totals = model, sheet, totals
        self._chosen: dict[str, int] = {}
        self._fitting = False
        sheet.column_header.sectionResized.connect(self._remember)
        sheet.column_header.sectionHandleDoubleClicked.disconnect()
        sheet.column_header.sectionHandleDoubleClicked.connect(self._forget)

    def fit(self) -> None:
        model, sheet = self._model, self._sheet
        self._fitting = True
        for column, field in enumerate(model.fields):
            width = self._chosen.get(model.appearance.title(field)) or self._needed(column, field)
            sheet.setColumnWidth(column, width)
        self._fitting = False
        jobs = model.instance.jobs
        marked = model.instance.pins or any(job.on_hold for job in jobs)
        widest = Cell("0" * max(len(str(len(jobs))), 2), icon="pin" if marked else "")
        sheet.row_header.setFixedWidth(sheet.width_for([widest]))
        sheet.updateGeometries()

    def _needed(self, column: int, field: Field) -> int:
        model, sheet = self._model, self._sheet
        digit = sheet.fontMetrics().horizontalAdvance("0")
        cells = [model.cell(row, column) for row in self._longest_rows(field)]
        # A due date turns bold when another order makes it late, with no edit to fit it for.
        cells = [replace(cell, bold=True) for cell in cells] if field == DUE else cells
        contents = sheet.width_for([*cells, *self._totals.cells(column)])
        title = sheet.width_for([model.heading(Qt.Orientation.Horizontal, column)])
        least = _LEAST.get(field, 5) if isinstance(field, str) else 5
        most = 2 * _MOST if field in MOMENTS else _MOST
        return max(
            min(contents, most * digit), min(title, _MOST_FOR_A_TITLE * digit), least * digit
        )

    def _longest_rows(self, field: Field) -> list[int]:
        """Counting characters is quick; only the longest few cells are measured."""
        jobs = self._model.instance.jobs
        if field in MOMENTS:
            return list({_shape(getattr(job, field)): row for row, job in enumerate(jobs)}.values())
        if field == QUANTITY:
            lengths = {
                row: len(f"{job.quantity}{job.pieces or ''}") for row, job in enumerate(jobs)
            }
        elif field == PRODUCT:
            lengths = {
                row: len(j.product_name) + 3 * (not all(j.inherits or [0]))
                for row, j in enumerate(jobs)
            }
        elif isinstance(field, int):
            times = {job.times[field]: row for row, job in enumerate(jobs)}
            lengths = {row: len(str(time)) for time, row in times.items()}
        else:
            lengths = {row: len(str(getattr(j, field, ""))) for row, j in enumerate(jobs)}
        return sorted(lengths, key=lengths.__getitem__)[-_ROWS_SAMPLED:]

    def _remember(self, column: int, _: int, width: int) -> None:
        if not self._fitting:
            self._chosen[self._title(column)] = width

    def _forget(self, column: int) -> None:
        self._chosen.pop(self._title(column), None)
        self.fit()

    def _title(self, column: int) -> str:
        return self._model.appearance.title(self._model.field_at(column))


def _shape(moment: object) -> Hashable:
    """Moments of one shape are written equally wide."""
    if isinstance(moment, datetime):
        return (
            moment.year,
            moment.month,
            moment.day > 9,
            moment.hour > 11,
            0 < moment.hour % 12 < 10,
        )
    return len(str(moment))
