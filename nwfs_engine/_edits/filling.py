"""Filling in an order: what is said about it, and what follows from its product."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from nwfs_engine._edits.products import (
    all_products,
    following,
    is_blank,
    similar_product,
    usual_times,
)
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.orders import SKIP, Job, Product, StageTime
from nwfs_engine._model.validation import MAX_JOBS

# By a stage's index or the name of a field of Job.
Values = Mapping[int | str, Any]


class FieldError(InputError):
    """One of the values cannot be used."""

    def __init__(self, field: int | str, reason: str) -> None:
        super().__init__(reason)
        self.field = field


class OrderForm:
    """Fills in any number of jobs against the products of one instance."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance

    def filled(self, job: Job, values: Values) -> Job:
        """A time of None is the product's, and "quantity" is in pieces if there is a batch size.

        A job that is still blank takes the times of a known product. Raises FieldError.
        """
        details: dict[str, Any] = {f: v for f, v in values.items() if isinstance(f, str)}
        new = replace(job, **details)
        if "product" in values or "name" in values:
            new = replace(new, product=self._product_meant(job, new, "product" in values))
        new = self._with_times(job, new, values)
        ordered = values.get("quantity", job.quantity if job.pieces is None else job.pieces)
        product = self._instance.product_named(new.product_name)
        if product and product.batch_size:
            new = replace(new, quantity=product.batches(ordered), pieces=ordered)
        else:
            new = replace(new, quantity=ordered, pieces=None)
        if new.quantity > max(MAX_JOBS, job.quantity):
            reason = f"That makes {new.quantity:,} jobs, above the limit of {MAX_JOBS:,}."
            hint = "" if new.pieces else " To count pieces, give the product a batch size."
            raise FieldError("quantity" if "quantity" in values else "product", reason + hint)
        return new

    def unknown(self, product: str) -> str:
        """Says that the product list lacks this one."""
        similar = similar_product(self._instance, product)
        guess = f' Did you mean "{similar}"?' if similar else ""
        return f'"{product}" is not in the product list.{guess}'

    def _product_meant(self, old: Job, new: Job, is_given: bool) -> str | None:
        if new.product:
            return self._spelled(new.product) if is_given else new.product
        if is_blank(old):
            known = self._spelled(new.name)
            return known if self._instance.product_named(known) or known in self._usual else None
        # A new name for an order is not a new product.
        return old.name if not is_given and self._instance.product_named(old.name) else None

    def _spelled(self, product: str) -> str:
        return self._spellings.get(product) or self._spellings.get(product.casefold(), product)

    def _with_times(self, old: Job, new: Job, values: Values) -> Job:
        given = {stage: time for stage, time in values.items() if isinstance(stage, int)}
        if product := self._instance.product_named(new.product_name):
            new = _inheriting(old, new, given, product)
        elif new.product and any(
            theirs and k not in given for k, theirs in enumerate(old.inherits)
        ):
            # The last product's times would stay behind as the order's own.
            raise FieldError("product", self.unknown(new.product))
        else:
            is_named = is_blank(old) and ("name" in values or "product" in values)
            new = _on_its_own(new, given, self._usual.get(new.product_name) if is_named else None)
        if all(time == SKIP for time in new.times):
            raise FieldError(max(given, default="product"), "A job cannot skip every stage.")
        return new

    @cached_property
    def _usual(self) -> Mapping[str, Sequence[StageTime]]:
        return usual_times(self._instance.jobs)

    @cached_property
    def _spellings(self) -> dict[str, str]:
        known = all_products(self._instance)
        return {name.casefold(): name for name in reversed(known)} | {name: name for name in known}


def _inheriting(old: Job, new: Job, given: Mapping[int, Any], product: Product) -> Job:
    inherits = old.inherits or [is_blank(old)] * len(old.times)
    own = [given.get(k, None if inherits[k] else time) for k, time in enumerate(old.times)]
    times = [product.times[k] if time is None else time for k, time in enumerate(own)]
    new = replace(new, times=times, inherits=[time is None for time in own])
    is_newly_ordered = is_blank(old) or new.product_name != old.product_name
    return following(new, product) if is_newly_ordered and any(times) else new


def _on_its_own(job: Job, given: Mapping[int, Any], usual: Sequence[StageTime] | None) -> Job:
    times = list(usual or job.times)
    for stage, time in given.items():
        if time is not None:
            times[stage] = time
        elif not usual:
            raise FieldError(
                stage, "The time is empty. Type 0 for no work, or - to skip the stage."
            )
    return replace(job, times=times, inherits=())
