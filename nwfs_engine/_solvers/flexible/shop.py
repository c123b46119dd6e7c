"""A plant's routes and machines as the tables that the kernels read."""

import numpy as np

from nwfs_engine._model.timetable import NO_MACHINE
from nwfs_engine._solvers.flexible import booking
from nwfs_engine._solvers.flexible.booking import Bookings, Shop
from nwfs_engine._solvers.goals import Solution
from nwfs_engine._solvers.plant.kernels import ALWAYS_OPEN, NO_TABLE
from nwfs_engine._solvers.plant.problem import PlantProblem

# Places tried in about a millisecond.
EFFORT_PER_WORK = 32_000


def needs_machine(problem: PlantProblem) -> np.ndarray:
    """By [kind, stage]: whether the kind has a step there."""
    return ~problem.skipped & np.array([bool(pool) for pool in problem.timetable.pools])


def steps_in_use(problem: PlantProblem, kinds: np.ndarray) -> np.ndarray:
    """By [unit, step], in a table as wide as the longest route."""
    steps = needs_machine(problem).sum(axis=1)
    return np.arange(steps.max()) < steps[kinds, None]


def solution_by_step(
    problem: PlantProblem, kinds: np.ndarray, starts: np.ndarray, machines: np.ndarray
) -> Solution:
    """From machines by step, as the kernels have them."""
    by_stage = np.full((len(kinds), problem.timetable.stages), NO_MACHINE, dtype=np.int64)
    by_stage[needs_machine(problem)[kinds]] = machines[steps_in_use(problem, kinds)]
    return problem.solution(kinds, starts, by_stage)


def machine_groups(problem: PlantProblem) -> list[frozenset[int]]:
    """Each stage's machines, joined with those of the stages that share one."""
    groups: list[frozenset[int]] = []
    for pool in map(frozenset, filter(None, problem.timetable.pools)):
        apart = [group for group in groups if not group & pool]
        groups = [*apart, pool.union(*(group for group in groups if group & pool))]
    return groups


def shop_of(problem: PlantProblem) -> Shop:
    pools, has_step = problem.timetable.pools, needs_machine(problem)
    kind, stage = np.nonzero(has_step)
    sizes, counts = np.array([len(pool) for pool in pools]), has_step.sum(axis=1)
    heads, tails = problem.heads[kind, stage], problem.tails[kind, stage]
    steps = stage, heads, tails - heads, (sizes.cumsum() - sizes)[stage], sizes[stage]
    kinds = counts.cumsum() - counts, counts, problem.length, problem.release
    return Shop(
        np.stack([*kinds, problem.due, problem.weight, problem.product], axis=1, dtype=np.int64),
        np.stack(steps, axis=1, dtype=np.int64),
        np.array([machine for pool in pools for machine in pool], dtype=np.int64),
        problem.stretches,
        problem.changeovers,
        problem.horizon,
        problem.timetable.in_order,
    )


def changing_machines(problem: PlantProblem) -> np.ndarray:
    changing = np.zeros(problem.timetable.machines, dtype=np.bool_)
    for pool, table in zip(problem.timetable.pools, problem.changeovers.table, strict=True):
        changing[list(pool)] |= table != NO_TABLE
    return changing


def bookings_of_pins(problem: PlantProblem) -> Bookings:
    """With room for every operation that each machine could be given."""
    timetable, pins = problem.timetable, problem.pinned_operations
    pins = pins.subset(pins.machine >= 0)
    taken = 1 + np.bincount(pins.machine, minlength=timetable.machines)
    room = taken.copy()
    for pool, units in zip(timetable.pools, problem.counts @ needs_machine(problem), strict=True):
        room[list(pool)] += units
    machines = np.zeros((timetable.machines, 7), dtype=np.int64)
    machines[:, booking.BOTTOM] = bottom = room.cumsum() - room
    machines[:, booking.TOP] = machines[:, booking.CURSOR] = bottom + taken
    machines[:, booking.CALENDAR] = problem.calendar
    machines[:, booking.CHANGING] = changing_machines(problem)
    machines[:, booking.OPEN_TO] = np.where(problem.calendar == ALWAYS_OPEN, 2**62, -1)
    booked = np.zeros((room.sum(), 4), dtype=np.int64)
    booked[bottom, booking.BEGIN], booked[bottom, booking.MADE] = -1, problem.first_product
    places = (
        bottom[pins.machine] + 1 + np.arange(len(pins)) - pins.machine.searchsorted(pins.machine)
    )
    products = problem.product_of_row[list(timetable.pinned_rows)][pins.position]
    booked[places] = np.stack([pins.start, pins.finish, products, pins.stage], axis=1)
    return Bookings(machines, booked, np.zeros(timetable.stages, np.int64), np.zeros(1, np.int64))
