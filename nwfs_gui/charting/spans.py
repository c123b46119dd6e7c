"""Stretches of time as arrays with a row of (start, end) for each."""

from collections.abc import Iterable

import numpy as np

from nwfs_engine._model import Times

NO_SPANS: Times = np.empty((0, 2))


def as_spans(pairs: Iterable[tuple[float, float]]) -> Times:
    return np.array(list(pairs), dtype=np.float64).reshape(-1, 2)


def union(spans: Times) -> Times:
    """In order, with those that touch or overlap joined."""
    spans = spans[spans[:, 1] > spans[:, 0]]
    if not len(spans):
        return NO_SPANS
    spans = spans[spans[:, 0].argsort()]
    reach = np.maximum.accumulate(spans[:, 1])
    apart = spans[1:, 0] > reach[:-1]
    return np.column_stack([spans[np.r_[True, apart], 0], reach[np.r_[apart, True]]])


def gaps(spans: Times, first: float, last: float) -> Times:
    """What `spans` leave free from `first` to `last`."""
    free = np.r_[first, union(spans).clip(first, last).ravel(), last].reshape(-1, 2)
    return free[free[:, 1] > free[:, 0]]


def overlapping(spans: Times, first: float, last: float) -> Times:
    return spans[(spans[:, 1] > first) & (spans[:, 0] < last)]
