"""Made-up order books with repeated products and changeovers, for the solver benchmarks."""

import numpy as np

from nwfs_engine import Changeover, Instance, Job

_MACHINES = ["M1", "M2", "M3", "M4", "M5"]


def order_book(products: int, most_units: int, seed: int) -> Instance:
    """Products in four families: a change within a family is short, and between two long."""
    random = np.random.default_rng(seed)
    names = [f"P{number + 1}" for number in range(products)]
    family = random.integers(4, size=products)
    between = random.integers(20, 90, (4, 4)) * (1 - np.eye(4, dtype=int))
    jobs = [
        Job(name, random.integers(10, 70, 5).tolist(), int(random.integers(1, most_units + 1)))
        for name in names
    ]
    changeovers = [
        Changeover(machine, a, b, int(random.integers(3, 12) + between[family[i], family[j]]))
        for machine in ("M1", "M3")
        for i, a in enumerate(names)
        for j, b in enumerate(names)
        if a != b
    ]
    return Instance(_MACHINES, jobs, changeovers)
