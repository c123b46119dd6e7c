"""Dates written as text, in the usual spellings."""

import re
from contextlib import suppress
from datetime import datetime, timedelta

# Beginnings of month names in English, German, French, Spanish, Italian, Portuguese, Dutch,
# Polish, Turkish and Russian.
_MONTHS = (
    "jan jän ene gen sty oca янв",
    "feb fév fev lut şub фев",
    "mar mär mrz maa mrt мар",
    "apr avr abr kwi nis апр",
    "may mai mag mei maj май мая",
    "jun juin giu cze haz июн",
    "jul juil lug lip tem июл",
    "aug aoû aou ago sie ağu авг",
    "sep set wrz eyl сен",
    "oct okt ott out paź eki окт",
    "nov lis kas ноя",
    "dec dez déc dic gru ara дек",
)
_TIME = re.compile(
    r"(?:(?<=\d)t|[ ,]+)(\d{1,2})"
    r"(?:[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)?|(?= ?[ap]\.?m\b))"
    r" ?(?:([ap])\.?m\.?|h|uhr)? ?(z|utc|[+-]\d\d:?\d\d)?$"
)
_DOTTED_TIME = re.compile(r"(\d{4},? \d{1,2})\.(\d\d)(?: uhr)?$")
_NUMERIC = re.compile(r"(\d{1,4})([./ -]) ?(\d{1,2})\2 ?(\d{1,4})\.?")
_TWO_NUMBERS = re.compile(r"\d\D+\d|\d{8}")
_WEEKDAY = re.compile(r"^[^\W\d]+\.?,? (?=\d+[./-]\d)")


class AmbiguousDate(ValueError):
    """A date such as 03/04/2026, with its reading `day_first` and its reading `month_first`."""

    def __init__(self, text: str, day_first: datetime, month_first: datetime) -> None:
        readings = (f"{date.day} {date:%B %Y}" for date in (day_first, month_first))
        super().__init__(f'is "{text}", which could be {" or ".join(readings)}')
        self.day_first, self.month_first = day_first, month_first


def parse_date(text: str, day_first: bool | None = None) -> datetime | None:
    """The date in lower-case `text`; None if it is not shaped like one.

    `day_first` only settles a date that could be read both ways.
    """
    readings = date_readings(text)
    if readings is None:
        return None
    if not readings:
        raise ValueError(f'is "{text}", which is not a date on the calendar')
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if day_first is None:
        raise AmbiguousDate(text, readings[True], readings[False])
    return readings[day_first]


def date_readings(text: str) -> dict[bool | None, datetime] | None:
    """Each valid reading, keyed by whether it puts the day first; by None if that is no issue."""
    if not _TWO_NUMBERS.search(text):
        return None
    text = _plainly_spelt(text)
    clock = _TIME.search(text)
    candidates = _calendar_days(_WEEKDAY.sub("", text[: clock.start()] if clock else text))
    if candidates is None:
        return None
    readings = {}
    for order, (year, month, day) in candidates.items():
        with suppress(ValueError, OverflowError, OSError):
            date = datetime(year + 2000 if year < 100 else year, month, day)
            readings[order] = _at_time(date, clock) if clock else date
    return readings


def has_time_of_day(text: str) -> bool:
    return bool(_TIME.search(_plainly_spelt(text)))


def end_of_day(day: datetime) -> datetime:
    """23:59 rather than midnight, so that it is shown with the date that the user gave."""
    return day.replace(hour=23, minute=59)


def _plainly_spelt(text: str) -> str:
    return _DOTTED_TIME.sub(r"\1:\2", re.sub(r" ?[年月년월] ?", "-", re.sub("[日일]", "", text)))


def _calendar_days(text: str) -> dict[bool | None, tuple[int, int, int]] | None:
    text = re.sub(r"( at| um| à|,)$", "", text)
    if match := re.fullmatch(r"(20\d\d)([01]\d)([0-3]\d)", text):
        return {None: (int(match[1]), int(match[2]), int(match[3]))}
    if match := _NUMERIC.fullmatch(text):
        first, second, third = int(match[1]), int(match[3]), int(match[4])
        if len(match[1]) == 4:
            return {None: (first, second, third)}
        if len(match[4]) in (2, 4):
            return {True: (third, second, first), False: (third, first, second)}
        return None
    numbers = re.findall(r"\d+", text)
    # The last month-like word, because a weekday such as "mardi" comes first.
    months = [month for word in re.findall(r"[^\W\d]{3,}", text) if (month := _month(word))]
    if not months or len(numbers) != 2:
        return None
    day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    return {None: (int(year), months[-1], int(day))} if len(year) in (2, 4) else None


def _month(word: str) -> int | None:
    return next(
        (i for i, names in enumerate(_MONTHS, 1) if word.startswith((*names.split(),))), None
    )


def _at_time(date: datetime, clock: re.Match[str]) -> datetime:
    hour, minute, second = (int(part or 0) for part in clock.groups()[:3])
    if clock[4] and hour <= 12:
        hour = hour % 12 + (12 if clock[4] == "p" else 0)
    if (hour, minute, second) == (24, 0, 0):
        return date + timedelta(days=1)
    moment = date.replace(hour=hour, minute=minute, second=second)
    if clock[5]:
        offset = "Z" if clock[5].isalpha() else clock[5]
        return datetime.fromisoformat(moment.isoformat() + offset).astimezone().replace(tzinfo=None)
    return moment
