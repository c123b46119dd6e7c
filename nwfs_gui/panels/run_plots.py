"""Makespan or lateness against search time, for one run or for several."""

import math

import pyqtgraph as pg

from nwfs_gui.look import colours
from nwfs_gui.panels.plot import Plot, SecondsAxis, line, staircase
from nwfs_gui.panels.runs_model import run_colour
from nwfs_gui.solving.history import Run, Step

_SHORTEST_SECONDS = 1e-4
# With no more than these, the whole fall is shown instead of its end in detail.
_FEW_IMPROVEMENTS = 3


class ConvergencePlot(Plot):
    def __init__(self) -> None:
        super().__init__(SecondsAxis())
        self.best, self.over_limit, self.bound = (
            pg.PlotCurveItem(antialias=True) for _ in range(3)
        )
        self._latest = pg.ScatterPlotItem(size=8, pen=None)
        # A bound that arrives with the last report has no line to show it.
        self._latest_bound = pg.ScatterPlotItem(size=14, brush=None)
        for item in (self.bound, self.over_limit, self.best, self._latest_bound, self._latest):
            self.addItem(item)

    def draw(self, run: Run) -> None:
        palette = self.prepare(run.plan.instance.unit)
        steps, last = run.steps, run.steps[-1]
        times = [step.seconds for step in steps]
        # The first report is the order that the search began with.
        times[0] = 0 if len(steps) > 1 else times[0]
        within = [s.value if s.counts else None for s in steps]
        over = [None if s.counts else s.value for s in steps]
        bounds = [step.lower_bound or None for step in steps]
        best_colour, bad_colour = palette.link().color(), colours.bad(palette)
        for curve, values, pen in (
            (self.best, within, line(best_colour)),
            (self.over_limit, over, line(bad_colour, 1)),
            (self.bound, bounds, line(colours.good(palette), dashed=True)),
        ):
            curve.setData(*staircase(times, values), pen=pen, connect="finite")
            curve.setVisible(any(value is not None for value in values))
        dot_colour = best_colour if last.counts else bad_colour
        self._latest.setData([last.seconds], [last.value], brush=dot_colour)
        self._latest_bound.setData(
            [last.seconds], [bounds[-1] or 0], pen=line(colours.good(palette))
        )
        self._latest_bound.setVisible(bounds[-1] is not None)
        finals = [last.value, last.lower_bound or last.value]
        if len({step.value for step in steps}) <= _FEW_IMPROVEMENTS:
            finals.append(steps[0].value)
        self.setRange(
            xRange=(0, 1.02 * last.seconds or 1), yRange=_telling_range(finals, steps), padding=0
        )


class OverlayPlot(Plot):
    """Some methods take milliseconds and some minutes, so time is on a logarithmic axis."""

    def __init__(self) -> None:
        super().__init__(SecondsAxis(powers=True))

    def draw(self, runs: list[Run], selected: Run) -> None:
        self.prepare(selected.plan.instance.unit)
        self.clear()
        by_lateness = any(run.is_late for run in runs)
        curves = {run: run.latenesses if by_lateness else run.makespans for run in runs}
        for run, steps in curves.items():
            powers, values = _powers(steps), [step.value for step in steps]
            colour, width = run_colour(run), 3 if run is selected else 1.5
            pen = line(colour, width, dashed=not steps[-1].counts)
            self.addItem(pg.PlotCurveItem(*staircase(powers, values), pen=pen, antialias=True))
            end = powers[-1:], values[-1:]
            self.addItem(pg.ScatterPlotItem(*end, size=4 + 2 * width, brush=colour, pen=None))
        self.name_upwards(self.tr("Lateness") if by_lateness else "")
        steps = [step for curve in curves.values() for step in curve]
        powers = _powers(steps)
        self.setRange(
            xRange=(math.floor(min(powers)), math.ceil(max(powers) + 0.05)),
            yRange=_telling_range([curve[-1].value for curve in curves.values()], steps),
            padding=0.03,
        )


def _powers(steps: list[Step]) -> list[float]:
    return [math.log10(max(step.seconds, _SHORTEST_SECONDS)) for step in steps]


def _telling_range(finals: list[float], steps: list[Step]) -> tuple[float, float]:
    """Values around `finals`. The first guesses are far off, and would flatten the rest."""
    seen = [s.value for s in steps] + [s.lower_bound for s in steps if s.lower_bound]
    low, high = min(finals), max(finals)
    spread = max(high - low, 0.02 * high) or 1
    low, high = max(min(seen), low - spread), min(max(seen), high + 2 * spread)
    margin = 0.1 * (high - low) or spread / 2
    return low - margin, high + margin
