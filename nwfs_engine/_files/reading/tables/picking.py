"""Choosing the table of jobs among all the tables of a workbook."""

from collections.abc import Container, Sequence
from functools import cached_property
from itertools import chain

from nwfs_engine._files.reading.choices import ImportChoices
from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.headings import Meaning, meaning
from nwfs_engine._files.reading.language.matching import mentions, says_only
from nwfs_engine._files.reading.limits import beyond_limits
from nwfs_engine._files.reading.report import Report, listed, quoted
from nwfs_engine._files.reading.sheet import Area, Sheet
from nwfs_engine._files.reading.tables.changeover_tables import is_changeover_table
from nwfs_engine._files.reading.tables.header import find_header
from nwfs_engine._files.reading.tables.orientation import evidence_for_rows
from nwfs_engine._files.reading.tables.regions import find_tables, table_in
from nwfs_engine._files.reading.tables.table import Kind, Table
from nwfs_engine._files.workbook.layout import JOBS, SHEETS, key
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.validation import MAX_JOBS, MAX_MACHINES

_SAMPLE = 30
_MOST_TABLES = 40
# The plausibility of a grid of times.
_CONVINCING = 3
_RESULTS = "result* ergebnis* wynik* resultado* schedule summary gantt completion output solution"


class Book:
    """The sheets of a file, with the tables of each found when first needed."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self.sheets = sheets
        self._tables: dict[Sheet, list[Table]] = {}

    def named(self, name: str) -> Sheet | None:
        exact = (sheet for sheet in self.sheets if sheet.name == name)
        return next(exact, None) or next((s for s in self.sheets if key(s.name) == key(name)), None)

    def tables(self, sheet: Sheet) -> list[Table]:
        if sheet not in self._tables:
            self._tables[sheet] = find_tables(sheet)
        return self._tables[sheet]

    @cached_property
    def shown(self) -> list[Sheet]:
        return [sheet for sheet in self.sheets if not sheet.hidden] or list(self.sheets)


def pick_table(book: Book, choices: ImportChoices) -> Table:
    """Raises InputError if there is none."""
    area = Area.parse(choices.cell_range) if choices.cell_range else None
    sheets = chosen_sheets(book, choices.sheet)
    tables = [table for sheet in sheets for table in _largest(book.tables(sheet))]
    if choices.sheet is None and len(sheets) < len(book.sheets) and not _has_times(tables):
        # The times may be on a hidden sheet, or "Jobs" may only list the orders.
        others = (s for s in book.sheets if key(s.name) not in map(key, SHEETS))
        found = [table for sheet in others for table in _largest(book.tables(sheet))]
        tables = [table for table in found if _plausibility(table) >= _CONVINCING] or tables
    best = _best(tables) if tables else None
    oversized = next((sheet for sheet in sheets if sheet.too_large), None)
    if oversized and (best is None or _plausibility(best) < _CONVINCING):
        raise InputError(
            f"{beyond_limits(oversized.name)} "
            f"A plan has at most {MAX_JOBS:,} jobs and {MAX_MACHINES} machines."
        )
    if not sheets:
        raise InputError("The file has no sheet with cells.")
    sheet = best.sheet if best else sheets[0]
    if area:
        if table := table_in(sheet, area):
            return table
        raise InputError(f"{_called(sheet)} has nothing in {choices.cell_range}.")
    if best:
        return best
    # Headings with no times yet are an empty plan, or jobs whose blanks can be named.
    for table in filter(None, map(table_in, sheets)):
        # Operations may have a start and an end, and no number at all.
        dates = sum(table.kind(table.records[-1], field) is Kind.DATE for field in table.fields)
        is_headed = meaning(table.label(table.records[0])) is Meaning.JOB
        if len(table.fields) > 1 and (is_headed or dates > 1):
            return table
    where = _called(sheets[0]) if len(sheets) == 1 else "The workbook"
    raise InputError(
        f"{where} has no table of times. It needs a row for each job and a column for each machine."
    )


def convincing_tables(book: Book) -> list[Table]:
    """Those that could well hold times, the likeliest first."""
    tables = [
        table for sheet in book.shown[:_MOST_TABLES] for table in _largest(book.tables(sheet))
    ]
    scores = {id(table): _plausibility(table) for table in tables}
    likely = (table for table in tables if scores[id(table)] >= _CONVINCING)
    return sorted(likely, key=lambda table: -scores[id(table)])


def note_place(book: Book, table: Table, choices: ImportChoices, report: Report) -> None:
    """Say where the table was found, unless there was nowhere else."""
    area, rows = table.area, table.sheet.rows
    beside = ([*cells[: area.left], *cells[area.right + 1 :]] for cells in rows if cells)
    is_alone = not any(map(any, chain(rows[: area.top], rows[area.bottom + 1 :], beside)))
    is_named = choices.sheet or table.sheet is book.named(JOBS)
    has_rivals = not is_named and sum(bool(sheet.rows) for sheet in book.sheets) > 1
    if has_rivals or not (is_alone or choices.cell_range):
        report.note(f"The jobs were read from the table at {table.place}.")


def note_other_tables(
    book: Book, used: Sequence[Table], own_sheets: Container[str], report: Report
) -> None:
    """Say what else might have been meant. `used` starts with the table of jobs."""
    main = used[0]

    def is_unused(table: Table) -> bool:
        return not any(table.sheet is o.sheet and table.area.overlaps(o.area) for o in used)

    beside = [str(table.area) for table in book.tables(main.sheet) if is_unused(table)]
    if beside:
        report.leave_out(f"Other figures on the sheet were not used: {listed(beside)}.")
    sheets = [
        quoted(sheet.name)
        for sheet in book.sheets
        if sheet is not main.sheet
        and sheet.name not in own_sheets
        and (sheet.too_large or any(map(is_unused, book.tables(sheet))))
    ]
    if sheets:
        report.leave_out(f"Figures on other sheets were not used: {listed(sheets)}.")


def _has_times(tables: Sequence[Table]) -> bool:
    return any(_plausibility(table) >= 2 for table in tables)


def _called(sheet: Sheet) -> str:
    return f'Sheet "{sheet.name}"' if sheet.name else "The text"


def chosen_sheets(book: Book, name: str | None) -> list[Sheet]:
    if name is None:
        jobs = book.named(JOBS)
        return [jobs] if jobs and (jobs.rows or jobs.too_large) else book.shown
    if sheet := book.named(name):
        return [sheet]
    names = [quoted(sheet.name) for sheet in book.sheets if sheet.name]
    has = f"The sheets are {', '.join(names)}." if names else "A text file has no sheets."
    raise InputError(f'There is no sheet "{name}". {has}')


def _largest(tables: list[Table]) -> list[Table]:
    keep = {id(table) for table in sorted(tables, key=_size)[-_MOST_TABLES:]}
    in_reading_order = sorted(tables, key=lambda table: (table.area.top, table.area.left))
    return [table for table in in_reading_order if id(table) in keep]


def _size(table: Table) -> int:
    return len(table.records) * len(table.fields)


def _best(tables: list[Table]) -> Table:
    """The first of the most plausible, unless it is a scrap beside a much larger one."""
    if len(tables) == 1:
        return tables[0]
    scores = [_plausibility(table) for table in tables]
    best = [table for table, score in zip(tables, scores, strict=True) if score == max(scores)]
    largest = max(map(_size, best))
    return next(table for table in best if _size(table) > min(largest / 3, 60))


def _plausibility(table: Table) -> float:
    if is_changeover_table(table) or says_only(table.sheet.name, words.CHANGEOVER, words.TIME):
        return -1
    header = find_header(table)
    sample = header.body.records[:_SAMPLE]
    times = [
        field
        for field in table.fields[:_SAMPLE]
        if meaning(header.title(field)) in (Meaning.MACHINE, Meaning.UNKNOWN)
        and sum(table.kind(r, field) in (Kind.NUMBER, Kind.MISSING) for r in sample)
        > len(sample) / 3
    ]
    titles = [header.title(field) for field in table.fields[:_SAMPLE]]
    lists_operations = len(table.fields) > 2 and all(
        any(mentions(title, *entries) for title in titles)
        for entries in ((words.TIME,), (words.MACHINE, words.STEP), (words.JOB, words.PRODUCT))
    )
    is_grid = len(sample) > 1 and (len(times) > 1 or lists_operations)
    evidence = abs(evidence_for_rows(table)) + lists_operations
    score = bool(times) + 2 * is_grid + (evidence >= 0.3) + (is_grid and evidence >= 1) / 2
    return score - mentions(table.sheet.name, _RESULTS)
