"""The time unit and the optional start, in one row."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from PySide6.QtCore import QDate, QDateTime, QLocale, Qt, QTime, QTimeZone
from PySide6.QtWidgets import QCheckBox, QComboBox, QDateTimeEdit, QHBoxLayout, QLabel, QWidget

from nwfs_engine._model.validation import YEARS
from nwfs_gui.document import Document

_USUAL_START_HOUR = 6


class LineSettingsBar(QWidget):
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

    def _start_box(self) -> QDateTimeEdit:
        box, locale, short = QDateTimeEdit(), QLocale(), QLocale.FormatType.ShortFormat
        box.setAccessibleName(self.tr("Start date and time"))
        # The box holds a wall time. In UTC it has no daylight saving to second-guess it with.
        box.setTimeZone(QTimeZone.utc())
        box.setDateRange(QDate(YEARS[0], 1, 1), QDate(YEARS[-1], 12, 31))
        date = locale.dateFormat(short).replace("yyyy", "yy").replace("yy", "yyyy")
        box.setDisplayFormat(f"{date} {locale.timeFormat(short)}")
        box.setCalendarPopup(True)
        box.setKeyboardTracking(False)
        box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        box.setDateTime(_shown(datetime.now().replace(hour=_USUAL_START_HOUR, minute=0)))
        return box

    def _refresh(self) -> None:
        instance, boxes = self._document.plan.instance, (self.unit, self.has_start, self.start)
        for box in boxes:
            box.blockSignals(True)
        self.unit.setCurrentIndex(max(self.unit.findData(instance.unit), 0))
        self.has_start.setChecked(instance.start is not None)
        self.start.setEnabled(instance.start is not None)
        if instance.start and _shown(instance.start) != self.start.dateTime():
            self.start.setDateTime(_shown(instance.start))
        self.start.setToolTip(instance.time_zone or "")
        for box in boxes:
            box.blockSignals(False)

    def _set_unit(self) -> None:
        instance, unit = self._document.plan.instance, self.unit.currentData()
        self._edit(self.tr("Change Time Unit"), unit=unit)
        if unit is None and instance.start:
            self._document.message.emit(self.tr("Without a time unit there are no clock times."))
        elif unit and instance.unit and instance.jobs:
            text = self.tr("The same numbers now mean {0}; they were not converted.")
            self._document.message.emit(text.format(self.unit.currentText()))

    def _set_start(self) -> None:
        if not self.has_start.isChecked():
            self._edit(self.tr("Remove Start"), start=None)
            return
        day, time, unit = self.start.date(), self.start.time(), self._document.plan.instance.unit
        start = datetime(day.year(), day.month(), day.day(), time.hour(), time.minute())
        self._edit(self.tr("Set Start"), start=start, unit=unit or "minutes")
        if unit is None:
            self._document.message.emit(
                self.tr("Clock times need a unit, so the times are now taken as minutes.")
            )

    def _edit(self, label: str, **changes: Any) -> None:
        plan = self._document.plan
        self._document.edit(label, plan.with_instance(replace(plan.instance, **changes)))


def _shown(wall: datetime) -> QDateTime:
    day, time = QDate(wall.year, wall.month, wall.day), QTime(wall.hour, wall.minute)
    return QDateTime(day, time, QTimeZone.utc())
