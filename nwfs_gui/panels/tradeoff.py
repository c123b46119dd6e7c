"""Makespan or lateness against mean completion time: where a scheduler chooses the limit."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from nwfs_engine import Tradeoff
from nwfs_engine._model import plan_at
from nwfs_gui.document import Document
from nwfs_gui.panels.parts import LazyPanel, PlotArea
from nwfs_gui.solving.commands import SolveCommands
from nwfs_gui.solving.searches import TradeoffSearch
from nwfs_gui.text.time_text import number_text
from nwfs_gui.widgets.buttons import ActionButton
from nwfs_gui.widgets.labels import plain_label

if TYPE_CHECKING:
    from nwfs_gui.panels.tradeoff_plot import TradeoffPlot


class TradeoffPanel(LazyPanel):
    def __init__(self, document: Document, commands: SolveCommands) -> None:
        super().__init__()
        self._document, self._commands = document, commands
        self.area = PlotArea(self.tr("Makespan against mean completion time"), self._make_plot)
        self.area.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.find_button = ActionButton(commands.tradeoff)
        self.status = plain_label(wrap=True)
        self._guide = plain_label(tone="muted", wrap=True)
        side = QVBoxLayout()
        side.setContentsMargins(0, 6, 8, 0)
        side.addWidget(self.find_button)
        for label in (self.status, self._guide):
            label.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 28))
            label.setAlignment(Qt.AlignmentFlag.AlignTop)
            label.setMinimumHeight(1)
            side.addWidget(label, label is self._guide)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.area, 1)
        row.addLayout(side)
        commands.history.tradeoff_changed.connect(self.invalidate)
        commands.runner.state_changed.connect(self.invalidate)
        document.changed.connect(self.invalidate)
        document.shown_changed.connect(self.invalidate_soon)

    def redraw(self) -> None:
        document, curve = self._document, self._curve()
        searching = isinstance(self._commands.runner.search, TradeoffSearch)
        if curve:
            self.area.show_plot().draw(curve.points, document.shown, document.shown_max_mct)
        else:
            self.area.show_hint(self._hint(searching))
        self.status.setText(self._status(curve, searching) if curve else "")
        guide = self.tr(
            "Click a point, or use ← →, to load it and set the limit. ◇ is the current schedule."
        )
        self._guide.setText(guide if curve else "")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        curve, now = self._curve(), self._document.shown.mean_completion_time
        # Points run from right to left.
        means = [point.mean_completion_time for point in curve.points] if curve else []
        indices = list(range(len(means)))
        targets: dict[int, list[int]] = {
            Qt.Key.Key_Left: [index for index in indices if means[index] < now],
            Qt.Key.Key_Right: [index for index in indices[::-1] if means[index] > now],
            Qt.Key.Key_Home: indices[::-1],
            Qt.Key.Key_End: indices,
        }
        if event.key() not in targets:
            super().keyPressEvent(event)
        elif ahead := targets[event.key()]:
            self._choose(ahead[0])

    def _make_plot(self) -> "TradeoffPlot":
        from nwfs_gui.panels.tradeoff_plot import TradeoffPlot

        plot = TradeoffPlot()
        plot.chosen.connect(self._choose)
        return plot

    def _curve(self) -> Tradeoff | None:
        """The last curve found, if it is for today's data."""
        curve, document = self._commands.history.tradeoff, self._document
        if not (curve and curve.points) or document.bad_cells:
            return None
        return curve if curve.points[0].instance is document.plan.instance else None

    def _hint(self, searching: bool) -> str:
        if searching:
            return self.tr("Searching…")
        if self._commands.history.tradeoff:
            return self.tr("The jobs have changed. Find the trade-off again.")
        return self.tr(
            "Finishing jobs earlier on average usually makes the plan longer, or orders late.\n"
            "Find the trade-off to see by how much, then click a point to choose your limit."
        )

    def _status(self, curve: Tradeoff, searching: bool) -> str:
        if curve.complete and len(curve.points) == 1:
            return self.tr("No trade-off: one schedule is proven best in both figures.")
        if curve.complete:
            text = self.tr("All {count} choices, proven.")
        elif searching:
            text = self.tr("Choices so far: {count}")
        else:
            text = self.tr("Choices found: {count}. More time may find better ones.")
        return text.format(count=number_text(len(curve.points)))

    def _choose(self, index: int) -> None:
        if curve := self._curve():
            plan = plan_at(self._document.plan, curve, index)
            if plan != self._document.plan:
                self._document.choose(self.tr("Choose a trade-off"), plan)
