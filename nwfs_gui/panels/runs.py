"""Every result found for the open plan, side by side, and the way back to any of them."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize
from PySide6.QtWidgets import (
    QAbstractItemView,
    QFrame,
    QHBoxLayout,
    QPushButton,
    QSplitter,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from nwfs_gui.document import Document
from nwfs_gui.panels.parts import LazyPanel, PlotArea
from nwfs_gui.panels.runs_model import LATENESS_COLUMN, RunsModel
from nwfs_gui.sheet.tables import add_table_keys
from nwfs_gui.solving.commands import SolveCommands
from nwfs_gui.solving.history import Run
from nwfs_gui.widgets.buttons import ActionButton

if TYPE_CHECKING:
    from nwfs_gui.panels.run_plots import OverlayPlot

_MOST_CURVES = 16


def _make_plot() -> "OverlayPlot":
    from nwfs_gui.panels.run_plots import OverlayPlot

    return OverlayPlot()


class RunsPanel(LazyPanel):
    def __init__(self, document: Document, commands: SolveCommands) -> None:
        super().__init__()
        self._document, self._history = document, commands.history
        self.model = RunsModel(self)
        self.table = self._make_table()
        self.area = PlotArea(self.tr("Makespan against search time, by run"), _make_plot)
        self.restore_button = QPushButton()
        self.compare_button = ActionButton(commands.compare)

        buttons = QHBoxLayout()
        buttons.setContentsMargins(10, 4, 8, 0)
        buttons.setSpacing(6)
        buttons.addStretch()
        buttons.addWidget(self.restore_button)
        buttons.addWidget(self.compare_button)
        beside_table = QWidget()
        column = QVBoxLayout(beside_table)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(buttons)
        column.addWidget(self.area, 1)
        halves = QSplitter(childrenCollapsible=False)
        halves.addWidget(self.table)
        halves.addWidget(beside_table)
        halves.setSizes([6400, 3600])
        whole = QVBoxLayout(self)
        whole.setContentsMargins(0, 0, 0, 0)
        whole.addWidget(halves)

        self.restore_button.clicked.connect(self._restore)
        self.table.activated.connect(self._restore)
        self.table.selectionModel().selectionChanged.connect(self._show_selection)
        self._history.runs_changed.connect(self.invalidate)
        document.changed.connect(self.invalidate)

    def _make_table(self) -> QTableView:
        table = QTableView(showGrid=False, wordWrap=False)
        table.setTabKeyNavigation(False)
        table.setAccessibleName(self.tr("Runs"))
        table.setObjectName("runs")
        table.setModel(self.model)
        table.setFrameShape(QFrame.Shape.NoFrame)
        table.setIconSize(QSize(10, 10))
        table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        table.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        table.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        table.horizontalHeader().setHighlightSections(False)
        table.horizontalHeader().setStretchLastSection(True)
        table.setMinimumHeight(40)
        add_table_keys(table)
        return table

    def redraw(self) -> None:
        runs = self._history.runs
        row = self.table.currentIndex().row() if runs == self.model.runs else len(runs) - 1
        self.model.show(runs, self._document.plan.instance)
        self.table.setVisible(bool(runs))
        is_dated = any(run.plan.instance.steered for run in runs)
        self.table.setColumnHidden(LATENESS_COLUMN, not is_dated)
        self.table.resizeColumnsToContents()
        self.table.selectRow(row)
        self.table.doItemsLayout()
        self.table.scrollTo(self.model.index(row, 0))
        self._show_selection()

    def _selected(self) -> Run | None:
        rows = self.table.selectionModel().selectedRows()
        return self.model.runs[rows[0].row()] if len(rows) == 1 else None

    def _show_selection(self) -> None:
        run = self._selected()
        earlier = run is not None and not self.model.is_current(run)
        self.restore_button.setEnabled(run is not None)
        self.restore_button.setText(
            self.tr("Restore with Its Data") if earlier else self.tr("Restore")
        )
        self.restore_button.setToolTip(
            self.tr("Go back to this result and to the jobs as they were. Undo returns to now.")
            if earlier
            else self.tr("Go back to this result and its limit")
        )
        self._draw_curves(run)

    def _draw_curves(self, selected: Run | None) -> None:
        """Overlay the latest runs that had the same data as the selected one."""
        if not self.model.runs:
            hint = self.tr(
                "Each result is listed here until the plan is closed, so you can go back to it.\n"
                "Compare Methods runs the default method and the paper's seven on this plan."
            )
            self.area.show_hint(hint)
            return
        selected = selected or self.model.runs[-1]
        alike = [run for run in self.model.runs if run.plan.instance is selected.plan.instance]
        runs = [run for run in alike[-_MOST_CURVES:] if run is not selected]
        self.area.show_plot().draw([*runs, selected], selected)

    def _restore(self) -> None:
        if run := self._selected():
            # How to search next stays the user's choice, whichever method found this result.
            plan = replace(run.outcome, settings=self._document.plan.settings)
            bad_cells = self._document.bad_cells if self.model.is_current(run) else {}
            if plan != self._document.plan:
                label = self.tr("Restore run {number}").format(number=run.number)
                self._document.choose(label, plan, bad_cells)
            self._history.follow(run)
