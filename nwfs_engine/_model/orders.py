"""What is to be made: products, the jobs that order them, and the units that have started."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Final, Literal

SKIP: Final = "skip"

# A time at one stage, or SKIP.
StageTime = float | Literal["skip"]


@dataclass(frozen=True)
class Product:
    """Times that jobs can inherit. With a `batch_size`, one unit makes that many pieces."""

    name: str
    times: Sequence[StageTime]
    batch_size: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "times", tuple(self.times))

    def batches(self, pieces: int) -> int:
        """How many units make at least this many pieces."""
        return -(-pieces // (self.batch_size or 1))


@dataclass(frozen=True)
class Job:
    """One row of the order book: `quantity` identical units, with a time at each stage.

    `due` and `earliest_start` are times from the start or dates and times, and `priority` weighs
    lateness. A job `on_hold` is kept but not scheduled. `inherits` says by stage which times are
    the product's, and `pieces` is what was ordered of a product with a batch size.
    """

    name: str
    times: Sequence[StageTime]
    quantity: int = 1
    product: str | None = None
    due: float | datetime | None = None
    on_hold: bool = False
    earliest_start: float | datetime | None = None
    priority: int = 1
    inherits: Sequence[bool] = ()
    pieces: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "times", tuple(self.times))
        inherits = tuple(map(bool, self.inherits))
        object.__setattr__(self, "inherits", inherits if any(inherits) else ())

    @property
    def product_name(self) -> str:
        """The name that changeovers and colours go by: a job with no product is its own."""
        return self.product or self.name


@dataclass(frozen=True)
class Pin:
    """One unit of job `row`, frozen at the front of the sequence with its start time.

    By stage, `machines` names those that it keeps, and `extra` is time added for this unit alone.
    """

    row: int
    start: float
    machines: Sequence[str | None] = ()
    extra: Sequence[float] = ()

    def __post_init__(self) -> None:
        for name in ("machines", "extra"):
            values = tuple(getattr(self, name))
            object.__setattr__(self, name, values if any(values) else ())


def in_step_with(job: Job, product: Product | None) -> Job:
    """`job` with the product's present times and batch size. Without one, its times are its own."""
    if product is None:
        unlinked = not job.inherits and job.pieces is None
        return job if unlinked else replace(job, inherits=(), pieces=None)
    times, pieces = job.times, None
    if len(job.inherits) == len(job.times) == len(product.times):
        choices = zip(job.inherits, product.times, job.times, strict=True)
        times = tuple(theirs if inherited else own for inherited, theirs, own in choices)
    if product.batch_size:
        agrees = job.pieces is not None and product.batches(job.pieces) == job.quantity
        pieces = job.pieces if agrees else job.quantity * product.batch_size
    unchanged = (times, pieces) == (job.times, job.pieces)
    return job if unchanged else replace(job, times=times, pieces=pieces)
