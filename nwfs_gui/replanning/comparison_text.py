"""Words for what moved against the previous plan."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QCoreApplication

from nwfs_engine import Instance, Schedule
from nwfs_engine._model import Comparison
from nwfs_gui.text.late_text import names_text
from nwfs_gui.text.time_text import duration_text

_MOST_NAMES = 3


def shift_text(instance: Instance, shift: float) -> str:
    """One job's change: "45 min later", "New", or nothing."""
    if math.isnan(shift):
        return QCoreApplication.translate("Comparison", "New")
    if shift > 0:
        pattern = QCoreApplication.translate("Comparison", "{time} later")
    else:
        pattern = QCoreApplication.translate("Comparison", "{time} earlier") if shift else ""
    return pattern.format(time=duration_text(instance, abs(shift)))


def interrupted_text(schedule: Schedule, hit: Sequence[tuple[int, str]]) -> str:
    """`hit` has the position of each started unit that runs into a stop, and the machine."""
    if len(hit) == 1:
        text = QCoreApplication.translate(
            "Comparison", "{jobs} has started, and needs {machines} while it is down."
        )
    else:
        text = QCoreApplication.translate(
            "Comparison", "{jobs} have started, and need {machines} during downtime."
        )
    return text.format(
        jobs=names_text([schedule.labels[position] for position, _ in hit]),
        machines=names_text(list(dict.fromkeys(machine for _, machine in hit))),
    )


def comparison_text(instance: Instance, comparison: Comparison) -> str:
    """The whole change in one line."""
    counts = (
        (comparison.added, QCoreApplication.translate("Comparison", "{jobs} new")),
        (comparison.later, QCoreApplication.translate("Comparison", "{jobs} later")),
        (comparison.earlier, QCoreApplication.translate("Comparison", "{jobs} earlier")),
    )
    parts = [pattern.format(jobs=count) for count, pattern in counts if count]
    if removed := comparison.removed:
        jobs = ", ".join(removed) if len(removed) <= _MOST_NAMES else len(removed)
        parts.append(QCoreApplication.translate("Comparison", "{jobs} taken out").format(jobs=jobs))
    if comparison.end_shift:
        pattern = QCoreApplication.translate(
            "Comparison", "Against the previous plan: {changes}; ends {shift}"
        )
    else:
        pattern = QCoreApplication.translate(
            "Comparison", "Against the previous plan: {changes}; same end"
        )
    return pattern.format(
        changes=", ".join(parts), shift=shift_text(instance, comparison.end_shift)
    )
