"""Which column of the grid holds what, and how each sorts."""

import re
from typing import Any

from nwfs_engine import Instance

# A machine's index, the name of a field of Job, or TOTAL.
Field = int | str
NAME, QUANTITY, PRODUCT, DUE, ON_HOLD = "name", "quantity", "product", "due", "on_hold"
TOTAL = "total"

# The times matter most, so in a narrow pane they come before the other details.
_BEFORE, _AFTER = (NAME, QUANTITY), (TOTAL, PRODUCT, DUE, ON_HOLD)
FIRST_MACHINE = len(_BEFORE)


def fields_for(machines: int) -> list[Field]:
    return [*_BEFORE, *range(machines), *_AFTER]


def machine_columns(instance: Instance) -> range:
    return range(FIRST_MACHINE, FIRST_MACHINE + len(instance.machines))


def sorted_rows(instance: Instance, field: Field, descending: bool) -> list[int]:
    """Job 2 comes before Job 10, and jobs without a due date come last either way."""
    rows = range(len(instance.jobs))
    undated = [row for row in rows if field == DUE and instance.jobs[row].due is None]
    values = {row: _sort_value(instance, row, field) for row in sorted({*rows} - {*undated})}
    return sorted(values, key=values.__getitem__, reverse=descending) + undated


def _sort_value(instance: Instance, row: int, field: Field) -> Any:
    job = instance.jobs[row]
    if isinstance(field, int):
        return job.times[field]
    if field == TOTAL:
        return sum(job.times)
    if field == DUE:
        time = instance.due_time(row)
        return (1, str(job.due)) if time is None else (0, time)
    if field in (NAME, PRODUCT):
        name = job.name if field == NAME else job.product_name
        return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.casefold())
    return getattr(job, field)
