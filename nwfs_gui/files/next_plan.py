"""Going on to the next plan, in a step that Undo takes back together with the file's name."""

import re
from collections.abc import Callable

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QUndoCommand
from PySide6.QtWidgets import QWidget

from nwfs_engine import Plan
from nwfs_gui.replanning.tomorrow_dialog import TomorrowDialog
from nwfs_gui.text.time_text import present_minute, rounded_up, wall_time


def ask_next_plan(window: QWidget, plan: Plan, time: float | None = None) -> Plan | None:
    """From `time`, or else from the present, or if the plan has yet to start, from its end."""
    if time is None:
        present = present_minute(plan.instance) or 0
        time = present if present > 0 else rounded_up(plan.instance, plan.current.makespan)
    return TomorrowDialog(plan, time, window).ask()


def next_name(name: str, plan: Plan) -> str:
    """The old name with the new plan's date, in place of any date that it ends with."""
    wall = wall_time(plan.instance, plan.instance.resume_at)
    stem = re.sub(r" ?\d{4}-\d\d-\d\d( \(\d+\))?$", "", name)
    if wall:
        return f"{stem} {wall:%Y-%m-%d}".strip()
    suffix = " " + QCoreApplication.translate("Files", "continued")
    return stem.removesuffix(suffix) + suffix


class Exchange(QUndoCommand):
    """Calls `swap` both ways."""

    def __init__(self, swap: Callable[[], None]) -> None:
        super().__init__()
        self._swap = swap

    def redo(self) -> None:
        self._swap()

    def undo(self) -> None:
        self._swap()
