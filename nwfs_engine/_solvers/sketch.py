"""A schedule in plain Python, to show while even the first kernels are being compiled.

It tries a few rules of thumb, and then moves units and runs of units while that does no harm.
"""

import random
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import groupby
from math import inf

from nwfs_engine._model.choosing import rank
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.limit import Limit
from nwfs_engine._model.schedule import Schedule

# Any longer would only take the processor from the compilers.
_CPU_SECONDS = 1.0
_REPORT_SECONDS = 0.25


def sketches(start: Schedule, limit: Limit, go_on: Callable[[], bool]) -> Iterator[Schedule]:
    """Ever better schedules, the last of which is no worse than `start`."""
    instance, pins = start.instance, len(start.instance.pins)
    # A percentage is met by coming near the least mean.
    max_mct = {"none": None, "time": limit.value}.get(limit.kind, 0)
    best, shown, report_at = start, None, 0.0
    rules, chance = _by_rules(instance, list(start.rows[pins:])), random.Random(0)
    end = time.thread_time() + _CPU_SECONDS
    while time.thread_time() < end and go_on():
        order = next(rules, None) or _shifted(list(best.rows[pins:]), chance)
        with suppress(InputError):
            tried = Schedule(instance, (*start.rows[:pins], *order))
            best = min(tried, best, key=lambda schedule: rank(schedule, max_mct))
        if best is not shown and time.monotonic() >= report_at:
            shown, report_at = best, time.monotonic() + _REPORT_SECONDS
            yield best
    if best is not shown:
        yield best


def _by_rules(instance: Instance, rows: list[int]) -> Iterator[list[int]]:
    jobs = instance.jobs
    ready = [instance.earliest_time(row) or 0 for row in range(len(jobs))]
    dates = (instance.time_of(job.due) if instance.steered else None for job in jobs)
    due = [inf if date is None else date for date in dates]
    length = [sum(each for each in job.times if not isinstance(each, str)) for job in jobs]
    product = [job.product_name for job in jobs]
    product_due = {product[row]: due[row] for row in sorted(rows, key=lambda row: -due[row])}
    for figures in (
        (due, ready, product),
        ([product_due.get(name, inf) for name in product], product, due),
        (ready, due, product),
        (length, product),
        ([-each for each in length], product),
    ):
        keys = list(zip(*figures, range(len(jobs)), strict=True))
        yield sorted(rows, key=keys.__getitem__)


def _shifted(rows: list[int], chance: random.Random) -> list[int]:
    whole_runs = chance.random() < 0.6
    parts = [list(run) for _, run in groupby(rows)] if whole_runs else [[row] for row in rows]
    moved = parts.pop(chance.randrange(len(parts)))
    parts.insert(chance.randint(0, len(parts)), moved)
    return [row for part in parts for row in part]
