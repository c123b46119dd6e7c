"""Writing the Schedule sheet: one row per unit, with its times and machines at every stage."""

from collections.abc import Iterable, Iterator, Sequence

from nwfs_engine._files.stage_columns import StageColumns, stage_columns
from nwfs_engine._files.wall_times import WallTimes
from nwfs_engine._files.workbook import layout
from nwfs_engine._files.workbook.sheet import Column, Sheet
from nwfs_engine._files.workbook.styles import (
    ALERT,
    CENTRE,
    DATE_AND_SECONDS,
    DATE_AND_TIME,
    RIGHT,
    TEXT,
    TIME,
    TIME_AND_SECONDS,
    Style,
)
from nwfs_engine._files.workbook.versions import version_for
from nwfs_engine._model.clock import SECONDS_PER_UNIT
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.schedule import Schedule

_DAY = 86400


def time_style(times: WallTimes) -> Style:
    if times.clock is None:
        return RIGHT
    return RIGHT | (DATE_AND_SECONDS if times.with_seconds else DATE_AND_TIME)


def saved_starts(schedule: Schedule) -> list[float]:
    """A pin keeps the start it was given, even while an edit ahead of it holds it up."""
    pins = schedule.instance.pins
    return [*(pin.start for pin in pins), *schedule.job_starts[len(pins) :].tolist()]


def write_schedule(sheet: Sheet, plan: Plan) -> None:
    instance, schedule = plan.instance, plan.current
    jobs = [instance.jobs[row] for row in schedule.rows]
    times, starts = WallTimes(schedule), saved_starts(schedule)
    columns: list[Column] = [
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
    columns += _operation_columns(schedule, times, starts)
    sheet.break_titles()
    sheet.put_table(columns)
    sheet.offer((1, name_columns), (len(jobs), name_columns), ("yes", "no"))
    if version_for(plan) > 1:
        hint = "You may change a job's first start and its machines. They are checked on opening."
        sheet.explain(0, 1, hint)
    sheet.finish_table(name_columns)

    if times.clock:
        first = len(columns)
        sheet.put_column(0, first, layout.SAVED_CLOCK_TIME, map(times, starts), time_style(times))
        sheet.put_column(0, first + 1, layout.SAVED_TIME, starts)
        sheet.hide_column(first)
        sheet.hide_column(first + 1)


def _operation_columns(
    schedule: Schedule, times: WallTimes, job_starts: Sequence[float]
) -> Iterator[Column]:
    stages = list(stage_columns(schedule))
    first_stages, last_stages = _first_stages(stages), _first_stages(stages[::-1])
    for position in range(len(schedule.instance.pins)):
        stages[first_stages[position]].starts[position] = job_starts[position]
    dated, between = time_style(times), _style_between_ends(schedule, times)

    def shown(values: Iterable[float | None]) -> list[object]:
        return [None if value is None else times(value) for value in values]

    for k, (stage, starts, finishes, machines, extras) in enumerate(stages):
        shade: Style = {} if k % 2 else {"fill": "F1F4F8"}
        if machines:
            yield f"{stage} machine", machines, TEXT | {"indent": 1} | shade
        yield f"{stage} start", shown(starts), (dated if k in first_stages else between) | shade
        is_last = len(stages) - 1 - k in last_stages
        yield f"{stage} finish", shown(finishes), (dated if is_last else between) | shade
        if extras:
            yield f"{stage} extra", extras, RIGHT | shade


def _first_stages(stages: Sequence[StageColumns]) -> list[int]:
    """For each unit, the first of these that it does not skip."""
    units = zip(*(stage.starts for stage in stages), strict=True)
    return [next(k for k, start in enumerate(starts) if start is not None) for starts in units]


def _style_between_ends(schedule: Schedule, times: WallTimes) -> Style:
    """While jobs take under a day, the dates at their two ends are enough, and the sheet narrow."""
    longest = (schedule.job_finishes - schedule.job_starts).max()
    if times.clock and longest * SECONDS_PER_UNIT[times.clock.unit] < _DAY:
        return RIGHT | (TIME_AND_SECONDS if times.with_seconds else TIME)
    return time_style(times)
