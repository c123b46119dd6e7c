"""A job's fields as text in cells, and back."""

from datetime import datetime

from PySide6.QtCore import QCoreApplication

from nwfs_engine import Instance, Job
from nwfs_engine._edits import name_problem
from nwfs_engine._model import MAX_PRIORITY
from nwfs_gui.grid.columns import (
    DUE,
    EARLIEST,
    MOMENTS,
    NAME,
    ON_HOLD,
    PRIORITY,
    PRODUCT,
    QUANTITY,
    TOTAL,
    Field,
    total_of,
)
from nwfs_gui.grid.moments import read_due, read_moment, typed_moment
from nwfs_gui.grid.numbers import read_count, read_stage_time, typed_number, typed_time

_YES = {"yes", "y", "true", "1", "x", "✓", "hold", "on hold"}
_NO = {"", "no", "n", "false", "0"}


def field_text(job: Job, field: Field) -> str:
    """A field as it is edited and copied."""
    if isinstance(field, int):
        return typed_time(job.times[field])
    if field == ON_HOLD:
        return "yes" if job.on_hold else "no"
    if field == QUANTITY:
        return str(job.pieces or job.quantity)
    if field == TOTAL:
        return typed_number(total_of(job.times))
    value = getattr(job, field)
    return typed_moment(value) if field in MOMENTS else "" if value is None else str(value)


def read_field(
    text: str, field: Field, instance: Instance, day_first: bool | None = None
) -> object:
    """The value for a field of Job; None for an empty time.

    Raises ValueError with a sentence that says what is wrong.
    """
    if field in (NAME, PRODUCT):
        if (text or field == NAME) and (problem := name_problem(text)):
            raise ValueError(problem)
        return text or None
    try:
        return _read_value(text, field, instance, day_first)
    except ValueError as error:
        raise ValueError(_sentence(field).format(error)) from error


def read_tick(text: str) -> bool:
    if text.casefold() not in _YES | _NO:
        raise ValueError(QCoreApplication.translate("Grid", "must be yes or no"))
    return text.casefold() in _YES


def _read_value(text: str, field: Field, instance: Instance, day_first: bool | None) -> object:
    if isinstance(field, int):
        return read_stage_time(text, instance.unit) if text else None
    if field == ON_HOLD:
        return read_tick(text)
    if field == DUE:
        return read_due(text, instance, day_first)
    if field == EARLIEST:
        moment = read_moment(text, instance, day_first)
        if isinstance(moment, datetime) and not instance.clock:
            raise ValueError(QCoreApplication.translate("Grid", "is a date: tick Start first"))
        return moment
    count = read_count(text or "1")
    if field == PRIORITY and count > MAX_PRIORITY:
        reason = QCoreApplication.translate("Grid", "is above the limit of {0:,}")
        raise ValueError(reason.format(MAX_PRIORITY))
    return count


def _sentence(field: Field) -> str:
    sentences: dict[Field, str] = {
        DUE: QCoreApplication.translate("Grid", "The due date {0}."),
        EARLIEST: QCoreApplication.translate("Grid", "The earliest start {0}."),
        QUANTITY: QCoreApplication.translate("Grid", "The quantity {0}."),
        PRIORITY: QCoreApplication.translate("Grid", "The priority {0}."),
        ON_HOLD: QCoreApplication.translate("Grid", "On hold {0}."),
    }
    return sentences.get(field, QCoreApplication.translate("Grid", "The time {0}."))
