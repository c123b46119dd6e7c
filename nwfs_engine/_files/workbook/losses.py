"""What a saved plan holds of the user's that saving it again would not keep."""

from collections.abc import Iterator, Sequence
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile, is_zipfile

from nwfs_engine._files.reading.choices import NO_CHOICES
from nwfs_engine._files.reading.sheet import Position, Sheet, address
from nwfs_engine._files.reading.source import Source
from nwfs_engine._files.workbook import added_sheets, fingerprint, layout
from nwfs_engine._files.workbook.book import workbook_bytes
from nwfs_engine._files.workbook.layout import cell, key, text
from nwfs_engine._files.workbook.package import Package
from nwfs_engine._files.workbook.previous import DAMAGE, Previous
from nwfs_engine._files.workbook.records import columns_of
from nwfs_engine._files.workbook.settings import (
    DUE_DATES,
    is_last_product,
    read_settings,
    setting_rows,
)
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.plan import Plan

# Parts of the package that only the user can have added.
_PARTS = {
    "xl/threadedcomments/": "comments",
    "xl/charts/": "charts",
    "xl/media/": "pictures",
    "xl/richdata/": "pictures or data types in cells",
    "xl/pivottables/": "pivot tables",
    "xl/vbaproject": "macros",
    "xl/connections": "data connections",
    "xl/embeddings/": "embedded files",
}
# These stay on an added sheet, but not on one that is written anew.
_ON_OWN_SHEETS = {"comments": "comments", "hyperlink": "links"}
_SHOWN = 4


def reason_for(path: Path) -> str | None:
    try:
        source = Source.from_file(path)
        sheets = source.book.sheets
        if not is_zipfile(path) or not read_settings({s.name: s.rows for s in sheets}).is_ours:
            return f'"{path.name}" was not saved by NWFS Scheduler, so it is never saved over.'
        plan = source.examine(NO_CHOICES).result().plan
        with ZipFile(path) as archive:
            package = Package(archive)
            found = [*_added_parts(package), *_added_cells(sheets, plan, package)]
            found = found or [*added_sheets.obstacles(package)]
    except (InputError, OSError, *DAMAGE):
        return f'"{path.name}" cannot be read as a saved plan, so it is not saved over.'
    if not found:
        return None
    named = list(dict.fromkeys(found))
    listed = ", ".join(named[:_SHOWN]) + (" and more" if len(named) > _SHOWN else "")
    return f'"{path.name}" holds things that saving would drop: {listed}.'


def _added_parts(package: Package) -> Iterator[str]:
    for part in package.names:
        yield from (what for prefix, what in _PARTS.items() if part.startswith(prefix))
        # LibreOffice writes empty drawings, so the part alone shows nothing.
        if part.startswith("xl/drawings/drawing") and b"txBody" in package.read(part):
            yield "shapes"
    for sheet in (sheet for sheet in package.sheets if sheet not in package.added_sheets):
        for kind in (link.kind for link in package.links(sheet.path)):
            if kind in _ON_OWN_SHEETS:
                yield f"{_ON_OWN_SHEETS[kind]} on sheet {sheet.name}"


def _added_cells(sheets: Sequence[Sheet], plan: Plan, package: Package) -> Iterator[str]:
    properties = package.properties
    if not any(layout.SAVED_CELLS.format(name) in properties for name in layout.DRAWN_SHEETS):
        # Some programs drop the properties. Saving the plan afresh then shows what was ours.
        properties = Package(ZipFile(BytesIO(workbook_bytes(plan, Previous())))).properties
    # The machines of the saved schedule may since have been renamed in Jobs.
    summary = layout.rows_of({sheet.name: sheet.rows for sheet in sheets}, layout.SUMMARY)
    machines = {*plan.instance.machines, *(text(cell(row, 0)) for row in summary)}
    for sheet in sheets:
        name = layout.own_name(sheet.name, package.version)
        if name is None:
            continue
        if sheet.formulas:
            yield f"formulas (sheet {name}, cell {address(*min(sheet.formulas))})"
        elif name in layout.DRAWN_SHEETS:
            values = [value for row in sheet.rows for value in row if value is not None]
            saved = properties.get(layout.SAVED_CELLS.format(name))
            if values and fingerprint.of_cells(values) != saved:
                yield f"anything typed on sheet {name}"
        elif stray := next(_stray_cells(name, sheet, plan, machines), None):
            yield f"extra cells (sheet {name}, cell {address(*stray)})"


def _stray_cells(name: str, sheet: Sheet, plan: Plan, machines: set[str]) -> Iterator[Position]:
    """Cells outside the rows and columns that the writer fills."""
    if not sheet.rows:
        return
    own_columns = _own_columns(name, sheet.rows[0], plan, machines)
    labels = {"setting", key(DUE_DATES), *(key(label) for label, _ in setting_rows(plan))}
    rows_left = 1 + _own_row_count(name, sheet, plan)
    for row, cells in enumerate(sheet.rows):
        filled = [column for column, value in enumerate(cells) if value not in (None, "")]
        rows_left -= bool(filled)
        is_setting = key(cell(cells, 0)) in labels or is_last_product(cell(cells, 0))
        is_own = rows_left >= 0 and (name != layout.SETTINGS or is_setting)
        yield from ((row, column) for column in filled if not is_own or column not in own_columns)
    if name == layout.SCHEDULE:
        yield from _remarks_in_schedule(sheet)


def _remarks_in_schedule(sheet: Sheet) -> Iterator[Position]:
    """Words typed where figures were saved, or in a row that was never a job's."""
    titles = list(map(key, sheet.rows[0]))
    has_times = any(title.endswith(" finish") for title in titles)
    for row, cells in enumerate(sheet.rows[1:], 1):
        texts = [at for at, value in enumerate(cells) if isinstance(value, str) and value.strip()]
        is_bare = has_times and len(texts) == sum(value is not None for value in cells)
        for at in texts:
            is_figure = not any(map(str.isalpha, text(cells[at]).replace("T", "")))
            title = text(cell(titles, at))
            is_name = title in ("job", "pinned") or title.endswith((" machine", " extra"))
            if is_bare or not (is_figure or is_name):
                yield row, at


def _own_columns(name: str, header: Sequence[object], plan: Plan, machines: set[str]) -> set[int]:
    if name in (layout.MACHINES, layout.HOURS, layout.DOWNTIME):
        return set(columns_of(name, header).values())
    titles = list(layout.TITLES[name])
    if name in (layout.JOBS, layout.PRODUCTS):
        titles += plan.instance.machines
    elif name == layout.SCHEDULE:
        titles += [layout.SAVED_CLOCK_TIME, layout.SAVED_TIME]
        titles += (f"{machine} {word}" for machine in machines for word in layout.STAGE_COLUMNS)
    known = set(map(key, titles))
    return {at for at, title in enumerate(header) if key(title) in known}


def _own_row_count(name: str, sheet: Sheet, plan: Plan) -> int:
    if name == layout.JOBS:
        return len(plan.instance.jobs)
    if name == layout.PRODUCTS:
        return len(plan.instance.catalogue)
    if name == layout.CHANGEOVERS:
        return len(plan.instance.changeovers)
    if name == layout.SCHEDULE:
        # Its table ends with a filled second column; a note typed below it does not.
        last = max((row for row, cells in enumerate(sheet.rows) if key(cell(cells, 1))), default=0)
        return sum(any(map(key, cells)) for cells in sheet.rows[1 : last + 1])
    return len(sheet.rows)
