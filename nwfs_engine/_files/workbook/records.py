"""A sheet with fixed headings as records, whose cells are named when something is wrong."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import TypeVar

from nwfs_engine._files.reading.sheet import Position, Unreadable, address
from nwfs_engine._files.workbook import layout
from nwfs_engine._files.workbook.layout import Sheets, cell, key, text
from nwfs_engine._model.errors import InputError

Value = TypeVar("Value")

_OPTIONAL = ("Reason", "Open")
_OTHER_WORDS = {
    "Stage": ("stages",),
    "Machine": ("machines", "resource", "person"),
    "Days": ("day", "weekdays"),
    "From": ("start",),
    "To": ("end", "until"),
    "Open": ("overtime",),
}
_MOST_PROBLEMS = 100


@dataclass
class Findings:
    """`doubts` are notes on what may be a slip, which saving the plan with it has settled."""

    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(*self.problems)


@dataclass(frozen=True, eq=False)
class Record:
    """One row. Its cells go by the titles of their `columns`."""

    sheet: str
    row: int
    cells: Sequence[object]
    columns: Mapping[str, int]
    findings: Findings
    whole_days: Set[Position] = frozenset()

    def __getitem__(self, title: str) -> object:
        return cell(self.cells, self.columns.get(title))

    def is_whole_day(self, title: str) -> bool:
        return (self.row, self.columns[title]) in self.whole_days

    def read(
        self, title: str, parse: Callable[[object], Value], quote: bool = True
    ) -> Value | None:
        """None once refused. `parse` raises ValueError, worded to follow the quoted value."""
        value = self[title]
        if not key(value) or isinstance(value, Unreadable):
            reason = value.reason if isinstance(value, Unreadable) else "is empty"
            self.refuse(title, f"{title} {reason}.")
            return None
        try:
            return parse(value)
        except ValueError as error:
            shown = f' "{text(value)}"' * quote
            self.refuse(title, f"{title}{shown} {error}" + "." * (not str(error).endswith("?")))
            return None

    def refuse(self, title: str, problem: str) -> None:
        if len(self.findings.problems) < _MOST_PROBLEMS:
            self.findings.problems.append(f"{self.place(title)}: {problem}")

    def note(self, title: str, note: str) -> None:
        self.findings.notes.append(f"{self.place(title)}: {note}")

    def doubt(self, title: str, note: str) -> None:
        self.findings.doubts.append(f"{self.place(title)}: {note}")

    def place(self, title: str) -> str:
        return f"Sheet {self.sheet}, cell {address(self.row, self.columns[title])}"


class Names:
    """Known names, found whatever their case and spacing, or by `other_words` for them."""

    def __init__(self, names: Iterable[str], other_words: Mapping[str, str] | None = None) -> None:
        self._exact = dict.fromkeys(names)
        self._loose = {**(other_words or {}), **{key(name): name for name in self._exact}}

    def get(self, value: object) -> str | None:
        return text(value) if text(value) in self._exact else self._loose.get(key(value))

    def find(self, value: object, what: str) -> str:
        if (name := self.get(value)) is not None:
            return name
        close = get_close_matches(text(value), self._exact, 1)
        raise ValueError(f"is not {what}" + "".join(f'. Did you mean "{c}"?' for c in close))


def columns_of(name: str, header: Sequence[object]) -> dict[str, int]:
    """Where the sheet's titles stand in its first row, as far as they do."""
    keys = list(map(key, header))
    columns: dict[str, int] = {}
    for title in layout.TITLES[name]:
        for word in (key(title), *_OTHER_WORDS.get(title, ())):
            if word in keys:
                columns.setdefault(title, keys.index(word))
    return columns


def has_its_headings(name: str, rows: layout.Rows) -> bool:
    return bool(rows) and not _missing(name, columns_of(name, rows[0]))


def records(
    sheets: Sheets, name: str, findings: Findings, whole_days: Set[Position] = frozenset()
) -> list[Record]:
    rows = layout.rows_of(sheets, name)
    if not any(any(map(key, row)) for row in rows):
        return []
    columns = columns_of(name, rows[0])
    if missing := _missing(name, columns):
        needed = ", ".join(_missing(name, {}))
        findings.problems.append(
            f'Sheet {name}, row 1: there is no heading "{missing[0]}". The sheet needs {needed}. '
            "If it is a sheet of your own, give it another name."
        )
        return []
    for column, title in enumerate(rows[0]):
        if key(title) and column not in columns.values():
            unused = f'the column "{text(title)}" was not used.'
            findings.notes.append(f"Sheet {name}, cell {address(0, column)}: {unused}")
    if len(rows) > (most := layout.MOST_ROWS[name]) + 1:
        findings.problems.append(f"Sheet {name} has {len(rows) - 1:,} rows; the limit is {most:,}.")
        return []
    return [
        Record(name, number, cells, columns, findings, whole_days)
        for number, cells in enumerate(rows[1:], 1)
        if any(key(cell(cells, column)) for column in columns.values())
    ]


def _missing(name: str, columns: Mapping[str, int]) -> list[str]:
    return [title for title in layout.TITLES[name] if title not in (*columns, *_OPTIONAL)]
