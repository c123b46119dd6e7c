"""What a search looks for, and what it finds."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from nwfs_engine._model.operations import Timing

# Above every lateness, makespan and total that a valid instance can have.
UNLIMITED = 2**60


@dataclass(frozen=True)
class Solution:
    """An order of kinds, between two start/end markers, with its figures in the problem's units.

    `timing` has the unpinned units' starts and machines, where the order alone does not give them.
    """

    makespan: int
    total: int
    order: np.ndarray = field(compare=False, repr=False)
    lateness: int = 0
    timing: Timing | None = field(default=None, compare=False, repr=False)


class Goal(NamedTuple):
    """Minimise the lateness and then the makespan, with the total completion time at most `cap`.

    With `minimise_total`, minimise that instead: `cap` is then on the makespan, and
    `lateness_cap` on the lateness.
    """

    minimise_total: bool = False
    cap: int = UNLIMITED
    lateness_cap: int = UNLIMITED

    def key(self, solution: Solution) -> tuple[int, int, int, int]:
        """Lower is better. It begins with the excess over the caps."""
        excess, objective, other = self.rank(solution)
        if self.minimise_total:
            late = max(solution.lateness - self.lateness_cap, 0)
            return excess + late, objective, solution.lateness, other
        return excess, solution.lateness, objective, other

    def rank(self, solution: Solution) -> tuple[int, int, int]:
        """Lateness aside: the excess over the cap, the objective and the other figure."""
        objective, other = self.orient(solution.makespan, solution.total)
        return max(other - self.cap, 0), objective, other

    def orient(self, makespan: int, total: int) -> tuple[int, int]:
        """(makespan, total) as (objective, other), and the other way round."""
        return (total, makespan) if self.minimise_total else (makespan, total)

    @property
    def capped(self) -> bool:
        return self.cap < UNLIMITED


LEAST_TOTAL = Goal(minimise_total=True)
