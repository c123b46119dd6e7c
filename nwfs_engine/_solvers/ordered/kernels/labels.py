"""Labels, which stand for partial orders, and dropping those that others beat."""

import math
from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.kernels.jit import kernel

# Columns of a label. ENDED is the latest completion so far, raised to the bound on the makespan.
# CODE hashes the jobs left, CHAIN links the labels of a bucket, and from LEFT on bit fields count
# the units left of each kind.
LAST, START, LATENESS, ENDED, TOTAL, PARENT, CODE, CHAIN, LEFT = range(9)
# Columns of its scores. The whole part of SCORE bounds the objective. From PRIZES on come the
# prizes of the jobs left and the welcomes of their shapes, in each table.
SCORE, PRIZES = 0, 1
EMPTY = -1
BEATEN = math.inf


class Layer(NamedTuple):
    labels: np.ndarray
    scores: np.ndarray


class Kinds(NamedTuple):
    """A kind's count is `(label[word] >> bit) & mask`.

    It waits for the fields in `behind`, and `twins` has the fields of its shape.
    """

    word: np.ndarray
    bit: np.ndarray
    mask: np.ndarray
    code: np.ndarray
    behind: np.ndarray
    twins: np.ndarray
    shape: np.ndarray
    last_start: np.ndarray


class Sieve(NamedTuple):
    """Keeps labels that may end with all figures within `box`, and that score below `threshold`."""

    box: tuple[int, int, int]
    matters: tuple[bool, bool, bool]
    objective: int
    threshold: float
    scale: float


@kernel
def _beats(sieve: Sieve, one: np.ndarray, other: np.ndarray) -> bool:
    return (
        one[START] <= other[START]
        and (one[LATENESS] <= other[LATENESS] or not sieve.matters[0])
        and (one[ENDED] <= other[ENDED] or not sieve.matters[1])
        and (one[TOTAL] <= other[TOTAL] or not sieve.matters[2])
    )


@kernel
def _are_rivals(kinds: Kinds, one: np.ndarray, other: np.ndarray) -> bool:
    if one[CODE] != other[CODE] or kinds.shape[one[LAST]] != kinds.shape[other[LAST]]:
        return False
    different = 0
    for column in range(LEFT, len(one)):
        different |= one[column] ^ other[column]
    return different == 0


@kernel
def _bucket(kinds: Kinds, label: np.ndarray, buckets: np.ndarray) -> int:
    return (label[CODE] + 40503 * kinds.shape[label[LAST]]) & (len(buckets) - 1)


@kernel
def file_label(kinds: Kinds, sieve: Sieve, layer: Layer, buckets: np.ndarray, new: int) -> bool:
    """Link a label in unless a rival beats it, and unlink the rivals that it beats."""
    label = layer.labels[new]
    bucket = _bucket(kinds, label, buckets)
    previous, index = EMPTY, buckets[bucket]
    while index != EMPTY:
        rival = layer.labels[index]
        rivals = _are_rivals(kinds, label, rival)
        if rivals and _beats(sieve, rival, label):
            return False
        if not (rivals and _beats(sieve, label, rival)):
            previous = index
        else:
            layer.scores[index, SCORE] = BEATEN
            if previous == EMPTY:
                buckets[bucket] = rival[CHAIN]
            else:
                layer.labels[previous, CHAIN] = rival[CHAIN]
        index = rival[CHAIN]
    label[CHAIN], buckets[bucket] = buckets[bucket], new
    return True


@kernel
def keep_below(
    kinds: Kinds, layer: Layer, buckets: np.ndarray, count: int, threshold: float, ties: int
) -> int:
    """Close up the labels that score below `threshold`, and some `ties`, in empty `buckets`."""
    kept = 0
    for index in range(count):
        score = layer.scores[index, SCORE]
        if score < threshold or (score == threshold and ties > 0):
            ties -= score == threshold
            for column in range(layer.labels.shape[1]):
                layer.labels[kept, column] = layer.labels[index, column]
            for column in range(layer.scores.shape[1]):
                layer.scores[kept, column] = layer.scores[index, column]
            bucket = _bucket(kinds, layer.labels[kept], buckets)
            layer.labels[kept, CHAIN], buckets[bucket] = buckets[bucket], kept
            kept += 1
    return kept
