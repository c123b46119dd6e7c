"""A schedule's times as files show them: on the wall clock if it has a start, else as numbers."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np

from nwfs_engine._model.clock import SECONDS_PER_UNIT, Clock
from nwfs_engine._model.data import LineData
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._model.ticks import decimal_text


def wall_time(moment: datetime, instance: Instance) -> datetime:
    """`moment` without a zone, since a cell cannot hold one."""
    if moment.tzinfo is None:
        return moment
    zone = ZoneInfo(instance.time_zone) if instance.time_zone else None
    return moment.astimezone(zone).replace(tzinfo=None)


def saved_moment(when: float | datetime | None, instance: Instance) -> float | datetime | None:
    """As a cell can hold it. In the hour that the clocks repeat, that is a time from the start."""
    if not isinstance(when, datetime):
        return when
    wall, clock = wall_time(when, instance), instance.clock
    if wall.fold and clock and 0 <= clock.time_of(wall) != clock.time_of(wall.replace(fold=0)):
        return round(clock.time_of(wall), 6)
    return wall


def end_of_day(day: datetime, start: float | datetime | None, data: LineData) -> datetime:
    """The end of a stop that includes `day`. One that is over by `start` stays before it."""
    end = day + timedelta(days=1)
    return end if (data.time_of(end) or 0) > (data.time_of(start) or 0) else day


def clock_of(schedule: Schedule) -> Clock | None:
    """The instance's clock, unless the schedule runs past the years that it can tell."""
    clock = schedule.instance.clock
    return clock if clock and clock.can_tell(schedule.makespan) else None


class WallTimes:
    """Call it with a time. `with_seconds` says whether any operation starts off the minute."""

    def __init__(self, schedule: Schedule) -> None:
        self.clock = clock_of(schedule)
        self.with_seconds = False
        self._known: dict[float, datetime] = {}
        if self.clock:
            times = np.concatenate([schedule.operations.start, schedule.operations.finish])
            seconds = times * SECONDS_PER_UNIT[self.clock.unit] + self.clock.start.second
            self.with_seconds = bool((seconds.round() % 60).any())

    def __call__(self, time: float) -> datetime | float:
        if self.clock is None:
            return time
        if time not in self._known:
            self._known[time] = self.clock.at(time).replace(tzinfo=None)
        return self._known[time]

    def text(self, time: float) -> str:
        when = self(time)
        if not isinstance(when, datetime):
            return decimal_text(when)
        return when.isoformat(" ", "seconds" if self.with_seconds else "minutes")
