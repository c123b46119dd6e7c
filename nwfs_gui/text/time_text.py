"""Times as the user reads them: durations, clock times and axis labels, in the user's locale."""

import math
import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

from PySide6.QtCore import QCoreApplication, QDate, QLocale, QTime

from nwfs_engine import Instance, Schedule
from nwfs_engine._model import SECONDS_PER_UNIT, Clock

Tick = tuple[float, str]

_MINUTE, _HOUR, _DAY = 60, 3600, 86400
_ROUND_SECONDS = (
    *(1, 2, 5, 10, 15, 30),
    *(_MINUTE * count for count in (1, 2, 5, 10, 15, 30)),
    *(_HOUR * count for count in (1, 2, 3, 4, 6, 12)),
    *(_DAY * count for count in (1, 2, 7, 14, 28)),
)
_MOST_DAY_BOUNDARIES = 400


def ensure_locale() -> None:
    """With no locale set, Qt would write a date as "15 03 2027"."""
    if QLocale().language() == QLocale.Language.C:
        QLocale.setDefault(QLocale("en_GB"))


def number_text(value: float, decimals: int = 6) -> str:
    """`value` in the locale, without trailing zeros."""
    locale = QLocale()
    needed = len(f"{value:.{decimals}f}".rstrip("0").partition(".")[2])
    return locale.toString(round(float(value), decimals) + 0.0, "f", needed)


def unit_symbol(unit: str | None) -> str:
    symbols: dict[str | None, str] = {
        "seconds": QCoreApplication.translate("Times", "s"),
        "minutes": QCoreApplication.translate("Times", "min"),
        "hours": QCoreApplication.translate("Times", "h"),
    }
    return symbols.get(unit, "")


def exact_text(instance: Instance, time: float) -> str:
    """In the instance's own unit, with every decimal: "1,486.5 min"."""
    return f"{number_text(time)} {unit_symbol(instance.unit)}".rstrip()


def duration_text(instance: Instance, time: float, exact: bool = False) -> str:
    """To read at a glance: "24 h 46", "12 min 30 s". With `exact`, nothing is rounded away."""
    if time < 0:
        return "−" + duration_text(instance, -time, exact)
    if instance.unit is None or time == 0:
        return exact_text(instance, time if exact or time < 0.01 else round(time, 2))
    seconds = round(float(time) * SECONDS_PER_UNIT[instance.unit], 6)
    if not exact and seconds >= 0.01:
        seconds = round(seconds, 2) if seconds < _MINUTE else round(seconds)
        seconds = (seconds + 30) // _MINUTE * _MINUTE if seconds >= _HOUR else seconds
    hours, rest = divmod(seconds, _HOUR)
    minutes, seconds = divmod(rest, _MINUTE)
    if hours and minutes and not seconds:
        return f"{number_text(hours)} {unit_symbol('hours')} {int(minutes):02}"
    parts = (("hours", hours), ("minutes", minutes), ("seconds", seconds))
    return " ".join(f"{number_text(count)} {unit_symbol(unit)}" for unit, count in parts if count)


def moment_text(instance: Instance, time: float, with_date: bool | None = None) -> str:
    """The clock time, or without a clock the time from the start.

    `with_date` None gives the date only on days other than the first.
    """
    wall = wall_time(instance, time)
    if wall is None:
        return duration_text(instance, time, exact=True)
    if with_date is None:
        with_date = wall.date() != (wall_time(instance, 0) or wall).date()
    clock_text = _clock_text(wall) + _repeated_hour_suffix(instance, wall)
    return f"{date_text(wall)} {clock_text}" if with_date else clock_text


def weekday_moment_text(instance: Instance, time: float) -> str:
    """Such as "Tue 15:40" in the plan's first week, and after it with the date."""
    wall, start = wall_time(instance, time), wall_time(instance, 0)
    if not (wall and start):
        return moment_text(instance, time)
    pattern = "ddd" if (wall.date() - start.date()).days < 7 else "d MMM"
    day = QLocale().toString(QDate(wall.year, wall.month, wall.day), pattern)
    return f"{day} {_clock_text(wall.replace(second=0))}"


def date_text(wall: datetime) -> str:
    return QLocale().toString(QDate(wall.year, wall.month, wall.day), f"ddd {date_pattern()}")


def date_pattern() -> str:
    return QLocale().dateFormat(QLocale.FormatType.ShortFormat)


def time_pattern(with_seconds: bool = False) -> str:
    short = QLocale().timeFormat(QLocale.FormatType.ShortFormat)
    return re.sub(r"([:.]?)mm([:.]ss)?", r"\1mm\1ss" if with_seconds else r"\1mm", short)


def wall_time(instance: Instance, time: float) -> datetime | None:
    """None if the instance has no clock, or the time is beyond the calendar."""
    try:
        return instance.clock.at(time) if instance.clock else None
    except (OverflowError, OSError, ValueError):
        return None


def now() -> datetime:
    return datetime.now(UTC)


def present_time(instance: Instance) -> float | None:
    """Now as a time from the start, which may be negative. None without a clock."""
    return instance.clock.time_of(now()) if instance.clock else None


def present_minute(instance: Instance) -> float | None:
    """Like `present_time`, but a time that a date box can show."""
    minute = now().replace(second=0, microsecond=0)
    return round(instance.clock.time_of(minute), 6) if instance.clock else None


def running_time(schedule: Schedule) -> float | None:
    """The present minute, if the schedule is under way."""
    present = present_minute(schedule.instance)
    return present if present is not None and 0 < present < schedule.makespan else None


def rounded_up(instance: Instance, time: float) -> float:
    """To a minute on a clock, or else to two decimals."""
    step = _MINUTE / SECONDS_PER_UNIT[instance.clock.unit] if instance.clock else 0.01
    return round(math.ceil(round(time / step, 6)) * step, 6)


def axis_ticks(instance: Instance, first: float, last: float, max_ticks: int) -> list[Tick]:
    """At most `max_ticks` round times from `first` to `last`, each with its label."""
    if last <= first or max_ticks < 1:
        return []
    least_step = (last - first) / max(max_ticks - 1, 0.99)
    if instance.unit is None:
        return [(t, number_text(t)) for t in _multiples(_round_step(least_step), first, last)]
    per_unit = SECONDS_PER_UNIT[instance.unit]
    step = _round_seconds(least_step * per_unit)
    opening, closing = wall_time(instance, first), wall_time(instance, last)
    if not (instance.clock and opening and closing):
        times = _multiples(step / per_unit, first, last)
        return [(t, duration_text(instance, t, exact=True)) for t in times]
    if step <= _HOUR:
        # Stepping through elapsed time shows the hour that the clocks repeat twice.
        past_the_hour = opening.minute * _MINUTE + opening.second + opening.microsecond / 1e6
        origin = first - past_the_hour / per_unit
        times = _multiples(max(step, 1) / per_unit, first, last, origin)
        return [(t, moment_text(instance, t, with_date=False)) for t in times]
    label = date_text if step >= _DAY else _clock_text
    ticks = [(t, label(wall)) for t, wall in _wall_steps(instance.clock, opening, closing, step)]
    return ticks[:max_ticks]


def day_boundaries(instance: Instance, first: float, last: float) -> list[Tick]:
    """When each day from `first` to `last` begins, with its date. None without a clock."""
    opening, closing = wall_time(instance, first), wall_time(instance, last)
    if not (instance.clock and opening and closing):
        return []
    days = (closing.date() - opening.date()).days
    if days > _MOST_DAY_BOUNDARIES:
        return []
    midnight = datetime(opening.year, opening.month, opening.day)
    midnights = (midnight + timedelta(days=day) for day in range(days + 1))
    boundaries = ((instance.clock.time_of(wall), date_text(wall)) for wall in midnights)
    return [(time, label) for time, label in boundaries if first <= time <= last]


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return max(next(power * digit for digit in (1, 2, 5, 10) if power * digit >= least), 1e-6)


def _round_seconds(least: float) -> float:
    if least < 1:
        return _round_step(least)
    return next((s for s in _ROUND_SECONDS if s >= least), _round_step(least / _DAY) * _DAY)


def _multiples(step: float, first: float, last: float, origin: float = 0) -> list[float]:
    # The slack keeps a tick that floating point puts a hair outside the range.
    lowest, highest = (first - origin) / step - 1e-9, (last - origin) / step + 1e-9
    return [origin + step * k for k in range(math.ceil(lowest), math.floor(highest) + 1)]


def _wall_steps(
    clock: Clock, opening: datetime, closing: datetime, step: float
) -> Iterator[tuple[float, datetime]]:
    """Round wall times, without any that the clocks skip."""
    wall, end = opening.replace(tzinfo=None), closing.replace(tzinfo=None)
    interval = timedelta(seconds=step)
    past = (wall - datetime.min) % interval
    ahead = interval - past if past else past
    while end - wall >= ahead:
        wall, ahead = wall + ahead, interval
        time = clock.time_of(wall)
        if step >= _DAY or clock.at(time).replace(tzinfo=None) == wall:
            yield time, wall


def _clock_text(wall: datetime) -> str:
    time = QTime(wall.hour, wall.minute, wall.second)
    return QLocale().toString(time, time_pattern(with_seconds=wall.second != 0))


def _repeated_hour_suffix(instance: Instance, wall: datetime) -> str:
    """Tells apart the two 02:30s of the night on which the clocks go back."""
    assert instance.clock
    naive = wall.replace(tzinfo=None)
    if instance.clock.time_of(naive.replace(fold=0)) == instance.clock.time_of(
        naive.replace(fold=1)
    ):
        return ""
    name = wall.tzname() or ""
    # Windows spells zone names out in full.
    return f" {name}" if 0 < len(name) <= 6 else f" UTC{wall:%z}"
