"""The best makespan or lateness falling, and the lower bound rising to meet it."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from nwfs_gui.document import Document
from nwfs_gui.panels.parts import LazyPanel, PlotArea
from nwfs_gui.solving.history import History, Run
from nwfs_gui.text.result_text import seconds_text
from nwfs_gui.text.time_text import duration_text
from nwfs_gui.widgets.labels import ElidedLabel, plain_label

if TYPE_CHECKING:
    from nwfs_gui.panels.run_plots import ConvergencePlot


def _make_plot() -> "ConvergencePlot":
    from nwfs_gui.panels.run_plots import ConvergencePlot

    return ConvergencePlot()


class ConvergencePanel(LazyPanel):
    def __init__(self, document: Document, history: History) -> None:
        super().__init__()
        self._document, self._history = document, history
        self.area = PlotArea(self.tr("Makespan against search time"), _make_plot)
        self.best_key = plain_label(tone="info")
        self.bound_key = plain_label(tone="good")
        self._over_key = plain_label(tone="bad")
        self.remark = ElidedLabel("muted")
        self.remark.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)

        keys = QHBoxLayout()
        keys.setContentsMargins(10, 4, 12, 0)
        keys.setSpacing(16)
        for key in (self.best_key, self.bound_key, self._over_key):
            keys.addWidget(key)
        keys.addWidget(self.remark, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(keys)
        column.addWidget(self.area, 1)
        history.followed_changed.connect(self.invalidate_soon)
        document.changed.connect(self.invalidate_soon)

    def load_plot(self) -> None:
        """Take the pause of loading pyqtgraph now, and not in the middle of a search."""
        run = self._history.followed
        self.area.plot.prepare(run.plan.instance.unit if run else None)

    def redraw(self) -> None:
        run = self._history.followed
        self._label(run)
        if run is None:
            if self._document.plan.instance.steered:
                hint = self.tr("Press Solve to watch the lateness fall, and then the makespan.")
            else:
                hint = self.tr("Press Solve to watch the makespan fall and its lower bound rise.")
            proof = self.tr("When the best meets the lower bound, the schedule is proven best.")
            self.area.show_hint(f"{hint}\n{proof}")
        else:
            self.area.show_plot().draw(run)

    def _label(self, run: Run | None) -> None:
        best = bound = over = remark = ""
        if run:
            instance, last = run.plan.instance, run.steps[-1]
            if last.counts:
                least = self.tr("━ Least total lateness {time}")
                best = least if run.is_late else self.tr("━ Best makespan {time}")
                best = best.format(time=duration_text(instance, last.value))
            if last.lower_bound:
                time = duration_text(instance, last.lower_bound)
                bound = self.tr("╍ Lower bound {time}").format(time=time)
            if not all(step.counts for step in run.latenesses):
                over = self.tr("─ Over the limit")
            elif not all(step.counts for step in run.steps):
                over = self.tr("─ With late orders")
            plan = self._document.plan
            if instance is plan.instance and run.plan.limit == plan.limit:
                remark = self.tr("Searched for {time}").format(time=seconds_text(last.seconds))
            else:
                remark = self.tr("From before the last edit")
        texts = {self.best_key: best, self.bound_key: bound, self._over_key: over}
        for label, text in {**texts, self.remark: remark}.items():
            label.setText(text)
            label.setVisible(bool(text))
