"""One task on a thread of its own."""

from collections.abc import Callable
from queue import Empty, SimpleQueue
from threading import Event
from typing import Any

from PySide6.QtCore import QObject, QThread

Report = Callable[[Any], None]


class Worker(QThread):
    """Runs `task(cancel, report)`. Its owner must `wait()` before letting go of it.

    Reports wait in a queue, so a window that is slow to draw skips ahead instead of lagging.
    """

    def __init__(self, task: Callable[[Event, Report], object], parent: QObject) -> None:
        super().__init__(parent)
        self.cancel = Event()
        self.error: Exception | None = None
        self._task = task
        self._reports: SimpleQueue[object] = SimpleQueue()

    def run(self) -> None:
        try:
            self._task(self.cancel, self._reports.put)
        except Exception as error:
            self.error = error

    def take_reports(self) -> list[Any]:
        reports = []
        while True:
            try:
                reports.append(self._reports.get_nowait())
            except Empty:
                return reports
