"""Keeps Python's cycle collector off worker threads, where destroying a widget would crash."""

import gc

from PySide6.QtCore import QObject, QTimer


class GuiThreadCollector(QObject):
    """Collects on a timer, by Python's own thresholds, from creation until `stop`."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._timer = QTimer(self, interval=250)
        self._timer.timeout.connect(self._collect)
        self._timer.start()
        gc.disable()

    def exempt_existing(self) -> None:
        """Leave out what exists now: scanning the loaded libraries takes a visible pause."""
        gc.freeze()

    def stop(self) -> None:
        self._timer.stop()
        gc.unfreeze()
        gc.enable()

    def _collect(self) -> None:
        counts, thresholds = gc.get_count(), gc.get_threshold()
        if counts[0] > thresholds[0]:
            gc.collect(max(age for age in range(3) if counts[age] >= thresholds[age]))
