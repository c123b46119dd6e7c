"""What a search knows: the schedules it has found and the regions it has proven empty."""

from typing import NamedTuple

from nwfs_engine._solvers.problem import UNLIMITED, Goal, Solution


class Proof(NamedTuple):
    """No order within the goal's cap has an objective below `bound`."""

    goal: Goal
    bound: int


class Findings:
    def __init__(self) -> None:
        # Undominated, from the least makespan upwards.
        self.front: list[Solution] = []
        # No order has both figures at or below one of these (makespan, total) corners.
        self._empty: list[tuple[int, int]] = []
        self.revision = 0

    def add(self, finding: Solution | Proof) -> None:
        if isinstance(finding, Solution):
            self._add_solution(finding)
        else:
            self._add_empty(*finding.goal.orient(finding.bound - 1, finding.goal.cap))

    def best(self, goal: Goal) -> Solution:
        """The best order within the cap, or else the nearest."""
        return min(self.front, key=goal.rank)

    def ceiling(self, goal: Goal) -> int:
        """The objective that a new order has to beat."""
        excess, objective, _ = goal.rank(self.best(goal))
        return UNLIMITED if excess else objective

    def bound(self, goal: Goal) -> int:
        corners = (goal.orient(*corner) for corner in self._empty)
        bounds = (
            min(objective + 1, UNLIMITED) for objective, other in corners if other >= goal.cap
        )
        return max(bounds, default=0)

    def settled(self, goal: Goal) -> bool:
        """Whether the best order is proven optimal, or the cap proven out of reach."""
        return goal.cap < 0 or self.bound(goal) >= self.ceiling(goal)

    def _add_solution(self, new: Solution) -> None:
        if not any(s.makespan <= new.makespan and s.total <= new.total for s in self.front):
            kept = [s for s in self.front if s.makespan < new.makespan or s.total < new.total]
            self.front = sorted([*kept, new], key=lambda solution: solution.makespan)
            self.revision += 1

    def _add_empty(self, makespan: int, total: int) -> None:
        # Nothing reaches UNLIMITED, so a corner just below it is as good.
        makespan, total = (UNLIMITED if x >= UNLIMITED - 1 else x for x in (makespan, total))
        if not any(m >= makespan and t >= total for m, t in self._empty):
            kept = [(m, t) for m, t in self._empty if m > makespan or t > total]
            self._empty = [*kept, (makespan, total)]
            self.revision += 1
