"""What each command does."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from threading import Event

import nwfs_engine
from nwfs_engine import InputError, Limit, PaperParameters, Plan, Schedule, Stop
from nwfs_engine._cli import as_json, as_text
from nwfs_engine._cli.compiling import wait_for_kernels
from nwfs_engine._cli.loading import given
from nwfs_engine._cli.output_file import OutputFile
from nwfs_engine._cli.planning import Replanned, replanned
from nwfs_engine._cli.terminal import ProgressLine, cancel_on_ctrl_c, tell
from nwfs_engine._model.comparison import compare
from nwfs_engine._model.settings import SolverSettings
from nwfs_engine._solvers.stages import stages_for

OVER_THE_LIMIT = 3


@dataclass(frozen=True)
class Report:
    """`text` is for standard output, and `failure` says what went wrong in spite of it."""

    text: str
    exit_status: int = 0
    failure: str | None = None


def solve(options: Namespace) -> Report:
    settings, stop = _search_settings(options)
    plan, previous = _read_and_tell(options)
    output = _output_file(options, plan)
    with _searching(plan, stop, settings.solver, calm=previous is not None) as progress:
        result = nwfs_engine.solve(
            plan.instance,
            plan.limit,
            stop,
            (lambda best: progress.show(as_text.progress(best))) if progress.is_shown else None,
            solver=settings.solver,
            seed=settings.seed,
            threads=settings.threads,
            start=plan.current if options.improve else None,
            parameters=settings.parameters,
            previous=previous,
        )
    plan = replace(plan, settings=_with_options(plan.settings, options)).with_result(result)
    failure = output.save(plan) if output else None
    within_limit = result.status in ("optimal", "feasible")
    if options.json and not within_limit:
        tell(as_text.verdict_on(result))
    moves = compare(previous, result.schedule)
    text = as_json.result(result, moves) if options.json else as_text.result(result, plan, moves)
    return Report(text, 0 if within_limit else OVER_THE_LIMIT, failure)


def tradeoff(options: Namespace) -> Report:
    settings, stop = _search_settings(options)
    plan, _ = _read_and_tell(options)
    if settings.solver != "best":
        tell(f"Note: The curve is always found by the default solver, not by {settings.solver}.")
    output = _output_file(options, plan)
    with _searching(plan, stop) as progress:
        curve = nwfs_engine.tradeoff(
            plan.instance,
            stop,
            (lambda so_far: progress.show(as_text.curve_progress(so_far)))
            if progress.is_shown
            else None,
            seed=settings.seed,
            threads=settings.threads,
        )
    failure = None
    if output:
        last, max_mct = curve.points[-1], plan.max_mct
        if plan.limit.kind == "percent":
            max_mct = last.mean_completion_time * (1 + plan.limit.value / 100)
        chosen = next((point for point in curve.points if point.meets(max_mct)), last)
        failure = output.save(plan.with_schedule(chosen))
    return Report((as_json if options.json else as_text).curve(curve), failure=failure)


def dominance(options: Namespace) -> Report:
    instance = _read_and_tell(options)[0].instance
    pairs = nwfs_engine.dominance(instance)
    return Report(as_json.pairs(pairs) if options.json else as_text.pairs(pairs, instance))


def inspect(options: Namespace) -> Report:
    plan, _, notes = _read(options)
    return Report((as_json if options.json else as_text).contents(plan, notes))


def _output_file(options: Namespace, plan: Plan) -> OutputFile | None:
    if options.output is None:
        return None
    output = OutputFile(options.output, options.file, plan)
    if options.new_plan_from and output.path.exists() and output.path.samefile(options.file):
        raise InputError("The old plan is the record of what was made. Give --output a new name.")
    return output


def _with_options(settings: SolverSettings, options: Namespace) -> SolverSettings:
    parameters = replace(settings.parameters, **given(options, PaperParameters))
    return replace(settings, parameters=parameters, **given(options, SolverSettings))


def _search_settings(options: Namespace) -> tuple[SolverSettings, Stop]:
    settings = _with_options(SolverSettings(), options)
    return settings, Stop(settings.seconds, options.work_limit, Event())


def _read(options: Namespace) -> Replanned:
    read = replanned(options)
    if getattr(options, "max_mct", None) is None:
        return read
    return read._replace(plan=read.plan.with_limit(Limit.parse(options.max_mct)))


def _read_and_tell(options: Namespace) -> tuple[Plan, Schedule | None]:
    plan, previous, notes = _read(options)
    for note in notes:
        tell(f"Note: {note}")
    return plan, previous


@contextmanager
def _searching(
    plan: Plan, stop: Stop, solver: str = "best", calm: bool = False
) -> Iterator[ProgressLine]:
    if not plan.current.rows:
        raise InputError("There are no jobs to schedule.")
    assert stop.cancel is not None
    progress = ProgressLine()
    with cancel_on_ctrl_c(stop.cancel):
        wait_for_kernels(stages_for(plan.instance, solver, calm), stop.cancel, progress)
        try:
            yield progress
        finally:
            progress.clear()
    if stop.cancel.is_set():
        tell("Stopped. This is the best so far.")
