"""Clusters of kinds that follow each other cheaply, such as a family of products.

A relaxed path likes to circle inside one cluster and skip another, so these are the sets whose
visits the relaxation has to enforce.
"""

from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.lanes import Steps
from nwfs_engine._solvers.plain.problem import Problem


class Cluster(NamedTuple):
    """`isolation` is how much dearer it is to change to the nearest other cluster than within."""

    kinds: frozenset[int]
    isolation: float


def find_clusters(problem: Problem) -> Steps[list[Cluster]]:
    """By average linkage, from single kinds upwards. Any two are nested or disjoint."""
    steps = problem.steps[:-1, :-1].astype(np.float64)
    distance = steps + steps.T - steps.diagonal() - steps.diagonal()[:, None]
    np.fill_diagonal(distance, np.inf)
    members = [frozenset([kind]) for kind in range(problem.kinds)]
    spread = np.zeros(problem.kinds)
    clusters = []
    for _ in range(problem.kinds - 1):
        a, b = divmod(int(distance.argmin()), problem.kinds)
        clusters += [Cluster(members[c], distance[a, b] - spread[c]) for c in (a, b)]
        spread[a] = distance[a, b]
        share = len(members[a]) / (len(members[a]) + len(members[b]))
        distance[a] = distance[:, a] = share * distance[a] + (1 - share) * distance[b]
        distance[b] = distance[:, b] = np.inf
        members[a] |= members[b]
        yield 0.01 + distance.size / 2e6
    return clusters
