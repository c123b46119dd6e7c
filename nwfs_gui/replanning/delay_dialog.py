"""Asks when a unit really started, and at which stage it takes longer."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QWidget

from nwfs_engine import SKIP, Plan
from nwfs_engine._edits import delay
from nwfs_engine._model import LONGEST_TIME, compare
from nwfs_gui.replanning.comparison_text import comparison_text
from nwfs_gui.replanning.plan_dialog import PlanDialog
from nwfs_gui.text.late_text import newly_late_text
from nwfs_gui.text.time_text import unit_symbol
from nwfs_gui.widgets.number_box import NumberBox
from nwfs_gui.widgets.time_edit import TimeEdit


class DelayDialog(PlanDialog):
    def __init__(
        self, plan: Plan, position: int, stage: int | None, parent: QWidget | None = None
    ) -> None:
        super().__init__(plan, self.tr("Record a Delay"), self.tr("Re&cord"), parent)
        self._extra: list[float] = []
        self.job, self.stage = QComboBox(), QComboBox()
        for box in (self.job, self.stage):
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
        self.job.addItems(plan.current.labels)
        self.job.setCurrentIndex(position)
        self.start = TimeEdit(plan.instance, 0, self.tr("Real start"))
        self.extra = NumberBox(LONGEST_TIME, step=1, decimals=2, live=True)
        self.extra.setSuffix(f" {unit_symbol(plan.instance.unit)}".rstrip())
        self._show_job(stage)

        self.job.currentIndexChanged.connect(self._take_job)
        self.start.edited.connect(self.refresh)
        self.stage.currentIndexChanged.connect(self._show_extra)
        self.extra.valueChanged.connect(self._take_extra)
        fields = [
            (self.tr("&Job"), self.job),
            (self.tr("Really &started at"), self.start),
            (self.tr("Takes longer &at"), self.stage),
            (self.tr("&Extra time"), self.extra),
        ]
        self.lay_out(fields)
        self.extra.setFocus()
        self.extra.selectAll()

    def attempt(self) -> tuple[Plan, str]:
        before, position = self.plan.current, self.job.currentIndex()
        self.refuse_before_start(self.start.time)
        plan = delay.record(self.plan, position, self.start.time, self._extra)
        after = plan.current
        sentences = [self.tr("This job and those that started before it are pinned.")]
        if comparison := compare(before, after):
            sentences.append(comparison_text(plan.instance, comparison) + ".")
        sentences.append(newly_late_text(before, after))
        return plan, " ".join(filter(None, sentences))

    def _show_job(self, stage: int | None) -> None:
        schedule, position = self.plan.current, self.job.currentIndex()
        instance = schedule.instance
        self._extra = list(delay.extra_times(schedule, position))
        self.start.set_time(float(schedule.job_starts[position]))
        with QSignalBlocker(self.stage):
            self.stage.clear()
            for index, time in enumerate(instance.jobs[schedule.rows[position]].times):
                if time != SKIP:
                    self.stage.addItem(instance.machines[index], index)
            stage = self._extra.index(max(self._extra)) if stage is None else stage
            self.stage.setCurrentIndex(max(self.stage.findData(stage), 0))
        self._show_extra()

    def _show_extra(self) -> None:
        with QSignalBlocker(self.extra):
            self.extra.setValue(self._extra[self.stage.currentData()])

    def _take_job(self) -> None:
        self._show_job(self.stage.currentData())
        self.refresh()

    def _take_extra(self, time: float) -> None:
        self._extra[self.stage.currentData()] = time
        self.refresh()
