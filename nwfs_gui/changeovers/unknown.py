"""Changeovers that name a machine or product which the jobs do not have."""

from difflib import get_close_matches

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QListWidget, QPushButton, QVBoxLayout, QWidget

from nwfs_engine._edits import all_products
from nwfs_engine._edits import changeovers as edits
from nwfs_gui.document import Document
from nwfs_gui.widgets.notice import Notice

_ROWS_SHOWN = 3


def narrow_combo(accessible_name: str) -> QComboBox:
    """A long name in the list does not widen the pane."""
    combo = QComboBox()
    combo.setAccessibleName(accessible_name)
    combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    combo.setMinimumContentsLength(6)
    return combo


class UnknownNames(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._unknown: list[edits.UnknownName] = []
        self.list = QListWidget()
        self.list.setAccessibleName(self.tr("Unknown names in changeovers"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentRowChanged.connect(self._offer_names)
        self.meant = narrow_combo(self.tr("The name that was meant"))
        self.meant.setPlaceholderText(self.tr("Choose…"))
        self.meant.currentIndexChanged.connect(self._enable)
        self.correct = QPushButton(self.tr("Change To"))
        self.remove, self.remove_all = (
            QPushButton(self.tr("Remove")),
            QPushButton(self.tr("Remove All")),
        )
        self.correct.clicked.connect(self._correct)
        self.remove.clicked.connect(self._remove)
        self.remove_all.clicked.connect(self._remove_all)
        notice = Notice(self.tr("Unused changeovers"), closable=False)
        layout, row = QVBoxLayout(self), QHBoxLayout()
        for widget in self.correct, self.meant, self.remove, self.remove_all:
            row.addWidget(widget, stretch=widget is self.meant)
        layout.setContentsMargins(4, 4, 4, 0)
        layout.setSpacing(4)
        layout.addWidget(notice)
        layout.addWidget(self.list)
        layout.addLayout(row)
        notice.say(self.tr("These changeovers apply to nothing at present."), "warning")
        self.hide()

    def refresh(self) -> None:
        instance = self._document.plan.instance
        self._unknown = edits.unknown_names(instance)
        self.list.clear()
        for unknown in self._unknown:
            if not unknown.is_machine:
                text = self.tr('No job has the product "{0}" (entries: {1:,})')
            elif unknown.name in instance.all_machines:
                text = self.tr('"{0}" is a machine, and changeovers go by stage (entries: {1:,})')
            else:
                text = self.tr('There is no machine "{0}" (entries: {1:,})')
            self.list.addItem(text.format(unknown.name, len(unknown.entries)))
        rows = min(len(self._unknown), _ROWS_SHOWN)
        self.list.setFixedHeight(rows * max(self.list.sizeHintForRow(0), 0) + 6)
        self.list.setCurrentRow(0)
        self.setVisible(bool(self._unknown))

    def _offer_names(self, row: int) -> None:
        self.meant.clear()
        if 0 <= row < len(self._unknown):
            instance, unknown = self._document.plan.instance, self._unknown[row]
            names = list(instance.machines if unknown.is_machine else all_products(instance))
            self.meant.addItems(names)
            similar = get_close_matches(unknown.name, names, n=1)
            self.meant.setCurrentIndex(names.index(similar[0]) if similar else -1)
        self._enable()

    def _enable(self) -> None:
        self.correct.setEnabled(self.meant.currentIndex() >= 0)

    def _correct(self) -> None:
        unknown, name = self._unknown[self.list.currentRow()], self.meant.currentText()
        plan = edits.correct_unknown(self._document.plan, unknown, name)
        self._document.edit(self.tr("Correct Changeovers"), plan)

    def _remove(self) -> None:
        self._remove_entries([self._unknown[self.list.currentRow()]])

    def _remove_all(self) -> None:
        self._remove_entries(self._unknown)

    def _remove_entries(self, unknown: list[edits.UnknownName]) -> None:
        plan = edits.remove_unknown(self._document.plan, unknown)
        self._document.edit(self.tr("Remove Changeovers"), plan)
