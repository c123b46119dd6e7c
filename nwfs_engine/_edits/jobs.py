"""Edits to jobs and machines. Each returns a new plan, or raises InputError with the reason.

The order, the pins and the changeovers follow the jobs and machines that they belong to.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import count

from nwfs_engine._edits.changeovers import named_products, with_names_replaced
from nwfs_engine._edits.layout import Layout, new_places
from nwfs_engine._model.changeovers import Changeover
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance, Job
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.validation import RESERVED_NAMES


class FreeNames:
    """Hands out names that are not taken yet."""

    def __init__(self, taken: Collection[str]) -> None:
        self._taken = set(taken)
        self._copies: Counter[str] = Counter()

    def numbered(self, stem: str, first: int) -> str:
        return self._take(next(n for i in count(first) if (n := f"{stem} {i}") not in self._taken))

    def like(self, name: str) -> str:
        """`name` if it is free, else "name (2)", "name (3)", …"""
        free = name
        while free in self._taken:
            self._copies[name] += 1
            free = f"{name} ({self._copies[name] + 1})"
        return self._take(free)

    def _take(self, name: str) -> str:
        self._taken.add(name)
        return name


def name_problem(name: str) -> str | None:
    """Why no job, product or machine can have this name."""
    if not name.strip():
        return "A name cannot be empty."
    if name in RESERVED_NAMES:
        return f'"{name}" cannot be a name: changeovers use it.'
    return None


def arrange_jobs(plan: Plan, layout: Layout) -> Plan:
    """Add, delete, duplicate and reorder rows. A duplicate is of the same product."""
    instance = plan.instance
    if list(layout) == list(range(len(instance.jobs))):
        return plan
    new_rows = new_places(layout, len(instance.jobs))
    names = FreeNames([*(job.name for job in instance.jobs), *instance.products])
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
            raise _pinned(instance.jobs[pin.row], "it cannot be deleted")
        pins.append(replace(pin, row=new_row))
    return plan.with_instance(replace(instance, jobs=jobs, pins=pins), new_rows)


def arrange_machines(plan: Plan, layout: Layout) -> Plan:
    """Add, delete, duplicate and reorder machines. A duplicate has the same changeovers."""
    instance = plan.instance
    if not layout:
        raise InputError("A line needs at least one machine.")
    places = new_places(layout, len(instance.machines))
    names = FreeNames([*instance.machines, *(entry.machine for entry in instance.changeovers)])
    machines, changeovers = [], list(instance.changeovers)
    for place, source in enumerate(layout):
        if source is None:
            machines.append(names.numbered("Machine", place + 1))
        elif places[source] == place:
            machines.append(instance.machines[source])
        else:
            original = instance.machines[source]
            machines.append(names.like(original))
            own = (entry for entry in instance.changeovers if entry.machine == original)
            changeovers += [replace(entry, machine=machines[-1]) for entry in own]
    jobs = [
        replace(job, times=[0 if source is None else job.times[source] for source in layout])
        for job in instance.jobs
    ]
    return plan.with_instance(
        replace(instance, machines=machines, jobs=jobs, changeovers=changeovers)
    )


def rename_machine(plan: Plan, old: str, new: str) -> Plan:
    instance = plan.instance
    if problem := name_problem(new):
        raise InputError(problem)
    machines = [new if name == old else name for name in instance.machines]
    changeovers = with_names_replaced(instance.changeovers, machines={old: new})
    return plan.with_instance(replace(instance, machines=machines, changeovers=changeovers))


def rename_product(plan: Plan, old: str, new: str) -> Plan:
    """Rename a product in every job and changeover. The jobs keep their own names."""
    instance = plan.instance
    if old == new:
        return plan
    if problem := name_problem(new):
        raise InputError(problem)
    if new in instance.products:
        raise InputError(f'There is already a product called "{new}".')
    jobs = [replace(job, product=new) if job.product_name == old else job for job in instance.jobs]
    changeovers = with_names_replaced(instance.changeovers, products={old: new})
    return plan.with_instance(replace(instance, jobs=jobs, changeovers=changeovers))


def update_jobs(plan: Plan, changes: Mapping[int, Job]) -> Plan:
    """Replace rows. A product that only gets a new name keeps its changeovers."""
    instance = plan.instance
    jobs = [changes.get(row, job) for row, job in enumerate(instance.jobs)]
    jobs, changeovers = _following_renames(instance, jobs)
    for row, units in Counter(pin.row for pin in instance.pins).items():
        if row in changes:
            _protect_pinned(instance.jobs[row], changes[row], units)
    return plan.with_instance(replace(instance, jobs=jobs, changeovers=changeovers))


def marked_edited(plan: Plan) -> Plan:
    """The same values as new data, to which no finished or running search applies."""
    return plan.with_instance(replace(plan.instance), range(len(plan.instance.jobs)))


def replace_table(plan: Plan, table: Instance) -> Plan:
    """A new order book. On the same machines it keeps the changeovers, the clock and the limit."""
    old = plan.instance
    if old.jobs and old.machines != table.machines:
        return Plan(table, settings=plan.settings)
    same_unit = table.unit in (None, old.unit) or old.unit is None
    instance = replace(
        table,
        changeovers=table.changeovers or (old.changeovers if same_unit else ()),
        unit=table.unit or old.unit,
        start=table.start or old.start,
        time_zone=table.time_zone or old.time_zone,
    )
    if same_unit or plan.limit.kind != "time":
        return Plan(instance, plan.limit, plan.settings)
    return Plan(instance, settings=plan.settings)


def _following_renames(
    instance: Instance, jobs: Sequence[Job]
) -> tuple[list[Job], Sequence[Changeover]]:
    """Tell a product's new name from a job's change to another product."""
    named = named_products(instance.changeovers)
    becomes: dict[str, set[str]] = defaultdict(set)
    comes_from: dict[str, set[str]] = defaultdict(set)
    for old, new in zip(instance.jobs, jobs, strict=True):
        becomes[old.product_name].add(new.product_name)
        comes_from[new.product_name].add(old.product_name)
    renames = {}
    for product, (target, *others) in becomes.items():
        moved_whole = not others and product not in comes_from and comes_from[target] == {product}
        if moved_whole and target not in named and target not in becomes:
            renames[product] = target
    names = {job.name for job in jobs}
    kept = []
    for old, new in zip(instance.jobs, jobs, strict=True):
        # Other jobs still go by this job's old name, so it stays behind as the job's product.
        strays = old.name in named and old.name not in renames and old.name not in names
        if strays and not old.product and not new.product and new.name not in named:
            new = replace(new, product=old.name)
        kept.append(new)
    return kept, with_names_replaced(instance.changeovers, products=renames)


def _protect_pinned(old: Job, new: Job, pinned_units: int) -> None:
    if new.times != old.times:
        raise _pinned(old, "its times cannot change")
    if (new.product or old.name) != old.product_name:
        raise _pinned(old, "its product cannot change")
    if new.on_hold:
        raise _pinned(old, "it cannot be put on hold")
    if new.quantity < pinned_units:
        raise _pinned(old, f"its quantity cannot go below {pinned_units}")


def _pinned(job: Job, consequence: str) -> InputError:
    return InputError(f'"{job.name}" is pinned, so {consequence}. Unpin it in the Schedule menu.')
