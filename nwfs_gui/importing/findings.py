"""Below the preview: questions to answer with one click, then every problem and note."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from nwfs_engine._files.reading import Problem, Reading
from nwfs_gui.importing.questions import Questions
from nwfs_gui.look import colours
from nwfs_gui.look.icons import icon

_MOST_LISTED = 1000


class Findings(QWidget):
    problem_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._problems: list[Problem] = []
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        self.questions = Questions()
        column.addWidget(self.questions)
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
        self.questions.show_problems(reading.problems)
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
