"""A file or pasted text, read once and then interpreted under any choices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from pathlib import Path

from nwfs_engine._files.benchmark_formats import instance_names, read_benchmark
from nwfs_engine._files.reading import Loaded
from nwfs_engine._files.reading.choices import ImportChoices, Role
from nwfs_engine._files.reading.contents.changeover_search import find_changeovers
from nwfs_engine._files.reading.contents.jobs import read_orders
from nwfs_engine._files.reading.detection.detector import detect_layout, note_hidden, saved_layout
from nwfs_engine._files.reading.detection.layout import Layout
from nwfs_engine._files.reading.formats.cells import read_content
from nwfs_engine._files.reading.formats.delimited import split_text
from nwfs_engine._files.reading.report import Problem, Report
from nwfs_engine._files.reading.sheet import Cell, Sheet
from nwfs_engine._files.reading.tables.header import Header
from nwfs_engine._files.reading.tables.picking import Book, note_other_tables, pick_table
from nwfs_engine._files.reading.tables.table import Table
from nwfs_engine._files.workbook import layout as format_1
from nwfs_engine._files.workbook.restore import Settings, read_settings, restore_plan
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.plan import Plan


@dataclass(frozen=True)
class Reading:
    """All that came of one set of choices. There is `loaded` exactly when there are no problems.

    `is_final` means that no other choice could solve them.
    """

    layout: Layout | None
    loaded: Loaded | None
    notes: Sequence[str] = ()
    problems: Sequence[Problem] = ()
    unit: str | None = None
    is_benchmark: bool = False
    is_final: bool = False

    def result(self) -> Loaded:
        """Raises InputError with every problem, and the options that would solve them."""
        if self.loaded:
            return self.loaded
        hints = {problem.question.value: 0 for problem in self.problems if problem.question}
        raise InputError(*(problem.text for problem in self.problems), *hints)


class Source:
    def __init__(self, content: list[Sheet] | tuple[str, list[str]]) -> None:
        self._content = content
        self._text = content[0] if isinstance(content, tuple) else None

    @classmethod
    def from_file(cls, path: Path) -> "Source":
        """Raises InputError for a file that cannot be opened at all."""
        return cls(read_content(path))

    @classmethod
    def from_text(cls, text: str) -> "Source":
        return cls((text, []))

    @cached_property
    def book(self) -> Book:
        content = self._content
        return Book([split_text(*content)] if isinstance(content, tuple) else content)

    @cached_property
    def instances(self) -> list[str]:
        """The names of the instances in a benchmark file that has headings."""
        return instance_names(self._text) if self._text else []

    def examine(self, choices: ImportChoices) -> Reading:
        try:
            return self._benchmark(choices) or _Attempt(self.book, choices).reading()
        except InputError as error:
            problems = [Problem(text) for text in error.problems]
            several = len(self.instances) > 1
            return Reading(None, None, (), problems, is_benchmark=several, is_final=not several)

    def _benchmark(self, choices: ImportChoices) -> Reading | None:
        wanted = None if choices.instance is None else str(choices.instance)
        as_table = choices.cell_range and not self.instances
        found = read_benchmark(self._text, wanted) if self._text and not as_table else None
        if found is None:
            if wanted not in (None, "1"):
                raise InputError(f'There is no instance "{wanted}": this is not a benchmark file.')
            return None
        instance, notes = replace(found[0], unit=choices.unit), found[1]
        if choices.jobs_in or choices.ignore or choices.roles or choices.cell_range:
            notes += ("The format fixes the layout, so the choices about it were not used.",)
        return Reading(_as_table(instance), Loaded(Plan(instance), notes), notes, is_benchmark=True)


def _as_table(instance: Instance) -> Layout:
    """A benchmark instance as it would stand in a sheet, to be previewed like any other."""
    rows: list[list[Cell]] = [["Job", *instance.machines]]
    rows += [[job.name, *job.times] for job in instance.jobs]
    table = Table(Sheet("", rows), range(len(rows)), range(len(rows[0])))
    roles = dict.fromkeys(table.fields, Role.MACHINE) | {0: Role.JOB}
    return Layout(table, Header(table.only(table.records[1:]), [0]), roles, table.records[1:])


def _is_alone(table: Table) -> bool:
    """Whether its sheet holds nothing outside it."""
    area, rows = table.area, table.sheet.rows
    beside = ([*cells[: area.left], *cells[area.right + 1 :]] for cells in rows if cells)
    return not any(map(any, chain(rows[: area.top], rows[area.bottom + 1 :], beside)))


class _Attempt:
    """One reading of a book's tables, which keeps the layout to be shown even if it fails."""

    def __init__(self, book: Book, choices: ImportChoices) -> None:
        self._book, self._choices = book, choices
        self.report = Report()
        self.layout: Layout | None = None
        self._unit: str | None = None

    def reading(self) -> Reading:
        """Raises InputError if the Settings sheet cannot be used, as no choice would help."""
        own_sheets = self._own_sheets()
        settings, loaded = read_settings(own_sheets), None
        try:
            loaded = self._load(settings, own_sheets)
        except InputError as error:
            self.report.problems += map(Problem, error.problems)
        notes = loaded.notes if loaded else self.report.notes
        problems = list(dict.fromkeys(self.report.problems))
        is_empty = not any(any(sheet.rows) for sheet in self._book.sheets)
        return Reading(self.layout, loaded, notes, problems, self._unit, is_final=is_empty)

    def _load(self, settings: Settings, own_sheets: format_1.Sheets) -> Loaded | None:
        book, choices, report = self._book, self._choices, self.report
        self.layout = layout = (settings.is_ours and self._saved_layout()) or self._found_layout()
        sheet = layout.table.sheet
        for note in sheet.notes:
            report.note(note)
        note_hidden(layout, report)
        orders = read_orders(layout, choices, choices.unit or settings.unit, report)
        self._unit = orders.unit
        changeovers, used = find_changeovers(book, own_sheets, layout, orders, report)
        if not layout.literal and not choices.cell_range:
            note_other_tables(book, [layout.table, *used], own_sheets, report)
        if report.problems:
            return None
        instance = Instance(orders.machines, orders.jobs, changeovers, orders.unit)
        plan, notes = restore_plan(instance, own_sheets)
        is_ours = layout.literal and not report.left_out
        return Loaded(plan, (*report.notes, *notes), is_ours)

    def _own_sheets(self) -> format_1.Sheets:
        """Other people's workbooks have sheets called Settings and Schedule too."""
        book = self._book
        settings, jobs = book.named(format_1.SETTINGS), book.named(format_1.JOBS)
        labels = {format_1.key(row[0]) for row in settings.rows if row} if settings else set()
        names = [format_1.SETTINGS] if jobs or labels & {"setting", "time unit"} else []
        if jobs and book.named(self._choices.sheet or format_1.JOBS) is jobs:
            schedule = book.named(format_1.SCHEDULE)
            has_order = schedule and format_1.key(schedule.cell(0, 0)) in ("position", "job")
            if "format version" in labels or has_order:
                names += [format_1.SCHEDULE, format_1.SUMMARY, format_1.GANTT]
        return {sheet.name: sheet.rows for sheet in map(book.named, names) if sheet}

    def _saved_layout(self) -> Layout | None:
        book, choices = self._book, self._choices
        jobs, summary = book.named(format_1.JOBS), book.named(format_1.SUMMARY)
        overruled = (
            choices.cell_range
            or choices.jobs_in == "columns"
            or choices.has_header is False
            or not {Role.STAGE, Role.STEP, Role.TIME}.isdisjoint(choices.roles.values())
        )
        if not jobs or overruled or book.named(choices.sheet or jobs.name) is not jobs:
            return None
        names = {format_1.key(row[0]) for row in summary.rows if row} if summary else set()
        # Summary lists the machines as they were saved, and Schedule the jobs.
        schedule = book.named(format_1.SCHEDULE)
        if not schedule or "machine" not in names:
            return saved_layout(jobs, None, choices, self.report)
        names |= {format_1.key(format_1.cell(row, 1)) for row in schedule.rows}
        return saved_layout(jobs, names, choices, self.report)

    def _found_layout(self) -> Layout:
        book, choices = self._book, self._choices
        table = pick_table(book, choices)
        is_obvious = _is_alone(table)
        is_named = choices.sheet or table.sheet is book.named(format_1.JOBS)
        has_rivals = not is_named and sum(bool(sheet.rows) for sheet in book.sheets) > 1
        if has_rivals or not (is_obvious or choices.cell_range):
            self.report.note(f"The jobs were read from the table at {table.place}.")
        return detect_layout(table, choices, self.report)
