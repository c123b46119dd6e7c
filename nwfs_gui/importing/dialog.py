"""The import dialog: a preview of what was read, and the means to correct it."""

from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from nwfs_engine._files.reading import (
    NO_CHOICES,
    ImportChoices,
    Problem,
    Reading,
    Role,
    Sheet,
    Source,
    with_role,
)
from nwfs_gui.importing.choice_bar import ChoiceBar
from nwfs_gui.importing.findings import Findings
from nwfs_gui.importing.preview import Preview, Use
from nwfs_gui.importing.role_list import RoleList, swatch
from nwfs_gui.look.theme import set_tone
from nwfs_gui.widgets.labels import plain_label

_POLL_MS = 15
# A new choice voids those that referred to the table as it was.
_VOIDS: dict[str, dict[str, Any]] = {
    "sheet": {"cell_range": None, "jobs_in": None, "has_header": None, "roles": {}, "ignore": ()},
    "cell_range": {"has_header": None, "roles": {}, "ignore": ()},
    "jobs_in": {"has_header": None, "roles": {}, "ignore": ()},
    "has_header": {"roles": {}, "ignore": ()},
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
        self.summary = plain_label(bold=True)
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
        self.findings.answered.connect(self._choose)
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
        else:
            self.accept()

    def _arrange(self, buttons: QDialogButtonBox) -> None:
        beside, above = QSplitter(), QSplitter(Qt.Orientation.Vertical)
        for splitter, parts, sizes in (
            (beside, (self.preview, self.roles), [690, 310]),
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
        column.addLayout(self._legend())
        column.addWidget(above, 1)
        column.addLayout(footer)
        room = self.screen().availableGeometry()
        self.resize(min(1040, room.width() - 40), min(680, room.height() - 70))

    def _legend(self) -> QHBoxLayout:
        row = QHBoxLayout()
        row.addWidget(self.summary, 1)
        for use, title in (
            (Use.JOB, self.tr("Jobs")),
            (Use.MACHINE, self.tr("Machines")),
            (Use.TIME, self.tr("Times")),
            (Use.DETAIL, self.tr("Details")),
            (Use.PROBLEM, self.tr("Problems")),
        ):
            row.addSpacing(8)
            row.addWidget(QLabel(pixmap=swatch(use)))
            row.addWidget(plain_label(title, "muted"))
        return row

    def _choose(self, name: str, value: Any) -> None:
        self._read(replace(self.choices, **_VOIDS.get(name, {}), **{name: value}))

    def _choose_role(self, field: int, role: Role) -> None:
        if self.reading.layout:
            self._read(with_role(self.choices, self.reading.layout, field, role))

    def _use_selection(self) -> None:
        if area := self.preview.selected_area():
            self.choices = replace(self.choices, sheet=self.preview.cells.sheet.name or None)
            self.preview.clearSelection()
            self._choose("cell_range", str(area))

    def _follow_selection(self) -> None:
        self.bar.use_selection.setEnabled(self.preview.selected_area() is not None)

    def _go_to(self, problem: Problem) -> None:
        if problem.sheet and problem.position:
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
        self.preview.show_reading(layout.table.sheet if layout else self._chosen_sheet(), reading)
        self.bar.show_reading(self.choices, reading)
        self.roles.show_layout(layout)
        self.findings.show_reading(reading)
        self.summary.setText(self._summary_text())
        set_tone(self.summary, "" if reading.loaded else "bad")
        self.import_button.setEnabled(reading.loaded is not None)
        self.reset_button.setEnabled(self.choices != NO_CHOICES)
        self._remember.setVisible(
            bool(layout and layout.header.records) and not reading.is_benchmark
        )

    def _chosen_sheet(self) -> Sheet:
        book = self._source.book
        shown = self.preview.cells.sheet
        fallback = shown if shown in book.sheets else next(iter(book.shown), shown)
        return book.named(self.choices.sheet or "") or fallback

    def _summary_text(self) -> str:
        if self.reading.loaded is None:
            count = len(self.reading.problems)
            if count == 1:
                return self.tr("1 problem to settle before importing")
            return self.tr("{0:,} problems to settle before importing").format(count)
        instance = self.reading.loaded.plan.instance
        counts = (
            (len(instance.jobs), self.tr("1 job"), self.tr("{0:,} jobs")),
            (len(instance.machines), self.tr("1 machine"), self.tr("{0:,} machines")),
            (len(instance.changeovers), self.tr("1 changeover"), self.tr("{0:,} changeovers")),
        )
        parts = [one if count == 1 else many.format(count) for count, one, many in counts]
        return ", ".join(parts if instance.changeovers else parts[:2])
