"""What a pasted block is, and which columns it lands in."""

import math
import re
from collections.abc import Sequence
from itertools import takewhile

from nwfs_engine._files.reading import looks_like_time
from nwfs_gui.grid.columns import FIRST_MACHINE, QUANTITY, Field, fields_for
from nwfs_gui.grid.values import read_time
from nwfs_gui.sheet.clipboard import Clip

Block = Sequence[Sequence[str]]
_ROWS_SAMPLED = 40


def has_headers(clip: Clip) -> bool:
    """Whether there are words above columns of numbers, as opposed to plain cells."""
    rows = clip.rows[:_ROWS_SAMPLED]
    if clip.width == 1:
        rows = [[cell.strip() for cell in re.split("[;,]", row[0])] for row in rows]
    if clip.ours or len(rows) < 2 or max(map(len, rows)) < 2:
        return False
    corner, *rest = rows[0]
    named_rows = all(row[0] and not looks_like_time(row[0]) for row in rows[1:])
    # Machines may be numbered, as in "Job 1 2 3".
    if corner.casefold() in ("job", "jobs") or (not corner and all(rest) and named_rows):
        return True
    above = list(takewhile(lambda row: not any(map(looks_like_time, row)), rows))
    if len(above) == len(rows):
        return False
    numbers = [column for column, cell in enumerate(rows[len(above)]) if looks_like_time(cell)]
    return any(2 * sum(any(row[c : c + 1]) for c in numbers) > len(numbers) for row in above)


def landing_fields(block: Block, column: int, machines: int, ours: bool) -> list[Field]:
    """The field for each column of a block pasted at `column`; it may name new machines.

    The list is shorter than the block is wide if the block does not fit.
    """
    fields, width = fields_for(machines), len(block[0])
    landing = fields[column : column + width]
    if column == 0 and width == machines + 1 and not ours:
        return [field for field in fields[: width + 1] if field != QUANTITY]
    inside = FIRST_MACHINE + machines - column
    if inside <= 0 or width <= inside or _continues_with_totals(block, inside, machines):
        return landing
    return fields_for(machines + width - inside)[column : column + width]


def _continues_with_totals(block: Block, inside: int, machines: int) -> bool:
    """Whether what follows the last machine is this grid's Total and details, not more times."""
    if all(row[-1].casefold() in ("yes", "no") for row in block if any(row)):
        return True
    if inside < machines:
        return False
    try:
        sums = [[read_time(t, None) for t in row[inside - machines : inside + 1]] for row in block]
    except ValueError:
        return False
    return machines > 1 and all(math.isclose(sum(times), total) for *times, total in sums)
