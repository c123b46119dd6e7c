"""Extending partial orders (labels) by one position, dropping the beaten and the hopeless."""

from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.kernels.moves import copy_into
from nwfs_engine._solvers.plain.kernels.relaxation import UNREACHABLE, Cuts, Table

# Columns of Layer.labels. TOTAL counts each increment once for every job that it delays, later
# ones included. From LEFT on, bit fields count the units of each kind still to run.
MAKESPAN, TOTAL, LAST, CELL, PARENT, NEXT, HASH, LEFT = range(8)
# Columns of Layer.figures: the label's bound on the objective, then the prizes left in each table.
SCORE, PRIZES = range(2)
EMPTY = -1


class Layer(NamedTuple):
    labels: np.ndarray
    figures: np.ndarray


class Kinds(NamedTuple):
    """`arcs` is the increment matrix with barred arcs unreachable.

    A kind's count lies in the bits `field` of its `word`, and `one` is the lowest of them.
    `cut_fields` joins the fields of each cut, word by word. A label's hash sums its jobs' `code`s.
    """

    steps: np.ndarray
    arcs: np.ndarray
    stride: np.ndarray
    word: np.ndarray
    one: np.ndarray
    field: np.ndarray
    code: np.ndarray
    cuts: Cuts
    cut_fields: np.ndarray


class Bounds(NamedTuple):
    """Several tables of the relaxation, the sharpest first.

    Under table t, (weights[t] · (makespan, total) + the rest) × scale[t] − offset[t] bounds the
    objective of every order within the cap.
    """

    tables: Table
    winnings: np.ndarray
    weights: np.ndarray
    scale: np.ndarray
    offset: np.ndarray


class Sieve(NamedTuple):
    """Keep scores up to `ceiling`, at most `width` of them, comparing the figures that matter.

    Rivals have parents with the same jobs left, so threads split the parents by those into `parts`.
    """

    ceiling: float
    width: int
    makespan_matters: bool
    total_matters: bool
    part: int
    parts: int


@kernel
def _beats(sieve: Sieve, makespan: int, total: int, rival_makespan: int, rival_total: int) -> bool:
    if not sieve.total_matters:
        return (makespan, total) <= (rival_makespan, rival_total)
    if not sieve.makespan_matters:
        return (total, makespan) <= (rival_total, rival_makespan)
    return makespan <= rival_makespan and total <= rival_total


@kernel
def _same_state(label: np.ndarray, rival: np.ndarray) -> bool:
    if label[HASH] != rival[HASH] or label[LAST] != rival[LAST]:
        return False
    difference = 0
    for column in range(LEFT, len(label)):
        difference |= label[column] ^ rival[column]
    return difference == 0


@kernel
def _bucket(label: np.ndarray, buckets: np.ndarray) -> int:
    return (label[HASH] + label[LAST] * 0x9E3779B1) & (len(buckets) - 1)


@kernel
def _admit(layer: Layer, buckets: np.ndarray, sieve: Sieve, index: int) -> bool:
    """File label `index` unless a rival beats it, and retire the rivals that it beats."""
    label = layer.labels[index]
    bucket = _bucket(label, buckets)
    previous, other = EMPTY, buckets[bucket]
    while other != EMPTY:
        rival = layer.labels[other]
        retired = False
        if _same_state(label, rival):
            if _beats(sieve, rival[MAKESPAN], rival[TOTAL], label[MAKESPAN], label[TOTAL]):
                return False
            retired = _beats(sieve, label[MAKESPAN], label[TOTAL], rival[MAKESPAN], rival[TOTAL])
        if not retired:
            previous = other
        else:
            layer.figures[other, SCORE] = UNREACHABLE
            if previous == EMPTY:
                buckets[bucket] = rival[NEXT]
            else:
                layer.labels[previous, NEXT] = rival[NEXT]
        other = rival[NEXT]
    label[NEXT], buckets[bucket] = buckets[bucket], index
    return True


@kernel
def _unfinished_cut(kinds: Kinds, label: np.ndarray) -> int:
    """The least cut around the last job that has jobs left: leaving it means coming back."""
    cut = kinds.cuts.smallest[label[LAST]]
    while cut < len(kinds.cuts.parent):
        for word in range(len(label) - LEFT):
            if label[LEFT + word] & kinds.cut_fields[cut, word]:
                return cut
        cut = kinds.cuts.parent[cut]
    return cut


@kernel
def _score(
    bounds: Bounds,
    label: np.ndarray,
    figures: np.ndarray,
    cut: int,
    child: np.ndarray,
    ceiling: float,
) -> float:
    """The child's best bound over all tables, or the first one above `ceiling`."""
    tables, cell, kind, score = bounds.tables, label[CELL], child[LAST], -UNREACHABLE
    for t in range(len(bounds.scale)):
        turns_back = tables.follower[t, cell, kind] == label[LAST]
        ahead = tables.detour[t, cell, kind] if turns_back else tables.cost[t, cell, kind]
        ahead += figures[PRIZES + t] + tables.cut_prize[t, cut]
        behind = bounds.weights[t, 0] * child[MAKESPAN] + bounds.weights[t, 1] * child[TOTAL]
        score = max(score, (behind + ahead) * bounds.scale[t] - bounds.offset[t])
        if score > ceiling:
            break
    return score


@kernel
def extend(
    kinds: Kinds,
    bounds: Bounds,
    sieve: Sieve,
    units_left: int,
    parents: Layer,
    span: tuple[int, int],
    children: Layer,
    buckets: np.ndarray,
    count: int,
) -> tuple[int, int]:
    """Add the children of the parents in `span` to the `count` so far, until the layer is full.

    Returns the next parent and the new count.
    """
    tables = bounds.tables
    weight = bounds.weights[0, 0] + bounds.weights[0, 1] * units_left
    for parent in range(span[0], span[1]):
        if count + len(kinds.stride) > len(children.labels):
            return parent, count
        label, figures = parents.labels[parent], parents.figures[parent]
        if ((label[HASH] >> 30 & 0xFFFF) * sieve.parts) >> 16 != sieve.part:
            continue
        arcs, ahead = kinds.arcs[label[LAST]], tables.cost[0, label[CELL]]
        cut = _unfinished_cut(kinds, label)
        behind = bounds.weights[0, 0] * label[MAKESPAN] + bounds.weights[0, 1] * label[TOTAL]
        room = (sieve.ceiling + bounds.offset[0]) / bounds.scale[0] - behind
        room -= figures[PRIZES] + tables.cut_prize[0, cut]
        for kind in range(len(ahead)):
            if weight * arcs[kind] + ahead[kind] > room:
                continue
            if not label[LEFT + kinds.word[kind]] & kinds.field[kind]:
                continue
            child, step = children.labels[count], kinds.steps[label[LAST], kind]
            child[MAKESPAN] = label[MAKESPAN] + step
            child[TOTAL] = label[TOTAL] + step * units_left
            child[LAST], child[PARENT] = kind, parent
            score = _score(bounds, label, figures, cut, child, sieve.ceiling)
            if score > sieve.ceiling:
                continue
            child[CELL] = label[CELL] - kinds.stride[kind]
            child[HASH] = label[HASH] + kinds.code[kind]
            for column in range(LEFT, len(label)):
                child[column] = label[column]
            child[LEFT + kinds.word[kind]] -= kinds.one[kind]
            if _admit(children, buckets, sieve, count):
                children.figures[count, SCORE] = score
                for t in range(len(bounds.scale)):
                    won = tables.reward[t, kind] - tables.cut_prize[t, cut]
                    children.figures[count, PRIZES + t] = figures[PRIZES + t] - won
                count += 1
    return span[1], count


@kernel
def compact(layer: Layer, count: int, threshold: float, ties: int) -> int:
    """Keep the scores below `threshold`, and the first `ties` at it. Returns how many that is."""
    kept = 0
    for index in range(count):
        score = layer.figures[index, SCORE]
        if score == threshold:
            ties -= 1
        if score < threshold or (score == threshold and ties >= 0):
            if kept != index:
                copy_into(layer.labels[kept], layer.labels[index])
                copy_into(layer.figures[kept], layer.figures[index])
            kept += 1
    return kept


@kernel
def refile(layer: Layer, buckets: np.ndarray, count: int) -> None:
    buckets[:] = EMPTY
    for index in range(count):
        label = layer.labels[index]
        bucket = _bucket(label, buckets)
        label[NEXT], buckets[bucket] = buckets[bucket], index
