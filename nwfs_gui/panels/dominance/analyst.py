"""Works out dominance on a thread of its own, so that an edit never waits for it."""

from concurrent.futures import Future, ThreadPoolExecutor
from threading import Event
from typing import NamedTuple

from PySide6.QtCore import QCoreApplication, QObject, QTimer, Signal

from nwfs_engine import Schedule
from nwfs_engine._dominance import Dominance, Swap, analyse, wrong_way_round
from nwfs_gui.panels.dominance.listing import Listing

_POLL_MILLISECONDS = 20


class Findings(NamedTuple):
    """`listing` is None if only the swaps were asked for."""

    schedule: Schedule
    swaps: tuple[Swap, ...]
    listing: Listing | None


class Analyst(QObject):
    """`finished` carries the Findings of the latest request, and never those of an earlier one.

    The thread touches no Qt object, so the window can close while it runs.
    """

    finished = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="dominance")
        self._future: Future[Findings | None] | None = None
        self._cancel = Event()
        self._known: Dominance | None = None
        self._poll = QTimer(self, interval=_POLL_MILLISECONDS)
        self._poll.timeout.connect(self._collect)
        if application := QCoreApplication.instance():
            application.aboutToQuit.connect(self.cancel)

    def request(self, schedule: Schedule, with_pairs: bool) -> None:
        self.cancel()
        self._cancel = Event()
        self._future = self._thread.submit(_find, schedule, with_pairs, self._known, self._cancel)
        self._poll.start()

    def cancel(self) -> None:
        self._cancel.set()
        self._future = None
        self._poll.stop()

    def _collect(self) -> None:
        future = self._future
        if future is None or not future.done():
            return
        self.cancel()
        if findings := future.result():
            self._known = findings.listing.found if findings.listing else None
            self.finished.emit(findings)


def _find(
    schedule: Schedule, with_pairs: bool, known: Dominance | None, cancel: Event
) -> Findings | None:
    if cancel.is_set():
        return None
    swaps = wrong_way_round(schedule)
    if not with_pairs:
        return Findings(schedule, swaps, None)
    if known is None or known.instance is not schedule.instance:
        known = analyse(schedule.instance, cancel)
    return None if cancel.is_set() else Findings(schedule, swaps, Listing(known, schedule, swaps))
