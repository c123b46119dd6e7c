"""The dates and times that options name."""

import re
from argparse import Namespace
from contextlib import suppress
from datetime import datetime, time, timedelta

from nwfs_engine._files.reading.values import AmbiguousDate, lacks_time_of_day, parse_moment
from nwfs_engine._files.wall_times import end_of_day
from nwfs_engine._model.clock import YEARS
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance


def start_given(options: Namespace) -> datetime:
    start = _as_written("--start", options.start, None, options)
    if not isinstance(start, datetime):
        raise InputError(f'--start "{options.start}" is not a date such as 2027-03-01 06:00.')
    return start


def _as_written(flag: str, text: str, unit: str | None, options: Namespace) -> datetime | float:
    if text.strip().lower() == "now":
        return datetime.now().astimezone().replace(second=0, microsecond=0)
    try:
        when = parse_moment(text, unit, options.day_first, options.decimal_comma)
    except AmbiguousDate as doubt:
        hint = "Add --day-first or --month-first."
        raise InputError(f"{flag}: the value {doubt}. {hint}") from None
    except ValueError as reason:
        raise InputError(f"{flag}: the value {reason}.") from None
    if when is None:
        raise InputError(f"{flag}: the value is empty.")
    if isinstance(when, datetime):
        # Keeps an offset such as +02:00, which parse_moment turns into this computer's time.
        with suppress(ValueError):
            when = datetime.fromisoformat(text)
        if when.year not in YEARS:
            raise InputError(f"{flag}: the value must lie in the years {YEARS[0]} to {YEARS[-1]}.")
    return when


class Moments:
    """Each method raises InputError, naming the `flag`."""

    def __init__(self, instance: Instance, options: Namespace) -> None:
        self._instance, self._options = instance, options

    def in_plan(self, flag: str, text: str, after: float = 0) -> datetime | float:
        """A time of day is the first such from `after` on."""
        clock = self._instance.clock
        if match := re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?", text.strip()):
            if clock is None:
                raise InputError(f"{flag} {text} is a time of day, which needs --start.")
            if not clock.can_tell(after):
                raise InputError(f"{flag} {text} would lie after the year {YEARS[-1]}.")
            hour, minute, second = map(int, match.groups("0"))
            moment = datetime.combine(clock.at(after).date(), time(hour, minute, second))
            return moment if round(clock.time_of(moment), 6) >= after else moment + timedelta(1)
        when = _as_written(flag, text, self._instance.unit, self._options)
        if isinstance(when, datetime) and clock is None:
            raise InputError(f'{flag} "{text}" is a date, which needs --start and a unit.')
        if self._instance.unit is None and re.search(r"[^\d\s.,+]", text):
            raise InputError(f'{flag} "{text}" needs the unit of the times: add --unit.')
        return when

    def from_start(self, flag: str, text: str, after: float = 0) -> float:
        elapsed = self._elapsed(self.in_plan(flag, text, after))
        if elapsed < 0:
            start = self._instance.start
            raise InputError(f'{flag} "{text}" is before the start, {start:%Y-%m-%d %H:%M}.')
        return elapsed

    def span(
        self, flag: str, first: str, last: str, now: float
    ) -> tuple[datetime | float, datetime | float]:
        """Times of day lie on the day of `now`. A last day with no time is included."""
        clock = self._instance.clock
        since = now
        if clock and clock.can_tell(now):
            midnight = clock.at(now).replace(hour=0, minute=0, second=0, microsecond=0)
            since = max(self._elapsed(midnight), 0)
        start = self.in_plan(flag, first, since)
        end = self.in_plan(flag, last, self._elapsed(start))
        is_day = isinstance(end, datetime) and end.time() == time() and ":" not in last
        if isinstance(end, datetime) and is_day and lacks_time_of_day(last):
            end = end_of_day(end, start, self._instance)
        return start, end

    def _elapsed(self, when: datetime | float) -> float:
        return round(self._instance.time_of(when) or 0, 6)
