"""Dates and times as text in cells, and back."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta

from PySide6.QtCore import QDate, QLocale, QTime

from nwfs_engine import Instance
from nwfs_engine._files.reading import looks_like_time, parse_due, parse_moment
from nwfs_gui.grid.numbers import decimal_comma, read_time, typed_number
from nwfs_gui.sheet.arithmetic import is_sum
from nwfs_gui.text.time_text import exact_text

# A date and time, or a time from the start.
Moment = float | datetime

_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-3]):\d\d( ?[ap]m)?|\d\d? ?[ap]m", re.IGNORECASE)
_NEAR_DAY = re.compile(r"(today|tomorrow)\b(.*)", re.IGNORECASE)
_WEEKDAY = re.compile(rf"([^\W\d]+)\.?(?:,? ({_TIME_OF_DAY.pattern}))?", re.IGNORECASE)
_WITHOUT_YEAR = re.compile(
    r"(\d\d?(/)\d\d?|\d\d?\.\d\d?\.|\d\d?\.? [^\W\d]{3,}|[^\W\d]{3,} \d\d?)( \d\d?:\d\d.*)?"
)


def typed_moment(moment: Moment | None) -> str:
    """As it is edited and copied."""
    if isinstance(moment, datetime):
        return moment.isoformat(" ", "seconds" if moment.second else "minutes")
    return "" if moment is None else typed_number(moment)


def shown_moment(moment: Moment, instance: Instance) -> str:
    if not isinstance(moment, datetime):
        return exact_text(instance, moment)
    clock = QLocale().toString(QTime(moment.hour, moment.minute), QLocale.FormatType.ShortFormat)
    return f"{shown_day(moment, instance)} {clock}"


def shown_day(day: datetime, instance: Instance) -> str:
    """With the month as a word, so that nobody has to wonder which number is the day."""
    this_year = day.year == (instance.start or datetime.now()).year
    pattern = "d MMM" if this_year else "d MMM yyyy"
    return QLocale().toString(QDate(day.year, day.month, day.day), pattern)


def read_due(text: str, instance: Instance, day_first: bool | None = None) -> Moment | None:
    """A date with no time means the end of that day."""
    return _read(parse_due, text, instance, day_first, instance.start)


def read_moment(
    text: str, instance: Instance, day_first: bool | None = None, after: datetime | None = None
) -> Moment | None:
    """A date with no time means its beginning. A time of day is the first from `after` on."""
    return _read(parse_moment, text, instance, day_first, after or instance.start)


def _read(
    parse: Callable[..., Moment | None],
    text: str,
    instance: Instance,
    day_first: bool | None,
    after: datetime | None,
) -> Moment | None:
    """As in a file, and also as people type: a weekday, a time of day, or a day and month."""
    if is_sum(text):
        return read_time(text, instance.unit)
    start = (after or datetime.now()).replace(tzinfo=None)
    if near := _NEAR_DAY.fullmatch(text):
        day = datetime.now() + timedelta(days=near[1].casefold() == "tomorrow")
        text = f"{day:%Y-%m-%d}{near[2]}"
    elif (named := _WEEKDAY.fullmatch(text)) and (weekday := _weekday(named[1])) is not None:
        day = start + timedelta(days=(weekday - start.weekday()) % 7)
        moment = parse(f"{day:%Y-%m-%d} {named[2] or ''}".strip(), instance.unit)
        assert isinstance(moment, datetime)
        return moment + timedelta(weeks=bool(named[2]) and moment < start)
    elif after and _TIME_OF_DAY.fullmatch(text):
        moment = parse(f"{start:%Y-%m-%d} {text}", instance.unit)
        assert isinstance(moment, datetime)
        return moment if moment >= start else moment + timedelta(days=1)
    elif (short := _WITHOUT_YEAR.fullmatch(text)) and not looks_like_time(text):
        separator = short[2] or ("" if short[1].endswith(".") else " ")
        dated = f"{short[1]}{separator}{{}}{short[3] or ''}".format
        moment = parse(dated(start.year), instance.unit, day_first)
        # In December, "4 Jan" is the coming one.
        if not isinstance(moment, datetime) or moment > start - timedelta(days=180):
            return moment
        text = dated(start.year + 1)
    return parse(text, instance.unit, day_first, decimal_comma())


def _weekday(word: str) -> int | None:
    """From Monday = 0, for a day as the window shows it, or in English."""
    days = {
        locale.dayName(day + 1, form).rstrip(".").casefold(): day
        for locale in (QLocale.c(), QLocale())
        for form in (QLocale.FormatType.ShortFormat, QLocale.FormatType.LongFormat)
        for day in range(7)
    }
    return days.get(word.casefold())
