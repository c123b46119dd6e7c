"""The line and its order book."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import numpy as np

from nwfs_engine._model.changeovers import ANY, SAME, START, Changeover, ChangeoverTable
from nwfs_engine._model.clock import Clock
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.ticks import Ticks, coarsest_scale, to_ticks
from nwfs_engine._model.validation import instance_problems


@dataclass(frozen=True)
class Job:
    """One row of the order book: `quantity` identical units, with a time on each machine.

    `due` is a time from the start or a date and time. A job `on_hold` is kept but not scheduled.
    """

    name: str
    times: Sequence[float]
    quantity: int = 1
    product: str | None = None
    due: float | datetime | None = None
    on_hold: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "times", tuple(self.times))

    @property
    def product_name(self) -> str:
        """The name that changeovers and colours go by: a job with no product is its own."""
        return self.product or self.name


@dataclass(frozen=True)
class Pin:
    """One unit of job `row`, frozen at the front of the sequence with its start time."""

    row: int
    start: float


@dataclass(frozen=True)
class Instance:
    """Machines in line order, jobs and changeovers, with times in `unit`.

    `pins` fix the front of every schedule, and no other job starts before `resume_at`.
    `start` is the wall time of time 0, in the IANA `time_zone` or else the computer's.
    Raises InputError with everything that is wrong.
    """

    machines: Sequence[str]
    jobs: Sequence[Job]
    changeovers: Sequence[Changeover] = ()
    unit: str | None = None
    start: datetime | None = None
    time_zone: str | None = None
    pins: Sequence[Pin] = ()
    resume_at: float = 0

    def __post_init__(self) -> None:
        for name in ("machines", "jobs", "changeovers", "pins"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        if problems := instance_problems(self):
            raise InputError(*problems)

    @classmethod
    def from_times(cls, times: Sequence[Sequence[float]] | np.ndarray) -> "Instance":
        """Jobs J1, J2, … on machines M1, M2, …, from one row of times per job."""
        rows = times.tolist() if isinstance(times, np.ndarray) else times
        machines = [f"M{k + 1}" for k in range(len(rows[0]) if rows else 0)]
        return cls(machines, [Job(f"J{j + 1}", row) for j, row in enumerate(rows)])

    @cached_property
    def products(self) -> tuple[str, ...]:
        """Every product name, in order of first appearance."""
        return tuple(dict.fromkeys(job.product_name for job in self.jobs))

    @cached_property
    def clock(self) -> Clock | None:
        """Wall-clock conversion, when both the start and the unit are known."""
        return Clock(self.start, self.unit, self.time_zone) if self.start and self.unit else None

    def due_time(self, row: int) -> float | None:
        """The row's due date as a time from the start; a date needs the `clock` for that."""
        due = self.jobs[row].due
        if isinstance(due, datetime):
            return self.clock.time_of(due) if self.clock else None
        return due

    def unmatched_changeovers(self) -> dict[int, str]:
        """Why an entry applies to nothing, by its index. It is kept: the product may come back."""
        machines, products = {ANY, *self.machines}, {ANY, *self.products}
        reasons = {}
        for index, entry in enumerate(self.changeovers):
            if entry.machine not in machines:
                reasons[index] = f'there is no machine "{entry.machine}"'
            elif entry.from_product not in products and entry.from_product != START:
                reasons[index] = f'no job has the product "{entry.from_product}"'
            elif entry.to_product not in products and entry.to_product != SAME:
                reasons[index] = f'no job has the product "{entry.to_product}"'
        return reasons

    @cached_property
    def _times(self) -> np.ndarray:
        times = np.array([job.times for job in self.jobs], dtype=np.float64)
        return times.reshape(len(self.jobs), len(self.machines))

    @cached_property
    def _scale(self) -> int:
        """Ticks per time unit."""
        others = [
            self.resume_at,
            *(p.start for p in self.pins),
            *(c.time for c in self.changeovers),
        ]
        return max(coarsest_scale(self._times), coarsest_scale(others))

    @cached_property
    def _tails(self) -> Ticks:
        """Ticks from a job's start until it leaves each machine."""
        return to_ticks(self._times, self._scale).cumsum(axis=1)

    @cached_property
    def _heads(self) -> Ticks:
        """Ticks from a job's start until it reaches each machine."""
        return self._tails - to_ticks(self._times, self._scale)

    @cached_property
    def _changeover_table(self) -> ChangeoverTable:
        return ChangeoverTable(self.changeovers, self.machines, self._scale)

    @cached_property
    def _unpinned_counts(self) -> tuple[int, ...]:
        """How many units of each row a solver may order."""
        counts = [0 if job.on_hold else job.quantity for job in self.jobs]
        for pin in self.pins:
            counts[pin.row] -= 1
        return tuple(counts)
