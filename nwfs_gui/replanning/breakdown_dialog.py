"""Asks which machine is down, and from when to when."""

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from nwfs_engine import Plan
from nwfs_engine._edits import breakdown
from nwfs_engine._model import SECONDS_PER_UNIT
from nwfs_gui.replanning.comparison_text import interrupted_text
from nwfs_gui.replanning.plan_dialog import PlanDialog
from nwfs_gui.text.late_text import names_text
from nwfs_gui.text.time_text import running_time
from nwfs_gui.widgets.time_edit import TimeEdit


class BreakdownDialog(PlanDialog):
    """To follows From, and so does what counts as started, unless the plan is running now."""

    def __init__(
        self, plan: Plan, machine: str | None, time: float, parent: QWidget | None = None
    ) -> None:
        super().__init__(plan, self.tr("Machine Breakdown"), self.tr("Re&cord"), parent)
        instance, present = plan.instance, running_time(plan.current)
        unit = instance.unit
        self._length = 3600 / SECONDS_PER_UNIT[unit] if unit else plan.current.makespan // 10 + 1
        self._started_follows = present is None
        self.machine = QComboBox()
        self.machine.addItems(instance.all_machines)
        self.machine.setCurrentText(machine or instance.all_machines[plan.current.bottleneck])
        self.start = TimeEdit(instance, time, self.tr("Down from"))
        self.end = TimeEdit(instance, time + self._length, self.tr("Down until"))
        self.reason = QLineEdit(placeholderText=self.tr("Optional"), maxLength=80)
        self.started = TimeEdit(instance, present or time, self.tr("Jobs started before"))
        self.divert, self.again = QCheckBox(), QCheckBox()

        self.machine.currentIndexChanged.connect(self.refresh)
        self.start.edited.connect(self._follow_start)
        self.end.edited.connect(self._take_end)
        self.reason.textChanged.connect(self.refresh)
        self.started.edited.connect(self._take_started)
        self.divert.toggled.connect(self.refresh)
        self.again.toggled.connect(self.refresh)
        fields = [
            (self.tr("&Machine"), self.machine),
            (self.tr("Down &from"), self.start),
            (self.tr("Down &until"), self.end),
            (self.tr("&Reason"), self.reason),
            (self.tr("&Keep jobs started before"), self.started),
        ]
        self.lay_out(fields, self.divert, self.again)
        self.start.setFocus()

    def attempt(self) -> tuple[Plan, str]:
        plan = breakdown.break_down(
            self.plan,
            self.machine.currentText(),
            self.start.time,
            self.end.time,
            self.started.time,
            self.reason.text().strip(),
        )
        hit = breakdown.interrupted(plan)
        kept = len(plan.instance.pins)
        sentences = [
            self.tr("Jobs that have started stay as they are: {count}.").format(count=kept)
            if kept
            else self.tr("No job has started by then."),
            self.tr("The rest go round the stop; Solve finds their best order."),
        ]
        text = " ".join(sentences)
        if hit:
            text += "\n\n" + interrupted_text(plan.current, hit)
        return self._dealt_with(plan, [position for position, _ in hit]), text

    def _dealt_with(self, plan: Plan, hit: list[int]) -> Plan:
        """Offers the remedies for the interrupted units, and applies those chosen."""
        labels, diverted = plan.current.labels, breakdown.diverted(plan)
        still_hit = [position for position, _ in breakdown.interrupted(diverted)]
        saved = [labels[position] for position in hit if position not in still_hit]
        _offer(self.divert, self.tr("&Send to another machine: {jobs}"), saved)
        if saved and self.divert.isChecked():
            plan, hit = diverted, still_hit
        _offer(self.again, self.tr("Make &again: {jobs}"), [labels[position] for position in hit])
        return breakdown.make_again(plan, hit) if hit and self.again.isChecked() else plan

    def _follow_start(self) -> None:
        self.end.set_time(self.start.time + self._length)
        if self._started_follows:
            self.started.set_time(self.start.time)
        self.refresh()

    def _take_end(self) -> None:
        if self.end.time > self.start.time:
            self._length = self.end.time - self.start.time
        self.refresh()

    def _take_started(self) -> None:
        self._started_follows = False
        self.refresh()


def _offer(box: QCheckBox, text: str, jobs: list[str]) -> None:
    box.setText(text.format(jobs=names_text(jobs).replace("&", "&&")))
    box.setVisible(bool(jobs))
