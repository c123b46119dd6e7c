"""Which orders are late, and the most useful true thing to say about each."""

from collections.abc import Callable
from contextlib import suppress
from typing import Literal, NamedTuple

import numpy as np

from nwfs_engine._model.calendars import Horizon
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._model.timetable import Timetable
from nwfs_engine._model.timing import NoRoomError, Placer, Wish, within_horizon


class Punctuality(NamedTuple):
    """`orders` counts the scheduled rows with a due date. `late_rows` has the latest first."""

    orders: int
    late_rows: tuple[int, ...]
    late_units: int


class LateReason(NamedTuple):
    """`soonest` is when the order would end if it ran first, right behind the pins.

    "earliest start", "closed time" and "too long" all mean that this is still late, and say what
    would have to change. A "pinned" order has a late unit that has started.
    """

    kind: Literal["pinned", "earliest start", "closed time", "too long", "gives way"]
    soonest: float


def punctuality(schedule: Schedule) -> Punctuality:
    dues, rows = schedule.instance._timetable.due_times, schedule._index
    worst = np.zeros(len(dues))
    np.maximum.at(worst, rows, schedule.lateness)
    late = np.argsort(-worst, kind="stable")[: np.count_nonzero(worst)]
    orders = int(np.isfinite(dues[np.flatnonzero(np.bincount(rows))]).sum())
    return Punctuality(orders, tuple(late.tolist()), int(np.count_nonzero(schedule.lateness)))


def late_reason(schedule: Schedule, row: int) -> LateReason:
    timetable = schedule.instance._timetable
    due, pins = round(timetable.due_times[row], 6), len(timetable.pinned_rows)
    started = schedule.job_finishes[:pins][schedule._index[:pins] == row].max(initial=0)
    # The schedule itself may do better than running first, by the luck of a changeover.
    planned = schedule.job_finishes[schedule._index == row].max()
    first = planned
    with suppress(NoRoomError):
        first = within_horizon(timetable, lambda horizon: _end_if_first(timetable, row, horizon))
    soonest = float(min(max(started, first), planned))
    if row in timetable.pinned_rows and started > due:
        return LateReason("pinned", soonest)
    if soonest <= due:
        return LateReason("gives way", soonest)
    always_open = Horizon([None] * timetable.machines, 2**62)
    if timetable.calendars.any_closed and _end_if_first(timetable, row, always_open) <= due:
        return LateReason("closed time", soonest)
    waits = timetable.earliest[row] > timetable.resume_at
    if waits and _end_if_first(timetable, row, always_open, at_once=True) <= due:
        return LateReason("earliest start", soonest)
    return LateReason("too long", soonest)


def late_text(reason: LateReason, time_text: Callable[[float], str]) -> str:
    """An English sentence. `time_text` writes a time from the start."""
    if reason.kind == "pinned":
        return "It is pinned where it ends late."
    if reason.kind == "gives way":
        return "It gives way to other orders: run first, it would be on time."
    cause = {
        "earliest start": " because of its earliest start",
        "closed time": " because of closed time",
    }
    return (
        f"It would be late even if it ran first{cause.get(reason.kind, '')}, "
        f"ending at {time_text(reason.soonest)}."
    )


def _end_if_first(timetable: Timetable, row: int, horizon: Horizon, at_once: bool = False) -> float:
    """With `at_once`, as if the row had no earliest start."""
    placer, end = Placer(timetable, horizon), 0
    if at_once:
        placer.earliest[row] = timetable.resume_at
    for _ in range(timetable.counts[row]):
        end = placer.place(Wish(row))[0] + int(timetable.tails[row, -1])
    return end / timetable.scale
