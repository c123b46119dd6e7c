"""The chart with its buttons, menus and a line on what moved."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, QSettings, Qt
from PySide6.QtGui import QAction, QContextMenuEvent, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QMenu,
    QVBoxLayout,
    QWidget,
)

from nwfs_engine._files import failure_reason
from nwfs_gui.document import Document
from nwfs_gui.files.questions import Questions
from nwfs_gui.files.writing import Export, FileWriter, file_name
from nwfs_gui.gantt.canvas import ZOOM_STEP
from nwfs_gui.gantt.chart import Chart
from nwfs_gui.gantt.picking import job_at, spot_at
from nwfs_gui.gantt.pictures import chart_image, save_picture
from nwfs_gui.gantt.tooltip import brief
from nwfs_gui.look.icons import icon
from nwfs_gui.look.theme import set_tone
from nwfs_gui.replanning.actions import ScheduleActions
from nwfs_gui.replanning.comparison_text import comparison_text
from nwfs_gui.replanning.spot import Spot
from nwfs_gui.widgets.buttons import icon_button, new_action, view_button
from nwfs_gui.widgets.labels import ElidedLabel

_BY_JOB_SETTING, _FOLDED_SETTING = "gantt/by_job", "gantt/folded"


class GanttView(QWidget):
    def __init__(self, document: Document, actions: ScheduleActions | None = None) -> None:
        super().__init__()
        self._document = document
        self._actions = actions or ScheduleActions(document, self)
        self.chart = chart = Chart(document, self._actions)
        self.note = ElidedLabel()

        closer, further = partial(chart.zoom, ZOOM_STEP), partial(chart.zoom, 1 / ZOOM_STEP)
        self.zoom_in_action = self._action(self.tr("Zoom &In"), "zoom-in", "", closer)
        self.zoom_out_action = self._action(self.tr("Zoom &Out"), "zoom-out", "", further)
        self.fit_action = self._action(self.tr("&Fit the Whole Plan"), "fit", "Ctrl+0", chart.fit)
        self.copy_action = self._action(self.tr("&Copy Chart"), "copy", "Ctrl+Shift+C", self._copy)
        self.export_action = self._action(
            self.tr("&Export Chart as PNG or SVG…"), "export", "", self._export
        )
        # Only in the chart: in the Jobs table these keys insert and delete rows, as in Excel.
        for action, keys in ((self.zoom_in_action, "+="), (self.zoom_out_action, "-")):
            action.setShortcuts(
                [QKeySequence(held + key) for held in ("", "Ctrl+") for key in keys]
            )
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            chart.addAction(action)
        self.by_job_action = QAction(self.tr("One Row per &Job"), self, checkable=True)
        self.by_job_action.setShortcut(QKeySequence("Ctrl+J"))
        self.fold_action = QAction(self.tr("Fold Away C&losed Time"), self, checkable=True)
        self.view_actions: list[QAction | None] = [
            *(self.zoom_in_action, self.zoom_out_action, self.fit_action, None),
            *(self.by_job_action, self.fold_action, None, self.copy_action, self.export_action),
        ]
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(self._button_bar())
        layout.addWidget(chart, stretch=1)

        self.by_job_action.toggled.connect(self._set_by_job)
        self.by_job_action.setChecked(bool(QSettings().value(_BY_JOB_SETTING, False, bool)))
        self.fold_action.toggled.connect(self._set_folded)
        self.fold_action.setChecked(bool(QSettings().value(_FOLDED_SETTING, True, bool)))
        chart.content_changed.connect(self._describe)
        chart.zoom_changed.connect(self._enable)
        chart.installEventFilter(self)
        self.setFocusProxy(chart)
        self._describe()
        self._enable()

    def set_flagged(self, positions: Iterable[int]) -> None:
        """Mark each job that is better swapped with the one after it."""
        self.chart.set_flagged(positions)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """While the chart has the focus, Copy means the chart and not the table's cells."""
        if not (isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Copy)):
            return False
        if event.type() == QEvent.Type.KeyPress:
            self.copy_action.trigger()
        event.accept()
        return True

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        chart, selected = self.chart, self.chart.content.selected
        point, spot = QPointF(chart.viewport().mapFrom(self, event.pos())), None
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            spot = spot_at(chart.frame, point)
            if job_at(chart.frame, point) not in selected:
                chart.select_at(point, Qt.KeyboardModifier.NoModifier)
        elif selected:
            point, spot = chart.frame.bar_rect(selected[0]).center(), Spot(position=selected[0])
        self._show_menu(self._actions.context_menu(self, spot), point.toPoint())

    def _show_menu(self, menu: QMenu, point: QPoint) -> None:
        content = self.chart.content
        for first in content.flagged:
            if first in content.selected or first + 1 in content.selected:
                names = [name.replace("&", "&&") for name in content.schedule.labels[first:][:2]]
                swap = QAction(icon("swap"), self.tr("Swap {0} and {1}").format(*names), menu)
                swap.triggered.connect(partial(self._actions.move, first, first + 1))
                menu.insertAction(self._actions.earlier_action, swap)
        menu.addSeparator()
        menu.addActions([self.fit_action, self.copy_action, self.export_action])
        menu.popup(self.chart.viewport().mapToGlobal(point))

    def _action(self, text: str, name: str, shortcut: str, slot: Callable[[], None]) -> QAction:
        action = new_action(self, text, name, shortcut)
        action.triggered.connect(lambda: slot())
        return action

    def _button_bar(self) -> QHBoxLayout:
        bar = QHBoxLayout()
        bar.setContentsMargins(4, 2, 4, 2)
        bar.setSpacing(2)
        self._by_machine_button = view_button(self.tr("By machine"))
        self._by_job_button = view_button(self.tr("By job"))
        bar.addWidget(self._by_machine_button)
        bar.addWidget(self._by_job_button)
        self._by_machine_button.setChecked(True)
        self._by_job_button.toggled.connect(self.by_job_action.setChecked)
        self._fold_button = QCheckBox(self.tr("Fold closed time"))
        self._fold_button.setToolTip(self.tr("Shrink nights, weekends and other long closures"))
        self._fold_button.toggled.connect(self.fold_action.setChecked)
        bar.addSpacing(6)
        bar.addWidget(self._fold_button)
        bar.addSpacing(6)
        bar.addWidget(self.note, stretch=1)
        for action in self.view_actions:
            if action and not action.isCheckable():
                bar.addWidget(icon_button(action))
        return bar

    def _set_by_job(self, by_job: bool) -> None:
        (self._by_job_button if by_job else self._by_machine_button).setChecked(True)
        self.chart.set_by_job(by_job)
        QSettings().setValue(_BY_JOB_SETTING, by_job)

    def _set_folded(self, folded: bool) -> None:
        self._fold_button.setChecked(folded)
        self.chart.set_folded(folded)
        QSettings().setValue(_FOLDED_SETTING, folded)

    def _enable(self) -> None:
        for action in (self.zoom_in_action, self.copy_action, self.export_action):
            action.setEnabled(bool(self.chart.content.schedule.rows))
        for action in (self.zoom_out_action, self.fit_action):
            action.setEnabled(not self.chart.fitted)

    def _describe(self) -> None:
        content = self.chart.content
        layout = content.layout
        foldable = bool(len(layout.scale.folds) or len(layout.long_closures))
        self.fold_action.setEnabled(foldable)
        self._fold_button.setVisible(foldable)
        tone = "muted"
        if self.chart.refusal:
            text, tone = self.chart.refusal, "bad"
        elif content.comparison:
            text, tone = comparison_text(content.instance, content.comparison), "info"
        elif len(content.selected) > 1:
            text = self.tr("{count} selected. Drag one to move them all.")
            text = text.format(count=len(content.selected))
        elif content.selected:
            text = brief(content, content.selected[0])
        elif content.schedule.rows and not self._document.live:
            text = self.tr("Drag a job to move it. Right-click a job or a machine for more.")
        else:
            text = ""
        self.note.setText(text)
        set_tone(self.note, tone)

    def _copy(self) -> None:
        QGuiApplication.clipboard().setImage(chart_image(self.chart.frame))

    def _export(self) -> None:
        document = self._document
        name = document.path.stem if document.path else document.name or self.tr("Plan")
        folder = document.path.parent if document.path else Path.home()
        export = Export(
            self.tr("Export chart"),
            ";;".join([self.tr("PNG picture (*.png)"), self.tr("SVG drawing (*.svg)")]),
            folder / file_name(name, ".png"),
            lambda path: save_picture(self.chart.frame, path, name),
        )
        path = FileWriter(self, Questions(self)).choose(export)
        if path is None:
            return
        try:
            export.write(path)
        except OSError as error:
            problem = self.tr("The chart was not saved as {file}: {reason}.")
            document.message.emit(problem.format(file=path.name, reason=failure_reason(error)))
