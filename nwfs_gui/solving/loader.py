"""Loads kernels in the background, and says how far compiling them has come."""

import logging

from PySide6.QtCore import QObject, QTimer, Signal

from nwfs_engine._solvers import Preparation, Stages, compile_progress, stages_for
from nwfs_gui.document import Document
from nwfs_gui.solving.worker import Worker

_REFRESH_MS = 200
# Loading runs Python code, which would slow the window down while it draws a change.
_DRAWING_MS = 150


class Loader(QObject):
    """`progressed` carries (done, all) of the steps while compiling, and None afterwards."""

    progressed = Signal(object)
    loaded = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._workers: dict[Stages, Worker] = {}
        self._asked: set[Stages] = set()
        self._following = False
        self._shown: tuple[int, int] | None = None
        self._timer = QTimer(self, interval=_REFRESH_MS)
        self._timer.timeout.connect(self._poll)
        self._drawn = QTimer(self, singleShot=True, interval=_DRAWING_MS)
        self._drawn.timeout.connect(self._load_for_plan)
        document.changed.connect(self._drawn.start)
        document.replaced.connect(self._load_for_plan)

    def follow_plan(self) -> None:
        self._following = True
        self._load_for_plan()

    def load(self, stages: Stages) -> None:
        if stages in self._asked:
            return
        self._asked.add(stages)
        worker = Worker(lambda cancel, _: Preparation(stages, cancel).load_all(), self)
        self._workers[stages] = worker
        worker.finished.connect(self._poll)
        worker.start()
        self._timer.start()

    def shut_down(self) -> None:
        self._following = False
        self._timer.stop()
        workers, self._workers = self._workers.values(), {}
        for worker in workers:
            worker.cancel.set()
        for worker in workers:
            worker.wait()

    def _load_for_plan(self) -> None:
        if self._following:
            plan = self._document.plan
            is_calm = self._document.last_schedule is not None
            self.load(stages_for(plan.instance, plan.settings.solver, is_calm))

    def _poll(self) -> None:
        for stages in [stages for stages, worker in self._workers.items() if worker.isFinished()]:
            worker = self._workers.pop(stages)
            worker.wait()
            worker.deleteLater()
            if worker.error:
                # A search that needs these meets the same error, and shows it.
                logging.getLogger("nwfs").error("Loading the solver failed", exc_info=worker.error)
            self.loaded.emit()
        progress = next(filter(None, map(compile_progress, reversed(self._workers))), None)
        if progress != self._shown:
            self._shown = progress
            self.progressed.emit(progress)
        if not self._workers:
            self._timer.stop()
