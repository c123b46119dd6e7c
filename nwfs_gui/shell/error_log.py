"""Unexpected errors: written to a log file and announced, while the window carries on."""

import logging
import sys
import threading
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, QStandardPaths, Signal

_log = logging.getLogger("nwfs")


class ErrorLog(QObject):
    """Catches what no one else does, on any thread, from creation until `close`."""

    # A one-line summary, and the path of the log.
    caught = Signal(str, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        folder = QStandardPaths.writableLocation(
            QStandardPaths.StandardLocation.AppLocalDataLocation
        )
        self.path = Path(folder) / "errors.log"
        self._handler = _file_handler(self.path)
        self._earlier_hooks = sys.excepthook, threading.excepthook
        _log.addHandler(self._handler)
        sys.excepthook = self._catch
        threading.excepthook = lambda e: self._catch(e.exc_type, e.exc_value, e.exc_traceback)

    def close(self) -> None:
        sys.excepthook, threading.excepthook = self._earlier_hooks
        _log.removeHandler(self._handler)
        self._handler.close()

    def _catch(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        _log.error("Unexpected error", exc_info=(kind, error or kind(), trace))
        first_line = str(error or "").partition("\n")[0][:200]
        self.caught.emit(f"{kind.__name__}: {first_line}".removesuffix(": "), self.path)


def _file_handler(path: Path) -> logging.Handler:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(path, maxBytes=10**6, backupCount=1, encoding="utf-8")
    except OSError:
        return logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    return handler
