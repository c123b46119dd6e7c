"""The measurements of the paper's experiment, its published errors and its statistical tests."""

from dataclasses import dataclass

import numpy as np
from scipy import stats

MACHINES = (3, 5, 10)
JOBS = (30, 40, 50)
SIGNIFICANCE = 0.025

# Relative errors in percent. The groups are 3, 5 and 10 machines and their average; within each,
# 30, 40 and 50 jobs and their average.
_TABLE_2 = """\
SA   1.48 1.39 1.52 1.46   2.73 2.84 2.85 2.81   3.68 3.78 3.78 3.75   2.63 2.67 2.72 2.67
HA   1.74 1.61 2.62 1.99   1.56 1.73 2.29 1.86   1.02 0.98 2.20 1.40   1.44 1.44 2.37 1.75
mSA  1.07 1.28 1.74 1.36   1.05 1.14 1.65 1.28   1.03 1.12 1.59 1.25   1.05 1.18 1.66 1.30
HH1  1.05 1.11 1.45 1.20   1.04 1.07 1.02 1.05   1.03 0.94 0.89 0.95   1.04 1.04 1.12 1.07
eSA  0.13 0.05 0.15 0.11   0.26 0.25 0.48 0.33   0.41 0.49 0.80 0.57   0.27 0.26 0.48 0.33
eHH  0.11 0.01 0.02 0.05   0.25 0.21 0.23 0.23   0.41 0.38 0.34 0.38   0.26 0.20 0.19 0.22
"""
_ROWS = [line.split() for line in _TABLE_2.splitlines()]
COMPARED = tuple(row[0] for row in _ROWS)
# Indexed [machines, jobs, heuristic], where -1 is the average.
PUBLISHED = np.array([row[1:] for row in _ROWS], dtype=float).T.reshape(4, 4, len(COMPARED))
# The paper leaves HH2 out of its comparison, so it counts towards no "best" and no test.
HEURISTICS = (*COMPARED, "HH2")


@dataclass(frozen=True)
class Results:
    """Arrays are indexed [machines, jobs, replicate, heuristic]."""

    makespans: np.ndarray
    seconds: np.ndarray
    keep_last: bool

    @property
    def milliseconds(self) -> np.ndarray:
        """Indexed [jobs, heuristic]. The median, because one garbage collection outweighs a run."""
        return 1000 * np.median(self.seconds, axis=(0, 2))

    @property
    def errors(self) -> np.ndarray:
        """Percent above each instance's best makespan, on the scale of its size's mean best.

        Their mean over the replicates is the paper's relative error.
        """
        best = self.makespans[..., : len(COMPARED)].min(axis=3, keepdims=True)
        return 100 * (self.makespans - best) / best.mean(axis=2, keepdims=True)


@dataclass(frozen=True)
class Significance:
    """`better[name]` lists the heuristics that `name` beats by Tukey's test."""

    f_ratio: float
    p_value: float
    better: dict[str, list[str]]


def significance(errors: np.ndarray) -> Significance:
    """One-way ANOVA and Tukey's HSD on `errors`, indexed [replicate, heuristic]."""
    samples = errors[:, : len(COMPARED)].T
    anova, tukey = stats.f_oneway(*samples), stats.tukey_hsd(*samples)
    wins = (tukey.pvalue < SIGNIFICANCE) & (tukey.statistic < 0)
    better = {
        name: [other for other, won in zip(COMPARED, row, strict=True) if won]
        for name, row in zip(COMPARED, wins, strict=True)
    }
    return Significance(anova.statistic, anova.pvalue, better)
