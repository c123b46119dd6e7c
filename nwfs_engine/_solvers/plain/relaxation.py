"""Lagrangian bounds on blends of makespan and total completion time, kept and sharpened on demand.

Blend b weighs the makespan 1 and the mean completion time 2^(b/2); the two extremes weigh one
figure alone. A bound on any blend, less the capped figure's share, bounds the other figure.
"""

import math
from dataclasses import dataclass

import numpy as np

from nwfs_engine._solvers.findings import Findings
from nwfs_engine._solvers.goals import Goal
from nwfs_engine._solvers.lanes import Fork, Steps
from nwfs_engine._solvers.plain.kernels.ascent import BEST_VALUE, Ascent, ascend, new_ascent
from nwfs_engine._solvers.plain.kernels.labels import Bounds
from nwfs_engine._solvers.plain.kernels.relaxation import (
    UNREACHABLE,
    Network,
    Scratch,
    Table,
    fill_table,
)

MAKESPAN_ONLY, TOTAL_ONLY = -16, 14
_ARCS_PER_WORK = 3_000_000
# Far above the rounding error of summing a path in float64, relative to the terms' size.
_ROUNDING = 1e-11
# An ascent ends when a spell of evaluations closes less than this part of the gap.
_STALL = 0.005


@dataclass
class _Multipliers:
    ascent: Ascent
    evaluations: int = 0
    converged: bool = False
    checked_at: int = 0
    checked_value: float = -math.inf

    @property
    def value(self) -> float:
        return float(self.ascent.state[BEST_VALUE])

    def lacks(self, evaluations: int) -> bool:
        return not self.converged and self.evaluations < evaluations


class Relaxation:
    """`seeds` gives starting prizes for some blends; others start from their neighbours'."""

    def __init__(self, network: Network, seeds: dict[int, np.ndarray]) -> None:
        self.network = network
        self.evaluation_work = evaluation_work(len(network.units_left), len(network.counts))
        self._seeds = seeds
        self._known: dict[int, _Multipliers] = {}
        self._jobs = int(network.units_left[-1])

    def prizes(self) -> dict[int, np.ndarray]:
        return self._seeds | {b: known.ascent.prizes.copy() for b, known in self._known.items()}

    def weights(self, blend: int) -> tuple[float, float]:
        """On makespan and total, scaled so that an increment at mid-schedule always weighs 1."""
        share = _share_of_total(blend)
        return 1 - share, share * 2 / self._jobs

    def sharpen(self, blends: list[int], evaluations: int, findings: Findings) -> Steps[None]:
        """Bring the ascent of each blend up to `evaluations` in all, side by side."""
        starts = {b: self._starting_prizes(b) for b in blends if b not in self._known}
        for blend, prizes in starts.items():
            self._known[blend] = _Multipliers(_new_ascent(self.network, prizes))
        blunt = [b for b in dict.fromkeys(blends) if self._known[b].lacks(evaluations)]
        if blunt:
            yield Fork([self._ascend(blend, evaluations, findings) for blend in blunt])

    def is_sharp(self, blend: int) -> bool:
        """Whether the ascent has had the time to do most of what it can."""
        known = self._known[blend]
        return known.converged or known.checked_at > 0

    def estimate(self, blend: int, goal: Goal) -> float:
        """The bound on the goal's objective that a sharpened blend gives."""
        scale, offset = self._conversion(blend, goal)
        return self._known[blend].value * scale - offset

    def gain(self, blend: int, finer: Network, findings: Findings) -> float:
        """The part of a sharpened blend's gap that a finer network closes with the same prizes."""
        known, table = self._known[blend], _table(_new_tables(finer, 1), 0)
        value = fill_table(finer, self.weights(blend), known.ascent.prizes, table, _scratch(finer))[
            0
        ]
        return (value - known.value) / max(self._target(blend, findings) - known.value, 1e-9)

    def bounds(self, blends: list[int], goal: Goal) -> Steps[Bounds]:
        """Tables for sharpened `blends`, for the labelling."""
        tables, scratch = _new_tables(self.network, len(blends)), _scratch(self.network)
        winnings = np.zeros(len(blends))
        for t, blend in enumerate(blends):
            prizes, table = self._known[blend].ascent.prizes, _table(tables, t)
            winnings[t] = fill_table(self.network, self.weights(blend), prizes, table, scratch)[1]
            yield self.evaluation_work
        scale, offset = np.array([self._conversion(blend, goal) for blend in blends]).T.copy()
        return Bounds(tables, winnings, np.array([self.weights(b) for b in blends]), scale, offset)

    def _ascend(self, blend: int, evaluations: int, findings: Findings) -> Steps[None]:
        known, weights, network = self._known[blend], self.weights(blend), self.network
        table, scratch = _table(_new_tables(network, 1), 0), _scratch(network)
        work = self.evaluation_work + 6 * known.ascent.metric.size / _ARCS_PER_WORK
        patience = 10 + len(network.counts) + 4 * len(network.cuts.parent)
        while known.lacks(evaluations):
            count = min(math.ceil(0.7 / work), evaluations - known.evaluations)
            target = self._target(blend, findings)
            known.converged = ascend(network, weights, table, scratch, known.ascent, target, count)
            known.evaluations += count
            if known.evaluations >= known.checked_at + patience:
                known.converged |= known.value - known.checked_value < _STALL * (
                    target - known.value
                )
                known.checked_at, known.checked_value = known.evaluations, known.value
            yield 0.03 + count * work

    def _target(self, blend: int, findings: Findings) -> float:
        on_makespan, on_total = self.weights(blend)
        return min(on_makespan * s.makespan + on_total * s.total for s in findings.front)

    def _conversion(self, blend: int, goal: Goal) -> tuple[float, float]:
        """Scale and offset that turn a bound on the blend into a safe one on the objective."""
        on_objective, on_capped = self.weights(blend)
        if goal.minimise_total:
            on_objective, on_capped = on_capped, on_objective
        known, capped_share = self._known[blend], on_capped * goal.cap
        size = self._jobs * np.abs(known.ascent.prizes).max() + abs(known.value)
        margin = _ROUNDING * (size + abs(capped_share)) + 1e-9
        # A blend of the capped figure alone says all or nothing: the cap is in reach or it is not.
        scale = 1 / on_objective if on_objective else 1e12
        return scale, float(capped_share + margin) * scale

    def _starting_prizes(self, blend: int) -> np.ndarray:
        # The bound is concave in share and prizes together, so interpolating loses little.
        others = sorted(self.prizes().items())
        shares = [_share_of_total(other) for other, _ in others]
        place = float(np.interp(_share_of_total(blend), shares, range(len(others))))
        below, above = others[math.floor(place)][1], others[math.ceil(place)][1]
        return below + (place % 1) * (above - below)


def evaluation_work(cells: int, kinds: int) -> float:
    return cells * kinds * (kinds + 50) / _ARCS_PER_WORK


def _share_of_total(blend: int) -> float:
    if not MAKESPAN_ONLY < blend < TOTAL_ONLY:
        return float(blend >= TOTAL_ONLY)
    slope = 2 ** (blend / 2)
    return slope / (2 + slope)


def _new_ascent(network: Network, prizes: np.ndarray) -> Ascent:
    # A cut's prize has to match a changeover, while a kind's is earned by each of its units.
    reach = np.append(network.counts**-0.5, np.full(len(network.cuts.parent), 8.0))
    return new_ascent(prizes, reach)


def _new_tables(network: Network, count: int) -> Table:
    kinds = len(network.counts)
    shape = count, len(network.units_left), kinds
    cost, detour = np.full((2, *shape), UNREACHABLE)
    cut_prize = np.zeros((count, len(network.cuts.parent) + 1))
    return Table(cost, detour, np.full(shape, -1, np.int16), np.zeros((count, kinds)), cut_prize)


def _table(tables: Table, index: int) -> Table:
    return Table(*(part[index] for part in tables))


def _scratch(network: Network) -> Scratch:
    best, second = np.zeros((2, network.into.shape[1]))
    return Scratch(np.zeros_like(network.into), best, second, np.zeros(len(best), dtype=np.int64))
