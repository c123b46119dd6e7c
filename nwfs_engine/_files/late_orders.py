"""The late orders, as files and the command line list them."""

from typing import NamedTuple

from nwfs_engine._model.lateness import LateReason, late_reason, punctuality
from nwfs_engine._model.schedule import Schedule

# Finding a reason means placing the order anew.
MOST_EXPLAINED = 25


class LateOrder(NamedTuple):
    job: str
    lateness: float
    reason: LateReason | None


def late_orders(schedule: Schedule) -> list[LateOrder]:
    """The latest first. Where due dates steer, the first MOST_EXPLAINED have a reason."""
    worst: dict[int, float] = {}
    for row, late in zip(schedule.rows, schedule.lateness.tolist(), strict=True):
        worst[row] = max(worst.get(row, 0), late)
    explained = MOST_EXPLAINED if schedule.instance.steered else 0
    return [
        LateOrder(
            schedule.instance.jobs[row].name,
            worst[row],
            late_reason(schedule, row) if rank < explained else None,
        )
        for rank, row in enumerate(punctuality(schedule).late_rows)
    ]


def on_time_text(schedule: Schedule) -> str:
    orders, late_rows, _ = punctuality(schedule)
    return f"{orders - len(late_rows):,} of {orders:,}"
