"""Days of the week and times of day, as people write them.

Each parser raises ValueError with a reason worded to follow the value.
"""

import re
import unicodedata
from collections.abc import Iterable
from datetime import datetime, time, timedelta
from itertools import groupby

_SHORT_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
# A word may be cut short, as long as the first language that knows it has one such day.
_LANGUAGES = (
    "mondays tuesdays wednesdays thursdays fridays saturdays sundays",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "poniedziałek wtorek sroda czwartek piatek sobota niedziela",
    "pn wt sr cz pt sb nd",
)
_GROUPS = {
    r"\b(daily|every ?day|all days|all week|always|all)\b|\*": "mon-sun",
    r"\b(week ?days?|work(ing)? ?days?)\b": "mon-fri",
    r"\bweek-?ends?\b": "sat-sun",
    r"\bweds\b": "wed",
    r"\bm ?- ?f\b": "mon-fri",
    r"\s*(-|–|—|\.\.+|\b(to|through|thru|until|bis|au|a)\b)\s*": "-",
}
_NO_DAYS = "is not days such as Mon-Fri or Sat, Sun"
_CLOCK = re.compile(
    r"(\d{1,2}?)(?:[:.h]?([0-5]\d)(?::([0-5]\d))?)? ?(?:([ap])\.?(?:m\.?)?|h|hrs|uhr|o'clock)?"
)
_NAMED_TIMES = {"noon": "12", "midday": "12", "midnight": "0"}
_DAY = 86400


def parse_days(text: str) -> tuple[int, ...]:
    """From Monday = 0. A range may run over the weekend, as Sat-Mon does."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    for spelling, meaning in _GROUPS.items():
        plain = re.sub(spelling, meaning, plain)
    days: set[int] = set()
    for part in filter(None, re.split(r"[,;/&+\s]|\band\b", plain.replace(".", ""))):
        ends = [_day(word) for word in part.split("-")]
        if len(ends) > 2:
            raise ValueError(_NO_DAYS)
        days.update((ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1))
    if not days:
        raise ValueError(_NO_DAYS)
    return tuple(sorted(days))


def days_text(days: Iterable[int]) -> str:
    """Such as "Mon, Wed-Fri"."""
    runs = groupby(enumerate(sorted(days)), lambda pair: pair[1] - pair[0])
    names = ([_SHORT_NAMES[day] for _, day in run] for _, run in runs)
    return ", ".join(run[0] if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in names)


def parse_time_of_day(value: object) -> time:
    """From a cell or text: 6, 06:30, 6.30, 0630, 6h30 or 6:30 pm. 24:00 is 00:00."""
    seconds = _seconds(value)
    if seconds is None or not 0 <= round(seconds) <= _DAY:
        raise ValueError("is not a time of day such as 06:00 or 22:30")
    return (datetime.min + timedelta(seconds=round(seconds))).time()


def time_of_day_text(moment: time) -> str:
    return moment.isoformat("seconds" if moment.second else "minutes")


def _day(word: str) -> int:
    for names in _LANGUAGES:
        days = [day for day, name in enumerate(names.split()) if name.startswith(word)]
        if len(days) == 1 and len(word) > 1:
            return days[0]
    raise ValueError(_NO_DAYS)


def _seconds(value: object) -> float | None:
    if isinstance(value, timedelta):
        return value.total_seconds()
    if isinstance(value, float) and 0 < value < 1:
        # A time cell that has lost its format.
        return value * _DAY
    if isinstance(value, float):
        # The number 6.3 could be 06:18 or 06:30.
        return _seconds(int(value)) if value.is_integer() else None
    text = str(value).strip().casefold()
    match = _CLOCK.fullmatch(_NAMED_TIMES.get(text, text))
    if not match or (match[4] and not 0 < int(match[1]) <= 12):
        return None
    hours, minutes, seconds = (int(part or 0) for part in match.groups()[:3])
    if match[4]:
        hours = hours % 12 + 12 * (match[4] == "p")
    return 3600 * hours + 60 * minutes + seconds
