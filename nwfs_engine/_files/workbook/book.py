"""A plan's sheets, put together as the bytes of an .xlsx file."""

import math
from collections.abc import Callable, Sized
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.packaging.custom import StringProperty
from openpyxl.writer.excel import ExcelWriter

from nwfs_engine._files.collector import collector_paused
from nwfs_engine._files.reading import limits
from nwfs_engine._files.reading.sheet import LAST_ROW
from nwfs_engine._files.workbook import (
    added_sheets,
    fingerprint,
    input_sheets,
    layout,
    plant_sheets,
    widths,
)
from nwfs_engine._files.workbook.cells import Pens
from nwfs_engine._files.workbook.gantt_sheet import write_gantt
from nwfs_engine._files.workbook.package import Package
from nwfs_engine._files.workbook.previous import Previous
from nwfs_engine._files.workbook.schedule_sheet import write_schedule
from nwfs_engine._files.workbook.sheet import Sheet
from nwfs_engine._files.workbook.summary_sheet import write_summary
from nwfs_engine._files.workbook.versions import version_for
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.plan import Plan

_Writer = Callable[[Sheet, Plan], None]


@collector_paused()
def workbook_bytes(plan: Plan, previous: Previous) -> bytes:
    book, package = Workbook(write_only=True), previous.package
    book.properties.creator = "NWFS Scheduler"
    if package:
        added_sheets.adopt_styles(book, package)
    sheets, pens = {}, Pens(book)
    for name, fill in _writers(plan, previous).items():
        sheets[name] = Sheet(book.create_sheet(name), pens)
        fill(sheets[name], plan)
    _check_cells(sheets)
    if package:
        added_sheets.make_room(book, package)
    for name, sheet in sheets.items():
        sheet.write(previous.widths.get(name, {}))
        notes = {widths.PROPERTY: widths.noted(sheet.widths)}
        if name in layout.DRAWN_SHEETS:
            notes[layout.SAVED_CELLS] = fingerprint.of_cells(sheet.values)
        for label, note in notes.items():
            book.custom_doc_props.append(StringProperty(label.format(name), note))
    return _packed(book, package)


def _writers(plan: Plan, previous: Previous) -> dict[str, _Writer]:
    instance, is_format_2 = plan.instance, version_for(plan) > 1

    def if_used(name: str, entries: Sized, writer: _Writer) -> dict[str, _Writer]:
        """An empty sheet is written too in a template, and where the file already has it."""
        is_wanted = len(entries) or not instance.jobs or name in previous.widths
        return {name: writer} if is_format_2 and is_wanted else {}

    writers: dict[str, _Writer] = {
        layout.JOBS: input_sheets.write_jobs,
        **if_used(layout.PRODUCTS, instance.catalogue, plant_sheets.write_products),
        layout.CHANGEOVERS: input_sheets.write_changeovers,
        **if_used(layout.MACHINES, instance.pools, plant_sheets.write_machines),
        **if_used(layout.HOURS, instance.hours, plant_sheets.write_hours),
        **if_used(layout.DOWNTIME, instance.downtime, plant_sheets.write_downtime),
        layout.SETTINGS: input_sheets.write_settings,
    }
    if plan.current.rows:
        writers[layout.SCHEDULE] = write_schedule
        writers[layout.GANTT] = write_gantt
        writers[layout.SUMMARY] = write_summary
    # A formula on an added sheet may refer to any sheet that was there.
    for name in previous.widths if previous.package else ():
        writers.setdefault(name, lambda sheet, plan: None)
    return writers


def _packed(book: Any, package: Package | None) -> bytes:
    with ZipFile(loose := BytesIO(), "w") as archive:
        ExcelWriter(book, archive).write_data()
    with ZipFile(loose) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    if package:
        added_sheets.carry(package, parts, {s.title: s.path[1:] for s in book.worksheets})
    _check("MB when unpacked", sum(map(len, parts.values())) / limits.MB, limits.MAX_UNPACKED_MB)
    with ZipFile(packed := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    _check("MB", len(packed.getbuffer()) / limits.MB, limits.MAX_FILE_MB)
    return packed.getvalue()


def _check_cells(sheets: dict[str, Sheet]) -> None:
    for name, sheet in sheets.items():
        _check(f"rows on sheet {name}", sheet.row_count, LAST_ROW + 1)
        _check(f"cells on sheet {name}", sheet.filled_cells, limits.most_cells(name))
    _check("cells", sum(sheet.filled_cells for sheet in sheets.values()), limits.MAX_BOOK_CELLS)


def _check(what: str, amount: float, limit: int) -> None:
    """Whatever is saved has to open again, so the reader's limits are the writer's."""
    if amount > limit:
        raise InputError(
            f"The workbook would have {math.ceil(amount):,} {what}, and could not be opened "
            f"again: the limit is {limit:,}. Nothing was saved."
        )
