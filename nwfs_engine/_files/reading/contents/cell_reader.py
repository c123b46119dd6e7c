"""What the readers of one table's cells share: its conventions, remarks and refusals."""

from collections.abc import Sequence
from dataclasses import dataclass

from nwfs_engine._files.reading.choices import ImportChoices, Role
from nwfs_engine._files.reading.contents import conventions
from nwfs_engine._files.reading.detection.layout import Layout
from nwfs_engine._files.reading.report import Question, Report, listed
from nwfs_engine._files.reading.sheet import Cell, Position, Sheet, address
from nwfs_engine._files.reading.values import AmbiguousDate, AmbiguousNumber

_QUESTIONS = {AmbiguousDate: Question.DAY_ORDER, AmbiguousNumber: Question.DECIMAL_MARK}
_NUMERIC = (Role.MACHINE, Role.TIME, Role.SETUP, Role.DUE, Role.EARLIEST, Role.QUANTITY, Role.PER)


def question_for(reason: ValueError) -> Question | None:
    return _QUESTIONS.get(type(reason))


@dataclass(frozen=True)
class Place:
    sheet: Sheet
    position: Position

    def refuse(self, report: Report, text: str, question: Question | None = None) -> None:
        report.refuse_cell(self.sheet, self.position, text, question)


class CellReader:
    def __init__(self, layout: Layout, choices: ImportChoices, report: Report) -> None:
        self.layout, self.table, self.choices, self.report = layout, layout.table, choices, report
        self.decimal_comma = conventions.decimal_comma(
            self.cells(*_NUMERIC), self.table.sheet, choices.decimal_comma, report
        )
        dates = self.cells(Role.DUE, Role.EARLIEST, Role.START, Role.END)
        self.day_first = conventions.day_first(dates, choices.day_first, report)
        # The cells that each note applies to.
        self._remarks: dict[str, dict[Position, None]] = {}

    def cells(self, *roles: Role) -> list[Cell]:
        fields = (field for role in roles for field in self.layout.fields(role))
        return [cell for field in fields for cell in self.column(field)]

    def column(self, field: int) -> Sequence[Cell]:
        return self.table.column(field, self.layout.records)

    def remark(self, text: str, position: Position) -> None:
        self._remarks.setdefault(text, {})[position] = None

    def refuse(
        self, position: Position, text: str, question: Question | None = None, subject: str = ""
    ) -> None:
        self.report.refuse_cell(self.table.sheet, position, text, question, subject)

    def finish(self) -> None:
        for text, cells in self._remarks.items():
            self.report.note(f"{text}: {listed(address(*cell) for cell in cells)}.")
