"""Says beneath the grid what is wrong, and asks which way round a date is meant."""

from datetime import datetime
from functools import partial

from PySide6.QtCore import QDate, QLocale, Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from nwfs_engine._edits import name_problem, products
from nwfs_engine._files.reading import AmbiguousDate
from nwfs_gui.document import CellKey
from nwfs_gui.grid.columns import MOMENTS, PRODUCT
from nwfs_gui.grid.explanations import why_untimed
from nwfs_gui.grid.model import JobsModel
from nwfs_gui.grid.moments import read_moment
from nwfs_gui.sheet.view import SheetView
from nwfs_gui.widgets.notice import Notice, Offer


class BadCellNotice(QWidget):
    # This product needs its times, which the Products tab takes.
    product_wanted = Signal(str)

    def __init__(self, model: JobsModel, sheet: SheetView, parent: QWidget) -> None:
        super().__init__(parent)
        self._model, self._sheet = model, sheet
        self._places: list[tuple[int, int]] = []
        self._ambiguous: dict[CellKey, AmbiguousDate] = {}
        self.notice = Notice(self.tr("Cells to correct"), closable=False)
        self.day_first, self.month_first = QPushButton(), QPushButton()
        layout, answers = QVBoxLayout(self), QHBoxLayout()
        layout.setContentsMargins(4, 4, 4, 0)
        layout.setSpacing(4)
        layout.addWidget(self.notice)
        layout.addLayout(answers)
        for button in self.day_first, self.month_first:
            button.clicked.connect(partial(self._answer, button is self.day_first))
            answers.addWidget(button)
        self.correct_product, self.add_product = QPushButton(), QPushButton()
        self.correct_product.clicked.connect(self._correct_product)
        self.add_product.clicked.connect(self._add_product)
        answers.addWidget(self.correct_product)
        answers.addWidget(self.add_product)
        self._product = ""
        model.dataChanged.connect(self._collect)
        sheet.selectionModel().currentChanged.connect(self._refresh)
        self._collect()

    def go_to_first(self) -> None:
        if self._places:
            self._go_to(self._places[0])

    def go_to_next(self) -> None:
        if self._places:
            later = (place for place in self._places if place > self._sheet.cursor_place)
            self._go_to(next(later, self._places[0]))

    def _go_to(self, place: tuple[int, int]) -> None:
        self._sheet.go_to(*place)
        self._sheet.setFocus()

    def _collect(self) -> None:
        model, bad_cells = self._model, self._model.draft.bad_cells
        columns = {field: column for column, field in enumerate(model.fields)}
        self._keys = {*bad_cells, *model.draft.untimed.items()}
        self._places = sorted((row, columns[field]) for row, field in self._keys)
        self._collected, self._ambiguous = (model.instance, bad_cells), {}
        for key in (key for key in bad_cells if key[1] in MOMENTS):
            try:
                read_moment(bad_cells[key].text, model.instance, None)
            except ValueError as error:
                if isinstance(error, AmbiguousDate):
                    self._ambiguous[key] = error
        self._refresh()

    def _refresh(self) -> None:
        model, bad_cells = self._model, self._model.draft.bad_cells
        self.setVisible(bool(self._places))
        # The cursor can move while rows are being removed, before the places are collected again.
        is_current = self._collected[0] is model.instance and self._collected[1] == bad_cells
        if not self._places or not is_current:
            return
        row, column = self._sheet.cursor_place
        key = row, model.draft.untimed.get(row, model.field_at(column))
        if key not in self._keys:
            row, column = self._places[0]
            key = next(iter(self._ambiguous), (row, model.field_at(column)))
        job = model.instance.jobs[key[0]]
        where = f"{job.name}, {model.appearance.title(key[1])}" if key in bad_cells else job.name
        self._offer_product(key)
        for button in self.day_first, self.month_first:
            button.setVisible(key in self._ambiguous)
        if key in self._ambiguous:
            self._ask(where, bad_cells[key].text, self._ambiguous[key])
            return
        reason = bad_cells[key].reason if key in bad_cells else why_untimed(model.instance, job)
        text, offer = f"{where}: {reason}", self.tr("Show")
        if len(self._keys) > 1:
            text = self.tr("{0:,} cells need correcting. {1}").format(len(self._keys), text)
            offer = self.tr("Next")
        self.notice.say(text, "bad", Offer(offer, self.go_to_next))

    def _offer_product(self, key: CellKey) -> None:
        instance = self._model.instance
        name = self._model.draft.text(*key) if key[1] == PRODUCT and instance.catalogue else ""
        self._product = "" if name_problem(name) else name
        is_listed = instance.product_named(name) is not None
        self._meant = None if is_listed or not name else products.similar_product(instance, name)
        self.add_product.setVisible(bool(self._product))
        self.add_product.setText(
            self.tr("Go to &Product") if is_listed else self.tr("Add to &Products")
        )
        self.correct_product.setVisible(bool(self._meant))
        meant = self.fontMetrics().elidedText(self._meant or "", Qt.TextElideMode.ElideMiddle, 140)
        self.correct_product.setText(self.tr('&Use "{0}"').format(meant.replace("&", "&&")))

    def _correct_product(self) -> None:
        """In every order that has the same slip."""
        draft, meant = self._model.draft, self._meant or ""
        keys = (key for key in self._keys if key[1] == PRODUCT)
        texts = {key: meant for key in keys if draft.text(*key) == self._product}
        self._sheet.setFocus()
        self._model.apply(self.tr("Correct Product"), lambda d: d.with_texts(texts))

    def _add_product(self) -> None:
        name = self._product
        if self._model.apply(
            self.tr("Add Product"), lambda d: d.with_plan(products.list_products(d.plan, [name]))
        ):
            self.product_wanted.emit(name)

    def _ask(self, where: str, typed: str, date: AmbiguousDate) -> None:
        text = self.tr('{0}: which date is "{1}"?').format(where, typed)
        if len(self._ambiguous) > 1:
            text += " " + self.tr("The answer settles all {0:,}.").format(len(self._ambiguous))
        self.notice.say(text, "warning")
        self.day_first.setText(self.tr("&Day first: {0}").format(_long(date.day_first)))
        self.month_first.setText(self.tr("&Month first: {0}").format(_long(date.month_first)))

    def _answer(self, day_first: bool, *_: object) -> None:
        self._sheet.setFocus()
        texts = {key: self._model.draft.text(*key) for key in self._ambiguous}
        self._model.apply(self.tr("Set Dates"), lambda d: d.with_texts(texts, day_first))


def _long(date: datetime) -> str:
    return QLocale().toString(QDate(date.year, date.month, date.day), "d MMM yyyy")
