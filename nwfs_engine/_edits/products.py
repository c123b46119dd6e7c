"""Edits to the product list. The orders that follow a product change with it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import NamedTuple

from nwfs_engine._edits.changeovers import with_names_replaced
from nwfs_engine._edits.layout import Layout, new_places
from nwfs_engine._edits.names import FreeNames, require_name
from nwfs_engine._edits.unchecked import checked, unchecked
from nwfs_engine._model.data import LineData
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.orders import SKIP, Job, Product, StageTime
from nwfs_engine._model.plan import Plan


def has_times(times: Sequence[StageTime]) -> bool:
    return any(time and time != SKIP for time in times)


def is_blank(job: Job) -> bool:
    """Whether nothing has been said about its times."""
    return not job.inherits and not any(job.times)


def untimed_rows(data: LineData) -> list[int]:
    """The jobs to be scheduled that take no time at all, which no real job does."""
    wanted = (row for row, job in enumerate(data.jobs) if job.quantity and not job.on_hold)
    return [row for row in wanted if not has_times(data.jobs[row].times)]


def all_products(data: LineData) -> list[str]:
    """Those of the product list, then any others that jobs have."""
    return [*dict.fromkeys([*(product.name for product in data.catalogue), *data.products])]


def usual_times(jobs: Sequence[Job]) -> dict[str, Sequence[StageTime]]:
    """For each product, the times that most of its jobs have."""
    counts: dict[str, Counter[Sequence[StageTime]]] = defaultdict(Counter)
    for job in jobs:
        if has_times(job.times):
            counts[job.product_name][job.times] += 1
    return {name: times.most_common(1)[0][0] for name, times in counts.items()}


def following(job: Job, product: Product) -> Job:
    """`job` inheriting each time that is the product's anyway, or if it is blank, all of them."""
    times = product.times if is_blank(job) else job.times
    return replace(
        job, times=times, inherits=[a == b for a, b in zip(times, product.times, strict=True)]
    )


def similar_product(data: LineData, name: str) -> str | None:
    """The listed product of which `name` may be a slip."""
    listed = {product.name.casefold(): product.name for product in data.catalogue}
    return next((listed[near] for near in get_close_matches(name.casefold(), listed, n=1)), None)


def list_products(plan: Plan, names: Iterable[str]) -> Plan:
    """Add those that are not listed yet, with the times that most of their jobs have."""
    instance = plan.instance
    usual, blank = usual_times(instance.jobs), [0] * len(instance.machines)
    new = [Product(n, usual.get(n, blank)) for n in names if not instance.product_named(n)]
    return update_products(plan, dict(enumerate(new, len(instance.catalogue))))


def arrange_products(plan: Plan, layout: Layout) -> Plan:
    """Add, delete, duplicate and reorder products. Orders keep the times of a deleted one."""
    instance = plan.instance
    places, names = new_places(layout, len(instance.catalogue)), FreeNames(all_products(instance))
    catalogue, changeovers = [], list(instance.changeovers)
    for place, source in enumerate(layout):
        if source is None:
            product = Product(names.numbered("Product", place + 1), [0] * len(instance.machines))
        elif places[source] == place:
            product = instance.catalogue[source]
        else:
            original = instance.catalogue[source]
            product = replace(original, name=names.like(original.name))
            copies = with_names_replaced(changeovers, products={original.name: product.name})
            changeovers = list(dict.fromkeys([*changeovers, *copies]))
        catalogue.append(product)
    return plan.with_instance(replace(instance, catalogue=catalogue, changeovers=changeovers))


def update_products(plan: Plan, changes: Mapping[int, Product]) -> Plan:
    """Replace rows of the product list; rows past its end are added.

    A pinned order keeps its times. With a first batch size orders keep their number of batches,
    and with a changed one their pieces.
    """
    instance = plan.instance
    old = dict(enumerate(instance.catalogue))
    catalogue = [product for _, product in sorted({**old, **changes}.items())]
    for name, count in Counter(product.name for product in catalogue).items():
        require_name(name)
        if count > 1:
            raise InputError(f'There is already a product called "{name}".')
    pairs = ((old[row].name, new.name) for row, new in changes.items() if row in old)
    renames = {was: now for was, now in pairs if was != now}
    data = with_products_renamed(unchecked(instance), renames)
    changed, pinned = {p.name: p for p in changes.values()}, {pin.row for pin in instance.pins}
    jobs = []
    for row, (before, job) in enumerate(zip(instance.jobs, data.jobs, strict=True)):
        if product := changed.get(job.product_name):
            if row in pinned:
                same = (
                    mine == theirs for mine, theirs in zip(job.times, product.times, strict=True)
                )
                job = replace(job, inherits=list(same))
            elif not instance.product_named(before.product_name):
                job = following(job, product)
            if job.pieces is not None and product.batch_size:
                job = replace(job, quantity=product.batches(job.pieces))
        jobs.append(job)
    return plan.with_instance(checked(replace(data, catalogue=catalogue, jobs=jobs)))


class Effect(NamedTuple):
    """How many orders `changed` with their product, were `pinned` and did not, or lost it.

    `first_batched` names the ordered products that have just got a batch size.
    """

    changed: int
    pinned: int
    unlisted: int
    first_batched: set[str]


def effect_on_orders(old: LineData, new: LineData) -> Effect:
    """Of an edit to the product list."""
    pairs = list(zip(old.jobs, new.jobs, strict=True))
    detached = [job for was, job in pairs if sum(job.inherits) < sum(was.inherits)]
    unlisted = sum(not new.product_named(job.product_name) for job in detached)
    return Effect(
        sum((was.times, was.quantity) != (job.times, job.quantity) for was, job in pairs),
        len(detached) - unlisted,
        unlisted,
        {job.product_name for was, job in pairs if was.pieces is None and job.pieces},
    )


def counted_as_pieces(plan: Plan, names: Collection[str]) -> Plan:
    """The quantities of these products' orders were pieces all along, not batches."""
    instance = plan.instance
    jobs = [
        replace(job, quantity=product.batches(job.quantity), pieces=job.quantity)
        if job.product_name in names and (product := instance.product_named(job.product_name))
        else job
        for job in instance.jobs
    ]
    return plan.with_instance(replace(instance, jobs=jobs))


def rename_product(plan: Plan, old: str, new: str) -> Plan:
    """Rename a product wherever it is named. The jobs keep their own names."""
    if old == new:
        return plan
    require_name(new)
    if new in all_products(plan.instance):
        raise InputError(f'There is already a product called "{new}".')
    return plan.with_instance(checked(with_products_renamed(unchecked(plan.instance), {old: new})))


def with_products_renamed(data: LineData, names: Mapping[str, str]) -> LineData:
    return replace(
        data,
        jobs=[
            replace(job, product=names[job.product_name]) if job.product_name in names else job
            for job in data.jobs
        ],
        catalogue=[
            replace(p, name=names[p.name]) if p.name in names else p for p in data.catalogue
        ],
        changeovers=with_names_replaced(data.changeovers, products=names),
        last_products=[(machine, names.get(p, p)) for machine, p in data.last_products],
    )
