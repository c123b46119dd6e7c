"""One pass of the labelling. It is a beam search, and a proof if it never has to drop a label."""

import math
from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.findings import Empty
from nwfs_engine._solvers.goals import UNLIMITED
from nwfs_engine._solvers.lanes import Steps
from nwfs_engine._solvers.ordered.book import Book
from nwfs_engine._solvers.ordered.kernels import labels
from nwfs_engine._solvers.ordered.kernels.extending import Loads, Tables, extend
from nwfs_engine._solvers.ordered.kernels.labels import Kinds, Layer, Sieve
from nwfs_engine._solvers.ordered.kernels.timing import Line

_MEMORY, _WIDEST = 250 * 2**20, 300_000
_EFFORT_PER_WORK, _LABELS_PER_WORK = 400_000, 30_000
_FIGURES = [labels.LATENESS, labels.ENDED, labels.TOTAL]
_NONE = np.zeros((0, 1))
NO_TABLES = Tables(np.zeros((0, 1, 1)), _NONE, _NONE, _NONE, np.zeros(0), 0.0, 1)


class Question(NamedTuple):
    """How low the figure `objective` can be with all three within `box`."""

    box: Empty
    objective: int


class Answer(NamedTuple):
    """The objective is nowhere in the box below `bound`. `order` is the best one seen there."""

    bound: int
    order: np.ndarray | None
    exhaustive: bool
    work: float


class Beam:
    """Orders `counts` units of each kind, timed by `line`."""

    def __init__(self, book: Book, line: Line, loads: Loads, counts: np.ndarray) -> None:
        self._book, self._line, self._counts = book, line, counts
        self._loads = loads._replace(
            by_due=loads.by_due[counts[loads.by_due] > 0],
            by_release=loads.by_release[counts[loads.by_release] > 0],
        )
        self._kinds, self._left = _describe_kinds(book, counts)
        # Two layers of twice the width and their hash table, and a trail for every position.
        label_bytes = 8 * (labels.LEFT + len(self._left) + 3)
        self.widest = min(_MEMORY // (4 * label_bytes + 16 + 6 * int(counts.sum())), _WIDEST)
        self._dropped = self._work = 0.0

    def run(self, question: Question, width: int, tables: Tables = NO_TABLES) -> Steps[Answer]:
        box, objective = question
        pinned = self._book.problem.pinned_figures
        matters = [cap < UNLIMITED or figure == objective for figure, cap in enumerate(box)]
        scale = float(max(box[objective] % UNLIMITED, 1))
        sieve = Sieve(
            (box[0], box[1], box[2]),
            (matters[0], matters[1], matters[2]),
            objective,
            math.inf,
            scale,
        )
        root = [self._book.kinds, 0, *pinned, 0, 0, 0, *self._left]
        winnings = (tables.prizes * self._counts).sum(axis=1) + tables.welcome.sum(axis=1)
        layer = Layer(np.array([root]), np.array([[0.0, *winnings]]))
        self._dropped, self._work, trail = math.inf, 0.0, []
        for _ in range(self._counts.sum()):
            layer = yield from self._extend(layer, sieve, tables, min(width, self.widest))
            parent, last = layer.labels[:, labels.PARENT], layer.labels[:, labels.LAST]
            trail.append((parent.astype(np.int32), last.astype(np.int16)))
            if not len(layer.labels):
                break
        # A float holds too few digits of a very large bound to be rounded down safely.
        dropped = min(self._dropped, UNLIMITED + 1)
        bound = math.floor(dropped if dropped < 2**50 else dropped * (1 - 1e-15))
        exhaustive, order = self._dropped == math.inf, None
        if exhaustive:
            bound = UNLIMITED + 1
        if len(layer.labels):
            figures = layer.labels[:, _FIGURES]
            best = int(np.lexsort((*figures.T[::-1], figures[:, objective]))[0])
            bound, order = min(bound, int(figures[best, objective])), _trace(trail, best)
        return Answer(bound, order, exhaustive, self._work)

    def _extend(self, parents: Layer, sieve: Sieve, tables: Tables, width: int) -> Steps[Layer]:
        kinds, size = self._book.kinds, len(parents.labels)
        room = min(2 * width, size * kinds) + 2 * kinds
        layer = Layer(*(np.empty((room, part.shape[1]), part.dtype) for part in parents))
        buckets = np.full(1 << min(room, 8 * size).bit_length(), labels.EMPTY, dtype=np.int32)
        parent = count = 0
        while parent < size:
            parent, count, unused = extend(
                self._line,
                self._kinds,
                self._loads,
                tables,
                sieve,
                parents,
                layer,
                buckets,
                parent,
                count,
                _EFFORT_PER_WORK,
            )
            work = 1.05 - unused / _EFFORT_PER_WORK
            if parent == size or count + kinds > room:
                work += count / _LABELS_PER_WORK
                count, sieve = self._narrow(layer, buckets, count, sieve, width)
            self._work += work
            yield work
        return Layer(layer.labels[:count], layer.scores[:count])

    def _narrow(
        self, layer: Layer, buckets: np.ndarray, count: int, sieve: Sieve, width: int
    ) -> tuple[int, Sieve]:
        """Keep the best `width` labels; from then on, admit only better ones than were dropped."""
        threshold, ties = labels.BEATEN, 0
        if count > width:
            scores = np.partition(layer.scores[:count, labels.SCORE], width)
            if scores[width] < labels.BEATEN:
                threshold = float(scores[width])
                ties = int((scores[:width] == threshold).sum())
                self._dropped = min(self._dropped, threshold)
                sieve = sieve._replace(threshold=threshold)
        buckets.fill(labels.EMPTY)
        return labels.keep_below(self._kinds, layer, buckets, count, threshold, ties), sieve


def _describe_kinds(book: Book, counts: np.ndarray) -> tuple[Kinds, list[int]]:
    """Also returns the bit fields of a label that has every job left."""
    fields, words, used = [], [0], 0
    for count in counts.tolist():
        bits = count.bit_length()
        if used + bits > 62:
            words.append(0)
            used = 0
        fields.append((len(words) - 1, used, (1 << bits) - 1))
        words[-1] |= count << used
        used += bits
    word, bit, mask = np.array(fields, dtype=np.int64).T.copy()
    behind = np.zeros((book.kinds, len(words)), dtype=np.int64)
    later, sooner = _may_wait_for(book).nonzero()
    np.bitwise_or.at(behind, (later, word[sooner]), (mask << bit)[sooner])
    twins = np.zeros((book.shapes + 1, len(words)), dtype=np.int64)
    np.bitwise_or.at(twins, (book.shape[:-1], word), mask << bit)
    codes = np.random.default_rng(0).integers(2**48, size=book.kinds)
    problem = book.problem
    # A job that needs overtime and has found none within the horizon never will.
    last_start = np.where(
        problem.last_chance < UNLIMITED, problem.horizon - problem.length, UNLIMITED
    )
    return Kinds(
        labels.LEFT + word, bit, mask, codes, behind, twins[book.shape], book.shape, last_start
    ), words


def _may_wait_for(book: Book) -> np.ndarray:
    """Whether b can always go before its twin a: it is as early, as urgent and as important."""
    problem = book.problem
    keys = np.array([problem.release, problem.due, -problem.weight])
    no_worse = (keys[:, None, :] <= keys[:, :, None]).all(axis=0)
    twins = book.shape[:-1, None] == book.shape[:-1]
    return twins & no_worse & ~no_worse.T


def _trace(trail: list[tuple[np.ndarray, np.ndarray]], index: int) -> np.ndarray:
    kinds = []
    for parent, last in reversed(trail):
        kinds.append(last[index])
        index = parent[index]
    return np.array(kinds[::-1], dtype=np.int64)
