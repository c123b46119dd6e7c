"""Whether saving over a file would lose anything of the user's."""

from collections.abc import Iterator, Sequence
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile, is_zipfile

from nwfs_engine._files.reading.choices import NO_CHOICES
from nwfs_engine._files.reading.formats.xlsx import parse_xml
from nwfs_engine._files.reading.sheet import Position, Sheet, address
from nwfs_engine._files.workbook import fingerprint, layout
from nwfs_engine._files.workbook.layout import cell, key, text
from nwfs_engine._files.workbook.settings import read_settings, setting_rows
from nwfs_engine._files.workbook.writer import workbook_bytes
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.plan import Plan

# Parts of the package that only the user can have added.
_PARTS = {
    "xl/comments": "comments",
    "xl/threadedcomments/": "comments",
    "xl/charts/": "charts",
    "xl/media/": "pictures",
    "xl/pivottables/": "pivot tables",
    "xl/vbaproject": "macros",
    "xl/connections": "data connections",
    "xl/embeddings/": "embedded files",
}
_SCHEDULE_TITLES = ("Position", "Job", "Unit", "Pinned", "Late by")
_SHOWN = 4

# A file's size and time of change, or None if there is no such file.
Stamp = tuple[int, int] | None


def stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns


def reason_to_keep(path: Path) -> str | None:
    """Why `path` must not be saved over, as a sentence; None if nothing would be lost."""
    if not path.is_file() or not path.stat().st_size:
        return None
    # Imported here so that asking for a stamp does not load the whole reader.
    from nwfs_engine._files.reading.source import Source

    try:
        source = Source.from_file(path)
        sheets = source.book.sheets
        if not is_zipfile(path) or not read_settings({s.name: s.rows for s in sheets}).is_ours:
            return f'"{path.name}" was not saved by NWFS Scheduler, so it is never saved over.'
        plan = source.examine(NO_CHOICES).result().plan
    except InputError:
        return f'"{path.name}" cannot be read as a saved plan, so it is not saved over.'
    with ZipFile(path) as archive:
        # Some programs drop the properties. Saving the plan afresh then shows what was ours.
        properties = _properties(archive) or _properties(ZipFile(BytesIO(workbook_bytes(plan))))
        found = [*_added_parts(archive), *_added_cells(sheets, plan, properties)]
    if not found:
        return None
    named = list(dict.fromkeys(found))
    listed = ", ".join(named[:_SHOWN]) + (" and more" if len(named) > _SHOWN else "")
    return f'"{path.name}" holds things that saving would drop: {listed}.'


def _added_parts(archive: ZipFile) -> Iterator[str]:
    for name in archive.namelist():
        part = name.lower()
        yield from (what for prefix, what in _PARTS.items() if part.startswith(prefix))
        # LibreOffice writes empty drawings, so the part alone shows nothing.
        if part.startswith("xl/drawings/drawing") and b"txBody" in archive.read(name):
            yield "shapes"
        if part.startswith("xl/worksheets/_rels/") and b"/hyperlink" in archive.read(name):
            yield "links"


def _properties(archive: ZipFile) -> dict[str, str]:
    try:
        entries = parse_xml(archive.read("docProps/custom.xml"))
    except (KeyError, SyntaxError, ValueError):
        return {}
    found = {entry.get("name", ""): "".join(entry.itertext()).strip() for entry in entries}
    ours = map(layout.SAVED_CELLS.format, layout.DRAWN_SHEETS)
    return {name: found[name] for name in ours if name in found}


def _added_cells(sheets: Sequence[Sheet], plan: Plan, properties: dict[str, str]) -> Iterator[str]:
    own_names = {key(name): name for name in layout.SHEETS}
    # The machines of the saved schedule may since have been renamed in Jobs.
    summary = layout.rows_of({sheet.name: sheet.rows for sheet in sheets}, layout.SUMMARY)
    machines = {*plan.instance.machines, *(text(cell(row, 0)) for row in summary)}
    for sheet in sheets:
        name = own_names.get(key(sheet.name))
        if name is None:
            yield f'the sheet "{sheet.name}"'
        elif sheet.formulas:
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
    labels = {"setting", *(key(label) for label, _ in setting_rows(plan))}
    rows_left = 1 + _own_row_count(name, sheet, plan)
    for row, cells in enumerate(sheet.rows):
        filled = [column for column, value in enumerate(cells) if value not in (None, "")]
        rows_left -= bool(filled)
        is_own = rows_left >= 0 and (name != layout.SETTINGS or key(cell(cells, 0)) in labels)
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
            if is_bare or not (is_figure or cell(titles, at) in ("job", "pinned")):
                yield row, at


def _own_columns(name: str, header: Sequence[object], plan: Plan, machines: set[str]) -> set[int]:
    times = (f"{machine} {end}" for machine in machines for end in ("start", "finish"))
    titles = {
        layout.JOBS: ("Job", "Product", "Quantity", "Due", "On hold", *plan.instance.machines),
        layout.CHANGEOVERS: ("Machine", "From", "To", "Time"),
        layout.SETTINGS: ("Setting", "Value"),
        layout.SCHEDULE: (*_SCHEDULE_TITLES, layout.SAVED_CLOCK_TIME, layout.SAVED_TIME, *times),
    }
    known = set(map(key, titles[name]))
    return {at for at, title in enumerate(header) if key(title) in known}


def _own_row_count(name: str, sheet: Sheet, plan: Plan) -> int:
    if name == layout.JOBS:
        return len(plan.instance.jobs)
    if name == layout.CHANGEOVERS:
        return len(plan.instance.changeovers)
    if name == layout.SCHEDULE:
        # Its table ends with a filled second column; a note typed below it does not.
        last = max((row for row, cells in enumerate(sheet.rows) if key(cell(cells, 1))), default=0)
        return sum(any(map(key, cells)) for cells in sheet.rows[1 : last + 1])
    return len(sheet.rows)
