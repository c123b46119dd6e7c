"""Says beneath the grid what is wrong, and asks which way round a date is meant."""

from datetime import datetime
from functools import partial

from PySide6.QtCore import QDate, QLocale
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from nwfs_engine._files.reading import AmbiguousDate
from nwfs_gui.document import CellKey
from nwfs_gui.grid.columns import DUE
from nwfs_gui.grid.model import JobsModel
from nwfs_gui.grid.values import read_due
from nwfs_gui.sheet.view import SheetView
from nwfs_gui.widgets.notice import Notice, Offer


class BadCellNotice(QWidget):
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
        self._places = sorted((row, columns[field]) for row, field in bad_cells)
        self._collected, self._ambiguous = bad_cells, {}
        for key in (key for key in bad_cells if key[1] == DUE):
            try:
                read_due(bad_cells[key].text, model.instance, None)
            except ValueError as error:
                if isinstance(error, AmbiguousDate):
                    self._ambiguous[key] = error
        self._refresh()

    def _refresh(self) -> None:
        model, bad_cells = self._model, self._model.draft.bad_cells
        self.setVisible(bool(self._places))
        # The cursor can move while rows are being removed, before the places are collected again.
        if not self._places or bad_cells is not self._collected:
            return
        row, column = self._sheet.cursor_place
        key = row, model.field_at(column)
        if key not in bad_cells:
            row, column = self._places[0]
            key = next(iter(self._ambiguous), (row, model.field_at(column)))
        where = f"{model.instance.jobs[key[0]].name}, {model.appearance.title(key[1])}"
        for button in self.day_first, self.month_first:
            button.setVisible(key in self._ambiguous)
        if key in self._ambiguous:
            self._ask(where, bad_cells[key].text, self._ambiguous[key])
            return
        text, offer = f"{where}: {bad_cells[key].reason}", self.tr("Show")
        if len(bad_cells) > 1:
            text = self.tr("{0:,} cells need correcting. {1}").format(len(bad_cells), text)
            offer = self.tr("Next")
        self.notice.say(text, "bad", Offer(offer, self.go_to_next))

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
        self._model.apply(self.tr("Set Due Dates"), lambda d: d.with_texts(texts, day_first))


def _long(date: datetime) -> str:
    return QLocale().toString(QDate(date.year, date.month, date.day), "d MMM yyyy")
