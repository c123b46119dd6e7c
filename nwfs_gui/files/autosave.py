"""Keeping unsaved work on disk, and finding what a crash left behind."""

import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer, Signal

from nwfs_engine._files import failure_reason, replace_file, stamp
from nwfs_gui.files.snapshot import Snapshot, decode, encode

DELAY_MS = 2000


@dataclass(frozen=True)
class Leftover:
    """An autosave whose window is gone."""

    snapshot: Snapshot
    saved_at: datetime
    path: Path


class Autosave(QObject):
    """Each window has a file of its own, and holds a lock on it for as long as it lives."""

    # With the reason, once for each run of failures.
    failed = Signal(str)

    def __init__(self, snapshot: Callable[[], Snapshot], parent: QObject) -> None:
        super().__init__(parent)
        data = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)
        self._path = Path(data) / "autosave" / f"{uuid.uuid4().hex}.json"
        self._lock = _lock_for(self._path)
        self._snapshot = snapshot
        self._writer = ThreadPoolExecutor(max_workers=1)
        self._writing: Future[None] | None = None
        self._is_failing = False
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self._start_writing)

    def schedule(self) -> None:
        # Not restarted by further edits, or steady typing would never be kept.
        if not self._timer.isActive():
            self._timer.start()

    def discard(self) -> None:
        self._timer.stop()
        if self._writing:
            wait([self._writing])
            self._writing = None
        with suppress(OSError):
            self._path.unlink()
        self._lock.unlock()

    def take_over(self, leftover: Leftover) -> None:
        """Make it this window's autosave, so that the work is on disk at every moment."""
        self._lock.tryLock(0)
        with suppress(OSError):
            leftover.path.replace(self._path)

    def leftovers(self) -> Iterator[Leftover]:
        """Newest first. Each is locked while it is looked at, so only one window offers it."""
        stamps = {
            path: found for path in self._path.parent.glob("*.json") if (found := stamp(path))
        }
        for path in sorted(stamps, key=lambda path: stamps[path][1], reverse=True):
            lock = _lock_for(path)
            if not lock.tryLock(0):
                continue
            try:
                snapshot = decode(path.read_bytes())
            except (OSError, ValueError):
                # Left in place: it may be the work of a newer version.
                continue
            else:
                yield Leftover(snapshot, datetime.fromtimestamp(stamps[path][1] / 1e9), path)
            finally:
                lock.unlock()

    def _start_writing(self) -> None:
        self._writing = self._writer.submit(self._write, self._snapshot())

    def _write(self, snapshot: Snapshot) -> None:
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            replace_file(self._path, lambda file: file.write(encode(snapshot)))
            self._is_failing = False
        except OSError as error:
            if not self._is_failing:
                self.failed.emit(failure_reason(error))
            self._is_failing = True


def _lock_for(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    # Stale only once its process has ended, however long a window stays open.
    lock.setStaleLockTime(0)
    return lock
