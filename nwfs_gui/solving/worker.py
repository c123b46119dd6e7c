"""One task on a thread of its own."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Event, get_native_id
from typing import Any

from PySide6.QtCore import QObject, QThread

Report = Callable[[Any], None]

# Enough to put the window first, without starving the search when other programs are busy.
_NICENESS = 4
# A window that never says that it has drawn holds a search up no longer than this.
_LONGEST_PAUSE_SECONDS = 0.1


class Reins(Event):
    """Set to cancel. A search asks after every short slice of work, so it can be held here too.

    Drawing beside a search on every core takes two to three times as long as drawing alone.
    """

    def __init__(self) -> None:
        super().__init__()
        self._free = Event()
        self._free.set()

    def hold(self) -> None:
        self._free.clear()

    def release(self) -> None:
        self._free.set()

    def set(self) -> None:
        super().set()
        self.release()

    def is_set(self) -> bool:
        if not super().is_set() and not self._free.wait(_LONGEST_PAUSE_SECONDS):
            self.release()
        return super().is_set()


class Worker(QThread):
    """Runs `task(cancel, report)`. Its owner must `wait()` before letting go of it.

    Reports wait in a queue, so a window that is slow to draw skips ahead instead of lagging.
    """

    def __init__(self, task: Callable[[Event, Report], object], parent: QObject) -> None:
        super().__init__(parent)
        self.cancel = Reins()
        self.error: Exception | None = None
        self._task = task
        self._reports: SimpleQueue[object] = SimpleQueue()

    def start_behind_window(self) -> None:
        """Start at a low priority, so that a task on every core leaves the window responsive."""
        self.start(QThread.Priority.LowPriority)

    def run(self) -> None:
        # Qt's priorities do nothing on Linux. There, threads that the task starts inherit this.
        if sys.platform == "linux" and self.priority() == QThread.Priority.LowPriority:
            with suppress(OSError):
                own = os.getpriority(os.PRIO_PROCESS, get_native_id())
                os.setpriority(os.PRIO_PROCESS, get_native_id(), own + _NICENESS)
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
