"""The figures above the chart: what the shown schedule achieves, and what to beware of."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QSizePolicy, QVBoxLayout, QWidget

from nwfs_engine import Schedule
from nwfs_gui.document import Document
from nwfs_gui.look import theme
from nwfs_gui.text.result_text import missed_limit_text, saving_text, verdict_text, verdict_tone
from nwfs_gui.text.time_text import duration_text, exact_text, moment_text, number_text
from nwfs_gui.widgets.labels import ElidedLabel, plain_label
from nwfs_gui.widgets.notice import Notice, Offer

# Margins and gaps in the row of figures, in pixels.
_SPACE_AROUND_FIGURES = 110
# Qt's QWIDGETSIZE_MAX, which PySide lacks.
_ANY_HEIGHT = 2**24 - 1


class Headline(QWidget):
    limit_raised = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setAccessibleName(self.tr("Headline figures"))
        self.makespan = plain_label(scale=1.65, bold=True)
        self.mean = plain_label(scale=1.65, bold=True)
        self.limit = ElidedLabel()
        self.verdict = plain_label(bold=True)
        self.verdict.setObjectName("badge")
        self.verdict.setContentsMargins(10, 5, 10, 5)
        self.details = plain_label(tone="muted", wrap=True)
        self.late = plain_label(tone="warning", wrap=True)
        self.limit_notice = Notice(self.tr("Missed limit"), closable=False)
        self.pins_notice = Notice(self.tr("Delayed pins"), closable=False)

        column = QVBoxLayout(self)
        column.setContentsMargins(12, 8, 12, 4)
        column.setSpacing(3)
        column.addLayout(self._figures())
        for widget in (self.details, self.late, self.limit_notice, self.pins_notice):
            column.addWidget(widget)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        # Set outright, so that a long text wraps instead of widening the window.
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 54))
        document.shown_changed.connect(self._refresh)
        self._refresh()

    def preview(self, schedule: Schedule | None) -> None:
        """Show the figures of an order that is being dragged; None returns to the document's."""
        # A line that wraps or unwraps would move the chart under the pointer.
        if schedule:
            self.setFixedHeight(self.height())
        else:
            self.setMinimumHeight(0)
            self.setMaximumHeight(_ANY_HEIGHT)
        self._show_figures(schedule or self._document.shown)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._wrap_verdict()

    def _wrap_verdict(self) -> None:
        labels = (self.makespan, self.mean, self.limit, self.verdict)
        texts = sum(label.fontMetrics().horizontalAdvance(label.text()) for label in labels)
        self.verdict.setWordWrap(texts + _SPACE_AROUND_FIGURES > self.width())

    def _figures(self) -> QGridLayout:
        makespan = self._caption(self.tr("Makespan"), self.makespan)
        makespan.setToolTip(self.tr("From the start until the last job is finished"))
        mean = self._caption(self.tr("Mean completion"), self.mean)
        mean.setToolTip(self.tr("From the start until a job is finished, on average"))
        self.limit.setContentsMargins(8, 0, 8, 3)
        grid = QGridLayout()
        grid.setSpacing(0)
        grid.setColumnMinimumWidth(1, 28)
        grid.setColumnStretch(3, 1)
        grid.addWidget(makespan, 0, 0)
        grid.addWidget(self.makespan, 1, 0)
        grid.addWidget(mean, 0, 2, 1, 2)
        grid.addWidget(self.mean, 1, 2)
        grid.addWidget(self.limit, 1, 3, Qt.AlignmentFlag.AlignBottom)
        grid.addWidget(self.verdict, 0, 4, 2, 1, Qt.AlignmentFlag.AlignVCenter)
        return grid

    @staticmethod
    def _caption(text: str, figure: QLabel) -> QLabel:
        caption = plain_label(text, "muted")
        caption.setBuddy(figure)
        return caption

    def _refresh(self) -> None:
        schedule = self._document.shown
        self._show_figures(schedule)
        self._show_missed_limit()
        self._show_delayed_pins(schedule)

    def _show_figures(self, schedule: Schedule) -> None:
        figures = {self.makespan: schedule.makespan, self.mean: schedule.mean_completion_time}
        for label, time in figures.items():
            label.setText(duration_text(schedule.instance, time) if schedule.rows else "–")
            label.setToolTip(exact_text(schedule.instance, time))
        _show(self.limit, *self._limit(schedule))
        _show(self.verdict, *self._verdict(schedule))
        self._wrap_verdict()
        self.details.setText("  ·  ".join(self._details(schedule)))
        self._show_late(schedule)

    def _limit(self, schedule: Schedule) -> tuple[str, str]:
        max_mct = self._document.shown_max_mct
        if max_mct is None or not schedule.rows:
            return "", "muted"
        limit = duration_text(schedule.instance, max_mct)
        if schedule.meets(max_mct):
            return self.tr("≤ {limit} ✓").format(limit=limit), "good"
        excess = duration_text(schedule.instance, schedule.mean_completion_time - max_mct)
        text = self.tr("{excess} over the limit of {limit}")
        return text.format(excess=excess, limit=limit), "bad"

    def _verdict(self, schedule: Schedule) -> tuple[str, str]:
        document = self._document
        plan = document.plan
        if document.bad_cells:
            return self.tr("Out of date: correct the marked cells"), "bad"
        if not schedule.rows:
            return self.tr("No jobs to schedule"), "muted"
        if document.live:
            if document.live.gap is None:
                return self.tr("Searching…"), "info"
            return verdict_text(document.live), "info"
        if schedule.rows != plan.current.rows:
            return self.tr("Your own order"), "muted"
        if plan.out_of_date:
            return self.tr("Out of date: solve again"), "warning"
        if plan.result:
            return verdict_text(plan.result), verdict_tone(plan.result)
        if plan.schedule:
            return self.tr("Your own order"), "muted"
        return self.tr("As entered: press Solve"), "muted"

    def _details(self, schedule: Schedule) -> list[str]:
        instance = schedule.instance
        if not schedule.rows:
            return []
        details = [saving_text(schedule, self._document.plan.as_entered)]
        if instance.clock:
            finish = moment_text(instance, schedule.makespan, with_date=True)
            details.append(self.tr("Finishes {moment}").format(moment=finish))
        if instance.changeovers:
            total = duration_text(instance, float(schedule.changeovers.sum()))
            details.append(self.tr("Changeovers {time}").format(time=total))
        # Lines may break between details, but not inside one.
        return [detail.replace(" ", "\N{NO-BREAK SPACE}") for detail in details]

    def _show_late(self, schedule: Schedule) -> None:
        instance = schedule.instance
        dated = {row for row in set(schedule.rows) if instance.jobs[row].due is not None}
        self.late.setVisible(bool(dated))
        if not dated:
            return
        late = int((schedule.lateness > 0).sum())
        unchecked = any(instance.due_time(row) is None for row in dated)
        if unchecked:
            text = self.tr("Set the time unit and the start to check the due dates.")
        elif late == 0:
            text = self.tr("No job is late.")
        elif late == 1:
            text = self.tr("1 job is late, by {time}.")
        else:
            text = self.tr("{count} jobs are late, by up to {time}.")
        worst = duration_text(instance, float(schedule.lateness.max()))
        caveat = self.tr("Solve does not optimise for due dates.")
        text = f"{text.format(count=number_text(late), time=worst)} {caveat}"
        _show(self.late, text, "warning" if late or unchecked else "muted")

    def _show_missed_limit(self) -> None:
        document = self._document
        result = None if document.live or document.bad_cells else document.plan.result
        if result and result.status in ("infeasible", "unknown"):
            offer = Offer(self.tr("&Use This as the Limit"), self._use_reachable_limit)
            self.limit_notice.say(missed_limit_text(result), "bad", offer)
        else:
            self.limit_notice.hide()

    def _use_reachable_limit(self) -> None:
        plan = self._document.plan
        self._document.edit(self.tr("Change the limit"), plan.with_limit_at(plan.current))
        self.limit_raised.emit()

    def _show_delayed_pins(self, schedule: Schedule) -> None:
        delayed = schedule.delayed_pins
        if not delayed:
            self.pins_notice.hide()
            return
        first = delayed[0]
        delay = float(schedule.starts[first, 0]) - schedule.instance.pins[first].start
        text = self.tr("{job} is pinned, but an edit makes it start {delay} later.").format(
            job=schedule.labels[first], delay=duration_text(schedule.instance, delay)
        )
        if len(delayed) > 1:
            text += " " + self.tr("{count} pinned jobs are delayed.").format(count=len(delayed))
        self.pins_notice.say(text, "warning")


def _show(label: QLabel, text: str, tone: str) -> None:
    label.setText(text)
    theme.set_tone(label, tone)
