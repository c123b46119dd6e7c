"""When each machine is open, in ticks. Nothing that reads a `Calendar` knows about weekdays."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from nwfs_engine._model.changeovers import ANY
from nwfs_engine._model.clock import SECONDS_PER_UNIT
from nwfs_engine._model.data import LineData
from nwfs_engine._model.line import Downtime, Hours
from nwfs_engine._model.ticks import Ticks
from nwfs_engine._model.weeks import (
    WEEK,
    Pattern,
    Span,
    merged,
    on_the_clock,
    pattern_of,
    without,
)

FOREVER = 2**60
# Weekly hours are worked out this far at first, and never further than the last.
_FIRST_WEEKS, LAST_WEEK = 16, 16 * 4**4


class Closure(NamedTuple):
    """`reason` is None outside working hours, and else the downtime's."""

    start: float
    end: float
    reason: str | None


class Calendar:
    """Sorted open stretches, of which the last never closes. `before` is the open time ahead."""

    def __init__(self, stretches: Sequence[Span]) -> None:
        self.opens = [start for start, _ in stretches]
        self.closes = [end for _, end in stretches]
        self.before = [0, *accumulate(end - start for start, end in stretches[:-1])]

    def fit(self, time: int, length: int) -> int:
        """The first start from `time` on of an unbroken stretch of open time."""
        if not length:
            return time
        index = bisect_right(self.closes, time)
        while (time := max(time, self.opens[index])) + length > self.closes[index]:
            index += 1
        return time

    def closing(self, time: int) -> int:
        """When the stretch that is open at `time` ends; `time` itself if none is."""
        index = bisect_right(self.closes, time)
        return self.closes[index] if self.opens[index] <= time else time

    def after(self, time: int, work: int) -> int:
        """When `work`, which pauses while the machine is closed, is done if begun at `time`."""
        if not work:
            return time
        index = bisect_right(self.closes, time)
        needed = self.before[index] + max(time - self.opens[index], 0) + work
        index = bisect_left(self.before, needed, index) - 1
        return self.opens[index] + needed - self.before[index]

    def open_until(self, times: Ticks | int) -> Ticks:
        """The open time from 0 to each of `times`."""
        index = np.searchsorted(self.closes, times, side="right")
        return np.take(self.before, index) + np.maximum(times - np.take(self.opens, index), 0)

    def begin_of(self, times: Ticks, work: Ticks) -> Ticks:
        """The latest moments at which pausing `work` can begin and be done by `times`.

        They are negative where there is not that much open time.
        """
        needed = self.open_until(times) - work
        index = np.maximum(np.searchsorted(self.before, needed, side="right") - 1, 0)
        latest = np.take(self.opens, index) + needed - np.take(self.before, index)
        return np.where(needed < 0, needed, latest)


class Horizon(NamedTuple):
    """Each machine's calendar, None if it never closes. From `end` on, all count as open."""

    calendars: list[Calendar | None]
    end: int


class _Rules(NamedTuple):
    pattern: Pattern | None
    overtime: tuple[Span, ...]
    stops: tuple[Span, ...]


def clock_edges(data: LineData) -> Iterator[float]:
    """The times at which machines open and close, as far as the choice of tick depends on them."""
    for entry in data.downtime:
        yield from _times(data, entry)
    if data.clock and data.hours:
        for pattern in {pattern_of([row]) for row in data.hours}:
            if pattern:
                yield from (t for span in on_the_clock(pattern, data.clock, 0) for t in span)


def _times(data: LineData, entry: Downtime) -> tuple[float, float]:
    return max(data.time_of(entry.start) or 0, 0), max(data.time_of(entry.end) or 0, 0)


class Calendars:
    """The hours and downtime of every machine, worked out as far ahead as is asked for."""

    def __init__(self, data: LineData, scale: int) -> None:
        self._data, self._scale = data, scale
        self.week = -(-WEEK * scale // SECONDS_PER_UNIT[data.unit or "seconds"])
        self._downtime: list[list[Downtime]] = []
        self._rules: list[_Rules] = []
        hours, downtime = defaultdict(list), defaultdict(list)
        for row in data.hours:
            hours[row.machine].append(row)
        for entry in data.downtime:
            downtime[entry.machine].append(entry)
        machines = _stages_by_machine(data)
        for machine, stages in machines.items():
            # A stop under a name that is both a stage's and a machine's is that machine's alone.
            owners = (machine, *(stage for stage in stages if stage not in machines), ANY)
            entries = [entry for name in owners for entry in downtime[name]]
            of_stages: list[Hours] = [row for stage in stages for row in hours[stage]]
            pattern = pattern_of(hours[machine] or of_stages or hours[ANY])
            overtime = merged(self._span(entry) for entry in entries if entry.open and pattern)
            stops = merged(self._span(entry) for entry in entries if not entry.open)
            self._downtime.append([entry for entry in entries if not entry.open])
            self._rules.append(_Rules(pattern, tuple(overtime), tuple(stops)))
        self.weekly = any(rules.pattern for rules in self._rules)
        self.any_closed = self.weekly or any(rules.stops for rules in self._rules)
        # From here on only the weekly hours count, apart from stops that last for good.
        self._distant = self.week * (LAST_WEEK // 8) if self.weekly else FOREVER
        edges = (t for rules in self._rules for span in rules.overtime + rules.stops for t in span)
        self.steady_from = max((edge for edge in edges if edge < self._distant), default=0)
        self._horizons: dict[int, Horizon] = {}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Calendars) or self._rules != other._rules:
            return False
        return not self.weekly or self._data.clock == other._data.clock

    def covering(self, time: int) -> Horizon:
        """Calendars that are true at least until `time`, or else as far as any are."""
        weeks = _FIRST_WEEKS
        while self.weekly and weeks * self.week < time and weeks < LAST_WEEK:
            weeks *= 4
        if weeks not in self._horizons:
            end = weeks * self.week if self.weekly else FOREVER
            built = {rules: self._calendar(rules, weeks, end) for rules in set(self._rules)}
            self._horizons[weeks] = Horizon([built[rules] for rules in self._rules], end)
        return self._horizons[weeks]

    def usual(self) -> Horizon:
        """Three weeks from a Monday, without downtime, overtime or a change of the clocks."""
        end, per_second = 3 * self.week, self._scale / SECONDS_PER_UNIT[self._data.unit or "hours"]
        built: dict[Pattern | None, Calendar | None] = {None: None}
        for pattern in {rules.pattern for rules in self._rules if rules.pattern}:
            spans = [
                (round((week * WEEK + a) * per_second), round((week * WEEK + b) * per_second))
                for week in range(3)
                for a, b in pattern
            ]
            built[pattern] = Calendar(merged([*spans, (end, FOREVER)]))
        gone = Calendar([(end, FOREVER)])
        return Horizon(
            [gone if self._is_gone(rules) else built[rules.pattern] for rules in self._rules], end
        )

    def closures(self, machine: int, until: float) -> list[Closure]:
        end, scale = round(until * self._scale), self._scale
        calendar = self.covering(end).calendars[machine]
        if calendar is None:
            return []
        closed = without([(0, end)], list(zip(calendar.opens, calendar.closes, strict=True)))
        off = without(closed, list(self._rules[machine].stops))
        closures = [Closure(a / scale, b / scale, None) for a, b in off]
        for entry in self._downtime[machine]:
            start, stop = self._span(entry)
            if start < min(stop, end):
                closures.append(Closure(start / scale, min(stop, end) / scale, entry.reason))
        return sorted(closures, key=lambda closure: closure[:2])

    def _is_gone(self, rules: _Rules) -> bool:
        """Whether the machine stops for longer than any plan lasts."""
        return any(start < self._distant <= end for start, end in rules.stops)

    def _span(self, entry: Downtime) -> Span:
        start, end = _times(self._data, entry)
        return round(start * self._scale), round(end * self._scale)

    def _calendar(self, rules: _Rules, weeks: int, end: int) -> Calendar | None:
        spans = [(0, FOREVER)]
        if rules.pattern and self._data.clock:
            shifts = on_the_clock(rules.pattern, self._data.clock, weeks)
            ticks = [(max(round(a * self._scale), 0), round(b * self._scale)) for a, b in shifts]
            spans = merged([*ticks, *rules.overtime])
        elif not rules.stops:
            return None
        return Calendar(merged([*without(spans, list(rules.stops)), (end, FOREVER)]))


def _stages_by_machine(data: LineData) -> dict[str, list[str]]:
    stages: dict[str, list[str]] = {machine: [] for machine in data.all_machines}
    for index, stage in enumerate(data.machines):
        for machine in data.machines_at(index):
            stages[machine].append(stage)
    return stages
