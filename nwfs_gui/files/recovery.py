"""Keeping the autosave in step with the open plan, and offering back what a crash left."""

from collections.abc import Callable
from contextlib import suppress

from PySide6.QtCore import QObject
from shiboken6 import isValid

from nwfs_gui.document import Document
from nwfs_gui.files.autosave import Autosave
from nwfs_gui.files.origin import Origin
from nwfs_gui.files.questions import Answer, Questions
from nwfs_gui.files.snapshot import Snapshot


class Recovery(QObject):
    def __init__(
        self, document: Document, origin: Callable[[], Origin | None], parent: QObject
    ) -> None:
        super().__init__(parent)
        self._document, self._origin = document, origin
        self.autosave = Autosave(self._snapshot, self)
        self.autosave.failed.connect(self._on_failure)
        document.changed.connect(self._on_edited)
        document.undo_stack.cleanChanged.connect(self.follow)

    def offer(self, questions: Questions, show: Callable[[Snapshot], None]) -> bool:
        """True if the user took some work back, which `show` has then opened."""
        for leftover in self.autosave.leftovers():
            snapshot, document = leftover.snapshot, self._document
            answer = questions.recover(snapshot.name, leftover.saved_at)
            if answer is Answer.GO_AHEAD:
                show(snapshot)
                document.edit("", snapshot.plan, snapshot.bad_cells)
                document.undo_stack.clear()
                document.undo_stack.resetClean()
                self.autosave.take_over(leftover)
                return True
            if answer is Answer.DISCARD:
                with suppress(OSError):
                    leftover.path.unlink()
        return False

    def follow(self, is_clean: bool) -> None:
        if not is_clean:
            self.autosave.schedule()
        # A stack also turns clean as it is destroyed, which saves nothing.
        elif isValid(self._document.undo_stack):
            self.autosave.discard()

    def _snapshot(self) -> Snapshot:
        document = self._document
        name = document.name or self.tr("Untitled")
        return Snapshot(document.plan, dict(document.bad_cells), name, self._origin())

    def _on_edited(self) -> None:
        if not self._document.undo_stack.isClean():
            self.autosave.schedule()

    def _on_failure(self, reason: str) -> None:
        text = self.tr("The autosave file could not be written: {}. Save your work.")
        self._document.message.emit(text.format(reason))
