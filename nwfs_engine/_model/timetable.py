"""An instance in ticks: the one form that schedules, solvers and dominance rules all read."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nwfs_engine._model.calendars import FOREVER, Calendars, clock_edges
from nwfs_engine._model.changeovers import START, ChangeoverTable
from nwfs_engine._model.data import LineData
from nwfs_engine._model.orders import SKIP, StageTime
from nwfs_engine._model.ticks import Ticks, coarsest_scale, to_ticks

NO_MACHINE = -1
Mask = NDArray[np.bool_]


class Step(NamedTuple):
    """An operation that needs one of `machines`, `offset` after its job's start."""

    stage: int
    offset: int
    length: int
    machines: Sequence[int]


class Timetable:
    """Arrays are by job row, or by [row, stage]. Machines are indexes into `all_machines`."""

    def __init__(self, data: LineData) -> None:
        self._data = data
        self.stages, self.machines = len(data.machines), len(data.all_machines)
        self.given_times, self.skipped = _as_arrays([job.times for job in data.jobs], self.stages)
        self.pinned_rows = tuple(pin.row for pin in data.pins)
        counts = [0 if job.on_hold else job.quantity for job in data.jobs]
        self._scheduled = np.flatnonzero(counts)
        for row in self.pinned_rows:
            counts[row] -= 1
        # How many units of each row a solver may order.
        self.counts = tuple(counts)
        self.units = sum(counts) + len(data.pins)
        self._routes: dict[int, list[Step]] = {}

    @cached_property
    def scale(self) -> int:
        """Ticks per time unit."""
        data = self._data
        others = [data.resume_at, *(entry.time for entry in data.changeovers), *clock_edges(data)]
        others += (time for pin in data.pins for time in (pin.start, *pin.extra))
        others += self._earliest_times
        if self.steered:
            others += (due for due in self._due_times if due is not None)
        return max(coarsest_scale(self.given_times), coarsest_scale(others))

    @cached_property
    def times(self) -> Ticks:
        """0 at a skipped stage."""
        return to_ticks(self.given_times, self.scale)

    @cached_property
    def tails(self) -> Ticks:
        """From a job's start until it leaves each stage."""
        return self.times.cumsum(axis=1)

    @cached_property
    def heads(self) -> Ticks:
        """From a job's start until it reaches each stage."""
        return self.tails - self.times

    @cached_property
    def resume_at(self) -> int:
        return round(self._data.resume_at * self.scale)

    @cached_property
    def earliest(self) -> Ticks:
        """No unpinned unit of the row starts before this."""
        return np.maximum(to_ticks(self._earliest_times, self.scale), self.resume_at)

    @cached_property
    def steered(self) -> bool:
        meet = self._data.due_dates == "meet"
        return meet and any(self._due_times[row] is not None for row in self._scheduled)

    @cached_property
    def due_times(self) -> NDArray[np.float64]:
        """In the instance's unit, and infinite without a due date."""
        return np.array([np.inf if due is None else due for due in self._due_times], np.float64)

    @cached_property
    def dues(self) -> Ticks:
        """The due dates that steer the search; FOREVER where there is none."""
        counted = np.isfinite(self.due_times) & self.steered
        return np.where(
            counted, to_ticks(np.where(counted, self.due_times, 0), self.scale), FOREVER
        )

    @cached_property
    def priorities(self) -> Ticks:
        return np.array([job.priority for job in self._data.jobs], dtype=np.int64)

    @cached_property
    def pools(self) -> tuple[tuple[int, ...], ...]:
        """The machines of each stage."""
        index = {name: machine for machine, name in enumerate(self._data.all_machines)}
        stages = range(self.stages)
        return tuple(tuple(index[name] for name in self._data.machines_at(k)) for k in stages)

    @cached_property
    def calendars(self) -> Calendars:
        return Calendars(self._data, self.scale)

    @cached_property
    def changeovers(self) -> ChangeoverTable:
        return ChangeoverTable(self._data.changeovers, self._data.machines, self.scale)

    @cached_property
    def products(self) -> tuple[str, ...]:
        return tuple(job.product_name for job in self._data.jobs)

    @cached_property
    def first_products(self) -> tuple[str, ...]:
        """What each machine is set up for at time 0."""
        last = dict(self._data.last_products)
        return tuple(last.get(machine, START) for machine in self._data.all_machines)

    @cached_property
    def pin_starts(self) -> Ticks:
        return to_ticks([pin.start for pin in self._data.pins], self.scale)

    @cached_property
    def pin_machines(self) -> Ticks:
        """By [pin, stage]; NO_MACHINE where the pin names none."""
        index = {name: machine for machine, name in enumerate(self._data.all_machines)}
        machines = np.full((len(self.pinned_rows), self.stages), NO_MACHINE, dtype=np.int64)
        for position, pin in enumerate(self._data.pins):
            if pin.machines:
                machines[position] = [index.get(name or "", NO_MACHINE) for name in pin.machines]
        return machines

    def unit_times(self, rows: Sequence[int] | Ticks) -> Ticks:
        """By [position, stage], for an order that begins with the pins."""
        index = np.asarray(rows, dtype=np.int64)
        times = self.times[index]
        for position, pin in enumerate(self._data.pins[: len(index)]):
            if pin.extra:
                times[position] += to_ticks(pin.extra, self.scale) * ~self.skipped[pin.row]
        return times

    def route(self, row: int) -> list[Step]:
        if row not in self._routes:
            self._routes[row] = self.route_with(row, self.times[row])
        return self._routes[row]

    def route_with(self, row: int, times: Ticks) -> list[Step]:
        """The route of a unit with times of its own."""
        steps, offset, skipped = [], 0, self.skipped[row].tolist()
        for stage, (length, machines) in enumerate(zip(times.tolist(), self.pools, strict=True)):
            if machines and not skipped[stage]:
                steps.append(Step(stage, offset, length, machines))
            offset += length
        return steps

    @cached_property
    def in_order(self) -> bool:
        """Stage k has machine k alone, up to any that need none, and nobody skips one."""
        expected = [(k,) if k < self.machines else () for k in range(self.stages)]
        skips = self.skipped[self._scheduled, : self.machines].any()
        return bool(self.machines and list(self.pools) == expected and not skips)

    @cached_property
    def one_matrix(self) -> bool:
        """Whether the time from one completion to the next depends on those two jobs alone."""
        return self.why_not_plain in (None, _STEERED)

    @cached_property
    def why_not_plain(self) -> str | None:
        if any(len(machines) > 1 for machines in self.pools):
            return "a stage has several machines"
        if not all(self.pools):
            return "a stage needs no machine"
        if self.machines < self.stages:
            return "a machine serves several stages"
        if not self.in_order:
            return "a job skips a stage"
        if self.calendars.any_closed:
            return "the line has " + ("working hours" if self.calendars.weekly else "downtime")
        if (self.earliest[np.flatnonzero(self.counts)] > self.resume_at).any():
            return "a job has an earliest start"
        return _STEERED if self.steered else None

    @cached_property
    def _due_times(self) -> list[float | None]:
        return [self._data.due_time(row) for row in range(len(self._data.jobs))]

    @cached_property
    def _earliest_times(self) -> list[float]:
        return [max(self._data.earliest_time(row) or 0, 0) for row in range(len(self._data.jobs))]


_STEERED = "due dates come first"


def _as_arrays(
    rows: Sequence[Sequence[StageTime]], stages: int
) -> tuple[NDArray[np.float64], Mask]:
    """The times, and where a stage is skipped."""
    numbers = [
        [-1 if time == SKIP else time for time in row] if SKIP in row else row for row in rows
    ]
    times = np.array(numbers, dtype=np.float64).reshape(len(rows), stages)
    return np.maximum(times, 0), times < 0
