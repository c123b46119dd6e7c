"""A tinted strip that says one thing, and may offer the button that deals with it."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication, QFrame, QHBoxLayout, QLabel, QPushButton, QToolButton

from nwfs_gui.look.icons import icon
from nwfs_gui.look.theme import set_tone, tone_colours
from nwfs_gui.widgets.labels import plain_label


@dataclass(frozen=True)
class Offer:
    label: str
    accept: Callable[[], object]


class Notice(QFrame):
    def __init__(self, name: str, closable: bool = True) -> None:
        super().__init__()
        self.setObjectName("notice")
        self.setAccessibleName(name)
        self._offer: Offer | None = None
        self._symbol = QLabel()
        self.label = plain_label(wrap=True)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.button = QPushButton()
        self.button.clicked.connect(self._accept)
        self.close_button = QToolButton(autoRaise=True)
        self.close_button.setIcon(icon("close"))
        self.close_button.setAccessibleName(self.tr("Dismiss"))
        self.close_button.setToolTip(self.tr("Dismiss"))
        self.close_button.clicked.connect(self.hide)
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 4, 6, 4)
        row.setSpacing(8)
        row.addWidget(self._symbol)
        row.addWidget(self.label, 1)
        row.addWidget(self.button)
        row.addWidget(self.close_button)
        self.close_button.setVisible(closable)
        self.hide()

    def say(self, text: str, tone: str = "info", offer: Offer | None = None) -> None:
        self._offer = offer
        self.label.setText(text)
        self.setAccessibleDescription(text)
        self.button.setText(offer.label if offer else "")
        self.button.setVisible(offer is not None)
        set_tone(self, tone)
        self._paint_symbol()
        self.show()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange and self.property("tone"):
            self._paint_symbol()

    def _paint_symbol(self) -> None:
        tone = self.property("tone")
        name = {"info": "info", "good": "check"}.get(tone, "warning")
        symbol = icon(name, tone_colours(QApplication.palette())[tone])
        self._symbol.setPixmap(symbol.pixmap(18, 18))

    def _accept(self) -> None:
        if self._offer:
            self._offer.accept()
