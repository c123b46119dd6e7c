"""The annealer's schedule: coolings from the best order known, each with a climate of its own."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.findings import Findings
from nwfs_engine._solvers.goals import UNLIMITED, Goal, Solution
from nwfs_engine._solvers.kernels.chance import random_state
from nwfs_engine._solvers.lanes import Budget, Steps
from nwfs_engine._solvers.ordered.book import LATENESS, MAKESPAN, TOTAL, Book
from nwfs_engine._solvers.ordered.kernels.annealing import Climate, Walk, anneal
from nwfs_engine._solvers.ordered.kernels.course import KIND, UNIT
from nwfs_engine._solvers.ordered.landscape import Landscape

_EFFORT = 100_000
# The last part of a cooling freezes what is left of the warmth.
_QUENCH, _FROZEN = 0.12, 0.001
# A cooling draws its first temperatures from these ranges and cools to the others: the lateness's
# in steps, because a move delays many jobs, and the makespan's in units of roughness.
_HOT_LATENESS, _COOL_LATENESS = (1.0, 40.0), (0.01, 0.3)
_WARM_TIME, _COOL_TIME = (0.25, 1.6), 0.08
# While jobs are late, the odds that a cooling leaves the makespan as free as the lateness, so as
# not to shun changeovers, and that it is a short one that holds the lateness down instead.
_FREE_TIME, _TIE_BREAK = 0.5, 0.25
_HELD_LATENESS = (0.003, 0.3)
_THRIFT, _THRIFT_LOST, _PATIENCE = (0.25, 0.95), 0.8, (2, 30)
_MENDING_LATENESS, _MENDING_TIME, _FIRST_MENDING = (10.0, 200.0), 0.1, 250
# Slices for each pair of jobs in the longest cooling, and in a short one.
_LONG, _SHORT = 0.05, 0.003


class _Weather(NamedTuple):
    """First and last temperatures, in ticks. `thrift` of the makespan's weight is on `busy`."""

    lateness: tuple[float, float]
    makespan: tuple[float, float]
    thrift: float
    patience: int
    slices: int


class Annealer:
    """A cooling that is under way at `end` of the budget is cold by then."""

    def __init__(
        self,
        book: Book,
        landscape: Landscape,
        goal: Goal,
        findings: Findings,
        budget: Budget,
        end: float,
        seeds: tuple[int, int],
    ) -> None:
        self._book, self._landscape, self._goal = book, landscape, goal
        self._findings, self._budget, self._end = findings, budget, end
        self._chance = np.random.default_rng(seeds)
        position, best = np.zeros((2, book.jobs), dtype=np.int64)
        spare, record = np.zeros((book.jobs, 2), dtype=np.int64), np.zeros(4, dtype=np.int64)
        course = book.course(book.kinds)
        self._walk = Walk(course, position, spare, best, record, random_state(*seeds))
        self._caps = UNLIMITED, book.problem.horizon, goal.cap
        if goal.minimise_total:
            self._caps = goal.lateness_cap, min(goal.cap, book.problem.horizon), UNLIMITED
        # For passing each cap, relative to a weight that makes it as important as the objective.
        self._penalties = np.full(3, 0.5)

    def run(self) -> Steps[None]:
        """Anneal for ever."""
        for slices in _lengths(self._book.jobs):
            best = self._findings.best(self._goal)
            yield from self._cool(best.order[1:-1], self._draw_weather(best, slices))

    def mend(self, order: np.ndarray) -> Steps[None]:
        """Fit an order that is short but ignores the dates to them, too coldly to undo the rest.

        Every success earns another try.
        """
        step, cold = self._landscape.step, _MENDING_TIME * self._landscape.roughness
        slices, tries = min(20 + self._book.jobs, _FIRST_MENDING), 1
        while tries:
            lateness = step * self._between(*_MENDING_LATENESS), step * _COOL_LATENESS[0]
            weather = _Weather(lateness, (cold, cold), _THRIFT[0], _PATIENCE[0], slices)
            known = self._goal.key(self._findings.best(self._goal))
            yield from self._cool(order, weather)
            tries += 1 if tuple(self._walk.record) < known else -1
            slices += slices // 3

    def _cool(self, order: np.ndarray, weather: _Weather) -> Steps[None]:
        walk, budget, began = self._walk, self._budget, self._budget.spent
        walk.course[1:-1, KIND] = order
        walk.position[:] = 1 + np.argsort(self._book.shape[order], kind="stable")
        walk.course[walk.position, UNIT] = np.arange(len(order))
        walk.record[:] = self._goal.key(self._findings.best(self._goal))
        for done in range(weather.slices):
            pressure = (budget.spent - began) / (self._end - began) if self._end > began else 0
            cooled = min(max(done / (weather.slices - 1), 1.01 * pressure), 1)
            yield from self._slice(self._climate(weather, cooled))

    def _between(self, low: float, high: float) -> float:
        return math.exp(self._chance.uniform(math.log(low), math.log(high)))

    def _draw_weather(self, best: Solution, slices: int) -> _Weather:
        between = self._between
        step, roughness = self._landscape.step, self._landscape.roughness
        lateness = step * between(*_HOT_LATENESS), step * between(*_COOL_LATENESS)
        # A cooling that is short for its plan could not rebuild what more warmth would melt.
        roughness *= min(slices / self._book.jobs, 1) ** 0.5
        warm, style = roughness * between(*_WARM_TIME), self._chance.random()
        if best.lateness and not self._goal.minimise_total:
            if style < _FREE_TIME:
                warm = lateness[0] * between(0.3, 3)
            elif style > 1 - _TIE_BREAK:
                held = step * between(*_HELD_LATENESS)
                lateness, warm, slices = (held, held / 3), 2 * warm, 3 + slices // 3
        thrift, patience = self._chance.uniform(*_THRIFT), int(between(*_PATIENCE))
        return _Weather(lateness, (warm, roughness * _COOL_TIME), thrift, patience, slices)

    def _climate(self, weather: _Weather, cooled: float) -> Climate:
        frozen, share = _FROZEN * self._landscape.step, 2 / self._book.jobs
        on_lateness = 1 / _temperature(weather.lateness, cooled, frozen / 2)
        on_time = 1 / _temperature(weather.makespan, cooled, 2 * frozen)
        # Slack is first worth making, and at last only worth using.
        thrift = weather.thrift * (1 - _THRIFT_LOST * cooled**2)
        penalties, caps = self._penalties.tolist(), self._caps
        capped = [cap < UNLIMITED for cap in caps]
        if self._goal.minimise_total:
            weights = (
                on_time * (penalties[LATENESS] * capped[LATENESS] + 1e-9),
                on_time * penalties[MAKESPAN],
                on_time * share * (1 - thrift / 2),
                on_time * thrift / 2 * bool(self._book.closing_parts),
            )
            floors = caps[LATENESS], caps[MAKESPAN], 0
        else:
            # A cap has to hold its own against the heavier of the two.
            on_total = penalties[TOTAL] * share * max(on_time, on_lateness)
            weights = (
                on_lateness,
                on_time * (1 - thrift),
                on_total,
                on_time * thrift,
            )
            floors = 0, 0, caps[TOTAL]
        return Climate(weights, floors, caps, self._goal.minimise_total, weather.patience)

    def _slice(self, climate: Climate) -> Steps[None]:
        book, walk = self._book, self._walk
        record = walk.record.tolist()
        figures, _ = anneal(book.line, self._landscape.neighbours, walk, climate, _EFFORT)
        # The best orders lie on a cap, so its penalty is steered to keep the walk crossing it.
        self._penalties *= np.where(np.greater(figures[:3], self._caps), 1.12, 0.95)
        self._penalties.clip(0.01, 10 * book.jobs, out=self._penalties)
        if walk.record.tolist() != record:
            yield from book.solutions(walk.best)
        # Closures cost look-ups, and the delays of many kinds do not fit into the cache.
        yield (1 + 0.12 * book.closing_parts) * (1 + book.kinds / 2000)


def _lengths(jobs: int) -> Iterator[int]:
    """Ever longer coolings, with short ones between them that take as long in all."""
    slices, short = max(6, jobs // 4), 20 + int(_SHORT * jobs**2)
    while True:
        yield slices
        yield from [short] * (slices // short)
        slices = min(3 * slices // 2, 20 + int(_LONG * jobs**2))


def _temperature(span: tuple[float, float], cooled: float, frozen: float) -> float:
    marks = np.log([*span, frozen])
    return math.exp(np.interp(cooled, (0, 1 - _QUENCH, 1), marks))
