"""A dialog that makes one change to the plan, and says beforehand what will come of it."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLayout, QWidget

from nwfs_engine import InputError, Plan
from nwfs_gui.look.theme import set_tone
from nwfs_gui.text.time_text import moment_text
from nwfs_gui.widgets.labels import plain_label

_WIDTH_IN_DIGITS, _LEAST_LINES = 56, 4


class PlanDialog(QDialog):
    """Subclasses call `refresh` after any input."""

    def __init__(self, plan: Plan, title: str, accept: str, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self._changed = self.plan = plan
        self.outcome = plain_label(wrap=True)
        self.outcome.setAlignment(Qt.AlignmentFlag.AlignTop)
        metrics = self.fontMetrics()
        self.outcome.setFixedWidth(metrics.horizontalAdvance("0" * _WIDTH_IN_DIGITS))
        self.outcome.setMinimumHeight(_LEAST_LINES * metrics.lineSpacing())
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.accept_button = self._buttons.addButton(accept, QDialogButtonBox.ButtonRole.AcceptRole)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)

    def ask(self) -> Plan | None:
        """The changed plan, or None if the user gave up."""
        changed = self._changed if self.exec() else None
        self.deleteLater()
        return changed

    def attempt(self) -> tuple[Plan, str]:
        """The changed plan and what to say of it. Raises InputError if it cannot be made."""
        raise NotImplementedError

    def lay_out(self, fields: Sequence[tuple[str, QWidget]], *below_outcome: QWidget) -> None:
        form = QFormLayout(self)
        form.setVerticalSpacing(10)
        form.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        for caption, field in fields:
            form.addRow(caption, field)
        for widget in (self.outcome, *below_outcome, self._buttons):
            form.addRow(widget)
        self.refresh()

    def refresh(self) -> None:
        try:
            self._changed, text = self.attempt()
            is_possible = True
        except InputError as error:
            text, is_possible = str(error), False
        self.outcome.setText(text)
        set_tone(self.outcome, "" if is_possible else "bad")
        self.accept_button.setEnabled(is_possible)

    def moment(self, time: float) -> str:
        return moment_text(self.plan.instance, time, with_date=True)

    def refuse_before_start(self, time: float) -> None:
        if time < 0:
            raise InputError(self.tr("The plan only starts at {time}.").format(time=self.moment(0)))
