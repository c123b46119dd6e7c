"""Saving a plan as a workbook."""

import io
import os

from nwfs_engine._files.atomic import replace_file
from nwfs_engine._files.collector import collector_paused
from nwfs_engine._files.workbook import fingerprint, layout
from nwfs_engine._model.plan import Plan


def save(plan: Plan, path: str | os.PathLike[str]) -> None:
    """Write `plan` as an .xlsx workbook, replacing any file at `path`.

    Raises OSError if that fails, and the old file is then left whole.
    """
    content = workbook_bytes(plan)
    replace_file(path, lambda file: file.write(content))


@collector_paused()
def workbook_bytes(plan: Plan) -> bytes:
    # Imported here so that `import nwfs_engine` stays quick.
    from xlsxwriter import Workbook

    from nwfs_engine._files.workbook import gantt, input_sheets, result_sheets
    from nwfs_engine._files.workbook.sheet import Sheet

    writers = {
        layout.JOBS: input_sheets.write_jobs,
        layout.CHANGEOVERS: input_sheets.write_changeovers,
        layout.SETTINGS: input_sheets.write_settings,
    }
    if plan.current.rows:
        writers[layout.SCHEDULE] = result_sheets.write_schedule
        writers[layout.GANTT] = gantt.write_gantt
        writers[layout.SUMMARY] = result_sheets.write_summary
    content = io.BytesIO()
    book = Workbook(content, {"in_memory": True})
    for name, write in writers.items():
        write(sheet := Sheet(book, name), plan)
        if name in layout.DRAWN_SHEETS:
            digest = fingerprint.of_cells(sheet.values)
            book.set_custom_property(layout.SAVED_CELLS.format(name), digest, "text")
    book.close()
    # The book refers to itself, which would leave every cell to the collector.
    for written in book.worksheets():
        written.table.clear()
    return content.getvalue()
