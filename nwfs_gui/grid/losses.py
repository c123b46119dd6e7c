"""Saying what an edit took away along with a stage or a machine."""

from PySide6.QtCore import QCoreApplication

from nwfs_engine import Instance


def what_went(old: Instance, new: Instance) -> str:
    """A sentence, or "" if nothing went but what was asked for."""
    parts = (
        (
            QCoreApplication.translate("Grid", "hours"),
            {r.machine for r in old.hours},
            {r.machine for r in new.hours},
        ),
        (QCoreApplication.translate("Grid", "downtime"), old.downtime, new.downtime),
        (QCoreApplication.translate("Grid", "products"), old.catalogue, new.catalogue),
        (QCoreApplication.translate("Grid", "changeovers"), old.changeovers, new.changeovers),
        (QCoreApplication.translate("Grid", "pins"), old.pins, new.pins),
    )
    gone = [name for name, before, after in parts if len(after) < len(before)]
    text = QCoreApplication.translate(
        "Grid", "What no longer applies was removed too: {0}. Undo brings it back."
    )
    return text.format(", ".join(gone)) if gone else ""
