"""The print options as a form, shared by Page Setup and the preview."""

from collections import Counter

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QGridLayout,
    QGroupBox,
    QLabel,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from nwfs_gui.printing.options import (
    FONT_SIZES,
    MARGINS_MM,
    ORIENTATIONS,
    PAGES_ACROSS,
    PAPERS,
    SECTIONS,
    PrintOptions,
)
from nwfs_gui.printing.range_box import TimeRangeBox
from nwfs_gui.printing.renderer import Renderer


class OptionsForm(QWidget):
    """`renderer` always holds the pages for what the form shows."""

    changed = Signal(object)

    def __init__(self, renderer: Renderer, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.renderer = renderer
        options = renderer.options
        self._range = TimeRangeBox(renderer.printout.schedule, options.time_range)
        self._range.changed.connect(self._apply)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._sections_box(options))
        layout.addWidget(self._paper_box(options))
        layout.addWidget(self._range)
        layout.addStretch()
        self._describe()

    def _sections_box(self, options: PrintOptions) -> QGroupBox:
        box = QGroupBox(self.tr("Sections"))
        grid = QGridLayout(box)
        names = (
            self.tr("&Summary"),
            self.tr("&Gantt chart"),
            self.tr("Start &list"),
            self.tr("&Dispatch lists"),
        )
        self._sections: dict[str, tuple[QCheckBox, QLabel]] = {}
        for row, (section, name) in enumerate(zip(SECTIONS, names, strict=True)):
            check, count = QCheckBox(name), QLabel()
            check.setChecked(section in options.sections)
            check.toggled.connect(self._apply)
            grid.addWidget(check, row, 0)
            grid.addWidget(count, row, 1, Qt.AlignmentFlag.AlignRight)
            self._sections[section] = check, count
        return box

    def _paper_box(self, options: PrintOptions) -> QGroupBox:
        self._paper = self._combo(list(PAPERS), list(PAPERS).index(options.paper))
        self._orientation = self._combo(
            [self.tr("Automatic"), self.tr("Portrait"), self.tr("Landscape")],
            ORIENTATIONS.index(options.orientation),
        )
        self._orientation.setToolTip(self.tr("Automatic turns only the chart sideways."))
        self._margin = self._spin(MARGINS_MM, options.margin_mm, self.tr(" mm"))
        self._font_size = self._spin(FONT_SIZES, options.font_size, self.tr(" pt"))
        self._across = self._spin(PAGES_ACROSS, options.pages_across, "")
        self._across.setSpecialValueText(self.tr("Automatic"))
        self._across_note = QLabel()
        self._across_note.setWordWrap(True)
        box = QGroupBox(self.tr("Pages"))
        form = QFormLayout(box)
        for label, field in (
            (self.tr("P&aper"), self._paper),
            (self.tr("&Orientation"), self._orientation),
            (self.tr("&Margins"), self._margin),
            (self.tr("Font si&ze"), self._font_size),
            (self.tr("Chart pages ac&ross"), self._across),
        ):
            form.addRow(label, field)
            field.setAccessibleName(label.replace("&", ""))
        form.addRow(self._across_note)
        self._folded = QCheckBox(self.tr("Fold away closed &time"))
        self._folded.setChecked(options.folded)
        self._folded.toggled.connect(self._apply)
        form.addRow(self._folded)
        instance = self.renderer.printout.instance
        form.setRowVisible(self._folded, bool(instance.hours or instance.downtime))
        return box

    def _combo(self, texts: list[str], index: int) -> QComboBox:
        combo = QComboBox()
        combo.addItems(texts)
        combo.setCurrentIndex(index)
        combo.currentIndexChanged.connect(self._apply)
        return combo

    def _spin(self, choices: range, value: int, suffix: str) -> QSpinBox:
        spin = QSpinBox(minimum=choices[0], maximum=choices[-1], value=value, suffix=suffix)
        spin.setKeyboardTracking(False)
        spin.valueChanged.connect(self._apply)
        return spin

    def _apply(self) -> None:
        options = PrintOptions(
            tuple(section for section, (check, _) in self._sections.items() if check.isChecked()),
            self._paper.currentText(),
            ORIENTATIONS[self._orientation.currentIndex()],
            self._margin.value(),
            self._font_size.value(),
            self._across.value(),
            self._range.time_range(),
            self._folded.isChecked(),
        )
        self.renderer = Renderer(self.renderer.printout, options)
        self._describe()
        self.changed.emit(options)

    def _describe(self) -> None:
        options = self.renderer.options
        counts = Counter(page.frame.section for page in self.renderer.pages)
        for section, (check, label) in self._sections.items():
            # Something must be left to print.
            check.setEnabled(options.sections != (section,))
            text = self.tr("1 page") if counts[section] == 1 else self.tr("{0} pages")
            label.setText(text.format(counts[section]) if counts[section] else "")
        for field in (self._across, self._folded):
            field.setEnabled("chart" in options.sections)
        across = max((page.column for page in self.renderer.pages), default=0)
        note = self.tr("The chart needs {0} pages across to stay readable.").format(across)
        self._across_note.setText(note)
        self._across_note.setVisible(0 < options.pages_across < across)
