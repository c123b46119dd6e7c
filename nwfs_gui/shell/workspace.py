"""The three panes: the data on the left, the chart on the right, and the tabs below it."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import count

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QFrame, QSplitter, QTabWidget, QVBoxLayout, QWidget


class Workspace(QSplitter):
    """`go_to_actions` reach every pane and tab by keyboard, as a table keeps Tab for itself.

    Those without `own_keys` are numbered from Ctrl+1.
    """

    def __init__(
        self,
        line_settings: QWidget,
        data: Mapping[str, QWidget],
        headline: QWidget,
        chart: QWidget,
        panels: Mapping[str, QWidget],
        own_keys: Mapping[QWidget, str],
    ) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=8)
        self._chart = chart
        self.data_tabs = _tabs(self.tr("Data"), data)
        self.panel_tabs = _tabs(self.tr("Details of the schedule"), panels)
        self._results = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=4)
        self._results.addWidget(_stack([headline, chart], "card"))
        self._results.addWidget(self.panel_tabs)
        self._data = _stack([line_settings, self.data_tabs])
        self.addWidget(self._data)
        self.addWidget(self._results)
        self.setStretchFactor(1, 1)

        self.go_to_actions: list[QAction | None] = []
        targets = {**data, self.tr("Chart"): chart, **panels}
        numbers = count(1)
        for title, widget in targets.items():
            keys = own_keys.get(widget) or f"Ctrl+{next(numbers)}"
            action = QAction(title, self, shortcut=QKeySequence(keys))
            action.triggered.connect(partial(self.go_to, widget))
            self.go_to_actions.append(action)
        next_pane = QAction(self.tr("&Next Pane"), self, shortcut=QKeySequence("F6"))
        next_pane.triggered.connect(self._go_to_next_pane)
        self.go_to_actions += [None, next_pane]
        self.chart_only_action = QAction(self.tr("Chart O&nly"), self, checkable=True)
        self.chart_only_action.setShortcut(QKeySequence("F11"))
        self.chart_only_action.toggled.connect(self._show_chart_only)
        self.reset_action = QAction(self.tr("&Reset the Layout"), self)
        self.reset_action.triggered.connect(self._reset)

    def go_to(self, widget: QWidget) -> None:
        for tabs in (self.data_tabs, self.panel_tabs):
            if tabs.indexOf(widget) >= 0:
                self.chart_only_action.setChecked(False)
                tabs.setCurrentWidget(widget)
                tabs.setFocus()
        if target := _first_focusable(widget):
            target.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def restore_layout(self, settings: QSettings) -> None:
        self._reset()
        for key, splitter in self._splitters().items():
            if isinstance(state := settings.value(key), QByteArray):
                splitter.restoreState(state)
        tab = str(settings.value("window/panel", ""))
        self.panel_tabs.setCurrentIndex(int(tab) if tab.isdecimal() else 0)

    def save_layout(self, settings: QSettings) -> None:
        self.chart_only_action.setChecked(False)
        for key, splitter in self._splitters().items():
            settings.setValue(key, splitter.saveState())
        settings.setValue("window/panel", self.panel_tabs.currentIndex())

    def _splitters(self) -> dict[str, QSplitter]:
        return {"window/columns": self, "window/rows": self._results}

    def _show_chart_only(self, alone: bool) -> None:
        if alone:
            self.go_to(self._chart)
        for pane in (self._data, self.panel_tabs):
            pane.setVisible(not alone)

    def _reset(self) -> None:
        self.chart_only_action.setChecked(False)
        width = self.window().width()
        data_width = min(width * 36 // 100, 600)
        self.setSizes([data_width, width - data_width])
        # Sizes that do not add up to the height are taken as shares of it.
        self._results.setSizes([6900, 3100])

    def _go_to_next_pane(self) -> None:
        focus = QApplication.focusWidget()
        if focus and self.data_tabs.isAncestorOf(focus):
            self.go_to(self._chart)
        elif focus and (focus is self._chart or self._chart.isAncestorOf(focus)):
            self.go_to(self.panel_tabs.currentWidget())
        else:
            self.go_to(self.data_tabs.currentWidget())


def _tabs(name: str, pages: Mapping[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget()
    tabs.setObjectName("tabs")
    tabs.setAccessibleName(name)
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs


def _stack(widgets: Sequence[QWidget], name: str = "") -> QFrame:
    """The last widget gets the spare height."""
    frame = QFrame()
    frame.setObjectName(name)
    column = QVBoxLayout(frame)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    for widget in widgets:
        column.addWidget(widget, widget is widgets[-1])
    return frame


def _first_focusable(page: QWidget) -> QWidget | None:
    """What the page itself hands focus to, or else its largest control."""
    controls = [
        widget
        for widget in (page, *page.findChildren(QWidget))
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus
        and widget.isEnabled()
        and widget.isVisibleTo(page)
    ]
    return page.focusProxy() or max(controls, key=lambda w: w.width() * w.height(), default=None)
