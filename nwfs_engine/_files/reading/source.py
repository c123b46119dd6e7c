"""A file or pasted text, read once and then interpreted under any choices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from nwfs_engine._files.benchmark_formats import instance_names, read_benchmark
from nwfs_engine._files.collector import collector_paused
from nwfs_engine._files.reading import Loaded
from nwfs_engine._files.reading.attempt import Attempt
from nwfs_engine._files.reading.choices import ImportChoices, Role
from nwfs_engine._files.reading.detection.layout import Layout
from nwfs_engine._files.reading.formats.cells import read_content
from nwfs_engine._files.reading.formats.delimited import split_text
from nwfs_engine._files.reading.report import Problem
from nwfs_engine._files.reading.sheet import Cell, Sheet
from nwfs_engine._files.reading.tables.header import Header
from nwfs_engine._files.reading.tables.picking import Book
from nwfs_engine._files.reading.tables.table import Table
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.plan import Plan


@dataclass(frozen=True)
class Reading:
    """All that came of one set of choices. There is `loaded` exactly when there are no problems.

    `is_final` means that no other choice could solve them. `joined` are the lists that were put
    together with the table of `layout`, of which `orders` is the one that gave the jobs.
    """

    layout: Layout | None
    loaded: Loaded | None
    notes: Sequence[str] = ()
    problems: Sequence[Problem] = ()
    unit: str | None = None
    is_benchmark: bool = False
    is_final: bool = False
    joined: Sequence[Layout] = ()
    orders: Layout | None = None

    @property
    def layouts(self) -> list[Layout]:
        return [self.layout, *self.joined] if self.layout else []

    def result(self) -> Loaded:
        """Raises InputError with every problem, and the options that would solve them."""
        if self.loaded:
            return self.loaded
        hints = {problem.question.value: 0 for problem in self.problems if problem.question}
        raise InputError(*(problem.text for problem in self.problems), *hints)


class Source:
    """With a `line`, it is read as orders for that plan's stages and products."""

    def __init__(
        self, content: list[Sheet] | tuple[str, list[str]], line: Instance | None = None
    ) -> None:
        self._content, self.line = content, line
        self._text = content[0] if isinstance(content, tuple) and line is None else None

    @classmethod
    def from_file(cls, path: Path, line: Instance | None = None) -> "Source":
        """Raises InputError for a file that cannot be opened at all."""
        return cls(read_content(path), line)

    @classmethod
    def from_text(cls, text: str, line: Instance | None = None) -> "Source":
        """A table with stages of its own is read as a whole plan, whatever the `line`."""
        source = cls((text, []), line)
        return source if line and Attempt.suits(source.book, line) else cls((text, []))

    @cached_property
    def book(self) -> Book:
        content = self._content
        return Book([split_text(*content)] if isinstance(content, tuple) else content)

    @cached_property
    def instances(self) -> list[str]:
        """The names of the instances in a benchmark file that has headings."""
        return instance_names(self._text) if self._text else []

    @collector_paused()
    def examine(self, choices: ImportChoices) -> Reading:
        try:
            return self._benchmark(choices) or self._tables(choices)
        except InputError as error:
            problems = [Problem(text) for text in error.problems]
            several = len(self.instances) > 1
            return Reading(None, None, (), problems, is_benchmark=several, is_final=not several)

    def _tables(self, choices: ImportChoices) -> Reading:
        attempt = Attempt(self.book, choices, self.line)
        loaded, report = attempt.load(), attempt.report
        return Reading(
            attempt.layout,
            loaded,
            loaded.notes if loaded else report.notes,
            list(dict.fromkeys(report.problems)),
            attempt.unit,
            is_final=not any(any(sheet.rows) for sheet in self.book.sheets),
            joined=attempt.joined,
            orders=attempt.orders,
        )

    def _benchmark(self, choices: ImportChoices) -> Reading | None:
        wanted = None if choices.instance is None else str(choices.instance)
        as_table = choices.cell_range and not self.instances
        found = None
        if self._text and not as_table:
            found = read_benchmark(self._text, wanted, choices.jobs_in)
        if found is None:
            if wanted not in (None, "1"):
                raise InputError(f'There is no instance "{wanted}": this is not a benchmark file.')
            return None
        instance, notes = replace(found[0], unit=choices.unit), found[1]
        layout = _as_table(instance)
        if choices.ignore or choices.roles or choices.cell_range:
            rest = replace(choices, instance=None, jobs_in="rows")
            return replace(Source([layout.table.sheet]).examine(rest), is_benchmark=True)
        return Reading(layout, Loaded(Plan(instance), notes), notes, is_benchmark=True)


def _as_table(instance: Instance) -> Layout:
    """A benchmark instance as it would stand in a sheet, to be previewed like any other."""
    rows: list[list[Cell]] = [["Job", *instance.machines]]
    rows += [[job.name, *job.times] for job in instance.jobs]
    table = Table(Sheet("", rows), range(len(rows)), range(len(rows[0])))
    roles = dict.fromkeys(table.fields, Role.MACHINE) | {0: Role.JOB}
    return Layout(table, Header(table.only(table.records[1:]), [0]), roles, table.records[1:])
