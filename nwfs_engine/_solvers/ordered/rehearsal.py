"""The stages of the search for lines in order (see `stages`)."""

from collections import deque

from nwfs_engine._model.instance import Instance
from nwfs_engine._model.settings import Stop
from nwfs_engine._solvers.findings import Empty, Findings
from nwfs_engine._solvers.goals import Goal
from nwfs_engine._solvers.lanes import Budget, Outcome, Steps
from nwfs_engine._solvers.ordered import landscape
from nwfs_engine._solvers.ordered.annealing import Annealer
from nwfs_engine._solvers.ordered.beam import Beam, Question
from nwfs_engine._solvers.ordered.book import TOTAL, Book
from nwfs_engine._solvers.ordered.bounds import load_bounds
from nwfs_engine._solvers.ordered.grid import new_grid
from nwfs_engine._solvers.ordered.loads import label_loads, raised_shares
from nwfs_engine._solvers.ordered.prices import Pricing
from nwfs_engine._solvers.plant.problem import PlantProblem


def first_orders() -> None:
    book = _toy()
    deque(landscape.first_orders(book, outcome(landscape.survey(book))))


def annealing() -> None:
    # One job cannot be improved, so nothing that the first orders need is compiled here again.
    book, findings = _toy(1), Findings()
    findings.add(book.problem.first_solution())
    annealer = Annealer(
        book, outcome(landscape.survey(book)), Goal(), findings, Budget(Stop()), 0, (0, 0)
    )
    next(annealer.run())


def labelling() -> None:
    book = _toy()
    loads = outcome(label_loads(book, outcome(raised_shares(book))))
    deque(Beam(book, book.line, loads, book.counts).run(Question(Empty(), TOTAL), 1))


def bounds() -> None:
    book = _toy()
    deque(load_bounds(book))
    best = book.problem.first_solution()
    if grid := outcome(new_grid(book, best.makespan)):
        deque(Pricing(book, grid, TOTAL, best, book.counts).sharpen(Empty(), 1, best))


def outcome(steps: Steps[Outcome]) -> Outcome:
    """What a task returns if it is run to its end."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def _toy(jobs: int = 3) -> Book:
    return Book(PlantProblem(Instance.from_times([[3, 1], [1, 4], [2, 2]][:jobs])))
