"""Branch and bound over every start and machine of a small plan.

Each node runs all units at their earliest starts. If machines can be found for that, nothing in the
node is better. If not, it splits on the clash: one operation before another or not, or an operation
on a machine or not.
"""

from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.flexible.gaps import (
    BEGIN,
    DURATION,
    END,
    FAILED,
    INTERCHANGEABLE,
    TIGHTENED,
    UNCHANGED,
    UNIT,
    UNKNOWN,
    Puzzle,
    is_overloaded,
    is_single,
    lead,
    require,
    room,
    tighten,
)
from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.kernels.moves import copy_into
from nwfs_engine._solvers.plant.kernels import after_work, fit

DEPTH, INCOMPLETE = range(2)
# What to do at a node, with two numbers: operations, or an operation and a machine.
BEFORE, ON_MACHINE, RETRY, DEAD_END, SOLVED = range(5)
_NONE = -1

Step = tuple[int, int, int]


class Tree(NamedTuple):
    """`gaps`, `options` and `steps` are by depth. After SOLVED, `machines` is by operation."""

    gaps: np.ndarray
    options: np.ndarray
    steps: np.ndarray
    state: np.ndarray
    machines: np.ndarray
    by_time: np.ndarray
    last: np.ndarray
    spans: np.ndarray


@kernel
def _time(puzzle: Puzzle, gaps: np.ndarray, operation: int, edge: int) -> int:
    return gaps[0, puzzle.operations[operation, UNIT]] + puzzle.operations[operation, edge]


@kernel
def _delay(puzzle: Puzzle, gaps: np.ndarray, first: int, second: int) -> int:
    """How much later `second` has to be for `first` to run before it."""
    ready = _time(puzzle, gaps, first, END) + puzzle.least[first, second]
    return ready - _time(puzzle, gaps, second, BEGIN)


@kernel
def _worst_overlap(puzzle: Puzzle, gaps: np.ndarray, options: np.ndarray) -> Step:
    """Among operations whose machine is settled, the pair that costs most either way round."""
    worst, step = 0.0, (SOLVED, 0, 0)
    for pair in range(len(puzzle.rivals)):
        first, second = puzzle.rivals[pair, 0], puzzle.rivals[pair, 1]
        if options[first] == options[second] and is_single(options[first]):
            one, other = _delay(puzzle, gaps, first, second), _delay(puzzle, gaps, second, first)
            if one > 0 and other > 0 and float(one) * other > worst:
                worst = float(one) * other
                step = (BEFORE, first, second) if one <= other else (BEFORE, second, first)
    return step


@kernel
def _is_before(puzzle: Puzzle, gaps: np.ndarray, first: int, second: int) -> bool:
    units = puzzle.operations[:, UNIT]
    return gaps[units[first], units[second]] >= lead(puzzle, first, second)


@kernel
def _ready_after(puzzle: Puzzle, gaps: np.ndarray, machine: int, first: int, second: int) -> int:
    end, needed = _time(puzzle, gaps, first, END), puzzle.direct[first, second]
    return after_work(puzzle.stretches, puzzle.calendar[machine], end, needed)


@kernel
def _mend_changeover(
    puzzle: Puzzle, gaps: np.ndarray, options: np.ndarray, machine: int, first: int, second: int
) -> Step:
    """The changeover between two neighbours is due in full, unless a third can come between."""
    operations, least = puzzle.operations, puzzle.least
    if not _is_before(puzzle, gaps, first, second):
        return BEFORE, first, second
    for third in range(len(operations)):
        length = (operations[third, END] - operations[third, BEGIN]) * (operations[third, UNIT] > 0)
        if (
            third != first
            and third != second
            and options[third] >> machine & 1
            and least[first, third] + length + least[third, second] < puzzle.direct[first, second]
            and min(room(puzzle, gaps, first, third), room(puzzle, gaps, third, second)) >= 0
        ):
            if not is_single(options[third]):
                return ON_MACHINE, third, machine
            if _is_before(puzzle, gaps, first, third):
                return BEFORE, third, second
            return BEFORE, first, third
    unit, begin = operations[second, UNIT], operations[second, BEGIN]
    gap = operations[first, END] + puzzle.direct[first, second] - begin
    ready = _ready_after(puzzle, gaps, machine, first, second)
    if require(gaps, operations[first, UNIT], unit, gap) == FAILED:
        return DEAD_END, 0, 0
    return DEAD_END if require(gaps, 0, unit, ready - begin) == FAILED else RETRY, 0, 0


@kernel
def _thin_out(puzzle: Puzzle, tree: Tree, gaps: np.ndarray, machines: int, extra: int) -> Step:
    """One operation more than there are interchangeable machines: some two must not overlap."""
    count, least, step = len(tree.last), -UNKNOWN, (DEAD_END, 0, 0)
    for one in range(-1, count):
        for other in range(-1, count if one < 0 or machines >> one & 1 else -1):
            if one != other and (other < 0 or machines >> other & 1):
                first = extra if one < 0 else tree.last[one]
                second = extra if other < 0 else tree.last[other]
                delay = _delay(puzzle, gaps, first, second)
                if delay < least and room(puzzle, gaps, first, second) >= 0:
                    least, step = delay, (BEFORE, first, second)
    return step


@kernel
def _sort_by_time(puzzle: Puzzle, gaps: np.ndarray, order: np.ndarray) -> None:
    for position in range(1, len(order)):
        operation, place = order[position], position
        span = _time(puzzle, gaps, operation, BEGIN), _time(puzzle, gaps, operation, END)
        while place:
            ahead = order[place - 1]
            if (_time(puzzle, gaps, ahead, BEGIN), _time(puzzle, gaps, ahead, END)) <= span:
                break
            order[place], place = ahead, place - 1
        order[place] = operation


@kernel
def _assign(
    puzzle: Puzzle, tree: Tree, gaps: np.ndarray, options: np.ndarray, choosing: bool
) -> Step:
    """Gives the operations machines in order of time, until one finds none.

    Unless `choosing`, it leaves out those for which it matters which machine they get.
    """
    tree.last[:] = _NONE
    for operation in tree.by_time:
        begin, end = _time(puzzle, gaps, operation, BEGIN), _time(puzzle, gaps, operation, END)
        chosen, least_wait = _NONE, -UNKNOWN
        settled = is_single(options[operation]) or puzzle.operations[operation, INTERCHANGEABLE] > 0
        if not (settled or choosing):
            continue
        for machine in range(len(tree.last)):
            if options[operation] >> machine & 1:
                last, calendar = tree.last[machine], puzzle.calendar[machine]
                ready = (
                    begin if last == _NONE else _ready_after(puzzle, gaps, machine, last, operation)
                )
                if puzzle.operations[operation, UNIT]:
                    ready = fit(puzzle.stretches, calendar, max(ready, begin), end - begin)
                if ready - begin < least_wait:
                    chosen, least_wait = machine, ready - begin
        if least_wait > 0:
            last = tree.last[chosen]
            if puzzle.operations[operation, INTERCHANGEABLE]:
                return _thin_out(puzzle, tree, gaps, options[operation], operation)
            if not is_single(options[operation]):
                return ON_MACHINE, operation, chosen
            if not is_single(options[last]):
                return ON_MACHINE, last, chosen
            return _mend_changeover(puzzle, gaps, options, chosen, last, operation)
        tree.machines[operation], tree.last[chosen] = chosen, operation
    return SOLVED, 0, 0


@kernel
def _next_step(puzzle: Puzzle, tree: Tree, gaps: np.ndarray, options: np.ndarray) -> Step:
    """Clashes that need no choice of a machine come first, since each choice doubles the tree."""
    step = (SOLVED, 0, 0) if puzzle.in_order_of_time else _worst_overlap(puzzle, gaps, options)
    if step[0] == SOLVED:
        _sort_by_time(puzzle, gaps, tree.by_time)
    for choosing in range(2):
        if step[0] == SOLVED:
            step = _assign(puzzle, tree, gaps, options, choosing > 0)
    return step


@kernel
def _passes_horizon(puzzle: Puzzle, gaps: np.ndarray) -> bool:
    makespan = 0
    for unit in range(1, len(gaps)):
        makespan = max(makespan, gaps[0, unit] + puzzle.units[unit, DURATION])
    return makespan > puzzle.horizon


@kernel
def _descend(puzzle: Puzzle, tree: Tree, depth: int, step: Step) -> bool:
    """Makes the node at `depth` from the one above and `step`. False if it is empty."""
    gaps, options, units = tree.gaps[depth], tree.options[depth], puzzle.operations[:, UNIT]
    for row in range(len(gaps)):
        copy_into(gaps[row], tree.gaps[depth - 1, row])
    copy_into(options, tree.options[depth - 1])
    action, first, second = step
    if action == ON_MACHINE:
        options[first] = 1 << second
        return True
    return require(gaps, units[first], units[second], lead(puzzle, first, second)) != FAILED


@kernel
def _rule_out(puzzle: Puzzle, gaps: np.ndarray, options: np.ndarray, step: np.ndarray) -> bool:
    """Takes the other branch of `step`. False if that is empty."""
    if step[0] == BEFORE:
        units, gap = puzzle.operations[:, UNIT], 1 - lead(puzzle, step[1], step[2])
        return require(gaps, units[step[2]], units[step[1]], gap) != FAILED
    # A machine that every operation regards as it does this one would fare no better.
    alike, machine = puzzle.alike[step[2]], step[2]
    for operation in range(len(options)):
        if puzzle.operations[operation, UNIT]:
            alike &= (
                options[operation] if options[operation] >> machine & 1 else ~options[operation]
            )
    options[step[1]] &= ~alike
    return options[step[1]] != 0


@kernel
def explore(puzzle: Puzzle, tree: Tree, limits: np.ndarray, rounds: int) -> tuple[bool, int]:
    """Returns whether it has stopped at a schedule within `limits`, and the rounds that it took."""
    depth = tree.state[DEPTH]
    for done in range(rounds):
        gaps, options = tree.gaps[depth], tree.options[depth]
        outcome, step = tighten(puzzle, gaps, options, limits), (DEAD_END, 0, 0)
        if outcome == UNCHANGED and _passes_horizon(puzzle, gaps):
            tree.state[INCOMPLETE], outcome = True, FAILED
        if outcome == TIGHTENED:
            continue
        if outcome == UNCHANGED and not is_overloaded(puzzle, gaps, options, tree.spans):
            step = _next_step(puzzle, tree, gaps, options)
        action = step[0]
        if action == SOLVED:
            return True, done + 1
        if action <= ON_MACHINE and depth + 1 == len(tree.gaps):
            tree.state[INCOMPLETE], action = True, DEAD_END
        if action <= ON_MACHINE:
            tree.steps[depth, 0], tree.steps[depth, 1], tree.steps[depth, 2] = step
            depth += 1
            if not _descend(puzzle, tree, depth, step):
                action = DEAD_END
        if action == DEAD_END:
            depth -= 1
            while depth >= 0 and not _rule_out(
                puzzle, tree.gaps[depth], tree.options[depth], tree.steps[depth]
            ):
                depth -= 1
        tree.state[DEPTH] = depth
        if depth < 0:
            return False, done + 1
    return False, rounds
