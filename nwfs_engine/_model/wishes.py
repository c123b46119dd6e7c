"""What each unit asks for when some are moved, so that the others are disturbed least."""

from collections.abc import Sequence

import numpy as np

from nwfs_engine._model.instance import Instance
from nwfs_engine._model.operations import Timing
from nwfs_engine._model.ticks import Ticks
from nwfs_engine._model.timetable import Timetable
from nwfs_engine._model.timing import Wish


def gathered(length: int, positions: Sequence[int], to: int) -> list[int]:
    """The old positions in their new order, once `positions` stand together from `to` on."""
    order = sorted(set(range(length)) - set(positions))
    order[to:to] = sorted(positions)
    return order


def start_order(instance: Instance, timing: Timing) -> Ticks:
    pins = len(instance.pins)
    return np.append(np.arange(pins), pins + timing.starts[pins:].argsort(kind="stable"))


def wishes_to_move(
    timetable: Timetable,
    rows: Sequence[int],
    timing: Timing,
    order: Sequence[int],
    positions: Sequence[int],
    machine: tuple[int, int] | None,
) -> list[Wish]:
    """The moved units go as early as they can in their new place, and take precedence there.

    Units that they fall behind close up. All others stay, or give way by starting later.
    """
    starts, machines, moving = timing.starts.tolist(), timing.machines.tolist(), set(positions)
    last_place = max(order.index(position) for position in moving)
    wishes = []
    for place in range(len(timetable.pinned_rows), len(order)):
        old = order[place]
        wish = Wish(rows[old], starts[old], machines[old])
        if old in moving and machine:
            machines[old][machine[0]] = machine[1]
            wish = wish._replace(bound_at=machine[0])
        if old != place and (old in moving or place < last_place):
            wish = wish._replace(start=None)
        wishes.append(wish)
    return wishes
