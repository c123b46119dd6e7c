"""The file that the open plan came from, and noticing when it changes."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QEvent, QFileSystemWatcher, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from nwfs_engine._files import Stamp, stamp
from nwfs_gui.files.paths import exists

# Excel saves in several steps, and the file is briefly missing between them.
_SETTLE_MS = 500


@dataclass(frozen=True)
class Origin:
    """`stamp` is from when the file was read or written. One that is not ours was imported.

    A file that `is_left_behind` holds the plan that this one goes on from. It lends its folder
    and the user's own sheets, and is not saved to.
    """

    path: Path
    is_ours: bool
    stamp: Stamp
    is_left_behind: bool = False

    @property
    def save_path(self) -> Path | None:
        return self.path if self.is_ours and not self.is_left_behind else None

    def has_changed(self) -> bool:
        return stamp(self.path) not in (self.stamp, None)

    def is_at(self, path: Path) -> bool:
        try:
            return path.samefile(self.path)
        except OSError:
            return False


class OriginWatcher(QObject):
    """`changed` comes once for each change that another program makes."""

    changed = Signal()

    def __init__(self, window: QWidget, parent: QObject) -> None:
        super().__init__(parent)
        self._origin: Origin | None = None
        self._seen: Stamp = None
        self._timer = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._timer.timeout.connect(self._look)
        self._watcher = QFileSystemWatcher(self)
        self._watcher.fileChanged.connect(lambda: self._timer.start())
        window.installEventFilter(self)

    def watch(self, origin: Origin | None) -> None:
        self._origin, self._seen = origin, origin.stamp if origin else None
        self._renew()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # Network drives send no notice of changes.
        if event.type() == QEvent.Type.WindowActivate:
            self._timer.start()
        return False

    def _renew(self) -> None:
        """A watch ends when its file is replaced, which is how programs save."""
        if watched := self._watcher.files():
            self._watcher.removePaths(watched)
        if self._origin and exists(self._origin.path):
            self._watcher.addPath(str(self._origin.path))

    def _look(self) -> None:
        self._renew()
        if self._origin and (now := stamp(self._origin.path)) not in (self._seen, None):
            self._seen = now
            self.changed.emit()
