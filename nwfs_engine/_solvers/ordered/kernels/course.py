"""An order with its times and running sums, from which a move is priced and then timed."""

from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.ordered.kernels.timing import Line, lateness_at, next_start, room_to_slip

# Columns of a course, which has a row for each position: the marker, the jobs, and a closing row.
# From LATENESS to SLACK they are sums up to and including the position. LATE_WEIGHT sums the
# priorities of late jobs, DELAYS the delays alone, HELD the waits for an earliest start, and SLACK
# the part of each wait that the jobs before it could use. ENDED is the latest completion up to the
# position, and LAST_END the latest from it on.
# REOPENS is 1 where the line has emptied before the job, because of closed time.
COLUMNS = 12
KIND, UNIT, START, LATENESS, LATE_WEIGHT, TOTAL, DELAYS, HELD, SLACK = range(9)
ENDED, LAST_END, REOPENS = range(9, COLUMNS)


class Move(NamedTuple):
    """Blocks (a, b] and (c, d] trade places around (b, c]. Either block may be empty."""

    a: int
    b: int
    c: int
    d: int


class Figures(NamedTuple):
    """`busy` is the last start less all slack: what the makespan would be if no time were lost."""

    lateness: int
    makespan: int
    total: int
    busy: int


class Estimate(NamedTuple):
    """Hopeful figures after a move, and the shifts of its four parts on which they rest."""

    figures: Figures
    shifts: tuple[int, int, int, int]


@kernel
def at(course: np.ndarray, position: int, column: int) -> int:
    # An unsigned index spares the test for counting from the end.
    return course[np.uint64(position), column]


@kernel
def _between(course: np.ndarray, after: int, last: int, column: int) -> int:
    return at(course, last, column) - at(course, after, column)


@kernel
def _slack(line: Line, before: int, began: int, kind: int, start: int) -> int:
    wait = start - began - line.delay[np.uint64(before), np.uint64(kind)]
    return room_to_slip(line.closing, before, began, wait) if wait else 0


@kernel
def retime(line: Line, course: np.ndarray, after: int) -> Figures:
    """Bring the course up to date behind position `after`."""
    jobs = len(course) - 2
    for position in range(after + 1, jobs + 1):
        row, above = course[np.uint64(position)], course[np.uint64(position - 1)]
        before, began, kind = above[KIND], above[START], row[KIND]
        start = next_start(line, before, began, kind)
        own, delay = np.uint64(kind), line.delay[np.uint64(before), np.uint64(kind)]
        row[START] = start
        row[LATENESS] = above[LATENESS] + lateness_at(line, kind, start)
        row[LATE_WEIGHT] = above[LATE_WEIGHT] + line.weight[own] * (start > line.latest[own])
        row[TOTAL] = above[TOTAL] + start + line.duration[own]
        row[ENDED] = max(above[ENDED], start + line.duration[own])
        row[DELAYS] = above[DELAYS] + delay
        row[HELD] = above[HELD] + max(line.release[own] - began - delay, 0)
        row[REOPENS] = start > max(
            began + max(delay, line.span[np.uint64(before)]), line.release[own]
        )
        row[SLACK] = above[SLACK] + _slack(line, before, began, kind, start)
    end = 0
    for position in range(jobs, 0, -1):
        row = course[np.uint64(position)]
        end = max(end, row[START] + line.duration[np.uint64(row[KIND])])
        if position <= after and end == row[LAST_END]:
            break
        row[LAST_END] = end
    last = course[jobs]
    return Figures(last[LATENESS], last[ENDED], last[TOTAL], last[START] - last[SLACK])


@kernel
def _delay(line: Line, course: np.ndarray, first: int, second: int) -> int:
    return line.delay[np.uint64(at(course, first, KIND)), np.uint64(at(course, second, KIND))]


@kernel
def _bridge(
    line: Line, course: np.ndarray, ends: tuple[int, int], block: tuple[int, int]
) -> tuple[int, int, int]:
    """The time from one of the `ends` through a block to the other.

    Also that time, closed time aside, if the line empties before the block, and if it does after.
    """
    (left, right), (after, last) = ends, block
    emptying = line.span[np.uint64(at(course, left, KIND))]
    if after == last:
        return _delay(line, course, left, right), emptying, emptying
    inside = _between(course, after + 1, last, DELAYS)
    into, out = _delay(line, course, left, after + 1), _delay(line, course, last, right)
    span = line.span[np.uint64(at(course, last, KIND))]
    return into + inside + out, emptying + inside + out, into + inside + span


@kernel
def _exchange(line: Line, course: np.ndarray, old: tuple[int, int], new: tuple[int, int]) -> int:
    """How much more time the block `new` takes than `old`, in its place."""
    ends = old[0], old[1] + 1
    was, will_be = _bridge(line, course, ends, old), _bridge(line, course, ends, new)
    before, behind = at(course, old[0] + 1, REOPENS), at(course, old[1] + 1, REOPENS)
    if before or behind:
        return min(will_be[1], will_be[2]) - (was[1] if before else was[2])
    return will_be[0] - was[0]


@kernel
def _absorb(shift: int, slack: int) -> tuple[int, int]:
    """A hopeful shift for jobs with `slack` among them, and the shift that they pass on."""
    if shift > 0:
        return max(shift - slack, 0), max(shift - slack, 0)
    return shift, 0 if slack else shift


@kernel
def _block_shift(line: Line, course: np.ndarray, left: int, began: int, first: int) -> int:
    release = line.release[np.uint64(at(course, first, KIND))]
    return max(began + _delay(line, course, left, first), release) - at(course, first, START)


@kernel
def estimate(line: Line, course: np.ndarray, now: Figures, move: Move) -> Estimate:
    """Price a move in constant time. Where no job waits, the true figures are never lower."""
    a, b, c, d = move
    jobs = len(course) - 2
    front, back = _exchange(line, course, (a, b), (c, d)), _exchange(line, course, (c, d), (a, b))
    freed = _between(course, a, b, HELD)
    middle, passed = _absorb(front - freed, max(_between(course, a, c, SLACK) - freed, 0))
    freed = _between(course, c, d, HELD)
    rest, end = _absorb(passed + back - freed, max(_between(course, c, jobs, SLACK) - freed, 0))
    ahead = _block_shift(line, course, a, at(course, a, START), c + 1)
    behind = _block_shift(line, course, c, at(course, c, START) + passed, a + 1)
    lateness = (
        now.lateness
        + _late_change(course, c, d, ahead)
        + _late_change(course, b, c, middle)
        + _late_change(course, a, b, behind)
        + _late_change(course, d, jobs, rest)
    )
    total = now.total + ahead * (d - c) + middle * (c - b) + behind * (b - a) + rest * (jobs - d)
    makespan = at(course, d + 1, LAST_END) + end
    busy = now.busy + front + back
    if d == jobs:
        last = at(course, b if b > a else c, KIND)
        makespan = at(course, jobs, START) + end + line.duration[np.uint64(last)]
    return Estimate(Figures(lateness, makespan, total, busy), (ahead, middle, behind, rest))


@kernel
def _late_change(course: np.ndarray, after: int, last: int, shift: int) -> int:
    """The least change in a block's lateness if all of it shifts."""
    change = shift * _between(course, after, last, LATE_WEIGHT)
    return max(change, -_between(course, after, last, LATENESS))


@kernel
def try_out(
    line: Line, course: np.ndarray, move: Move, hope: Estimate, too_late: float, patience: int
) -> tuple[bool, Figures, int]:
    """Time a move: whether it got to the end, the figures if so, and the jobs timed.

    It gives up when the lateness is set to pass `too_late`, or when jobs have been pushed past more
    than `patience` waits. Jobs that start when they did before are skipped.
    """
    a, b, c, d = move
    jobs = len(course) - 2
    before, began = at(course, a, KIND), at(course, a, START)
    lateness, total, slack = at(course, a, LATENESS), at(course, a, TOTAL), at(course, a, SLACK)
    makespan = at(course, a, ENDED)
    expected, timed = hope.figures.lateness, 0
    for part in range(4):
        after, last = ((c, d), (b, c), (a, b), (d, jobs))[part]
        shift = hope.shifts[part]
        # What is expected of all other parts.
        expected -= _between(course, after, last, LATENESS)
        expected -= _late_change(course, after, last, shift) + lateness
        for position in range(after + 1, last + 1):
            kind = at(course, position, KIND)
            start = next_start(line, before, began, kind)
            spare = _slack(line, before, began, kind, start)
            end = start + line.duration[np.uint64(kind)]
            lateness += lateness_at(line, kind, start)
            total, slack, makespan = total + end, slack + spare, max(makespan, end)
            before, began, timed = kind, start, timed + 1
            if start == at(course, position, START):
                lateness += _between(course, position, last, LATENESS)
                total += _between(course, position, last, TOTAL)
                slack += _between(course, position, last, SLACK)
                makespan = max(makespan, _latest_end(line, course, position, last))
                before, began = at(course, last, KIND), at(course, last, START)
                break
            to_come = _between(course, position, last, LATENESS)
            to_come += _late_change(course, position, last, shift)
            if spare and part & 1 and start > at(course, position, START):
                patience -= 1
            if expected + lateness + to_come > too_late or patience < 0:
                return False, hope.figures, timed
        expected += lateness
    return True, Figures(lateness, makespan, total, began - slack), timed


@kernel
def _latest_end(line: Line, course: np.ndarray, after: int, last: int) -> int:
    if at(course, last, ENDED) > at(course, after, ENDED):
        return at(course, last, ENDED)
    end = 0
    for position in range(after + 1, last + 1):
        end = max(end, at(course, position, START) + line.duration[at(course, position, KIND)])
    return end
