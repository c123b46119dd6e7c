"""Extending partial orders by one job, unless a bound shows that to be hopeless."""

import math
from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.goals import UNLIMITED
from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.ordered.kernels.labels import (
    CODE,
    ENDED,
    LAST,
    LATENESS,
    LEFT,
    PARENT,
    PRIZES,
    SCORE,
    START,
    TOTAL,
    Kinds,
    Layer,
    Sieve,
    file_label,
)
from nwfs_engine._solvers.ordered.kernels.timing import Line, lateness_at, next_start


class Loads(NamedTuple):
    """b starts at least `reach[a, b]` after a, whatever runs between them.

    No delay is below `leaving[a] + entering[b]`, and no kind's two parts sum to less than 0.
    `by_due` is in order of `latest + leaving`, and `by_release` in falling `release - entering`.
    """

    reach: np.ndarray
    leaving: np.ndarray
    entering: np.ndarray
    by_due: np.ndarray
    by_release: np.ndarray


class Tables(NamedTuple):
    """Costs `behind` a job by table, shape and cell. A blend above its `most` is outside the box.

    The first table's blend less `offset` bounds the objective.
    """

    behind: np.ndarray
    weights: np.ndarray
    prizes: np.ndarray
    welcome: np.ndarray
    most: np.ndarray
    offset: float
    cell: int


@kernel
def _left(kinds: Kinds, label: np.ndarray, kind: int) -> int:
    at = np.uint64(kind)
    return (label[np.uint64(kinds.word[at])] >> kinds.bit[at]) & kinds.mask[at]


@kernel
def _any_left(label: np.ndarray, fields: np.ndarray, kind: int) -> bool:
    left = 0
    for word in range(fields.shape[1]):
        left |= label[LEFT + word] & fields[kind, word]
    return left != 0


@kernel
def _outlook(
    line: Line, kinds: Kinds, loads: Loads, label: np.ndarray, most_late: int
) -> tuple[int, int, int, int]:
    """Bounds on the three figures, and when the load left is done. Stops once above `most_late`."""
    last, start = label[LAST], label[START]
    lateness, ended, total = label[LATENESS], label[ENDED], label[TOTAL]
    free = done = start + loads.leaving[last]
    overload, lightest, closing = 0, UNLIMITED, UNLIMITED
    for kind in loads.by_due:
        units = _left(kinds, label, kind)
        if units:
            soonest = max(start + loads.reach[last, kind], line.release[kind])
            lateness += units * lateness_at(line, kind, soonest)
            total += units * (soonest + line.duration[kind])
            ended = max(ended, soonest + line.duration[kind])
            done += units * (loads.leaving[kind] + loads.entering[kind])
            closing = min(closing, line.duration[kind] - loads.leaving[kind])
            if line.weight[kind]:
                # Whichever of the jobs due so far runs last is at least this late.
                lightest = min(lightest, line.weight[kind])
                overload = max(
                    overload, lightest * (done - loads.leaving[kind] - line.latest[kind])
                )
            if max(lateness, label[LATENESS] + overload) > most_late:
                return UNLIMITED + 1, ended, total, done
    if closing < UNLIMITED:
        ended = max(ended, done + closing)
    load, closing = 0, UNLIMITED
    for kind in loads.by_release:
        opening = line.release[kind] - loads.entering[kind]
        if opening <= free:
            break
        units = _left(kinds, label, kind)
        if units:
            load += units * (loads.leaving[kind] + loads.entering[kind])
            closing = min(closing, line.duration[kind] - loads.leaving[kind])
            ended = max(ended, opening + load + closing)
    return max(lateness, label[LATENESS] + overload), ended, total, done


@kernel
def extend(
    line: Line,
    kinds: Kinds,
    loads: Loads,
    tables: Tables,
    sieve: Sieve,
    parents: Layer,
    layer: Layer,
    buckets: np.ndarray,
    parent: int,
    count: int,
    effort: int,
) -> tuple[int, int, int]:
    """Go on from `parent` until `layer` is nearly full or `effort` is spent.

    Returns the next parent, the count of labels and the effort left.
    """
    choices = len(kinds.word)
    while parent < len(parents.labels) and count + choices <= len(layer.labels) and effort > 0:
        old, old_scores = parents.labels[parent], parents.scores[parent]
        effort -= choices
        ran, comes_back = kinds.shape[old[LAST]], _any_left(old, kinds.twins, old[LAST])
        for kind in range(choices):
            if not _left(kinds, old, kind) or _any_left(old, kinds.behind, kind):
                continue
            effort -= 10
            start = next_start(line, old[LAST], old[START], kind)
            end = start + line.duration[kind]
            lateness, total = old[LATENESS] + lateness_at(line, kind, start), old[TOTAL] + end
            label, scores = layer.labels[count], layer.scores[count]
            within, guide = lateness <= sieve.box[0] and end <= sieve.box[1], -math.inf
            for table in range(len(tables.most)):
                cell = min(start // tables.cell, tables.behind.shape[2] - 1)
                prizes = old_scores[PRIZES + table] - tables.prizes[table, kind]
                prizes += (
                    comes_back * tables.welcome[table, ran]
                    - tables.welcome[table, kinds.shape[kind]]
                )
                blend = prizes + tables.behind[table, kinds.shape[kind], cell]
                blend += tables.weights[table, 0] * lateness + tables.weights[table, 2] * total
                scores[PRIZES + table] = prizes
                within &= blend <= tables.most[table]
                guide = guide if table else blend - tables.offset
            if not within or start > kinds.last_start[kind] or guide >= sieve.threshold:
                continue
            for column in range(LEFT, len(label)):
                label[column] = old[column]
            label[kinds.word[kind]] -= 1 << kinds.bit[kind]
            label[LAST], label[START], label[PARENT] = kind, start, parent
            label[LATENESS], label[ENDED], label[TOTAL] = lateness, max(old[ENDED], end), total
            label[CODE] = old[CODE] + kinds.code[kind]
            late, ended, total, done = _outlook(line, kinds, loads, label, sieve.box[0])
            if late > sieve.box[0]:
                effort -= choices // 2
                continue
            effort -= 2 * choices
            bound = float((late, ended, total)[sieve.objective])
            tie = guide if len(tables.most) else float(done)
            score = max(bound, np.ceil(guide)) + 0.4 * (1 + tie / (abs(tie) + sieve.scale))
            if ended > sieve.box[1] or total > sieve.box[2] or score >= sieve.threshold:
                continue
            label[ENDED], scores[SCORE] = ended, score
            count += file_label(kinds, sieve, layer, buckets, count)
            effort -= 40
        parent += 1
    return parent, count, effort
