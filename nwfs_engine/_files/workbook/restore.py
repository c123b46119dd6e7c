"""From the Settings, Schedule and Summary sheets back to a plan."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile
from typing import Any, get_args

from nwfs_engine._files.workbook import fingerprint, layout
from nwfs_engine._files.workbook.layout import Sheets, cell, key, text
from nwfs_engine._files.workbook.order import read_order
from nwfs_engine._files.workbook.settings import Settings, read_settings
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.result import Result, Status
from nwfs_engine._model.schedule import Schedule

__all__ = ["Settings", "Sheets", "read_settings", "restore_plan"]


def restore_plan(instance: Instance, sheets: Sheets) -> tuple[Plan, tuple[str, ...]]:
    """The plan around `instance`, the content of Jobs and Changeovers, and notes for the user.

    A unit or start that `instance` already has is kept. Raises InputError for a newer format,
    or a setting or pin that cannot be read.
    """
    settings = read_settings(sheets)
    instance = replace(
        instance,
        unit=instance.unit or settings.unit,
        start=instance.start or settings.start,
        time_zone=instance.time_zone or settings.time_zone,
        resume_at=settings.resume_at,
    )
    order = read_order(layout.rows_of(sheets, layout.SCHEDULE), instance)
    if order.pins:
        instance = replace(instance, pins=order.pins)
    plan = Plan(instance, settings.limit, settings.solver)
    setting_notes = (*settings.notes, *_percent_typed_as_number(plan))
    if not order.names:
        return plan, setting_notes + order.notes

    figures = takewhile(lambda row: key(cell(row, 0)), layout.rows_of(sheets, layout.SUMMARY))
    summary = {key(row[0]): cell(row, 1) for row in figures}
    data, saved_order, *_ = *key(summary.get(key(layout.FINGERPRINT))).split("-"), "", ""
    same_order = saved_order == fingerprint.of_order(order.names)
    status = key(summary.get("status"))
    if status == layout.AS_ENTERED and same_order:
        return plan, setting_notes

    plan = plan.with_schedule(Schedule.following(instance, order.rows))
    notes: tuple[str, ...] = ()
    if data == fingerprint.of_data(instance, plan.limit):
        plan = replace(plan, resolved_mct=_figure(summary.get(key(layout.SOLVED_LIMIT))))
        if not same_order:
            notes = (_edited("The order was changed in the workbook.", status),)
        elif status == layout.OUT_OF_DATE:
            plan = replace(plan, out_of_date=True)
        elif result := _result(plan.current, summary):
            plan = plan.with_result(result)
        elif status != layout.MANUAL:
            notes = (_edited("The Summary sheet was changed.", status),)
    elif data:
        plan = replace(plan, out_of_date=True)
        changed = "The jobs, changeovers or settings were changed after this schedule was saved."
        notes = (_edited(f"{changed} As much of the order as still applies was kept.", status),)
    else:
        notes = (_edited(f"The order was taken from sheet {layout.SCHEDULE}.", status),)
    return plan, setting_notes + notes + order.notes


def _percent_typed_as_number(plan: Plan) -> Iterator[str]:
    """Excel turns +3% into 0.03, unless the cell is formatted as text."""
    limit = plan.limit
    if limit.kind == "time" and 0 < limit.value < plan.instance._timetable.given_times.sum(
        axis=1
    ).min(initial=1):
        yield (
            f"The limit in sheet {layout.SETTINGS} is the time {limit}, which no order can meet. "
            f"For a percentage, type '+{100 * limit.value:g}% there, with the apostrophe."
        )


def _edited(what: str, status: str) -> str:
    dropped = " It is no longer proven best: solve again." if status == "optimal" else ""
    return f"{what} The times were worked out afresh.{dropped}"


def _figure(value: object) -> float | None:
    return float(value) if isinstance(value, (int, float)) and value >= 0 else None


def _result(schedule: Schedule, summary: dict[str, object]) -> Result | None:
    """The solver's claim, if it stands as it was saved."""
    status: Any = key(summary.get("status"))
    if status not in get_args(Status):
        return None
    seed = key(summary.get("seed"))
    result = Result(
        schedule,
        status,
        max_mct=_figure(summary.get(key(layout.SOLVED_LIMIT))),
        lower_bound=_figure(summary.get("lower bound")),
        solver=text(summary.get("solver")),
        seed=int(seed) if seed.isdecimal() else 0,
        seconds=_figure(summary.get("search time in seconds")) or 0,
        mct_bound=_figure(summary.get("mean completion time bound")),
    )
    intact = key(summary.get(key(layout.FINGERPRINT))).endswith(fingerprint.of_claim(result))
    holds = schedule.meets(result.max_mct) == (status in ("optimal", "feasible"))
    return result if intact and holds else None
