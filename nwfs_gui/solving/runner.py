"""Runs one search at a time off the GUI thread, and ends it when its data changes."""

import time
from functools import partial
from threading import Event

from PySide6.QtCore import QObject, QTimer, Signal

from nwfs_engine import InputError
from nwfs_engine._solvers import Preparation, Stages, kernels_loaded, stages_for
from nwfs_gui.document import Document
from nwfs_gui.solving.loader import Loader
from nwfs_gui.solving.searches import Comparison, Search, Solve
from nwfs_gui.solving.worker import Report, Worker

_REFRESH_MS = 80
# Long enough for the chart's paint, which comes in a turn of its own, to have begun.
_DRAWING_MS = 20


class Runner(QObject):
    """`search` is the one under way. Its clock stands until all of its kernels are ready."""

    state_changed = Signal()
    ticked = Signal()
    compiling_changed = Signal(object)
    kernels_loaded = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.search: Search | None = None
        self._document = document
        self._worker: Worker | None = None
        self._loader = Loader(document, self)
        self._loader.progressed.connect(self.compiling_changed)
        self._loader.loaded.connect(self.kernels_loaded)
        self._started: float | None = None
        self._drawn = QTimer(self, singleShot=True, interval=_DRAWING_MS)
        self._drawn.timeout.connect(self._go_on)
        self._timer = QTimer(self, interval=_REFRESH_MS)
        self._timer.timeout.connect(self._poll)
        document.changed.connect(self._check_search)
        document.replaced.connect(self._forget_search)

    @property
    def elapsed(self) -> float | None:
        """Seconds since the search began; None while it waits for the kernels."""
        return time.monotonic() - self._started if self._worker and self._started else None

    def prepare(self) -> None:
        """From now on, load the open plan's kernels in the background, ahead of any search."""
        self._loader.follow_plan()

    def start(self, search: Search) -> None:
        if self.search:
            return
        self.search, self._started = search, None
        self._loader.load(_stages(search))
        self._worker = Worker(partial(_run_when_ready, search), self)
        self._worker.finished.connect(self._poll)
        self._start_clock(search)
        self._worker.start_behind_window()
        self._timer.start()
        self.state_changed.emit()

    def stop(self) -> None:
        """Ask the search to end. Its best so far arrives a moment later."""
        if self._worker:
            self._worker.cancel.set()

    def stop_and_wait(self) -> None:
        self.stop()
        if self._worker and self.search:
            self._conclude(self._worker, self.search)

    def shut_down(self) -> None:
        """End every thread, and leave the document as it is."""
        self._forget_search()
        self.stop_and_wait()
        self._loader.shut_down()

    def _start_clock(self, search: Search) -> None:
        if self._started is None and kernels_loaded(_stages(search)):
            self._started = time.monotonic()

    def _poll(self) -> None:
        worker, search = self._worker, self.search
        if not (worker and search) or self._drawn.isActive():
            return
        finished, reports = worker.isFinished(), worker.take_reports()
        if finished and not reports:
            self._conclude(worker, search)
            return
        shown = self._document.shown
        worker.cancel.hold()
        self._start_clock(search)
        # A progress bar repaints at once, along with whatever else is waiting to be painted.
        self.ticked.emit()
        search.receive(reports)
        if finished or self._document.shown is not shown:
            self._drawn.start()
        else:
            worker.cancel.release()

    def _go_on(self) -> None:
        if worker := self._worker:
            worker.cancel.release()
            if worker.isFinished():
                self._poll()

    def _conclude(self, worker: Worker, search: Search) -> None:
        self._timer.stop()
        self._drawn.stop()
        worker.wait()
        worker.deleteLater()
        self._worker = self.search = None
        try:
            search.receive(worker.take_reports())
            search.finish()
        finally:
            self.state_changed.emit()
        if isinstance(worker.error, InputError):
            self._document.message.emit(str(worker.error))
        elif worker.error:
            raise worker.error

    def _check_search(self) -> None:
        search = self.search
        if search and not search.overtaken and not search.still_applies():
            search.overtaken = True
            self.stop()
            self._document.show_live(None)

    def _forget_search(self) -> None:
        if self.search:
            self.search.overtaken = self.search.forgotten = True
            self.stop()


def _stages(search: Search) -> Stages:
    plan = search.plan
    if isinstance(search, Solve):
        return stages_for(plan.instance, plan.settings.solver, search.is_calm)
    # Only Solve shows a draft. The paper's solvers need all that the default one does.
    solver = "esa" if isinstance(search, Comparison) else "best"
    return Stages(stages_for(plan.instance, solver).all)


def _run_when_ready(search: Search, cancel: Event, report: Report) -> None:
    """A search that is stopped before it can show anything leaves the plan as it was."""
    sketches = isinstance(search, Solve) and search.plan.instance.why_not_plain
    if sketches or Preparation(_stages(search), cancel).load_first():
        search.run(cancel, report)
