"""A schedule's operations as bars in lanes: a lane for each row of the line, or for each job."""

import heapq
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nwfs_engine import Schedule
from nwfs_engine._model import Times
from nwfs_gui.charting.closures import NO_STOPS, Closures, Stops
from nwfs_gui.charting.rows import NO_MACHINE, Row, groups, line_rows
from nwfs_gui.charting.scale import TimeScale, long_closures
from nwfs_gui.charting.spans import gaps, overlapping

Indexes = NDArray[np.intp]

# More jobs at once than this share the levels of a band, as thinner bars could not be seen.
_MOST_LEVELS = 12
# A band's height against a machine's row: for each level, at least and at most.
_LEVEL_WEIGHT, _LEAST_BAND, _MOST_BAND = 0.2, 0.4, 1.0


class Bars(NamedTuple):
    """In order of lane, then of level within the lane, then of time. Only bands have levels."""

    lane: Indexes
    level: Indexes
    position: Indexes
    stage: Indexes
    start: Times
    finish: Times

    def where(self, wanted: np.ndarray | slice) -> "Bars":
        return Bars._make(column[wanted] for column in self)

    def within(self, lanes: range, first: float, last: float) -> "Bars":
        """Those that take up some of the time from `first` to `last`."""
        bars = self.where(slice(*np.searchsorted(self.lane, (lanes.start, lanes.stop))))
        return bars.where((bars.finish > first) & (bars.start < last) & (bars.finish > bars.start))


class Layout:
    """`weights` are the lanes' heights against each other, and `levels` how often each is split."""

    def __init__(self, schedule: Schedule, by_job: bool = False, folded: bool = False) -> None:
        self.schedule, self.instance = schedule, schedule.instance
        self.by_job, self.folded = by_job, folded
        self.rows = [Row(name) for name in schedule.labels] if by_job else line_rows(self.instance)
        self.end = max(schedule.makespan, self.instance.resume_at)
        self.closures = Closures.covering(self.instance, 1.05 * self.end)
        self.at_once = np.ones(len(self.rows), dtype=np.intp)
        self.bars = self._bars()
        self.levels = self.at_once.clip(1, _MOST_LEVELS)
        bands = (_LEVEL_WEIGHT * self.levels).clip(_LEAST_BAND, _MOST_BAND)
        self.weights = np.where([row.is_band for row in self.rows], bands, 1.0)

    def redrawn(self, schedule: Schedule) -> "Layout":
        """Another schedule of the same data, with the lanes and the axis held where they are."""
        layout = Layout(schedule, self.by_job, self.folded)
        layout.weights, layout.scale = self.weights, self.scale
        layout.long_closures = self.long_closures
        return layout

    @cached_property
    def long_closures(self) -> Times:
        return long_closures(self.schedule, self.closures)

    @cached_property
    def scale(self) -> TimeScale:
        return TimeScale(self.long_closures, self.end) if self.folded else TimeScale()

    @cached_property
    def groups(self) -> list[range]:
        return list(groups(self.rows))

    @cached_property
    def job_rows(self) -> Indexes:
        """The order that each position is a unit of."""
        return np.array(self.schedule.rows, dtype=np.intp)

    @cached_property
    def changeovers(self) -> Bars:
        """Each with the job that it prepares for. One that pauses for a closure is in pieces."""
        operations = self.schedule.operations
        changing = operations.subset((operations.changeover > 0) & (not self.by_job))
        lanes = self._lanes(changing.machine, changing.stage)
        spans = np.column_stack([changing.changeover_start, changing.start])
        paused = spans[:, 1] - spans[:, 0] > changing.changeover + 1e-6
        owners, pieces = [np.flatnonzero(~paused)], [spans[~paused]]
        for index in np.flatnonzero(paused):
            stops, span = self.stops(lanes[index]), spans[index]
            pauses = [overlapping(kind, *span) for kind in (stops.closed, stops.down)]
            pieces.append(gaps(np.concatenate(pauses), *span))
            owners.append(np.full(len(pieces[-1]), index))
        owner, (starts, finishes) = np.concatenate(owners), np.concatenate(pieces).T
        lanes, positions, stages = lanes[owner], changing.position[owner], changing.stage[owner]
        bars = Bars(lanes, np.zeros_like(lanes), positions, stages, starts, finishes)
        return bars.where(np.lexsort((starts, lanes)))

    def stops(self, lane: int) -> Stops:
        if self.by_job:
            return self.closures.of_line
        machine = self.rows[lane].machine
        return NO_STOPS if machine == NO_MACHINE else self.closures.of_machine[machine]

    def stops_by_block(self, lanes: range) -> list[tuple[range, Stops]]:
        """Neighbouring lanes that stop at the same times, which can be shaded as one."""
        blocks: list[tuple[range, Stops]] = []
        for lane in lanes:
            stops = self.stops(lane)
            if blocks and blocks[-1][1] is stops:
                blocks[-1] = range(blocks[-1][0].start, lane + 1), stops
            else:
                blocks.append((range(lane, lane + 1), stops))
        return [(block, stops) for block, stops in blocks if stops is not NO_STOPS]

    @cached_property
    def stops_shown(self) -> tuple[bool, bool]:
        """Whether any closed time, and any downtime, falls within the plan."""
        kinds = [self.closures.of_line] if self.by_job else self.closures.of_machine
        return (
            any(len(overlapping(stops.closed[:1], 0, self.end)) for stops in kinds),
            any(len(overlapping(stops.down[:1], 0, self.end)) for stops in kinds),
        )

    def paths(self, positions: Sequence[int] | Indexes) -> Bars:
        """The bars of these jobs, each job's together and in the order of its stages."""
        bars = self.bars.where(np.isin(self.bars.position, positions))
        return bars.where(np.lexsort((bars.stage, bars.position)))

    def _lanes(self, machines: np.ndarray, stages: np.ndarray) -> Indexes:
        # The last place of `of_machine` is the one that NO_MACHINE picks.
        of_machine = np.zeros(len(self.instance.all_machines) + 1, dtype=np.intp)
        of_stage = np.zeros(len(self.instance.machines), dtype=np.intp)
        for lane, row in enumerate(() if self.by_job else self.rows):
            if row.is_band:
                of_stage[row.stages[0]] = lane
            else:
                of_machine[row.machine] = lane
        return np.where(machines == NO_MACHINE, of_stage[stages], of_machine[machines])

    def _bars(self) -> Bars:
        operations = self.schedule.operations
        positions, stages = operations.position, operations.stage
        lanes = positions if self.by_job else self._lanes(operations.machine, stages)
        levels = np.zeros(len(lanes), dtype=np.intp)
        bars = Bars(lanes, levels, positions, stages, operations.start, operations.finish)
        for lane, row in enumerate(self.rows):
            if row.is_band:
                members = np.flatnonzero((lanes == lane) & (bars.finish > bars.start))
                stacked = _stacked(bars.start[members], bars.finish[members])
                self.at_once[lane] = max(stacked, default=-1) + 1
                levels[members] = np.array(stacked, dtype=np.intp) % _MOST_LEVELS
        # Operations come in order of time on each machine, and the sort keeps that.
        keys = (stages, lanes) if self.by_job else (levels, lanes)
        return bars.where(np.lexsort(keys))


def _stacked(starts: Times, finishes: Times) -> list[int]:
    """The first free level for each, given in order of start."""
    levels = []
    busy: list[tuple[float, int]] = []
    free: list[int] = []
    for start, finish in zip(starts.tolist(), finishes.tolist(), strict=True):
        while busy and busy[0][0] <= start:
            heapq.heappush(free, heapq.heappop(busy)[1])
        levels.append(heapq.heappop(free) if free else len(busy))
        heapq.heappush(busy, (finish, levels[-1]))
    return levels
