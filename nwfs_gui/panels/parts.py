"""Small widgets that several panels are built from."""

from collections.abc import Callable
from functools import cached_property
from typing import Generic, TypeVar

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QTableView, QWidget

from nwfs_gui.widgets.labels import plain_label

PlotType = TypeVar("PlotType", bound=QWidget)

_DELAY_MS = 40


class LazyPanel(QWidget):
    """Redraws itself after `invalidate` or a change of theme, but only once it is in view."""

    def __init__(self) -> None:
        super().__init__()
        self._stale = True
        self._delay = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._delay.timeout.connect(self.invalidate)

    def redraw(self) -> None:
        raise NotImplementedError

    def invalidate(self) -> None:
        self._stale = not self.isVisible()
        if not self._stale:
            self.redraw()

    def invalidate_soon(self) -> None:
        """For live updates: redrawing in the same frame as the chart would add up to a stall."""
        if not self._delay.isActive():
            self._delay.start()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._stale:
            self.invalidate()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange:
            self.invalidate()


class PlotArea(QStackedWidget, Generic[PlotType]):
    """A plot, or a hint in its place.

    The plot is made on first use, because importing pyqtgraph would delay the window.
    """

    def __init__(self, name: str, make_plot: Callable[[], PlotType]) -> None:
        super().__init__()
        self.setObjectName("plot")
        self.setAccessibleName(name)
        self.setMinimumSize(160, 60)
        self._make_plot = make_plot
        self.hint = plain_label(tone="muted", wrap=True)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.addWidget(self.hint)

    @cached_property
    def plot(self) -> PlotType:
        plot = self._make_plot()
        self.addWidget(plot)
        return plot

    def show_hint(self, text: str) -> None:
        self.hint.setText(text)
        self.setCurrentWidget(self.hint)

    def show_plot(self) -> PlotType:
        self.setCurrentWidget(self.plot)
        return self.plot


def style_as_list(table: QTableView) -> None:
    """Compact striped rows, which Tab passes by."""
    table.setTabKeyNavigation(False)
    table.setAlternatingRowColors(True)
    table.setShowGrid(False)
    table.setWordWrap(False)
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 7)
    table.horizontalHeader().setSectionsClickable(False)
