"""What the user can tell the importer instead of letting it guess."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum

from nwfs_engine._model.clock import SECONDS_PER_UNIT
from nwfs_engine._model.errors import InputError

QUANTITY_MEANINGS = ("units", "lot", "ignore")
UNKNOWN_PRODUCTS = ("keep", "leave-out")


class Role(StrEnum):
    """What a column holds. Those from STAGE on belong to a table of operations."""

    JOB = "job"
    MACHINE = "machine"
    PRODUCT = "product"
    QUANTITY = "quantity"
    DUE = "due"
    HOLD = "hold"
    EARLIEST = "earliest"
    PRIORITY = "priority"
    BATCH = "batch"
    UNIT = "unit"
    IGNORE = "ignore"
    STAGE = "stage"
    STEP = "step"
    TIME = "time"
    ALTERNATIVE = "alternative"
    SETUP = "setup"
    PER = "per"
    START = "start"
    END = "end"


class RowUse(StrEnum):
    """What a row among the jobs is: one of them, each stage's number of machines, or its setup."""

    JOB = "job"
    MACHINES = "machines"
    SETUP = "setup"
    IGNORE = "ignore"


# Those that several columns can have.
SHARED_ROLES = (Role.MACHINE, Role.IGNORE, Role.UNIT, Role.ALTERNATIVE, Role.SETUP)


@dataclass(frozen=True)
class ImportChoices:
    """Anything left at its default is detected.

    `ignore` and the keys of `roles` name a column by its heading or its letter (with jobs in
    columns, a row by its label or number). `instance` picks from a benchmark file. `day_first`
    settles dates such as 03/04/2026, and `decimal_comma` numbers such as 1,250.

    `rows` says what a row is, by its label or number.
    `units` gives a column's unit, such as "days" or "pcs/h". `orders_sheet` names the order list
    that takes its times from the table; "" joins no other table to it. `mixed_routes`
    lets jobs take the machines in different orders. `start` and `time_zone` replace the file's.
    """

    sheet: str | None = None
    cell_range: str | None = None
    jobs_in: str | None = None
    ignore: Sequence[str] = ()
    blanks_as_zero: bool = False
    instance: str | int | None = None
    unit: str | None = None
    roles: Mapping[str, str] = field(default_factory=dict)
    has_header: bool | None = None
    day_first: bool | None = None
    decimal_comma: bool | None = None
    blanks_as_skip: bool = False
    quantity: str | None = None
    batch_size: float | None = None
    units: Mapping[str, str] = field(default_factory=dict)
    orders_sheet: str | None = None
    mixed_routes: bool = False
    unknown_products: str | None = None
    rows: Mapping[str, str] = field(default_factory=dict)
    start: datetime | None = None
    time_zone: str | None = None

    def __post_init__(self) -> None:
        ignore = [self.ignore] if isinstance(self.ignore, str) else self.ignore or ()
        object.__setattr__(self, "ignore", tuple(ignore))
        for name in ("roles", "units", "rows"):
            object.__setattr__(self, name, dict(getattr(self, name) or {}))
        if self.blanks_as_zero and self.blanks_as_skip:
            raise InputError("A blank time can be 0 or a skipped stage, but not both.")
        if self.quantity not in (None, *QUANTITY_MEANINGS):
            raise InputError(f'A quantity means units, lot or ignore, not "{self.quantity}".')
        if self.unknown_products not in (None, *UNKNOWN_PRODUCTS):
            raise InputError('Orders for unknown products are "keep" or "leave-out".')
        if self.batch_size is not None and not 0 < self.batch_size < math.inf:
            raise InputError("The batch size must be a number above 0.")
        if self.batch_size and self.quantity == "lot":
            raise InputError("A quantity can be one lot or several batches, but not both.")
        if self.jobs_in not in (None, "rows", "columns"):
            raise InputError(f'Jobs are in "rows" or "columns", not "{self.jobs_in}".')
        if self.unit is not None and self.unit not in SECONDS_PER_UNIT:
            raise InputError(f'The time unit "{self.unit}" is not seconds, minutes or hours.')
        for use in self.rows.values():
            if use not in list(RowUse):
                raise InputError(f'"{use}" is not one of the uses of a row: {", ".join(RowUse)}.')
        for role in self.roles.values():
            if role not in list(Role):
                raise InputError(f'"{role}" is not one of the column roles {", ".join(Role)}.')


NO_CHOICES = ImportChoices()
