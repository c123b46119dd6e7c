"""What each command does."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields, replace
from threading import Event
from typing import Any

import nwfs_engine
from nwfs_engine import InputError, Limit, PaperParameters, Plan, Stop
from nwfs_engine._cli import as_json, as_text
from nwfs_engine._cli.output_file import OutputFile
from nwfs_engine._cli.planning import replanned
from nwfs_engine._cli.terminal import ProgressLine, cancel_on_ctrl_c, tell
from nwfs_engine._files.reading import load
from nwfs_engine._files.reading.choices import ImportChoices
from nwfs_engine._model.settings import SolverSettings

OVER_THE_LIMIT = 3


@dataclass(frozen=True)
class Report:
    """`text` is for standard output, and `failure` says what went wrong in spite of it."""

    text: str
    exit_status: int = 0
    failure: str | None = None


def solve(options: Namespace) -> Report:
    settings, stop = _search_settings(options)
    limit = None if options.max_mct is None else Limit.parse(options.max_mct)
    plan = _read_and_tell(options)
    plan = plan.with_limit(limit or plan.limit)
    output = None if options.output is None else OutputFile(options.output)
    with _searching(plan, stop) as progress:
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
        )
    plan = replace(plan, settings=_with_options(plan.settings, options)).with_result(result)
    failure = output.save(plan) if output else None
    within_limit = result.status in ("optimal", "feasible")
    if options.json and not within_limit:
        tell(as_text.verdict_on(result))
    text = as_json.result(result) if options.json else as_text.result(result, plan)
    return Report(text, 0 if within_limit else OVER_THE_LIMIT, failure)


def tradeoff(options: Namespace) -> Report:
    settings, stop = _search_settings(options)
    plan = _read_and_tell(options)
    output = None if options.output is None else OutputFile(options.output)
    with _searching(plan, stop) as progress:
        curve = nwfs_engine.tradeoff(
            plan.instance,
            stop,
            lambda so_far: progress.show(as_text.curve_progress(so_far)),
            seed=settings.seed,
            threads=settings.threads,
        )
    failure = None
    if output:
        chosen = next((p for p in curve.points if p.meets(plan.max_mct)), curve.points[-1])
        failure = output.save(plan.with_schedule(chosen))
    return Report((as_json if options.json else as_text).curve(curve), failure=failure)


def dominance(options: Namespace) -> Report:
    instance = _read_and_tell(options).instance
    pairs = nwfs_engine.dominance(instance)
    return Report(as_json.pairs(pairs) if options.json else as_text.pairs(pairs, instance))


def inspect(options: Namespace) -> Report:
    return Report((as_json if options.json else as_text).contents(*_read(options)))


def _given(options: Namespace, kind: type) -> dict[str, Any]:
    """The options that were given, of those named like a field of the dataclass `kind`."""
    values = ((field.name, getattr(options, field.name, None)) for field in fields(kind))
    return {name: value for name, value in values if value is not None}


def _with_options(settings: SolverSettings, options: Namespace) -> SolverSettings:
    parameters = replace(settings.parameters, **_given(options, PaperParameters))
    return replace(settings, parameters=parameters, **_given(options, SolverSettings))


def _search_settings(options: Namespace) -> tuple[SolverSettings, Stop]:
    settings = _with_options(SolverSettings(), options)
    return settings, Stop(settings.seconds, options.work_limit, Event())


def _read(options: Namespace) -> tuple[Plan, list[str]]:
    loaded = load(options.file, ImportChoices(**_given(options, ImportChoices)))
    plan = replanned(loaded.plan, options)
    return plan, [*loaded.notes, *_warnings(plan)]


def _warnings(plan: Plan) -> Iterator[str]:
    instance = plan.instance
    if any(j.due is not None and instance.due_time(r) is None for r, j in enumerate(instance.jobs)):
        yield "Lateness against a due date needs the schedule's start: add --start."
    for position in plan.current.delayed_pins if instance.pins else ():
        label = plan.current.labels[position]
        yield f'The pinned job "{label}" starts later than pinned: a time ahead of it has grown.'


def _read_and_tell(options: Namespace) -> Plan:
    plan, notes = _read(options)
    for note in notes:
        tell(f"Note: {note}")
    return plan


@contextmanager
def _searching(plan: Plan, stop: Stop) -> Iterator[ProgressLine]:
    from nwfs_engine._solvers import warmup

    if not plan.current.rows:
        raise InputError("There are no jobs to schedule.")
    assert stop.cancel is not None
    progress = ProgressLine()
    with cancel_on_ctrl_c(stop.cancel):
        if not warmup.kernels_cached():
            tell("Compiling the solver for this computer. This happens once and can take a minute.")
            if not warmup.prepare_kernels(stop.cancel) and stop.cancel.is_set():
                raise KeyboardInterrupt
        try:
            yield progress
        finally:
            progress.clear()
    if stop.cancel.is_set():
        tell("Stopped. This is the best so far.")
