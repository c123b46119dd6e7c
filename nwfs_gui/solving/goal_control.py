"""The switch between due dates first and the shortest plan."""

from dataclasses import replace
from typing import Literal

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox

from nwfs_gui.document import Document


class GoalControl(QComboBox):
    """`menu_action` is the same switch. `needed` says whether any job has a due date."""

    needed = Signal(bool)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setAccessibleName(self.tr("Goal"))
        goals = (
            ("meet", self.tr("Due dates first"), self.tr("The least lateness, then the shortest")),
            ("show", self.tr("Shortest plan"), self.tr("Late orders are only pointed out")),
        )
        for index, (goal, title, tip) in enumerate(goals):
            self.addItem(title, goal)
            self.setItemData(index, tip, Qt.ItemDataRole.ToolTipRole)
        self.menu_action = QAction(self.tr("&Due Dates First"), self, checkable=True)
        self.currentIndexChanged.connect(lambda: self._choose(self.currentData()))
        self.menu_action.triggered.connect(lambda on: self._choose("meet" if on else "show"))
        document.changed.connect(self.refresh)

    def refresh(self) -> None:
        instance = self._document.plan.instance
        with QSignalBlocker(self):
            self.setCurrentIndex(self.findData(instance.due_dates))
        self.setToolTip(self.currentData(Qt.ItemDataRole.ToolTipRole))
        self.menu_action.setChecked(instance.due_dates == "meet")
        has_dues = any(job.due is not None for job in instance.jobs)
        self.menu_action.setEnabled(has_dues)
        self.needed.emit(has_dues)

    def _choose(self, goal: Literal["meet", "show"]) -> None:
        plan = self._document.plan
        changed = plan.with_instance(replace(plan.instance, due_dates=goal))
        self._document.edit(self.tr("Change the goal"), changed)
