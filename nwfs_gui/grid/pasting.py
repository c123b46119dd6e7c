"""What a pasted block is, and which columns it lands in."""

import math
import re
from collections.abc import Sequence
from itertools import takewhile

from nwfs_engine import Instance
from nwfs_engine._edits import all_products
from nwfs_engine._files.reading import looks_like_time
from nwfs_gui.grid.columns import (
    DUE,
    NAME,
    ORDER_FIELDS,
    QUANTITY,
    Field,
    fields_for,
    stage_columns,
    total_of,
)
from nwfs_gui.grid.numbers import is_skip, read_stage_time
from nwfs_gui.sheet.arithmetic import is_sum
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
    if corner.casefold() in ("job", "jobs", "order", "orders") or (
        not corner and all(rest) and named_rows
    ):
        return True
    above = list(takewhile(lambda row: not any(map(is_time, row)), rows))
    if len(above) == len(rows):
        return False
    numbers = [column for column, cell in enumerate(rows[len(above)]) if looks_like_time(cell)]
    return any(2 * sum(any(row[c : c + 1]) for c in numbers) > len(numbers) for row in above)


def landing_fields(block: Block, column: int, instance: Instance, ours: bool) -> list[Field]:
    """The field for each column of a block pasted at `column`; it may name new stages.

    The list is shorter than the block is wide if the block does not fit.
    """
    stages, width = len(instance.machines), len(block[0])
    if column == 0 and not ours and (fields := _as_recognised(block, instance)):
        return fields
    inside = stage_columns(instance).stop - column
    fits = inside <= 0 or width <= inside or _continues_with_totals(block, inside, stages)
    return fields_for(instance, 0 if fits else width - inside)[column : column + width]


def _as_recognised(block: Block, instance: Instance) -> list[Field] | None:
    """Rows in a usual order of columns, which need not be the grid's."""
    known, width = {name.casefold() for name in all_products(instance)}, len(block[0])

    def names_products(column: int) -> bool:
        return any(row[column].casefold() in known for row in block)

    worded = width > 1 and any(row[1] and not is_time(row[1]) for row in block)
    if width > 1 and names_products(1) and (worded or instance.catalogue):
        return list(ORDER_FIELDS[:width]) if width <= len(ORDER_FIELDS) else None
    if instance.catalogue and worded:
        return None
    only_times = all(is_time(text) for row in block for text in row[1:] if text)
    with_times = width == len(instance.machines) + 1
    if instance.catalogue and width in (2, 3) and not (with_times and only_times and width == 3):
        fields: list[Field] = [NAME, QUANTITY, DUE]
        return fields[:width] if names_products(0) else None
    return [NAME, *range(width - 1)] if with_times else None


def is_time(text: str) -> bool:
    return looks_like_time(text) or is_skip(text) or is_sum(text)


def _continues_with_totals(block: Block, inside: int, machines: int) -> bool:
    """Whether what follows the last machine is this grid's Total and details, not more times."""
    if all(row[-1].casefold() in ("yes", "no") for row in block if any(row)):
        return True
    if inside < machines:
        return False
    try:
        sums = [
            [read_stage_time(t, None) for t in row[inside - machines : inside + 1]] for row in block
        ]
    except ValueError:
        return False
    return machines > 1 and all(
        math.isclose(total_of(row[:-1]), total_of(row[-1:])) for row in sums
    )
