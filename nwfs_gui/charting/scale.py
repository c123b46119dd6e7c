"""Where a time lies along the axis, once long closures are folded away."""

from typing import TypeVar

import numpy as np

from nwfs_engine import Schedule
from nwfs_engine._model import SECONDS_PER_UNIT, Times
from nwfs_gui.charting.closures import Closures
from nwfs_gui.charting.rows import NO_MACHINE
from nwfs_gui.charting.spans import NO_SPANS, gaps

Number = TypeVar("Number", float, np.ndarray)

# Nights and weekends are folded, and breaks are not. A plan with no unit goes by its length.
_SHORTEST_FOLD_SECONDS, _SHORTEST_FOLD_SHARE = 3 * 3600, 0.1
# What is left of one fold, and of all together, as shares of the unfolded time.
_FOLD_WIDTH, _ALL_FOLDS_WIDTH = 0.015, 0.08


class TimeScale:
    """A place is a distance along the axis. Outside the folds, it grows as time does."""

    def __init__(self, folds: Times = NO_SPANS, length: float = 0) -> None:
        self.folds = folds
        lengths = folds[:, 1] - folds[:, 0]
        share = min(_FOLD_WIDTH, _ALL_FOLDS_WIDTH / max(len(folds), 1))
        cuts = lengths - np.minimum(share * (length - lengths.sum()), lengths)
        self._cut = np.column_stack([cuts.cumsum() - cuts, cuts.cumsum()]).ravel()
        self._times = folds.ravel()
        self._places = self._times - self._cut

    def place(self, time: Number) -> Number:
        return time - np.interp(time, self._times, self._cut) if len(self.folds) else time

    def time(self, place: Number) -> Number:
        return place + np.interp(place, self._places, self._cut) if len(self.folds) else place


def long_closures(schedule: Schedule, closures: Closures) -> Times:
    """Those of the whole line, less any time in which an unattended machine is at work."""
    closed, unit, end = closures.of_line.closed, schedule.instance.unit, schedule.makespan
    if not len(closed):
        return NO_SPANS
    operations = schedule.operations
    work = np.column_stack([operations.start, operations.finish])[operations.machine != NO_MACHINE]
    quiet = gaps(np.concatenate([gaps(closed, 0, end), work]), 0, end)
    least = _SHORTEST_FOLD_SECONDS / SECONDS_PER_UNIT[unit] if unit else _SHORTEST_FOLD_SHARE * end
    lengths = quiet[:, 1] - quiet[:, 0]
    # A plan in which nothing but resting happens would be folded away whole.
    return quiet[lengths >= least] if lengths.sum() < end else NO_SPANS
