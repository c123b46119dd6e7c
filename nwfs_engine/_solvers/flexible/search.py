"""Beam search and annealing, load bounds and, on a small plan, the exact search, side by side."""

from collections.abc import Callable
from functools import cached_property

from nwfs_engine._solvers.findings import Findings
from nwfs_engine._solvers.flexible.bounds import load_bounds
from nwfs_engine._solvers.flexible.exact import ExactSearch, fits_exact_search
from nwfs_engine._solvers.flexible.explorer import Explorer
from nwfs_engine._solvers.flexible.shop import shop_of
from nwfs_engine._solvers.goals import Goal
from nwfs_engine._solvers.lanes import Budget, Lanes, Task
from nwfs_engine._solvers.plant.problem import PlantProblem
from nwfs_engine._solvers.threads import usable_cores


class FlexibleSearch:
    """Pursues one goal after another on the same problem. `findings` always holds a schedule."""

    def __init__(
        self,
        problem: PlantProblem,
        findings: Findings,
        budget: Budget,
        seed: int,
        threads: int | None,
        after_round: Callable[[], None],
    ) -> None:
        self._problem, self._findings, self._budget, self._seed = problem, findings, budget, seed
        self._lanes = Lanes(findings, budget, threads or usable_cores(), after_round)
        self._shop, self._streams = shop_of(problem), 0
        self._bounding = Task(load_bounds(problem))

    def close(self) -> None:
        self._lanes.close()

    def pursue(self, goal: Goal, allowance: float, enough: Callable[[], bool] = bool) -> None:
        """Search until the goal is settled, `enough` says so, or `allowance` is spent."""
        budget, findings = self._budget, self._findings
        end = min(budget.spent + allowance, budget.total)

        def done() -> bool:
            return findings.settled(goal) or enough() or budget.spent >= end

        self._bounding.served = 0
        tasks = [self._bounding]
        if self._exact and not budget.drafting:
            tasks.append(Task(self._exact.run(goal, findings)))
        for turn in range(self._lanes.threads):
            tasks.append(Task(self._explorer(goal).run(end, turn)))
        self._lanes.run(tasks, done)

    def _explorer(self, goal: Goal) -> Explorer:
        self._streams += 1
        seeds = self._seed, self._streams
        return Explorer(self._problem, self._shop, self._findings, self._budget, goal, seeds)

    @cached_property
    def _exact(self) -> ExactSearch | None:
        return ExactSearch(self._problem) if fits_exact_search(self._problem) else None
