"""Telling an observer about progress, but not so often that it slows the search."""

from collections.abc import Callable
from typing import Generic, TypeVar

from nwfs_engine._solvers.findings import Findings
from nwfs_engine._solvers.lanes import Budget

Snapshot = TypeVar("Snapshot")

_INTERVAL = 0.05
_HEARTBEAT = 0.5


class Reporter(Generic[Snapshot]):
    def __init__(
        self,
        observer: Callable[[Snapshot], object] | None,
        snapshot: Callable[[], Snapshot],
        findings: Findings,
        budget: Budget,
    ) -> None:
        self._observer, self._snapshot = observer, snapshot
        self._findings, self._budget = findings, budget
        self._revision, self._time = -1, -_HEARTBEAT

    def __call__(self) -> None:
        waited = self._budget.seconds - self._time
        news = self._findings.revision != self._revision
        # Many searches are over in a few intervals, so the first moments are reported more densely.
        interval = min(_INTERVAL, self._time / 2) if news else _HEARTBEAT
        if self._observer and waited >= interval:
            self._revision, self._time = self._findings.revision, self._budget.seconds
            self._observer(self._snapshot())
