"""One cooling of the annealer, and the energy that stands for a goal."""

from collections.abc import Callable

import numpy as np

from nwfs_engine._solvers.findings import Findings
from nwfs_engine._solvers.flexible.booking import Shop
from nwfs_engine._solvers.flexible.walker import Walker
from nwfs_engine._solvers.flexible.walking import (
    LATENESS,
    MAKESPAN,
    OVERHANG,
    TOTAL,
    Climate,
    Style,
)
from nwfs_engine._solvers.goals import UNLIMITED, Goal, Solution
from nwfs_engine._solvers.lanes import Steps
from nwfs_engine._solvers.plant.problem import PlantProblem

# In units of the time from one start to the next.
HOT, WARM, _COLD = 0.35, 0.12, 0.04
# While lateness can still fall, one move changes it for many units at once.
_HEAT_FOR_LATENESS = 5
_OVERHANG_FROM, _OVERHANG_WEIGHT = 0.97, 0.3

PACKING = Style(UNLIMITED, 1.0, 1.0, by_start=False)


def flowing(problem: PlantProblem) -> Style:
    return Style(int(problem.length.max()), 0.6, 0.05, by_start=True)


def urgent_first(problem: PlantProblem) -> np.ndarray:
    """An order of kinds that keeps products together."""
    kinds = np.repeat(np.arange(problem.kinds), problem.counts)
    urgency = np.where(problem.weight, np.maximum(problem.due, problem.release), UNLIMITED)
    return kinds[np.lexsort([key[kinds] for key in (problem.product, problem.release, urgency)])]


def longest_first(problem: PlantProblem) -> np.ndarray:
    kinds = np.repeat(np.arange(problem.kinds), problem.counts)
    return kinds[np.argsort(-problem.length[kinds], kind="stable")]


class Annealer:
    def __init__(
        self, problem: PlantProblem, shop: Shop, findings: Findings, goal: Goal, random: np.ndarray
    ) -> None:
        self._problem, self._findings, self._goal = problem, findings, goal
        self._walker = Walker(problem, shop, random)
        self._limits = np.full(5, UNLIMITED)
        self._ranking = np.array([LATENESS, MAKESPAN, TOTAL, TOTAL])
        if goal.minimise_total:
            self._limits[[LATENESS, MAKESPAN]] = goal.lateness_cap, goal.cap
            self._ranking = np.array([TOTAL, LATENESS, MAKESPAN, MAKESPAN])
        else:
            self._limits[TOTAL] = goal.cap
        # What one tick of each figure is worth in ticks of makespan, roughly.
        self._even = np.array([1, 1, 1 / problem.jobs, 0, 0])
        self._penalties = self._even.copy()

    def cool(
        self, start: Solution | np.ndarray, style: Style, heat: float, progress: Callable[[], float]
    ) -> Steps[None]:
        """From a schedule or an order, until `progress` reaches 1."""
        walker, best = self._walker, self._findings.best(self._goal)
        if isinstance(start, Solution):
            walker.start_from(start)
        else:
            walker.start_from_order(start)
        yield from self._slice(style, 0, best, work=0.001)
        while walker.timed and (cooled := progress()) < 1:
            yield from self._slice(style, heat * (_COLD / heat) ** cooled, best)

    def _slice(self, style: Style, heat: float, best: Solution, work: float = 1.0) -> Steps[None]:
        problem, goal, figures = self._problem, self._goal, self._walker.figures
        weights = np.zeros(5)
        temperature = heat * max(best.makespan - problem.release.min(), 1) / problem.jobs
        if goal.minimise_total:
            weights[TOTAL] = 2 * self._even[TOTAL]
        else:
            weights[[LATENESS, MAKESPAN]] = 1
            if best.lateness > self._findings.lateness_bound(goal.cap):
                temperature *= _HEAT_FOR_LATENESS
            if not style.by_start:
                weights[OVERHANG] = _OVERHANG_WEIGHT
        climate = Climate(
            weights,
            self._penalties,
            self._limits,
            self._ranking,
            temperature,
            int(_OVERHANG_FROM * best.makespan),
            style,
        )
        done, improved = self._walker.advance(climate, work)
        # The best schedules lie on the caps, so the penalties keep the walk crossing them.
        steered = self._penalties * np.where(figures[:5] > self._limits, 1.1, 0.95)
        self._penalties = np.clip(steered, 0.01 * self._even, 100 * self._even)
        if improved:
            yield self._walker.best()
        yield done
