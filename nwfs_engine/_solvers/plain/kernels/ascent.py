"""Finding the prizes that maximise the relaxation's bound, by Shor's r-algorithm.

It is subgradient ascent in a space that is squeezed across each ridge it meets, and needs about a
third of the evaluations that averaged subgradients do.
"""

import math
from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.kernels.moves import copy_into
from nwfs_engine._solvers.plain.kernels.relaxation import (
    UNREACHABLE,
    Network,
    Scratch,
    Table,
    count_shortfall,
    fill_table,
)

# Entries of Ascent.state. STRIDES counts the steps along the current direction.
BEST_VALUE, STEP, STRIDES = range(3)
NOT_STARTED = -1
_SQUEEZE = 2.8
_MOST_STRIDES = 20
# The ascent has converged when a step is this small a part of the remaining gap.
_TOLERANCE = 1e-4


class Ascent(NamedTuple):
    """`prizes` is the best point so far and `trial` the current one.

    `slope` is the subgradient where the current direction began, and `metric` maps the squeezed
    space to prizes.
    """

    prizes: np.ndarray
    trial: np.ndarray
    direction: np.ndarray
    slope: np.ndarray
    shortfall: np.ndarray
    unit: np.ndarray
    metric: np.ndarray
    state: np.ndarray


@kernel
def _dot(left: np.ndarray, right: np.ndarray) -> float:
    total = 0.0
    for index in range(len(left)):
        total += left[index] * right[index]
    return total


@kernel
def _add_multiple(target: np.ndarray, factor: float, source: np.ndarray) -> None:
    for index in range(len(target)):
        target[index] += factor * source[index]


@kernel
def _map_through_metric(ascent: Ascent, vector: np.ndarray) -> None:
    """Set `unit` to the vector's direction in the squeezed space, and `direction` to its image."""
    metric, unit = ascent.metric, ascent.unit
    unit[:] = 0.0
    for kind in range(len(unit)):
        if vector[kind]:
            _add_multiple(unit, vector[kind], metric[kind])
    length = math.sqrt(_dot(unit, unit)) + 1e-300
    for kind in range(len(unit)):
        unit[kind] /= length
    for kind in range(len(unit)):
        ascent.direction[kind] = _dot(metric[kind], unit)


@kernel
def _turn(ascent: Ascent) -> None:
    """Squeeze the space along the change of subgradient, and head along the new one."""
    _add_multiple(ascent.slope, -1.0, ascent.shortfall)
    _map_through_metric(ascent, ascent.slope)
    for kind in range(len(ascent.unit)):
        _add_multiple(ascent.metric[kind], (1 / _SQUEEZE - 1) * ascent.direction[kind], ascent.unit)
    copy_into(ascent.slope, ascent.shortfall)
    _map_through_metric(ascent, ascent.slope)


def new_ascent(prizes: np.ndarray, reach: np.ndarray) -> Ascent:
    """`reach` says how far each prize is likely to move, relative to the others."""
    trial, direction, slope, shortfall, unit = np.tile(prizes, (5, 1))
    state = np.array([-UNREACHABLE, 0, NOT_STARTED])
    return Ascent(prizes, trial, direction, slope, shortfall, unit, np.diag(reach), state)


@kernel
def take_step(ascent: Ascent, value: float, target: float, signed: int, shrink: float) -> bool:
    """Move on from a trial with this `value` and its shortfall; returns whether it has converged.

    Only the first `signed` prizes can be negative.
    """
    state = ascent.state
    # Any other counts as 0 when negative, so lowering it further gains nothing.
    for index in range(signed, len(ascent.trial)):
        if ascent.trial[index] <= 0:
            ascent.shortfall[index] = max(ascent.shortfall[index], 0.0)
    if value > state[BEST_VALUE]:
        state[BEST_VALUE] = value
        copy_into(ascent.prizes, ascent.trial)
    gap = target - state[BEST_VALUE]
    if gap <= 0 or _dot(ascent.shortfall, ascent.shortfall) == 0:
        return True
    if state[STRIDES] == NOT_STARTED:
        copy_into(ascent.slope, ascent.shortfall)
        _map_through_metric(ascent, ascent.slope)
        state[STEP], state[STRIDES] = gap / _dot(ascent.direction, ascent.slope), 0
    elif _dot(ascent.direction, ascent.shortfall) <= 0 or state[STRIDES] >= _MOST_STRIDES:
        state[STEP] *= shrink if state[STRIDES] == 1 else 1.0
        state[STRIDES] = 0
        _turn(ascent)
    elif state[STRIDES] >= 2:
        state[STEP] *= 1.15
    state[STRIDES] += 1
    _add_multiple(ascent.trial, state[STEP], ascent.direction)
    return state[STEP] * math.sqrt(_dot(ascent.direction, ascent.direction)) < _TOLERANCE * gap


@kernel
def ascend(
    network: Network,
    weights: tuple[float, float],
    table: Table,
    scratch: Scratch,
    ascent: Ascent,
    target: float,
    evaluations: int,
) -> bool:
    """Raise the bound towards `target`, a known order's cost; returns whether it has converged."""
    # Cuts start on a plateau, which steps that shrink quickly would never leave.
    shrink = 0.97 if len(network.cuts.parent) else 0.9
    for _ in range(evaluations):
        value = fill_table(network, weights, ascent.trial, table, scratch)[0]
        count_shortfall(network, weights, table, scratch, ascent.shortfall)
        if take_step(ascent, value, target, len(network.counts), shrink):
            return True
    return False
