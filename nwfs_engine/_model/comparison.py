"""What moved between an earlier schedule and the present one."""

from contextlib import suppress
from dataclasses import dataclass, fields, replace

import numpy as np

from nwfs_engine._model.errors import InputError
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

    An edit to the data, or a delay, begins a re-plan, which is `under_way` until it is solved.
    Moves, pins and searches are compared with the plan from before it, or else with the last one.
    """

    schedule: Schedule | None = None
    under_way: bool = False

    def after(self, old: Plan, new: Plan) -> "Baseline":
        unsolved = new.result is None
        if names := _new_names(old, new):
            return replace(self, schedule=self.schedule and _renamed(self.schedule, names))
        if _data(old.instance) != _data(new.instance) or _is_delayed(old, new):
            kept = self.schedule if self.under_way else None
            return Baseline(kept or old.schedule, under_way=unsolved)
        replanned = self.schedule and _data(self.schedule.instance) != _data(new.instance)
        stays = replanned or new.schedule is old.schedule
        return Baseline(self.schedule if stays else old.schedule, self.under_way and unsolved)


def _is_delayed(old: Plan, new: Plan) -> bool:
    """Whether a unit has been pinned at other times than it had."""
    if new.instance.pins == old.instance.pins:
        return False
    pinned = slice(len(new.instance.pins))
    return not np.array_equal(new.current.finishes[pinned], old.current.finishes[pinned])


def _new_names(old: Plan, new: Plan) -> dict[str, str]:
    """By old name, if the edit did nothing to the jobs but rename some."""
    before, after = old.instance.jobs, new.instance.jobs
    if len(before) != len(after) or new.out_of_date != old.out_of_date:
        return {}
    pairs = [(was, job) for was, job in zip(before, after, strict=True) if was != job]
    only_names = all(replace(was, name=job.name) == job for was, job in pairs)
    is_reordered = {was.name for was, _ in pairs} & {job.name for _, job in pairs}
    return {was.name: job.name for was, job in pairs} if only_names and not is_reordered else {}


def _renamed(schedule: Schedule, names: dict[str, str]) -> Schedule:
    jobs = [
        replace(job, name=names[job.name], product=job.product_name) if job.name in names else job
        for job in schedule.instance.jobs
    ]
    # The new name may be that of a job which has since been taken out.
    with suppress(InputError):
        instance = replace(schedule.instance, jobs=jobs)
        return Schedule._timed(instance, schedule.rows, schedule._timing)
    return schedule


def _data(instance: Instance) -> list[object]:
    """Everything but the pins."""
    names = (field.name for field in fields(instance))
    return [getattr(instance, name) for name in names if name not in ("pins", "resume_at")]


def compare(previous: Schedule | None, present: Schedule) -> Comparison | None:
    """Match units by job name and number. None if there is no previous plan or nothing moved."""
    if previous is None or previous is present:
        return None
    row_of = {job.name: row for row, job in enumerate(previous.instance.jobs)}
    old_rows = [row_of.get(job.name, -1) for job in present.instance.jobs]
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
