"""The commands that start and stop searches."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QKeySequence

from nwfs_gui.document import Document
from nwfs_gui.look.icons import icon
from nwfs_gui.solving.history import History
from nwfs_gui.solving.runner import Runner
from nwfs_gui.solving.searches import Comparison, Search, Solve, TradeoffSearch


class SolveCommands(QObject):
    """`vetoes` each give a reason not to start, or None."""

    about_to_start = Signal()
    refused_for_bad_cells = Signal()
    started = Signal(object)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.history = History(document, self)
        self.runner = Runner(document, self)
        self.vetoes: list[Callable[[], str | None]] = [self._bad_cells, self._no_jobs]

        self.solve = self._starter(self.tr("&Solve"), lambda: Solve(document, self.history))
        self.solve.setIcon(icon("play"))
        self.solve.setShortcut(QKeySequence("F5"))
        self.solve.setToolTip(self.tr("Find the best schedule within the limit (F5)"))
        self.improve = self._starter(
            self.tr("&Improve from Here"),
            lambda: Solve(document, self.history, from_own_order=True),
        )
        self.improve.setIcon(icon("improve"))
        self.improve.setShortcut(QKeySequence("Ctrl+F5"))
        self.improve.setToolTip(self.tr("Search on from the order that is shown (Ctrl+F5)"))
        self.tradeoff = self._starter(
            self.tr("Find the &Trade-off"), lambda: TradeoffSearch(document, self.history)
        )
        self.tradeoff.setShortcut(QKeySequence("F7"))
        self.compare = self._starter(
            self.tr("&Compare Methods"), lambda: Comparison(document, self.history)
        )
        self.compare.setToolTip(self.tr("Run the default method and the paper's seven in turn"))
        self.stop = QAction(icon("stop"), self.tr("St&op"), self)
        self.stop.setShortcuts([QKeySequence("Esc"), QKeySequence("Shift+F5")])
        self.stop.setToolTip(self.tr("Stop, and keep the best schedule so far (Esc)"))
        self.stop.triggered.connect(self.runner.stop)
        self.runner.state_changed.connect(self._enable)
        self._enable()

    def _starter(self, text: str, make_search: Callable[[], Search]) -> QAction:
        action = QAction(text, self)
        action.triggered.connect(lambda: self._start(make_search))
        return action

    def _start(self, make_search: Callable[[], Search]) -> None:
        self.about_to_start.emit()
        self._document.commit_typing()
        for veto in self.vetoes:
            if reason := veto():
                self._document.message.emit(reason)
                if self._document.bad_cells:
                    self.refused_for_bad_cells.emit()
                return
        search = make_search()
        if reason := search.obstacle():
            self._document.message.emit(reason)
            return
        self.runner.start(search)
        self.started.emit(search)

    def _bad_cells(self) -> str | None:
        cells = list(self._document.bad_cells.values())
        if not cells:
            return None
        if len(cells) == 1:
            return self.tr("Correct the marked cell first. {reason}").format(reason=cells[0].reason)
        return self.tr("Correct the {count} marked cells first.").format(count=len(cells))

    def _no_jobs(self) -> str | None:
        plan = self._document.plan
        if plan.current.rows:
            return None
        if plan.instance.jobs:
            return self.tr("There is nothing to solve: every job is on hold or has quantity 0.")
        return self.tr("There is nothing to solve yet. Add jobs, or open a spreadsheet.")

    def _enable(self) -> None:
        idle = self.runner.search is None
        for action in (self.solve, self.improve, self.tradeoff, self.compare):
            action.setEnabled(idle)
        self.stop.setEnabled(not idle)
