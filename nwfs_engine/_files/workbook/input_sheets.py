"""The sheets that the user edits: Jobs, Changeovers and Settings."""

from nwfs_engine._files.wall_times import saved_moment
from nwfs_engine._files.workbook import layout, settings
from nwfs_engine._files.workbook.sheet import Column, Sheet
from nwfs_engine._files.workbook.styles import (
    BODY,
    CENTRE,
    DATE_AND_TIME,
    HEADER,
    LEFT,
    RIGHT,
    TEXT,
    Style,
)
from nwfs_engine._files.workbook.versions import version_for
from nwfs_engine._model.clock import SECONDS_PER_UNIT
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.settings import SOLVERS

_PRODUCT_HINT = "A product, or the name of a job that has none. * means any"
_SETTING_HINTS = {
    settings.START: "The date and time at which the schedule begins. It needs a time unit.",
    settings.DUE_DATES: "meet: the least lateness comes first. show: the shortest plan does.",
    settings.LIMIT: "A time in the time unit, a percentage above the least possible such as +3%, "
    "auto or none.",
}
_ALWAYS_IN_JOBS = ("Job", "Product", "Quantity", "Due")
_TIMES_HINTS = {
    1: "One column per machine, in line order: the time of one unit.",
    2: "One column per stage, in line order: the time of one unit, or skip. Empty takes the "
    "product's time.",
}
_JOB_HINTS = {
    "Product": "Optional. Changeovers and colours go by product.",
    "Quantity": "How many of this job to make. Empty means 1.",
    "Earliest start": "Optional: a date and time, or a time from the start.",
    "Due": "Optional: a date and time, or a time from the start.",
    "Priority": "How many times its lateness counts. Empty means 1.",
}


def write_jobs(sheet: Sheet, plan: Plan) -> None:
    instance, jobs, version = plan.instance, plan.instance.jobs, version_for(plan)
    details: list[tuple[list[object], Style]] = [
        ([job.name for job in jobs], TEXT),
        ([job.product for job in jobs], TEXT),
        ([job.quantity if job.pieces is None else job.pieces for job in jobs], RIGHT),
        ([saved_moment(job.earliest_start, instance) for job in jobs], RIGHT),
        ([saved_moment(job.due, instance) for job in jobs], RIGHT),
        ([None if job.priority == 1 else job.priority for job in jobs], RIGHT),
        (["yes" if job.on_hold else None for job in jobs], CENTRE),
    ]
    # Without the real column, a stage of its name would be taken for it.
    lookalikes = {layout.key(stage) for stage in instance.machines}
    if version == 1:
        lookalikes &= {"on hold"}
    is_template = version > 1 and not jobs
    columns: list[Column] = [
        (title, values, style)
        for title, (values, style) in zip(layout.TITLES[layout.JOBS], details, strict=True)
        if title in _ALWAYS_IN_JOBS
        or layout.key(title) in lookalikes
        or any(value is not None for value in values)
        or (is_template and title in _JOB_HINTS)
    ]
    for column, (title, _, _) in enumerate(columns):
        if title in _JOB_HINTS:
            sheet.explain(0, column, _JOB_HINTS[title])
    sheet.explain(0, len(columns), _TIMES_HINTS[version])
    for k, stage in enumerate(instance.machines):
        times = [None if job.inherits and job.inherits[k] else job.times[k] for job in jobs]
        columns.append((stage, times, RIGHT))
    sheet.put_table(columns)
    sheet.finish_table(name_columns=1)


def write_changeovers(sheet: Sheet, plan: Plan) -> None:
    entries = plan.instance.changeovers
    sheet.put_table(
        [
            ("Machine", [entry.machine for entry in entries], TEXT),
            ("From", [entry.from_product for entry in entries], TEXT),
            ("To", [entry.to_product for entry in entries], TEXT),
            ("Time", [entry.time for entry in entries], RIGHT),
        ]
    )
    sheet.explain(0, 0, "A column of times in the Jobs sheet. * means all of them.")
    sheet.explain(0, 1, f"{_PRODUCT_HINT}, and (start) is the set-up before the first job.")
    sheet.explain(0, 2, f"{_PRODUCT_HINT}, and (same) is the product that ran before.")
    sheet.finish_table()


def write_settings(sheet: Sheet, plan: Plan) -> None:
    sheet.put(0, 0, "Setting", HEADER)
    sheet.put(0, 1, "Value", HEADER)
    styles = {settings.START: LEFT | DATE_AND_TIME, settings.LIMIT: TEXT}
    choices = {
        settings.UNIT: tuple(SECONDS_PER_UNIT),
        settings.SOLVER: SOLVERS,
        settings.DUE_DATES: ("meet", "show"),
    }
    for row, (label, value) in enumerate(settings.setting_rows(plan), 1):
        sheet.put(row, 0, label, BODY)
        sheet.put(row, 1, value, BODY | styles.get(label, LEFT))
        if label in choices:
            sheet.offer((row, 1), (row, 1), choices[label])
        if label in _SETTING_HINTS:
            sheet.explain(row, 1, _SETTING_HINTS[label])
    sheet.fit_columns()
    sheet.widths[1] = 27
    sheet.finish_table()
