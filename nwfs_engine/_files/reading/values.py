"""Times, quantities and due dates as people write them.

Each parser raises ValueError with a reason worded to follow "the time …" or "the due date …".
"""

import math
import re
import unicodedata
from contextlib import suppress
from datetime import datetime, timedelta
from functools import lru_cache

from nwfs_engine._files.reading.dates import AmbiguousDate as AmbiguousDate
from nwfs_engine._files.reading.dates import end_of_day, has_time_of_day, parse_date
from nwfs_engine._files.reading.sheet import Unreadable, cell_text
from nwfs_engine._model.clock import SECONDS_PER_UNIT, YEARS
from nwfs_engine._model.ticks import plain_number
from nwfs_engine._model.validation import MAX_PRIORITY, time_problem

_UNIT_WORDS = {
    1: """s sec secs second seconds sek sekunde sekunden sekund sekundy sekunder seg segundo
        segundos seconde secondes seconden secondi sn saniye giây detik с сек секунд секунды
        секундах sekundach 秒 초 \"""",
    60: """m min mins mn minute minutes minuten minuto minutos minuti minut minuty minuta minuter
        minutter minuuttia minutach minutách perc dk dak dakika phút menit λεπτά м мин минут
        минуты минутах хв хвилин 分 分钟 分鐘 분 นาที دقيقة '""",
    3600: """h hr hrs hs hour hours std stunde stunden heure heures hora horas ora ore uur uren
        godz godzin godziny godzinach hod hodin hodiny tim timmar timer óra saat giờ jam ч час
        часа часов часы часах год 時間 小时 小時 시간""",
    86400: """d day days tag tage tagen jour jours día días dia dias giorno giorni gg dag dagen
        dagar dage dni dzień dny dní päivää nap zile gün hari ngày дн дня дни дней сут суток
        днів ημέρες วัน 天 日 일""",
}
SECONDS_PER_WORD = {word: size for size, words in _UNIT_WORDS.items() for word in words.split()}

# Spares most cells of a large table the full check.
SURELY_VALID = 100_000
NOT_WHOLE = "must be a whole number, 0 or more"
_NUMBER = re.compile(r"[+-]?(?:\d[\d.,' ]*|[.,]\d+)(?:e[+-]?\d+)?")
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_CLOCK = re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?\s*(\D*)")
_PART = re.compile(r"(\d(?:[\d.,]|[ ']\d{3})*|[.,]\d+)\s*([^\W\d]+|['\"]|$)[.,]?\s*(?:and )?")
_SIGNS = str.maketrans({"−": "-", "’": "'", "′": "'", "٫": ".", "\u200b": None, "\u200e": None})


class AmbiguousNumber(ValueError):
    """A number such as 1,250, whose mark may separate thousands or decimals."""

    def __init__(self, text: str) -> None:
        whole, decimal = re.sub("[.,]", "", text), float(text.replace(",", "."))
        super().__init__(f'is "{text}", which could be {whole} or {decimal:g}')


def parse_time(value: object, unit: str | None, decimal_comma: bool | None = None) -> float:
    """A time in `unit`, which is taken as minutes if a duration needs one and it is None.

    `decimal_comma` only settles a number that could be read both ways.
    """
    if type(value) is int and 0 <= value <= SURELY_VALID:
        return value
    if isinstance(value, str):
        amount, size = measure(value, decimal_comma, unit == "seconds")
        value = amount if size is None else _converted(amount * size, unit)
    elif isinstance(value, timedelta):
        value = _converted(value.total_seconds(), unit)
    elif isinstance(value, Unreadable):
        raise ValueError(value.reason)
    elif isinstance(value, datetime):
        raise ValueError(f"is a date ({cell_text(value)}), not a length of time")
    if problem := time_problem(value):
        raise ValueError(problem)
    assert isinstance(value, int | float)
    return plain_number(value)


def parse_amount(value: object, decimal_comma: bool | None = None) -> float:
    """A quantity that need not be whole, such as a weight."""
    if isinstance(value, str):
        # "12 pcs" and "3x" are counts.
        text = value
        count = re.sub(r"^[x×]\s*|\s*(?:×|[^\W\d]+[23]?\.?)$", "", plain := normalised(text))
        value = _number(plain if _NUMBER.fullmatch(plain) else count, decimal_comma)
        if value is None:
            raise ValueError(f'is not a number ("{text}")')
    if isinstance(value, Unreadable):
        raise ValueError(value.reason)
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < math.inf:
        raise ValueError(NOT_WHOLE)
    return plain_number(value)


def parse_quantity(value: object, decimal_comma: bool | None = None) -> int:
    if (amount := parse_amount(value, decimal_comma)) % 1:
        raise ValueError(NOT_WHOLE)
    return int(amount)


def parse_priority(value: object) -> int:
    """A blank is 1."""
    if value is None or (isinstance(value, str) and is_placeholder(value)):
        return 1
    with suppress(ValueError):
        if (priority := parse_quantity(value)) <= MAX_PRIORITY:
            return priority
    raise ValueError(f"must be a whole number from 0 to {MAX_PRIORITY:,}")


def is_skip(text: object) -> bool:
    return isinstance(text, str) and text.strip().lower() in ("skip", "skipped")


def parse_due(
    value: object,
    unit: str | None,
    day_first: bool | None = None,
    decimal_comma: bool | None = None,
) -> float | datetime | None:
    """As `parse_moment`, but a date with no time means the end of that day."""
    due = parse_moment(value, unit, day_first, decimal_comma)
    return end_of_day(due) if isinstance(due, datetime) and lacks_time_of_day(value) else due


def lacks_time_of_day(date: object) -> bool:
    return isinstance(date, str) and not has_time_of_day(normalised(date))


def parse_moment(
    value: object,
    unit: str | None,
    day_first: bool | None = None,
    decimal_comma: bool | None = None,
) -> float | datetime | None:
    """A date and time, a time from the start, or None for a blank."""
    if isinstance(value, str):
        if is_placeholder(value):
            return None
        value = parse_date(normalised(value), day_first) or value
        if isinstance(value, str) and not looks_like_time(value):
            raise ValueError(f'is "{value}", which is neither a date nor a time from the start')
    if isinstance(value, datetime):
        if value.year not in YEARS:
            raise ValueError(f"must lie in the years {YEARS[0]} to {YEARS[-1]}")
        return value
    return None if value is None else parse_time(value, unit, decimal_comma)


@lru_cache(maxsize=1 << 14)
def measure(
    text: str, decimal_comma: bool | None = None, short_clock: bool = False
) -> tuple[float, int | None]:
    """The amount, and the seconds in its unit if it has one. `short_clock` reads 1:30 as m:ss."""
    plain = normalised(text)
    if not plain:
        raise ValueError("is empty")
    if (number := _number(plain, decimal_comma)) is not None:
        return number, None
    if duration := _duration(plain.lstrip("+-"), decimal_comma, short_clock):
        return -duration[0] if plain.startswith("-") else duration[0], duration[1]
    if plain.lstrip("+-") in ("inf", "infinity", "∞"):
        raise ValueError("is infinite")
    if re.fullmatch(r"#[\w/]+[!?]|#n/a", plain):
        raise ValueError(Unreadable(text).reason)
    raise ValueError(f'is not a number ("{" ".join(text[:40].split())}")')


@lru_cache(maxsize=1 << 14)
def looks_like_time(text: str) -> bool:
    try:
        measure(text, True)
    except ValueError:
        return False
    return True


@lru_cache(maxsize=1 << 14)
def is_placeholder(text: str) -> bool:
    """Whether `text` is blank, or one of the marks that people put for nothing."""
    return normalised(text).strip("-–—") in ("", "n/a", "na", "n.a.", "none")


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a number shows, "?" if it could be either, or None if it has none."""
    number = re.search(r"[.,]?\d(?:[.,]?\d|[ ']\d{3})*", normalised(text))
    marks = re.findall("[.,]", number[0]) if number and ":" not in text else []
    if not number or not marks:
        return None
    if _AMBIGUOUS.fullmatch(number[0]):
        return "?"
    repeated = marks.count(marks[-1]) > 1
    return {",": ".", ".": ","}[marks[-1]] if repeated else marks[-1]


def normalised(text: str) -> str:
    """Lower case, with plain digits, signs and spaces."""
    return " ".join(unicodedata.normalize("NFKC", text).translate(_SIGNS).lower().split())


def _converted(seconds: float, unit: str | None) -> float:
    return round(seconds / SECONDS_PER_UNIT[unit or "minutes"], 6)


def _number(text: str, decimal_comma: bool | None) -> float | None:
    text = text.removeprefix("'")
    if not _NUMBER.fullmatch(text) or text.endswith("'"):
        return None
    digits, _, exponent = text.lstrip("+-").partition("e")
    mark = decimal_mark(digits)
    if mark == "?":
        if decimal_comma is None and not exponent:
            raise AmbiguousNumber(text)
        mark = "," if ("," in digits if exponent else decimal_comma) else "."
    whole, _, fraction = digits.partition(mark or ".")
    grouped = re.fullmatch(r"\d*|\d{1,3}(?:([.,' ])\d{3})(?:\1\d{3})*|\d\d?(?:,\d\d)+,\d{3}", whole)
    if not grouped or not re.fullmatch(r"\d*", fraction):
        return None
    number = float(f"{re.sub('[^0-9]', '', _ascii(whole))}.{fraction}0e{exponent or 0}")
    return -number if text.startswith("-") else number


def _ascii(digits: str) -> str:
    return "".join(str(unicodedata.digit(c)) if c.isdigit() else c for c in digits)


def _duration(text: str, decimal_comma: bool | None, short: bool) -> tuple[float, int] | None:
    if clock := _CLOCK.fullmatch(text):
        days, first, second, third, fraction, word = clock.groups()
        # Only seconds have decimals.
        implied_size = 60 if short or (fraction and not third) else 3600
        size = SECONDS_PER_WORD.get(word.rstrip(".")) if word else implied_size
        if size is None:
            return None
        seconds = int(first) * 60 + int(second) + float((fraction or "0").replace(",", "."))
        if third or size == 3600:
            seconds += 59 * (int(first) * 60 + int(second)) + int(third or 0)
        return (int(days or 0) * 86400 + seconds) / 60, 60
    text = text.replace("''", '"').removeprefix("pt")
    parts: list[tuple[float, int]] = []
    position = 0
    while match := _PART.match(text, position):
        # The 30 of "1h30" is in the next smaller unit.
        implied = {86400: 3600, 3600: 60, 60: 1}.get(parts[-1][1]) if parts else None
        size = SECONDS_PER_WORD.get(match[2]) if match[2] else implied
        if size is None or (parts and size >= parts[-1][1]):
            return None
        if (amount := _number(match[1], decimal_comma)) is None:
            return None
        parts.append((amount, size))
        position = match.end()
    if not parts or position < len(text):
        return None
    smallest = parts[-1][1]
    return sum(amount * size for amount, size in parts) / smallest, smallest
