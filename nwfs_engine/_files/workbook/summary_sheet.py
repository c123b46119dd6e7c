"""Writing the Summary sheet."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from nwfs_engine._files.late_orders import late_orders, on_time_text
from nwfs_engine._files.wall_times import WallTimes
from nwfs_engine._files.workbook import fingerprint, layout
from nwfs_engine._files.workbook.schedule_sheet import time_style
from nwfs_engine._files.workbook.sheet import Column, Sheet
from nwfs_engine._files.workbook.styles import (
    ALERT,
    BODY,
    CENTRE,
    HEADER,
    LEFT,
    MUTED,
    RIGHT,
    TEXT,
    Style,
)
from nwfs_engine._files.workbook.versions import version_for
from nwfs_engine._model.lateness import late_text
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._model.use import MachineUse
from nwfs_engine._model.verdict import verdict

_FINGERPRINTS = (layout.FINGERPRINT, layout.TIMES_FINGERPRINT)
_TWO_DECIMALS: Style = {"format": "0.00"}
_REMARK: Style = BODY | LEFT | {"indent": 1, "wrap": True}
_REMARK_COLUMN_WIDTH = 15
_MEANINGS = {
    layout.AS_ENTERED: "Not solved: the jobs run in the order of the Jobs sheet.",
    layout.MANUAL: "An order chosen by hand.",
    layout.OUT_OF_DATE: "The data changed after this order was chosen. Solve again.",
}


def write_summary(sheet: Sheet, plan: Plan) -> None:
    schedule, figures = plan.current, list(_figures(plan))
    tables = list(_use_tables(schedule))
    last = len(tables[0]) - 1
    for column, title in enumerate(["Figure", "Value", *[""] * (last - 1)]):
        sheet.put(0, column, title, HEADER | (RIGHT if column else LEFT))
    dated = time_style(WallTimes(schedule))
    for row, (label, value, remark) in enumerate(figures, 1):
        style = dated if isinstance(value, datetime) else RIGHT
        if isinstance(value, float) and round(value, 6) != value:
            style = style | _TWO_DECIMALS
        sheet.put(row, 0, label, BODY)
        if label in (layout.SOLVED_LIMIT, *_FINGERPRINTS):
            sheet.hide_row(row)
        if label in _FINGERPRINTS:
            sheet.put_across(row, 1, 1, value, {})
        else:
            sheet.put(row, 1, value, BODY | style)
        warns = remark.startswith("Over") or (label == "Status" and plan.out_of_date)
        _put_remark(sheet, row, last, remark, ALERT if warns else MUTED)
    top = _write_late_orders(sheet, schedule, len(figures) + 2, last)
    for columns in tables:
        for column, (title, values, style) in enumerate(columns):
            sheet.put_column(top, column, title, values, style)
        top = sheet.row_count + 1
    sheet.fit_columns()
    sheet.widths |= dict.fromkeys(range(2, last + 1), _REMARK_COLUMN_WIDTH)
    sheet.hide_gridlines()
    sheet.finish_table()


def _put_remark(sheet: Sheet, row: int, last: int, remark: str, style: Style) -> None:
    sheet.put_across(row, 2, last, remark, _REMARK | style)
    if lines := (len(remark) - 1) // (_REMARK_COLUMN_WIDTH * (last - 1)) if remark else 0:
        sheet.set_row(row, 16 * (lines + 1))


def _figures(plan: Plan) -> Iterator[tuple[str, object, str]]:
    """Each row's label, value and remark."""
    instance, schedule, result = plan.instance, plan.current, plan.result
    unit = instance.unit or ""
    if result:
        yield "Status", result.status, verdict(result)
    else:
        status = layout.OUT_OF_DATE if plan.out_of_date else layout.MANUAL
        status = status if plan.schedule else layout.AS_ENTERED
        yield "Status", status, _MEANINGS[status]
    if instance.steered:
        yield "Orders on time", on_time_text(schedule), ""
        yield "Total lateness", schedule.total_lateness, f"{unit} × priority" if unit else ""
    if result and result.lateness_bound is not None:
        yield "Lateness bound", result.lateness_bound, "No schedule within the limit has less"
    yield "Makespan", schedule.makespan, unit
    yield "Mean completion time", schedule.mean_completion_time, unit
    if plan.max_mct is None:
        yield "Limit", str(plan.limit), ""
    else:
        yield "Limit", plan.max_mct, "Over the limit" if plan.breaks_limit else unit
    if result:
        rivals = "schedule that is no later" if instance.steered else "order within the limit"
        yield "Lower bound", result.lower_bound, f"No {rivals} has a shorter makespan"
        if result.mct_bound is not None:
            yield "Mean completion time bound", result.mct_bound, "No order has a lower mean"
    if (times := WallTimes(schedule)).clock:
        yield "Begins", times(0), ""
        yield "Ends", times(schedule.makespan), ""
    yield "Jobs", len(schedule.rows), ""
    if any(job.due is not None for job in instance.jobs):
        remark = "" if instance.steered else "Due dates do not steer the solver"
        yield "Late jobs", int((schedule.lateness > 0).sum()), remark
    yield "Total changeover time", round(float(schedule.operations.changeover.sum()), 6), unit
    if result:
        yield "Solver", result.solver, ""
        yield "Seed", result.seed, ""
        yield "Search time in seconds", result.seconds, ""
    yield layout.SOLVED_LIMIT, plan.resolved_mct, ""
    yield layout.FINGERPRINT, fingerprint.of_plan(plan), ""
    if version_for(plan) > 1:
        yield layout.TIMES_FINGERPRINT, fingerprint.of_saved_times(schedule), ""


def _write_late_orders(sheet: Sheet, schedule: Schedule, top: int, last: int) -> int:
    """Returns the row for the next table."""
    orders = [order for order in late_orders(schedule) if order.reason]
    if not orders:
        return top
    times = WallTimes(schedule)
    sheet.put_column(top, 0, "Latest orders", [order.job for order in orders], TEXT)
    sheet.put_column(top, 1, "Late by", [order.lateness for order in orders])
    sheet.put_across(top, 2, last, "Why", HEADER | LEFT | {"indent": 1})
    for row, order in enumerate(orders, top + 1):
        assert order.reason
        _put_remark(sheet, row, last, late_text(order.reason, times.text), {})
    return top + len(orders) + 2


def _use_tables(schedule: Schedule) -> Iterator[list[Column]]:
    """Between them they name every stage, which tells the reader that it is no added column."""
    instance = schedule.instance
    closes = any(use.closed for use in schedule.machine_use)
    yield _use_table("Machine", schedule.machine_use, schedule.bottleneck, closes)
    if instance.all_machines != instance.machines:
        yield _use_table("Stage", schedule.stage_use, schedule.bottleneck_stage, closes, schedule)


def _use_table(
    title: str,
    uses: Sequence[MachineUse],
    bottleneck: int,
    closes: bool,
    stages_of: Schedule | None = None,
) -> list[Column]:
    def figures(name: str) -> list[float | None]:
        """A stage that needs no machine is never idle, nor fully used."""
        return [
            None if stages_of and not stages_of.instance.machines_at(k) else getattr(use, name)
            for k, use in enumerate(uses)
        ]

    return [
        (title, [use.machine for use in uses], TEXT),
        ("Busy", [use.busy for use in uses], RIGHT),
        ("Changeover", figures("changeover"), RIGHT),
        ("Idle", figures("idle"), RIGHT),
        *([("Closed", figures("closed"), RIGHT)] if closes else []),
        ("Use", figures("share"), RIGHT | {"format": "0%"}),
        ("Bottleneck", ["yes" if k == bottleneck else None for k in range(len(uses))], CENTRE),
    ]
