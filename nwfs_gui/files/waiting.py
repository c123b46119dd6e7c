"""Waiting for slow file work without freezing the window."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QDialog, QLabel, QProgressBar, QVBoxLayout, QWidget

T = TypeVar("T")

_UNNOTICED_SECONDS = 0.04
_BEFORE_DIALOG_MS, _POLL_MS = 400, 15


class _BusyDialog(QDialog):
    def __init__(self, window: QWidget, text: str) -> None:
        super().__init__(window, Qt.WindowType.CustomizeWindowHint | Qt.WindowType.WindowTitleHint)
        self.setWindowFlag(Qt.WindowType.Dialog)
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.setMinimumWidth(320)
        bar = QProgressBar(minimum=0, maximum=0, textVisible=False)
        bar.setAccessibleName(text)
        layout = QVBoxLayout(self)
        layout.addWidget(QLabel(text, textFormat=Qt.TextFormat.PlainText))
        layout.addWidget(bar)

    def reject(self) -> None:
        """Escape does nothing: the work goes on regardless."""


def run_while_waiting(window: QWidget, text: str, work: Callable[[], T]) -> T:
    """What `work` returns or raises on another thread. `text` is shown if it takes a while."""
    with ThreadPoolExecutor(max_workers=1) as thread:
        future = thread.submit(work)
        if not wait([future], _UNNOTICED_SECONDS).done:
            dialog, loop = _BusyDialog(window, text), QEventLoop()
            show = QTimer(dialog, singleShot=True, interval=_BEFORE_DIALOG_MS)
            show.timeout.connect(dialog.show)
            poll = QTimer(dialog, interval=_POLL_MS)
            poll.timeout.connect(lambda: loop.quit() if future.done() else None)
            show.start()
            poll.start()
            loop.exec()
            show.stop()
            poll.stop()
            dialog.hide()
            dialog.deleteLater()
        return future.result()
