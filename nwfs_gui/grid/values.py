"""Values as text in cells, in the user's locale, and back."""

import re
from datetime import datetime, timedelta

from PySide6.QtCore import QCoreApplication, QDate, QLocale, QTime

from nwfs_engine import Instance, Job
from nwfs_engine._edits import name_problem
from nwfs_engine._files.reading import looks_like_time, parse_due, parse_quantity, parse_time
from nwfs_engine._model import MAX_JOBS
from nwfs_gui.grid.columns import DUE, NAME, ON_HOLD, PRODUCT, QUANTITY, Field
from nwfs_gui.sheet.arithmetic import is_sum, work_out

_YES = {"yes", "y", "true", "1", "x", "✓", "hold", "on hold"}
_NO = {"", "no", "n", "false", "0"}
_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-3]):\d\d( ?[ap]m)?|\d\d? ?[ap]m", re.IGNORECASE)
_WITHOUT_YEAR = re.compile(
    r"(\d\d?(/)\d\d?|\d\d?\.\d\d?\.|\d\d?\.? [^\W\d]{3,}|[^\W\d]{3,} \d\d?)( \d\d?:\d\d.*)?"
)


def typed_number(value: float) -> str:
    """Every decimal and no digit grouping, so that it reads back the same."""
    text = f"{value:.6f}".rstrip("0").rstrip(".")
    return text.replace(".", ",") if "." in text and _decimal_comma() else text


def read_time(text: str, unit: str | None) -> float:
    def read(value: object) -> float:
        return parse_time(value, unit, _decimal_comma())

    return read(work_out(text, read) if is_sum(text) else text)


def field_text(job: Job, field: Field) -> str:
    """A field as it is edited and copied."""
    if isinstance(field, int):
        return typed_number(job.times[field])
    if field == ON_HOLD:
        return "yes" if job.on_hold else "no"
    if field == QUANTITY:
        return str(job.quantity)
    if field == PRODUCT:
        return job.product or ""
    if field == NAME:
        return job.name
    if field != DUE:
        return typed_number(sum(job.times))
    if isinstance(job.due, datetime):
        return job.due.isoformat(" ", "seconds" if job.due.second else "minutes")
    return "" if job.due is None else typed_number(job.due)


def date_cell_text(moment: datetime, instance: Instance) -> str:
    """With the month as a word, so that nobody has to wonder which number is the day."""
    locale, day = QLocale(), QDate(moment.year, moment.month, moment.day)
    this_year = moment.year == (instance.start or datetime.now()).year
    clock = locale.toString(QTime(moment.hour, moment.minute), QLocale.FormatType.ShortFormat)
    return f"{locale.toString(day, 'd MMM' if this_year else 'd MMM yyyy')} {clock}"


def read_field(
    text: str, field: Field, instance: Instance, day_first: bool | None = None
) -> object:
    """The value for a field of Job. Raises ValueError with a sentence that says what is wrong."""
    if field in (NAME, PRODUCT):
        if (text or field == NAME) and (problem := name_problem(text)):
            raise ValueError(problem)
        return text or None
    if field == ON_HOLD:
        if text.casefold() not in _YES | _NO:
            raise ValueError(QCoreApplication.translate("Grid", "On hold must be yes or no."))
        return text.casefold() in _YES
    try:
        if field == DUE:
            return read_due(text, instance, day_first)
        return _read_quantity(text) if field == QUANTITY else read_time(text, instance.unit)
    except ValueError as error:
        raise ValueError(_sentence(field, text).format(error)) from error


def read_due(text: str, instance: Instance, day_first: bool | None) -> float | datetime | None:
    """As in a file, and also as people type: a time of day, or a date without its year."""
    if is_sum(text):
        return read_time(text, instance.unit)
    start = (instance.start or datetime.now()).replace(tzinfo=None)
    if instance.start and _TIME_OF_DAY.fullmatch(text):
        moment = parse_due(f"{start:%Y-%m-%d} {text}", instance.unit)
        assert isinstance(moment, datetime)
        return moment if moment >= start else moment + timedelta(days=1)
    if (short := _WITHOUT_YEAR.fullmatch(text)) and not looks_like_time(text):
        separator = short[2] or ("" if short[1].endswith(".") else " ")
        dated = f"{short[1]}{separator}{{}}{short[3] or ''}".format
        moment = parse_due(dated(start.year), instance.unit, day_first)
        # In December, "4 Jan" is the coming one.
        if not isinstance(moment, datetime) or moment > start - timedelta(days=180):
            return moment
        text = dated(start.year + 1)
    return parse_due(text, instance.unit, day_first, _decimal_comma())


def _read_quantity(text: str) -> int:
    quantity = parse_quantity(read_time(text, None) if is_sum(text) else text or 1)
    if quantity > MAX_JOBS:
        reason = QCoreApplication.translate("Grid", "is above the limit of {0:,} jobs")
        raise ValueError(reason.format(MAX_JOBS))
    return quantity


def _sentence(field: Field, text: str) -> str:
    if field == DUE:
        return QCoreApplication.translate("Grid", "The due date {0}.")
    if field == QUANTITY:
        return QCoreApplication.translate("Grid", "The quantity {0}.")
    if not text:
        return QCoreApplication.translate("Grid", "The time {0}. Type 0 if there is no work here.")
    return QCoreApplication.translate("Grid", "The time {0}.")


def _decimal_comma() -> bool:
    return QLocale().decimalPoint() == ","
