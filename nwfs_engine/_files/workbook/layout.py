"""The names that the formats fix, and how the cells under them are read."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, time, timedelta

from nwfs_engine._model.ticks import plain_number
from nwfs_engine._model.validation import MAX_ALL_MACHINES, MAX_DOWNTIME, MAX_HOURS, MAX_MACHINES

VERSION, FORMAT_VERSION = "Format version", 2

JOBS, CHANGEOVERS, SETTINGS = "Jobs", "Changeovers", "Settings"
SCHEDULE, GANTT, SUMMARY = "Schedule", "Gantt", "Summary"
SHEETS = (JOBS, CHANGEOVERS, SETTINGS, SCHEDULE, GANTT, SUMMARY)
# In format 1 a sheet of one of these names is the user's own.
PRODUCTS, MACHINES, HOURS, DOWNTIME = "Products", "Machines", "Hours", "Downtime"
FORMAT_2_SHEETS = (PRODUCTS, MACHINES, HOURS, DOWNTIME)

# The headings of each table, as far as any that name a stage.
TITLES = {
    JOBS: ("Job", "Product", "Quantity", "Earliest start", "Due", "Priority", "On hold"),
    PRODUCTS: ("Product", "Batch size"),
    CHANGEOVERS: ("Machine", "From", "To", "Time"),
    MACHINES: ("Stage", "Machine"),
    HOURS: ("Machine", "Days", "From", "To"),
    DOWNTIME: ("Machine", "From", "To", "Reason", "Open"),
    SETTINGS: ("Setting", "Value"),
    SCHEDULE: ("Position", "Job", "Unit", "Pinned", "Late by"),
}
MOST_ROWS = {MACHINES: MAX_MACHINES * MAX_ALL_MACHINES, HOURS: MAX_HOURS, DOWNTIME: MAX_DOWNTIME}
# Schedule's other titles are a stage's name and one of these.
STAGE_COLUMNS = ("start", "finish", "machine", "extra")

# Hidden columns of Schedule. A clock time cannot hold a pin's start exactly, and is ambiguous
# when the clocks go back, so the number is used for as long as the clock time is left as saved.
SAVED_CLOCK_TIME, SAVED_TIME = "Start as saved", "Start as a number"

# Hidden rows of Summary.
SOLVED_LIMIT, FINGERPRINT = "Limit as solved", "Fingerprint"
TIMES_FINGERPRINT = "Fingerprint of the times"

# Sheets that are no plain table, and the document property with the digest of each one's cells.
DRAWN_SHEETS, SAVED_CELLS = (GANTT, SUMMARY), "NWFS {} cells"

# Statuses of a schedule that no solver vouches for.
AS_ENTERED, MANUAL, OUT_OF_DATE = "as entered", "manual", "out of date"

Rows = Sequence[Sequence[object]]
# Cell values by sheet name, from A1. An empty cell is None or "".
Sheets = Mapping[str, Rows]

_YES = {"yes", "y", "x", "true", "1", "✓"}
_NO = {"", "no", "n", "false", "0", "-"}


def own_name(title: str, version: int) -> str | None:
    """The sheet of that version of the format that `title` names, in whatever case."""
    names = SHEETS + FORMAT_2_SHEETS if version > 1 else SHEETS
    return next((name for name in names if key(name) == key(title)), None)


def rows_of(sheets: Sheets, name: str) -> Rows:
    return next((sheets[title] for title in sheets if key(title) == key(name)), ())


def cell(row: Sequence[object], column: int | None) -> object:
    return row[column] if column is not None and column < len(row) else None


def text(value: object) -> str:
    """A cell as it would be typed: the number 7 is "7"."""
    if value is None:
        return ""
    return str(plain_number(value) if isinstance(value, float) else value)


def key(value: object) -> str:
    """`value` for comparing labels, whatever their case and spacing."""
    return " ".join(text(value).casefold().split())


def yes_or_no(value: object) -> bool:
    if key(value) not in _YES | _NO:
        raise ValueError("is neither yes nor no")
    return key(value) in _YES


def moment(value: object) -> datetime | None:
    """A date cell to the nearest millisecond, which is all that it holds; None for other cells."""
    if isinstance(value, datetime):
        rounded = timedelta(milliseconds=round(value.microsecond / 1000))
        return value.replace(microsecond=0) + rounded
    return datetime.combine(value, time()) if isinstance(value, date) else None
