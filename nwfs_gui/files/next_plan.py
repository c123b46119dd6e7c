"""Going on to the next plan, in a step that Undo takes back together with the file's name."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QUndoCommand
from PySide6.QtWidgets import QWidget

from nwfs_engine import Plan
from nwfs_gui.document import Document
from nwfs_gui.files.origin import Origin
from nwfs_gui.replanning.tomorrow_dialog import TomorrowDialog
from nwfs_gui.text.time_text import present_minute, rounded_up, wall_time


def ask_next_plan(window: QWidget, plan: Plan, time: float | None = None) -> Plan | None:
    return TomorrowDialog(plan, _likely_time(plan) if time is None else time, window).ask()


def _likely_time(plan: Plan) -> float:
    """The present; if the plan has yet to start, its second day; without a clock, its end."""
    instance = plan.instance
    if (present := present_minute(instance) or 0) > 0:
        return present
    if instance.clock:
        return instance.clock.time_of(instance.clock.start + timedelta(days=1))
    return rounded_up(instance, plan.current.makespan)


def go_on(
    document: Document,
    plan: Plan,
    origin: Callable[[], Origin | None],
    set_origin: Callable[[Origin | None], None],
) -> None:
    """Show `plan` as one that has no file yet."""
    old = origin()
    other = _next_name(document.name, plan), old and replace(old, is_left_behind=True)

    def swap_files() -> None:
        nonlocal other
        (name, file), other = other, (document.name, origin())
        document.set_path(file.save_path if file else None, name)
        set_origin(file)

    document.select(None)
    document.undo_stack.beginMacro(QCoreApplication.translate("Files", "Start a new plan"))
    document.choose("", plan, compared=False)
    document.undo_stack.push(_Exchange(swap_files))
    document.undo_stack.endMacro()


def _next_name(name: str, plan: Plan) -> str:
    """The old name with the new plan's date, in place of any date that it ends with."""
    wall = wall_time(plan.instance, plan.instance.resume_at)
    stem = re.sub(r" ?\d{4}-\d\d-\d\d( \(\d+\))?$", "", name)
    if wall:
        return f"{stem} {wall:%Y-%m-%d}".strip()
    suffix = " " + QCoreApplication.translate("Files", "continued")
    return stem.removesuffix(suffix) + suffix


class _Exchange(QUndoCommand):
    """Calls `swap` both ways."""

    def __init__(self, swap: Callable[[], None]) -> None:
        super().__init__()
        self._swap = swap

    def redo(self) -> None:
        self._swap()

    def undo(self) -> None:
        self._swap()
