"""From a file or pasted text to a plan.

The stages are formats → tables → detection → contents; `source` runs them in turn, and is
imported only when something is read, to keep start-up quick.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nwfs_engine._files.reading.choices import NO_CHOICES, ImportChoices
from nwfs_engine._model.plan import Plan


@dataclass(frozen=True)
class Loaded:
    """A plan, and each guess made in reading it. `is_ours` means that this product saved it."""

    plan: Plan
    notes: tuple[str, ...] = ()
    is_ours: bool = False


def read(path: str | Path, **choices: Any) -> Loaded:
    """The `plan` in a workbook, CSV or benchmark file, with `notes` on each guess made.

    The choices are sheet, cell_range, jobs_in, has_header, ignore, roles, blanks_as_zero, unit,
    day_first, decimal_comma and instance. Raises InputError with every problem at once.
    """
    return load(path, ImportChoices(**choices))


def load(path: str | Path, choices: ImportChoices = NO_CHOICES) -> Loaded:
    from nwfs_engine._files.reading.source import Source

    return Source.from_file(Path(path)).examine(choices).result()
