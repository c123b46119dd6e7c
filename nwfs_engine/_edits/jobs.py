"""Edits to jobs. Each returns a new plan, or raises InputError with the reason.

The order, the pins and the changeovers follow the jobs that they belong to.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from nwfs_engine._edits.changeovers import named_products, with_names_replaced
from nwfs_engine._edits.layout import Layout, new_places
from nwfs_engine._edits.names import FreeNames
from nwfs_engine._edits.pinned import protect, refusal
from nwfs_engine._edits.products import all_products
from nwfs_engine._model.instance import Instance, Job
from nwfs_engine._model.plan import Plan


def arrange_jobs(plan: Plan, layout: Layout) -> Plan:
    """Add, delete, duplicate and reorder rows. A duplicate is of the same product."""
    instance = plan.instance
    if list(layout) == list(range(len(instance.jobs))):
        return plan
    new_rows = new_places(layout, len(instance.jobs))
    names = FreeNames([*(job.name for job in instance.jobs), *all_products(instance)])
    jobs = []
    for row, source in enumerate(layout):
        if source is None:
            jobs.append(Job(names.numbered("Job", row + 1), [0] * len(instance.machines)))
        elif new_rows[source] == row:
            jobs.append(instance.jobs[source])
        else:
            original = instance.jobs[source]
            jobs.append(
                replace(original, name=names.like(original.name), product=original.product_name)
            )
    pins = []
    for pin in instance.pins:
        if (new_row := new_rows[pin.row]) is None:
            raise refusal(instance.jobs[pin.row], "it cannot be deleted")
        pins.append(replace(pin, row=new_row))
    return plan.with_instance(replace(instance, jobs=jobs, pins=pins), new_rows)


def update_jobs(plan: Plan, changes: Mapping[int, Job]) -> Plan:
    """Replace rows. A product that only gets a new name keeps its changeovers."""
    instance = plan.instance
    jobs = [changes.get(row, job) for row, job in enumerate(instance.jobs)]
    jobs, renames = _following_renames(instance, jobs)
    for row, units in Counter(pin.row for pin in instance.pins).items():
        if row in changes:
            protect(instance.jobs[row], changes[row], units)
    changeovers = with_names_replaced(instance.changeovers, products=renames)
    last = [(machine, renames.get(name, name)) for machine, name in instance.last_products]
    return plan.with_instance(
        replace(instance, jobs=jobs, changeovers=changeovers, last_products=last)
    )


def marked_edited(plan: Plan) -> Plan:
    """The same values as new data, to which no finished or running search applies."""
    renewed = plan.with_instance(replace(plan.instance), range(len(plan.instance.jobs)))
    return replace(renewed, result=None, out_of_date=plan.schedule is not None)


def _following_renames(instance: Instance, jobs: Sequence[Job]) -> tuple[list[Job], dict[str, str]]:
    """Tell a product's new name from a job's change to another product."""
    listed = {product.name for product in instance.catalogue}
    named = named_products(instance.changeovers) | listed | {p for _, p in instance.last_products}
    becomes: dict[str, set[str]] = defaultdict(set)
    comes_from: dict[str, set[str]] = defaultdict(set)
    for old, new in zip(instance.jobs, jobs, strict=True):
        becomes[old.product_name].add(new.product_name)
        comes_from[new.product_name].add(old.product_name)
    renames = {}
    for product, (target, *others) in becomes.items():
        moved_whole = not others and product not in comes_from and comes_from[target] == {product}
        if moved_whole and product not in listed and target not in named and target not in becomes:
            renames[product] = target
    names = {job.name for job in jobs}
    kept = []
    for old, new in zip(instance.jobs, jobs, strict=True):
        # Other jobs still go by this job's old name, so it stays behind as the job's product.
        strays = old.name in named and old.name not in renames and old.name not in names
        if strays and not old.product and not new.product and new.name not in named:
            new = replace(new, product=old.name)
        kept.append(new)
    return kept, renames
