"""From a file or pasted text to a plan.

The stages are formats → tables → detection → contents; `source` runs them in turn, and is
imported only when something is read, to keep start-up quick.
"""

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from nwfs_engine._files.reading.choices import NO_CHOICES, ImportChoices, Role, RowUse
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.plan import Plan

if TYPE_CHECKING:
    from nwfs_engine._files.reading.detection.columns import (
        given_unit,
        with_role,
        with_row_use,
        with_unit,
    )
    from nwfs_engine._files.reading.detection.layout import Layout
    from nwfs_engine._files.reading.precedents import Precedent, Recalled, headings_of, recall
    from nwfs_engine._files.reading.report import Problem, Question
    from nwfs_engine._files.reading.sheet import Area, Position, Sheet, column_letters
    from nwfs_engine._files.reading.source import Reading, Source
    from nwfs_engine._files.reading.tables.table import Kind, kind_of
    from nwfs_engine._files.reading.values import (
        AmbiguousDate,
        is_skip,
        lacks_time_of_day,
        looks_like_time,
        parse_due,
        parse_moment,
        parse_priority,
        parse_quantity,
        parse_time,
    )

__all__ = [
    "NO_CHOICES",
    "AmbiguousDate",
    "Area",
    "ImportChoices",
    "Kind",
    "Layout",
    "Loaded",
    "Position",
    "Precedent",
    "Problem",
    "Question",
    "Reading",
    "Recalled",
    "Role",
    "RowUse",
    "Sheet",
    "Source",
    "column_letters",
    "given_unit",
    "headings_of",
    "is_skip",
    "kind_of",
    "lacks_time_of_day",
    "load",
    "looks_like_time",
    "parse_due",
    "parse_moment",
    "parse_priority",
    "parse_quantity",
    "parse_time",
    "read",
    "recall",
    "with_role",
    "with_row_use",
    "with_unit",
]

# Imported when first asked for, to keep start-up quick.
_ON_DEMAND = {
    "detection.columns": ("given_unit", "with_role", "with_row_use", "with_unit"),
    "detection.layout": ("Layout",),
    "precedents": ("Precedent", "Recalled", "headings_of", "recall"),
    "report": ("Problem", "Question"),
    "sheet": ("Area", "Position", "Sheet", "column_letters"),
    "source": ("Reading", "Source"),
    "tables.table": ("Kind", "kind_of"),
    "values": (
        "AmbiguousDate",
        "is_skip",
        "lacks_time_of_day",
        "parse_moment",
        "parse_priority",
        "looks_like_time",
        "parse_due",
        "parse_quantity",
        "parse_time",
    ),
}


def __getattr__(name: str) -> Any:
    for module, names in _ON_DEMAND.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


@dataclass(frozen=True)
class Loaded:
    """A plan, and each guess made in reading it. `is_ours` means that this product saved it."""

    plan: Plan
    notes: tuple[str, ...] = ()
    is_ours: bool = False


def read(path: str | Path, **choices: Any) -> Loaded:
    """The `plan` in a workbook, CSV or benchmark file, with `notes` on each guess made.

    The choices are sheet, cell_range, jobs_in, has_header, ignore, roles, blanks_as_zero, unit,
    day_first, decimal_comma, instance, blanks_as_skip, quantity, batch_size, units, orders_sheet,
    mixed_routes, unknown_products, rows, start and time_zone.
    Raises InputError with every problem at once.
    """
    return load(path, ImportChoices(**choices))


def load(
    path: str | Path, choices: ImportChoices = NO_CHOICES, line: Instance | None = None
) -> Loaded:
    """With a `line`, the file holds orders for that plan's stages and products."""
    from nwfs_engine._files.reading.source import Source

    return Source.from_file(Path(path), line).examine(choices).result()
