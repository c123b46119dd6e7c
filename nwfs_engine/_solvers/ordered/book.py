"""The order book of a line in order, as its kernels read it."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from nwfs_engine._model.calendars import FOREVER, Calendar
from nwfs_engine._model.increments import increments
from nwfs_engine._model.weeks import merged, without
from nwfs_engine._solvers.goals import Solution
from nwfs_engine._solvers.ordered.kernels import course as columns
from nwfs_engine._solvers.ordered.kernels.timing import Closing, Line, Spans
from nwfs_engine._solvers.plain.problem import Problem, common_divisor
from nwfs_engine._solvers.plant.kernels import ALWAYS_OPEN, NO_TABLE
from nwfs_engine._solvers.plant.problem import PlantProblem, stretches_of

# The three figures, in the order of `Empty`.
LATENESS, MAKESPAN, TOTAL = range(3)


class Plain(NamedTuple):
    """The shapes on a line without dates or closed time, counted in `unit` ticks.

    `ends` is the time from each one's start to its end there. Where stages with no machine would
    let jobs end out of order, all rest for as long as the briefest.
    """

    problem: Problem
    unit: int
    ends: np.ndarray


class Book:
    """Kinds of one `shape` differ only in their dates and priority. `example` has one of each.

    Index `kinds`, and shape `shapes`, is the marker that leads every order.
    """

    def __init__(self, problem: PlantProblem, abandon: Callable[[], bool] = bool) -> None:
        self.problem, timetable = problem, problem.timetable
        self.counts, self.kinds, self.jobs = problem.counts, problem.kinds, problem.jobs
        self.calendars = timetable.calendars.covering(problem.horizon).calendars
        steps, rows_by_shape, _ = increments(timetable, abandon)
        shape_of_row = {row: shape for shape, rows in enumerate(rows_by_shape) for row in rows}
        self.shapes = len(rows_by_shape)
        self.shape = np.array([*(shape_of_row[rows[0]] for rows in problem.rows), self.shapes])
        self.example = np.unique(self.shape, return_index=True)[1]
        self.shape_counts = np.array([len(rows) for rows in rows_by_shape], dtype=np.int64)

        duration = _with_marker(problem.length)
        lengths = duration[self.example]
        self.shape_delay = np.zeros((self.shapes + 1, self.shapes + 1), dtype=np.int64)
        self.shape_delay[:, :-1] = steps + lengths[:, None] - lengths[:-1]
        # A job with no due date has no weight, and counts as due some time after all the others.
        undated = problem.due[problem.weight > 0].max(initial=0) + problem.length.sum()
        self.line = Line(
            self.shape_delay.take(self.shape, axis=0).take(self.shape, axis=1),
            _with_marker(problem.tails[:, timetable.machines - 1]),
            duration,
            _with_marker(problem.release),
            _with_marker(np.where(problem.weight, problem.due, undated) - problem.length),
            _with_marker(problem.weight),
            _closing(problem, self.calendars),
        )

    @property
    def closing_parts(self) -> int:
        """How many calendars are looked up for a job that meets a closure."""
        return len(self.line.closing.blocks.calendar) + len(self.line.closing.stage)

    @cached_property
    def kind_of_unit(self) -> np.ndarray:
        """Units are numbered shape by shape, and within a shape the most urgent first."""
        kinds = np.repeat(np.arange(self.kinds), self.counts)
        line = self.line
        keys = line.release, -line.weight, np.maximum(line.latest, line.release), self.shape
        return kinds[np.lexsort([key[kinds] for key in keys])]

    @cached_property
    def plain(self) -> Plain:
        duration, span = self.line.duration[self.example], self.line.span[self.example]
        shortest_rest = np.append(np.full(self.shapes, (duration - span)[:-1].min()), 0)
        for ends in (duration, span + shortest_rest):
            steps = self.shape_delay + ends
            steps -= ends[:, None]
            steps[:, -1] = 0
            if steps.min() >= 0:
                break
        if (unit := common_divisor(steps)) > 1:
            steps //= unit
        return Plain(Problem(steps, self.shape_counts), unit, ends)

    def course(self, kinds: np.ndarray | int) -> np.ndarray:
        """For `retime`, from the kinds in running order."""
        course = np.zeros((self.jobs + 2, columns.COLUMNS), dtype=np.int64)
        course[:, columns.KIND] = self.kinds
        course[1:-1, columns.KIND] = kinds
        course[0, [columns.LATENESS, columns.ENDED, columns.TOTAL]] = self.problem.pinned_figures
        return course

    def solutions(self, kinds: np.ndarray) -> Sequence[Solution]:
        """The order as a solution, or none if it runs on to where the calendars are not known."""
        course = self.course(kinds)
        if columns.retime(self.line, course, 0).makespan > self.problem.horizon:
            return []
        return [self.problem.solution(kinds, course[1:-1, columns.START])]


def figures_of(solution: Solution) -> tuple[int, int, int]:
    return solution.lateness, solution.makespan, solution.total


def closures_of(calendar: Calendar) -> list[tuple[int, int]]:
    return without([(0, FOREVER)], list(zip(calendar.opens, calendar.closes, strict=True)))


def _with_marker(values: np.ndarray) -> np.ndarray:
    return np.append(values, 0)


def _closing(problem: PlantProblem, calendars: Sequence[Calendar | None]) -> Closing:
    closed = merged(span for c in set(calendars) if c for span in closures_of(c))
    numbers, stretches = stretches_of([Calendar(without([(0, FOREVER)], closed)), *calendars])
    calendar, timetable = numbers[1:], problem.timetable
    free, set_up_for = np.zeros(timetable.stages, dtype=np.int64), problem.first_product.copy()
    if pinned := timetable.pinned_rows:
        free += problem.pins.starts[-1] + timetable.unit_times(pinned)[-1].cumsum()
        set_up_for[:] = problem.product_of_row[pinned[-1]]
    heads, tails = (np.vstack([edge, free]) for edge in (problem.heads, problem.tails))

    def spans(first: np.ndarray, last: np.ndarray) -> Spans:
        return Spans(calendar[first], heads.take(first, axis=1), tails.take(last, axis=1))

    closes, differs = calendar != ALWAYS_OPEN, np.diff(calendar, prepend=-2, append=-2) != 0
    blocks = spans(np.flatnonzero(closes & differs[:-1]), np.flatnonzero(closes & differs[1:]))
    tables = problem.changeovers
    stages = np.flatnonzero(closes & (tables.table[: len(calendar)] != NO_TABLE))
    changing = spans(stages, stages)
    return Closing(blocks, changing, stages, set_up_for[stages], problem.product, tables, stretches)
