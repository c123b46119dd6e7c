"""Which of the three searches suits a line. The user never picks one."""

from collections.abc import Callable
from functools import partial

from nwfs_engine._model.instance import Instance
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._solvers.figures import Figures, Searching
from nwfs_engine._solvers.findings import Findings
from nwfs_engine._solvers.lanes import Budget
from nwfs_engine._solvers.plain.problem import PlainProblem

# From the findings, the budget, a seed, the number of threads and what to do after each round.
SearchMaker = Callable[[Findings, Budget, int, int | None, Callable[[], None]], Searching]


def problem_and_search(
    instance: Instance, budget: Budget, start: Schedule | None
) -> tuple[Figures, SearchMaker]:
    """Imports only the kernels that are needed. Raises AbandonedError if the budget ends first."""
    if instance.why_not_plain is None:
        from nwfs_engine._solvers.plain.search import Search

        plain = PlainProblem(instance, lambda: budget.interrupted)
        return plain, partial(Search, plain)

    from nwfs_engine._solvers.plant.problem import PlantProblem

    if instance.in_order:
        from nwfs_engine._solvers.ordered.book import Book
        from nwfs_engine._solvers.ordered.search import OrderedSearch

        problem = PlantProblem(instance, start)
        return problem, partial(OrderedSearch, Book(problem, lambda: budget.interrupted))

    from nwfs_engine._solvers.flexible.search import FlexibleSearch

    problem = PlantProblem(instance, start)
    return problem, partial(FlexibleSearch, problem)
