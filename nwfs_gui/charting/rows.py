"""A row for each machine or person, grouped by stage, and a band for a stage that needs none."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import QCoreApplication

from nwfs_engine import Instance

NO_MACHINE = -1
_MOST_STAGES_NAMED = 2
# As in "4 Knead" or "Knead 2", where a route comes back to the same kind of work.
_STEP_NUMBER = re.compile(r"^\d+[.):]?\s+|\s+\(?\d+\)?$")


class Row(NamedTuple):
    """`machine` indexes `Instance.all_machines`. `group` is empty where the name says as much."""

    name: str
    group: str = ""
    machine: int = NO_MACHINE
    stages: tuple[int, ...] = ()

    @property
    def is_band(self) -> bool:
        return self.machine == NO_MACHINE and bool(self.stages)


def line_rows(instance: Instance) -> list[Row]:
    """In line order. A machine that serves several stages stands at the first of them."""
    rows = []
    served: dict[str, list[int]] = {name: [] for name in instance.all_machines}
    for stage, stage_name in enumerate(instance.machines):
        machines = instance.machines_at(stage)
        for name in machines:
            served[name].append(stage)
        if not machines:
            rows.append(Row(stage_name, stages=(stage,)))
    for machine, (name, stages) in enumerate(served.items()):
        group = _group_name(name, [instance.machines[stage] for stage in stages])
        rows.append(Row(name, group, machine, tuple(stages)))
    return sorted(rows, key=lambda row: (row.stages, row.machine))


def groups(rows: Sequence[Row]) -> Iterator[range]:
    """Neighbouring rows that serve the same stages."""
    first = 0
    for _, members in groupby(rows, lambda row: row.stages or row.name):
        count = len(list(members))
        yield range(first, first + count)
        first += count


def _group_name(machine: str, stages: list[str]) -> str:
    kinds = list(dict.fromkeys(_STEP_NUMBER.sub("", stage) for stage in stages))
    if [machine] in (stages, kinds):
        return ""
    if len(stages) == 1:
        return stages[0]
    if len(kinds) <= _MOST_STAGES_NAMED:
        return ", ".join(kinds)
    return QCoreApplication.translate("Chart", "{count} stages").format(count=len(stages))
