"""The default search: annealing, tours and labelling side by side, sharing what they find."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from nwfs_engine._solvers.findings import Findings
from nwfs_engine._solvers.goals import Goal
from nwfs_engine._solvers.kernels.chance import random_state
from nwfs_engine._solvers.lanes import Budget, Lanes, Steps, Task
from nwfs_engine._solvers.plain.annealing import Annealer, Landscape, survey
from nwfs_engine._solvers.plain.assignment import Assignment
from nwfs_engine._solvers.plain.kernels.annealing import nearest_neighbour
from nwfs_engine._solvers.plain.labelling import Labelling, fits_labelling
from nwfs_engine._solvers.plain.problem import Problem
from nwfs_engine._solvers.plain.tours import search_for_tours
from nwfs_engine._solvers.threads import usable_cores


class Search:
    """Pursues one goal after another on the same problem. `findings` always holds an order."""

    def __init__(
        self,
        problem: Problem,
        findings: Findings,
        budget: Budget,
        seed: int,
        threads: int | None,
        after_round: Callable[[], None],
    ) -> None:
        self._problem, self._findings, self._budget, self._seed = problem, findings, budget, seed
        self._lanes = Lanes(findings, budget, threads or usable_cores(), after_round)
        self._streams = 0
        self._landscape: Landscape | None = None
        order = np.full(problem.jobs + 2, problem.kinds, dtype=np.int64)
        nearest_neighbour(problem.steps, problem.counts.copy(), order)
        findings.add(problem.solution(order[1:-1]))

    def close(self) -> None:
        self._lanes.close()

    def pursue(self, goal: Goal, allowance: float, enough: Callable[[], bool] = bool) -> None:
        """Search until the goal is settled, `enough` says so, or `allowance` is spent."""
        budget, findings = self._budget, self._findings
        end = min(budget.spent + allowance, budget.total)

        def done() -> bool:
            return findings.settled(goal) or enough() or budget.spent >= end

        if self._landscape is None and not budget.exhausted:
            self._prepare(done)
        if self._landscape is None or done():
            return
        tasks = [] if budget.drafting else self._exact_searches(goal)
        tasks += self._annealers(goal, self._landscape, end, self._lanes.threads)
        self._lanes.run(tasks, done)

    def _exact_searches(self, goal: Goal) -> list[Task]:
        tasks = []
        if not goal.minimise_total and not self._findings.settled(Goal()):
            tasks.append(Task(self._tour_search, share=self._tour_share(goal)))
        if fits_labelling(self._problem):
            tasks.append(Task(self._labelling.run(goal, self._lanes.threads), share=3))
        return tasks

    def _prepare(self, done: Callable[[], bool]) -> None:
        """Solve the assignment, which everything else starts from."""
        for proof in self._assignment.quick_proofs():
            self._findings.add(proof)
        solving = Task(self._assignment.solve())
        self._lanes.run([solving], done)
        if solving.finished:
            self._landscape = survey(self._problem, self._assignment.kind_prices()[1])

    def _annealers(self, goal: Goal, landscape: Landscape, end: float, count: int) -> list[Task]:
        tasks = []
        for index in range(count):
            self._streams += 1
            random = random_state(self._seed, self._streams)
            annealer = Annealer(self._problem, landscape, goal, random)
            tasks.append(Task(annealer.run(self._findings, self._budget, end), share=index == 0))
        return tasks

    @cached_property
    def _tour_search(self) -> Steps[None]:
        """One search that every goal continues, because it ignores the cap."""
        return search_for_tours(self._problem, self._assignment, self._findings)

    def _tour_share(self, goal: Goal) -> float:
        # Twins give the tree a copy of every branch for each way of relabelling them.
        if self._problem.jobs > 1.2 * self._problem.kinds:
            return 0.1
        return 0.5 if goal.capped else 3

    @cached_property
    def _assignment(self) -> Assignment:
        return Assignment(self._problem)

    @cached_property
    def _labelling(self) -> Labelling:
        leaving, entering = self._assignment.kind_prices()
        return Labelling(
            self._problem, self._findings, (leaving + entering)[:-1].astype(np.float64)
        )
