"""What has to be asked before work could be lost."""

from datetime import datetime
from enum import Enum, auto
from pathlib import Path

from PySide6.QtCore import QDateTime, QLocale, QObject, Qt
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

_Role = QMessageBox.ButtonRole


class Answer(Enum):
    GO_AHEAD = auto()
    SAVE_AS = auto()
    DISCARD = auto()
    CANCEL = auto()


_ROLES = {
    Answer.GO_AHEAD: _Role.AcceptRole,
    Answer.SAVE_AS: _Role.AcceptRole,
    Answer.DISCARD: _Role.DestructiveRole,
    Answer.CANCEL: _Role.RejectRole,
}


class Questions(QObject):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window

    def save_changes(self, name: str) -> Answer:
        return self._ask(
            self.tr("Save the changes to “{}”?").format(name),
            self.tr("They will be lost if you don't save them."),
            {Answer.GO_AHEAD: self.tr("&Save"), Answer.DISCARD: self.tr("Do&n't Save")},
        )

    def discard_changes(self, name: str) -> Answer:
        return self._ask(
            self.tr("Read “{}” again and lose your unsaved changes?").format(name),
            self.tr("To keep both versions, save yours under a new name first."),
            {Answer.SAVE_AS: self.tr("Save &As…"), Answer.DISCARD: self.tr("&Discard My Changes")},
        )

    def save_bad_cells(self, count: int) -> Answer:
        return self._ask(
            self.tr("A cell of the Jobs table has no valid value.")
            if count == 1
            else self.tr("{} cells of the Jobs table have no valid value.").format(count),
            self.tr(
                "The workbook cannot hold what is typed there. It would get each cell's last "
                "valid value instead, or 0 for a time that never had one."
            ),
            {Answer.CANCEL: self.tr("&Go Back"), Answer.GO_AHEAD: self.tr("&Save Anyway")},
        )

    def choose_another_name(self, reason: str) -> Answer:
        return self._ask(
            reason,
            self.tr("Save under a new name to keep both."),
            {Answer.SAVE_AS: self.tr("Save &As…")},
        )

    def overwrite_changed(self, path: Path) -> Answer:
        return self._ask(
            self.tr("“{}” was changed by another program since you opened it.").format(path.name),
            self.tr("Overwriting it loses those changes. Save under a new name to keep both."),
            {Answer.SAVE_AS: self.tr("Save &As…"), Answer.DISCARD: self.tr("&Overwrite")},
        )

    def replace(self, path: Path) -> Answer:
        return self._ask(
            self.tr("“{}” already exists.").format(path.name),
            self.tr("Replace it, or choose another name?"),
            {Answer.SAVE_AS: self.tr("Save &As…"), Answer.DISCARD: self.tr("&Replace")},
        )

    def retry(self, path: Path, reason: str) -> Answer:
        return self._ask(
            self.tr("“{}” could not be saved: {}.").format(path.name, reason),
            self.tr("Nothing on disk was changed, and your work is still in the window."),
            {Answer.GO_AHEAD: self.tr("&Retry"), Answer.SAVE_AS: self.tr("Save &As…")},
        )

    def recover(self, name: str, saved_at: datetime) -> Answer:
        moment = QDateTime.fromSecsSinceEpoch(int(saved_at.timestamp()))
        return self._ask(
            self.tr("Recover the unsaved changes to “{}”?").format(name),
            self.tr("The program did not close normally. Your work was kept as of {}.").format(
                QLocale().toString(moment, QLocale.FormatType.ShortFormat)
            ),
            {
                Answer.GO_AHEAD: self.tr("&Recover"),
                Answer.DISCARD: self.tr("&Discard"),
                Answer.CANCEL: self.tr("Ask &Later"),
            },
        )

    def move_start(self, can_keep: bool) -> Answer:
        """GO_AHEAD keeps the clock times, or starts a new plan if it cannot. DISCARD moves them."""
        if can_keep:
            detail = self.tr("Pinned jobs and downtime can stay at their clock times, or move too.")
            keep = self.tr("&Keep Clock Times")
        else:
            detail = self.tr(
                "Pinned jobs have started before then. A new plan drops what is finished, and "
                "keeps what is still running."
            )
            keep = self.tr("Start a &New Plan…")
        return self._ask(
            self.tr("The plan is under way. What should a new start do to it?"),
            detail,
            {Answer.GO_AHEAD: keep, Answer.DISCARD: self.tr("&Move It with the Start")},
        )

    def _ask(self, question: str, detail: str, buttons: dict[Answer, str]) -> Answer:
        """The first button is the default, and there is always one that cancels."""
        box = QMessageBox(self._window)
        box.setIcon(QMessageBox.Icon.Warning)
        box.setWindowTitle(QApplication.applicationDisplayName())
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(question)
        box.setInformativeText(detail)
        buttons.setdefault(Answer.CANCEL, self.tr("Cancel"))
        added = {answer: box.addButton(text, _ROLES[answer]) for answer, text in buttons.items()}
        box.setDefaultButton(next(iter(added.values())))
        box.setEscapeButton(added[Answer.CANCEL])
        box.exec()
        clicked = box.clickedButton()
        box.deleteLater()
        return next((answer for answer in added if added[answer] is clicked), Answer.CANCEL)
