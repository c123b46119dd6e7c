"""The best makespan falling, and the lower bound rising to meet it."""

import pyqtgraph as pg
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from nwfs_gui import colours
from nwfs_gui.document import Document
from nwfs_gui.labels import plain_label
from nwfs_gui.panels.parts import LazyPanel
from nwfs_gui.panels.plot import Plot, SecondsAxis, line, staircase, telling_range
from nwfs_gui.result_text import seconds_text
from nwfs_gui.solving.history import History, Run
from nwfs_gui.time_text import duration_text


class ConvergencePanel(LazyPanel):
    def __init__(self, document: Document, history: History) -> None:
        super().__init__()
        self._document, self._history = document, history
        self.plot = Plot(self.tr("Makespan against search time"), SecondsAxis())
        self.best, self.over_limit, self.bound = (
            pg.PlotCurveItem(connect="finite", antialias=True) for _ in range(3)
        )
        self._latest = pg.ScatterPlotItem(size=8, pen=None)
        for item in (self.bound, self.over_limit, self.best, self._latest):
            self.plot.addItem(item)
        self.best_key = plain_label(tone="info")
        self.bound_key = plain_label(tone="good")
        self._over_key = plain_label(tone="bad")
        self.remark = plain_label(tone="muted")
        self.remark.setMinimumWidth(1)

        keys = QHBoxLayout()
        keys.setContentsMargins(10, 4, 12, 0)
        keys.setSpacing(16)
        for key in (self.best_key, self.bound_key, self._over_key):
            keys.addWidget(key)
        keys.addStretch()
        keys.addWidget(self.remark)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(keys)
        column.addWidget(self.plot, 1)
        history.followed_changed.connect(self.invalidate)
        document.changed.connect(self.invalidate)

    def redraw(self) -> None:
        run = self._history.followed
        self._label(run)
        if run is None:
            hint = self.tr(
                "Press Solve to watch the makespan fall and its lower bound rise.\n"
                "When they meet, the schedule is proven best."
            )
            self.plot.prepare(None, hint)
            return
        palette = self.plot.prepare(run.plan.instance.unit)
        steps, last = run.steps, run.steps[-1]
        times = [step.seconds for step in steps]
        within = [s.makespan if s.within_limit else None for s in steps]
        over = [None if s.within_limit else s.makespan for s in steps]
        bounds = [step.lower_bound or None for step in steps]
        best_colour, bad_colour = palette.link().color(), colours.bad(palette)
        for curve, values, pen in (
            (self.best, within, line(best_colour)),
            (self.over_limit, over, line(bad_colour, 1)),
            (self.bound, bounds, line(colours.good(palette), dashed=True)),
        ):
            curve.setData(*staircase(times, values), pen=pen, connect="finite")
            curve.setVisible(any(value is not None for value in values))
        dot_colour = best_colour if last.within_limit else bad_colour
        self._latest.setData([last.seconds], [last.makespan], brush=dot_colour)
        finals = [last.makespan, last.lower_bound or last.makespan]
        self.plot.setRange(
            xRange=(0, 1.02 * last.seconds or 1), yRange=telling_range(finals, steps), padding=0
        )

    def _label(self, run: Run | None) -> None:
        best = bound = over = remark = ""
        if run:
            instance, last = run.plan.instance, run.steps[-1]
            if last.within_limit:
                time = duration_text(instance, last.makespan)
                best = self.tr("━ Best makespan {time}").format(time=time)
            if last.lower_bound:
                time = duration_text(instance, last.lower_bound)
                bound = self.tr("╍ Lower bound {time}").format(time=time)
            if not all(step.within_limit for step in run.steps):
                over = self.tr("─ Over the limit")
            plan = self._document.plan
            if instance is plan.instance and run.plan.limit == plan.limit:
                remark = self.tr("Searched for {time}").format(time=seconds_text(last.seconds))
            else:
                remark = self.tr("From before the last edit")
        texts = {self.best_key: best, self.bound_key: bound, self._over_key: over}
        for label, text in {**texts, self.remark: remark}.items():
            label.setText(text)
            label.setVisible(bool(text))
