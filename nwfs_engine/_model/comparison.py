"""What moved between an earlier schedule and the present one."""

from dataclasses import dataclass, fields

import numpy as np

from nwfs_engine._model.instance import Instance
from nwfs_engine._model.moving import time_conversion
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.schedule import Schedule, Times


@dataclass(frozen=True)
class Comparison:
    """Arrays are by position in the present schedule, in its unit, and NaN for a new job.

    `shifts` is how much later each job starts. `removed` labels the jobs no longer scheduled.
    """

    previous_starts: Times
    previous_finishes: Times
    shifts: Times
    removed: tuple[str, ...]
    end_shift: float

    @property
    def later(self) -> int:
        return int((self.shifts > 0).sum())

    @property
    def earlier(self) -> int:
        return int((self.shifts < 0).sum())

    @property
    def added(self) -> int:
        return int(np.isnan(self.shifts).sum())


@dataclass(frozen=True)
class Baseline:
    """The schedule that a plan is compared with, as the plan goes through edits.

    An edit to the data begins a re-plan, which is `under_way` until it is solved. Moves, pins and
    searches are all compared with the plan from before it; without one, with the last order.
    """

    schedule: Schedule | None = None
    under_way: bool = False

    def after(self, old: Plan, new: Plan) -> "Baseline":
        unsolved = new.result is None
        if _data(old.instance) != _data(new.instance):
            kept = self.schedule if self.under_way else None
            return Baseline(kept or old.schedule, under_way=unsolved)
        replanned = self.schedule and _data(self.schedule.instance) != _data(new.instance)
        stays = replanned or new.schedule is old.schedule
        return Baseline(self.schedule if stays else old.schedule, self.under_way and unsolved)


def _data(instance: Instance) -> list[object]:
    """Everything but the pins."""
    names = (field.name for field in fields(instance))
    return [getattr(instance, name) for name in names if name not in ("pins", "resume_at")]


def compare(previous: Schedule | None, present: Schedule) -> Comparison | None:
    """Match units by job name and number. None if there is no previous plan or nothing moved."""
    if previous is None or previous is present:
        return None
    old_rows = _old_rows(previous.instance, present.instance)
    unmatched = {key: p for p, key in enumerate(zip(previous.rows, previous.units, strict=True))}
    was_at = [
        unmatched.pop((old_rows[row], unit), -1)
        for row, unit in zip(present.rows, present.units, strict=True)
    ]
    factor, offset = time_conversion(previous.instance, present.instance)
    # Position -1, a new job, picks the NaN at the end.
    starts = np.append(previous.job_starts * factor + offset, np.nan)[was_at]
    finishes = np.append(previous.job_finishes * factor + offset, np.nan)[was_at]
    shifts = (present.job_starts - starts).round(6)
    if not unmatched and not shifts.any():
        return None
    removed = tuple(previous.labels[position] for position in unmatched.values())
    end_shift = round(present.makespan - (previous.makespan * factor + offset), 6)
    return Comparison(starts, finishes, shifts, removed, end_shift)


def _old_rows(old: Instance, new: Instance) -> list[int]:
    """Where each row was, or -1. A new name on the same row with the same times is a renaming."""
    row_of = {job.name: row for row, job in enumerate(old.jobs)}
    rows = [row_of.pop(job.name, -1) for job in new.jobs]
    for row in row_of.values():
        if row < len(rows) and rows[row] < 0 and old.jobs[row].times == new.jobs[row].times:
            rows[row] = row
    return rows
