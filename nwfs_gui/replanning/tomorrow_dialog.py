"""Asks from when the next plan goes on."""

from PySide6.QtWidgets import QWidget

from nwfs_engine import Plan
from nwfs_engine._edits import tomorrow
from nwfs_gui.replanning.plan_dialog import PlanDialog
from nwfs_gui.widgets.time_edit import TimeEdit


class TomorrowDialog(PlanDialog):
    def __init__(self, plan: Plan, time: float, parent: QWidget | None = None) -> None:
        super().__init__(plan, self.tr("Start a New Plan"), self.tr("&Start New Plan"), parent)
        self.start = TimeEdit(plan.instance, time, self.tr("Start of the new plan"))
        self.start.edited.connect(self.refresh)
        self.lay_out([(self.tr("New plan &from"), self.start)])
        self.start.setFocus()

    def attempt(self) -> tuple[Plan, str]:
        self.refuse_before_start(self.start.time)
        plan = tomorrow.plan_from(self.plan, self.start.time)
        units, running = len(plan.current.rows), len(plan.instance.pins)
        text = self.tr(
            "Units finished by then, and dropped: {finished}\n"
            "Started, and kept where they are: {running}\n"
            "Still to be made: {waiting}\n\n"
            "Each machine remembers its last product. The new plan gets a name of its own, "
            "and this one's file stays as it is."
        )
        finished = len(self.plan.current.rows) - units
        return plan, text.format(finished=finished, running=running, waiting=units - running)
