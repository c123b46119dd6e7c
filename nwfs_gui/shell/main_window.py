"""Puts the parts together. What they do is their own business."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, QTimer
from PySide6.QtGui import QAction, QCloseEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QVBoxLayout, QWidget

from nwfs_gui import APPLICATION_NAME
from nwfs_gui.changeovers import ChangeoversPanel
from nwfs_gui.document import Document
from nwfs_gui.files import FileController
from nwfs_gui.gantt import GanttView
from nwfs_gui.grid import JobsPanel
from nwfs_gui.grid.strict import StrictModel
from nwfs_gui.help.menu import HelpMenu
from nwfs_gui.line import LinePanel
from nwfs_gui.look.icons import icon
from nwfs_gui.look.theme import ThemeMenu
from nwfs_gui.panels.convergence import ConvergencePanel
from nwfs_gui.panels.dominance import DominancePanel
from nwfs_gui.panels.machines import MachinesPanel
from nwfs_gui.panels.runs import RunsPanel
from nwfs_gui.panels.sequence import SequencePanel
from nwfs_gui.panels.tradeoff import TradeoffPanel
from nwfs_gui.printing import PrintController
from nwfs_gui.products import ProductsPanel
from nwfs_gui.replanning.actions import ScheduleActions
from nwfs_gui.shell.garbage import GuiThreadCollector
from nwfs_gui.shell.headline import Headline
from nwfs_gui.shell.line_settings import LineSettingsBar
from nwfs_gui.shell.message_bar import MessageBar
from nwfs_gui.shell.refusals import RefusalNotice
from nwfs_gui.shell.toolbar import Toolbar
from nwfs_gui.shell.workspace import Workspace
from nwfs_gui.solving.commands import SolveCommands
from nwfs_gui.solving.progress import SearchProgress
from nwfs_gui.solving.searches import Comparison, Search, TradeoffSearch
from nwfs_gui.widgets.focus import end_typing

_FIRST_SIZE = QSize(1500, 920)
_FIRST_PAINT_MS = 100


class MainWindow(QMainWindow):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        # A first start on a small screen, where the window is best maximised.
        self.is_cramped = False
        self._collector = GuiThreadCollector(self)
        self.theme = ThemeMenu(self)
        self.help = HelpMenu(self)
        self.messages = MessageBar(document)
        self.files = FileController(document, self)
        self.printing = PrintController(document, self)
        self.solving = SolveCommands(document, self)
        self.schedule_actions = ScheduleActions(document, self)
        self._make_panes()
        self._make_bars()
        self._connect()
        self._restore_layout()
        self._show_title()

    def start(self, path: Path | None) -> None:
        """Open the first plan, and get the solver ready in the background."""
        self.files.open_start_document(path)
        self.workspace.go_to(self.jobs)
        QTimer.singleShot(_FIRST_PAINT_MS, self, self._get_ready)

    def shut_down(self) -> None:
        self.solving.runner.shut_down()
        self._collector.stop()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.document.commit_typing()
        if not self.document.undo_stack.isClean():
            # The plan that is offered for saving includes what a search has found so far.
            self.solving.runner.stop_and_wait()
        if not self.files.confirm_close():
            event.ignore()
            return
        settings = QSettings()
        settings.setValue("window/geometry", self.saveGeometry())
        self.workspace.save_layout(settings)
        if self.help.manual:
            self.help.manual.close()
        # Threads may take a moment to end, which should not look like a hang.
        self.hide()
        self.shut_down()

    def _make_panes(self) -> None:
        document = self.document
        self.line_settings = LineSettingsBar(document)
        self.jobs = JobsPanel(document)
        self.products = ProductsPanel(document)
        self.line = LinePanel(document)
        self.changeovers = ChangeoversPanel(document)
        self.headline = Headline(document)
        self.gantt = GanttView(document, self.schedule_actions)
        self.convergence = ConvergencePanel(document, self.solving.history)
        self.tradeoff = TradeoffPanel(document, self.solving)
        self.sequence = SequencePanel(document, self.schedule_actions)
        self.machines = MachinesPanel(document, self.schedule_actions)
        self.dominance = DominancePanel(document)
        self.runs = RunsPanel(document, self.solving)
        data = {
            self.tr("Jobs"): self.jobs,
            self.tr("Products"): self.products,
            self.tr("Changeovers"): self.changeovers,
            self.tr("Line"): self.line,
        }
        panels = {
            self.tr("Convergence"): self.convergence,
            self.tr("Trade-off"): self.tradeoff,
            self.tr("Sequence"): self.sequence,
            self.tr("Machines"): self.machines,
            self.tr("Dominance"): self.dominance,
            self.tr("Runs"): self.runs,
        }
        keys = {self.products: "Ctrl+Shift+R", self.line: "Ctrl+Shift+L"}
        self.workspace = Workspace(
            self.line_settings, data, self.headline, self.gantt, panels, keys
        )
        pages: dict[StrictModel, QWidget] = {
            self.products.model: self.products,
            self.line.stages_model: self.line,
            self.line.downtime_model: self.line,
        }
        self.refusals = RefusalNotice(self.workspace, pages)
        centre = QWidget()
        column = QVBoxLayout(centre)
        column.setContentsMargins(8, 0, 8, 0)
        column.setSpacing(4)
        column.addWidget(self.messages)
        column.addWidget(self.refusals)
        column.addWidget(self.workspace, 1)
        self.setCentralWidget(centre)

    def _make_bars(self) -> None:
        files, printing, solving = self.files, self.printing, self.solving
        self.undo_action = self.document.undo_stack.createUndoAction(self, self.tr("&Undo"))
        self.undo_action.setIcon(icon("undo"))
        self.undo_action.setShortcuts(QKeySequence.StandardKey.Undo)
        self.redo_action = self.document.undo_stack.createRedoAction(self, self.tr("&Redo"))
        self.redo_action.setIcon(icon("redo"))
        self.redo_action.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        undoing = [self.undo_action, self.redo_action]
        quit_action = QAction(self.tr("&Quit"), self, shortcut=QKeySequence("Ctrl+Q"))
        quit_action.triggered.connect(self.close)
        filing = [files.open_action, files.save_action, printing.print_action]
        self.toolbar = Toolbar(self.document, solving, filing, undoing)
        self.addToolBar(self.toolbar)
        self.progress = SearchProgress(solving.runner)
        self.statusBar().addPermanentWidget(self.progress)
        self.statusBar().setSizeGripEnabled(False)

        self._add_menu(
            self.tr("&File"),
            [files.new_action, files.open_action, files.recent_menu, files.examples_menu],
            [files.next_plan_action, files.replace_orders_action, files.add_orders_action],
            [files.import_again_action, files.template_action],
            [files.save_action, files.save_as_action],
            [files.export_csv_action, printing.export_pdf_action],
            [printing.page_setup_action, printing.preview_action, printing.print_action],
            [quit_action],
        )
        self._add_menu(self.tr("&Edit"), undoing, self.jobs.edit_actions)
        self._add_menu(
            self.tr("&Schedule"),
            [solving.solve, solving.improve, solving.stop, self.toolbar.goal.menu_action],
            [solving.tradeoff, solving.compare],
            self.schedule_actions.menu_actions,
            [self.toolbar.advanced],
        )
        go_to = QMenu(self.tr("&Go To"), self)
        _fill(go_to, self.workspace.go_to_actions)
        self._add_menu(
            self.tr("&View"),
            self.gantt.view_actions,
            [go_to, self.workspace.chart_only_action, self.workspace.reset_action, self.theme],
        )
        self.menuBar().addMenu(self.help)

    def _add_menu(self, title: str, *groups: Iterable[QAction | QMenu | None]) -> None:
        menu = self.menuBar().addMenu(title)
        for group in groups:
            _fill(menu, [*group, None])

    def _connect(self) -> None:
        solving, runner = self.solving, self.solving.runner
        self.files.notes.connect(self.messages.show_notes)
        self.files.saved.connect(self.messages.message.hide)
        self.line_settings.next_plan_wanted.connect(self.files.start_next_plan)
        self.files.next_plan_started.connect(self._await_orders)
        self.files.orders_read.connect(self.jobs.take_orders)
        self.jobs.product_wanted.connect(self.products.show_product)
        solving.vetoes.append(self.jobs.reason_not_to_solve)
        self.dominance.flagged_changed.connect(self.gantt.set_flagged)
        solving.about_to_start.connect(self.messages.message.hide)
        self.document.typing_ends.connect(lambda: end_typing(self))
        solving.refused_for_bad_cells.connect(lambda: self.workspace.go_to(self.jobs))
        solving.refused_for_bad_cells.connect(self.jobs.show_first_bad_cell)
        solving.started.connect(self._show_panel_of)
        self.schedule_actions.previewed.connect(self.headline.preview)
        self.headline.cautions.limit_raised.connect(solving.improve.trigger)
        runner.compiling_changed.connect(self.messages.show_preparing)
        runner.kernels_loaded.connect(self.convergence.load_plot)
        runner.kernels_loaded.connect(self._collector.exempt_existing)
        self.document.path_changed.connect(self._show_title)
        self.document.undo_stack.cleanChanged.connect(self._show_unsaved)

    def _get_ready(self) -> None:
        if self.isVisible():
            self.convergence.load_plot()
            self.solving.runner.prepare()

    def _await_orders(self) -> None:
        self.solving.history.follow(None)
        self.workspace.go_to(self.jobs)

    def _show_panel_of(self, search: Search) -> None:
        if isinstance(search, TradeoffSearch):
            self.workspace.go_to(self.tradeoff)
        elif isinstance(search, Comparison):
            self.workspace.go_to(self.runs)

    def _restore_layout(self) -> None:
        settings = QSettings()
        geometry = settings.value("window/geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            # Leaves room for the title bar and the frame.
            room = self.screen().availableSize() - QSize(16, 48)
            self.resize(_FIRST_SIZE.boundedTo(room))
            self.is_cramped = self.size() != _FIRST_SIZE
        self.workspace.restore_layout(settings)

    def _show_title(self) -> None:
        # Qt takes [*] for the place of the unsaved mark, unless it is doubled.
        name = (self.document.name or self.tr("Untitled")).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – {APPLICATION_NAME}")

    def _show_unsaved(self, is_clean: bool) -> None:
        self.setWindowModified(not is_clean)


def _fill(menu: QMenu, entries: Iterable[QAction | QMenu | None]) -> None:
    for entry in entries:
        if entry is None:
            menu.addSeparator()
        else:
            menu.addAction(entry.menuAction() if isinstance(entry, QMenu) else entry)
