"""The two entry points. numba is imported on the first call, which keeps start-up quick."""

from collections.abc import Callable
from dataclasses import replace

from nwfs_engine._model.errors import InputError
from nwfs_engine._model.increments import AbandonedError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.limit import Limit
from nwfs_engine._model.moving import carried_over
from nwfs_engine._model.result import Result, Status, Tradeoff
from nwfs_engine._model.schedule import Schedule, as_entered
from nwfs_engine._model.settings import PaperParameters, SolverSettings, Stop
from nwfs_engine._solvers.choosing import problem_and_search
from nwfs_engine._solvers.lanes import Budget
from nwfs_engine._solvers.sketch import sketches
from nwfs_engine._solvers.stages import stages_for
from nwfs_engine._solvers.warmup import Preparation

_DEFAULT_STOP, _DEFAULT_PARAMETERS = Stop(), PaperParameters()


def solve(
    instance: Instance,
    limit: Limit | str | float | None = "auto",
    stop: Stop = _DEFAULT_STOP,
    observer: Callable[[Result], object] | None = None,
    *,
    solver: str = "best",
    seed: int = 0,
    threads: int | None = None,
    start: Schedule | None = None,
    parameters: PaperParameters = _DEFAULT_PARAMETERS,
    previous: Schedule | None = None,
) -> Result:
    """The order with the least makespan whose mean completion time is within `limit`.

    Where due dates steer, the least total lateness comes before the makespan.

    `observer` is called on this thread with the best so far. The search begins from `start`, if
    given. Among equally good schedules it prefers one close to `previous`, which may belong to
    older data. Compiling on first use does not count towards `stop`.
    """
    limit = Limit.parse(limit)
    settings = SolverSettings(solver, stop.seconds, seed, threads, parameters)
    _check_start(instance, start)
    if reason := instance.why_not_plain:
        if solver != "best":
            raise InputError(f"The paper's heuristics need a plain line, and here {reason}.")
        # The automatic limit is the paper's rule too.
        limit = Limit("none") if limit.kind == "auto" else limit
    if only := _only_schedule(instance):
        return _proven(_unsearched(only, limit, settings))
    previous = previous if solver == "best" else None
    kernels = Preparation(stages_for(instance, solver, calm=previous is not None), stop.cancel)
    # A draft depends on how long compiling takes, so a run that must repeat has none.
    show = _before_the_clock(observer) if observer and stop.work is None else None
    if show and instance.why_not_plain and kernels.waits_for_first():
        known = carried_over(previous, instance) if previous else as_entered(instance)
        for sketch in sketches(start or known, limit, kernels.waits_for_first):
            start = sketch
            show(_unsearched(sketch, limit, settings))
    if show and kernels.load_first() and not kernels.compiled():
        budget = Budget(stop, draft_until=kernels.compiled)
        one_thread = replace(settings, threads=1)
        draft = _search(instance, limit, one_thread, budget, show, start, previous)
        if not kernels.load_all():
            return draft
        start = draft.schedule
    if not kernels.load_all():
        return _unsearched(start or as_entered(instance), limit, settings)
    budget = Budget(stop, repeatable=solver != "best")
    return _search(instance, limit, settings, budget, observer, start, previous)


def _before_the_clock(observer: Callable[[Result], object]) -> Callable[[Result], object]:
    return lambda result: observer(replace(result, seconds=0))


def _search(
    instance: Instance,
    limit: Limit,
    settings: SolverSettings,
    budget: Budget,
    observer: Callable[[Result], object] | None,
    start: Schedule | None,
    previous: Schedule | None = None,
) -> Result:
    from nwfs_engine._solvers.run import Run

    try:
        problem, search = problem_and_search(instance, budget, start)
    except AbandonedError:
        return _unsearched(start or as_entered(instance), limit, settings, budget.seconds)
    return Run(problem, search, limit, settings, budget, observer).solve(start, previous)


def tradeoff(
    instance: Instance,
    stop: Stop = _DEFAULT_STOP,
    observer: Callable[[Tradeoff], object] | None = None,
    *,
    seed: int = 0,
    threads: int | None = None,
    start: Schedule | None = None,
) -> Tradeoff:
    """The curve from the least makespan to the least mean completion time.

    `start`, if given, is on the curve or beaten by a point of it.
    """
    _check_start(instance, start)
    settings = SolverSettings(seed=seed, threads=threads)
    if only := _only_schedule(instance):
        return Tradeoff((only,), complete=True)
    if not Preparation(stages_for(instance), stop.cancel).load_all():
        return Tradeoff((start or as_entered(instance),), False)
    from nwfs_engine._solvers.curve import Curve

    budget = Budget(stop)
    try:
        problem, search = problem_and_search(instance, budget, start)
    except AbandonedError:
        return Tradeoff((start or as_entered(instance),), False, budget.seconds)
    return Curve(problem, search, budget, observer).trace(settings, start)


def _check_start(instance: Instance, start: Schedule | None) -> None:
    if start is not None and start.instance != instance:
        raise InputError("The schedule to start from belongs to different data.")


def _only_schedule(instance: Instance) -> Schedule | None:
    """The schedule, if every job is pinned."""
    if any(instance._timetable.counts):
        return None
    if not instance.pins:
        raise InputError("There are no jobs to schedule.")
    return as_entered(instance)


def _unsearched(
    schedule: Schedule, limit: Limit, settings: SolverSettings, seconds: float = 0
) -> Result:
    """The result when one schedule is all that was seen."""
    mean = schedule.mean_completion_time
    max_mct = {"none": None, "time": limit.value}.get(limit.kind, mean * (1 + limit.value / 100))
    status: Status = "feasible" if schedule.meets(max_mct) else "unknown"
    return Result(schedule, status, max_mct, None, settings.solver, settings.seed, seconds)


def _proven(result: Result) -> Result:
    """The result when its schedule is the only one there is."""
    if result.status == "feasible":
        schedule = result.schedule
        lateness = schedule.total_lateness if schedule.instance.steered else None
        return replace(
            result, status="optimal", lower_bound=schedule.makespan, lateness_bound=lateness
        )
    return replace(result, status="infeasible", mct_bound=result.schedule.mean_completion_time)
