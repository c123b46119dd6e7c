"""A line of text with buttons, shown beside what it is about."""

from collections.abc import Callable, Sequence
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from nwfs_gui import colours

Tone = Literal["info", "warning", "bad"]
Choice = tuple[str, Callable[[], object]]
_LONGEST_TEXT = 320


def plain_label(text: str = "") -> QLabel:
    """A wrapping label that never takes users' text for markup, nor widens its pane."""
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
    label.setMinimumWidth(1)
    return label


class Notice(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.label = plain_label()
        self._tone: Tone = "info"
        self._choices: Sequence[Choice] = ()
        self._buttons = [QPushButton() for _ in range(3)]
        row = QHBoxLayout()
        for index, button in enumerate(self._buttons):
            button.clicked.connect(lambda _=False, index=index: self._choices[index][1]())
            row.addWidget(button)
        row.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 4, 6, 4)
        layout.setSpacing(4)
        layout.addWidget(self.label)
        layout.addLayout(row)
        self.hide()

    def say(self, text: str, tone: Tone = "info", choices: Sequence[Choice] = ()) -> None:
        """Empty text hides the notice."""
        self._tone, self._choices = tone, choices
        self.label.setText(text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…")
        for index, button in enumerate(self._buttons):
            button.setVisible(index < len(choices))
            button.setText(choices[index][0] if index < len(choices) else "")
        self.setVisible(bool(text))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = self.palette()
        tones = {"bad": colours.bad(palette), "warning": colours.warning(palette)}
        colour: QColor = tones.get(self._tone, palette.highlight().color())
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colours.blend(palette.base().color(), colour, 0.12))
            painter.fillRect(0, 0, 3, self.height(), colour)
