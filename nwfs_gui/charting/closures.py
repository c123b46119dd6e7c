"""When each machine is closed or down, and when the whole line is."""

from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from nwfs_engine import Instance
from nwfs_engine._model import Times
from nwfs_gui.charting.spans import NO_SPANS, as_spans, gaps, union


class Stops(NamedTuple):
    """`closed` is time outside working hours. There is a reason, maybe empty, for each `down`."""

    closed: Times = NO_SPANS
    down: Times = NO_SPANS
    reasons: tuple[str, ...] = ()

    @property
    def all(self) -> Times:
        return union(np.concatenate([self.closed, self.down]))


NO_STOPS = Stops()


class Closures:
    """`of_machine` goes by `Instance.all_machines`. Machines that stop alike share one entry."""

    _latest: ClassVar["Closures | None"] = None

    def __init__(self, instance: Instance, until: float) -> None:
        self.instance, self.until = instance, until
        known: dict[tuple[object, ...], Stops] = {(): NO_STOPS}
        self.of_machine: list[Stops] = []
        for machine in range(len(instance.all_machines)):
            closures = tuple(instance.closures(machine, until))
            if closures not in known:
                down = [c for c in closures if c.reason is not None]
                known[closures] = Stops(
                    as_spans((c.start, c.end) for c in closures if c.reason is None),
                    as_spans((c.start, c.end) for c in down),
                    tuple(c.reason or "" for c in down),
                )
            self.of_machine.append(known[closures])
        self._kinds = list({id(stops): stops for stops in self.of_machine}.values())

    @classmethod
    def covering(cls, instance: Instance, until: float) -> "Closures":
        """With time to spare, so that a search or a drag seldom has to ask again."""
        latest = cls._latest
        if latest is None or latest.instance is not instance or latest.until < until:
            cls._latest = latest = cls(instance, 1.5 * until)
        return latest

    @cached_property
    def of_line(self) -> Stops:
        """When nobody is at work. A machine with no hours, beside some with, runs unattended."""
        staffed = [stops for stops in self._kinds if len(stops.closed)] or self._kinds
        if not staffed or staffed[0] is NO_STOPS:
            return NO_STOPS
        working = np.concatenate([gaps(stops.all, 0, self.until) for stops in staffed])
        return Stops(gaps(working, 0, self.until))
