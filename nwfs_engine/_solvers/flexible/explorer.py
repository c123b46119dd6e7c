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
from nwfs_engine._solvers.flexible.beam import Beam, Taste
from nwfs_engine._solvers.flexible.booking import Shop
from nwfs_engine._solvers.goals import Goal, Solution
from nwfs_engine._solvers.kernels.chance import random_state
from nwfs_engine._solvers.lanes import Budget, Steps
from nwfs_engine._solvers.plant.problem import PlantProblem

# A plan that lasts fewer of its longest jobs than this is a packing rather than a flow.
_PACKING, _MOST_PACKED = 3.0, 400
_GROWTH, _PASSES = 1.7, 3
# The beam leads while it is this near the best, and then has this many times annealing's time.
_NEAR, _LEAD = 0.02, 3.0
_MOST_CHOICES, _NARROW_WINDOWS = 120, (6, 12, 24, 48)
# How far a pass moves the price of a kind that it left to the end, in pitches.
_PRICE_STEP = 0.1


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
        load = problem.counts @ self._beam.work
        # How much of the plan's length each kind stands for.
        self._sizes = self._beam.work @ load**3 / max((load**4).sum() ** 0.75, 1)
        self._prices, self._small_first = np.zeros(problem.kinds), 0.5 * goal.minimise_total
        self._time_per_width, self._width = math.inf, 1

    def run(self, end: float, turn: int) -> Steps[None]:
        """Search for ever, but let no turn last beyond `end` of the budget."""
        problem, budget = self._problem, self._budget
        if turn == 0:
            yield from self._annealer.cool(urgent_first(problem), flowing(problem), HOT, lambda: 1)
        length, leads = 2.0 + problem.jobs / 10, True
        for lap in count(turn):
            packing = problem.jobs <= _MOST_PACKED and self._span() < _PACKING
            for_beam = length * (_LEAD if leads and not packing else 0.3)
            for_annealing = length * (1 if leads and not packing else 2 * _LEAD)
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
                start = found if found and leads and lap % 2 else best
                heat = WARM if leads else HOT
                yield from self._annealer.cool(start, flowing(problem), heat, progress)
            length = min(_GROWTH * length, 5 + problem.jobs**3 / 200)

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
            share = min(1 / _PASSES, 1 - progress())
            width = int(share * length / self._time_per_width)
            if found and (width < 1 or share < 0.5 / _PASSES):
                return min(filter(None, found), key=goal.key, default=None)
            # A short pass cannot be timed well, so the width grows by steps.
            width = self._width = min(max(width, 1), 4 * self._width, self._beam.widest)
            began = budget.spent
            guide = self._findings.best(goal)
            solution = yield from self._beam.run(goal, self._taste(guide), guide, width)
            self._time_per_width = max(budget.spent - began, 0.01 * problem.jobs) / width
            found.append(solution)
            if solution:
                self._learn_from(solution)
                yield solution

    def _taste(self, guide: Solution) -> Taste:
        problem, chance = self._problem, self._chance
        dated = problem.weight.any()
        window = problem.jobs
        if dated or problem.kinds > _MOST_CHOICES:
            window = min(int(chance.choice(_NARROW_WINDOWS)), window)
        prices = self._prices - self._small_first * self._sizes
        weight = 10 ** chance.uniform(-1.5, 0) * dated
        return Taste(chance.uniform(0.65, 0.9), chance.uniform(0.3, 1), prices, window, weight)

    def _learn_from(self, solution: Solution) -> None:
        """A beam takes the easy jobs first, so those that it left to the end are made dearer."""
        problem, goal = self._problem, self._goal
        over = solution.total > goal.cap and not goal.minimise_total
        if goal.minimise_total:
            self._small_first = self._chance.uniform(0.2, 0.9)
        else:
            self._small_first = min(max(self._small_first + (0.1 if over else -0.03), 0), 1)
        if over or goal.minimise_total or problem.weight.any():
            self._prices *= 0.7
            return
        places = np.bincount(solution.order[1:-1], np.linspace(-0.5, 0.5, problem.jobs))
        self._prices += _PRICE_STEP * self._sizes.mean() * places / problem.counts
