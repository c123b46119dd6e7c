"""One pass of the labelling. It is a beam search, and a proof if it never has to drop a label."""

import math

import numpy as np

from nwfs_engine._solvers.findings import Proof
from nwfs_engine._solvers.goals import UNLIMITED, Goal
from nwfs_engine._solvers.lanes import Fork, Steps
from nwfs_engine._solvers.plain.kernels import labels
from nwfs_engine._solvers.plain.kernels.labels import Bounds, Kinds, Layer, Sieve
from nwfs_engine._solvers.plain.kernels.relaxation import UNREACHABLE, Network
from nwfs_engine._solvers.plain.problem import Problem

_MEMORY = 450 * 2**20
_ARCS_PER_WORK = 600_000
_LABELS_PER_WORK = 12_000
# Fewer parents than this are not worth a thread of their own.
_PARENTS_PER_THREAD = 4000


class Beam:
    """Good for one `run`."""

    def __init__(self, problem: Problem, network: Network, bounds: Bounds, goal: Goal) -> None:
        self._problem, self._bounds, self._goal = problem, bounds, goal
        self._kinds, left = _describe_kinds(problem, network)
        root = [0, 0, problem.kinds, len(network.units_left) - 1, 0, 0, 0, *left]
        self._root = Layer(np.array([root]), np.array([[0, *bounds.winnings]]))
        # Two layers of twice the width and their hash table, and a trail for every position.
        label_bytes = self._root.labels.nbytes + self._root.figures.nbytes
        self.widest = _MEMORY // (4 * label_bytes + 48 + 6 * problem.jobs)
        # The best score dropped at each narrowing. A list, because threads add to it.
        self._dropped: list[float] = []

    def run(self, width: int, ceiling: int, threads: int) -> Steps[None]:
        """Look for orders within the cap and below `ceiling`."""
        goal, problem = self._goal, self._problem
        sieve = Sieve(
            # The slack makes up for rounding where the ceiling is too large for a float.
            float(ceiling - 1) * (1 + 1e-15),
            width,
            goal.capped or not goal.minimise_total,
            goal.capped or goal.minimise_total,
            part=0,
            parts=1,
        )
        layer, trail = self._root, []
        for units_left in range(problem.jobs, 0, -1):
            parts = min(threads, len(layer.labels) // _PARENTS_PER_THREAD + 1)
            layer = yield from self._next_layer(layer, sieve._replace(parts=parts), units_left)
            parent, last = layer.labels[:, labels.PARENT], layer.labels[:, labels.LAST]
            trail.append((parent.astype(np.int32), last.astype(np.int16)))
            if not len(layer.labels):
                break
        for index in _undominated(layer.labels):
            solution = problem.solution(_trace(trail, index))
            excess, objective, _ = goal.rank(solution)
            ceiling = ceiling if excess else min(ceiling, objective)
            yield solution
        yield Proof(goal, min(ceiling, math.ceil(min(self._dropped, default=UNLIMITED))))

    @property
    def exhaustive(self) -> bool:
        return not self._dropped

    def _next_layer(self, parents: Layer, sieve: Sieve, units_left: int) -> Steps[Layer]:
        sieve = sieve._replace(width=sieve.width // sieve.parts)
        layers: dict[int, Layer] = {}

        def build(part: int) -> Steps[None]:
            layers[part] = yield from self._extend(parents, sieve._replace(part=part), units_left)

        if sieve.parts == 1:
            yield from build(0)
            return layers[0]
        yield Fork([build(part) for part in range(sieve.parts)])
        in_order = [layers[part] for part in range(sieve.parts)]
        return Layer(*(np.concatenate(arrays) for arrays in zip(*in_order, strict=True)))

    def _extend(self, parents: Layer, sieve: Sieve, units_left: int) -> Steps[Layer]:
        kinds, size = self._problem.kinds, len(parents.labels)
        room = min(2 * sieve.width, size * kinds) + 2 * kinds
        layer = Layer(*(np.empty((room, part.shape[1]), part.dtype) for part in self._root))
        expected = min(room, 4 * size // sieve.parts + 64)
        buckets = np.full(1 << expected.bit_length(), labels.EMPTY, dtype=np.int32)
        parent = count = 0
        while parent < size:
            span = parent, min(size, parent + sieve.parts * _ARCS_PER_WORK // (kinds + 200))
            reached, filled = labels.extend(
                self._kinds, self._bounds, sieve, units_left, parents, span, layer, buckets, count
            )
            arcs = (reached - parent) * kinds / sieve.parts
            yield 0.03 + arcs / _ARCS_PER_WORK + (filled - count) / _LABELS_PER_WORK
            parent, count = reached, filled
            if parent < span[1]:
                count, sieve = self._narrow(layer, count, sieve)
                labels.refile(layer, buckets, count)
                yield len(layer.labels) / (4 * _LABELS_PER_WORK)
        count = self._narrow(layer, count, sieve)[0]
        return Layer(layer.labels[:count], layer.figures[:count])

    def _narrow(self, layer: Layer, count: int, sieve: Sieve) -> tuple[int, Sieve]:
        """Keep the best `width` labels; from then on, admit only better ones than were dropped."""
        threshold, ties = UNREACHABLE, 0
        if count > sieve.width:
            scores = np.partition(layer.figures[:count, labels.SCORE], sieve.width)
            if scores[sieve.width] < UNREACHABLE:
                threshold = float(scores[sieve.width])
                ties = int((scores[: sieve.width] == threshold).sum())
                self._dropped.append(threshold)
                sieve = sieve._replace(ceiling=math.nextafter(threshold, -math.inf))
        return labels.compact(layer, count, threshold, ties), sieve


def _describe_kinds(problem: Problem, network: Network) -> tuple[Kinds, list[int]]:
    """Also returns the bit fields of a label that has every job left."""
    fields, words, used = [], [0], 0
    for count in problem.counts.tolist():
        bits = count.bit_length()
        if used + bits > 63:
            words.append(0)
            used = 0
        fields.append((len(words) - 1, 1 << used, ((1 << bits) - 1) << used))
        words[-1] |= count << used
        used += bits
    word, one, field = np.array(fields, dtype=np.int64).T.copy()
    cuts = network.cuts
    cut_fields = np.zeros((len(cuts.parent) + 1, len(words)), dtype=np.int64)
    np.bitwise_or.at(cut_fields, (cuts.smallest[:-1], word), field)
    for cut, parent in enumerate(cuts.parent):
        cut_fields[parent] |= cut_fields[cut]
    arcs = network.into[:, : problem.kinds + 1].T.copy()
    codes = np.random.default_rng(0).integers(2**50, size=problem.kinds)
    kinds = Kinds(problem.steps, arcs, network.stride, word, one, field, codes, cuts, cut_fields)
    return kinds, words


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
