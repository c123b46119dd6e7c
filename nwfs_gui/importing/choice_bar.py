"""The controls above the preview, each showing what was chosen or else what was detected."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from nwfs_engine._files.reading import ImportChoices, Question, Reading, Role, Source
from nwfs_gui.importing.questions import batch_size_box

_BATCHES = "batches"


class ChoiceBar(QWidget):
    # The name of an import choice, and its value.
    chosen = Signal(str, object)

    def __init__(self, source: Source, is_benchmark: bool) -> None:
        super().__init__()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        first, second, third = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        for row in (first, second, third):
            column.addLayout(row)
        self._labels: dict[QWidget, QLabel] = {}

        names = [] if is_benchmark else [sheet.name for sheet in source.book.sheets if sheet.name]
        self.sheet = self._box(first, self.tr("&Sheet"), "sheet", {name: name for name in names})
        instances: dict[str, object] = {name: name for name in source.instances}
        self.instance = self._box(first, self.tr("I&nstance"), "instance", instances)
        self.range = QLineEdit(placeholderText=self.tr("Find the table"))
        self.range.setMaximumWidth(self.fontMetrics().horizontalAdvance("AA1000:AAA10000") + 16)
        self.range.editingFinished.connect(self._finish_range)
        self._add(first, self.tr("&Range"), self.range)
        self.use_selection = QPushButton(self.tr("Use Se&lection"), autoDefault=False)
        self.use_selection.setToolTip(self.tr("Select the table in the preview, with its headings"))
        self.use_selection.setEnabled(False)
        first.addWidget(self.use_selection)
        first.addSpacing(14)
        ways: dict[str, object] = {self.tr("Rows"): "rows", self.tr("Columns"): "columns"}
        self.jobs_in = self._box(first, self.tr("&Jobs are in"), "jobs_in", ways)
        units: dict[str, object] = {
            self.tr("Not stated"): None,
            self.tr("Seconds"): "seconds",
            self.tr("Minutes"): "minutes",
            self.tr("Hours"): "hours",
        }
        self.unit = self._box(first, self.tr("Time &unit"), "unit", units)
        first.addStretch()

        self._add_meanings(second, names)
        self._add_second_thoughts(third)

        self._set_shown(self.sheet, bool(names))
        self._set_shown(self.instance, len(instances) > 1)
        self._set_shown(self.orders, len(names) > 1 and source.line is None)
        for widget in (self.range, self.use_selection, self.jobs_in, self.has_header, self.blanks):
            self._set_shown(widget, not is_benchmark)

    def _add_meanings(self, row: QHBoxLayout, sheets: list[str]) -> None:
        self.has_header = self._tick(row, self.tr("The table has &headings"), "has_header")
        blanks: dict[str, object] = {
            self.tr("Is a mistake"): None,
            self.tr("Skips the stage"): "blanks_as_skip",
            self.tr("Is 0"): "blanks_as_zero",
        }
        self.blanks = self._box(row, self.tr("A &blank time"), None, blanks)
        self.blanks.activated.connect(self._choose_blanks)
        meanings: dict[str, object] = {
            self.tr("As found"): None,
            self.tr("Separate units"): "units",
            self.tr("One lot"): "lot",
            self.tr("Only information"): "ignore",
            self.tr("Batches of"): _BATCHES,
        }
        self.quantity = self._box(row, self.tr("&Quantity"), None, meanings)
        self.quantity.activated.connect(self._choose_quantity)
        self.batch_size = batch_size_box(self.tr("Batch size"))
        self.batch_size.valueChanged.connect(lambda size: self.chosen.emit("batch_size", size))
        row.addWidget(self.batch_size)
        lists: dict[str, object] = {self.tr("No other table"): ""} | {name: name for name in sheets}
        self.orders = self._box(row, self.tr("&Orders from"), "orders_sheet", lists)
        row.addStretch()

    def _add_second_thoughts(self, row: QHBoxLayout) -> None:
        """These appear once their question has been answered."""
        self._answers = {
            choice: self._box(row, title, choice, dict(items))
            for choice, title, items in (
                (
                    "day_first",
                    self.tr("&Dates"),
                    {self.tr("Day first"): True, self.tr("Month first"): False},
                ),
                (
                    "decimal_comma",
                    self.tr("Decimal &mark"),
                    {self.tr("Comma"): True, self.tr("Point"): False},
                ),
                (
                    "unknown_products",
                    self.tr("Unknown &products"),
                    {self.tr("Keep the orders"): "keep", self.tr("Leave them out"): "leave-out"},
                ),
            )
        }
        self.mixed_routes = self._tick(row, self.tr("Rou&tes differ"), "mixed_routes")
        row.addStretch()

    def show_reading(self, choices: ImportChoices, reading: Reading) -> None:
        layout = reading.layout
        is_open = any(problem.question is Question.ORIENTATION for problem in reading.problems)
        way = "columns" if layout and layout.table.transposed else "rows"
        _select(self.sheet, layout.table.sheet.name if layout else choices.sheet)
        _select(self.jobs_in, None if is_open else choices.jobs_in or way)
        _select(self.unit, choices.unit or reading.unit)
        if choices.instance:
            _select(self.instance, choices.instance)
        self.range.setText(choices.cell_range or (str(layout.table.area) if layout else ""))
        self.has_header.setChecked(bool(layout.header.records if layout else choices.has_header))
        self.blanks.setCurrentIndex(choices.blanks_as_skip + 2 * choices.blanks_as_zero)
        _select(
            self.orders,
            reading.orders.table.sheet.name if reading.orders else choices.orders_sheet or "",
        )
        self._show_quantity(choices, reading)
        for choice, box in self._answers.items():
            _select(box, getattr(choices, choice))
            self._set_shown(box, getattr(choices, choice) is not None)
        self.mixed_routes.setChecked(choices.mixed_routes)
        self.mixed_routes.setVisible(choices.mixed_routes)

    def _show_quantity(self, choices: ImportChoices, reading: Reading) -> None:
        has_column = any(layout.fields(Role.QUANTITY) for layout in reading.layouts)
        _select(self.quantity, _BATCHES if choices.batch_size else choices.quantity)
        self._set_shown(self.quantity, bool(has_column or choices.quantity or choices.batch_size))
        self.batch_size.setVisible(bool(choices.batch_size))
        if choices.batch_size:
            with QSignalBlocker(self.batch_size):
                self.batch_size.setValue(round(choices.batch_size))

    def _choose_blanks(self) -> None:
        choice = self.blanks.currentData()
        self.chosen.emit(choice or "blanks_as_zero", choice is not None)

    def _choose_quantity(self) -> None:
        if self.quantity.currentData() == _BATCHES:
            self.chosen.emit("batch_size", self.batch_size.value())
        else:
            self.chosen.emit("quantity", self.quantity.currentData())

    def _finish_range(self) -> None:
        if self.range.isModified():
            self.range.setModified(False)
            self.chosen.emit("cell_range", self.range.text().strip() or None)

    def _add(self, row: QHBoxLayout, title: str, widget: QWidget) -> None:
        self._labels[widget] = label = QLabel(title)
        label.setBuddy(widget)
        widget.setAccessibleName(title.replace("&", ""))
        row.addWidget(label)
        row.addWidget(widget)

    def _box(
        self, row: QHBoxLayout, title: str, choice: str | None, items: dict[str, object]
    ) -> QComboBox:
        box = QComboBox()
        for text, value in items.items():
            box.addItem(text, value)
        box.setPlaceholderText(self.tr("Choose"))
        box.setMaximumWidth(220)
        if choice:
            box.activated.connect(lambda: self.chosen.emit(choice, box.currentData()))
        self._add(row, title, box)
        self._labels[box].setContentsMargins(0 if row.count() == 2 else 8, 0, 0, 0)
        return box

    def _tick(self, row: QHBoxLayout, title: str, choice: str) -> QCheckBox:
        box = QCheckBox(title)
        box.clicked.connect(lambda: self.chosen.emit(choice, box.isChecked()))
        row.addWidget(box)
        row.addSpacing(14)
        return box

    def _set_shown(self, widget: QWidget, shown: bool) -> None:
        for part in (widget, self._labels.get(widget, widget)):
            part.setVisible(shown)


def _select(box: QComboBox, value: object) -> None:
    box.setCurrentIndex(next((i for i in range(box.count()) if box.itemData(i) == value), -1))
