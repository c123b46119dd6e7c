"""Beam search: schedules are built in order of start, and the most promising are kept each time."""

from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.flexible import extending
from nwfs_engine._solvers.flexible.booking import Shop
from nwfs_engine._solvers.flexible.extending import Guide, Layers, Outlook, Path, extend
from nwfs_engine._solvers.flexible.shop import (
    EFFORT_PER_WORK,
    bookings_of_pins,
    machine_groups,
    needs_machine,
    solution_by_step,
)
from nwfs_engine._solvers.goals import Goal, Solution
from nwfs_engine._solvers.lanes import Steps
from nwfs_engine._solvers.plant.kernels import ALWAYS_OPEN
from nwfs_engine._solvers.plant.problem import PlantProblem

_MEMORY = 60 * 2**20


class Taste(NamedTuple):
    """How a pass judges partial schedules. A kind with a higher price goes sooner.

    `slowness` is the time that a tick of load takes. `head` says, from 0 to 1, how far between the
    soonest and the usual arrival at a group its idle time counts as lost. The units next in
    turn are expected at `pace` times the guide's, and count as due `margins` sooner than they are.
    """

    slowness: float
    head: float
    prices: np.ndarray
    window: int
    lateness_weight: float
    pace: float
    margins: np.ndarray


class Beam:
    def __init__(self, problem: PlantProblem, shop: Shop) -> None:
        self._problem, self._shop, has_step = problem, shop, needs_machine(problem)
        groups, pools = machine_groups(problem), problem.timetable.pools
        self._group = np.zeros(problem.timetable.machines, dtype=np.int64)
        self._share = 1 / np.array([len(group) for group in groups], dtype=np.float64)
        # By [kind, group], per machine.
        self.work = np.zeros((problem.kinds, len(groups)))
        self._heads = np.zeros((2, len(groups)))
        for index, group in enumerate(groups):
            self._group[list(group)] = index
            there = has_step & np.array([bool(group & set(pool)) for pool in pools])
            self.work[:, index] = ((problem.tails - problem.heads) * there).sum(axis=1) / len(group)
            if there.any():
                self._heads[:, index] = problem.heads[there].min(), problem.heads[there].mean()
        load = problem.counts @ self.work
        # How much of the plan's length each kind stands for.
        self.sizes = self.work @ load**3 / max((load**4).sum() ** 0.75, 1)
        busiest = groups[load.argmax()] if groups else ()
        self._clock = max((int(problem.calendar[m]) for m in busiest), default=ALWAYS_OPEN)
        self._columns = extending.MACHINES + int(has_step.sum(axis=1).max())
        self._codes = np.random.default_rng(0).integers(2**50, size=problem.kinds)
        self.widest = max(_MEMORY // (8 * self._columns * (problem.jobs + 9)), 1)

    def run(self, goal: Goal, taste: Taste, guide: Solution, width: int) -> Steps[Solution | None]:
        """Returns the best for `goal` of the schedules that are completed, if any is."""
        problem, floor = self._problem, bookings_of_pins(self._problem)
        outlook, order = self._outlook(taste), self._guide(taste, guide)
        nodes, climb = np.zeros((2, problem.jobs + 1), dtype=np.int64)
        load, done = problem.counts @ outlook.work, np.zeros(problem.kinds, np.int64)
        depth, child = np.zeros(1, np.int64), np.zeros(self._columns, np.int64)
        path = Path(nodes, depth, done, load, load.copy(), climb, child)
        slots = 1 << (4 * width).bit_length()
        tree = np.zeros((problem.jobs + 1, width, self._columns), dtype=np.int64)
        layers = Layers(tree, np.zeros((slots, self._columns), np.int64), np.zeros(slots))
        figures = slice(extending.LATENESS, extending.TOTAL + 1)
        tree[0, 0, figures], size = problem.pinned_figures, 1
        for level in range(problem.jobs):
            layers.scores[:], node = np.inf, 0
            while node < size:
                span = level, node, size
                node = extend(
                    self._shop, floor, order, outlook, path, layers, span, EFFORT_PER_WORK
                )
                yield 0.05 + floor.effort[0] / EFFORT_PER_WORK
            kept = np.flatnonzero(layers.scores < np.inf)
            if len(kept) > width:
                kept = kept[layers.scores[kept].argpartition(width)[:width]]
            # Siblings side by side share most of their bookings.
            kept, size = kept[layers.children[kept, extending.PARENT].argsort()], len(kept)
            tree[level + 1, :size] = layers.children[kept]
        finished = (Solution(m, t, nodes, late) for late, m, t in tree[-1, :size, figures].tolist())
        keys = [goal.key(solution) for solution in finished]
        return self._trace(tree, keys.index(min(keys))) if keys else None

    def _trace(self, tree: np.ndarray, node: int) -> Solution:
        units = np.zeros((self._problem.jobs, self._columns), dtype=np.int64)
        for level in range(self._problem.jobs, 0, -1):
            units[level - 1] = tree[level, node]
            node = tree[level, node, extending.PARENT]
        kinds, starts = units[:, extending.KIND], units[:, extending.START]
        return solution_by_step(self._problem, kinds, starts, units[:, extending.MACHINES :])

    def _outlook(self, taste: Taste) -> Outlook:
        problem, (soonest, usual) = self._problem, self._heads
        return Outlook(
            self._group,
            self._share,
            (soonest + taste.head * (usual - soonest)).astype(np.int64),
            np.column_stack([self.work, taste.prices]),
            float(taste.slowness),
            self._clock,
            self._open_time(problem.due) - problem.length - taste.margins,
            float(taste.lateness_weight),
            self._codes,
        )

    def _guide(self, taste: Taste, guide: Solution) -> Guide:
        assert guide.timing is not None
        problem, by_start = self._problem, guide.timing.starts.argsort(kind="stable")
        kinds, starts = guide.order[1:-1][by_start], guide.timing.starts[by_start]
        repeat, by_kind = np.zeros_like(kinds), kinds.argsort(kind="stable")
        repeat[by_kind] = np.arange(len(kinds)) - kinds[by_kind].searchsorted(kinds[by_kind])
        late = problem.weight[kinds] * (starts + problem.length[kinds] > problem.due[kinds])
        beyond_window = np.append(late[::-1].cumsum()[::-1][taste.window :], [0] * taste.window)
        span = np.ptp(self._open_time(starts))
        pitch = taste.pace * span * self.sizes / max(problem.counts @ self.sizes, 1)
        return Guide(
            kinds, repeat, taste.window, 1.0 + taste.lateness_weight * beyond_window, pitch
        )

    def _open_time(self, times: np.ndarray) -> np.ndarray:
        if self._clock == ALWAYS_OPEN:
            return times
        first, opens, closes, before, *_ = self._problem.stretches
        own = slice(first[self._clock], first[self._clock + 1])
        index = closes[own][:-1].searchsorted(times, side="right")
        return before[own][index] + np.maximum(times - opens[own][index], 0)
