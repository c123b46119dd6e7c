"""Jobs in their order of start, and the times and machines that they have."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from nwfs_engine._model.checking import timing_from, timing_problem
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.fitting import naming_jobs, needing_overtime, overtime_first
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.limit import allowed_total
from nwfs_engine._model.operations import Operations, Timing, in_units, list_operations
from nwfs_engine._model.rules import in_closed_time
from nwfs_engine._model.ticks import Ticks
from nwfs_engine._model.timing import NoRoomError, timing_of
from nwfs_engine._model.use import MachineUse, busiest, use_by_machine, use_by_stage
from nwfs_engine._model.wishes import Rearrangement, gathered, start_order

Times = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Schedule:
    """`rows` start in this order, each as early as it can. A row appears once per unit.

    A solver's or a `placed` schedule may have starts and machines that no order alone gives.
    Times are in the instance's unit from the schedule's start, and tables are [position, stage].
    """

    instance: Instance
    rows: Sequence[int]

    def __post_init__(self) -> None:
        rows, timetable = tuple(int(row) for row in self.rows), self.instance._timetable
        object.__setattr__(self, "rows", rows)
        pinned = timetable.pinned_rows
        if rows[: len(pinned)] != pinned:
            raise InputError("The pinned jobs must stay at the front, in their order.")
        if Counter(rows[len(pinned) :]) != Counter(dict(enumerate(timetable.counts))):
            raise InputError("The order must hold every unit of every job that is not on hold.")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Schedule):
            return NotImplemented
        same_order = (self.rows, self.instance) == (other.rows, other.instance)
        return same_order and (self is other or self._timing.same_as(other._timing))

    def __hash__(self) -> int:
        return hash((self.instance, self.rows))

    @classmethod
    def following(cls, instance: Instance, rows: Iterable[int] = ()) -> "Schedule":
        """The pins, then as much of the order `rows` as applies, then the rest as entered."""
        timetable = instance._timetable
        order = list(timetable.pinned_rows)
        already_placed = Counter(order)
        left = dict(enumerate(timetable.counts))
        for row in rows:
            if already_placed[row]:
                already_placed[row] -= 1
            elif left.get(row):
                left[row] -= 1
                order.append(row)
        order += [row for row, count in left.items() for _ in range(count)]
        if needing_overtime(timetable):
            try:
                return cls._timed(instance, order, timing_of(timetable, order))
            except NoRoomError:
                order = overtime_first(timetable, order)
        return cls(instance, order)

    @classmethod
    def placed(
        cls,
        instance: Instance,
        rows: Sequence[int],
        starts: Sequence[float] | Times,
        machines: Sequence[Sequence[str | None]] | None = None,
    ) -> "Schedule":
        """Units with these starts and, by stage, these machines. The pins come first.

        A stage's only machine need not be named. Raises InputError if the schedule cannot be run.
        """
        schedule = cls._timed(instance, rows, timing_from(instance, rows, starts, machines))
        if problem := schedule._problem():
            raise InputError(problem)
        return schedule

    @classmethod
    def _timed(cls, instance: Instance, rows: Sequence[int] | Ticks, timing: Timing) -> "Schedule":
        """Unchecked. The units behind the pins are put in order of start."""
        schedule = cls(instance, np.take(rows, order := start_order(instance, timing)).tolist())
        vars(schedule)["_timing"] = Timing(timing.starts[order], timing.machines[order])
        return schedule

    def moved(self, position: int, to: int) -> "Schedule":
        """The job at `position` taken out and put back so that it is at `to`.

        Where jobs can overtake, the others keep their starts and machines as far as they can.
        """
        return self._rearranged([range(len(self.rows))[position]], to)[0]

    @property
    def makespan(self) -> float:
        return self._makespan_ticks / self._scale

    @property
    def mean_completion_time(self) -> float:
        return self._total_ticks / (max(len(self.rows), 1) * self._scale)

    @cached_property
    def total_lateness(self) -> float:
        """Priority × time past the due date, summed over the units."""
        return round(float(self.lateness @ self.instance._timetable.priorities[self._index]), 6)

    def meets(self, max_mct: float | None) -> bool:
        """Whether the mean completion time is within `max_mct`, compared exactly."""
        if max_mct is None:
            return True
        return self._total_ticks <= allowed_total(max_mct, len(self.rows), self._scale)

    @cached_property
    def operations(self) -> Operations:
        return in_units(self._operation_ticks, self._scale)

    @cached_property
    def job_starts(self) -> Times:
        return self._in_units(self._timing.starts)

    @cached_property
    def job_finishes(self) -> Times:
        return self._in_units(self._completion_ticks)

    @cached_property
    def machine_names(self) -> tuple[tuple[str | None, ...], ...]:
        """None where a stage is skipped or needs no machine."""
        names = np.array([*self.instance.all_machines, None], dtype=object)
        return tuple(map(tuple, names[self._timing.machines].tolist()))

    @cached_property
    def starts(self) -> Times:
        """At a skipped stage, the start and the finish are equal."""
        times = self._unit_ticks
        return self._in_units(self._timing.starts[:, None] + times.cumsum(axis=1) - times)

    @cached_property
    def finishes(self) -> Times:
        return self._in_units(self._timing.starts[:, None] + self._unit_ticks.cumsum(axis=1))

    @cached_property
    def changeovers(self) -> Times:
        """How long the changeover before each operation takes."""
        operations, ticks = self._operation_ticks, np.zeros_like(self._unit_ticks)
        ticks[operations.position, operations.stage] = operations.changeover
        return self._in_units(ticks)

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
        dues = self.instance._timetable.due_times[self._index].round(6)
        return np.maximum(self.job_finishes - dues, 0).round(6)

    @cached_property
    def machine_use(self) -> tuple[MachineUse, ...]:
        """For each of the instance's `all_machines`."""
        return use_by_machine(self.instance, self._operation_ticks)

    @cached_property
    def stage_use(self) -> tuple[MachineUse, ...]:
        return use_by_stage(self.instance, self._operation_ticks)

    @property
    def bottleneck(self) -> int:
        """The index of the machine that is in use for the largest share of its open time."""
        return busiest(self.machine_use, range(len(self.machine_use)))

    @property
    def bottleneck_stage(self) -> int:
        pools = self.instance._timetable.pools
        return busiest(self.stage_use, [stage for stage, pool in enumerate(pools) if pool])

    @property
    def delayed_pins(self) -> tuple[int, ...]:
        """Pinned positions that start late, because a time ahead of them has grown."""
        wanted = self.instance._timetable.pin_starts
        return tuple(np.flatnonzero(self._timing.starts[: len(wanted)] > wanted).tolist())

    @cached_property
    def stopped_pins(self) -> tuple[tuple[int, int], ...]:
        """The position and machine of each pinned operation that runs into closed time."""
        operations = self._operation_ticks
        pins = operations.subset(operations.position < len(self.instance.pins))
        stopped = pins.subset(in_closed_time(self.instance._timetable, pins))
        pairs = zip(stopped.position.tolist(), stopped.machine.tolist(), strict=True)
        return tuple(sorted(set(pairs)))

    def _rearranged(
        self, positions: Sequence[int], to: int, machine: tuple[int, int] | None = None
    ) -> tuple["Schedule", tuple[int, ...]]:
        """Also returns where `positions` went. `machine` is a stage, and their machine for it."""
        instance, timetable = self.instance, self.instance._timetable
        order = gathered(len(self.rows), positions, to)
        schedule = Schedule(instance, self._index[order].tolist())
        if not timetable.in_order:
            move = Rearrangement(timetable, self.rows, self._timing, order, positions, machine)
            with naming_jobs(instance):
                timing = move.timing()
            schedule = Schedule._timed(instance, schedule.rows, timing)
            order = np.take(order, start_order(instance, timing)).tolist()
        elif timetable.calendars.weekly:
            schedule = Schedule._timed(instance, schedule.rows, schedule._timing)
        return schedule, tuple(np.flatnonzero(np.isin(order, positions)).tolist())

    def _problem(self) -> str | None:
        """Why the schedule cannot be run."""
        return timing_problem(
            self.instance, self.rows, self._timing, self._operation_ticks, lambda p: self.labels[p]
        )

    def _in_units(self, ticks: Ticks) -> Times:
        times = ticks / self._scale
        times.flags.writeable = False
        return times

    @property
    def _scale(self) -> int:
        return self.instance._timetable.scale

    @cached_property
    def _index(self) -> Ticks:
        return np.array(self.rows, dtype=np.int64)

    @cached_property
    def _timing(self) -> Timing:
        with naming_jobs(self.instance):
            return timing_of(self.instance._timetable, self.rows)

    @cached_property
    def _unit_ticks(self) -> Ticks:
        return self.instance._timetable.unit_times(self._index)

    @cached_property
    def _operation_ticks(self) -> Operations:
        return list_operations(self.instance._timetable, self.rows, self._timing)

    @cached_property
    def _completion_ticks(self) -> Ticks:
        return self._timing.starts + self._unit_ticks.sum(axis=1)

    @property
    def _makespan_ticks(self) -> int:
        return int(self._completion_ticks.max(initial=0))

    @property
    def _total_ticks(self) -> int:
        return int(self._completion_ticks.sum())


def as_entered(instance: Instance) -> Schedule:
    """Kept with the instance, which outlasts the many plans and searches that are made of it."""
    kept = vars(instance)
    if "_as_entered" not in kept:
        kept["_as_entered"] = Schedule.following(instance)
    return kept["_as_entered"]
