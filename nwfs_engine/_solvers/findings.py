"""What a search knows: the schedules it has found and the regions it has proven empty."""

from typing import NamedTuple

from nwfs_engine._solvers.goals import UNLIMITED, Goal, Solution


class Proof(NamedTuple):
    """No schedule within the goal's two caps has a makespan, or a total, below `bound`."""

    goal: Goal
    bound: int


class Empty(NamedTuple):
    """No schedule has all three figures at or below these."""

    lateness: int = UNLIMITED
    makespan: int = UNLIMITED
    total: int = UNLIMITED

    def covers(self, other: "Empty") -> bool:
        return all(mine >= theirs for mine, theirs in zip(self, other, strict=True))


Finding = Solution | Proof | Empty


class Findings:
    def __init__(self) -> None:
        # Undominated, from the least lateness and makespan to the least total.
        self.front: list[Solution] = []
        self._empty: list[Empty] = []
        self.revision = 0

    def add(self, finding: Finding) -> None:
        if isinstance(finding, Solution):
            self._add_solution(finding)
        elif isinstance(finding, Proof):
            goal = finding.goal
            self._add_empty(Empty(goal.lateness_cap, *goal.orient(finding.bound - 1, goal.cap)))
        else:
            self._add_empty(finding)

    def best(self, goal: Goal) -> Solution:
        """The best schedule within the caps, or else the nearest."""
        return min(self.front, key=goal.key)

    def ceiling(self, goal: Goal) -> int:
        """The makespan or total that a new schedule has to beat, unless it is less late."""
        best = self.best(goal)
        return UNLIMITED if goal.key(best)[0] else goal.rank(best)[1]

    def bound(self, goal: Goal) -> int:
        """On the total; or on the makespan of schedules that are no later than the best."""
        lateness = goal.lateness_cap
        if not goal.minimise_total and self.front:
            best = self.best(goal)
            lateness = UNLIMITED if best.total > goal.cap else best.lateness
        corners = (goal.orient(*box[1:]) for box in self._empty if box.lateness >= lateness)
        bounds = (
            min(objective + 1, UNLIMITED) for objective, other in corners if other >= goal.cap
        )
        return max(bounds, default=0)

    def lateness_bound(self, cap: int) -> int:
        """On the lateness of schedules whose total is at most `cap`."""
        boxes = (box for box in self._empty if box.makespan == UNLIMITED and box.total >= cap)
        return max((min(box.lateness + 1, UNLIMITED) for box in boxes), default=0)

    def settled(self, goal: Goal) -> bool:
        """Whether the best schedule is proven optimal, or the cap proven out of reach."""
        if goal.cap < 0:
            return True
        best = self.best(goal)
        could_be_less_late = (
            not goal.minimise_total
            and best.total <= goal.cap
            and best.lateness > self.lateness_bound(goal.cap)
        )
        return not could_be_less_late and self.bound(goal) >= self.ceiling(goal)

    def _add_solution(self, new: Solution) -> None:
        ahead = _standing(new)
        if not any(_standing(s) <= ahead and s.total <= new.total for s in self.front):
            kept = [s for s in self.front if _standing(s) < ahead or s.total < new.total]
            self.front = sorted([*kept, new], key=_standing)
            self.revision += 1

    def _add_empty(self, box: Empty) -> None:
        # Nothing reaches UNLIMITED, so a corner just below it is as good.
        box = Empty(*(UNLIMITED if x >= UNLIMITED - 1 else int(x) for x in box))
        if not any(known.covers(box) for known in self._empty):
            self._empty = [*(known for known in self._empty if not box.covers(known)), box]
            self.revision += 1


def _standing(solution: Solution) -> tuple[int, int]:
    return solution.lateness, solution.makespan
