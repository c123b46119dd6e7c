"""The changeover list seen as a from/to matrix, and edits to it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from nwfs_engine._model.changeovers import (
    ANY,
    SAME,
    START,
    Changeover,
    _precedence,
    patterns_matching,
)
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.plan import Plan

# A machine, a product before and a product after; each may be a wildcard.
Key = tuple[str, str, str]


def key_of(entry: Changeover) -> Key:
    """The matrix cell that an entry sits in."""
    same = entry.to_product == SAME and entry.from_product not in (ANY, START)
    return entry.machine, entry.from_product, entry.from_product if same else entry.to_product


class ChangeoverMatrix:
    """Looks up single cells, so that thousands of products cost nothing until they are shown."""

    def __init__(self, entries: Iterable[Changeover]) -> None:
        self.own = {key_of(entry): entry for entry in sorted(entries, key=_precedence)}
        self.machines = sorted({machine for machine, _, _ in self.own} - {ANY})

    def applying(self, machine: str, before: str, after: str) -> Changeover | None:
        """The entry that decides a cell: its own, or the one that it inherits from."""
        pairs = patterns_matching(before, after)
        keys = ((m, *pair) for m in {machine, ANY} for pair in pairs)
        return max((self.own[k] for k in keys if k in self.own), key=_precedence, default=None)

    def exceptions(self, before: str, after: str) -> list[Changeover]:
        """The entries of single machines that take the place of the one for all machines."""
        entries = (self.applying(machine, before, after) for machine in self.machines)
        return [entry for entry in entries if entry and entry.machine != ANY]


def set_changeovers(plan: Plan, times: Mapping[Key, float | None]) -> Plan:
    """Set cells; None clears one, so that it inherits again.

    A first default comes with 0 between jobs of the same product, which leaves with the last.
    """
    old = plan.instance.changeovers
    cells = {key_of(entry): entry for entry in sorted(old, key=_precedence)}
    entries = {key_of(entry): cells[key_of(entry)] for entry in old}
    for key, time in times.items():
        if time is None:
            entries.pop(key, None)
        elif key not in entries or entries[key].time != time:
            entries[key] = Changeover(*key, time)
    had, has = _machines_with_defaults(cells), _machines_with_defaults(entries)
    for machine in sorted(has - had, key=lambda name: (name != ANY, name)):
        if ANY not in had and (ANY, ANY, SAME) not in entries:
            entries.setdefault((machine, ANY, SAME), Changeover(machine, ANY, SAME, 0))
    for machine in had - has:
        needed = bool(has) if machine == ANY else ANY in has
        same = entries.get((machine, ANY, SAME))
        if same and not same.time and not needed:
            del entries[machine, ANY, SAME]
    return plan if entries == cells else _with_entries(plan, list(entries.values()))


def _machines_with_defaults(keys: Iterable[Key]) -> set[str]:
    return {m for m, a, b in keys if ANY in (a, b) and a != START and b != SAME}


def named_products(entries: Iterable[Changeover]) -> set[str]:
    names = {name for entry in entries for name in (entry.from_product, entry.to_product)}
    return names - {ANY, START, SAME}


def with_names_replaced(
    entries: Sequence[Changeover],
    machines: Mapping[str, str] | None = None,
    products: Mapping[str, str] | None = None,
) -> Sequence[Changeover]:
    """A renamed entry takes the place of one that was in its new cell."""
    if not machines and not products:
        return entries
    machines, products = machines or {}, products or {}
    renamed = [
        Changeover(
            machines.get(entry.machine, entry.machine),
            products.get(entry.from_product, entry.from_product),
            products.get(entry.to_product, entry.to_product),
            entry.time,
        )
        for entry in entries
    ]
    pairs = list(zip(entries, renamed, strict=True))
    taken = {key_of(new) for old, new in pairs if new != old}
    return [new for old, new in pairs if new != old or key_of(new) not in taken]


@dataclass(frozen=True)
class UnknownName:
    """A machine or product that changeovers name and the jobs do not have."""

    name: str
    is_machine: bool
    entries: tuple[Changeover, ...]


def unknown_names(instance: Instance) -> list[UnknownName]:
    machines, products = {ANY, *instance.machines}, {ANY, *instance._known_products}
    found: dict[tuple[str, bool], list[Changeover]] = defaultdict(list)
    for index in instance.unmatched_changeovers():
        entry = instance.changeovers[index]
        if entry.machine not in machines:
            found[entry.machine, True].append(entry)
        for name in sorted({entry.from_product, entry.to_product} - products):
            misplaced = entry.from_product == name != START or entry.to_product == name != SAME
            if misplaced:
                found[name, False].append(entry)
    return [UnknownName(*key, tuple(entries)) for key, entries in found.items()]


def remove_unknown(plan: Plan, unknown: Collection[UnknownName]) -> Plan:
    gone = {entry for name in unknown for entry in name.entries}
    return _with_entries(plan, [e for e in plan.instance.changeovers if e not in gone])


def correct_unknown(plan: Plan, unknown: UnknownName, name: str) -> Plan:
    """Give the entries to the machine or product that was meant."""
    entries, change = plan.instance.changeovers, {unknown.name: name}
    if unknown.is_machine:
        return _with_entries(plan, with_names_replaced(entries, machines=change))
    return _with_entries(plan, with_names_replaced(entries, products=change))


def _with_entries(plan: Plan, entries: Sequence[Changeover]) -> Plan:
    return plan.with_instance(replace(plan.instance, changeovers=entries))
