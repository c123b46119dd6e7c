"""Whether an edit changed anything that a search would notice."""

from collections.abc import Sequence

import numpy as np

from nwfs_engine._model.changeovers import ANY, SAME, START
from nwfs_engine._model.instance import Instance


def same_problem(old: Instance, new: Instance, new_rows: Sequence[int | None]) -> bool:
    """Whether the two have the same schedules with the same figures, whatever things are called."""
    before, after = old._timetable, new._timetable
    rows = [row for row, count in enumerate(before.counts) if count or row in before.pinned_rows]
    moved = [row for old_row in rows if (row := new_rows[old_row]) is not None]
    if len(moved) < len(rows) or max(moved, default=-1) >= len(new.jobs):
        return False
    if (before.scale, before.units, before.pools) != (after.scale, after.units, after.pools):
        return False
    names = ("times", "skipped", "counts", "earliest", "dues", *["priorities"] * before.steered)
    columns = ((np.array(getattr(before, name)), np.array(getattr(after, name))) for name in names)
    return (
        all(np.array_equal(was[rows], now[moved]) for was, now in columns)
        and [(new_rows[pin.row], pin.start, pin.extra) for pin in old.pins]
        == [(pin.row, pin.start, pin.extra) for pin in new.pins]
        and np.array_equal(before.pin_machines, after.pin_machines)
        and before.calendars == after.calendars
        and _changeovers(old, rows) == _changeovers(new, moved)
    )


def _changeovers(instance: Instance, rows: Sequence[int]) -> object:
    """The products of `rows` and the entries between them, with numbers in the place of names."""
    timetable = instance._timetable
    if not any(timetable.changeovers.costly_stages):
        return None
    numbers = {ANY: 0, START: 1, SAME: 2}
    names = [*(timetable.products[row] for row in rows), *timetable.first_products]
    products = [numbers.setdefault(name, len(numbers)) for name in names]
    stages = {name: stage for stage, name in enumerate([ANY, *instance.machines])}
    return products, {
        (stages[entry.machine], numbers[entry.from_product], numbers[entry.to_product], entry.time)
        for entry in instance.changeovers
        if entry.machine in stages and entry.from_product in numbers and entry.to_product in numbers
    }
