"""The schedule as CSV: one line per job, with its start and finish on every machine."""

import csv
import io
import os
from collections.abc import Iterator
from datetime import datetime

from nwfs_engine._files.atomic import replace_file
from nwfs_engine._files.wall_times import WallTimes
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._model.ticks import decimal_text

# A spreadsheet program takes text that begins like this for a formula or an error value.
_NOT_TAKEN_AS_TEXT = ("=", "+", "-", "@", "#", "\t", "\r")


def export_csv(
    schedule: Schedule, path: str | os.PathLike[str], decimal_comma: bool = False
) -> None:
    """With `decimal_comma` the separator is a semicolon, as Excel then expects."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if decimal_comma else ",")
    writer.writerows([_field(value, decimal_comma) for value in row] for row in _rows(schedule))
    # Excel reads a CSV file as UTF-8 only behind a byte order mark.
    replace_file(path, lambda file: file.write(text.getvalue().encode("utf-8-sig")))


def _rows(schedule: Schedule) -> Iterator[list[object]]:
    instance, times = schedule.instance, WallTimes(schedule)
    edges = (f"{machine} {edge}" for machine in instance.machines for edge in ("start", "finish"))
    yield ["Position", "Job", "Product", "Pinned", "Due", "Late by", *edges]
    for position, row in enumerate(schedule.rows):
        job = instance.jobs[row]
        line: list[object] = [position + 1, schedule.labels[position], job.product]
        line += ["yes" if position < len(instance.pins) else None, job.due]
        line.append(float(schedule.lateness[position]) or None)
        for pair in zip(schedule.starts[position], schedule.finishes[position], strict=True):
            line += (times(float(time)) for time in pair)
        yield line


def _field(value: object, decimal_comma: bool) -> object:
    if isinstance(value, str):
        return f"'{value}" if value.lstrip(" ").startswith(_NOT_TAKEN_AS_TEXT) else value
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    if isinstance(value, float):
        number = decimal_text(value)
        return number.replace(".", ",") if decimal_comma else number
    return value
