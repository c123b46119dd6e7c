"""The fields of an instance, as validation and the timetable read them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Literal

from nwfs_engine._model.changeovers import ANY, SAME, START, Changeover
from nwfs_engine._model.clock import Clock
from nwfs_engine._model.line import Downtime, Hours, Pool
from nwfs_engine._model.orders import Job, Pin, Product

DueDates = Literal["show", "meet"]


@dataclass(frozen=True)
class LineData:
    """Unchecked. `Instance` describes the fields."""

    machines: Sequence[str]
    jobs: Sequence[Job]
    changeovers: Sequence[Changeover] = ()
    unit: str | None = None
    start: datetime | None = None
    time_zone: str | None = None
    pins: Sequence[Pin] = ()
    resume_at: float = 0
    pools: Sequence[Pool] = ()
    hours: Sequence[Hours] = ()
    downtime: Sequence[Downtime] = ()
    catalogue: Sequence[Product] = ()
    last_products: Sequence[tuple[str, str]] = ()
    due_dates: DueDates = "show"

    @cached_property
    def products(self) -> tuple[str, ...]:
        """The product of every job, in order of first appearance."""
        return tuple(dict.fromkeys(job.product_name for job in self.jobs))

    def product_named(self, name: str) -> Product | None:
        """The catalogue's entry."""
        return self._catalogue.get(name)

    def machines_at(self, stage: int) -> tuple[str, ...]:
        """The machines of which the stage with this index needs one."""
        name = self.machines[stage]
        return self._pools.get(name, (name,))

    @cached_property
    def all_machines(self) -> tuple[str, ...]:
        """Every machine or person once, in the order of the stages."""
        stages = range(len(self.machines))
        return tuple(dict.fromkeys(name for stage in stages for name in self.machines_at(stage)))

    @cached_property
    def clock(self) -> Clock | None:
        """Wall-clock conversion, when both the start and the unit are known."""
        return Clock(self.start, self.unit, self.time_zone) if self.start and self.unit else None

    def time_of(self, when: float | datetime | None) -> float | None:
        """`when` as a time from the start; a date needs the `clock` for that."""
        if isinstance(when, datetime):
            return self.clock.time_of(when) if self.clock else None
        return when

    def due_time(self, row: int) -> float | None:
        return self.time_of(self.jobs[row].due)

    def earliest_time(self, row: int) -> float | None:
        return self.time_of(self.jobs[row].earliest_start)

    def unmatched_changeovers(self) -> dict[int, str]:
        """Why an entry applies to nothing, by its index. It is kept: the product may come back."""
        machines, products = {ANY, *self.machines}, {ANY, *self._known_products}
        reasons = {}
        for index, entry in enumerate(self.changeovers):
            if entry.machine not in machines:
                is_machine = entry.machine in self.all_machines
                reasons[index] = (
                    f'"{entry.machine}" is a machine, and changeovers go by stage'
                    if is_machine
                    else f'there is no machine "{entry.machine}"'
                )
            elif entry.from_product not in products and entry.from_product != START:
                reasons[index] = f'no job has the product "{entry.from_product}"'
            elif entry.to_product not in products and entry.to_product != SAME:
                reasons[index] = f'no job has the product "{entry.to_product}"'
        return reasons

    @cached_property
    def _known_products(self) -> tuple[str, ...]:
        """Those of the jobs first, then the catalogue's and those that the machines ran last."""
        last = (product for _, product in self.last_products)
        return tuple(dict.fromkeys([*self.products, *self._catalogue, *last]))

    @cached_property
    def _catalogue(self) -> dict[str, Product]:
        return {product.name: product for product in self.catalogue}

    @cached_property
    def _pools(self) -> dict[str, tuple[str, ...]]:
        return {pool.stage: tuple(pool.machines) for pool in self.pools}
