"""The arrays that the relaxation and the labelling walk: arcs, cuts and tracked groups."""

import math
from collections.abc import Sequence

import numpy as np

from nwfs_engine._dominance.rules import needless_arcs
from nwfs_engine._solvers.plain.clusters import Cluster
from nwfs_engine._solvers.plain.kernels.relaxation import UNREACHABLE, Cuts, Network
from nwfs_engine._solvers.plain.problem import Problem

Groups = Sequence[frozenset[int]]

# Vector loops run fastest over a multiple of this.
_PADDING = 16
_MOST_CUTS = 64
# Among jobs without twins, only clusters this many times more isolated than usual get a cut.
_NOTABLE = 6


def plain_network(problem: Problem, clusters: Sequence[Cluster]) -> Network:
    """With all kinds in one group."""
    kinds = problem.kinds
    barred = np.diag(problem.counts == 1) | needless_arcs(problem.steps[:, :-1], problem.counts)
    into = np.zeros((kinds, _PADDING * (kinds // _PADDING + 1)))
    into[:, : kinds + 1] = problem.steps[:, :-1].T
    into[:, :kinds][barred.T] = UNREACHABLE
    cuts = _cuts(problem, clusters, into.shape)
    return Network(into, problem.counts, *_cells(problem.counts, [frozenset(range(kinds))]), cuts)


def regrouped(network: Network, groups: Groups) -> Network:
    stride, span, units_left = _cells(network.counts, groups)
    return network._replace(stride=stride, span=span, units_left=units_left)


def cell_count(counts: np.ndarray, groups: Groups) -> int:
    return math.prod(1 + _units(counts, group) for group in groups)


def _units(counts: np.ndarray, kinds: frozenset[int]) -> int:
    return int(counts[list(kinds)].sum())


def _cells(counts: np.ndarray, groups: Groups) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    stride, span = np.zeros((2, len(counts)), dtype=np.int64)
    units_left = np.zeros(1, dtype=np.int64)
    for group in groups:
        stride[list(group)] = len(units_left)
        units_left = (np.arange(_units(counts, group) + 1)[:, None] + units_left).ravel()
        span[list(group)] = len(units_left)
    return stride, span, units_left


def _cuts(problem: Problem, clusters: Sequence[Cluster], shape: tuple[int, ...]) -> Cuts:
    """The most isolated clusters in which a path can circle. Each cut slows the ascent a little."""
    typical = np.median([c.isolation for c in clusters if len(c.kinds) > 1] or [0])
    mostly_twins = problem.jobs >= 1.5 * problem.kinds
    worthwhile = [
        cluster
        for cluster in clusters
        # Two single jobs cannot circle: the relaxation already forbids a → b → a.
        if _units(problem.counts, cluster.kinds) > min(len(cluster.kinds), 2)
        and (mostly_twins or len(cluster.kinds) == 1 or cluster.isolation > _NOTABLE * typical)
    ]
    worthwhile.sort(key=lambda cluster: -cluster.isolation)
    chosen = sorted((list(cluster.kinds) for cluster in worthwhile[:_MOST_CUTS]), key=len)
    everything = len(chosen)
    parent = np.full(everything, everything, dtype=np.int64)
    smallest = np.full(problem.kinds + 1, everything, dtype=np.int64)
    shared = np.full(shape, everything, dtype=np.int16)
    for cut, kinds in reversed(list(enumerate(chosen))):
        parent[cut] = smallest[kinds[0]]
        smallest[kinds] = cut
        shared[np.ix_(kinds, kinds)] = cut
    return Cuts(parent, smallest, shared)
