"""A sheet on part of the plan that takes an edit whole or not at all."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from PySide6.QtCore import QObject, Qt

from nwfs_engine import InputError, Instance, Plan
from nwfs_gui.document import BadCell, Document
from nwfs_gui.grid.draft import Draft
from nwfs_gui.sheet.clipboard import Clip
from nwfs_gui.sheet.model import Area, Cell, Place, SheetModel

Texts = Mapping[Place, str]


class StrictModel(SheetModel):
    """A refused text stays in its cell, in red, so that it can be corrected and not retyped."""

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.instance: Instance = document.plan.instance
        self._refused: dict[Place, BadCell] = {}
        document.changed.connect(self._follow)

    def titles(self) -> Sequence[Cell]:
        raise NotImplementedError

    def count_rows(self) -> int:
        """Called whenever there is a new instance."""
        raise NotImplementedError

    def look(self, row: int, column: int) -> Cell:
        raise NotImplementedError

    def value(self, row: int, column: int) -> str:
        raise NotImplementedError

    def describe(self, row: int, column: int) -> str:
        raise NotImplementedError

    def row_name(self, row: int) -> str:
        raise NotImplementedError

    def edited(self, plan: Plan, texts: Texts) -> Plan:
        """Raises InputError."""
        raise NotImplementedError

    @property
    def why_refused(self) -> str:
        """About the text that stays in its cell; empty if there is none."""
        return next((cell.reason for cell in self._refused.values()), "")

    def show_all(self) -> None:
        self._titles = self.titles()
        self.show_size(self.count_rows(), len(self._titles))

    def apply(self, label: str, change: Callable[[Plan], Plan]) -> str | None:
        """Make `change` one undo step; or report, and return, why it cannot be made."""
        document = self.document
        try:
            draft = Draft(document.plan, document.bad_cells).with_plan(change(document.plan))
        except InputError as error:
            self.reported.emit(self.tr("Not changed. {0}").format(error.problems[0]), True)
            return error.problems[0]
        document.edit(label, draft.plan, draft.bad_cells)
        return None

    @contextmanager
    def naming(self, row: int, column: int) -> Iterator[None]:
        """Puts the cell's name in front of what is wrong with it."""
        try:
            yield
        except ValueError as error:
            reason = error.problems[0] if isinstance(error, InputError) else f"it {error}."
            raise InputError(
                f"{self.row_name(row)}, {self._titles[column].text}: {reason}"
            ) from error

    def write(self, texts: Texts, label: str) -> None:
        self.enter(texts, label)

    def enter(self, texts: Texts, label: str) -> bool:
        texts = {place: text for place, text in texts.items() if not self.refusal(*place)}
        self._refused = {}
        self.reported.emit("", False)
        reason = self.apply(label, lambda plan: self.edited(plan, texts))
        if reason and len(texts) == 1:
            self._refused = {place: BadCell(text, reason) for place, text in texts.items() if text}
        self.show_all()
        return reason is None

    def clear(self, areas: Sequence[Area], label: str) -> None:
        self.enter({place: "" for area in areas for place in area.places()}, label)

    def paste(self, clip: Clip, area: Area) -> Area | None:
        block, (top, left) = clip.tiled(len(area.rows), len(area.columns)), area.first
        filled = Area.between(area.first, (top + len(block) - 1, left + len(block[0]) - 1))
        if filled.last[1] >= self.columnCount() or not self.has_room(filled.last[0]):
            text = self.tr("{0} × {1} cells do not fit here. Select their first cell.")
            self.reported.emit(text.format(len(block), len(block[0])), True)
            return None
        if not self.within_reach(filled.size):
            return None
        texts = {(r, c): block[r - top][c - left] for r, c in filled.places()}
        return filled if self.enter(texts, self.tr("Paste")) else None

    def has_room(self, row: int) -> bool:
        return True

    def cell(self, row: int, column: int) -> Cell:
        if refused := self._refused.get((row, column)):
            return Cell(refused.text, bad=True)
        return self.look(row, column)

    def text(self, row: int, column: int) -> str:
        refused = self._refused.get((row, column))
        return refused.text if refused else self.value(row, column)

    def explain(self, row: int, column: int) -> str:
        refused = self._refused.get((row, column))
        return refused.reason if refused else self.describe(row, column)

    def heading(self, orientation: Qt.Orientation, section: int) -> Cell:
        if orientation == Qt.Orientation.Horizontal:
            # While columns are being removed, Qt may still ask about one that has gone.
            return replace(self._titles[min(section, len(self._titles) - 1)], bold=True)
        is_new = section > self.filled()[0]
        return Cell("+" if is_new else str(section + 1), number=True, muted=True)

    def explain_heading(self, orientation: Qt.Orientation, section: int) -> str:
        return self.heading(orientation, section).text

    def _follow(self) -> None:
        if self.document.plan.instance is not self.instance:
            self.instance, self._refused = self.document.plan.instance, {}
            self.invalidated.emit()
            self.show_all()
