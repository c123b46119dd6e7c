"""The window's messages, in a strip below the toolbar instead of pop-ups."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QTimer, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QPlainTextEdit, QVBoxLayout, QWidget

from nwfs_gui.document import Document
from nwfs_gui.widgets.notice import Notice, Offer

_NOTES_AT_A_GLANCE = 3


class MessageBar(QWidget):
    """A message goes with the next edit. Notes on a file stay until another file is opened."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.error = Notice(self.tr("Unexpected error"))
        self.preparing = Notice(self.tr("First start"))
        self.notes = Notice(self.tr("Notes on the file"))
        self.message = Notice(self.tr("Message"))
        self.all_notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.all_notes.setAccessibleName(self.tr("All notes on the file"))
        self.all_notes.setFixedHeight(7 * self.fontMetrics().lineSpacing())
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        for widget in (self.error, self.preparing, self.notes, self.all_notes, self.message):
            column.addWidget(widget)
        self.all_notes.hide()
        # Runs until the event loop is reached, so an edit does not clear the message about itself.
        self._just_said = QTimer(self, singleShot=True, interval=0)
        self.notes.close_button.clicked.connect(self.all_notes.hide)
        document.message.connect(self.say)
        document.changed.connect(self._drop_old_message)
        document.replaced.connect(self._drop_notes)

    def say(self, text: str, tone: str = "warning", offer: Offer | None = None) -> None:
        self.message.say(text, tone, offer)
        self._just_said.start()

    def show_notes(self, notes: Sequence[str]) -> None:
        self._drop_notes()
        if not notes:
            return
        self.all_notes.setPlainText("\n".join(notes))
        offer = Offer(self.tr("Show All {count}").format(count=len(notes)), self._expand_notes)
        shown = "\n".join(notes[:_NOTES_AT_A_GLANCE])
        self.notes.say(shown, offer=offer if len(notes) > _NOTES_AT_A_GLANCE else None)

    def show_preparing(self, progress: tuple[int, int] | None) -> None:
        if not progress:
            self.preparing.hide()
            return
        text = self.tr(
            "Preparing the solver for this computer: {done} of {steps} steps done. This happens "
            "once. You can edit and solve meanwhile."
        )
        self.preparing.say(text.format(done=progress[0], steps=progress[1]))

    def show_error(self, summary: str, log: Path) -> None:
        text = self.tr("Something went wrong. Your plan is still here and can be saved. ({error})")
        url = QUrl.fromLocalFile(log)
        offer = Offer(self.tr("Open the Log"), lambda: QDesktopServices.openUrl(url))
        self.error.say(text.format(error=summary), "bad", offer if log.exists() else None)

    def _expand_notes(self) -> None:
        self.notes.say(self.tr("Notes on how the file was read:"))
        self.all_notes.show()

    def _drop_old_message(self) -> None:
        if not self._just_said.isActive():
            self.message.hide()

    def _drop_notes(self) -> None:
        self.notes.hide()
        self.all_notes.hide()
