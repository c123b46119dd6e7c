"""A box for a date and time on the line's clock."""

import re
from datetime import datetime

from PySide6.QtCore import QDate, QDateTime, QTime, QTimeZone
from PySide6.QtWidgets import QDateTimeEdit

from nwfs_engine._model import YEARS
from nwfs_gui.text.time_text import date_pattern, time_pattern


class MomentEdit(QDateTimeEdit):
    """Holds a wall time to the minute, whatever the computer's own time zone."""

    def __init__(self, wall: datetime) -> None:
        super().__init__(calendarPopup=True)
        # In UTC it has no daylight saving to second-guess the digits with.
        self.setTimeZone(QTimeZone.utc())
        self.setDateRange(QDate(YEARS[0], 1, 1), QDate(YEARS[-1], 12, 31))
        self.setDisplayFormat(f"{re.sub('y+', 'yyyy', date_pattern())} {time_pattern()}")
        self.set_wall(wall)

    def wall(self) -> datetime:
        day, time = self.date(), self.time()
        return datetime(day.year(), day.month(), day.day(), time.hour(), time.minute())

    def set_wall(self, wall: datetime) -> None:
        day, time = QDate(wall.year, wall.month, wall.day), QTime(wall.hour, wall.minute)
        moment = QDateTime(day, time, QTimeZone.utc())
        # Setting it again would move the cursor of someone stepping through the values.
        if moment != self.dateTime():
            self.setDateTime(moment)
