"""The time unit and the optional start, in one row."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QLabel, QWidget

from nwfs_engine import InputError
from nwfs_engine._edits import start as start_edits
from nwfs_gui.document import Document
from nwfs_gui.files.questions import Answer, Questions
from nwfs_gui.widgets.moment_edit import MomentEdit

_USUAL_START_HOUR = 6


class LineSettingsBar(QWidget):
    # With the time from which it should go on.
    next_plan_wanted = Signal(float)

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.unit = self._unit_box()
        self.has_start = QCheckBox(self.tr("Start"))
        self.has_start.setToolTip(self.tr("Show clock times, counted from this date and time."))
        self.start = self._start_box()
        label = QLabel(self.tr("Times in"))
        label.setBuddy(self.unit)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 3, 6, 3)
        layout.addWidget(label)
        layout.addWidget(self.unit)
        layout.addStretch()
        layout.addWidget(self.has_start)
        layout.addWidget(self.start)
        self._refresh()
        document.changed.connect(self._refresh)
        document.replaced.connect(self._forget_start)
        self.unit.currentIndexChanged.connect(self._set_unit)
        self.has_start.toggled.connect(self._set_start)
        self.start.dateTimeChanged.connect(self._set_start)

    def _unit_box(self) -> QComboBox:
        box = QComboBox()
        box.setAccessibleName(self.tr("Time unit"))
        box.setToolTip(self.tr("What the numbers mean. Changing the unit does not convert them."))
        box.addItem(self.tr("no unit"), None)
        box.addItem(self.tr("seconds"), "seconds")
        box.addItem(self.tr("minutes"), "minutes")
        box.addItem(self.tr("hours"), "hours")
        return box

    def _start_box(self) -> MomentEdit:
        box = MomentEdit(_usual_start())
        box.setAccessibleName(self.tr("Start date and time"))
        box.setKeyboardTracking(False)
        box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        return box

    def _refresh(self) -> None:
        instance, boxes = self._document.plan.instance, (self.unit, self.has_start, self.start)
        for box in boxes:
            box.blockSignals(True)
        self.unit.setCurrentIndex(max(self.unit.findData(instance.unit), 0))
        self.has_start.setChecked(instance.start is not None)
        self.start.setEnabled(instance.start is not None)
        if instance.start:
            self.start.set_wall(instance.start)
        self.start.setToolTip(instance.time_zone or "")
        for box in boxes:
            box.blockSignals(False)

    def _forget_start(self) -> None:
        """Ticking Start must not bring in the date of the plan that was open before."""
        with QSignalBlocker(self.start):
            self.start.set_wall(self._document.plan.instance.start or _usual_start())

    def _set_unit(self) -> None:
        instance, unit = self._document.plan.instance, self.unit.currentData()
        if not self._edit(self.tr("Change Time Unit"), unit=unit):
            return
        if unit is None and instance.start:
            self._document.message.emit(self.tr("Without a time unit there are no clock times."))
        elif unit and instance.unit and instance.jobs:
            text = self.tr("The same numbers now mean {0}; they were not converted.")
            self._document.message.emit(text.format(self.unit.currentText()))

    def _set_start(self) -> None:
        if not self.has_start.isChecked():
            self._edit(self.tr("Remove Start"), start=None)
            return
        instance, start = self._document.plan.instance, self.start.wall()
        if start_edits.hangs_on_start(instance) and not self._may_move_everything(start):
            self._refresh()
            return
        is_set = self._edit(self.tr("Set Start"), start=start, unit=instance.unit or "minutes")
        if is_set and instance.unit is None:
            self._document.message.emit(
                self.tr("Clock times need a unit, so the times are now taken as minutes.")
            )

    def _may_move_everything(self, start: datetime) -> bool:
        """If not, whatever else the user chose has been done."""
        plan = self._document.plan
        assert plan.instance.clock
        try:
            kept = start_edits.with_start(plan, start)
        except InputError:
            kept = None
        answer = Questions(self.window()).move_start(can_keep=kept is not None)
        if answer is Answer.GO_AHEAD and kept:
            self._document.edit(self.tr("Set Start"), kept)
        elif answer is Answer.GO_AHEAD:
            self.next_plan_wanted.emit(plan.instance.clock.time_of(start))
        return answer is Answer.DISCARD

    def _edit(self, label: str, **changes: Any) -> bool:
        plan = self._document.plan
        is_done = self._document.try_edit(
            label, lambda: plan.with_instance(replace(plan.instance, **changes))
        )
        self._refresh()
        return is_done


def _usual_start() -> datetime:
    return datetime.now().replace(hour=_USUAL_START_HOUR, minute=0)
