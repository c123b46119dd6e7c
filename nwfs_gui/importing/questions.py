"""The reader's questions, each as a strip that one click answers."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QCoreApplication, Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QHBoxLayout,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from nwfs_engine._files.reading import Problem, Question, RowUse
from nwfs_gui.widgets.labels import plain_label

UNITS = ("seconds", "minutes", "hours", "days", "min:sec", "h:mm", "min/pc", "pcs/h", "8 h")
_LARGEST_BATCH = 1_000_000_000
# More would crowd out the preview. The others follow as these are answered.
_MOST_AT_ONCE = 2


def batch_size_box(name: str) -> QSpinBox:
    box = QSpinBox(minimum=1, maximum=_LARGEST_BATCH, value=100)
    box.setKeyboardTracking(False)
    box.setAccessibleName(name)
    box.setAlignment(Qt.AlignmentFlag.AlignRight)
    return box


def row_uses() -> dict[RowUse, str]:
    return {
        RowUse.JOB: QCoreApplication.translate("Import", "A job"),
        RowUse.MACHINES: QCoreApplication.translate("Import", "Numbers of machines"),
        RowUse.SETUP: QCoreApplication.translate("Import", "Setup times"),
        RowUse.IGNORE: QCoreApplication.translate("Import", "Not used"),
    }


class _Strip(QFrame):
    def __init__(self, question: str) -> None:
        super().__init__()
        self.setObjectName("notice")
        self.setProperty("tone", "warning")
        self.setAccessibleName(question)
        self.label = plain_label(question, wrap=True)
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(10, 4, 6, 4)
        self.row.addWidget(self.label, 1)

    def add_button(self, title: str) -> QPushButton:
        button = QPushButton(title, autoDefault=False)
        self.row.addWidget(button)
        return button


class Questions(QWidget):
    # The name of an import choice, and its value.
    answered = Signal(str, object)
    # The name of a choice that holds many answers, the column, word or row, and the answer for it.
    answered_for = Signal(str, str, str)

    def __init__(self) -> None:
        super().__init__()
        self._subjects: dict[Question, str] = {}
        self.unit = QComboBox(editable=True)
        self.batch_size = batch_size_box(self.tr("Pieces in a batch"))
        self.job_size = batch_size_box(self.tr("Pieces in a job"))
        self._strips = self._about_the_table() | self._about_values() | self._about_quantities()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        for strip in self._strips.values():
            column.addWidget(strip)
        self.show_problems(())

    def show_problems(self, problems: Sequence[Problem]) -> None:
        first = {problem.question: problem for problem in reversed(problems)}
        asked = [question for question in self._strips if question in first][:_MOST_AT_ONCE]
        for question, strip in self._strips.items():
            strip.setVisible(question in asked)
        self.setVisible(bool(asked))
        for question, text in (
            (Question.UNIT, self.tr("What is the unit of “{0}”? Pick one, or type it.")),
            (Question.ROW, self.tr("What is “{0}”?")),
        ):
            if question in asked:
                self._subjects[question] = subject = first[question].subject
                self._strips[question].label.setText(text.format(subject.lstrip("$")))

    def _about_a_row(self) -> _Strip:
        strip = _Strip(self.tr("What is this row?"))
        for use, title in row_uses().items():
            strip.add_button(title).clicked.connect(partial(self._answer_for_row, use))
        return strip

    def _answer_for_row(self, use: RowUse, _checked: bool = False) -> None:
        self.answered_for.emit("rows", self._subjects[Question.ROW], use.value)

    def _about_the_table(self) -> dict[Question, _Strip]:
        return {
            Question.ORIENTATION: self._strip(
                self.tr("Which way does this table lie?"),
                "jobs_in",
                {self.tr("Each row is a job"): "rows", self.tr("Each column is a job"): "columns"},
            ),
            Question.JOB_ROWS: self._strip(
                self.tr(
                    "Is each row one operation? Then pick its job, machine and time "
                    "under “Read as”."
                ),
                "jobs_in",
                {self.tr("No, each row is a job"): "rows"},
            ),
            Question.ROW: self._about_a_row(),
            Question.EMPTY: self._strip(
                self.tr("No jobs were found. Are they on another sheet, or in another range?"),
                "has_header",
                {self.tr("No, take only the machines"): True},
            ),
            Question.ROUTES: self._strip(
                self.tr("Do jobs really take the machines in different orders, or return to one?"),
                "mixed_routes",
                {self.tr("Yes, follow each route"): True},
            ),
            Question.PRODUCTS: self._strip(
                self.tr("Some orders are for products that have no times."),
                "unknown_products",
                {self.tr("Keep them, to fill in"): "keep", self.tr("Leave them out"): "leave-out"},
            ),
        }

    def _about_values(self) -> dict[Question, _Strip]:
        blanks = self._strip(
            self.tr("Some times are blank. Do those jobs skip the stage, or pass it at once?"),
            "blanks_as_skip",
            {self.tr("They skip it"): True},
        )
        self._add_answers(blanks, "blanks_as_zero", {self.tr("Take blanks as 0"): True})
        unit = _Strip(self.tr("What is the unit?"))
        self.unit.addItems(UNITS)
        self.unit.setCurrentIndex(-1)
        self.unit.setAccessibleName(self.tr("Unit"))
        unit.row.addWidget(self.unit)
        unit.add_button(self.tr("Use this unit")).clicked.connect(
            lambda: self.answered_for.emit(
                "units", self._subjects[Question.UNIT], self.unit.currentText()
            )
        )
        names = {
            self.tr("Seconds"): "seconds",
            self.tr("Minutes"): "minutes",
            self.tr("Hours"): "hours",
        }
        return {
            Question.UNIT: unit,
            Question.PLAIN_UNIT: self._strip(
                self.tr("Some columns state no unit. What are their times in?"), "unit", names
            ),
            Question.BLANKS: blanks,
            Question.DAY_ORDER: self._strip(
                self.tr("Some dates can be read in two ways. What does 03/04 mean here?"),
                "day_first",
                {self.tr("3 April (day first)"): True, self.tr("4 March (month first)"): False},
            ),
            Question.DECIMAL_MARK: self._strip(
                self.tr("Some numbers can be read in two ways. Which mark comes before decimals?"),
                "decimal_comma",
                {self.tr("Comma (1,250 is 1¼)"): True, self.tr("Point (1.250 is 1¼)"): False},
            ),
        }

    def _about_quantities(self) -> dict[Question, _Strip]:
        quantity = self._strip(
            self.tr("These quantities cannot be run as separate units. What do they mean?"),
            "quantity",
            {self.tr("One lot: multiply the times"): "lot", self.tr("Only information"): "ignore"},
        )
        rate = _Strip(
            self.tr(
                "A rate needs a quantity. Pick its column under “Read as”, or give one for all."
            )
        )
        for strip, title, box in (
            (quantity, self.tr("Pieces to a batch"), self.batch_size),
            (rate, self.tr("Pieces in each job"), self.job_size),
        ):
            strip.row.addSpacing(10)
            strip.row.addWidget(box)
            strip.add_button(title).clicked.connect(partial(self._answer_with, box))
        return {Question.RATE: rate, Question.QUANTITY: quantity}

    def _strip(self, question: str, choice: str, answers: Mapping[str, Any]) -> _Strip:
        strip = _Strip(question)
        self._add_answers(strip, choice, answers)
        return strip

    def _add_answers(self, strip: _Strip, choice: str, answers: Mapping[str, Any]) -> None:
        for title, value in answers.items():
            strip.add_button(title).clicked.connect(partial(self._answer, choice, value))

    def _answer(self, choice: str, value: object, _checked: bool = False) -> None:
        self.answered.emit(choice, value)

    def _answer_with(self, box: QSpinBox, _checked: bool = False) -> None:
        box.interpretText()
        self.answered.emit("batch_size", box.value())
