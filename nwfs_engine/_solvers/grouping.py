"""Groups of similar kinds, whose counts the relaxation tracks exactly."""

import math

import numpy as np

from nwfs_engine._solvers.kernels.relaxation import Network
from nwfs_engine._solvers.problem import Problem

# Vector loops run fastest over a multiple of this.
_PADDING = 16


def groupings(problem: Problem, most_cells: int) -> list[list[list[int]]]:
    """From one group to as many as fit, each splitting the last where changing kind costs most."""
    steps = problem.steps[:-1, :-1].astype(np.float64)
    repeat = steps.diagonal()
    distance = steps + steps.T - repeat - repeat[:, None]
    groups = [[kind] for kind in range(problem.kinds)]
    np.fill_diagonal(distance, np.inf)
    fitting = []
    while True:
        present = [group for group in groups if group]
        if len(present) == 1 or cell_count(problem, present) <= most_cells:
            fitting.append(present)
        if len(present) == 1:
            return fitting[::-1]
        a, b = divmod(int(distance.argmin()), problem.kinds)
        size_a, size_b = len(groups[a]), len(groups[b])
        distance[a] = distance[:, a] = (size_a * distance[a] + size_b * distance[b]) / (
            size_a + size_b
        )
        distance[b] = distance[:, b] = np.inf
        groups[a], groups[b] = groups[a] + groups[b], []


def cell_count(problem: Problem, groups: list[list[int]]) -> int:
    counts = problem.counts.tolist()
    return math.prod(1 + sum(counts[kind] for kind in group) for group in groups)


def build_network(problem: Problem, arcs: np.ndarray, groups: list[list[int]]) -> Network:
    """`arcs` is the increment matrix with barred arcs unreachable."""
    into = np.zeros((problem.kinds, _PADDING * (problem.kinds // _PADDING + 1)))
    into[:, : problem.kinds + 1] = arcs.T
    stride, span = np.zeros((2, problem.kinds), dtype=np.int64)
    units_left = np.zeros(1, dtype=np.int64)
    for group in groups:
        stride[group] = len(units_left)
        units_left = (np.arange(problem.counts[group].sum() + 1)[:, None] + units_left).ravel()
        span[group] = len(units_left)
    return Network(into, problem.counts, stride, span, units_left)
