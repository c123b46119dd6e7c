"""The Changeovers tab."""

from collections import Counter
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent, QShowEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QLineEdit, QMenu, QVBoxLayout, QWidget

from nwfs_engine import Plan
from nwfs_engine._edits import all_products, products
from nwfs_engine._model import ANY, SAME, START
from nwfs_gui.changeovers.model import ChangeoversModel
from nwfs_gui.changeovers.unknown import UnknownNames, narrow_combo
from nwfs_gui.document import Document
from nwfs_gui.grid.naming import ask_name
from nwfs_gui.grid.numbers import typed_number
from nwfs_gui.sheet.model import Cell
from nwfs_gui.sheet.widget import Sheet
from nwfs_gui.text.time_text import duration_text
from nwfs_gui.widgets.labels import plain_label
from nwfs_gui.widgets.notice import Notice

# With more products than this, the matrix gets boxes to find them by.
_FEW_PRODUCTS = 12
_LEAST_WIDTH = 360


class ChangeoversPanel(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._choose_machine = True
        self.model = ChangeoversModel(document, self)
        self.sheet = Sheet(self.model)
        self.sheet.setAccessibleName(self.tr("Changeover times from a product to the next"))
        self.machine = narrow_combo(self.tr("Machine"))
        self.default, self.same, self.set_up = QLineEdit(), QLineEdit(), QLineEdit()
        self._general = {
            self.default: (ANY, ANY),
            self.same: (ANY, SAME),
            self.set_up: (START, ANY),
        }
        self.from_filter = QLineEdit(placeholderText=self.tr("Find from product"))
        self.to_filter = QLineEdit(placeholderText=self.tr("Find to product"))
        self.legend, self.total = plain_label(tone="muted", wrap=True), plain_label(wrap=True)
        self.report, self.unknown = Notice(self.tr("About the last edit")), UnknownNames(document)
        self.setFocusProxy(self.sheet)
        self._labels: dict[QWidget, QLabel] = {}
        self._lay_out()
        self._connect()

    def _lay_out(self) -> None:
        self.setMinimumWidth(_LEAST_WIDTH)
        form = QGridLayout()
        form.setContentsMargins(6, 6, 6, 2)
        form.setVerticalSpacing(3)
        form.setHorizontalSpacing(8)
        fields = (
            (self.machine, self.tr("Machine"), self.tr("One machine's times beat those for all.")),
            (self.default, self.tr("Default"), self.tr("Between any two different products.")),
            (self.same, self.tr("Same product"), self.tr("Between two jobs of one product.")),
            (self.set_up, self.tr("First set-up"), self.tr("Before the first job of the plan.")),
        )
        for column, (field, title, tip) in enumerate(fields):
            label = QLabel(title)
            label.setBuddy(field)
            self._labels[field] = label
            field.setAccessibleName(title)
            field.setToolTip(tip)
            form.addWidget(label, 0, column)
            form.addWidget(field, 1, column)
            form.setColumnStretch(column, 1 if column else 2)
        for box, place in (self.from_filter, (2, 0, 1, 2)), (self.to_filter, (2, 2, 1, 2)):
            box.setAccessibleName(box.placeholderText())
            box.setClearButtonEnabled(True)
            form.addWidget(box, *place)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(form)
        for widget in self.legend, self.sheet, self.report, self.unknown, self.total:
            layout.addWidget(widget, stretch=widget is self.sheet)
        for label in self.legend, self.total:
            label.setContentsMargins(6, 3, 6, 4)

    def _connect(self) -> None:
        self._document.changed.connect(self._refresh)
        self._document.replaced.connect(self._start_afresh)
        self._document.shown_changed.connect(self._show_total)
        self.model.reported.connect(self._report)
        self.machine.currentIndexChanged.connect(self._show_matrix)
        self.from_filter.textChanged.connect(self._show_matrix)
        self.to_filter.textChanged.connect(self._show_matrix)
        for field in self._general:
            field.setAlignment(Qt.AlignmentFlag.AlignRight)
            field.editingFinished.connect(partial(self._enter_general, field))
        self.sheet.row_header.activated_section.connect(self._rename_source)
        self.sheet.column_header.activated_section.connect(self._rename_target)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _start_afresh(self) -> None:
        self._choose_machine = True
        self.from_filter.clear()
        self.to_filter.clear()
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self.report.hide()
        for box in self.from_filter, self.to_filter:
            many = len(all_products(self._document.plan.instance)) > _FEW_PRODUCTS
            box.setVisible(many or bool(box.text()))
        self._list_machines()
        self._show_matrix()
        self.unknown.refresh()

    def _list_machines(self) -> None:
        instance = self._document.plan.instance
        counts = Counter(entry.machine for entry in instance.changeovers)
        machines, chosen = [ANY, *instance.machines], self.model.machine
        if self._choose_machine or chosen not in machines:
            # Open on something to see: a file may have times for single machines only.
            chosen = ANY if counts[ANY] else max(machines, key=counts.__getitem__)
            self._choose_machine = False
        self._labels[self.machine].setText(
            self.tr("Stage") if instance.pools else self.tr("Machine")
        )
        everywhere = self.tr("All stages") if instance.pools else self.tr("All machines")
        self.machine.blockSignals(True)
        self.machine.clear()
        for machine in machines:
            title = everywhere if machine == ANY else machine
            if counts[machine]:
                title = self.tr("{0} ({1:,} set)").format(title, counts[machine])
            self.machine.addItem(title, machine)
        self.machine.setCurrentIndex(machines.index(chosen))
        self.machine.blockSignals(False)

    def _show_matrix(self) -> None:
        if not self.isVisible():
            return
        model, machine = self.model, self.machine.currentData()
        model.show(machine, self.from_filter.text().strip(), self.to_filter.text().strip())
        for field, pair in self._general.items():
            own, applying = (
                model.matrix.own.get((machine, *pair)),
                model.matrix.applying(machine, *pair),
            )
            # A search that ends now must not wipe what is being typed.
            if not field.isModified():
                field.setText(typed_number(own.time) if own else "")
            field.setPlaceholderText(typed_number(applying.time if applying else 0))
        self._fit()
        if model.sources and not self.sheet.currentIndex().isValid():
            self.sheet.go_to(0, 0)
        self._show_legend()
        self._show_total()

    def _fit(self) -> None:
        sheet, digit = self.sheet, self.fontMetrics().horizontalAdvance("0")
        longest = sorted(all_products(self._document.plan.instance), key=len)[-5:]
        names = sheet.width_for([Cell(name) for name in (*longest, self.model.title(START))])
        sheet.row_header.setFixedWidth(min(names, 17 * digit))
        sheet.column_header.setDefaultSectionSize(max(7 * digit, min(names, 10 * digit)))
        sheet.updateGeometries()

    def _show_legend(self) -> None:
        if not self.model.sources:
            self.legend.setText(self.tr("Add jobs first: their products appear here."))
            return
        text = self.tr("From the row's product to the column's. Grey times are inherited.")
        if self.model.machine == ANY and self.model.matrix.machines:
            text += " " + self.tr("An orange corner: some machine has its own time.")
        self.legend.setText(text)

    def _show_total(self) -> None:
        if not self.isVisible():
            return
        schedule = self._document.shown
        times = {use.machine: use.changeover for use in schedule.stage_use}
        text = self.tr("Total changeover time in this order: {0}")
        text = text.format(duration_text(schedule.instance, sum(times.values())))
        if (machine := self.model.machine) in times:
            share = duration_text(schedule.instance, times[machine])
            text = self.tr("{0} ({1} on {2})").format(text, share, machine)
        self.total.setText(text)

    def _report(self, text: str, refused: bool) -> None:
        self.report.say(text, "bad" if refused else "info")

    def _enter_general(self, field: QLineEdit) -> None:
        if field.isModified():
            field.setModified(False)
            key = self.model.machine, *self._general[field]
            self.model.enter({key: field.text().strip()}, self.tr("Set Changeover"))

    def _rename_source(self, row: int) -> None:
        self._rename(self.model.sources[row])

    def _rename_target(self, column: int) -> None:
        self._rename(self.model.targets[column])

    def _rename(self, product: str) -> None:
        def renamed(name: str) -> Plan:
            return products.rename_product(self._document.plan, product, name)

        label = self.tr("Rename Product")
        if product not in (ANY, START) and (name := ask_name(self, label, product, renamed)):
            self._document.edit(label, renamed(name))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if not self.model.sources:
            return
        menu = QMenu(self)
        self.sheet.commands.add_to(menu, self.tr("C&lear, to Inherit Again"))
        menu.addAction(
            self.tr("&Rename Product…"), partial(self._rename_source, self.sheet.cursor_place[0])
        )
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(event.globalPos())
