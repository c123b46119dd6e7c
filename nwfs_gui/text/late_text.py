"""Late orders, and why they are late, in the window's words."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QCoreApplication

from nwfs_engine import Schedule
from nwfs_engine._model import late_reason, punctuality
from nwfs_gui.text.time_text import duration_text, moment_text, number_text

_MOST_NAMES = 4


def count_text(schedule: Schedule) -> str:
    """Orders are counted, and then units if that says more. Empty if none is late."""
    found = punctuality(schedule)
    orders = len(found.late_rows)
    if not orders:
        return ""
    if orders == 1:
        text = QCoreApplication.translate("Late", "1 order is late")
    else:
        text = QCoreApplication.translate("Late", "{orders} orders are late")
    if found.late_units > orders:
        text += " " + QCoreApplication.translate("Late", "({units} units)")
    return text.format(orders=number_text(orders), units=number_text(found.late_units)) + "."


def reason_text(schedule: Schedule, row: int) -> str:
    """A clause, such as "it gives way to other orders"."""
    reason = late_reason(schedule, row)
    clauses = {
        "pinned": QCoreApplication.translate("Late", "it is pinned where it ends late"),
        "earliest start": QCoreApplication.translate(
            "Late", "even if it ran first, its earliest start would make it end at {time}"
        ),
        "closed time": QCoreApplication.translate(
            "Late", "even if it ran first, closed time would make it end at {time}"
        ),
        "too long": QCoreApplication.translate(
            "Late", "even if it ran first, it would end at {time}"
        ),
        "gives way": QCoreApplication.translate("Late", "it gives way to other orders"),
    }
    return clauses[reason.kind].format(time=moment_text(schedule.instance, reason.soonest))


def order_text(schedule: Schedule, row: int) -> str:
    lateness = float(schedule.lateness[np.equal(schedule.rows, row)].max())
    return QCoreApplication.translate("Late", "{job}, by {time}: {reason}.").format(
        job=schedule.instance.jobs[row].name,
        time=duration_text(schedule.instance, lateness),
        reason=reason_text(schedule, row),
    )


def newly_late_text(before: Schedule | None, after: Schedule) -> str:
    """Names the orders that were on time `before`. Empty if there are none."""
    if before is None:
        return ""
    on_time = {before.instance.jobs[row].name for row in before.rows} - set(_late_names(before))
    names = [name for name in _late_names(after) if name in on_time]
    text = QCoreApplication.translate("Late", "No longer on time: {jobs}.")
    return text.format(jobs=names_text(names)) if names else ""


def names_text(names: Sequence[str]) -> str:
    listed = ", ".join(names[:_MOST_NAMES])
    if len(names) <= _MOST_NAMES:
        return listed
    text = QCoreApplication.translate("Late", "{names} and {count} more")
    return text.format(names=listed, count=number_text(len(names) - _MOST_NAMES))


def _late_names(schedule: Schedule) -> list[str]:
    return [schedule.instance.jobs[row].name for row in punctuality(schedule).late_rows]
