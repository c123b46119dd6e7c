"""The exact search of a small flexible plan: setting it up, and what its outcome proves."""

from itertools import cycle

import numpy as np

from nwfs_engine._model.timetable import NO_MACHINE
from nwfs_engine._solvers.findings import Empty, Findings
from nwfs_engine._solvers.flexible.branching import DEPTH, INCOMPLETE, Tree, explore
from nwfs_engine._solvers.flexible.gaps import UNKNOWN, Puzzle
from nwfs_engine._solvers.flexible.shop import changing_machines, needs_machine
from nwfs_engine._solvers.goals import UNLIMITED, Goal, Solution
from nwfs_engine._solvers.lanes import Steps
from nwfs_engine._solvers.plant.kernels import NO_TABLE
from nwfs_engine._solvers.plant.problem import PlantProblem

# Machines are bits of one integer.
MOST_UNITS, _MOST_OPERATIONS, _MOST_MACHINES = 25, 200, 62
_DEEPEST = 1500
_PAIRS_PER_WORK = 300_000


def fits_exact_search(problem: PlantProblem) -> bool:
    """Not with times of 0 between changeovers, whose order at one instant it does not search."""
    has_step, changing = needs_machine(problem), changing_machines(problem)
    timetable, pins = problem.timetable, problem.pinned_operations
    changes = np.array([changing[list(pool)].any() for pool in timetable.pools])
    instant_pins = (pins.start == pins.finish) & changes[pins.stage]
    return (
        problem.jobs <= MOST_UNITS
        and timetable.machines <= _MOST_MACHINES
        and problem.counts @ has_step.sum(axis=1) + (pins.finish >= problem.release.min()).sum()
        <= _MOST_OPERATIONS
        and not (has_step & changes & (problem.heads == problem.tails)).any()
        and not instant_pins.any()
    )


class ExactSearch:
    def __init__(self, problem: PlantProblem) -> None:
        self._problem, timetable = problem, problem.timetable
        self._kinds = np.repeat(np.arange(problem.kinds), problem.counts)
        self._has_step = needs_machine(problem)[self._kinds]
        unit, stage = np.nonzero(self._has_step)
        kind, fixed = self._kinds[unit], _fixed_operations(problem)
        free = [
            unit + 1,
            problem.heads[kind, stage],
            problem.tails[kind, stage],
            problem.product[kind],
            stage,
        ]
        pools = np.array([sum(1 << machine for machine in pool) for pool in timetable.pools])
        table = np.vstack([np.stack([*free, pools[stage]], axis=1), fixed]).astype(np.int64)
        unit, begin, end, product, stage, self._options = table.T.copy()
        shared = (self._options[:, None] & self._options) != 0
        rivals = np.argwhere(np.triu(shared & (unit[:, None] != unit)))
        direct = _changeovers(problem, product, stage) * (unit[:, None] != unit)
        alike = _alike(problem, fixed)
        plain = _interchangeable(problem, alike)[stage] & (unit > 0)
        units = np.stack([problem.length, problem.due, problem.weight], axis=1)[[0, *self._kinds]]
        self._puzzle = Puzzle(
            units,
            np.stack([unit, begin, end, plain], axis=1),
            np.ascontiguousarray(rivals),
            direct,
            _least_gaps(np.where(shared, direct, UNLIMITED), (end - begin) * (unit > 0)),
            problem.calendar,
            alike,
            np.array([(bits, bits.bit_count()) for bits in set(pools.tolist())], dtype=np.int64),
            False,
            problem.stretches,
            np.array(problem.pinned_figures, dtype=np.int64),
            problem.horizon,
        )

    def run(self, goal: Goal, findings: Findings) -> Steps[None]:
        """Two trees take turns: one splits on the costliest clash, and one on the earliest."""
        puzzle, own = self._puzzle, findings.best(goal)
        searches = [(puzzle._replace(in_order_of_time=way), self._root()) for way in (False, True)]
        size = 200 + len(puzzle.rivals) + len(puzzle.units) ** 2 + 8 * len(puzzle.operations)
        size += len(puzzle.operations) * len(puzzle.units) ** 2 // 12
        for puzzle, tree in cycle(searches):
            own = min(own, findings.best(goal), key=goal.key)
            limits = _limits(goal, own, findings.lateness_bound(goal.cap))
            found, rounds = explore(puzzle, tree, np.array(limits), 1 + _PAIRS_PER_WORK // size)
            if found:
                yield (own := self._solution(tree))
            yield 0.03 + rounds * size / _PAIRS_PER_WORK
            if tree.state[DEPTH] < 0:
                break
        if not tree.state[INCOMPLETE]:
            lateness, makespan, total, makespan_if_as_late = limits
            yield Empty(lateness - 1, makespan, total)
            yield Empty(lateness, makespan_if_as_late, total)

    def _root(self) -> Tree:
        problem, count, size = self._problem, len(self._options), len(self._kinds) + 1
        known = np.zeros((_DEEPEST, size, size), dtype=np.int64)
        root = known[0]
        root[:] = UNKNOWN
        root[0, 1:], root[1:, 0] = problem.release[self._kinds], -problem.last_chance[self._kinds]
        # Twins may as well start in the order of their numbers.
        root[1:, 1:][np.triu(self._kinds[:, None] == self._kinds)] = root[0, 0] = 0
        np.maximum(root, root[:, :1] + root[:1], out=root)
        options = np.zeros((_DEEPEST, count), dtype=np.int64)
        options[0] = self._options
        steps, state = np.zeros((_DEEPEST, 3), np.int64), np.zeros(2, np.int64)
        last, spans = np.zeros_like(problem.calendar), np.zeros((3, count), np.int64)
        machines, by_time = np.zeros(count, np.int64), np.arange(count, dtype=np.int64)
        return Tree(known, options, steps, state, machines, by_time, last, spans)

    def _solution(self, tree: Tree) -> Solution:
        machines = np.full(self._has_step.shape, NO_MACHINE, dtype=np.int64)
        machines[self._has_step] = tree.machines[: self._has_step.sum()]
        return self._problem.solution(self._kinds, tree.gaps[tree.state[DEPTH], 0, 1:], machines)


def _limits(goal: Goal, best: Solution, lateness_bound: int) -> tuple[int, int, int, int]:
    """What a schedule has to stay within to be better than `best`, in the order of `gaps`."""
    within = not goal.key(best)[0]
    if goal.minimise_total:
        return goal.lateness_cap, goal.cap, best.total - 1 if within else UNLIMITED, goal.cap
    if not within:
        return UNLIMITED, UNLIMITED, goal.cap, UNLIMITED
    shorter = best.makespan - 1
    return (
        best.lateness,
        shorter if best.lateness <= lateness_bound else UNLIMITED,
        goal.cap,
        shorter,
    )


def _fixed_operations(problem: PlantProblem) -> np.ndarray:
    """Rows of unit 0, begin, end, product, stage and machine bit: what free units can meet."""
    rows, soonest = [], problem.release.min()
    products = problem.product_of_row[list(problem.timetable.pinned_rows)]
    for machine, first_product in enumerate(problem.first_product):
        pins = problem.pinned_operations.on(machine)
        columns = pins.start, pins.finish, products[pins.position], pins.stage
        booked = [(-1, 0, first_product, 0), *zip(*columns, strict=True)]
        rows += [(0, *row, 1 << machine) for row in booked[(pins.finish <= soonest).sum() :]]
    return np.array(rows, dtype=np.int64).reshape(-1, 6)


def _changeovers(problem: PlantProblem, product: np.ndarray, stage: np.ndarray) -> np.ndarray:
    """From each operation to each other."""
    tables, classes = problem.changeovers, problem.changeovers.product_class[product]
    direct = np.zeros((len(product), len(product)), dtype=np.int64)
    for to, table in enumerate(tables.table[stage]):
        if table != NO_TABLE:
            same, other = tables.same[table, classes], tables.other[table, classes, classes[to]]
            direct[:, to] = np.where(product == product[to], same, other)
    return direct


def _least_gaps(direct: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """A detour by way of other operations can be shorter than a changeover."""
    least = direct.copy()
    for via, length in enumerate(lengths):
        np.minimum(least, least[:, via, None] + length + least[via], out=least)
    return least


def _alike(problem: PlantProblem, fixed: np.ndarray) -> np.ndarray:
    pools = problem.timetable.pools
    traits = [
        (
            calendar,
            [machine in pool for pool in pools],
            fixed[fixed[:, -1] == 1 << machine, :-1].tolist(),
        )
        for machine, calendar in enumerate(problem.calendar)
    ]
    bits = [sum(1 << m for m, theirs in enumerate(traits) if theirs == own) for own in traits]
    return np.array(bits, dtype=np.int64)


def _interchangeable(problem: PlantProblem, alike: np.ndarray) -> np.ndarray:
    """By stage: whether only the number of its machines matters."""
    changing = changing_machines(problem)
    busy = {
        *problem.pinned_operations.machine[problem.pinned_operations.finish > problem.release.min()]
    }
    return np.array(
        [
            len(pool) > 1
            and alike[pool[0]] == sum(1 << machine for machine in pool)
            and not changing[pool[0]]
            and pool[0] not in busy
            for pool in problem.timetable.pools
        ]
    )
