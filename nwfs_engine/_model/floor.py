"""Machines that are booked one unit at a time, each at the earliest start at which it fits."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from copy import copy

from nwfs_engine._model.calendars import FOREVER, Calendar
from nwfs_engine._model.timetable import NO_MACHINE, Step, Timetable

_UNKNOWN = 0, -1


class Floor:
    """Fills gaps between the operations booked so far, unless the line is in order."""

    def __init__(self, timetable: Timetable, calendars: Sequence[Calendar | None]) -> None:
        self.calendars = calendars
        self._stages, self._fills_gaps = timetable.stages, not timetable.in_order
        self._between = timetable.changeovers.between
        self._changes = timetable.changeovers.costly_stages
        self._first_products = timetable.first_products
        # By machine, in order of time: when each operation ends, and (begin, product, stage).
        self._ends: list[list[int]] = [[] for _ in range(timetable.machines)]
        self._booked: list[list[tuple[int, str, int]]] = [[] for _ in range(timetable.machines)]
        # By machine, a span behind its last operation in which anything fits. It saves most looks.
        self._clear = [_UNKNOWN] * timetable.machines
        self._changing = [False] * timetable.machines
        for stage, machines in enumerate(timetable.pools):
            for machine in machines:
                self._changing[machine] |= self._changes[stage]

    def copy(self) -> "Floor":
        """Its calendars may be replaced before it is used."""
        twin = copy(self)
        twin._clear = [_UNKNOWN] * len(self._clear)
        twin._ends, twin._booked = [e[:] for e in self._ends], [b[:] for b in self._booked]
        return twin

    def without_changeovers(self) -> "Floor":
        """A copy on which nothing starts later than here, whatever else is booked in between."""
        twin = self.copy()
        twin._changes, twin._changing = [False] * self._stages, [False] * len(self._ends)
        return twin

    def earliest(
        self,
        route: Sequence[Step],
        product: str,
        start: int,
        wanted: Sequence[int] | None = None,
        latest: float = math.inf,
    ) -> tuple[int, list[int]]:
        """The first start from `start` on, and by stage the machines: those `wanted` if free.

        The search gives up with the first start after `latest`, which need not fit.
        """
        chosen = [NO_MACHINE] * self._stages
        step = fitting = 0
        while fitting < len(route) and start <= latest:
            stage, offset, length, machines = route[step]
            time = start + offset
            machine = wanted[stage] if wanted else NO_MACHINE
            if machine not in machines or not (
                self._clear[machine][0] <= time <= self._clear[machine][1] - length
                or self._slot(machine, stage, product, time, length) == time
            ):
                found, machine = self._soonest(route[step], product, time)
                if found > time:
                    start, fitting = found - offset, 0
            chosen[stage], fitting, step = machine, fitting + 1, (step + 1) % len(route)
        return start, chosen

    def fits(self, route: Sequence[Step], product: str, start: int, chosen: Sequence[int]) -> bool:
        for stage, offset, length, _ in route:
            time, machine = start + offset, chosen[stage]
            free, closes = self._clear[machine]
            if free <= time <= closes - length:
                continue
            if self._slot(machine, stage, product, time, length) > time:
                return False
        return True

    def book(self, route: Sequence[Step], product: str, start: int, chosen: Sequence[int]) -> None:
        for stage, offset, length, _ in route:
            machine, begin = chosen[stage], start + offset
            ends, end = self._ends[machine], begin + length
            if ends and begin < ends[-1]:
                index = bisect_right(ends, begin)
                ends.insert(index, end)
                self._booked[machine].insert(index, (begin, product, stage))
                continue
            ends.append(end)
            self._booked[machine].append((begin, product, stage))
            if not self._changing[machine]:
                closes, calendar = self._clear[machine][1], self.calendars[machine]
                if closes < end:
                    closes = calendar.closing(end) if calendar else FOREVER
                self._clear[machine] = end, closes

    def _soonest(self, step: Step, product: str, time: int) -> tuple[int, int]:
        """The first time from `time` on at which a machine is free, with the least changeover."""
        stage, _, length, machines = step
        if len(machines) == 1:
            return self._slot(machines[0], stage, product, time, length), machines[0]
        best = FOREVER, 0, NO_MACHINE
        for machine in machines:
            found, changeover = self._slot(machine, stage, product, time, length), 0
            if self._changes[stage] and found <= best[0]:
                index = bisect_right(self._ends[machine], found)
                changeover = self._between(self._product_before(machine, index), product)[stage]
            if found == time and not changeover:
                return found, machine
            best = min(best, (found, changeover, machine))
        return best[0], best[2]

    def _product_before(self, machine: int, index: int) -> str:
        return self._booked[machine][index - 1][1] if index else self._first_products[machine]

    def _slot(self, machine: int, stage: int, product: str, time: int, length: int) -> int:
        ends, booked, calendar = self._ends[machine], self._booked[machine], self.calendars[machine]
        changing = self._changing[machine]
        index = bisect_right(ends, time) if self._fills_gaps else len(ends)
        while True:
            ready = ends[index - 1] if index else 0
            if changing:
                needed = self._between(self._product_before(machine, index), product)[stage]
                if needed:
                    ready = calendar.after(ready, needed) if calendar else ready + needed
                elif not length and self._fills_gaps and index and booked[index - 1][0] == ready:
                    # Two operations of no length at one instant would have no order.
                    ready += 1
            if ready > time:
                time = ready
            if calendar:
                time = calendar.fit(time, length)
            if index == len(ends):
                return time
            free, (begin, following, its_stage) = time + length, booked[index]
            if changing and free <= begin:
                needed = self._between(product, following)[its_stage]
                free = calendar.after(free, needed) if calendar else free + needed
            if free <= begin and time < ends[index]:
                return time
            index += 1
