"""Choosing the part of the schedule to print, by clock time or by time from the start."""

import math

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QDoubleSpinBox,
    QFormLayout,
    QGroupBox,
    QLabel,
)

from nwfs_engine import Schedule
from nwfs_engine._model import SECONDS_PER_UNIT, Clock
from nwfs_gui.text.time_text import unit_symbol, wall_time
from nwfs_gui.widgets.moment_edit import MomentEdit


class TimeRangeBox(QGroupBox):
    changed = Signal()

    def __init__(self, schedule: Schedule, time_range: tuple[float, float] | None) -> None:
        super().__init__()
        self.setTitle(self.tr("Time range"))
        instance, makespan = schedule.instance, schedule.makespan
        first, last = time_range or (0, makespan)
        self._ends: list[_ClockEdit | _NumberEdit]
        if instance.clock and wall_time(instance, max(last, makespan)):
            # The editor shows whole minutes, and its first value should take in the last job.
            almost_a_minute = 59.999 / SECONDS_PER_UNIT[instance.clock.unit]
            self._ends = [_ClockEdit(instance.clock, t) for t in (first, last + almost_a_minute)]
        else:
            self._ends = [_NumberEdit(instance.unit, makespan, t) for t in (first, last)]
        self._only = QCheckBox(self.tr("Only part o&f the plan"))
        self._only.setChecked(time_range is not None)
        self._only.toggled.connect(self._update)
        self._problem = QLabel(self.tr("“To” must be after “From”, so the whole plan is shown."))
        self._problem.setWordWrap(True)
        form = QFormLayout(self)
        form.addRow(self._only)
        for label, edit in zip((self.tr("From"), self.tr("To")), self._ends, strict=True):
            edit.setAccessibleName(label)
            edit.setKeyboardTracking(False)
            edit.moved.connect(self._update)
            form.addRow(label, edit)
        form.addRow(self._problem)
        self._update()

    def time_range(self) -> tuple[float, float] | None:
        first, last = (max(edit.plan_time(), 0) for edit in self._ends)
        return (first, last) if self._only.isChecked() and first < last else None

    def _update(self) -> None:
        for edit in self._ends:
            edit.setEnabled(self._only.isChecked())
        self._problem.setVisible(self._only.isChecked() and self.time_range() is None)
        self.changed.emit()


class _ClockEdit(MomentEdit):
    def __init__(self, clock: Clock, time: float) -> None:
        super().__init__(clock.at(time))
        self._clock = clock
        self.moved = self.dateTimeChanged

    def plan_time(self) -> float:
        return self._clock.time_of(self.wall())


class _NumberEdit(QDoubleSpinBox):
    def __init__(self, unit: str | None, makespan: float, time: float) -> None:
        super().__init__()
        self._factor = 1.0
        if unit:
            # As on the pages, a long plan counts in hours whatever its own unit.
            seconds = makespan * SECONDS_PER_UNIT[unit]
            shown = "hours" if seconds >= 7200 else "minutes" if seconds >= 120 else "seconds"
            self._factor = SECONDS_PER_UNIT[shown] / SECONDS_PER_UNIT[unit]
            self.setSuffix(f" {unit_symbol(shown)}")
        self.setDecimals(2 if makespan >= self._factor else 6)
        steps = 10 ** self.decimals()
        self.setMaximum(math.ceil(max(makespan, time) / self._factor * steps) / steps)
        self.setValue(self.maximum() if time == makespan else time / self._factor)
        self.moved = self.valueChanged

    def plan_time(self) -> float:
        return round(self.value() * self._factor, 6)
