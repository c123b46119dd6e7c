"""What the two sheets of the Line tab share: some of their entries need the plan's start."""

from datetime import datetime, time

from PySide6.QtCore import QCoreApplication, Signal

from nwfs_engine import InputError, Plan
from nwfs_engine._edits import line
from nwfs_gui.grid.strict import StrictModel, Texts

_USUAL_START = time(6)


def whole_line() -> str:
    return QCoreApplication.translate("Line", "Whole line")


class ClockedModel(StrictModel):
    # An edit was refused for want of a start; `enter_from_today` would take it.
    start_needed = Signal()
    _lacked_clock = False

    def require_clock(self, plan: Plan, reason: str) -> None:
        if not plan.instance.clock:
            self._lacked_clock = True
            unit = "" if plan.instance.unit else self.tr(" Times will be taken as minutes.")
            raise InputError(reason + unit)

    def enter(self, texts: Texts, label: str) -> bool:
        self._lacked_clock, self._last_edit = False, (texts, label)
        is_done = super().enter(texts, label)
        if self._lacked_clock:
            self.start_needed.emit()
        return is_done

    def enter_from_today(self) -> None:
        """The edit that was just refused, on a plan that starts this morning, as one step."""
        texts, label = self._last_edit
        start = datetime.combine(datetime.now(), _USUAL_START)
        self.apply(label, lambda plan: self.edited(line.with_clock(plan, start), texts))
