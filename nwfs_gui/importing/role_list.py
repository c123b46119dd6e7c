"""One line for each column of the table, with a box to say what it holds."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QPixmap, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QTableWidget,
    QTableWidgetItem,
)

from nwfs_engine._files.reading import ImportChoices, Layout, Role, given_unit
from nwfs_engine._model import MAX_MACHINES
from nwfs_gui.importing.preview import BODY_USES, Use
from nwfs_gui.importing.questions import UNITS

_USES = BODY_USES | {Role.MACHINE: Use.MACHINE}
_TIMED = (Role.MACHINE, Role.TIME, Role.SETUP, Role.DUE, Role.EARLIEST)
_MOST_SHOWN = MAX_MACHINES + 30


def swatch(use: Use | None) -> QPixmap:
    palette = QApplication.palette()
    pixmap = QPixmap(12, 12)
    pixmap.fill(use.tint(palette) if use else palette.base().color())
    return pixmap


class _RoleBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the list must not change the roles that pass under the pointer."""
        event.ignore()


class RoleList(QTableWidget):
    # The field, and its new role.
    role_chosen = Signal(int, object)
    # The field, and its unit: "" for the one that the sheet states.
    unit_chosen = Signal(int, str)

    def __init__(self) -> None:
        super().__init__(0, 3)
        self._fields: list[int] = []
        self.setAccessibleName(self.tr("What each column holds"))
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        sample = self._box()
        self.setColumnWidth(1, sample.sizeHint().width() + 4)
        self.setColumnWidth(2, self.fontMetrics().horizontalAdvance("min/batch") + 14)
        self.verticalHeader().setDefaultSectionSize(sample.sizeHint().height() + 2)

    def box_for(self, field: int) -> QComboBox:
        box = self.cellWidget(self._fields.index(field), 1)
        assert isinstance(box, QComboBox)
        return box

    def unit_for(self, field: int) -> QLineEdit:
        edit = self.cellWidget(self._fields.index(field), 2)
        assert isinstance(edit, QLineEdit)
        return edit

    def show_layout(self, layout: Layout | None, choices: ImportChoices) -> None:
        across = layout is not None and layout.table.transposed
        self.setHorizontalHeaderLabels(
            [self.tr("Row") if across else self.tr("Column"), self.tr("Read as"), self.tr("Unit")]
        )
        self._fields = list(layout.table.fields[:_MOST_SHOWN]) if layout else []
        self.setRowCount(len(self._fields))
        if layout is None:
            return
        for row, field in enumerate(self._fields):
            key, title = layout.table.field_key(field), layout.header.title(field)
            self.setVerticalHeaderItem(row, QTableWidgetItem(key))
            self.setItem(row, 0, QTableWidgetItem(title))
            # Boxes are reused, so that the one being worked keeps the keyboard.
            if self.cellWidget(row, 1) is None:
                box = self._box()
                box.activated.connect(lambda _, row=row: self._choose(row))
                self.setCellWidget(row, 1, box)
                edit = QLineEdit(frame=False)
                edit.setToolTip(self.tr("Such as {0}").format(", ".join(UNITS)))
                edit.editingFinished.connect(lambda row=row: self._finish_unit(row))
                self.setCellWidget(row, 2, edit)
            edit = self.unit_for(field)
            edit.setAccessibleName(self.tr("Unit of {0}").format(title or key))
            edit.setEnabled(layout.roles[field] in _TIMED)
            edit.setText(given_unit(choices, layout, field))
            stated = layout.header.units.get(field)
            edit.setPlaceholderText(str(stated) if stated and edit.isEnabled() else "")
            box = self.box_for(field)
            box.setAccessibleName(self.tr("Read {0} as").format(title or key))
            box.setCurrentIndex(box.findData(layout.roles[field].value))

    def _choose(self, row: int) -> None:
        field = self._fields[row]
        self.role_chosen.emit(field, Role(self.box_for(field).currentData()))

    def _finish_unit(self, row: int) -> None:
        edit = self.unit_for(self._fields[row]) if row < len(self._fields) else None
        if edit and edit.isModified():
            edit.setModified(False)
            self.unit_chosen.emit(self._fields[row], edit.text().strip())

    def _box(self) -> QComboBox:
        titles = {
            Role.JOB: self.tr("Job name"),
            Role.MACHINE: self.tr("Machine"),
            Role.PRODUCT: self.tr("Product"),
            Role.QUANTITY: self.tr("Quantity"),
            Role.DUE: self.tr("Due date"),
            Role.EARLIEST: self.tr("Earliest start"),
            Role.PRIORITY: self.tr("Priority"),
            Role.HOLD: self.tr("On hold"),
            Role.BATCH: self.tr("Batch size"),
            Role.UNIT: self.tr("Unit of measure"),
            Role.IGNORE: self.tr("Not used"),
            Role.STAGE: self.tr("Operation's machine"),
            Role.STEP: self.tr("Operation's step"),
            Role.TIME: self.tr("Operation's time"),
            Role.ALTERNATIVE: self.tr("Alternative machine"),
            Role.SETUP: self.tr("Setup time"),
            Role.PER: self.tr("Base quantity"),
            Role.START: self.tr("Operation's start"),
            Role.END: self.tr("Operation's end"),
        }
        box = _RoleBox()
        box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        box.setMaxVisibleItems(len(titles) + 1)
        for role, title in titles.items():
            if role is Role.STAGE:
                box.insertSeparator(box.count())
            use = None if role is Role.IGNORE else _USES.get(role, Use.DETAIL)
            box.addItem(QIcon(swatch(use)), title, role.value)
        return box
