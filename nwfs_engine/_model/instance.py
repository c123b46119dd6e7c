"""The line and its order book."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nwfs_engine._model.calendars import Closure
from nwfs_engine._model.data import LineData
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.fitting import fit_problems
from nwfs_engine._model.orders import Job, Pin, in_step_with
from nwfs_engine._model.timetable import Timetable
from nwfs_engine._model.validation import data_problems

__all__ = ["Instance", "Job", "Pin"]

_LISTS = ("machines", "jobs", "changeovers", "pins", "pools", "hours", "downtime", "catalogue")


@dataclass(frozen=True)
class Instance(LineData):
    """Stages in line order (`machines`), jobs and changeovers, with times in `unit`.

    A stage has one machine of its own name unless `pools` says otherwise. `hours` and `downtime`
    say when machines work, and `last_products` what each ran before. Jobs may inherit their times
    from the `catalogue`. With `due_dates` set to "meet", least lateness comes before makespan.

    `pins` fix the front of every schedule, and no other job starts before `resume_at`.
    `start` is the wall time of time 0, in the IANA `time_zone` or else the computer's.
    Raises InputError with everything that is wrong.
    """

    def __post_init__(self) -> None:
        for name in _LISTS:
            object.__setattr__(self, name, tuple(getattr(self, name)))
        object.__setattr__(self, "last_products", tuple(dict(self.last_products).items()))
        if problems := data_problems(self):
            raise InputError(*problems)
        jobs = (in_step_with(job, self.product_named(job.product_name)) for job in self.jobs)
        object.__setattr__(self, "jobs", tuple(jobs))
        if problems := fit_problems(self, self._timetable):
            raise InputError(*problems)

    @classmethod
    def from_times(cls, times: Sequence[Sequence[float]] | np.ndarray) -> "Instance":
        """Jobs J1, J2, … on machines M1, M2, …, from one row of times per job."""
        rows = times.tolist() if isinstance(times, np.ndarray) else times
        machines = [f"M{k + 1}" for k in range(len(rows[0]) if rows else 0)]
        return cls(machines, [Job(f"J{j + 1}", row) for j, row in enumerate(rows)])

    @property
    def in_order(self) -> bool:
        """Whether the order of the jobs is the same on every machine."""
        return self._timetable.in_order

    @property
    def steered(self) -> bool:
        """Whether the least lateness comes first: due dates are to be met, and there are some."""
        return self._timetable.steered

    @property
    def why_not_plain(self) -> str | None:
        """What takes this beyond the textbook line, as a clause; None if nothing does."""
        return self._timetable.why_not_plain

    def closures(self, machine: int, until: float) -> list[Closure]:
        """When the machine with this index in `all_machines` does not work, from 0 to `until`."""
        return self._timetable.calendars.closures(machine, until)

    @cached_property
    def _timetable(self) -> Timetable:
        return Timetable(self)
