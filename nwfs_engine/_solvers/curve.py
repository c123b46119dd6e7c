"""One call of `tradeoff`: both ends, a spread of points between, then a proof for every step."""

from collections.abc import Callable
from contextlib import closing
from itertools import pairwise

from nwfs_engine._model.result import Tradeoff
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._model.settings import SolverSettings
from nwfs_engine._solvers.findings import Findings
from nwfs_engine._solvers.lanes import Budget
from nwfs_engine._solvers.problem import LEAST_TOTAL, Goal, Problem, Solution
from nwfs_engine._solvers.reporting import Reporter
from nwfs_engine._solvers.search import Search

# Where to set the limit, from the least total (0) to the shortest order's (1), coarsest first.
# The curve is steepest near 0.
_SPREAD = [(k / 16) ** 2 for k in (8, 4, 12, 6, 10, 2, 14, 5, 7, 3, 9, 11, 13, 1, 15)]


class Curve:
    def __init__(
        self, problem: Problem, budget: Budget, observer: Callable[[Tradeoff], object] | None
    ) -> None:
        self._problem, self._budget = problem, budget
        self._findings = Findings()
        self._report = Reporter(observer, self._tradeoff, self._findings, budget)
        self._schedules: dict[Solution, Schedule] = {}

    def trace(self, settings: SolverSettings, start: Schedule | None) -> Tradeoff:
        budget, findings = self._budget, self._findings
        if start:
            findings.add(self._problem.solution_of(start))
        search = Search(
            self._problem, findings, budget, settings.seed, settings.threads, self._report
        )
        with closing(search):
            self._report()
            search.pursue(Goal(), 0.15 * budget.total)
            search.pursue(LEAST_TOTAL, 0.25 * budget.total)
            allowance = 0.04 * budget.total
            for place in _SPREAD:
                least, most = findings.front[-1].total, findings.front[0].total
                search.pursue(Goal(cap=least + int(place * (most - least))), allowance)
            tried: set[Goal] = set()
            while (goals := self._open_goals()) and not budget.exhausted:
                if tried.issuperset(goals):
                    tried, allowance = set(), 2 * allowance
                goal = next(goal for goal in goals if goal not in tried)
                tried.add(goal)
                search.pursue(goal, allowance)
        return self._tradeoff()

    def _open_goals(self) -> list[Goal]:
        """Where a point could still be missing, the widest gap first."""
        front = self._findings.front
        steps = sorted(
            pairwise(front),
            key=lambda step: (
                (step[1].makespan - step[0].makespan) * (step[1].total - step[0].total)
            ),
        )
        goals = [*(Goal(cap=shorter.total - 1) for shorter, _ in steps), Goal(), LEAST_TOTAL]
        return [goal for goal in goals if not self._findings.settled(goal)]

    def _tradeoff(self) -> Tradeoff:
        known, problem = self._schedules, self._problem
        self._schedules = {s: known.get(s) or problem.schedule(s) for s in self._findings.front}
        points = tuple(self._schedules.values())
        return Tradeoff(points, not self._open_goals(), self._budget.seconds)
