"""The one toolbar: file commands on the left, and everything needed to solve on the right."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QPalette, QResizeEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QToolBar, QToolButton, QWidget

from nwfs_gui.document import Document
from nwfs_gui.look.icons import icon
from nwfs_gui.solving.advanced import AdvancedDialog
from nwfs_gui.solving.commands import SolveCommands
from nwfs_gui.solving.goal_control import GoalControl
from nwfs_gui.solving.limit_control import LimitControl
from nwfs_gui.text.result_text import solver_name
from nwfs_gui.widgets.labels import plain_label
from nwfs_gui.widgets.number_box import NumberBox

# Narrower than this many digits, buttons drop their text so that Solve stays in view.
_ROOMY_WIDTH = 165
# What the goal needs beyond that, or else the limit's caption is shortened.
_GOAL_WIDTH = 4


class Toolbar(QToolBar):
    def __init__(
        self,
        document: Document,
        commands: SolveCommands,
        file_actions: Sequence[QAction],
        undo_actions: Sequence[QAction],
    ) -> None:
        super().__init__()
        self._document, self._commands = document, commands
        self.setObjectName("main")
        self.setWindowTitle(self.tr("Toolbar"))
        self.setMovable(False)
        self.setIconSize(QSize(18, 18))
        self.toggleViewAction().setVisible(False)

        self.goal = GoalControl(document)
        self.limit = LimitControl(document)
        self.seconds = NumberBox(minimum=0.01, maximum=86400, step=5, decimals=2)
        self.seconds.setSuffix(self.tr(" s"))
        self.seconds.setAccessibleName(self.tr("Search time"))
        self.seconds.setToolTip(self.tr("The longest a search may take. A proof ends it sooner."))
        time_caption = plain_label(self.tr("&Time"))
        time_caption.setBuddy(self.seconds)
        time_caption.setContentsMargins(8, 0, 2, 0)
        self.advanced = QAction(icon("settings"), self.tr("&Advanced…"), self)
        self.advanced.setToolTip(self.tr("Method, seed, threads and the paper's parameters"))
        self.solve_button = QPushButton()
        self.solve_button.setObjectName("primary")
        self.solve_button.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 14))
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)

        self.addActions(file_actions)
        self.addSeparator()
        for action in undo_actions:
            action.setPriority(QAction.Priority.LowPriority)
            self.addAction(action)
        self.addWidget(spacer)
        self.goal.needed.connect(self.addWidget(self.goal).setVisible)
        self.goal.needed.connect(self._fit)
        for widget in (self.limit, time_caption, self.seconds):
            self.addWidget(widget)
        self.addAction(self.advanced)
        self.addSeparator()
        self.addAction(commands.improve)
        self.addWidget(self.solve_button)
        for button in self.findChildren(QToolButton):
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)

        self.seconds.valueChanged.connect(self._set_seconds)
        self.advanced.triggered.connect(self._open_advanced)
        self.solve_button.clicked.connect(lambda: self._main_action().trigger())
        commands.runner.state_changed.connect(self._show_main_action)
        commands.vetoes.append(lambda: self.limit.problem)
        document.changed.connect(self._show_settings)
        document.typing_ends.connect(self._commit)
        self.goal.refresh()
        self._show_settings()
        self._show_main_action()

    def _commit(self) -> None:
        """Take over values that are still being typed."""
        self.seconds.interpretText()
        self.limit.commit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        digit, has_goal = (
            self.fontMetrics().horizontalAdvance("0"),
            self.goal.menu_action.isEnabled(),
        )
        compact = self.width() < _ROOMY_WIDTH * digit
        self.limit.set_compact(self.width() < (_ROOMY_WIDTH + _GOAL_WIDTH * has_goal) * digit)
        styles = Qt.ToolButtonStyle
        self.setToolButtonStyle(
            styles.ToolButtonIconOnly if compact else styles.ToolButtonTextBesideIcon
        )

    def _main_action(self) -> QAction:
        return self._commands.stop if self._commands.runner.search else self._commands.solve

    def _show_main_action(self) -> None:
        action = self._main_action()
        symbol = "stop" if action is self._commands.stop else "play"
        self.solve_button.setIcon(icon(symbol, QPalette.ColorRole.HighlightedText))
        self.solve_button.setText(action.iconText())
        self.solve_button.setToolTip(action.toolTip())

    def _show_settings(self) -> None:
        settings = self._document.plan.settings
        if settings.seconds != self.seconds.value():
            self.seconds.blockSignals(True)
            self.seconds.setValue(settings.seconds)
            self.seconds.blockSignals(False)
        # A method other than the default must not go unnoticed.
        chosen = self.tr("Method: {name}").format(name=solver_name(settings.solver))
        self.advanced.setIconText(self.tr("Advanced") if settings.solver == "best" else chosen)

    def _set_seconds(self, seconds: float) -> None:
        plan = self._document.plan
        settings = replace(plan.settings, seconds=seconds)
        self._document.edit(self.tr("Change the search time"), replace(plan, settings=settings))

    def _open_advanced(self) -> None:
        dialog = AdvancedDialog(self._document, self.window())
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()
