"""A schedule's operations as the columns of a table with one row per unit."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nwfs_engine._model.schedule import Schedule


class StageColumns(NamedTuple):
    """By position, with None where a unit skips the stage.

    There are `machines` unless the stage needs none or has just its own, and `extras` if a pinned
    unit takes longer there.
    """

    stage: str
    starts: list[float | None]
    finishes: list[float | None]
    machines: list[str | None] | None
    extras: list[float | None] | None


def stage_columns(schedule: Schedule) -> Iterator[StageColumns]:
    instance, units = schedule.instance, len(schedule.rows)
    for index, stage in enumerate(instance.machines):
        own = schedule.operations.subset(schedule.operations.stage == index)
        times = np.full((2, units), None)
        times[:, own.position] = own.start, own.finish
        is_named = instance.machines_at(index) not in ((), (stage,))
        extras = [(pin.extra[index] or None) if pin.extra else None for pin in instance.pins]
        yield StageColumns(
            stage,
            times[0].tolist(),
            times[1].tolist(),
            [names[index] for names in schedule.machine_names] if is_named else None,
            extras + [None] * (units - len(extras)) if any(extras) else None,
        )
