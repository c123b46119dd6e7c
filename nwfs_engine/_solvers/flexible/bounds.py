"""Lower bounds from each job alone, and from the load on each group of machines.

A group is the machines of a stage, or of stages that share some. It has to do every operation that
can run nowhere else, none before its head, and the last of them a tail before the end.
"""

from typing import NamedTuple

import numpy as np

from nwfs_engine._model.calendars import FOREVER
from nwfs_engine._model.ticks import Ticks
from nwfs_engine._model.timing import pinned
from nwfs_engine._model.weeks import merged, without
from nwfs_engine._solvers.findings import Empty
from nwfs_engine._solvers.flexible.shop import machine_groups, needs_machine
from nwfs_engine._solvers.lanes import Steps
from nwfs_engine._solvers.plant.kernels import NO_TABLE
from nwfs_engine._solvers.plant.problem import PlantProblem

# How many heads, due dates and priorities are tried as thresholds.
_HEADS, _DUES, _PRIORITIES = 16, 8, 4
_STEPS_PER_WORK, _ITEMS_PER_WORK = 400, 10_000


class Capacity:
    """The time that a group of machines has free, all together."""

    def __init__(self, problem: PlantProblem, machines: frozenset[int]) -> None:
        self.machines = len(machines)
        calendars = problem.timetable.calendars.covering(problem.horizon).calendars
        free = []
        for machine in machines:
            calendar, pins = calendars[machine], problem.pinned_operations.on(machine)
            spans = (
                zip(calendar.opens, calendar.closes, strict=True) if calendar else [(0, FOREVER)]
            )
            taken = merged(zip(pins.start.tolist(), pins.finish.tolist(), strict=True))
            free += without(list(spans), taken)
        opens, closes = np.sort(np.array(free, dtype=np.int64), axis=0).T
        self._edges = np.unique([0, *opens, *closes[closes < FOREVER]])
        self._rates = opens.searchsorted(self._edges, "right") - closes.searchsorted(
            self._edges, "right"
        )
        # Hundreds of machines over a very long stop would pass int64.
        self._exact = float(self._edges[-1]) * self.machines < FOREVER
        self._sums = np.append(0, (np.diff(self._edges) * self._rates[:-1]).cumsum())

    def finish(self, begin: int, work: Ticks) -> Ticks:
        """When each amount of work can be done at the soonest, if begun at `begin`."""
        if not self._exact:
            return begin + work // self.machines
        at = self._edges.searchsorted(begin, "right") - 1
        needed = self._sums[at] + (begin - self._edges[at]) * self._rates[at] + work
        at = np.maximum(self._sums.searchsorted(needed) - 1, 0)
        ends = self._edges[at] - (self._sums[at] - needed) // np.maximum(self._rates[at], 1)
        return np.where(work > 0, ends, begin)


class Load(NamedTuple):
    """A group's operations: one for each unit and stage, or all of a unit's taken together."""

    kind: Ticks
    head: Ticks
    work: Ticks
    tail: Ticks

    def subset(self, which: np.ndarray) -> "Load":
        return Load(*(column[which] for column in self))


def load_bounds(problem: PlantProblem) -> Steps[None]:
    starts = yield from _first_fits(problem)
    ends, (late, makespan, total) = starts + problem.length, problem.pinned_figures
    late_alone = problem.counts * np.maximum(ends - problem.due, 0)
    yield Empty(lateness=late + int(problem.weight @ late_alone) - 1)
    yield Empty(makespan=max(makespan, int(ends.max())) - 1)
    yield Empty(total=total + int(problem.counts @ ends) - 1)
    levels = _some(problem.weight[problem.weight > 0], _PRIORITIES)
    by_level = np.array([late_alone[problem.weight >= level].sum() for level in levels], np.int64)
    for machines, stages in _groups(problem):
        operations, units = _loads(problem, starts, stages)
        if not len(units.kind):
            continue
        capacity, entries = Capacity(problem, machines), _least_entries(problem, machines)
        work = 0.1 + len(operations.kind) / _ITEMS_PER_WORK
        for head in _some(operations.head, _HEADS):
            load = operations.subset(operations.head >= head)
            yield Empty(makespan=_makespan_bound(problem, capacity, load, entries) - 1)
            yield work
        others = problem.counts @ ends - ends[units.kind].sum()
        yield Empty(total=total + int(others + _ends(capacity, units).sum() + units.tail.sum()) - 1)
        for index, level in enumerate(levels):
            urgent = units.subset(problem.weight[units.kind] >= level)
            alone = late_alone[problem.weight >= level].sum()
            more = _lateness_from_queueing(problem, capacity, urgent, ends)
            by_level[index] = max(by_level[index], alone + more)
            yield 4 * work
        yield Empty(lateness=late + int(np.diff(levels, prepend=0) @ by_level) - 1)


def _first_fits(problem: PlantProblem) -> Steps[Ticks]:
    """Each kind's earliest start beside the pins alone. Changeovers are left out."""
    timetable = problem.timetable
    floor = pinned(timetable)[1].without_changeovers()
    floor.calendars = timetable.calendars.covering(problem.horizon).calendars
    starts = []
    for rows, release in zip(problem.rows, problem.release.tolist(), strict=True):
        route = timetable.route(rows[0])
        starts.append(floor.earliest(route, "", release)[0])
        yield (1 + len(route)) / _STEPS_PER_WORK
    return np.array(starts, dtype=np.int64)


def _some(values: Ticks, most: int) -> Ticks:
    """Evenly spread among the distinct values, the least and the greatest included."""
    distinct = np.unique(values)
    return distinct[np.linspace(0, len(distinct) - 1, min(most, len(distinct))).astype(int)]


def _groups(problem: PlantProblem) -> list[tuple[frozenset[int], list[int]]]:
    """Each group, with the stages that have no other machines. The busiest come first."""
    pools = [frozenset(pool) for pool in problem.timetable.pools]
    work = problem.counts @ (problem.tails - problem.heads)
    groups = [
        (group, [stage for stage, pool in enumerate(pools) if pool and pool <= group])
        for group in dict.fromkeys(filter(None, [*pools, *machine_groups(problem)]))
    ]
    return sorted(groups, key=lambda group: -work[group[1]].sum() / len(group[0]))


def _loads(problem: PlantProblem, starts: Ticks, stages: list[int]) -> tuple[Load, Load]:
    """By operation and by unit."""
    kinds = np.repeat(np.arange(problem.kinds), problem.counts)
    unit, column = np.nonzero(needs_machine(problem)[:, stages][kinds])
    kind, stage = kinds[unit], np.take(stages, column)
    heads, tails = problem.heads[kind, stage], problem.tails[kind, stage]
    operations = Load(kind, starts[kind] + heads, tails - heads, problem.length[kind] - tails)
    first = np.flatnonzero(np.diff(unit, prepend=-1))
    work, tail = (
        np.add.reduceat(operations.work, first),
        np.minimum.reduceat(operations.tail, first),
    )
    return operations, Load(kind[first], operations.head[first], work, tail)


def _least_entries(problem: PlantProblem, machines: frozenset[int]) -> Ticks:
    """By product, the least changeover to it from any other on these machines."""
    tables, pools = problem.changeovers, problem.timetable.pools
    used = {tables.table[stage] for stage, pool in enumerate(pools) if machines & set(pool)}
    entries = np.zeros(len(tables.product_class), dtype=np.int64)
    if NO_TABLE in used:
        return entries
    started = problem.product_of_row[list(problem.timetable.pinned_rows)]
    present = np.union1d(problem.product, started)
    classes, sizes = np.unique(tables.product_class[present], return_counts=True)
    least = np.full(len(classes), FOREVER)
    for table in used:
        between = tables.other[table][np.ix_(classes, classes)]
        between[np.diag(sizes == 1)] = FOREVER
        least = np.minimum(least, between.min(axis=0))
    entries[present] = least[classes.searchsorted(tables.product_class[present])] % FOREVER
    # The changeover to a pinned job need not lie in open time.
    entries[started] = 0
    return entries


def _makespan_bound(problem: PlantProblem, capacity: Capacity, load: Load, entries: Ticks) -> int:
    head, count = int(load.head.min()), capacity.machines
    by_tail = load.subset(np.argsort(-load.tail))
    in_parts = (capacity.finish(head, by_tail.work.cumsum()) + by_tail.tail).max()
    # Each machine can be set up for its first product beforehand.
    changing = np.sort(entries[np.unique(problem.product[load.kind])])[:-count].sum()
    work = load.work.sum() + changing
    whole = capacity.finish(head, np.array([work]))[0] + load.tail.min()
    # However many machines are used, each has a head and a tail of its own.
    idle = (np.sort(load.head)[:count] + np.sort(load.tail)[:count]).cumsum()
    staggered = (-(-(work + idle) // np.arange(1, len(idle) + 1))).min()
    return int(max(in_parts, whole, staggered))


def _ends(capacity: Capacity, units: Load) -> Ticks:
    """The soonest that the first, the second, … of the units can leave the group."""
    return capacity.finish(int(units.head.min()), np.sort(units.work).cumsum())


def _lateness_from_queueing(
    problem: PlantProblem, capacity: Capacity, units: Load, ends: Ticks
) -> int:
    """How much later the units are together than each alone, unweighted."""
    most = 0
    for due in _some(problem.due[units.kind], _DUES):
        urgent = units.subset(problem.due[units.kind] <= due)
        dues = problem.due[urgent.kind]
        together = np.maximum(_ends(capacity, urgent) - np.sort(dues - urgent.tail), 0).sum()
        most = max(most, int(together - np.maximum(ends[urgent.kind] - dues, 0).sum()))
    return most
