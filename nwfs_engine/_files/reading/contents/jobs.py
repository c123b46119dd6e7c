"""From rows to jobs and products, each under a name of its own and with all its times."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from nwfs_engine._files.reading.choices import ImportChoices, Role
from nwfs_engine._files.reading.contents.cell_reader import Place
from nwfs_engine._files.reading.contents.quantities import Lot, Quantities
from nwfs_engine._files.reading.contents.rows import Row, Rows, distinguished, too_many
from nwfs_engine._files.reading.language.matching import folded
from nwfs_engine._files.reading.report import Question, Report, listed, quoted
from nwfs_engine._files.reading.sheet import address
from nwfs_engine._model.orders import SKIP, Job, Product, StageTime
from nwfs_engine._model.validation import MAX_JOBS, RESERVED_NAMES


@dataclass(frozen=True)
class Orders:
    """`first_date` is the soonest of the earliest starts that are dates, with its cell."""

    machines: Sequence[str]
    jobs: Sequence[Job]
    catalogue: Sequence[Product]
    unit: str | None
    decimal_comma: bool | None
    first_date: tuple[datetime, Place] | None = None

    @property
    def products(self) -> list[str]:
        return [*(job.product_name for job in self.jobs), *(p.name for p in self.catalogue)]


def make_orders(
    table: Rows, products: Sequence[Row], choices: ImportChoices, is_literal: bool, report: Report
) -> Orders:
    """A blank time comes from the job's product, if that is among `products`."""
    if len(table.rows) > MAX_JOBS:
        report.refuse(too_many(len(table.rows), "job"))
        return Orders([], [], [], table.unit, None)
    maker = _Maker(table.stages, choices, is_literal, report)
    for row in products:
        maker.add_product(row)
    names = distinguished([row.name for row in table.rows], "job", report)
    jobs = [maker.job(row, name) for row, name in zip(table.rows, names, strict=True)]
    maker.finish()
    starts = (row.details.get(Role.EARLIEST) for row in table.rows)
    dates = [
        (start.value, start.place)
        for start in starts
        if start and isinstance(start.value, datetime)
    ]
    first = min(dates, key=lambda date: date[0], default=None)
    return Orders(table.stages, jobs, maker.catalogue, table.unit, table.decimal_comma, first)


def note_lookalikes(jobs: Sequence[Job], report: Report) -> None:
    spellings: dict[str, str] = {}
    for product in (job.product for job in jobs if job.product):
        first = spellings.setdefault(folded(product) or product, product)
        if first != product:
            report.note(f"{quoted(first)} and {quoted(product)} were kept as different products.")


class _Maker:
    def __init__(
        self, stages: Sequence[str], choices: ImportChoices, is_literal: bool, report: Report
    ) -> None:
        self._stages, self._choices, self._report = stages, choices, report
        self._quantities = Quantities(choices, is_literal, report)
        self._products: dict[str, tuple[Row, Product]] = {}
        self._blanks: list[Place] = []

    @property
    def catalogue(self) -> list[Product]:
        return [product for _, product in self._products.values()]

    def add_product(self, row: Row) -> None:
        if row.name in self._products or row.name in RESERVED_NAMES:
            why = (
                "is listed twice"
                if row.name in self._products
                else "has a name that changeovers use"
            )
            row.place.refuse(self._report, f'product "{row.name}" {why}')
            return
        times, batch = self._filled(row, "product"), self._quantities.batch(row)
        product = Product(row.name, batch.times(times, row.units), batch.batch_size)
        self._products[row.name] = replace(row, times=times), product

    def job(self, row: Row, name: str) -> Job:
        known, product = self._products.get(row.product or row.name, (None, None))
        blank = [isinstance(time, Place) for time in row.times]
        if known:
            batch = {role: d for role, d in known.details.items() if role is Role.BATCH}
            row = replace(
                row,
                times=_either(blank, known.times, row.times),
                units=_either(blank, known.units, row.units),
                details=batch | dict(row.details),
            )
        lot = self._quantities.lot(row)
        times = lot.times(self._filled(row, "job"), row.units)
        if times and all(time == SKIP for time in times):
            row.place.refuse(self._report, f'job "{row.name}" skips every stage')
        return self._assembled(row, name, lot, times, blank, product)

    def _assembled(
        self,
        row: Row,
        name: str,
        lot: Lot,
        times: Sequence[StageTime],
        blank: Sequence[bool],
        product: Product | None,
    ) -> Job:
        def detail(role: Role, default: Any = None) -> Any:
            return row.details[role].value if role in row.details else default

        # Under a new name it is still the same product, so its changeovers apply.
        renamed = row.name if name != row.name and row.name not in RESERVED_NAMES else None
        follows = zip(blank, times, product.times if product else (), strict=False)
        is_batched = product and product.batch_size and product.batch_size == lot.batch_size
        return Job(
            name,
            times,
            lot.count,
            row.product or renamed,
            detail(Role.DUE),
            detail(Role.HOLD, False),
            detail(Role.EARLIEST),
            detail(Role.PRIORITY, 1),
            inherits=[is_blank and own == theirs for is_blank, own, theirs in follows],
            pieces=lot.pieces if is_batched else None,
        )

    def _filled(self, row: Row, what: str) -> list[StageTime]:
        return [
            self._blank(time, f'{what} "{row.name}"', stage) if isinstance(time, Place) else time
            for stage, time in zip(self._stages, row.times, strict=True)
        ]

    def _blank(self, place: Place, called: str, stage: str) -> StageTime:
        if self._choices.blanks_as_skip or self._choices.blanks_as_zero:
            self._blanks.append(place)
            return SKIP if self._choices.blanks_as_skip else 0
        mark = place.sheet.text(*place.position).strip()
        state = f'is not a number ("{mark}")' if mark else "is empty"
        state += (
            ", and its product is not listed" if self._products and called.startswith("job") else ""
        )
        place.refuse(self._report, f'the time of {called} on "{stage}" {state}', Question.BLANKS)
        return 0

    def finish(self) -> None:
        self._quantities.finish()
        if self._blanks:
            taken = "skipped stages" if self._choices.blanks_as_skip else "0"
            cells = listed(address(*place.position) for place in self._blanks)
            self._report.note(f"Blank times were taken as {taken}: {cells}.")


def _either(blank: Sequence[bool], theirs: Sequence[Any], own: Sequence[Any]) -> list[Any]:
    return [a if is_blank else b for is_blank, a, b in zip(blank, theirs, own, strict=True)]
