"""The inner loops of Aydilek and Allahverdi's heuristics."""

import math
from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.kernels.chance import random_below, random_fraction
from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.kernels.moves import (
    copy_into,
    exchange_blocks,
    exchange_effect,
    fill_completions,
    swap_effect,
)

SWAP, MOVE, BOTH = 1, 2, 3


class Chain(NamedTuple):
    """An annealer's state. `record` holds the best order's makespan and total."""

    order: np.ndarray
    completion: np.ndarray
    spare: np.ndarray
    best: np.ndarray
    record: np.ndarray
    random: np.ndarray


class Cooling(NamedTuple):
    initial: float
    factor: float
    trials_per_level: int


@kernel
def sweep_neighbours(steps: np.ndarray, order: np.ndarray, completion: np.ndarray) -> bool:
    """Swap neighbours wherever that lowers the total; returns whether anything changed."""
    fill_completions(steps, order, completion)
    changed = False
    for p in range(1, len(order) - 2):
        if swap_effect(steps, order, completion, p, p + 1)[1] < 0:
            order[p], order[p + 1] = order[p + 1], order[p]
            changed = True
        # Only the next swap's window has to be right.
        for q in range(p, min(p + 4, len(order))):
            completion[q] = completion[q - 1] + steps[order[q - 1], order[q]]
    return changed


@kernel
def anneal_trials(
    steps: np.ndarray,
    limit: int,
    chain: Chain,
    moves: int,
    cooling: Cooling,
    trials: tuple[int, int],
) -> None:
    """Steps 4 to 9 of the paper, for the trials numbered from `trials[0]` up to `trials[1]`."""
    order, completion, record = chain.order, chain.completion, chain.record
    jobs = len(order) - 2
    total = fill_completions(steps, order, completion)
    temperature = 0.0
    for trial in range(trials[0], trials[1]):
        if trial == trials[0] or trial % cooling.trials_per_level == 0:
            temperature = cooling.initial * cooling.factor ** float(
                trial // cooling.trials_per_level
            )
        source, target = 1 + random_below(chain.random, jobs), 1 + random_below(chain.random, jobs)
        if source == target:
            continue
        low, high = min(source, target), max(source, target)
        split = low if source < target else high - 1
        longer, later = exchange_effect(steps, order, completion, low - 1, split, high)
        swapping = False
        if moves != MOVE:
            by_swap = swap_effect(steps, order, completion, low, high)
            swapping = moves == SWAP or by_swap[0] < longer
            if swapping:
                longer, later = by_swap
        if total + later > limit:
            continue
        if longer > 0 and random_fraction(chain.random) > math.exp(
            -longer / completion[-1] / temperature
        ):
            continue
        if swapping:
            order[low], order[high] = order[high], order[low]
        else:
            exchange_blocks(order, chain.spare, low - 1, split, high)
        total = fill_completions(steps, order, completion)
        if completion[-1] < record[0] or (completion[-1] == record[0] and total < record[1]):
            record[0], record[1] = completion[-1], total
            copy_into(chain.best, order)


@kernel
def insertion_round(steps: np.ndarray, source: np.ndarray, order: np.ndarray) -> None:
    """Build `order` by inserting the jobs of `source` in turn where the makespan grows least."""
    order[0] = order[1] = source[0]
    for placed in range(len(source) - 2):
        job = source[placed + 1]
        best, least = 0, np.iinfo(np.int64).max
        for p in range(placed + 1):
            before, after = order[p], order[p + 1]
            growth = steps[before, job] + steps[job, after] - steps[before, after]
            if growth < least:
                best, least = p, growth
        for p in range(placed + 1, best, -1):
            order[p + 1] = order[p]
        order[best + 1] = job
