"""One thread's search for good schedules: ever longer turns of beam search and of annealing.

The beam packs a long flow far better. Annealing is better at lateness, and at short plans of long
jobs. Whichever does better on the plan at hand gets most of the time.
"""

import math
from collections.abc import Callable
from itertools import count

import numpy as np

from nwfs_engine._solvers.findings import Findings
from nwfs_engine._solvers.flexible.annealing import (
    HOT,
    PACKING,
    WARM,
    Annealer,
    flowing,
    longest_first,
    urgent_first,
)
from nwfs_engine._solvers.flexible.beam import Beam
from nwfs_engine._solvers.flexible.booking import Shop
from nwfs_engine._solvers.flexible.tastes import Tastes
from nwfs_engine._solvers.goals import Goal, Solution
from nwfs_engine._solvers.kernels.chance import random_state
from nwfs_engine._solvers.lanes import Budget, Steps
from nwfs_engine._solvers.plant.problem import PlantProblem

# A plan that lasts fewer of its longest jobs than this is a packing rather than a flow.
_PACKING, _MOST_PACKED = 3.0, 400
_GROWTH, _PASSES, _DATED_PASSES = 1.7, 3, 8
# The beam leads while it is this near the best, and then has this many times annealing's time.
_NEAR, _LEAD = 0.02, 3.0
# Milliseconds. A draft has only the beam.
_DRAFT_TURN = 200.0


class Explorer:
    def __init__(
        self,
        problem: PlantProblem,
        shop: Shop,
        findings: Findings,
        budget: Budget,
        goal: Goal,
        seeds: tuple[int, int],
    ) -> None:
        self._problem, self._findings, self._budget, self._goal = problem, findings, budget, goal
        self._annealer = Annealer(problem, shop, findings, goal, random_state(*seeds))
        self._beam, self._chance = Beam(problem, shop), np.random.default_rng(seeds)
        self._tastes = Tastes(problem, goal, self._beam.sizes, self._chance)
        # With due dates, passes differ more, so more of them are worth more than wider ones.
        self._passes = _DATED_PASSES if problem.weight.any() else _PASSES
        self._by_urgency: Solution | None = None
        self._time_per_width, self._width = math.inf, 1

    def run(self, end: float, turn: int) -> Steps[None]:
        """Search for ever, but let no turn last beyond `end` of the budget."""
        problem, budget = self._problem, self._budget
        while budget.drafting:
            yield from self._beam_passes(_DRAFT_TURN)
        for step in self._annealer.cool(urgent_first(problem), flowing(problem), HOT, lambda: 1):
            self._by_urgency = step if isinstance(step, Solution) else self._by_urgency
            yield step
        length, leads = 2.0 + problem.jobs / 10, True
        for lap in count(turn):
            packing = problem.jobs <= _MOST_PACKED and self._span() < _PACKING
            late = self._could_be_less_late()
            for_beam = length * (0.3 if packing or not (leads or late) else _LEAD)
            for_annealing = length * (1 if leads and not (packing or late) else 2 * _LEAD)
            # A last lap that is long is worth more than one more short one.
            left, both = end - budget.spent, for_beam + for_annealing
            stretch = max(left, 1) / both if left < (1 + _GROWTH) * both else 1
            found = yield from self._beam_passes(stretch * for_beam)
            best = self._findings.best(self._goal)
            leads = found is not None and self._is_near(found, best)
            progress = self._progress(min(stretch * for_annealing, end - budget.spent))
            if packing or (lap % 2 and self._span() < 2 * _PACKING and not leads):
                start = longest_first(problem) if packing and lap % 3 else best
                yield from self._annealer.cool(start, PACKING, HOT, progress)
            else:
                start = found if found and (leads or late) and lap % 2 else best
                heat = WARM if leads and not late else HOT
                yield from self._annealer.cool(start, flowing(problem), heat, progress)
            length = min(_GROWTH * length, 5 + problem.jobs**3 / 200)

    def _could_be_less_late(self) -> bool:
        findings, goal = self._findings, self._goal
        return findings.best(goal).lateness > findings.lateness_bound(goal.cap)

    def _span(self) -> float:
        problem, best = self._problem, self._findings.best(self._goal)
        return (best.makespan - problem.release.min()) / max(problem.length.max(), 1)

    def _progress(self, length: float) -> Callable[[], float]:
        began = self._budget.spent
        return lambda: (self._budget.spent - began) / max(length, 1)

    def _is_near(self, found: Solution, best: Solution) -> bool:
        margin = _NEAR * max(best.makespan, best.lateness)
        if self._goal.minimise_total:
            return found.total <= (1 + _NEAR) * best.total and not self._goal.key(found)[0]
        within = found.total <= (1 + _NEAR) * self._goal.cap
        return within and found.lateness + found.makespan <= best.lateness + best.makespan + margin

    def _beam_passes(self, length: float) -> Steps[Solution | None]:
        """Returns the best that they found."""
        problem, budget, goal = self._problem, self._budget, self._goal
        progress = self._progress(length)
        found: list[Solution | None] = []
        while True:
            share = min(1 / self._passes, 1 - progress())
            width = int(share * length / self._time_per_width)
            if found and (width < 1 or share < 0.5 / self._passes):
                return min(filter(None, found), key=goal.key, default=None)
            # A short pass cannot be timed well, so the width grows by steps.
            width = self._width = min(max(width, 1), 4 * self._width, self._beam.widest)
            began = budget.spent
            guide = self._findings.best(goal)
            if self._by_urgency and guide.lateness and self._chance.random() < 0.5:
                guide = self._by_urgency
            solution = yield from self._beam.run(goal, self._tastes.draw(), guide, width)
            self._time_per_width = max(budget.spent - began, 0.01 * problem.jobs) / width
            found.append(solution)
            if solution:
                self._tastes.learn_from(solution)
                yield solution
