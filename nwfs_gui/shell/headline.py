"""The figures above the chart: what the shown schedule achieves, and what to beware of."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QVBoxLayout, QWidget

from nwfs_engine import Schedule
from nwfs_engine._edits import products
from nwfs_engine._model import punctuality
from nwfs_gui.document import Document
from nwfs_gui.look import theme
from nwfs_gui.shell.cautions import Cautions
from nwfs_gui.text import late_text
from nwfs_gui.text.result_text import saving_text, verdict_text, verdict_tone
from nwfs_gui.text.time_text import (
    duration_text,
    exact_text,
    moment_text,
    number_text,
    weekday_moment_text,
)
from nwfs_gui.widgets.labels import ElidedLabel, plain_label

# In pixels.
_GAP, _SPACE_AROUND_FIGURES = 28, 80
# Qt's QWIDGETSIZE_MAX, which PySide lacks.
_ANY_HEIGHT = 2**24 - 1
_EXPLAINED, _EXPLAINED_IN_TIP = 2, 8


class _Figure(QWidget):
    def __init__(self, caption: str, tip: str, beside: QWidget | None = None) -> None:
        super().__init__()
        self.value = plain_label(scale=1.65, bold=True)
        title = plain_label(caption, "muted")
        title.setBuddy(self.value)
        title.setToolTip(tip)
        row = QHBoxLayout()
        row.addWidget(self.value)
        if beside:
            row.addWidget(beside, 1, Qt.AlignmentFlag.AlignBottom)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0 if beside else _GAP, 0)
        column.setSpacing(0)
        column.addWidget(title)
        column.addLayout(row)


class Headline(QWidget):
    """With due dates it leads with the orders on time, and with the end in place of a length."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setAccessibleName(self.tr("Headline figures"))
        self.limit = ElidedLabel()
        self.limit.setContentsMargins(8, 0, 8, 3)
        self._figures = [
            _Figure(self.tr("Orders on time"), self.tr("Of the orders that have a due date")),
            _Figure(self.tr("Ends"), self.tr("When the last job is finished")),
            _Figure(self.tr("Makespan"), self.tr("From the start until the last job is finished")),
            _Figure(
                self.tr("Mean completion"),
                self.tr("From the start until a job is finished, on average"),
                self.limit,
            ),
        ]
        self.on_time, self.end, self.makespan, self.mean = (f.value for f in self._figures)
        self.verdict = plain_label(bold=True)
        self.verdict.setObjectName("badge")
        self.verdict.setContentsMargins(10, 5, 10, 5)
        self.details = plain_label(tone="muted", wrap=True)
        self.late = plain_label(tone="warning", wrap=True)
        self.cautions = Cautions(document)

        row = QHBoxLayout()
        row.setSpacing(0)
        for figure in self._figures:
            row.addWidget(figure, figure is self._figures[-1])
        row.addWidget(self.verdict, 0, Qt.AlignmentFlag.AlignVCenter)
        column = QVBoxLayout(self)
        column.setContentsMargins(12, 8, 12, 1)
        column.setSpacing(3)
        column.addLayout(row)
        for widget in (self.details, self.late, self.cautions):
            column.addWidget(widget)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        # Set outright, so that a long text wraps instead of widening the window.
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 54))
        document.shown_changed.connect(lambda: self._show_figures(document.shown))
        self._show_figures(document.shown)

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
        figures = sum(f.sizeHint().width() for f in self._figures if not f.isHidden())
        labels = (self.limit, self.verdict)
        texts = sum(label.fontMetrics().horizontalAdvance(label.text()) for label in labels)
        self.verdict.setWordWrap(figures + texts + _SPACE_AROUND_FIGURES > self.width())

    def _show_figures(self, schedule: Schedule) -> None:
        instance, found = schedule.instance, punctuality(schedule)
        by_clock = bool(found.orders and instance.clock)
        shown = (bool(found.orders), by_clock, not by_clock, True)
        for figure, is_shown in zip(self._figures, shown, strict=True):
            figure.setVisible(is_shown)
        text = self.tr("{count} of {all}") if found.late_rows else self.tr("All {all}")
        count = number_text(found.orders - len(found.late_rows))
        text = text.format(count=count, all=number_text(found.orders))
        _show(self.on_time, text, "warning" if found.late_rows else "good")
        self.end.setText(weekday_moment_text(instance, schedule.makespan))
        self.end.setToolTip(moment_text(instance, schedule.makespan, with_date=True))
        figures = {self.makespan: schedule.makespan, self.mean: schedule.mean_completion_time}
        for label, time in figures.items():
            label.setText(duration_text(instance, time) if schedule.rows else "–")
            label.setToolTip(exact_text(instance, time))
        _show(self.limit, *self._limit(schedule))
        _show(self.verdict, *self._verdict(schedule))
        self._wrap_verdict()
        self.details.setText("  ·  ".join(self._details(schedule, by_clock)))
        self._show_late(schedule, list(found.late_rows))

    def _limit(self, schedule: Schedule) -> tuple[str, str]:
        max_mct = self._document.shown_max_mct
        if max_mct is None or not schedule.rows:
            return "", "muted"
        limit = duration_text(schedule.instance, max_mct)
        if schedule.meets(max_mct):
            return self.tr("≤ {limit} ✓").format(limit=limit), "good"
        if self._document.plan.limit.kind == "auto":
            return self.tr("above the automatic {limit}").format(limit=limit), "muted"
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
        if products.untimed_rows(plan.instance):
            return self.tr("Cannot solve: a job has no times"), "bad"
        if schedule is not plan.current and schedule != plan.current:
            return self.tr("Your own order"), "muted"
        if plan.out_of_date:
            return self.tr("Out of date: solve again"), "warning"
        if plan.result:
            return verdict_text(plan.result), verdict_tone(plan.result)
        if plan.schedule:
            return self.tr("Your own order"), "muted"
        return self.tr("As entered: press Solve"), "muted"

    def _details(self, schedule: Schedule, by_clock: bool) -> list[str]:
        instance = schedule.instance
        if not schedule.rows:
            return []
        details = [saving_text(schedule, self._document.plan.as_entered)]
        if instance.steered and schedule.total_lateness:
            total = duration_text(instance, schedule.total_lateness)
            details.insert(0, self.tr("Total lateness {time}").format(time=total))
        if by_clock:
            length = duration_text(instance, schedule.makespan)
            details.append(self.tr("Makespan {time}").format(time=length))
        elif instance.clock:
            finish = moment_text(instance, schedule.makespan, with_date=True)
            details.append(self.tr("Finishes {moment}").format(moment=finish))
        if instance.changeovers:
            total = duration_text(instance, float(schedule.operations.changeover.sum()))
            details.append(self.tr("Changeovers {time}").format(time=total))
        # Lines may break between details, but not inside one.
        return [detail.replace(" ", "\N{NO-BREAK SPACE}") for detail in details]

    def _show_late(self, schedule: Schedule, late_rows: list[int]) -> None:
        document, instance = self._document, schedule.instance
        sentences, tip = [late_text.count_text(schedule)], []
        # Reasons take time, and would flicker by during a search or a drag.
        if late_rows and schedule is document.plan.current and not document.live:
            tip = [late_text.order_text(schedule, row) for row in late_rows[:_EXPLAINED_IN_TIP]]
            sentences.append(late_text.newly_late_text(document.previous_schedule, schedule))
            if len(late_rows) <= _EXPLAINED:
                sentences += tip
            else:
                sentences += [tip[0], self.tr("The Sequence tab has each reason.")]
            if not instance.steered:
                sentences.append(self.tr("Solve seeks the shortest plan: try Due dates first."))
        dated = (row for row in set(schedule.rows) if instance.jobs[row].due is not None)
        if not instance.clock and any(instance.due_time(row) is None for row in dated):
            sentences.append(self.tr("Set the time unit and the start to check the due dates."))
        self.late.setText(" ".join(filter(None, sentences)))
        self.late.setToolTip("".join(f"<p>{escape(line)}</p>" for line in tip))
        self.late.setVisible(bool(self.late.text()))


def _show(label: QLabel, text: str, tone: str) -> None:
    label.setText(text)
    theme.set_tone(label, tone)
