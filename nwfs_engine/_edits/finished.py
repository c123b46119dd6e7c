"""Which finished units the next plan can do without.

A plan knows each machine's last product only for its time 0. A unit that left a machine later than
that has to stay in the plan if the machine's next changeover would be wrong without it.
"""

from collections.abc import Iterator, Set
from itertools import pairwise

import numpy as np

from nwfs_engine._model.schedule import Schedule


def can_be_dropped(schedule: Schedule, time: float) -> set[int]:
    """Positions, of a schedule whose pins are all that started before `time`."""
    pins = len(schedule.instance.pins)
    dropped = set(np.flatnonzero(schedule.job_finishes[:pins] <= time).tolist())
    if not dropped or not schedule.instance.changeovers:
        return dropped
    machines = [_Machine(schedule, m, time) for m in range(len(schedule.instance.all_machines))]
    while len(dropped) < pins and (needed := {p for m in machines for p in m.needs(dropped)}):
        dropped -= needed
    return dropped


def last_products(schedule: Schedule, dropped: Set[int]) -> list[tuple[str, str]]:
    """What each machine ran before the first of its units that stay."""
    instance = schedule.instance
    last = dict(instance.last_products)
    for index, machine in enumerate(instance.all_machines):
        for position in schedule.operations.on(index).position.tolist():
            if position not in dropped:
                break
            last[machine] = instance.jobs[schedule.rows[position]].product_name
    return list(last.items())


class _Machine:
    """Its pinned operations in order of time, in ticks."""

    def __init__(self, schedule: Schedule, machine: int, time: float) -> None:
        self._timetable = timetable = schedule.instance._timetable
        self._now = round(time * timetable.scale)
        own = schedule._operation_ticks.on(machine)
        self._own = own = own.subset(own.position < len(timetable.pinned_rows))
        self._positions: list[int] = own.position.tolist()
        self._products = [timetable.products[schedule.rows[p]] for p in self._positions]
        self._stages = [stage for stage, pool in enumerate(timetable.pools) if machine in pool]
        self._calendar = timetable.calendars.covering(self._now).calendars[machine]

    def needs(self, dropped: Set[int]) -> Iterator[int]:
        """Those of `dropped` that a changeover on this machine depends on."""
        kept = [at for at, position in enumerate(self._positions) if position not in dropped]
        for before, after in pairwise(kept):
            if after > before + 1 and not self._can_follow(before, after):
                yield from self._positions[before + 1 : after]
        last = max((at for at, p in enumerate(self._positions) if p in dropped), default=None)
        if last is None:
            return
        ahead, behind = [at for at in kept if at < last], [at for at in kept if at > last]
        if behind and self._own.start[behind[0]] < self._now:
            return
        overtook = ahead and self._changeovers_after(ahead[-1]) != self._changeovers_after(last)
        is_next_fixed = behind and self._timetable.in_order
        if overtook or (not is_next_fixed and self._can_hold_up(last)):
            yield self._positions[last]

    def _can_follow(self, before: int, after: int) -> bool:
        if self._positions[before] == self._positions[after]:
            return True
        needed = self._timetable.changeovers.between(self._products[before], self._products[after])
        gap = self._own.start[after] - self._own.finish[before]
        return bool(needed[self._own.stage[after]] <= gap)

    def _changeovers_after(self, at: int) -> list[list[int]]:
        """By row, and by the machine's stages."""
        between, product = self._timetable.changeovers.between, self._products[at]
        by_row = (between(product, following) for following in self._timetable.products)
        return [[times[stage] for stage in self._stages] for times in by_row]

    def _can_hold_up(self, at: int) -> bool:
        """Whether a job that starts now could arrive before the changeover is done."""
        end, calendar = int(self._own.finish[at]), self._calendar
        arrivals = (self._now + self._timetable.heads[:, self._stages]).ravel().tolist()
        times = (time for by_stage in self._changeovers_after(at) for time in by_stage)
        return any(
            (calendar.after(end, time) if calendar else end + time) > arrival
            for time, arrival in zip(times, arrivals, strict=True)
        )
