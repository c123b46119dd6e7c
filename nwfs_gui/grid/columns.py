"""Which column of the grid holds what, and how each sorts."""

import re
from collections.abc import Sequence
from typing import Any

from nwfs_engine import SKIP, Instance
from nwfs_engine._model import StageTime

# A stage's index, the name of a field of Job, or TOTAL.
Field = int | str
NAME, QUANTITY, PRODUCT, DUE, ON_HOLD = "name", "quantity", "product", "due", "on_hold"
EARLIEST, PRIORITY, TOTAL = "earliest_start", "priority", "total"
ORDER_FIELDS = (NAME, PRODUCT, QUANTITY, DUE)
MOMENTS = (DUE, EARLIEST)


def fields_for(instance: Instance, extra_stages: int = 0) -> list[Field]:
    """What is typed most comes first: the times, or with a product list, the order."""
    stages = range(len(instance.machines) + extra_stages)
    if instance.catalogue:
        return [*ORDER_FIELDS, *stages, TOTAL, EARLIEST, PRIORITY, ON_HOLD]
    return [NAME, QUANTITY, *stages, TOTAL, PRODUCT, DUE, EARLIEST, PRIORITY, ON_HOLD]


def stage_columns(instance: Instance) -> range:
    first = fields_for(instance).index(0)
    return range(first, first + len(instance.machines))


def total_of(times: Sequence[StageTime]) -> float:
    return sum(time for time in times if time != SKIP)


def sorted_rows(instance: Instance, field: Field, descending: bool) -> list[int]:
    """Job 2 comes before Job 10. Jobs without a date, or that skip the stage, come last."""
    values = {row: _sort_value(instance, row, field) for row in range(len(instance.jobs))}
    blank = [row for row, value in values.items() if value is None]
    filled = (row for row, value in values.items() if value is not None)
    return sorted(filled, key=values.__getitem__, reverse=descending) + blank


def _sort_value(instance: Instance, row: int, field: Field) -> Any:
    job = instance.jobs[row]
    if isinstance(field, int):
        return None if job.times[field] == SKIP else job.times[field]
    if field == TOTAL:
        return total_of(job.times)
    if field == QUANTITY:
        return job.pieces or job.quantity
    if field in (NAME, PRODUCT):
        name = job.name if field == NAME else job.product_name
        return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.casefold())
    value = getattr(job, field)
    if field in MOMENTS and value is not None:
        time = instance.time_of(value)
        return (1, str(value)) if time is None else (0, time)
    return value
