"""Runs one search at a time off the GUI thread, and ends it when its data changes."""

import logging
import time

from PySide6.QtCore import QObject, QTimer, Signal

from nwfs_engine import InputError
from nwfs_engine._solvers import warmup
from nwfs_gui.document import Document
from nwfs_gui.solving.searches import Search
from nwfs_gui.solving.worker import Worker

_REFRESH_MS = 80


class Runner(QObject):
    """`search` is the one under way. Until the kernels are ready, it waits its turn."""

    state_changed = Signal()
    ticked = Signal()
    compiling_changed = Signal(bool)
    kernels_loaded = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.search: Search | None = None
        self._document = document
        self._worker: Worker | None = None
        self._loader: Worker | None = None
        self._ready = False
        self._started = 0.0
        self._timer = QTimer(self, interval=_REFRESH_MS)
        self._timer.timeout.connect(self._poll)
        document.changed.connect(self._check_search)
        document.replaced.connect(self._forget_search)

    @property
    def elapsed(self) -> float | None:
        """Seconds since the search began; None while it waits for the kernels."""
        return time.monotonic() - self._started if self._worker else None

    def prepare(self) -> None:
        """Load the kernels in the background, compiling them first if this is the first start."""
        if self._ready or self._loader:
            return
        self.compiling_changed.emit(not warmup.kernels_cached())
        self._loader = Worker(lambda cancel, _: warmup.prepare_kernels(cancel), self)
        self._loader.finished.connect(self._loaded)
        self._loader.start()

    def start(self, search: Search) -> None:
        if self.search:
            return
        self.search = search
        if self._ready:
            self._launch()
        else:
            self.prepare()
            self.state_changed.emit()

    def stop(self) -> None:
        """Ask the search to end. Its best so far arrives a moment later."""
        if self._worker:
            self._worker.cancel.set()
        elif self.search:
            self.search = None
            self.state_changed.emit()

    def stop_and_wait(self) -> None:
        self.stop()
        if self._worker:
            self._worker.wait()
            self._poll()

    def shut_down(self) -> None:
        """End every thread, and leave the document as it is."""
        self._forget_search()
        self.stop_and_wait()
        if loader := self._loader:
            self._loader = None
            loader.cancel.set()
            loader.wait()

    def _loaded(self) -> None:
        if not self._loader:
            return
        self._loader.wait()
        if error := self._loader.error:
            # A search can still compile what it needs by itself.
            logging.getLogger("nwfs").error("Preparing the solver failed", exc_info=error)
        self._loader, self._ready = None, True
        self.compiling_changed.emit(False)
        self.kernels_loaded.emit()
        if self.search:
            self._launch()

    def _launch(self) -> None:
        assert self.search
        self._worker = Worker(self.search.run, self)
        self._worker.finished.connect(self._poll)
        self._started = time.monotonic()
        self._worker.start_behind_window()
        self._timer.start()
        self.state_changed.emit()

    def _poll(self) -> None:
        worker, search = self._worker, self.search
        if not (worker and search):
            return
        if worker.isFinished():
            self._conclude(worker, search)
            return
        # A progress bar repaints at once, along with whatever else is waiting to be painted.
        self.ticked.emit()
        search.receive(worker.take_reports())

    def _conclude(self, worker: Worker, search: Search) -> None:
        self._timer.stop()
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
            if not self._worker:
                search.finish()
            self.stop()
            self._document.show_live(None)

    def _forget_search(self) -> None:
        if self.search:
            self.search.overtaken = self.search.forgotten = True
            self.stop()
