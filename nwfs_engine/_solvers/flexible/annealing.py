"""The annealer's schedule: coolings one after another, in the style that suits the plan."""

from itertools import count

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
from nwfs_engine._solvers.lanes import Budget, Steps
from nwfs_engine._solvers.plant.problem import PlantProblem

# In units of the time from one start to the next.
_HOT, _COLD = 0.35, 0.06
# A plan that lasts fewer of its longest jobs than this is a packing rather than a flow.
_PACKING, _MOST_PACKED = 3.0, 400


def first_orders(problem: PlantProblem) -> list[np.ndarray]:
    """The most urgent first with products kept together, and the longest first."""
    kinds = np.repeat(np.arange(problem.kinds), problem.counts)
    urgency = np.where(problem.weight, np.maximum(problem.due, problem.release), UNLIMITED)
    urgent = kinds[np.lexsort([key[kinds] for key in (problem.product, problem.release, urgency)])]
    return [urgent, kinds[np.argsort(-problem.length[kinds], kind="stable")]]


def flowing(problem: PlantProblem) -> Style:
    return Style(int(problem.length.max()), 0.6, 0.05, by_start=True)


PACKING = Style(UNLIMITED, 1.0, 1.0, by_start=False)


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

    def construct(self) -> Steps[None]:
        styles = flowing(self._problem), PACKING
        packs = self._problem.jobs <= _MOST_PACKED
        for order, style in list(zip(first_orders(self._problem), styles, strict=True))[
            : 1 + packs
        ]:
            self._walker.start_from_order(order)
            yield from self._slice(style, 0, self._findings.best(self._goal), work=0.001)

    def run(self, budget: Budget, end: float, turn: int) -> Steps[None]:
        """Anneal for ever; a cooling that is under way at `end` of the budget is cold by then."""
        problem, jobs = self._problem, self._problem.jobs
        length = 4.0 + jobs
        for cooling in count(turn):
            best = self._findings.best(self._goal)
            span = (best.makespan - problem.release.min()) / max(problem.length.max(), 1)
            packing = jobs <= _MOST_PACKED and span < _PACKING * (1 + cooling % 2)
            style = PACKING if packing else flowing(problem)
            self._walker.start_from(best)
            if packing and span < _PACKING:
                self._walker.start_from_order(first_orders(problem)[1])
            began, done, cooled = budget.spent, 0, 0.0
            while cooled < 1:
                pressure = (budget.spent - began) / (end - began) if end > began else 0
                cooled, done = min(max(done / length, pressure), 1), done + 1
                yield from self._slice(style, _HOT * (_COLD / _HOT) ** cooled, best)
                if not self._walker.timed:
                    self._walker.start_from(best)
            length = min(6 * length, 20 + jobs**3 / 50)

    def _slice(self, style: Style, heat: float, best: Solution, work: float = 1.0) -> Steps[None]:
        problem, goal, figures = self._problem, self._goal, self._walker.figures
        weights, caps = np.zeros(5), self._limits.copy()
        temperature = heat * max(best.makespan - problem.release.min(), 1) / problem.jobs
        if goal.minimise_total:
            weights[TOTAL] = 2 * self._even[TOTAL]
        else:
            weights[[LATENESS, MAKESPAN]] = 1
            if best.lateness > self._findings.lateness_bound(goal.cap):
                temperature *= 10
            if not style.by_start:
                weights[OVERHANG] = 0.3
        climate = Climate(
            weights,
            self._penalties,
            caps,
            self._limits,
            self._ranking,
            temperature,
            int(0.97 * best.makespan),
            style,
        )
        done, improved = self._walker.advance(climate, work)
        # The best schedules lie on the caps, so the penalties keep the walk crossing them.
        steered = self._penalties * np.where(figures[:5] > caps, 1.1, 0.95)
        self._penalties = np.clip(steered, 0.01 * self._even, 100 * self._even)
        if improved:
            yield self._walker.best()
        yield done
