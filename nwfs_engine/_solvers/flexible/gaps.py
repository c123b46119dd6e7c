"""What is known about the starts of a small plan: a least gap between every two of them.

`gaps[i, j]` is at most start j − start i. Unit 0 is time 0 itself, and the pins are its operations.
"""

from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.plant.kernels import Stretches, fit

DURATION, DUE, WEIGHT = range(3)
UNIT, BEGIN, END, INTERCHANGEABLE = range(4)
# The limits on a schedule. At the most lateness allowed, the last one holds for the makespan.
MOST_LATENESS, MOST_MAKESPAN, MOST_TOTAL, MAKESPAN_IF_AS_LATE = range(4)
FAILED, UNCHANGED, TIGHTENED = range(3)
UNKNOWN = -(2**60)


class Puzzle(NamedTuple):
    """`operations` have times from their unit's start, and `rivals` pairs any that can meet.

    Between two of them lies the changeover `direct` if they are neighbours, and `least` anyhow.
    `alike[machine]` has a bit for each machine that nothing tells apart from it, and a row of
    `groups` the bits and the number of one stage's machines.
    """

    units: np.ndarray
    operations: np.ndarray
    rivals: np.ndarray
    direct: np.ndarray
    least: np.ndarray
    calendar: np.ndarray
    alike: np.ndarray
    groups: np.ndarray
    in_order_of_time: bool
    stretches: Stretches
    pinned: np.ndarray
    horizon: int


@kernel
def require(gaps: np.ndarray, first: int, second: int, gap: int) -> int:
    """Unit `second` starts at least `gap` after unit `first`."""
    if gap <= gaps[first, second]:
        return UNCHANGED
    if gap + gaps[second, first] > 0:
        return FAILED
    for before in range(len(gaps)):
        through = gaps[before, first] + gap
        if through > gaps[before, second]:
            for after in range(len(gaps)):
                gaps[before, after] = max(gaps[before, after], through + gaps[second, after])
    return TIGHTENED


@kernel
def lead(puzzle: Puzzle, first: int, second: int) -> int:
    """The gap between their units' starts if operation `first` runs before `second`."""
    operations = puzzle.operations
    return operations[first, END] + puzzle.least[first, second] - operations[second, BEGIN]


@kernel
def room(puzzle: Puzzle, gaps: np.ndarray, first: int, second: int) -> int:
    """The play that is left if operation `first` runs before `second`; negative if it cannot."""
    units = puzzle.operations[:, UNIT]
    return -gaps[units[second], units[first]] - lead(puzzle, first, second)


@kernel
def is_single(machines: int) -> bool:
    return machines & (machines - 1) == 0


@kernel
def _within_limits(puzzle: Puzzle, gaps: np.ndarray, limits: np.ndarray) -> int:
    units, lateness, total = puzzle.units, puzzle.pinned[0], puzzle.pinned[2]
    for unit in range(1, len(gaps)):
        end = gaps[0, unit] + units[unit, DURATION]
        lateness += units[unit, WEIGHT] * max(end - units[unit, DUE], 0)
        total += end
    spare = limits[MOST_LATENESS] - lateness
    makespan = limits[MOST_MAKESPAN] if spare else limits[MAKESPAN_IF_AS_LATE]
    if spare < 0 or total > limits[MOST_TOTAL] or puzzle.pinned[1] > makespan:
        return FAILED
    outcome = UNCHANGED
    for unit in range(1, len(gaps)):
        end = gaps[0, unit] + units[unit, DURATION]
        latest = min(makespan, end + limits[MOST_TOTAL] - total)
        if units[unit, WEIGHT]:
            latest = min(latest, max(end, units[unit, DUE]) + spare // units[unit, WEIGHT])
        effect = require(gaps, unit, 0, units[unit, DURATION] - latest)
        if effect == FAILED:
            return FAILED
        outcome = max(outcome, effect)
    return outcome


@kernel
def _in_open_time(puzzle: Puzzle, gaps: np.ndarray, options: np.ndarray) -> int:
    operations, outcome = puzzle.operations, UNCHANGED
    for operation in range(len(operations)):
        unit, begin = operations[operation, UNIT], operations[operation, BEGIN]
        time, length, soonest = gaps[0, unit] + begin, operations[operation, END] - begin, -UNKNOWN
        for machine in range(len(puzzle.calendar) if unit else 0):
            if options[operation] >> machine & 1:
                soonest = min(
                    soonest, fit(puzzle.stretches, puzzle.calendar[machine], time, length)
                )
        if unit and soonest > time:
            outcome = require(gaps, 0, unit, soonest - begin)
            if outcome == FAILED:
                break
    return outcome


@kernel
def _one_at_a_time(puzzle: Puzzle, gaps: np.ndarray, options: np.ndarray) -> int:
    """Where two operations on one machine cannot run one way round, they run the other."""
    units, outcome = puzzle.operations[:, UNIT], UNCHANGED
    for pair in range(len(puzzle.rivals)):
        first, second = puzzle.rivals[pair, 0], puzzle.rivals[pair, 1]
        if options[first] != options[second] or not is_single(options[first]):
            continue
        if room(puzzle, gaps, first, second) < 0:
            first, second = second, first
        elif room(puzzle, gaps, second, first) >= 0:
            continue
        effect = require(gaps, units[first], units[second], lead(puzzle, first, second))
        if effect == FAILED:
            return FAILED
        outcome = max(outcome, effect)
    return outcome


@kernel
def is_overloaded(puzzle: Puzzle, gaps: np.ndarray, options: np.ndarray, spans: np.ndarray) -> bool:
    """Whether a group of machines has more to do between two times than it can.

    `spans` is room for each operation's earliest start, latest end and length.
    """
    operations = puzzle.operations
    for group in range(len(puzzle.groups)):
        machines, size, count = puzzle.groups[group, 0], puzzle.groups[group, 1], 0
        for operation in range(len(operations)):
            unit, begin, end = (
                operations[operation, UNIT],
                operations[operation, BEGIN],
                operations[operation, END],
            )
            if options[operation] & ~machines == 0 and unit:
                spans[0, count], spans[1, count] = gaps[0, unit] + begin, end - gaps[unit, 0]
                spans[2, count] = end - begin
                count += 1
        for first in range(count):
            for last in range(count):
                opens, closes, work = spans[0, first], spans[1, last], 0
                if opens < closes < -UNKNOWN // 128:
                    for other in range(count):
                        length = spans[2, other]
                        early, late = (
                            spans[0, other] + length - opens,
                            closes - spans[1, other] + length,
                        )
                        work += max(min(length, early, late, closes - opens), 0)
                    if work > size * (closes - opens):
                        return True
    return False


@kernel
def tighten(puzzle: Puzzle, gaps: np.ndarray, options: np.ndarray, limits: np.ndarray) -> int:
    """One round of deductions. `options` has a bit for each machine that an operation may take."""
    by_limits = _within_limits(puzzle, gaps, limits)
    if by_limits == FAILED:
        return FAILED
    by_rivals = _one_at_a_time(puzzle, gaps, options)
    if by_rivals != UNCHANGED or not len(puzzle.stretches.opens):
        return by_rivals
    return _in_open_time(puzzle, gaps, options)
