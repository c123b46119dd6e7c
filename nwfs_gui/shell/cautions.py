"""The notices under the headline figures: a missed limit, and pinned jobs in trouble."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from nwfs_engine._edits import breakdown
from nwfs_gui.document import Document
from nwfs_gui.replanning.comparison_text import interrupted_text
from nwfs_gui.text.result_text import missed_limit_text
from nwfs_gui.text.time_text import duration_text
from nwfs_gui.widgets.notice import Notice, Offer


class Cautions(QWidget):
    limit_raised = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.limit = Notice(self.tr("Missed limit"), closable=False)
        self.pins = Notice(self.tr("Delayed pins"), closable=False)
        self.stops = Notice(self.tr("Running jobs that hit a stop"), closable=False)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        for notice in (self.limit, self.pins, self.stops):
            column.addWidget(notice)
        document.shown_changed.connect(self._show_missed_limit)
        document.changed.connect(self._show_delayed_pins)
        document.changed.connect(self._show_stops)
        self._show_missed_limit()
        self._show_delayed_pins()
        self._show_stops()

    def _show_missed_limit(self) -> None:
        document = self._document
        result = None if document.live or document.bad_cells else document.plan.result
        if result and result.status in ("infeasible", "unknown"):
            offer = Offer(self.tr("&Use This as the Limit"), self._use_reachable_limit)
            self.limit.say(missed_limit_text(result), "bad", offer)
        else:
            self.limit.hide()

    def _use_reachable_limit(self) -> None:
        plan = self._document.plan
        self._document.choose(self.tr("Change the limit"), plan.with_limit_at(plan.current))
        self.limit_raised.emit()

    def _show_delayed_pins(self) -> None:
        schedule = self._document.plan.current
        delayed = schedule.delayed_pins
        if not delayed:
            self.pins.hide()
            return
        first = delayed[0]
        delay = float(schedule.job_starts[first]) - schedule.instance.pins[first].start
        text = self.tr("{job} is pinned, but the jobs before it make it start {delay} later.")
        text = text.format(
            job=schedule.labels[first], delay=duration_text(schedule.instance, delay)
        )
        if len(delayed) > 1:
            text += " " + self.tr("{count} pinned jobs are delayed.").format(count=len(delayed))
        self.pins.say(text, "warning")

    def _show_stops(self) -> None:
        plan = self._document.plan
        schedule = plan.current
        if hit := breakdown.interrupted(plan):
            again = self.tr("Make It Again") if len(hit) == 1 else self.tr("Make Them Again")
            self.stops.say(interrupted_text(schedule, hit), "warning", Offer(again, self._remake))
        elif schedule.stopped_pins:
            position, machine = schedule.stopped_pins[0]
            text = self.tr("{job} is pinned, and needs {machine} outside its working hours.")
            name = plan.instance.all_machines[machine]
            self.stops.say(text.format(job=schedule.labels[position], machine=name), "warning")
        else:
            self.stops.hide()

    def _remake(self) -> None:
        plan = self._document.plan
        positions = [position for position, _ in breakdown.interrupted(plan)]
        self._document.try_edit(
            self.tr("Make again"), lambda: breakdown.make_again(plan, positions)
        )
