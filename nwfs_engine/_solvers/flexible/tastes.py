"""Choosing how the next pass of the beam judges schedules, from what the passes so far found."""

import numpy as np

from nwfs_engine._solvers.flexible.beam import Taste
from nwfs_engine._solvers.goals import Goal, Solution
from nwfs_engine._solvers.plant.problem import PlantProblem

# With more kinds than this, or with due dates, a pass looks only so many places ahead.
_MOST_CHOICES, _NARROWEST, _WIDEST = 120, 5, 48
# How far a pass moves the price of a kind that it left to the end, in mean sizes.
_PRICE_STEP = 0.1
# The share of passes that vary the best settings so far, and by how much of their range.
_VARYING, _STEP = 0.7, 0.15


class Tastes:
    """Settings are drawn from 0 to 1 and then scaled. `sizes` is the beam's."""

    def __init__(
        self, problem: PlantProblem, goal: Goal, sizes: np.ndarray, chance: np.random.Generator
    ) -> None:
        self._problem, self._goal, self._sizes, self._chance = problem, goal, sizes, chance
        self._dated = bool(problem.weight.any())
        self._prices, self._hurry = np.zeros((2, problem.kinds))
        self._small_first = 0.5 * goal.minimise_total
        self._settings = np.full(6, 0.5)
        self._best: tuple[tuple[int, ...], np.ndarray] | None = None

    def draw(self) -> Taste:
        problem, chance = self._problem, self._chance
        if self._best and chance.random() < _VARYING:
            self._settings = chance.normal(self._best[1], _STEP).clip(0, 1)
        elif self._best:
            self._settings = chance.random(len(self._settings))
        slowness, head, reach, weight, pace, margin = self._settings
        window = problem.jobs
        if self._dated or problem.kinds > _MOST_CHOICES:
            window = min(round(_NARROWEST * (_WIDEST / _NARROWEST) ** reach), window)
        return Taste(
            0.65 + 0.25 * slowness,
            0.3 + 0.7 * head,
            self._prices - self._small_first * self._sizes,
            window,
            10 ** (-1.5 * weight) * self._dated,
            0.8 + 0.4 * pace,
            self._hurry + 2 * margin * problem.length.mean(),
        )

    def learn_from(self, solution: Solution) -> None:
        """A beam takes the easy jobs first, so those left late or to the end are favoured."""
        assert solution.timing is not None
        problem, goal, kinds = self._problem, self._goal, solution.order[1:-1]
        if self._best is None or goal.key(solution) < self._best[0]:
            self._best = goal.key(solution), self._settings
        late = np.zeros(problem.kinds)
        np.maximum.at(late, kinds, solution.timing.starts + (problem.length - problem.due)[kinds])
        self._hurry = 0.8 * self._hurry + 0.3 * np.minimum(late, problem.length.mean())
        over = solution.total > goal.cap and not goal.minimise_total
        if goal.minimise_total:
            self._small_first = self._chance.uniform(0.2, 0.9)
        else:
            self._small_first = min(max(self._small_first + (0.1 if over else -0.03), 0), 1)
        if over or goal.minimise_total or self._dated:
            self._prices *= 0.7
        else:
            places = np.bincount(kinds, np.linspace(-0.5, 0.5, problem.jobs)) / problem.counts
            self._prices += _PRICE_STEP * self._sizes.mean() * places
