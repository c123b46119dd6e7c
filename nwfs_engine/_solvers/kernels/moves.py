"""Moves on an order, judged in constant time from its completion times.

An order holds kinds at positions 1…n, with the start/end marker at 0 and n + 1.
"""

import numpy as np

from nwfs_engine._solvers.kernels.jit import kernel


@kernel
def fill_completions(steps: np.ndarray, order: np.ndarray, completion: np.ndarray) -> int:
    """Returns the total completion time. The makespan is the last entry of `completion`."""
    clock = total = 0
    for position in range(1, len(order)):
        total += clock
        clock += steps[order[position - 1], order[position]]
        completion[position] = clock
    return total


@kernel
def exchange_shifts(
    steps: np.ndarray, order: np.ndarray, completion: np.ndarray, i: int, j: int, k: int
) -> tuple[int, int, int]:
    """How much later blocks (i, j], (j, k] and the rest finish once the first two trade places."""
    second = completion[i] + steps[order[i], order[j + 1]] - completion[j + 1]
    first = completion[k] + second + steps[order[k], order[i + 1]] - completion[i + 1]
    rest = completion[j] + first + steps[order[j], order[k + 1]] - completion[k + 1]
    return first, second, rest


@kernel
def exchange_effect(
    steps: np.ndarray, order: np.ndarray, completion: np.ndarray, i: int, j: int, k: int
) -> tuple[int, int]:
    """The change in makespan and in total completion time."""
    first, second, rest = exchange_shifts(steps, order, completion, i, j, k)
    return rest, (j - i) * first + (k - j) * second + (len(order) - 2 - k) * rest


@kernel
def swap_effect(
    steps: np.ndarray, order: np.ndarray, completion: np.ndarray, p: int, q: int
) -> tuple[int, int]:
    """As `exchange_effect`, when the jobs at positions p < q trade places."""
    if q == p + 1:
        return exchange_effect(steps, order, completion, p - 1, p, q)
    at_p = completion[p - 1] + steps[order[p - 1], order[q]]
    between = at_p + steps[order[q], order[p + 1]] - completion[p + 1]
    at_q = completion[q - 1] + between + steps[order[q - 1], order[p]]
    rest = at_q + steps[order[p], order[q + 1]] - completion[q + 1]
    swapped = at_p - completion[p] + at_q - completion[q]
    return rest, swapped + (q - p - 1) * between + (len(order) - 2 - q) * rest


@kernel
def copy_into(target: np.ndarray, source: np.ndarray) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@kernel
def exchange_blocks(values: np.ndarray, spare: np.ndarray, i: int, j: int, k: int) -> None:
    """Make blocks (i, j] and (j, k] of `values` trade places."""
    copy_into(spare, values[j + 1 : k + 1])
    copy_into(spare[k - j :], values[i + 1 : j + 1])
    copy_into(values[i + 1 :], spare[: k - i])
