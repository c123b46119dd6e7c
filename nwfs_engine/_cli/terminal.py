"""Standard error while a search runs: notices, the progress line and Ctrl-C."""

import shutil
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Event

_REDRAW_SECONDS = 0.1


def tell(text: str, end: str = "\n") -> None:
    # A closed standard error is no reason to lose a result.
    with suppress(OSError):
        if sys.stderr:
            print(text, end=end, file=sys.stderr, flush=True)


class ProgressLine:
    """One line that redraws itself on a terminal, and is silent anywhere else."""

    def __init__(self) -> None:
        self.is_shown = bool(sys.stderr) and sys.stderr.isatty()
        self._length = 0
        self._drawn_at = -_REDRAW_SECONDS

    def show(self, text: str) -> None:
        if self.is_shown and time.monotonic() - self._drawn_at >= _REDRAW_SECONDS:
            self._drawn_at = time.monotonic()
            self._draw(text[: shutil.get_terminal_size().columns - 1])

    def clear(self) -> None:
        if self._length:
            self._draw("")
            tell("\r", end="")

    def _draw(self, text: str) -> None:
        # Padding instead of an escape code, which older Windows consoles would print.
        tell(f"\r{text:<{self._length}}", end="")
        self._length = len(text)


@contextmanager
def cancel_on_ctrl_c(cancel: Event) -> Iterator[None]:
    """The first Ctrl-C sets `cancel`; a second one interrupts as usual."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def stop(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        cancel.set()

    previous = signal.signal(signal.SIGINT, stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
