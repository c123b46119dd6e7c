"""The row of machine totals that stays in view beneath the grid."""

from PySide6.QtCore import QEvent, QRect
from PySide6.QtGui import QHelpEvent, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from nwfs_gui.grid.columns import NAME, QUANTITY, TOTAL
from nwfs_gui.grid.model import JobsModel
from nwfs_gui.grid.numbers import typed_number
from nwfs_gui.sheet.model import Cell, plain_tooltip
from nwfs_gui.sheet.painter import CellPainter
from nwfs_gui.sheet.view import SheetView
from nwfs_gui.text.time_text import duration_text

_BAR_HEIGHT = 4


class TotalsRow(QWidget):
    """Each stage's work and changeovers, over a bar of its load. The bottleneck stands out."""

    def __init__(self, model: JobsModel, sheet: SheetView) -> None:
        super().__init__()
        self._model, self._sheet = model, sheet
        self.setAccessibleName(self.tr("Totals per machine"))
        model.dataChanged.connect(self._repaint)
        model.reordered.connect(self._repaint)
        sheet.horizontalScrollBar().valueChanged.connect(self._repaint)
        sheet.column_header.sectionResized.connect(self._repaint)
        self._repaint()

    def _repaint(self) -> None:
        self.setFixedHeight(self._line_count() * self._sheet.row_height + _BAR_HEIGHT + 1)
        self.update()

    def cells(self, column: int) -> list[Cell]:
        """The work and, on a line that has any, the changeovers."""
        field, schedule = self._model.fields[column], self._model.draft.plan.current
        work = changing = ""
        if field == NAME:
            work, changing = self.tr("Total work"), self.tr("Changeovers")
        elif field == QUANTITY:
            work = str(len(schedule.rows))
        elif field == TOTAL or isinstance(field, int):
            uses = [schedule.stage_use[field]] if isinstance(field, int) else schedule.stage_use
            work = typed_number(sum(use.busy for use in uses))
            changing = typed_number(sum(use.changeover for use in uses))
        number = field != NAME
        lines = [Cell(work, number, bold=True, shaded=True), Cell(changing, number, shaded=True)]
        return lines[: self._line_count()]

    def describe(self, machine: int) -> str:
        instance = self._model.instance
        use = self._model.draft.plan.current.stage_use[machine]
        text = self.tr("{0}, {1} of work").format(use.machine, duration_text(instance, use.busy))
        if use.changeover:
            changing = duration_text(instance, use.changeover)
            text = self.tr("{0} and {1} of changeovers").format(text, changing)
        if (count := len(instance.machines_at(machine))) > 1:
            text = self.tr("{0} on {1} machines").format(text, count)
        if machine == self._model.appearance.bottleneck:
            return self.tr("Bottleneck: {0}").format(text)
        return text

    def _line_count(self) -> int:
        return 2 if self._model.instance.changeovers else 1

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            point = self._sheet.viewport().mapFromGlobal(event.globalPos())
            field = self._model.fields[self._sheet.place_near(point)[1]]
            text = self.tr("Totals count every unit, and leave out jobs on hold.")
            text = self.describe(field) if isinstance(field, int) else text
            QToolTip.showText(event.globalPos(), plain_tooltip(text), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        sheet, bottleneck = self._sheet, self._model.appearance.bottleneck
        uses = enumerate(self._model.draft.plan.current.stage_use)
        loads = [use.share * bool(self._model.instance.machines_at(stage)) for stage, use in uses]
        viewport = sheet.viewport().geometry()
        with CellPainter(self, sheet) as painter:
            painter.fillRect(self.rect(), painter.shade)
            painter.fillRect(QRect(0, 0, self.width(), 1), painter.strong_line)
            painter.setClipRect(viewport.left(), 1, viewport.width(), self.height())
            for column in sheet.visible_columns():
                above, field = sheet.cell_rect(0, column), self._model.fields[column]
                rect = QRect(viewport.left() + above.left(), 1, above.width(), self.height())
                painter.draw_cell(rect, Cell(shaded=True))
                emphasis = painter.warning if field == bottleneck else None
                rect.setHeight(sheet.row_height)
                for cell in self.cells(column):
                    painter.draw_cell(rect, cell, ink=emphasis)
                    rect.translate(0, sheet.row_height)
                if isinstance(field, int) and max(loads):
                    width = round(rect.width() * loads[field] / max(loads))
                    colour = emphasis or painter.strong_line
                    painter.fillRect(rect.left(), rect.top(), width, _BAR_HEIGHT, colour)
