"""Lagrangian bounds on blends of makespan and total completion time, kept and sharpened on demand.

Blend b weighs the makespan 1 and the mean completion time 2^(b/2); the two extremes weigh one
figure alone. A bound on any blend, less the capped figure's share, bounds the other figure.
"""

import math
from dataclasses import dataclass

import numpy as np

from nwfs_engine._solvers.findings import Findings
from nwfs_engine._solvers.kernels.labels import Bounds
from nwfs_engine._solvers.kernels.relaxation import (
    BEST_VALUE,
    STEP,
    UNREACHABLE,
    Ascent,
    Network,
    Table,
    ascend,
    fill_table,
)
from nwfs_engine._solvers.lanes import Steps
from nwfs_engine._solvers.problem import Goal

MAKESPAN_ONLY, TOTAL_ONLY = -16, 14
ARCS_PER_WORK = 2_500_000
# Far above the rounding error of summing a path in float64, relative to the terms' size.
_ROUNDING = 1e-11


@dataclass
class _Multipliers:
    prizes: np.ndarray
    direction: np.ndarray
    state: np.ndarray
    iterations: int = 0


class Relaxation:
    """`seeds` gives starting prizes for some blends; others start from their neighbours'."""

    def __init__(self, network: Network, seeds: dict[int, np.ndarray]) -> None:
        self.network = network
        self._seeds = seeds
        self._known: dict[int, _Multipliers] = {}
        self._jobs = int(network.units_left[-1])
        self._scratch = np.zeros((3, network.into.shape[1]))
        self._table = Table(*(part[0] for part in self._new_tables(1)))
        self.iteration_work = (
            len(network.units_left) * (network.into.size + 40 * len(network.counts)) / ARCS_PER_WORK
        )

    def prizes(self) -> dict[int, np.ndarray]:
        return self._seeds | {blend: known.prizes.copy() for blend, known in self._known.items()}

    def weights(self, blend: int) -> tuple[float, float]:
        """On makespan and total, scaled so that an increment at mid-schedule always weighs 1."""
        share = _share_of_total(blend)
        return 1 - share, share * 2 / self._jobs

    def sharpen(self, blend: int, iterations: int, findings: Findings) -> Steps[None]:
        """Bring the blend's ascent up to `iterations` in all."""
        if blend not in self._known:
            prizes = self._starting_prizes(blend)
            state = np.array([-UNREACHABLE, 0.1, 0])
            self._known[blend] = _Multipliers(prizes, np.zeros_like(prizes), state)
        known, weights = self._known[blend], self.weights(blend)
        trial, shortfall = np.zeros((2, len(known.prizes)))
        ascent = Ascent(known.prizes, known.direction, known.state, trial, shortfall, self._scratch)
        while known.iterations < iterations and known.state[STEP] > 1e-4:
            count = min(math.ceil(1 / self.iteration_work), iterations - known.iterations)
            target = min(weights[0] * s.makespan + weights[1] * s.total for s in findings.front)
            ascend(self.network, weights, self._table, ascent, target, count)
            known.iterations += count
            yield 0.02 + count * self.iteration_work

    def estimate(self, blend: int, goal: Goal) -> float:
        """The bound on the goal's objective that a sharpened blend gives."""
        known = self._known[blend]
        scale, offset = self._conversion(blend, goal, known.prizes)
        return float(known.state[BEST_VALUE]) * scale - offset

    def bounds(self, blends: list[int], goal: Goal) -> Steps[Bounds]:
        """Tables for sharpened `blends`, for the labelling."""
        cost, detour, follower = self._new_tables(len(blends))
        prizes = np.array([self._known[blend].prizes for blend in blends])
        for t, blend in enumerate(blends):
            table = Table(cost[t], detour[t], follower[t])
            fill_table(self.network, self.weights(blend), prizes[t], table, self._scratch)
            yield self.iteration_work
        conversions = [self._conversion(b, goal, p) for b, p in zip(blends, prizes, strict=True)]
        scale, offset = np.array(conversions).T.copy()
        weights = np.array([self.weights(blend) for blend in blends])
        return Bounds(cost, detour, follower, prizes, weights, scale, offset)

    def _conversion(self, blend: int, goal: Goal, prizes: np.ndarray) -> tuple[float, float]:
        """Scale and offset that turn a bound on the blend into a safe one on the objective."""
        on_objective, on_capped = self.weights(blend)
        if goal.minimise_total:
            on_objective, on_capped = on_capped, on_objective
        capped_share = on_capped * goal.cap
        size = self._jobs * np.abs(prizes).max() + abs(self._known[blend].state[BEST_VALUE])
        margin = _ROUNDING * (size + abs(capped_share)) + 1e-9
        # A blend of the capped figure alone says all or nothing: the cap is in reach or it is not.
        scale = 1 / on_objective if on_objective else 1e12
        return scale, float(capped_share + margin) * scale

    def _starting_prizes(self, blend: int) -> np.ndarray:
        if blend in self._seeds:
            return self._seeds[blend].copy()
        # The bound is concave in share and prizes together, so interpolating loses little.
        others = sorted(self.prizes().items())
        shares = [_share_of_total(other) for other, _ in others]
        place = float(np.interp(_share_of_total(blend), shares, range(len(others))))
        below, above = others[math.floor(place)][1], others[math.ceil(place)][1]
        return below + (place % 1) * (above - below)

    def _new_tables(self, count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        shape = count, len(self.network.units_left), len(self.network.counts)
        return (
            np.full(shape, UNREACHABLE),
            np.full(shape, UNREACHABLE),
            np.full(shape, -1, np.int16),
        )


def _share_of_total(blend: int) -> float:
    if not MAKESPAN_ONLY < blend < TOTAL_ONLY:
        return float(blend >= TOTAL_ONLY)
    slope = 2 ** (blend / 2)
    return slope / (2 + slope)
