"""Makespan against mean completion time: where a scheduler chooses the limit."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from nwfs_engine import Tradeoff
from nwfs_engine._model.choosing import plan_at
from nwfs_gui.document import Document
from nwfs_gui.labels import plain_label
from nwfs_gui.panels.parts import ActionButton, LazyPanel
from nwfs_gui.panels.tradeoff_plot import TradeoffPlot
from nwfs_gui.solving.commands import SolveCommands
from nwfs_gui.solving.searches import TradeoffSearch
from nwfs_gui.time_text import number_text


class TradeoffPanel(LazyPanel):
    def __init__(self, document: Document, commands: SolveCommands) -> None:
        super().__init__()
        self._document, self._commands = document, commands
        self.plot = TradeoffPlot(self.tr("Makespan against mean completion time"))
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
        row.addWidget(self.plot, 1)
        row.addLayout(side)
        self.plot.chosen.connect(self._choose)
        commands.history.tradeoff_changed.connect(self.invalidate)
        commands.runner.state_changed.connect(self.invalidate)
        document.shown_changed.connect(self.invalidate)

    def redraw(self) -> None:
        document, curve = self._document, self._curve()
        searching = isinstance(self._commands.runner.search, TradeoffSearch)
        palette = self.plot.prepare(
            document.plan.instance.unit, "" if curve else self._hint(searching)
        )
        points = curve.points if curve else ()
        self.plot.draw(points, document.shown, document.shown_max_mct, palette)
        self.status.setText(self._status(curve, searching) if curve else "")
        guide = self.tr(
            "Click a point, or press ← and →, to load its schedule and set the limit. "
            "◇ is the current schedule."
        )
        self._guide.setText(guide if curve else "")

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
            "Finishing jobs earlier on average usually makes the whole plan longer.\n"
            "Find the trade-off to see by how much, then click a point to choose your limit."
        )

    def _status(self, curve: Tradeoff, searching: bool) -> str:
        if curve.complete and len(curve.points) == 1:
            return self.tr("No trade-off: one schedule is proven best in both figures.")
        if curve.complete:
            text = self.tr("{count} choices, proven to be all there are.")
        elif searching:
            text = self.tr("Choices so far: {count}")
        else:
            text = self.tr("Choices found: {count}. More time may find better ones.")
        return text.format(count=number_text(len(curve.points)))

    def _choose(self, index: int) -> None:
        if curve := self._curve():
            plan = plan_at(self._document.plan, curve, index)
            if plan != self._document.plan:
                self._document.edit(self.tr("Choose a trade-off"), plan)
