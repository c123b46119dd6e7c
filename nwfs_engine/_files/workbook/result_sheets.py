"""The sheets that show the schedule: Schedule and Summary."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from nwfs_engine._files.wall_times import WallTimes
from nwfs_engine._files.workbook import fingerprint, layout
from nwfs_engine._files.workbook.sheet import Sheet
from nwfs_engine._files.workbook.styles import (
    ALERT,
    BODY,
    CENTRE,
    DATE_AND_SECONDS,
    DATE_AND_TIME,
    HEADER,
    LEFT,
    MUTED,
    RIGHT,
    TEXT,
    TIME,
    TIME_AND_SECONDS,
    Style,
)
from nwfs_engine._model.clock import SECONDS_PER_UNIT
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._model.verdict import verdict

_DAY = 86400
_HIDDEN_FIGURES = (layout.SOLVED_LIMIT, layout.FINGERPRINT)
_TWO_DECIMALS: Style = {"format": "0.00"}
_MEANINGS = {
    layout.AS_ENTERED: "Not solved: the jobs run in the order of the Jobs sheet.",
    layout.MANUAL: "An order chosen by hand.",
    layout.OUT_OF_DATE: "The data changed after this order was chosen. Solve again.",
}


def _time_style(times: WallTimes) -> Style:
    if times.clock is None:
        return RIGHT
    return RIGHT | (DATE_AND_SECONDS if times.with_seconds else DATE_AND_TIME)


def _style_between_ends(schedule: Schedule, times: WallTimes) -> Style:
    """While jobs take under a day, the dates at their two ends are enough, and the sheet narrow."""
    longest = (schedule.finishes[:, -1] - schedule.starts[:, 0]).max()
    if times.clock and longest * SECONDS_PER_UNIT[times.clock.unit] < _DAY:
        return RIGHT | (TIME_AND_SECONDS if times.with_seconds else TIME)
    return _time_style(times)


def write_schedule(sheet: Sheet, plan: Plan) -> None:
    instance, schedule = plan.instance, plan.current
    jobs = [instance.jobs[row] for row in schedule.rows]
    times = WallTimes(schedule)
    time_style = _time_style(times)
    columns: list[tuple[str, Iterable[object], Style]] = [
        ("Position", range(1, len(jobs) + 1), CENTRE),
        ("Job", [job.name for job in jobs], TEXT),
    ]
    if any(job.quantity > 1 for job in jobs):
        units = zip(schedule.units, (job.quantity for job in jobs), strict=True)
        columns.append(("Unit", [f"{n}/{of}" if of > 1 else None for n, of in units], TEXT))
    name_columns = len(columns)
    pinned = ["yes" if p < len(instance.pins) else None for p in range(len(jobs))]
    columns.append(("Pinned", pinned, CENTRE))
    if any(job.due is not None for job in jobs):
        lateness = [late or None for late in schedule.lateness.tolist()]
        columns.append(("Late by", lateness, RIGHT | ALERT))

    starts = schedule.starts.T.tolist()
    # A pin keeps the start it was given, even while an edit ahead of it holds it up.
    starts[0][: len(instance.pins)] = [pin.start for pin in instance.pins]
    finishes = schedule.finishes.T.tolist()
    between = _style_between_ends(schedule, times)
    last = len(instance.machines) - 1
    for k, machine in enumerate(instance.machines):
        shade: Style = {} if k % 2 else {"fill": "F1F4F8"}
        start, finish = between if k else time_style, time_style if k == last else between
        columns.append((f"{machine} start", map(times, starts[k]), start | shade))
        columns.append((f"{machine} finish", map(times, finishes[k]), finish | shade))
    sheet.break_titles()
    sheet.put_table(columns)
    sheet.offer((1, name_columns), (len(jobs), name_columns), ("yes", "no"))
    sheet.finish_table(name_columns)

    if times.clock:
        sheet.put_column(
            0, len(columns), layout.SAVED_CLOCK_TIME, map(times, starts[0]), time_style
        )
        sheet.put_column(0, len(columns) + 1, layout.SAVED_TIME, starts[0])
        sheet.hide_column(len(columns))
        sheet.hide_column(len(columns) + 1)


def write_summary(sheet: Sheet, plan: Plan) -> None:
    for column, title in enumerate(("Figure", "Value", "", "", "", "")):
        sheet.put(0, column, title, HEADER | (RIGHT if column else LEFT))
    figures = list(_figures(plan))
    time_style = _time_style(WallTimes(plan.current))
    for row, (label, value, _) in enumerate(figures, 1):
        style = time_style if isinstance(value, datetime) else RIGHT
        if isinstance(value, float) and round(value, 6) != value:
            style = style | _TWO_DECIMALS
        sheet.put(row, 0, label, BODY)
        if label in _HIDDEN_FIGURES:
            sheet.hide_row(row)
        if label != layout.FINGERPRINT:
            sheet.put(row, 1, value, BODY | style)
        else:
            sheet.put_across(row, 1, 1, value, {})
    _write_machine_use(sheet, plan, top=len(figures) + 2)
    sheet.fit_columns()
    sheet.widths |= dict.fromkeys(range(2, 6), 15)
    for row, (label, _, remark) in enumerate(figures, 1):
        warns = remark.startswith("Over") or (label == "Status" and plan.out_of_date)
        style = BODY | (ALERT if warns else MUTED) | {"indent": 1, "wrap": True}
        sheet.put_across(row, 2, 5, remark, style)
        if len(remark) > 60:
            sheet.set_row(row, 32)
    sheet.hide_gridlines()
    sheet.finish_table()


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
    yield "Makespan", schedule.makespan, unit
    yield "Mean completion time", schedule.mean_completion_time, unit
    if plan.max_mct is None:
        yield "Limit", str(plan.limit), ""
    else:
        yield "Limit", plan.max_mct, unit if schedule.meets(plan.max_mct) else "Over the limit"
    if result:
        yield "Lower bound", result.lower_bound, "No order within the limit has a shorter makespan"
        if result.mct_bound is not None:
            yield "Mean completion time bound", result.mct_bound, "No order has a lower mean"
    if (times := WallTimes(schedule)).clock:
        yield "Begins", times(0), ""
        yield "Ends", times(schedule.makespan), ""
    yield "Jobs", len(schedule.rows), ""
    if any(job.due is not None for job in instance.jobs):
        yield "Late jobs", int((schedule.lateness > 0).sum()), "Due dates do not steer the solver"
    yield "Total changeover time", round(float(schedule.changeovers.sum()), 6), unit
    if result:
        yield "Solver", result.solver, ""
        yield "Seed", result.seed, ""
        yield "Search time in seconds", result.seconds, ""
    yield layout.SOLVED_LIMIT, plan.resolved_mct, ""
    yield layout.FINGERPRINT, fingerprint.of_plan(plan), ""


def _write_machine_use(sheet: Sheet, plan: Plan, top: int) -> None:
    schedule = plan.current
    uses = schedule.machine_use
    shares = [1 - use.idle / schedule.makespan if schedule.makespan else 0 for use in uses]
    marks = ["yes" if k == schedule.bottleneck else None for k in range(len(uses))]
    sheet.put_column(top, 0, "Machine", plan.instance.machines, TEXT)
    sheet.put_column(top, 1, "Busy", [use.busy for use in uses])
    sheet.put_column(top, 2, "Changeover", [use.changeover for use in uses])
    sheet.put_column(top, 3, "Idle", [use.idle for use in uses])
    sheet.put_column(top, 4, "Use", shares, RIGHT | {"format": "0%"})
    sheet.put_column(top, 5, "Bottleneck", marks, CENTRE)
