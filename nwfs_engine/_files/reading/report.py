"""The guesses made and the problems met while reading, each tied to its cell where it has one."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum

from nwfs_engine._files.reading.sheet import Position, Sheet

_LISTED = 6


class Question(Enum):
    """A choice that would solve a problem, with how to make it outside the import dialog."""

    BLANKS = (
        "If a blank means that the job skips the stage, use --blanks-as-skip; "
        "if it passes in no time, --blanks-as-zero."
    )
    ORIENTATION = "Say which with --jobs-in rows or --jobs-in columns."
    DAY_ORDER = "Say which with --day-first or --month-first."
    DECIMAL_MARK = "Say which with --decimal-comma or --decimal-point."
    UNIT = (
        "Give a column's unit with --unit-of COLUMN=UNIT, such as minutes, min:sec, 8h, min/pc or "
        "pcs/h, or leave the column out with --ignore COLUMN."
    )
    PLAIN_UNIT = "Say which with --unit seconds, --unit minutes or --unit hours."
    RATE = "Name the column of quantities with --role COLUMN=quantity, or use --batch-size N."
    QUANTITY = (
        "A quantity can count separate units (--quantity units), multiply the times of one lot "
        "(--quantity lot) or be only information (--quantity ignore). "
        "With --batch-size N it is made in batches of N."
    )
    ROUTES = "If the routes really are so, --mixed-routes gives a machine several stages."
    JOB_ROWS = (
        "If each row is a job, use --jobs-in rows. If each is one operation, name its columns "
        "with --role COLUMN=job, --role COLUMN=stage and --role COLUMN=time."
    )
    ROW = "Say which with --row LABEL=job, --row LABEL=machines or --row LABEL=ignore."
    EMPTY = "To read the headings as a line with no jobs, use --header."
    PRODUCTS = "Use --unknown-products leave-out to go on without those orders."


@dataclass(frozen=True)
class Problem:
    """`subject` is the column or word that its `question` is about."""

    text: str
    sheet: Sheet | None = None
    position: Position | None = None
    question: Question | None = None
    subject: str = ""


@dataclass
class Report:
    """`left_out` says that the plan lacks something that the sheet holds."""

    problems: list[Problem] = field(default_factory=list)
    left_out: bool = False
    _notes: dict[str, None] = field(default_factory=dict)

    @property
    def notes(self) -> list[str]:
        return list(self._notes)

    def note(self, text: str) -> None:
        self._notes[text] = None

    def add(self, other: "Report") -> None:
        self._notes |= other._notes
        self.problems += other.problems
        self.left_out |= other.left_out

    def leave_out(self, text: str) -> None:
        self.left_out = True
        self.note(text)

    def refuse(self, text: str, question: Question | None = None) -> None:
        self.problems.append(Problem(text, question=question))

    def refuse_cell(
        self,
        sheet: Sheet,
        position: Position,
        text: str,
        question: Question | None = None,
        subject: str = "",
    ) -> None:
        text = f"{sheet.place(*position)}: {text}."
        self.problems.append(Problem(text, sheet, position, question, subject))


def listed(items: Iterable[str]) -> str:
    """ "A, B and C", cut short if there are many."""
    names = list(items)
    if len(names) > _LISTED:
        names[_LISTED - 1 :] = [f"{len(names) - _LISTED + 1:,} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def quoted(text: str) -> str:
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}…"'
