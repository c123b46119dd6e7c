"""What the plots have in common: the theme's colours and readable axes."""

import math
from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette, QPen
from PySide6.QtWidgets import QApplication

from nwfs_engine import Instance
from nwfs_gui.text.result_text import seconds_text
from nwfs_gui.text.time_text import axis_ticks, number_text

Ticks = list[tuple[float | None, list[float]]]


class DurationAxis(pg.AxisItem):
    """Round durations in the plan's unit: "24 h 30"."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self._labels: dict[float, str] = {}
        self.set_unit(None)

    def set_unit(self, unit: str | None) -> None:
        # Without a start, times read as durations rather than as clock times.
        self._timing = Instance(["line"], [], unit=unit)
        self.picture = None

    def tickValues(self, low: float, high: float, size: float) -> Ticks:
        room = 18 if self.orientation == "left" else 100
        self._labels = dict(axis_ticks(self._timing, low, high, max(int(size / room), 5)))
        return [(None, list(self._labels))]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [self._labels.get(value, "") for value in values]


class SecondsAxis(pg.AxisItem):
    """Search time. With `powers`, positions are its logarithm."""

    def __init__(self, powers: bool = False) -> None:
        super().__init__("bottom")
        self._powers = powers

    def tickValues(self, low: float, high: float, size: float) -> Ticks:
        if self._powers:
            step = math.ceil((high - low) * 60 / max(size, 1))
            return [(step, list(range(math.ceil(low), math.floor(high) + 1, step)))]
        timing = Instance(["line"], [])
        return [(None, [t for t, _ in axis_ticks(timing, low, high, max(int(size / 70), 3))])]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        if self._powers:
            return [seconds_text(10**value) for value in values]
        return [self.tr("{count} s").format(count=number_text(value)) for value in values]


class Plot(pg.PlotWidget):
    """A duration upwards, against `bottom`."""

    def __init__(self, bottom: pg.AxisItem) -> None:
        self._left, self._bottom = DurationAxis("left"), bottom
        self._prepared_for: tuple[QPalette, str | None] | None = None
        super().__init__(axisItems={"left": self._left, "bottom": bottom}, enableMenu=False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAntialiasing(True)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.showGrid(y=True, alpha=0.5)
        self.plotItem.layout.setContentsMargins(4, 8, 12, 2)

    def name_upwards(self, title: str) -> None:
        self._left.enableAutoSIPrefix(False)
        self._left.setLabel(title, color=QApplication.palette().placeholderText().color().name())
        self._left.showLabel(bool(title))

    def prepare(self, unit: str | None) -> QPalette:
        """Take on the theme and the unit, and return the palette to draw with."""
        palette = QApplication.palette()
        # Setting a pen, even the same one, lays the plot out and paints it once more.
        if (palette, unit) == self._prepared_for:
            return palette
        self._prepared_for = palette, unit
        self.setBackground(palette.base().color())
        for axis in (self._left, self._bottom):
            axis.setPen(palette.mid().color())
            axis.setTextPen(palette.placeholderText().color())
            if isinstance(axis, DurationAxis):
                axis.set_unit(unit)
        return palette


def line(colour: QColor, width: float = 2, dashed: bool = False) -> QPen:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return pg.mkPen(colour, width=width, style=style)


def staircase(
    times: Sequence[float], values: Sequence[float | None]
) -> tuple[np.ndarray, np.ndarray]:
    """Points that hold each value until the next time. None leaves a gap."""
    levels = np.array([np.nan if value is None else value for value in values], dtype=np.float64)
    return np.repeat(times, 2)[1:], np.repeat(levels, 2)[:-1]
