"""The controls above the preview, each showing what was chosen or else what was detected."""

from PySide6.QtCore import Signal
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

from nwfs_engine._files.reading import ImportChoices, Question, Reading, Source


class ChoiceBar(QWidget):
    # The name of an import choice, and its value.
    chosen = Signal(str, object)

    def __init__(self, source: Source, is_benchmark: bool) -> None:
        super().__init__()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        first, second = QHBoxLayout(), QHBoxLayout()
        column.addLayout(first)
        column.addLayout(second)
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

        self.has_header = self._tick(second, self.tr("The table has &headings"), "has_header")
        self.blanks = self._tick(second, self.tr("&Blank times are 0"), "blanks_as_zero")
        orders: dict[str, object] = {self.tr("Day first"): True, self.tr("Month first"): False}
        self.day_first = self._box(second, self.tr("&Dates"), "day_first", orders)
        marks: dict[str, object] = {self.tr("Comma"): True, self.tr("Point"): False}
        self.decimal_comma = self._box(second, self.tr("Decimal &mark"), "decimal_comma", marks)
        second.addStretch()

        self._set_shown(self.sheet, bool(names))
        self._set_shown(self.instance, len(instances) > 1)
        for widget in (self.range, self.use_selection, self.jobs_in, self.has_header, self.blanks):
            self._set_shown(widget, not is_benchmark)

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
        self.blanks.setChecked(choices.blanks_as_zero)
        # These two appear once their question has been answered, to allow a second thought.
        for box, value in (
            (self.day_first, choices.day_first),
            (self.decimal_comma, choices.decimal_comma),
        ):
            _select(box, value)
            self._set_shown(box, value is not None)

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
        self, row: QHBoxLayout, title: str, choice: str, items: dict[str, object]
    ) -> QComboBox:
        box = QComboBox()
        for text, value in items.items():
            box.addItem(text, value)
        box.setPlaceholderText(self.tr("Choose"))
        box.setMaximumWidth(220)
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
