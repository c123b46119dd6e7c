"""The import dialog: a preview of what was read, and the means to correct it."""

from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QPoint, QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QMenu,
    QPushButton,
    QSplitter,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from nwfs_engine._files.reading import (
    NO_CHOICES,
    ImportChoices,
    Layout,
    Problem,
    Reading,
    Role,
    Sheet,
    Source,
    with_role,
    with_row_use,
    with_unit,
)
from nwfs_gui.importing.choice_bar import ChoiceBar
from nwfs_gui.importing.findings import Findings
from nwfs_gui.importing.preview import Preview
from nwfs_gui.importing.questions import row_uses
from nwfs_gui.importing.role_list import RoleList
from nwfs_gui.importing.summary import Summary

_POLL_MS = 15
# A new choice voids those that referred to the table as it was.
_COLUMNS: dict[str, Any] = {"roles": {}, "ignore": (), "units": {}, "rows": {}}
_VOIDS: dict[str, dict[str, Any]] = {
    "sheet": {"cell_range": None, "jobs_in": None, "has_header": None, **_COLUMNS},
    "cell_range": {"has_header": None, **_COLUMNS},
    "jobs_in": {"has_header": None, **_COLUMNS},
    "has_header": _COLUMNS,
    "orders_sheet": _COLUMNS,
    "blanks_as_zero": {"blanks_as_skip": False},
    "blanks_as_skip": {"blanks_as_zero": False},
    "quantity": {"batch_size": None},
    "batch_size": {"quantity": None},
}


class ImportDialog(QDialog):
    """Starts from the `reading` that `choices` gave; each change is read on a worker thread."""

    def __init__(
        self, parent: QWidget, name: str, source: Source, choices: ImportChoices, reading: Reading
    ) -> None:
        super().__init__(parent)
        self.choices, self.reading, self._source = choices, reading, source
        self._worker = ThreadPoolExecutor(max_workers=1)
        self._pending: Future[Reading] | None = None
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._collect)
        self.setWindowTitle(self.tr("Import {0}").format(name))

        self.bar = ChoiceBar(source, reading.is_benchmark)
        self.preview, self.roles, self.findings = Preview(), RoleList(), Findings()
        self.summary = Summary(source.line is not None)
        self.tables = QTabBar(drawBase=False, expanding=False)
        self.tables.setAccessibleName(self.tr("Tables that were read"))
        self._remember = QCheckBox(self.tr("Remember for &files with these headings"))
        self._remember.setChecked(True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton(
            self.tr("&Import"), QDialogButtonBox.ButtonRole.AcceptRole
        )
        self.reset_button = buttons.addButton(
            self.tr("Detect &Again"), QDialogButtonBox.ButtonRole.ResetRole
        )
        self.reset_button.setToolTip(self.tr("Drop the choices made here"))
        self.reset_button.setAutoDefault(False)
        self._arrange(buttons)
        self.import_button.setDefault(True)

        self.bar.chosen.connect(self._choose)
        self.bar.use_selection.clicked.connect(self._use_selection)
        self.findings.questions.answered.connect(self._choose)
        self.findings.questions.answered_for.connect(self._choose_for)
        self.preview.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.preview.customContextMenuRequested.connect(self._offer_row_uses)
        self.tables.currentChanged.connect(self._show_table)
        self.roles.unit_chosen.connect(self._choose_unit)
        self.findings.problem_chosen.connect(self._go_to)
        self.roles.role_chosen.connect(self._choose_role)
        self.preview.selectionModel().selectionChanged.connect(self._follow_selection)
        self.reset_button.clicked.connect(lambda: self._read(NO_CHOICES))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._show_reading()
        self.preview.setFocus()

    @property
    def remembers(self) -> bool:
        return self._remember.isChecked()

    @property
    def is_reading(self) -> bool:
        return self._pending is not None

    def accept(self) -> None:
        if self.reading.loaded and not self.is_reading:
            super().accept()

    def done(self, result: int) -> None:
        self._poll.stop()
        self._worker.shutdown(wait=False, cancel_futures=True)
        super().done(result)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter imports, but not what has yet to be shown, such as a range that it just applied."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif isinstance(button := self.focusWidget(), QPushButton):
            button.click()
        elif isinstance(self.focusWidget(), QAbstractSpinBox):
            return
        else:
            self.accept()

    def _arrange(self, buttons: QDialogButtonBox) -> None:
        beside, above = QSplitter(), QSplitter(Qt.Orientation.Vertical)
        for splitter, parts, sizes in (
            (beside, (self.preview, self.roles), [620, 400]),
            (above, (beside, self.findings), [420, 130]),
        ):
            for part in parts:
                splitter.addWidget(part)
            splitter.setChildrenCollapsible(False)
            splitter.setStretchFactor(0, 1)
            splitter.setSizes(sizes)
            splitter.setHandleWidth(8)
        self.roles.setVisible(not self.reading.is_benchmark)
        footer = QHBoxLayout()
        footer.addWidget(self._remember)
        footer.addStretch()
        footer.addWidget(buttons)
        column = QVBoxLayout(self)
        column.setSpacing(8)
        column.addWidget(self.bar)
        column.addLayout(self.summary)
        column.addWidget(self.tables)
        column.addWidget(above, 1)
        column.addLayout(footer)
        room = self.screen().availableGeometry()
        self.resize(min(1040, room.width() - 40), min(680, room.height() - 70))

    @property
    def _shown(self) -> Layout | None:
        layouts = self.reading.layouts
        return layouts[max(self.tables.currentIndex(), 0)] if layouts else None

    def _choose(self, name: str, value: Any) -> None:
        choices = replace(self.choices, **_VOIDS.get(name, {}), **{name: value})
        if name == "cell_range" and self.reading.orders and choices.orders_sheet is None:
            choices = replace(choices, orders_sheet=self.reading.orders.table.sheet.name or None)
        self._read(choices)

    def _choose_role(self, field: int, role: Role) -> None:
        if self._shown:
            self._read(with_role(self.choices, self._shown, field, role, bool(self.reading.joined)))

    def _choose_unit(self, field: int, unit: str) -> None:
        if self._shown:
            self._read(with_unit(self.choices, self._shown, field, unit, bool(self.reading.joined)))

    def _choose_for(self, name: str, subject: str, answer: str) -> None:
        self._choose(name, {**getattr(self.choices, name), subject: answer})

    def _offer_row_uses(self, point: QPoint) -> None:
        layout, index = self.reading.layout, self.preview.indexAt(point)
        if not layout or layout.table.sheet is not self.preview.cells.sheet:
            return
        record = layout.table.position(index.row(), index.column())[0]
        if record in layout.header.body.records and layout.fields(Role.MACHINE):
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            for use, title in row_uses().items():
                choices = with_row_use(self.choices, layout, record, use)
                text = self.tr("Read as: {0}").format(title)
                menu.addAction(text, partial(self._read, choices))
            menu.popup(self.preview.viewport().mapToGlobal(point))

    def _use_selection(self) -> None:
        if area := self.preview.selected_area():
            self.choices = replace(self.choices, sheet=self.preview.cells.sheet.name or None)
            self.preview.clearSelection()
            self._choose("cell_range", str(area))

    def _follow_selection(self) -> None:
        is_main = self._shown is self.reading.layout
        self.bar.use_selection.setEnabled(is_main and self.preview.selected_area() is not None)

    def _go_to(self, problem: Problem) -> None:
        if problem.sheet and problem.position:
            sheets = [layout.table.sheet for layout in self.reading.layouts]
            if problem.sheet in sheets:
                self.tables.setCurrentIndex(sheets.index(problem.sheet))
            self.preview.show_reading(problem.sheet, self.reading)
            self.preview.go_to(problem.position)

    def _read(self, choices: ImportChoices) -> None:
        if self._pending:
            self._pending.cancel()
        self.choices = choices
        self._pending = self._worker.submit(self._source.examine, choices)
        self._poll.start()

    def _collect(self) -> None:
        if self._pending and self._pending.done():
            finished, self._pending = self._pending, None
            self._poll.stop()
            self.reading = finished.result()
            self._show_reading()

    def _show_reading(self) -> None:
        reading, layout = self.reading, self.reading.layout
        self._show_tabs()
        self._show_table()
        self.bar.show_reading(self.choices, reading)
        self.findings.show_reading(reading)
        self.summary.show_reading(reading)
        self.import_button.setEnabled(reading.loaded is not None)
        self.reset_button.setEnabled(self.choices != NO_CHOICES)
        self._remember.setVisible(
            bool(layout and layout.header.records) and not reading.is_benchmark
        )

    def _show_tabs(self) -> None:
        reading, current = self.reading, self.tables.currentIndex()
        with QSignalBlocker(self.tables):
            while self.tables.count():
                self.tables.removeTab(0)
            for layout in reading.layouts:
                title = (
                    self.tr("Orders: {0}") if layout is reading.orders else self.tr("Details: {0}")
                )
                title = self.tr("Times: {0}") if layout is reading.layout else title
                where = layout.table.sheet.name or str(layout.table.area)
                self.tables.addTab(title.format(where.replace("&", "&&")))
            self.tables.setCurrentIndex(current)
        self.tables.setVisible(bool(reading.joined))

    def _show_table(self) -> None:
        shown = self._shown
        self.preview.show_reading(
            shown.table.sheet if shown else self._chosen_sheet(), self.reading
        )
        self.roles.show_layout(shown, self.choices)

    def _chosen_sheet(self) -> Sheet:
        book = self._source.book
        shown = self.preview.cells.sheet
        fallback = shown if shown in book.sheets else next(iter(book.shown), shown)
        return book.named(self.choices.sheet or "") or fallback
