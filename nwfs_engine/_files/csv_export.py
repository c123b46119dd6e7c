"""The schedule as CSV: one line per unit, with its machine, start and finish at every stage."""

import csv
import io
import os
import re
from collections.abc import Iterable, Iterator
from datetime import datetime

from nwfs_engine._files.atomic import replace_file
from nwfs_engine._files.stage_columns import stage_columns
from nwfs_engine._files.wall_times import WallTimes
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._model.ticks import decimal_text

# A spreadsheet program takes text that begins like this for a formula or an error value.
_NOT_TAKEN_AS_TEXT = ("=", "+", "-", "@", "#", "\t", "\r")
# It makes a number, a fraction or a date of digits with no other words than these.
_WORDS_IN_NUMBERS = re.compile(
    "e|t|[ap]m?|jan(uary?)?|feb(ruary?)?|mar(ch)?|apr(il)?|ma[yij]|jun[ei]?|jul[yi]?|aug(ust)?"
    "|(sept?|o[ck]t|nov|de[cz])(ember|ober)?|m[äa]rz?|mrz|ene|abr|ago|dic|avr"
)
_SHOWN_AS_IT_IS = re.compile(r"0|[1-9]\d{0,10}")


def export_csv(
    schedule: Schedule, path: str | os.PathLike[str], decimal_comma: bool = False
) -> None:
    """With `decimal_comma` the separator is a semicolon, as Excel then expects."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if decimal_comma else ",")
    rows = zip(*([title, *values] for title, values in _columns(schedule)), strict=True)
    writer.writerows([_field(value, decimal_comma) for value in row] for row in rows)
    # Excel reads a CSV file as UTF-8 only behind a byte order mark.
    replace_file(path, lambda file: file.write(text.getvalue().encode("utf-8-sig")))


def _columns(schedule: Schedule) -> Iterator[tuple[str, Iterable[object]]]:
    instance, times = schedule.instance, WallTimes(schedule)
    jobs = [instance.jobs[row] for row in schedule.rows]
    yield "Position", range(1, len(jobs) + 1)
    yield "Job", schedule.labels
    yield "Product", [job.product for job in jobs]
    yield "Pinned", ["yes" if p < len(instance.pins) else None for p in range(len(jobs))]
    if any(job.earliest_start is not None for job in jobs):
        yield "Earliest start", [job.earliest_start for job in jobs]
    yield "Due", [job.due for job in jobs]
    if any(job.priority != 1 for job in jobs):
        yield "Priority", [job.priority for job in jobs]
    yield "Late by", [late or None for late in schedule.lateness.tolist()]
    for stage, starts, finishes, machines, extras in stage_columns(schedule):
        if machines:
            yield f"{stage} machine", machines
        for edge, values in (("start", starts), ("finish", finishes)):
            yield f"{stage} {edge}", [None if time is None else times(time) for time in values]
        if extras:
            yield f"{stage} extra", extras


def _field(value: object, decimal_comma: bool) -> object:
    if isinstance(value, str):
        return f"'{value}" if _would_be_converted(value) else value
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    if isinstance(value, float):
        number = decimal_text(value)
        return number.replace(".", ",") if decimal_comma else number
    return value


def _would_be_converted(text: str) -> bool:
    if text.lstrip(" ").startswith(_NOT_TAKEN_AS_TEXT) or text.lower() in ("true", "false"):
        return True
    if _SHOWN_AS_IT_IS.fullmatch(text) or not re.search(r"\d", text):
        return False
    return all(map(_WORDS_IN_NUMBERS.fullmatch, re.findall(r"[^\W\d]+", text.lower())))
