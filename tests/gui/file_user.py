"""A window with a File menu and a grid, and a user who answers its questions."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QStandardPaths, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QMainWindow, QMessageBox

from nwfs_engine import Instance, Plan
from nwfs_gui.document import Document
from nwfs_gui.files import FileController
from nwfs_gui.grid import JobsPanel
from nwfs_gui.widgets.focus import end_typing


def autosave_folder():
    return Path(QStandardPaths.writableLocation(QStandardPaths.AppLocalDataLocation), "autosave")


class FileWindow(QMainWindow):
    def __init__(self, qtbot):
        super().__init__()
        self.document = Document(Plan(Instance(["M"], [])))
        self.files = FileController(self.document, self)
        self.setCentralWidget(JobsPanel(self.document))
        self.addAction(self.files.save_action)
        self.document.typing_ends.connect(lambda: end_typing(self))
        self.messages = []
        self.document.message.connect(self.messages.append)
        qtbot.addWidget(self)
        self.show()

    @property
    def is_modified(self):
        return not self.document.undo_stack.isClean()

    def edit(self, bad_cells=None):
        """Make one more of the last job."""
        plan = self.document.plan
        *others, last = plan.instance.jobs
        jobs = [*others, replace(last, quantity=last.quantity + 1)]
        self.document.edit("", plan.with_instance(replace(plan.instance, jobs=jobs)), bad_cells)


class User:
    """Works through `will`: the text of a button to press, or a path to choose, or a function."""

    def __init__(self, monkeypatch):
        self.will, self.read, self.suggested = [], [], []
        for dialog in ("getSaveFileName", "getOpenFileName"):
            monkeypatch.setattr(QFileDialog, dialog, self._choose)
        self.timer = QTimer(interval=5)
        self.timer.timeout.connect(self._answer)
        self.timer.start()

    def _next(self):
        while self.will and callable(self.will[0]):
            self.will.pop(0)()
        return self.will.pop(0)

    def _choose(self, _parent, _title, suggestion, _kinds):
        self.suggested.append(suggestion)
        return str(self._next()), ""

    def _answer(self):
        box = QApplication.activeModalWidget()
        if isinstance(box, QMessageBox):
            self.read.append(box.text())
            try:
                {b.text().replace("&", ""): b for b in box.buttons()}[self._next()].click()
            except LookupError:
                box.reject()
                raise
