"""Random numbers (SplitMix64) from a state that the caller owns, so that a seed repeats."""

from typing import Any

import numpy as np

from nwfs_engine._solvers.kernels.jit import kernel


def random_state(*seeds: int) -> np.ndarray:
    return np.random.SeedSequence(seeds).generate_state(1, np.uint64)


@kernel
def random_bits(state: np.ndarray) -> np.uint64:
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = state[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@kernel
def random_below(state: np.ndarray, count: int) -> Any:
    return np.int64(((random_bits(state) >> np.uint64(32)) * np.uint64(count)) >> np.uint64(32))


@kernel
def random_fraction(state: np.ndarray) -> float:
    """Uniform in (0, 1]."""
    return (float(random_bits(state) >> np.uint64(11)) + 1.0) / 2.0**53
