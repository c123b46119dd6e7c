"""Writing the sheets that format 2 adds: Products, Machines, Hours and Downtime."""

from collections.abc import Iterable, Sequence

from nwfs_engine._files.wall_times import saved_moment
from nwfs_engine._files.weekdays import days_text
from nwfs_engine._files.workbook import layout
from nwfs_engine._files.workbook.sheet import Column, Sheet
from nwfs_engine._files.workbook.styles import (
    CENTRE,
    LEFT,
    RIGHT,
    TEXT,
    TIME,
    TIME_AND_SECONDS,
    Style,
)
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.validation import NO_MACHINE_NAME

_OWNER_HINT = "A machine, a stage, or * for the whole line."
_MOMENT_HINT = "A date and time, or a time from the start."
_ROOMY = 16


def write_products(sheet: Sheet, plan: Plan) -> None:
    products = plan.instance.catalogue
    name, batch_size = layout.TITLES[layout.PRODUCTS]
    columns: list[Column] = [
        (name, [product.name for product in products], TEXT),
        (batch_size, [product.batch_size for product in products], RIGHT),
    ]
    for k, stage in enumerate(plan.instance.machines):
        columns.append((stage, [product.times[k] for product in products], RIGHT))
    sheet.put_table(columns)
    sheet.explain(0, 0, "Its jobs take these times wherever their own cells are empty.")
    sheet.explain(
        0, 1, "Optional: pieces in one unit. The Quantity of its jobs then counts pieces."
    )
    sheet.finish_table(name_columns=1)


def write_machines(sheet: Sheet, plan: Plan) -> None:
    pools = plan.instance.pools
    rows = [(pool.stage, name) for pool in pools for name in pool.machines or [NO_MACHINE_NAME]]
    # Not formatted as text, so that a count typed here is a number.
    _write_rows(sheet, layout.MACHINES, rows, [TEXT, LEFT])
    sheet.explain(0, 0, "A column of Jobs. A stage that is not listed has one machine.")
    sheet.explain(0, 1, f"A row for each machine or person, or {NO_MACHINE_NAME} if it needs none.")
    sheet.widths = {column: max(width, _ROOMY) for column, width in sheet.widths.items()}


def write_hours(sheet: Sheet, plan: Plan) -> None:
    hours = plan.instance.hours
    rows = [(entry.machine, days_text(entry.days), entry.opens, entry.closes) for entry in hours]
    has_seconds = any(entry.opens.second or entry.closes.second for entry in hours)
    clock = RIGHT | (TIME_AND_SECONDS if has_seconds else TIME)
    _write_rows(sheet, layout.HOURS, rows, [TEXT, TEXT, clock, clock])
    sheet.explain(0, 0, f"{_OWNER_HINT} One with no hours at all is always open.")
    sheet.explain(0, 1, "Such as Mon-Fri, or Sat.")
    sheet.explain(0, 3, "A time at or before From is on the next day.")


def write_downtime(sheet: Sheet, plan: Plan) -> None:
    instance = plan.instance
    rows = [
        (
            entry.machine,
            saved_moment(entry.start, instance),
            saved_moment(entry.end, instance),
            entry.reason,
            "yes" if entry.open else None,
        )
        for entry in instance.downtime
    ]
    _write_rows(sheet, layout.DOWNTIME, rows, [TEXT, RIGHT, RIGHT, TEXT | {"indent": 1}, CENTRE])
    sheet.explain(0, 0, _OWNER_HINT)
    sheet.explain(0, 1, _MOMENT_HINT)
    sheet.explain(0, 2, f"{_MOMENT_HINT} A date with no time includes that day.")
    sheet.explain(0, 4, "yes makes this overtime instead of a stop.")
    sheet.widths |= {column: max(sheet.widths[column], _ROOMY + 3) for column in (1, 2, 3)}


def _write_rows(
    sheet: Sheet, name: str, rows: Sequence[Sequence[object]], styles: Iterable[Style]
) -> None:
    titled = enumerate(zip(layout.TITLES[name], styles, strict=True))
    sheet.put_table([(title, [row[k] for row in rows], style) for k, (title, style) in titled])
    sheet.finish_table()
