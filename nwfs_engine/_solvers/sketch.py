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
from nwfs_engine._model.timing import NoRoomError, Wish, granted

# Any longer would only take the processor from the compilers.
_CPU_SECONDS = 1.0
_REPORT_SECONDS = 0.25
# Looking through all gaps takes time with the square of the units.
_MOST_PACKED = 300


def sketches(start: Schedule, limit: Limit, go_on: Callable[[], bool]) -> Iterator[Schedule]:
    """Ever better schedules, the last of which is no worse than `start`."""
    instance, pins = start.instance, len(start.instance.pins)
    # A percentage is met by coming near the least mean.
    max_mct = {"none": None, "time": limit.value}.get(limit.kind, 0)
    best, best_order, shown, report_at = start, list(start.rows[pins:]), None, 0.0
    packs = not instance.in_order and len(best_order) <= _MOST_PACKED
    place = _packed if packs else _in_turn
    rules, chance = _by_rules(instance, best_order), random.Random(0)
    end = time.thread_time() + _CPU_SECONDS
    while time.thread_time() < end and go_on():
        order = next(rules, None) or _shifted(best_order, chance)
        with suppress(InputError, NoRoomError):
            tried = place(instance, order)
            if rank(tried, max_mct) <= rank(best, max_mct):
                best, best_order = tried, order
        if best is not shown and time.monotonic() >= report_at:
            shown, report_at = best, time.monotonic() + _REPORT_SECONDS
            yield best
    if best is not shown:
        yield best


def _in_turn(instance: Instance, order: list[int]) -> Schedule:
    return Schedule(instance, (*instance._timetable.pinned_rows, *order))


def _packed(instance: Instance, order: list[int]) -> Schedule:
    """Each unit in the first gap that takes it, even ahead of those placed before it."""
    timetable = instance._timetable
    timing = granted(timetable, [Wish(row, 0) for row in order])
    return Schedule._timed(instance, (*timetable.pinned_rows, *order), timing)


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
