"""Schedule times as dates and times on the wall clock."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property
from zoneinfo import ZoneInfo

SECONDS_PER_UNIT = {"seconds": 1, "minutes": 60, "hours": 3600}
# Windows cannot convert local times outside these years.
YEARS = range(1971, 3000)


@dataclass(frozen=True)
class Clock:
    """Converts through UTC, because a line runs on while the clocks change.

    Datetimes without a zone are wall times in `time_zone`; None is the computer's zone.
    """

    start: datetime
    unit: str
    time_zone: str | None = None

    def at(self, time: float) -> datetime:
        """The zone-aware wall time, `time` units after the start."""
        per_unit = SECONDS_PER_UNIT[self.unit]
        seconds = float(time) * per_unit
        # Six decimals of an hour cannot say 06:20, so the nearest that they can say stands for it.
        is_whole = round(round(seconds) / per_unit, 6) == round(float(time), 6)
        elapsed = timedelta(seconds=round(seconds, 0 if is_whole else 3))
        return (self._origin + elapsed).astimezone(self._zone())

    def can_tell(self, time: float) -> bool:
        """Whether `time` lies before the end of the years that have dates."""
        return time < self.time_of(datetime(YEARS[-1], 12, 31))

    def time_of(self, moment: datetime) -> float:
        """How many units after the start `moment` is."""
        elapsed = self._in_utc(moment) - self._origin
        return elapsed.total_seconds() / SECONDS_PER_UNIT[self.unit]

    @cached_property
    def _origin(self) -> datetime:
        return self._in_utc(self.start)

    def _zone(self) -> ZoneInfo | None:
        return ZoneInfo(self.time_zone) if self.time_zone else None

    def _in_utc(self, moment: datetime) -> datetime:
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=self._zone())
        return moment.astimezone(UTC)
