"""The Line tab."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QHeaderView, QVBoxLayout, QWidget

from nwfs_engine._edits import deleted, duplicated
from nwfs_gui.document import Document
from nwfs_gui.grid.list_view import ListSheet
from nwfs_gui.line.clocked import ClockedModel
from nwfs_gui.line.downtime import FOR, FROM, OVERTIME, REASON, TO, DowntimeModel
from nwfs_gui.line.stages import HOURS, MACHINES, NAME, StagesModel
from nwfs_gui.sheet.tables import table_around
from nwfs_gui.widgets.labels import plain_label
from nwfs_gui.widgets.notice import Notice, Offer

_LEAST_ROWS, _MOST_PERCENT = 3, 27
# In widths of a digit.
_LEAST_WIDTHS = {FROM: 11, TO: 11}
_LEAST_FOR_MACHINES = 16


class LinePanel(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.stages_model = StagesModel(document, self)
        self.downtime_model = DowntimeModel(document, self)
        self.stages = ListSheet(self.stages_model, self.tr("Stages, machines and weekly hours"))
        self.stages.row_header.hide()
        self.stages.column_header.setStretchLastSection(True)
        self.downtime = ListSheet(self.downtime_model, self.tr("Downtime, holidays and overtime"))
        self.downtime.column_header.setSectionResizeMode(REASON, QHeaderView.ResizeMode.Stretch)
        self.report = Notice(self.tr("About the last edit"))
        self.hint = plain_label(tone="muted", wrap=True)
        self.setFocusProxy(self.stages)
        self._make_toolbar()
        self._lay_out()
        for sheet, model in (self.stages, self.stages_model), (self.downtime, self.downtime_model):
            model.invalidated.connect(self.report.hide)
            model.dataChanged.connect(self._refresh)
            model.reported.connect(self._report)
            model.start_needed.connect(partial(self._offer_start, model))
            sheet.selected.connect(partial(self._explain, sheet))
        self.downtime.toggled.connect(self._toggle_overtime)
        document.replaced.connect(self._start_afresh)
        self._start_afresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refresh()

    def _make_toolbar(self) -> None:
        sheet = self.downtime
        for text, tip, texts, first in (
            (self.tr("Downtime"), self.tr("Add a stop of a machine"), {OVERTIME: "no"}, FOR),
            (
                self.tr("Holiday"),
                self.tr("Close the whole line for a day or more"),
                {REASON: self.tr("Holiday")},
                FROM,
            ),
            (
                self.tr("Overtime"),
                self.tr("Open outside the weekly hours"),
                {OVERTIME: "yes"},
                FROM,
            ),
        ):
            sheet.add_button(text, tip, partial(self._begin, texts, first))
        sheet.toolbar.addSeparator()
        sheet.add_row_command(
            self.tr("Du&plicate Rows"), self._duplicate, "duplicate", "Ctrl+Shift+D"
        )
        sheet.add_row_command(self.tr("&Delete Rows"), self._delete, "delete", "Ctrl+Del")

    def _lay_out(self) -> None:
        title = plain_label(self.downtime.accessibleName(), bold=True)
        title.setContentsMargins(6, 12, 6, 0)
        self.hint.setContentsMargins(6, 3, 6, 4)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.stages, stretch=5)
        layout.addWidget(title)
        layout.addWidget(self.downtime.toolbar)
        layout.addWidget(self.downtime, stretch=2)
        layout.addWidget(self.report)
        layout.addWidget(self.hint)

    def _start_afresh(self) -> None:
        self.downtime.go_to(0, FOR)
        self.stages.go_to(0, HOURS)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self.stages.fit_columns([NAME, MACHINES], {MACHINES: _LEAST_FOR_MACHINES})
        for column in NAME, MACHINES:
            # The hours have the rest, and are of no use if they cannot be read.
            most = self.width() * _MOST_PERCENT // 100
            self.stages.setColumnWidth(column, min(self.stages.columnWidth(column), most))
        self.downtime.fit_columns([FOR, FROM, TO, OVERTIME], _LEAST_WIDTHS)
        rows, height = self.stages_model.rowCount(), self.stages.row_height
        self.stages.setMaximumHeight((rows + 1) * height + 4)
        self.downtime.setMinimumHeight((_LEAST_ROWS + 1) * height)
        self._explain(
            self.downtime if table_around(self.focusWidget()) is self.downtime else self.stages
        )

    def _explain(self, sheet: ListSheet) -> None:
        lines = [sheet.entries.describe(*sheet.cursor_place)]
        if self.downtime_model.begun:
            lines.append(self.tr("The last row counts once it has a From and a To."))
        self.hint.setText("\n".join(filter(None, lines)))

    def _report(self, text: str, refused: bool) -> None:
        self.report.say(text, "bad" if refused else "info") if text else self.report.hide()

    def _offer_start(self, model: ClockedModel) -> None:
        offer = Offer(self.tr("Start Today"), model.enter_from_today)
        self.report.say(self.report.label.text(), "bad", offer)

    def _begin(self, texts: Mapping[int, str], column: int) -> None:
        self.downtime_model.begin(texts)
        self.downtime.go_to(self._count, column)
        self.downtime.open_editor(typed_over=True)

    def _toggle_overtime(self, row: int, column: int) -> None:
        text = "no" if self.downtime_model.value(row, column) == "yes" else "yes"
        self.downtime_model.write({(row, column): text}, self.tr("Overtime"))

    def _duplicate(self) -> None:
        rows = self.downtime.rows()
        if self.downtime_model.arrange(self.tr("Duplicate Rows"), duplicated(self._count, rows)):
            self.downtime.go_to(rows[-1] + 1, FOR)

    def _delete(self) -> None:
        rows = self.downtime.rows()
        if self.downtime_model.arrange(self.tr("Delete Rows"), deleted(self._count, rows)):
            self.downtime.go_to(rows[0], FOR)

    @property
    def _count(self) -> int:
        return len(self.downtime_model.instance.downtime)
