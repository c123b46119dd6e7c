"""Below the preview: questions to answer with one click, then every problem and note."""

from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from nwfs_engine._files.reading import Problem, Question, Reading
from nwfs_gui.look import colours
from nwfs_gui.look.icons import icon
from nwfs_gui.widgets.labels import plain_label

_MOST_LISTED = 1000


class Findings(QWidget):
    # The name of an import choice, and its value.
    answered = Signal(str, object)
    problem_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._problems: list[Problem] = []
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        self._strips = self._question_strips()
        for strip in self._strips.values():
            column.addWidget(strip)
            # Else the splitter reserves room for every question, asked or not.
            strip.hide()
        self.list = QListWidget()
        self.list.setAccessibleName(self.tr("Problems and notes"))
        self.list.setWordWrap(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setSpacing(1)
        self.list.setIconSize(QSize(16, 16))
        self.list.currentRowChanged.connect(self._choose)
        column.addWidget(self.list)

    def sizeHint(self) -> QSize:
        """Room for a few lines, which leaves the preview the larger share."""
        return self.minimumSizeHint() + QSize(0, 3 * self.fontMetrics().height())

    def show_reading(self, reading: Reading) -> None:
        asked = {problem.question for problem in reading.problems}
        for question, strip in self._strips.items():
            strip.setVisible(question in asked)
        self._problems = []
        self.list.clear()
        self._problems = list(reading.problems[:_MOST_LISTED])
        lines = [problem.text for problem in self._problems]
        if more := len(reading.problems) - len(lines):
            lines.append(self.tr("{0:,} more problems are marked in the preview.").format(more))
        bad = icon("warning", colours.bad(self.palette()))
        info = icon("info", self.palette().link().color())
        for symbol, texts in ((bad, lines), (info, reading.notes[:_MOST_LISTED])):
            for text in texts:
                self.list.addItem(QListWidgetItem(symbol, text))
        if not self.list.count():
            good = icon("check", colours.good(self.palette()))
            self.list.addItem(QListWidgetItem(good, self.tr("Nothing had to be guessed.")))

    def _choose(self, row: int) -> None:
        if 0 <= row < len(self._problems):
            self.problem_chosen.emit(self._problems[row])

    def _question_strips(self) -> dict[Question, QFrame]:
        return {
            Question.ORIENTATION: self._strip(
                self.tr("Which way does this table lie?"),
                "jobs_in",
                {self.tr("Each row is a job"): "rows", self.tr("Each column is a job"): "columns"},
            ),
            Question.BLANKS: self._strip(
                self.tr("Some times are blank. Do those jobs pass the machine at once?"),
                "blanks_as_zero",
                {self.tr("Take blanks as 0"): True},
            ),
            Question.DAY_ORDER: self._strip(
                self.tr("Some due dates can be read in two ways. What does 03/04 mean here?"),
                "day_first",
                {self.tr("3 April (day first)"): True, self.tr("4 March (month first)"): False},
            ),
            Question.DECIMAL_MARK: self._strip(
                self.tr("Some numbers can be read in two ways. Which mark comes before decimals?"),
                "decimal_comma",
                {self.tr("Comma (1,250 is 1¼)"): True, self.tr("Point (1.250 is 1¼)"): False},
            ),
        }

    def _strip(self, question: str, choice: str, answers: dict[str, object]) -> QFrame:
        strip = QFrame()
        strip.setObjectName("notice")
        strip.setProperty("tone", "warning")
        strip.setAccessibleName(question)
        row = QHBoxLayout(strip)
        row.setContentsMargins(10, 4, 6, 4)
        row.addWidget(plain_label(question, wrap=True), 1)
        for title, value in answers.items():
            button = QPushButton(title, autoDefault=False)
            button.clicked.connect(partial(self._answer, choice, value))
            row.addWidget(button)
        return strip

    def _answer(self, choice: str, value: object, _checked: bool = False) -> None:
        self.answered.emit(choice, value)
