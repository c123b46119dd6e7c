"""One call of `tradeoff`: both ends, a spread of points between, then a proof for every step."""

from collections.abc import Callable
from contextlib import closing
from itertools import pairwise

from nwfs_engine._model.result import Tradeoff
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._model.settings import SolverSettings
from nwfs_engine._solvers.choosing import SearchMaker
from nwfs_engine._solvers.figures import Figures
from nwfs_engine._solvers.findings import Findings
from nwfs_engine._solvers.goals import LEAST_TOTAL, Goal, Solution
from nwfs_engine._solvers.lanes import Budget
from nwfs_engine._solvers.reporting import Reporter

# Where to set the limit, from the least total (0) to the shortest order's (1), coarsest first.
# The curve is steepest near 0.
_SPREAD = [(k / 16) ** 2 for k in (8, 4, 12, 6, 10, 2, 14, 5, 7, 3, 9, 11, 13, 1, 15)]


class Curve:
    def __init__(
        self,
        problem: Figures,
        make_search: SearchMaker,
        budget: Budget,
        observer: Callable[[Tradeoff], object] | None,
    ) -> None:
        self._problem, self._budget = problem, budget
        self._make_search, self._findings = make_search, Findings()
        self._report = Reporter(observer, self._tradeoff, self._findings, budget)
        self._schedules: dict[Solution, Schedule] = {}

    def trace(self, settings: SolverSettings, start: Schedule | None) -> Tradeoff:
        budget, findings = self._budget, self._findings
        if start:
            findings.add(self._problem.solution_of(start))
        elif self._problem.instance.why_not_plain:
            findings.add(self._problem.first_solution())
        search = self._make_search(findings, budget, settings.seed, settings.threads, self._report)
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
                (step[1].lateness - step[0].lateness or step[1].makespan - step[0].makespan)
                * (step[1].total - step[0].total)
            ),
        )
        goals = [*(Goal(cap=shorter.total - 1) for shorter, _ in steps), Goal(), LEAST_TOTAL]
        return [goal for goal in goals if not self._findings.settled(goal)]

    def _tradeoff(self) -> Tradeoff:
        known, problem = self._schedules, self._problem
        self._schedules = {s: known.get(s) or problem.schedule(s) for s in self._findings.front}
        points = tuple(self._schedules.values())
        return Tradeoff(points, not self._open_goals(), self._budget.seconds)
