"""One pass of the labelling. It is a beam search, and a proof if it never has to drop a label."""

import math

import numpy as np

from nwfs_engine._solvers.findings import Proof
from nwfs_engine._solvers.kernels import labels
from nwfs_engine._solvers.kernels.labels import Bounds, Kinds, Layer, Sieve
from nwfs_engine._solvers.kernels.relaxation import UNREACHABLE, Network
from nwfs_engine._solvers.lanes import Steps
from nwfs_engine._solvers.problem import UNLIMITED, Goal, Problem

_MEMORY = 400 * 2**20
_ARCS_PER_WORK = 600_000
_LABELS_PER_WORK = 12_000


class Beam:
    """Looks for orders within the goal's cap whose objective is below `ceiling`."""

    def __init__(
        self, problem: Problem, arcs: np.ndarray, network: Network, bounds: Bounds, goal: Goal
    ) -> None:
        self._problem, self._bounds, self._goal = problem, bounds, goal
        word, one, field, left = _pack(problem.counts)
        codes = np.random.default_rng(0).integers(2**50, size=problem.kinds)
        self._kinds = Kinds(problem.steps, arcs, network.stride, word, one, field, codes)
        root = [0, 0, problem.kinds, len(network.units_left) - 1, 0, 0, 0, *left]
        self._root = Layer(
            np.array([root]), np.array([[0, *(bounds.prizes * problem.counts).sum(axis=1)]])
        )
        # Two layers of twice the width and their hash table, and a trail for every position.
        label_bytes = self._root.labels.nbytes + self._root.figures.nbytes
        self.widest = _MEMORY // (4 * label_bytes + 48 + 3 * problem.jobs)
        self._least_dropped = math.inf
        self.labels_kept = 0

    def run(self, width: int, ceiling: int) -> Steps[int]:
        """Returns the objective to beat afterwards."""
        goal, problem = self._goal, self._problem
        sieve = Sieve(
            # The slack makes up for rounding where the ceiling is too large for a float.
            float(ceiling - 1) * (1 + 1e-15),
            width,
            goal.capped or not goal.minimise_total,
            goal.capped or goal.minimise_total,
        )
        layer, spare = self._new_layer(width), self._new_layer(width)
        parents, trail = self._root, []
        for units_left in range(problem.jobs, 0, -1):
            count = yield from self._next_layer(parents, layer, sieve, units_left)
            parents = Layer(layer.labels[:count], layer.figures[:count])
            layer, spare = spare, layer
            self.labels_kept += count
            trail.append(
                (
                    parents.labels[:, labels.PARENT].astype(np.int32),
                    parents.labels[:, labels.LAST].astype(np.int16),
                )
            )
            if not count:
                break
        for index in _undominated(parents.labels):
            solution = problem.solution(_trace(trail, index))
            excess, objective, _ = goal.rank(solution)
            ceiling = ceiling if excess else min(ceiling, objective)
            yield solution
        yield Proof(goal, min(ceiling, math.ceil(min(self._least_dropped, UNLIMITED))))
        return ceiling

    @property
    def exhaustive(self) -> bool:
        return self._least_dropped == math.inf

    def _new_layer(self, width: int) -> Layer:
        room = 2 * width + 2 * self._problem.kinds
        return Layer(*(np.empty((room, part.shape[1]), part.dtype) for part in self._root))

    def _next_layer(
        self, parents: Layer, layer: Layer, sieve: Sieve, units_left: int
    ) -> Steps[int]:
        kinds, size = self._problem.kinds, len(parents.labels)
        expected = min(len(layer.labels), 8 * size + 64)
        buckets = np.full(1 << expected.bit_length(), labels.EMPTY, dtype=np.int32)
        parent = count = 0
        while parent < size:
            end = min(size, parent + _ARCS_PER_WORK // (kinds + 100))
            reached, filled = labels.extend(
                self._kinds,
                self._bounds,
                sieve,
                units_left,
                parents,
                (parent, end),
                layer,
                buckets,
                count,
            )
            yield (
                0.03
                + (reached - parent) * kinds / _ARCS_PER_WORK
                + (filled - count) / _LABELS_PER_WORK
            )
            parent, count = reached, filled
            if parent < end:
                count, sieve = self._narrow(layer, count, sieve)
                labels.refile(layer, buckets, count)
        return self._narrow(layer, count, sieve)[0]

    def _narrow(self, layer: Layer, count: int, sieve: Sieve) -> tuple[int, Sieve]:
        """Keep the best `width` labels; from then on, admit only better ones than were dropped."""
        threshold, ties = UNREACHABLE, 0
        if count > sieve.width:
            scores = np.partition(layer.figures[:count, labels.SCORE], sieve.width)
            if scores[sieve.width] < UNREACHABLE:
                threshold = float(scores[sieve.width])
                ties = int((scores[: sieve.width] == threshold).sum())
                self._least_dropped = min(self._least_dropped, threshold)
                sieve = sieve._replace(ceiling=math.nextafter(threshold, -math.inf))
        return labels.compact(layer, count, threshold, ties), sieve


def _pack(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, list[int]]:
    """Give each kind a bit field: its word, its lowest bit and its mask, and the words when full."""
    fields, words, used = [], [0], 0
    for count in counts.tolist():
        bits = count.bit_length()
        if used + bits > 63:
            words.append(0)
            used = 0
        fields.append((len(words) - 1, 1 << used, ((1 << bits) - 1) << used))
        words[-1] |= count << used
        used += bits
    word, one, field = np.array(fields, dtype=np.int64).T.copy()
    return word, one, field, words


def _undominated(finished: np.ndarray) -> list[int]:
    order = np.lexsort((finished[:, labels.TOTAL], finished[:, labels.MAKESPAN]))
    totals = finished[order, labels.TOTAL]
    least_before = np.minimum.accumulate(np.append(UNLIMITED, totals))[:-1]
    return order[totals < least_before].tolist()


def _trace(trail: list[tuple[np.ndarray, np.ndarray]], index: int) -> list[int]:
    kinds = []
    for parent, last in reversed(trail):
        kinds.append(last[index])
        index = parent[index]
    return kinds[::-1]
