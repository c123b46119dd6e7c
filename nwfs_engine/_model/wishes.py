"""Moving some units on a line where jobs overtake, so that the others are disturbed least.

The moved units start as early as they can in their new place. The others make way in one of two
ways: only those that are hit step aside into gaps, or all slide along in their order.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from nwfs_engine._model.calendars import Horizon
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.operations import Timing
from nwfs_engine._model.ticks import Ticks
from nwfs_engine._model.timetable import Timetable
from nwfs_engine._model.timing import NoRoomError, Placer, Wish, within_horizon

# So many units of a slide each look for their best gap. For more, a drag would be too slow.
_MOST_SEARCHED = 50
# Sliding is worth its disturbance if stepping aside makes the plan this much longer than that.
_MUCH_LONGER = 1.02


def gathered(length: int, positions: Sequence[int], to: int) -> list[int]:
    """The old positions in their new order, once `positions` stand together from `to` on."""
    order = sorted(set(range(length)) - set(positions))
    order[to:to] = sorted(positions)
    return order


def start_order(instance: Instance, timing: Timing) -> Ticks:
    pins = len(instance.pins)
    return np.append(np.arange(pins), pins + timing.starts[pins:].argsort(kind="stable"))


class _Harm(NamedTuple):
    late_orders: int
    lateness: float
    end: int

    def is_clearly_less(self, other: "_Harm") -> bool:
        if self.late_orders < other.late_orders:
            return True
        no_later = self.late_orders == other.late_orders and self.lateness <= other.lateness
        return no_later and _MUCH_LONGER * self.end < other.end


class Rearrangement:
    """The units at `positions` go to their places in `order`, which lists the old positions.

    `machine` is a stage, and the machine that they must take there.
    """

    def __init__(
        self,
        timetable: Timetable,
        rows: Sequence[int],
        timing: Timing,
        order: Sequence[int],
        positions: Sequence[int],
        machine: tuple[int, int] | None,
    ) -> None:
        self._timetable, self._order, self._pins = timetable, order, len(timetable.pinned_rows)
        self._rows, self._moving = rows, set(positions)
        self._starts: list[int] = timing.starts.tolist()
        self._machines: list[list[int]] = timing.machines.tolist()
        self._bound_at = machine[0] if machine else None
        if machine:
            for position in positions:
                self._machines[position][machine[0]] = machine[1]

    def timing(self) -> Timing:
        """In the new order. Raises NoRoomError."""
        try:
            aside = within_horizon(self._timetable, self._stepping_aside)
        except NoRoomError:
            # In their order, jobs that fit only into overtime may still all find room.
            return within_horizon(self._timetable, self._sliding)
        before, harm = self._harm(np.take(self._starts, self._order)), self._harm(aside.starts)
        if harm.late_orders > before.late_orders or harm.end > before.end:
            with suppress(NoRoomError):
                slid = within_horizon(self._timetable, self._sliding)
                if self._harm(slid.starts).is_clearly_less(harm):
                    return slid
        return aside

    def _harm(self, starts: Ticks) -> _Harm:
        timetable, rows = self._timetable, np.take(self._rows, self._order)
        ends = starts + timetable.unit_times(rows).sum(axis=1)
        lateness = (ends / timetable.scale - timetable.due_times[rows]).round(6).clip(min=0)
        late_orders = len(np.unique(rows[lateness > 0]))
        return _Harm(late_orders, float(lateness @ timetable.priorities[rows]), int(ends.max()))

    def _wish(self, old: int, start: int | None) -> Wish:
        bound_at = self._bound_at if old in self._moving else None
        return Wish(self._rows[old], start, self._machines[old], bound_at)

    def _stepping_aside(self, horizon: Horizon) -> Timing:
        """Each unit stays if it can. One that is hit takes the room left free, or a later gap."""
        placer, starts = Placer(self._timetable, horizon), self._starts
        placed: dict[int, tuple[int, Sequence[int]]] = {}
        free = self._order[self._pins :]
        for place, old in enumerate(free, self._pins):
            if old in self._moving:
                placed[old] = placer.place(self._wish(old, starts[old] if old == place else None))
            elif placer.keep(self._rows[old], starts[old], self._machines[old]):
                placed[old] = starts[old], self._machines[old]
        first = min(self._moving)
        left_until = starts[max(self._moving)] + int(self._timetable.tails[self._rows[first], -1])
        for old in (old for old in free if old not in placed):
            wish = self._wish(old, starts[old])
            found = placer.place_by(wish, starts[old])
            if not found and starts[first] < starts[old]:
                found = placer.place_by(wish._replace(start=starts[first]), left_until)
            placed[old] = found or placer.place(wish)
        return placer.timing([placed[old] for old in free])

    def _sliding(self, horizon: Horizon) -> Timing:
        """Units that the moved ones fall behind close up. The rest give way by starting later."""
        placer, starts = Placer(self._timetable, horizon), self._starts
        last_place = max(place for place, old in enumerate(self._order) if old in self._moving)
        placed: list[tuple[int, Sequence[int]]] = []
        shifted = 0
        for place, old in enumerate(self._order[self._pins :], self._pins):
            row, machines, moves = self._rows[old], self._machines[old], old in self._moving
            own = None if old != place and (moves or place < last_place) else starts[old]
            if not moves and own is not None and placer.keep(row, own, machines):
                placed.append((own, machines))
            elif moves or shifted < _MOST_SEARCHED:
                placed.append(placer.place(self._wish(old, own)))
                shifted += 1
            else:
                placed.append(self._in_convoy(placer, place, placed[-1][0], own or 0))
        return placer.timing(placed)

    def _in_convoy(
        self, placer: Placer, place: int, ahead: int, soonest: int
    ) -> tuple[int, Sequence[int]]:
        """At its old distance from the unit `ahead` if that fits, as it mostly does."""
        old, starts = self._order[place], self._starts
        row, machines = self._rows[old], self._machines[old]
        distance = starts[old] - starts[self._order[place - 1]]
        # A longer distance was a night or a wait, which is not worth keeping.
        close = 0 <= distance < self._timetable.tails[row, -1]
        start = ahead + distance
        if (
            close
            and start >= max(soonest, placer.earliest[row])
            and placer.keep(row, start, machines)
        ):
            return start, machines
        return placer.place(self._wish(old, max(soonest, ahead)))
