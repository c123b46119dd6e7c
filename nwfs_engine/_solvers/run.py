"""One call of `solve`: work out the limit, reach it, then lower lateness and makespan."""

from collections.abc import Callable
from contextlib import closing
from functools import cached_property

from nwfs_engine._model.limit import Limit
from nwfs_engine._model.moving import carried_over
from nwfs_engine._model.result import Result, Status
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._model.settings import SolverSettings
from nwfs_engine._solvers.choosing import SearchMaker
from nwfs_engine._solvers.figures import Figures, Searching
from nwfs_engine._solvers.findings import Findings
from nwfs_engine._solvers.goals import LEAST_TOTAL, UNLIMITED, Goal, Solution
from nwfs_engine._solvers.lanes import Budget
from nwfs_engine._solvers.plain.paper import initial_sequence, run_heuristic
from nwfs_engine._solvers.plain.problem import Problem
from nwfs_engine._solvers.reporting import Reporter

# The part of the budget that a percentage limit may spend on finding the least mean.
_SHARE_FOR_LEAST_MEAN = 0.4
# Milliseconds for choosing among orders of the proven makespan. There can be astronomically many,
# so only a small problem is given what it takes.
_TIE_BREAK, _SMALL_TIE_BREAK, _SMALL = 80.0, 500.0, 30
# With an earlier plan, that choice goes by closeness to it: the least milliseconds for that, and
# the part of the budget that is kept back.
_CALMING, _SHARE_FOR_CALMING = 100.0, 0.06


class Run:
    def __init__(
        self,
        problem: Figures,
        make_search: SearchMaker,
        limit: Limit,
        settings: SolverSettings,
        budget: Budget,
        observer: Callable[[Result], object] | None,
    ) -> None:
        self._problem, self._limit, self._settings, self._budget = problem, limit, settings, budget
        self._make_search, self._findings = make_search, Findings()
        self._report = Reporter(observer, self._result, self._findings, budget)
        self._max_mct: float | None = None
        self._limit_settled, self._steered = False, problem.instance.steered
        # A paper heuristic's answer is its own, even if preparing for it found a better order.
        self._answer: Solution | None = None
        self._calmest: Schedule | None = None

    def solve(self, start: Schedule | None, previous: Schedule | None = None) -> Result:
        problem, settings = self._problem, self._settings
        given = problem.solution_of(start) if start else None
        self._findings.add(given or problem.first_solution())
        if previous:
            self._findings.add(problem.solution_of(carried_over(previous, problem.instance)))
        # The paper's heuristics must repeat on any machine, whatever its number of cores.
        threads = settings.threads if settings.solver == "best" else 1
        search = self._make_search(
            self._findings, self._budget, settings.seed, threads, self._report
        )
        with closing(search):
            self._settle_limit(search)
            if not self._is_met():
                search.pursue(LEAST_TOTAL, self._budget.total, enough=self._is_met)
            if self._is_met() and settings.solver == "best":
                self._shorten(search, previous)
            elif self._is_met():
                self._follow_the_paper(given)
        return self._result(final=True)

    @property
    def _plain(self) -> Problem:
        """The paper's limit and heuristics are asked for on plain lines only."""
        assert isinstance(self._problem, Problem)
        return self._problem

    @cached_property
    def _initial(self) -> Solution:
        return initial_sequence(self._plain, self._settings.seed)

    def _settle_limit(self, search: Searching) -> None:
        if self._limit.kind == "auto":
            self._findings.add(self._initial)
            self._max_mct = self._problem.limit_for(self._initial.total)
        elif self._limit.kind == "time":
            self._max_mct = self._limit.value
        elif self._limit.kind == "percent":
            self._report()
            search.pursue(LEAST_TOTAL, _SHARE_FOR_LEAST_MEAN * self._budget.total)
            self._max_mct = self._current_limit()
        self._limit_settled = True
        if self._settings.solver == "best":
            self._report()

    def _current_limit(self) -> float | None:
        if self._limit_settled:
            return self._max_mct
        return self._problem.limit_for(self._findings.best(LEAST_TOTAL).total, self._limit.value)

    def _goal(self) -> Goal:
        return Goal(cap=self._problem.cap_for(self._current_limit()))

    def _is_met(self) -> bool:
        return self._findings.best(LEAST_TOTAL).total <= self._goal().cap

    def _shorten(self, search: Searching, previous: Schedule | None) -> None:
        goal, budget = self._goal(), self._budget
        if previous and not budget.drafting:
            most = _CALMING + self._problem.jobs**2 / 5
            kept_back = min(most, _SHARE_FOR_CALMING * budget.total)
            search.pursue(goal, budget.total - kept_back - budget.spent)
            self._calm(previous, min(most, budget.total - budget.spent))
            return
        search.pursue(goal, budget.total)
        if self._findings.settled(goal):
            best = self._findings.best(goal)
            ties = Goal(True, best.makespan, best.lateness if self._steered else UNLIMITED)
            least = _SMALL_TIE_BREAK if self._problem.jobs <= _SMALL else _TIE_BREAK
            search.pursue(ties, max(least, self._budget.spent / 10))

    def _calm(self, previous: Schedule, allowance: float) -> None:
        from nwfs_engine._solvers.calming import Calming

        best = self._problem.schedule(self._findings.best(self._goal()))
        calming = Calming(best, previous, self._max_mct, self._settings.seed)
        self._calmest = calming.calmest(self._budget, allowance)
        self._findings.add(self._problem.solution_of(self._calmest))

    def _follow_the_paper(self, given: Solution | None) -> None:
        settings, cap = self._settings, self._goal().cap
        starts = (given or self._initial, self._findings.best(LEAST_TOTAL))
        self._answer = next(start for start in starts if start.total <= cap)
        self._report()
        slices = run_heuristic(
            settings.solver, self._plain, self._answer, cap, settings.parameters, settings.seed
        )
        for work, answer in slices:
            self._answer = answer
            self._budget.work += work
            self._findings.add(answer)
            self._report()
            if self._budget.exhausted:
                break

    def _result(self, final: bool = False) -> Result:
        problem, findings, goal = self._problem, self._findings, self._goal()
        best = self._answer or findings.best(goal)
        status: Status = "feasible"
        lower_bound = mct_bound = lateness_bound = None
        if best.total > goal.cap:
            least_total = findings.bound(LEAST_TOTAL)
            status = "infeasible" if final and least_total > goal.cap else "unknown"
            mct_bound = problem.mean_of(least_total)
        elif self._settings.solver == "best":
            # A bound holds for every lower cap too, so it survives a percentage limit falling.
            status = "optimal" if final and findings.settled(goal) else "feasible"
            lower_bound = problem.time_of(findings.bound(goal))
            if self._steered:
                lateness_bound = problem.time_of(findings.lateness_bound(goal.cap))
        return Result(
            self._calmest or problem.schedule(best),
            status,
            self._current_limit(),
            lower_bound,
            self._settings.solver,
            self._settings.seed,
            self._budget.seconds,
            mct_bound,
            lateness_bound,
        )
