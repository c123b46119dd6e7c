"""From an order to starts and machines, with each unit as early as it can be."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from nwfs_engine._model.calendars import Horizon
from nwfs_engine._model.floor import Floor
from nwfs_engine._model.operations import Timing, list_operations
from nwfs_engine._model.rules import first_breach
from nwfs_engine._model.ticks import Ticks
from nwfs_engine._model.timetable import NO_MACHINE, Step, Timetable

Outcome = TypeVar("Outcome")


class NoRoomError(Exception):
    """A unit of job `row` finds no open time on the machines of `route`, however long it waits."""

    def __init__(self, row: int, route: Sequence[Step]) -> None:
        self.row, self.route = row, route


class Wish(NamedTuple):
    """A unit to place: from `start` on, or with None, not before the unit placed ahead of it.

    By stage, it keeps `machines` where they are free, and waits for the one at stage `bound_at`.
    """

    row: int
    start: int | None = None
    machines: Sequence[int] | None = None
    bound_at: int | None = None


class Placer:
    """Places units behind the pins."""

    def __init__(self, timetable: Timetable, horizon: Horizon) -> None:
        self._timetable, self._end = timetable, horizon.end
        self.pins, floor = pinned(timetable)
        self._floor = floor.copy()
        self._floor.calendars = horizon.calendars
        self._front = self._previous = int(self.pins.starts.max(initial=0))
        self.earliest: list[int] = timetable.earliest.tolist()
        self._lengths: list[int] = timetable.tails[:, -1].tolist()

    def place(self, wish: Wish) -> tuple[int, list[int]]:
        route, product, start = self._request(wish)
        start, machines = self._floor.earliest(route, product, start, wish.machines)
        self._book(wish.row, route, start, machines)
        return start, machines

    def place_by(self, wish: Wish, latest: int) -> tuple[int, list[int]] | None:
        """None, with nothing booked, if the unit cannot start by `latest`."""
        route, product, start = self._request(wish)
        start, machines = self._floor.earliest(route, product, start, wish.machines, latest)
        if start > latest:
            return None
        self._book(wish.row, route, start, machines)
        return start, machines

    def keep(self, row: int, start: int, machines: Sequence[int]) -> bool:
        """Book a unit exactly where it has been, if it still fits there."""
        route = self._timetable.route(row)
        if fits := self._floor.fits(route, self._timetable.products[row], start, machines):
            self._book(row, route, start, machines)
        return fits

    def _request(self, wish: Wish) -> tuple[Sequence[Step], str, int]:
        route = self._timetable.route(wish.row)
        if wish.machines and wish.bound_at is not None:
            route = _bound(route, {wish.bound_at: wish.machines[wish.bound_at]})
        wanted = self._previous if wish.start is None else max(wish.start, self._front)
        return route, self._timetable.products[wish.row], max(wanted, self.earliest[wish.row])

    def _book(self, row: int, route: Sequence[Step], start: int, machines: Sequence[int]) -> None:
        if start + self._lengths[row] > self._end:
            raise NoRoomError(row, route)
        self._floor.book(route, self._timetable.products[row], start, machines)
        self._previous = start

    def timing(self, placed: Sequence[tuple[int, Sequence[int]]]) -> Timing:
        """The pins, and then these starts with their machines."""
        starts = [*self.pins.starts.tolist(), *(start for start, _ in placed)]
        machines = [*self.pins.machines.tolist(), *(chosen for _, chosen in placed)]
        return Timing.of(starts, machines, self._timetable.stages)


def within_horizon(timetable: Timetable, work: Callable[[Horizon], Outcome]) -> Outcome:
    """Repeats `work` with calendars that reach further, for as long as a unit needs that."""
    calendars = timetable.calendars
    horizon = calendars.covering(int(timetable.earliest.max(initial=0)))
    while True:
        try:
            return work(horizon)
        except NoRoomError as error:
            if horizon.end > calendars.steady_from and not _route_fits(timetable, error.route):
                raise
            further = calendars.covering(horizon.end + 1)
            if further is horizon:
                raise
            horizon = further


def fits_usually(timetable: Timetable, row: int, floor: Floor | None = None) -> bool:
    """Whether a week without overtime has room for the job. `floor` is from `usual_floor`."""
    return _route_fits(timetable, timetable.route(row), floor)


def _route_fits(timetable: Timetable, route: Sequence[Step], floor: Floor | None = None) -> bool:
    steps = [step for step in route if step.length]
    start, _ = (floor or usual_floor(timetable)).earliest(steps, "", 0)
    return start <= 1.2 * timetable.calendars.week


def usual_floor(timetable: Timetable) -> Floor:
    return Floor(timetable, timetable.calendars.usual().calendars).without_changeovers()


def granted(timetable: Timetable, wishes: Sequence[Wish]) -> Timing:
    """The pins, then a unit for each wish, in the order given. Raises NoRoomError."""

    def place_all(horizon: Horizon) -> Timing:
        placer = Placer(timetable, horizon)
        return placer.timing([placer.place(wish) for wish in wishes])

    return within_horizon(timetable, place_all)


def timing_of(timetable: Timetable, rows: Sequence[int]) -> Timing:
    """`rows` begins with the pins, and is the order of start."""
    if not timetable.in_order or timetable.calendars.any_closed:
        return granted(timetable, [Wish(row) for row in rows[len(timetable.pinned_rows) :]])
    return _without_closures(timetable, np.array(rows, dtype=np.int64))


def _without_closures(timetable: Timetable, rows: Ticks) -> Timing:
    """On a line in order that never stops, all starts follow at once."""
    machines, pins = timetable.machines, len(timetable.pinned_rows)
    times = timetable.unit_times(rows)[:, :machines]
    tails = times.cumsum(axis=1)
    ready = np.zeros_like(times)
    if any(timetable.changeovers.costly_stages) and len(rows):
        products, between = [timetable.products[row] for row in rows], timetable.changeovers.between
        ready[0] = [between(p, products[0])[k] for k, p in enumerate(timetable.first_products)]
        for position, pair in enumerate(pairwise(products), 1):
            ready[position] = between(*pair)[:machines]
    ready[1:] += tails[:-1]
    back_to_back = (ready - tails + times).max(axis=1).cumsum()
    not_before = timetable.earliest[rows]
    not_before[:pins] = timetable.pin_starts
    # A job that has to wait pushes every later job back by as much.
    starts = back_to_back + np.maximum.accumulate(np.maximum(not_before - back_to_back, 0))
    return Timing(starts, machines_in_order(timetable, len(rows)))


def machines_in_order(timetable: Timetable, units: int) -> Ticks:
    own = np.array([pool[0] if pool else NO_MACHINE for pool in timetable.pools], dtype=np.int64)
    return np.broadcast_to(own, (units, timetable.stages))


@lru_cache(maxsize=4)
def pinned(timetable: Timetable) -> tuple[Timing, Floor]:
    """Where the pins are, and a floor with them booked, which is for copying only.

    They have started, so closed time does not move them. A pin that has grown can move another.
    """
    rows, floor = timetable.pinned_rows, Floor(timetable, [None] * timetable.machines)
    wanted = Timing(timetable.pin_starts, timetable.pin_machines)
    # Together they may fit where, with some still missing, a changeover would not.
    as_given = not timetable.in_order and _obeys_rules(timetable, wanted)
    starts, machines = wanted.starts.tolist(), wanted.machines.tolist()
    for position, (row, times) in enumerate(zip(rows, timetable.unit_times(rows), strict=True)):
        route, product = timetable.route_with(row, times), timetable.products[row]
        if not as_given:
            kept = {k: machine for k, machine in enumerate(machines[position]) if machine >= 0}
            found = floor.earliest(_bound(route, kept), product, starts[position])
            starts[position], machines[position] = found
        floor.book(route, product, starts[position], machines[position])
    return Timing.of(starts, machines, timetable.stages), floor


def _obeys_rules(timetable: Timetable, pins: Timing) -> bool:
    operations = list_operations(timetable, timetable.pinned_rows, pins)
    named = (operations.machine >= 0) == np.array([*map(bool, timetable.pools)])[operations.stage]
    return bool(named.all()) and first_breach(timetable, operations) is None


def _bound(route: Sequence[Step], machines: dict[int, int]) -> list[Step]:
    """`route` with no choice of machine at the given stages."""
    return [s._replace(machines=(machines[s.stage],)) if s.stage in machines else s for s in route]
