"""Asks up to which time the plan has already happened."""

import math

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import (
    QDateTimeEdit,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QLabel,
    QWidget,
)

from nwfs_engine import InputError, Plan
from nwfs_engine._model import LONGEST_TIME, SECONDS_PER_UNIT
from nwfs_gui.text.time_text import moment_text, unit_symbol, wall_time
from nwfs_gui.widgets.moment_edit import MomentEdit


class PinDialog(QDialog):
    """Once accepted, `pinned` is `plan` frozen up to the chosen time."""

    def __init__(self, plan: Plan, time: float, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Keep what has started"))
        self.pinned = self._plan = plan
        self._outcome = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self._outcome.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._outcome.setMinimumSize(380, 4 * self.fontMetrics().lineSpacing())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._keep = buttons.addButton(self.tr("&Keep"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        time = self._rounded_up(max(time, 0))
        editor = self._clock_editor(time) or self._number_editor(time)
        editor.setAccessibleName(self.tr("Time up to which jobs are kept"))
        form = QFormLayout(self)
        form.setSpacing(12)
        form.addRow(self.tr("Keep jobs &started by"), editor)
        form.addRow(self._outcome)
        form.addRow(buttons)
        editor.setFocus()
        self._try(time)

    def _rounded_up(self, time: float) -> float:
        """To what the editor can show; upwards, so a job that starts at `time` is kept."""
        instance = self._plan.instance
        step = 60 / SECONDS_PER_UNIT[instance.clock.unit] if instance.clock else 0.01
        return round(math.ceil(round(time / step, 6)) * step, 6)

    def _clock_editor(self, time: float) -> QWidget | None:
        clock, wall = self._plan.instance.clock, wall_time(self._plan.instance, time)
        if not (clock and wall):
            return None
        editor = MomentEdit(wall)
        # Later, because taking the focus selects the first section.
        hours = QDateTimeEdit.Section.HourSection
        QTimer.singleShot(0, editor, lambda: editor.setSelectedSection(hours))
        editor.dateTimeChanged.connect(lambda: self._try(clock.time_of(editor.wall())))
        return editor

    def _number_editor(self, time: float) -> QWidget:
        editor = QDoubleSpinBox(decimals=2, maximum=LONGEST_TIME)
        symbol = unit_symbol(self._plan.instance.unit)
        editor.setSuffix(" " + self.tr("{unit} from the start").format(unit=symbol).strip())
        editor.setValue(time)
        editor.valueChanged.connect(self._try)
        return editor

    def _try(self, time: float) -> None:
        try:
            if time < 0:
                start = moment_text(self._plan.instance, 0, with_date=True)
                raise InputError(self.tr("The plan only starts at {time}.").format(time=start))
            self.pinned = self._plan.pinned_until(round(time, 6))
        except InputError as error:
            self._outcome.setText(str(error))
            self._keep.setEnabled(False)
        else:
            self._outcome.setText(self._describe(time))
            self._keep.setEnabled(True)

    def _describe(self, time: float) -> str:
        labels, kept = self._plan.current.labels, len(self.pinned.instance.pins)
        if kept:
            front = self.tr("Pins {kept} of {all} jobs, up to {job}, with their start times.")
            front = front.format(kept=kept, all=len(labels), job=labels[kept - 1])
        else:
            front = self.tr("No job has started by then.")
        moment = moment_text(self._plan.instance, time, with_date=True)
        return f"{front} {self.tr('No other job will start before {time}.').format(time=moment)}"
