"""Asks up to which time the plan has already happened."""

from PySide6.QtWidgets import QWidget

from nwfs_engine import Plan
from nwfs_engine._edits import pins
from nwfs_gui.replanning.plan_dialog import PlanDialog
from nwfs_gui.widgets.time_edit import TimeEdit


class PinDialog(PlanDialog):
    def __init__(self, plan: Plan, time: float, parent: QWidget | None = None) -> None:
        super().__init__(plan, self.tr("Keep What Has Started"), self.tr("&Keep"), parent)
        self.until = TimeEdit(plan.instance, time, self.tr("Time up to which jobs are kept"))
        self.until.edited.connect(self.refresh)
        self.lay_out([(self.tr("Keep jobs &started by"), self.until)])
        self.until.setFocus()

    def attempt(self) -> tuple[Plan, str]:
        time = self.until.time
        self.refuse_before_start(time)
        pinned = pins.keep_until(self.plan, time)
        labels, kept = self.plan.current.labels, len(pinned.instance.pins)
        if kept:
            front = self.tr("Pins {kept} of {all} jobs, up to {job}, with their start times.")
            front = front.format(kept=kept, all=len(labels), job=labels[kept - 1])
        else:
            front = self.tr("No job has started by then.")
        rest = self.tr("No other job will start before {time}.").format(time=self.moment(time))
        return pinned, f"{front} {rest}"
