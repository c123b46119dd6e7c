"""A real plant as the solvers see it, and the way back from their solutions to schedules."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from nwfs_engine._model.calendars import Calendar
from nwfs_engine._model.changeovers import START
from nwfs_engine._model.fitting import needing_overtime
from nwfs_engine._model.increments import twins
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.operations import Timing, list_operations
from nwfs_engine._model.schedule import Schedule, as_entered
from nwfs_engine._model.timetable import Timetable
from nwfs_engine._model.timing import machines_in_order, pinned
from nwfs_engine._model.urgency import urgent_twins_first
from nwfs_engine._solvers.figures import Figures
from nwfs_engine._solvers.goals import UNLIMITED, Solution
from nwfs_engine._solvers.plant.kernels import ALWAYS_OPEN, NO_TABLE, Changeovers, Stretches

# Two products that no entry names, because no user can type these.
_UNNAMED = ("\0", "\0\0")


class PlantProblem(Figures):
    """Unpinned units that nothing tells apart are one kind. Arrays are by kind, in ticks.

    Figures include the pins. Calendars are true up to `horizon` and open from there on, so bounds
    hold, but a schedule that ends after it cannot be used.
    """

    def __init__(self, instance: Instance, start: Schedule | None = None) -> None:
        super().__init__(instance)
        timetable = self.timetable = instance._timetable
        weights = np.where(timetable.dues < UNLIMITED, timetable.priorities, 0)
        dues = np.where(weights, timetable.dues, UNLIMITED)
        self._dues, self._weights = dues, weights
        self.rows = twins(timetable, lambda r: (timetable.earliest[r], dues[r], weights[r]))
        self.kind_of_row = {row: kind for kind, rows in enumerate(self.rows) for row in rows}
        leaders = [rows[0] for rows in self.rows]
        self.counts = np.array([len(rows) for rows in self.rows], dtype=np.int64)
        self.kinds, self.jobs = len(self.counts), int(self.counts.sum())

        self.pins = pinned(timetable)[0]
        self.pinned_operations = list_operations(timetable, timetable.pinned_rows, self.pins)
        self.heads, self.tails = timetable.heads[leaders], timetable.tails[leaders]
        self.skipped, self.length = timetable.skipped[leaders], timetable.tails[leaders, -1]
        self.release = np.maximum(timetable.earliest[leaders], self.pins.starts.max(initial=0))
        self.due, self.weight = dues[leaders], weights[leaders]
        # A kind that fits only into overtime has to start before this.
        rare = np.isin(leaders, needing_overtime(timetable))
        self.last_chance = np.where(rare, timetable.calendars.steady_from, UNLIMITED)

        names = list(dict.fromkeys([*timetable.products, *timetable.first_products]))
        number = {name: index for index, name in enumerate(names)}
        self.product_of_row = np.array([number[name] for name in timetable.products], np.int64)
        self.product = self.product_of_row[leaders]
        self.first_product = np.array([number[name] for name in timetable.first_products], np.int64)
        self.changeovers = _changeover_tables(timetable, names)

        self._first = start or as_entered(instance)
        horizon = timetable.calendars.covering(
            max(2 * self._first._makespan_ticks, timetable.calendars.steady_from)
        )
        self.horizon = horizon.end
        self.calendar, self.stretches = stretches_of(horizon.calendars)

    @cached_property
    def pinned_figures(self) -> tuple[int, int, int]:
        """The lateness, makespan and total of the pins alone."""
        rows = list(self.timetable.pinned_rows)
        ends = self.pins.starts + self.timetable.unit_times(rows).sum(axis=1)
        lateness = self._weights[rows] @ np.maximum(ends - self._dues[rows], 0)
        return int(lateness), int(ends.max(initial=0)), int(ends.sum())

    def first_solution(self) -> Solution:
        return self.solution_of(self._first)

    def solution(
        self,
        kinds: Sequence[int] | np.ndarray,
        starts: Sequence[int] | np.ndarray,
        machines: np.ndarray | None = None,
    ) -> Solution:
        """From the unpinned units' kinds, starts and, unless the line is in order, machines."""
        order = np.full(self.jobs + 2, self.kinds, dtype=np.int64)
        order[1:-1] = kinds
        if machines is None:
            machines = machines_in_order(self.timetable, self.jobs)
        timing = Timing(np.array(starts, dtype=np.int64), machines)
        ends = timing.starts + self.length[order[1:-1]]
        late = self.weight[order[1:-1]] @ np.maximum(ends - self.due[order[1:-1]], 0)
        lateness, makespan, total = self.pinned_figures
        makespan, total = max(makespan, int(ends.max())), total + int(ends.sum())
        return Solution(makespan, total, order, lateness + int(late), timing)

    def solution_of(self, schedule: Schedule) -> Solution:
        pins, (starts, machines) = len(self.instance.pins), schedule._timing
        kinds = [self.kind_of_row[row] for row in schedule.rows[pins:]]
        return self.solution(kinds, starts[pins:], machines[pins:])

    def schedule(self, solution: Solution, units: Sequence[Sequence[int]] = ()) -> Schedule:
        """`units` may give the rows of each kind in another order than `rows` does."""
        assert solution.timing is not None
        by_start = solution.timing.starts.argsort(kind="stable")
        starts, machines = (part[by_start] for part in solution.timing)
        waiting = [iter(rows) for rows in units or self.rows]
        rows = [next(waiting[kind]) for kind in solution.order[1:-1][by_start].tolist()]
        rows = urgent_twins_first(self.timetable, rows, starts.tolist())
        timing = Timing(
            np.append(self.pins.starts, starts), np.vstack([self.pins.machines, machines])
        )
        return Schedule._timed(self.instance, [*self.timetable.pinned_rows, *rows], timing)


def _changeover_tables(timetable: Timetable, names: Sequence[str]) -> Changeovers:
    source = timetable.changeovers
    named = [name for name in names if name in source.named and name != START]
    classes, unnamed = [*named, _UNNAMED[0], START], len(named)
    class_of = {name: index for index, name in enumerate(classes)}
    costly = [k for k, pool in enumerate(timetable.pools) if pool and source.costly_stages[k]]
    # Stages with no entries of their own share a table.
    stages_like = {source.entries_at(stage): stage for stage in costly}
    leaders = list(stages_like.values())
    table = np.full(timetable.stages, NO_TABLE, dtype=np.int64)
    table[costly] = [leaders.index(stages_like[source.entries_at(stage)]) for stage in costly]
    other = np.zeros((len(leaders), len(classes), len(classes)), dtype=np.int64)
    same = np.zeros(other.shape[:2], dtype=np.int64)
    for index, stage in enumerate(leaders):
        other[index, :-1, :-1] = np.asarray(source.matrix(stage, classes[:-1]))
        other[index, -1, :-1] = [source.between(START, name)[stage] for name in classes[:-1]]
        same[index] = other[index].diagonal()
        other[index, unnamed, unnamed] = source.between(*_UNNAMED)[stage]
    product_class = np.array([class_of.get(name, unnamed) for name in names], dtype=np.int64)
    return Changeovers(table, product_class, same, other)


def stretches_of(calendars: Sequence[Calendar | None]) -> tuple[np.ndarray, Stretches]:
    """Also returns the number that each calendar has there."""
    distinct = list(dict.fromkeys(filter(None, calendars)))
    numbers = [distinct.index(c) if c else ALWAYS_OPEN for c in calendars]
    opens, closes, before = (
        np.array([tick for calendar in distinct for tick in getattr(calendar, name)], np.int64)
        for name in ("opens", "closes", "before")
    )
    first = np.cumsum([0, *(len(calendar.opens) for calendar in distinct)], dtype=np.int64)
    last_opening, buckets = int(opens.max(initial=0)), 4 * int(np.diff(first).max(initial=1))
    shift = (last_opening // buckets).bit_length()
    times = np.arange((last_opening >> shift) + 1) << shift
    index = np.zeros((len(distinct), len(times)), dtype=np.int64)
    for row, (begin, end) in zip(index, pairwise(first), strict=True):
        row[:] = begin + closes[begin:end].searchsorted(times, side="right")
    return np.array(numbers, dtype=np.int64), Stretches(first, opens, closes, before, index, shift)
