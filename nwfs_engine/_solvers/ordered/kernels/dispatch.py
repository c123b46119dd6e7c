"""A first order: always run next the job that is cheapest to reach and most urgent."""

import numpy as np

from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.ordered.kernels.course import KIND, START
from nwfs_engine._solvers.ordered.kernels.timing import Line, next_start


@kernel
def dispatch(
    line: Line,
    appeal: np.ndarray,
    urgency: float,
    left: np.ndarray,
    course: np.ndarray,
    positions: tuple[int, int],
) -> int:
    """Fill a range of positions from the units `left`; returns how many jobs it timed.

    A job costs its start, less its `appeal`, plus `urgency` times the time that it has to spare.
    """
    timed = 0
    for position in range(positions[0], positions[1]):
        before, began = course[position - 1, KIND], course[position - 1, START]
        least = np.inf
        for kind in range(len(left)):
            cost = urgency * max(line.latest[kind] - began, 0) - appeal[kind]
            soonest = max(began + line.delay[before, kind], line.release[kind])
            if left[kind] and cost + soonest < least:
                start = next_start(line, before, began, kind)
                timed += 1
                if cost + start < least:
                    least, course[position, KIND], course[position, START] = (
                        cost + start,
                        kind,
                        start,
                    )
        left[course[position, KIND]] -= 1
    return timed
