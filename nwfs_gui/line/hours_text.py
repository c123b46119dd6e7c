"""A week's hours as one line of text: "Mon-Thu 06:00-22:00; Fri 06:00-14:00"."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import time
from typing import TypeVar

from PySide6.QtCore import QCoreApplication

from nwfs_engine import Hours, InputError
from nwfs_engine._files import days_text, parse_days, parse_time_of_day, time_of_day_text
from nwfs_engine._model import ANY

_Value = TypeVar("_Value")
_TIME = r"(\d[\d:.h]*(?: ?[ap]m)?|noon|midnight)"
_STRETCH = re.compile(rf"{_TIME}\s*(?:[-–—]|to|until)\s*{_TIME}", re.IGNORECASE)
_MIDNIGHT = time()
_ALL_WEEK = [Hours(ANY, range(7), _MIDNIGHT, _MIDNIGHT)]


def always_open() -> str:
    return QCoreApplication.translate("Line", "Always open")


def presets() -> dict[str, str]:
    return {
        QCoreApplication.translate("Line", "One shift, Monday to Friday"): "Mon-Fri 8-16",
        QCoreApplication.translate(
            "Line", "One shift with a lunch break"
        ): "Mon-Fri 7-12, 12:30-15:30",
        QCoreApplication.translate("Line", "Two shifts, Monday to Friday"): "Mon-Fri 6-22",
        QCoreApplication.translate("Line", "Two shifts, short Friday"): "Mon-Thu 6-22; Fri 6-14",
        QCoreApplication.translate("Line", "Two shifts, Monday to Saturday"): "Mon-Sat 6-22",
        QCoreApplication.translate("Line", "Two shifts, every day"): "Mon-Sun 6-22",
        QCoreApplication.translate("Line", "Three shifts, Monday to Friday"): "Mon-Fri 6-6",
        QCoreApplication.translate("Line", "Night shift, Sunday to Thursday"): "Sun-Thu 22-6",
    }


def is_always(rows: Sequence[Hours]) -> bool:
    return not rows or any(len(row.days) == 7 and row.opens == row.closes for row in rows)


def hours_text(rows: Sequence[Hours], short: bool = False) -> str:
    """`short` leaves out the minutes if there are none at all."""
    if is_always(rows):
        return always_open()
    by_day = defaultdict(set)
    for row in rows:
        for day in row.days:
            by_day[day].add((row.opens, row.closes))
    days_of = defaultdict(list)
    for day, stretches in sorted(by_day.items()):
        days_of[tuple(sorted(stretches))].append(day)
    text = "; ".join(
        f"{days_text(days)} {', '.join(_stretch_text(*stretch) for stretch in stretches)}"
        for stretches, days in days_of.items()
    )
    shorter = text.replace(":00", "")
    return shorter if short and ":" not in shorter else text


def read_hours(text: str) -> list[Hours]:
    """Days and then their stretches, any number of times; or a preset. Raises InputError."""
    named = {name.casefold(): hours for name, hours in presets().items()}
    text = named.get(text.casefold(), text)
    if text.casefold() in (always_open().casefold(), "always", "24/7"):
        return _ALL_WEEK
    if text.casefold() in ("never", "closed", "none"):
        raise InputError(
            QCoreApplication.translate("Line", "It would never be open. Give it downtime instead.")
        )
    rows: list[Hours] = []
    for part in filter(str.strip, text.split(";")):
        *pieces, rest = _STRETCH.split(part)
        # Days with no times are open all day.
        pieces += [rest, "0", "24"] if rest.strip(" ,.") else []
        for days, opens, closes in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
            days = re.sub(r"^\W*(and\b)?|(\bfrom)?\W*$", "", days.strip())
            if not days and not rows:
                raise InputError(_how(QCoreApplication.translate("Line", "The days are missing.")))
            weekdays = _read(parse_days, days) if days else rows[-1].days
            times = (_read(parse_time_of_day, moment) for moment in (opens, closes))
            rows.append(Hours(ANY, weekdays, *times))
    return rows


def _stretch_text(opens: time, closes: time) -> str:
    return (
        f"{time_of_day_text(opens)}-{'24:00' if closes == _MIDNIGHT else time_of_day_text(closes)}"
    )


def _read(parse: Callable[[str], _Value], text: str) -> _Value:
    try:
        return parse(text)
    except ValueError as error:
        raise InputError(_how(f'"{text}" {error}.')) from error


def _how(reason: str) -> str:
    how = QCoreApplication.translate("Line", "Write hours like Mon-Thu 6-22; Fri 6-14.")
    return f"{reason} {how}"
