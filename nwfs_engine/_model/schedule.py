"""A job order and the times that follow from it."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from nwfs_engine._model.changeovers import START
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.limit import allowed_total
from nwfs_engine._model.ticks import Ticks, to_ticks

Times = NDArray[np.float64]


@dataclass(frozen=True)
class MachineUse:
    """How one machine spends the makespan."""

    machine: str
    busy: float
    changeover: float
    idle: float


@dataclass(frozen=True)
class Schedule:
    """`rows` run in this order, each as early as it can. A row appears once per unit.

    Arrays are indexed [position, machine], in the instance's unit from the schedule's start.
    """

    instance: Instance
    rows: Sequence[int]

    def __post_init__(self) -> None:
        rows = tuple(int(row) for row in self.rows)
        object.__setattr__(self, "rows", rows)
        pinned = tuple(pin.row for pin in self.instance.pins)
        if rows[: len(pinned)] != pinned:
            raise InputError("The pinned jobs must stay at the front, in their order.")
        if Counter(rows[len(pinned) :]) != Counter(dict(enumerate(self.instance._unpinned_counts))):
            raise InputError("The order must hold every unit of every job that is not on hold.")

    @classmethod
    def following(cls, instance: Instance, rows: Iterable[int] = ()) -> "Schedule":
        """The pins, then as much of the order `rows` as applies, then the rest as entered."""
        order = [pin.row for pin in instance.pins]
        already_placed = Counter(order)
        left = dict(enumerate(instance._unpinned_counts))
        for row in rows:
            if already_placed[row]:
                already_placed[row] -= 1
            elif left.get(row):
                left[row] -= 1
                order.append(row)
        return cls(instance, order + [row for row, count in left.items() for _ in range(count)])

    def moved(self, position: int, to: int) -> "Schedule":
        """The job at `position` taken out and put back so that it is at `to`."""
        rows = list(self.rows)
        rows.insert(to, rows.pop(position))
        return Schedule(self.instance, rows)

    @property
    def makespan(self) -> float:
        return self._makespan_ticks / self.instance._scale

    @property
    def mean_completion_time(self) -> float:
        return self._total_ticks / (max(len(self.rows), 1) * self.instance._scale)

    def meets(self, max_mct: float | None) -> bool:
        """Whether the mean completion time is within `max_mct`, compared exactly."""
        if max_mct is None:
            return True
        return self._total_ticks <= allowed_total(max_mct, len(self.rows), self.instance._scale)

    @cached_property
    def starts(self) -> Times:
        return self._in_units(self._start_ticks[:, None] + self.instance._heads[self._index])

    @cached_property
    def finishes(self) -> Times:
        return self._in_units(self._start_ticks[:, None] + self.instance._tails[self._index])

    @cached_property
    def changeovers(self) -> Times:
        """How long the changeover before each operation takes."""
        return self._in_units(self._changeover_ticks)

    @cached_property
    def units(self) -> tuple[int, ...]:
        """Which unit of its row each position is, counting from 1."""
        seen: Counter[int] = Counter()
        numbers = []
        for row in self.rows:
            seen[row] += 1
            numbers.append(seen[row])
        return tuple(numbers)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """Each position's name, with the units of one row told apart: "Rye 2/3"."""
        jobs = (self.instance.jobs[row] for row in self.rows)
        return tuple(
            job.name if job.quantity == 1 else f"{job.name} {unit}/{job.quantity}"
            for job, unit in zip(jobs, self.units, strict=True)
        )

    @cached_property
    def lateness(self) -> Times:
        """How long after its due date each position finishes; 0 if on time or without one."""
        due_by_row = (self.instance.due_time(row) for row in range(len(self.instance.jobs)))
        dues = np.array([np.inf if due is None else due for due in due_by_row], dtype=np.float64)
        return np.maximum(self.finishes[:, -1] - dues[self._index], 0).round(6)

    @cached_property
    def machine_use(self) -> tuple[MachineUse, ...]:
        instance = self.instance
        busy = (instance._tails - instance._heads)[self._index].sum(axis=0)
        changing = self._changeover_ticks.sum(axis=0)
        shares = np.stack([busy, changing, self._makespan_ticks - busy - changing], axis=1)
        times = self._in_units(shares).tolist()
        return tuple(MachineUse(m, *t) for m, t in zip(instance.machines, times, strict=True))

    @property
    def bottleneck(self) -> int:
        """The index of the machine with the least idle time."""
        return int(np.argmin([use.idle for use in self.machine_use]))

    @property
    def delayed_pins(self) -> tuple[int, ...]:
        """Pinned positions that start late, because a time ahead of them has grown."""
        wanted = self._pin_ticks
        return tuple(np.flatnonzero(self._start_ticks[: len(wanted)] > wanted).tolist())

    def _in_units(self, ticks: Ticks) -> Times:
        times = ticks / self.instance._scale
        times.flags.writeable = False
        return times

    @cached_property
    def _index(self) -> Ticks:
        return np.array(self.rows, dtype=np.int64)

    @property
    def _pin_ticks(self) -> Ticks:
        return to_ticks([pin.start for pin in self.instance.pins], self.instance._scale)

    @cached_property
    def _changeover_ticks(self) -> Ticks:
        instance = self.instance
        ticks = np.zeros((len(self.rows), len(instance.machines)), dtype=np.int64)
        if instance.changeovers:
            products = [START, *(instance.jobs[row].product_name for row in self.rows)]
            for position, (before, after) in enumerate(pairwise(products)):
                ticks[position] = instance._changeover_table.between(before, after)
        return ticks

    @cached_property
    def _start_ticks(self) -> Ticks:
        instance = self.instance
        ready = self._changeover_ticks.copy()
        ready[1:] += instance._tails[self._index[:-1]]
        back_to_back = (ready - instance._heads[self._index]).max(axis=1).cumsum()
        not_before = np.full(len(self.rows), to_ticks(instance.resume_at, instance._scale))
        not_before[: len(instance.pins)] = self._pin_ticks
        # A job that has to wait pushes every later job back by as much.
        return back_to_back + np.maximum.accumulate(np.maximum(not_before - back_to_back, 0))

    @cached_property
    def _completion_ticks(self) -> Ticks:
        return self._start_ticks + self.instance._tails[self._index, -1]

    @property
    def _makespan_ticks(self) -> int:
        return int(self._completion_ticks.max(initial=0))

    @property
    def _total_ticks(self) -> int:
        return int(self._completion_ticks.sum())
