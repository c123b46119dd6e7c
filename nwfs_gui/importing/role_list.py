"""One line for each column of the table, with a box to say what it holds."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QPixmap, QWheelEvent
from PySide6.QtWidgets import QApplication, QComboBox, QHeaderView, QTableWidget, QTableWidgetItem

from nwfs_engine._files.reading import Layout, Role
from nwfs_engine._model import MAX_MACHINES
from nwfs_gui.importing.preview import Use

_USES = {Role.JOB: Use.JOB, Role.MACHINE: Use.MACHINE, Role.STAGE: Use.MACHINE, Role.TIME: Use.TIME}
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

    def __init__(self) -> None:
        super().__init__(0, 2)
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
        self.verticalHeader().setDefaultSectionSize(sample.sizeHint().height() + 2)

    def box_for(self, field: int) -> QComboBox:
        box = self.cellWidget(self._fields.index(field), 1)
        assert isinstance(box, QComboBox)
        return box

    def show_layout(self, layout: Layout | None) -> None:
        across = layout is not None and layout.table.transposed
        self.setHorizontalHeaderLabels(
            [self.tr("Row") if across else self.tr("Column"), self.tr("Read as")]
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
            box = self.box_for(field)
            box.setAccessibleName(self.tr("Read {0} as").format(title or key))
            box.setCurrentIndex(box.findData(layout.roles[field].value))

    def _choose(self, row: int) -> None:
        field = self._fields[row]
        self.role_chosen.emit(field, Role(self.box_for(field).currentData()))

    def _box(self) -> QComboBox:
        titles = {
            Role.JOB: self.tr("Job name"),
            Role.MACHINE: self.tr("Machine"),
            Role.PRODUCT: self.tr("Product"),
            Role.QUANTITY: self.tr("Quantity"),
            Role.DUE: self.tr("Due date"),
            Role.HOLD: self.tr("On hold"),
            Role.IGNORE: self.tr("Not used"),
            Role.STAGE: self.tr("Operation's machine"),
            Role.STEP: self.tr("Operation's step"),
            Role.TIME: self.tr("Operation's time"),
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
