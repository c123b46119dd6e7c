"""The sheets that the user edits: Jobs, Changeovers and Settings."""

from collections.abc import Iterable
from datetime import datetime

from nwfs_engine._files.workbook import layout, settings
from nwfs_engine._files.workbook.fingerprint import wall_time
from nwfs_engine._files.workbook.sheet import Sheet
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
from nwfs_engine._model.clock import SECONDS_PER_UNIT
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.settings import SOLVERS

_PRODUCT_HINT = "A product, or the name of a job that has none. * means any"
_SETTING_HINTS = {
    settings.START: "The date and time at which the schedule begins. It needs a time unit.",
    settings.LIMIT: "A time in the time unit, a percentage above the least possible such as +3%, "
    "auto or none.",
}


def job_titles(instance: Instance) -> list[str]:
    """The header of Jobs, as far as the first machine."""
    held = any(job.on_hold for job in instance.jobs)
    # Without the real column, a machine of this name would be taken for it.
    lookalike = any(layout.key(machine) == "on hold" for machine in instance.machines)
    return ["Job", "Product", "Quantity", "Due", *["On hold"] * (held or lookalike)]


def write_jobs(sheet: Sheet, plan: Plan) -> None:
    instance, jobs = plan.instance, plan.instance.jobs
    dues = [wall_time(j.due, instance) if isinstance(j.due, datetime) else j.due for j in jobs]
    fields: list[tuple[Iterable[object], Style]] = [
        ([job.name for job in jobs], TEXT),
        ([job.product for job in jobs], TEXT),
        ([job.quantity for job in jobs], RIGHT),
        (dues, RIGHT),
        (["yes" if job.on_hold else None for job in jobs], CENTRE),
    ]
    columns = [(title, *field) for title, field in zip(job_titles(instance), fields, strict=False)]
    first_machine = len(columns)
    for k, machine in enumerate(instance.machines):
        columns.append((machine, [job.times[k] for job in jobs], RIGHT))
    sheet.put_table(columns)
    sheet.explain(0, 1, "Optional. Changeovers and colours go by product.")
    sheet.explain(0, 2, "How many of this job to make. Empty means 1.")
    sheet.explain(0, 3, "Optional: a date and time, or a time from the start.")
    sheet.explain(0, first_machine, "One column per machine, in line order: the time of one unit.")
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
    sheet.explain(0, 0, "A machine of the Jobs sheet. * means every machine.")
    sheet.explain(0, 1, f"{_PRODUCT_HINT}, and (start) is the set-up before the first job.")
    sheet.explain(0, 2, f"{_PRODUCT_HINT}, and (same) is the product that ran before.")
    sheet.finish_table()


def write_settings(sheet: Sheet, plan: Plan) -> None:
    sheet.put(0, 0, "Setting", HEADER)
    sheet.put(0, 1, "Value", HEADER)
    styles = {settings.START: LEFT | DATE_AND_TIME, settings.LIMIT: TEXT}
    choices = {settings.UNIT: tuple(SECONDS_PER_UNIT), settings.SOLVER: SOLVERS}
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
