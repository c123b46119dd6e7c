"""The Sequence tab: the job order, the buttons that change it, and the jobs on hold."""

from PySide6.QtWidgets import (
    QHBoxLayout,
    QVBoxLayout,
    QWidget,
)

from nwfs_gui.document import Document
from nwfs_gui.panels.sequence_table import SequenceTable
from nwfs_gui.replanning.actions import ScheduleActions
from nwfs_gui.widgets.buttons import icon_button
from nwfs_gui.widgets.labels import ElidedLabel

_MOST_HELD_NAMES = 12


class SequencePanel(QWidget):
    def __init__(self, document: Document, actions: ScheduleActions | None = None) -> None:
        super().__init__()
        self._document = document
        actions = actions or ScheduleActions(document, self)
        self.table = SequenceTable(document, actions)
        self.held = ElidedLabel()
        self.held.setContentsMargins(3, 3, 3, 3)

        buttons = QVBoxLayout()
        buttons.setSpacing(2)
        for action in (
            *(actions.earlier_action, actions.later_action),
            *(actions.pin_action, actions.hold_action),
        ):
            buttons.addWidget(icon_button(action))
        buttons.addStretch()
        listing = QVBoxLayout()
        listing.addWidget(self.table)
        listing.addWidget(self.held)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 2, 0)
        layout.setSpacing(2)
        layout.addLayout(listing)
        layout.addLayout(buttons)
        self.setFocusProxy(self.table)
        document.changed.connect(self._list_held_jobs)
        self._list_held_jobs()

    def _list_held_jobs(self) -> None:
        names = [job.name for job in self._document.plan.instance.jobs if job.on_hold]
        shown = ", ".join(names[:_MOST_HELD_NAMES]) + ("…" if names[_MOST_HELD_NAMES:] else "")
        text = self.tr("On hold ({count}): {jobs}")
        self.held.setText(text.format(count=len(names), jobs=shown))
        self.held.setVisible(bool(names))
