"""The document's jobs as a sheet, with one empty row at the end for the next job."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from PySide6.QtCore import QObject, Qt, Signal

from nwfs_engine import InputError, Instance
from nwfs_engine._edits import all_products, deleted, inserted
from nwfs_gui.document import BadCell, CellKey, Document
from nwfs_gui.grid.appearance import Appearance
from nwfs_gui.grid.columns import DUE, NAME, ON_HOLD, PRODUCT, TOTAL, fields_for, stage_columns
from nwfs_gui.grid.draft import Draft
from nwfs_gui.grid.explanations import explain_cell, explain_field, explain_row
from nwfs_gui.grid.pasting import has_headers, landing_fields
from nwfs_gui.sheet.clipboard import Clip
from nwfs_gui.sheet.model import Area, Cell, Place, SheetModel

_MOST_TITLES = 5


class JobsModel(SheetModel):
    # The clipboard's text is a whole table, for the importer to read.
    table_pasted = Signal(str)
    # The first cell that an Undo changed.
    undone = Signal(int, int)
    # The plan changed, but no cell did. The totals still depend on the order.
    reordered = Signal()

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.draft = Draft(document.plan, document.bad_cells)
        self._refresh()
        document.changed.connect(self._refresh)
        document.undone.connect(self._notice_undo)

    @property
    def instance(self) -> Instance:
        return self.draft.plan.instance

    def _refresh(self) -> None:
        if self._document.plan.instance is not self.instance:
            self.invalidated.emit()
        self._before, self.draft = self.draft, Draft(self._document.plan, self._document.bad_cells)
        self.appearance = Appearance(self.draft)
        self.fields = fields_for(self.instance)
        if self.rowCount() and self._looks_as_before():
            self.reordered.emit()
            self.column_restyled.emit(self.fields.index(DUE))
        else:
            self.show_size(len(self.instance.jobs) + 1, len(self.fields))

    def _looks_as_before(self) -> bool:
        """But for late dates. Repainting a screenful of cells takes longer than the chart does."""
        before = self._before
        return before.plan.instance is self.instance and before.bad_cells == self.draft.bad_cells

    def _notice_undo(self) -> None:
        if key := self.draft.first_difference(self._before):
            self.undone.emit(key[0], self.fields.index(key[1]))

    def apply(self, label: str, change: Callable[[Draft], Draft]) -> bool:
        """Make `change` one undo step, or report why it cannot be made."""
        try:
            draft = change(self.draft)
        except InputError as error:
            self.reported.emit(error.problems[0], True)
            return False
        self._document.edit(label, draft.plan, draft.bad_cells)
        return True

    def cell(self, row: int, column: int) -> Cell:
        return self.appearance.cell(row, self.field_at(column))

    def heading(self, orientation: Qt.Orientation, section: int) -> Cell:
        if orientation == Qt.Orientation.Vertical:
            return self.appearance.row_heading(section)
        field = self.field_at(section)
        return Cell(self.appearance.title(field), number=field not in (NAME, PRODUCT), bold=True)

    def text(self, row: int, column: int) -> str:
        return self.draft.text(row, self.field_at(column))

    def explain(self, row: int, column: int) -> str:
        return explain_cell(self.appearance, row, self.field_at(column))

    def explain_heading(self, orientation: Qt.Orientation, section: int) -> str:
        if orientation == Qt.Orientation.Vertical:
            return explain_row(self.appearance, section)
        return explain_field(self.instance, self.field_at(section))

    def field_at(self, column: int) -> int | str:
        # While columns are being removed, Qt may still ask about one that has gone.
        return self.fields[min(column, len(self.fields) - 1)]

    def filled(self) -> Place:
        return len(self.instance.jobs) - 1, len(self.fields) - 1

    def suggestions(self, column: int) -> Iterable[str]:
        return all_products(self.instance) if self.fields[column] == PRODUCT else ()

    def refusal(self, row: int, column: int) -> str | None:
        if self.fields[column] == TOTAL:
            return self.tr("The total is worked out from the job's times.")
        return self._pin_refusal(row, self.fields[column])

    def _pin_refusal(self, row: int, field: int | str) -> str | None:
        fixed = isinstance(field, int) or field in (PRODUCT, ON_HOLD)
        if not fixed or row not in self.appearance.pinned_units:
            return None
        text = self.tr('"{0}" is pinned, so this cannot change. Unpin it in the Schedule menu.')
        return text.format(self.instance.jobs[row].name)

    def write(self, texts: Mapping[Place, str], label: str) -> None:
        keyed = {(row, self.fields[column]): text for (row, column), text in texts.items()}
        self.apply(label, lambda draft: self._entered(draft, keyed))

    def _entered(self, draft: Draft, texts: Mapping[CellKey, str]) -> Draft:
        changes = draft.changes(texts)
        try:
            entered = draft.with_texts(changes)
        except InputError as error:
            (key, *others), rows = changes, len(draft.plan.instance.jobs)
            if others or key[0] >= rows or key[0] in self.appearance.pinned_units:
                raise
            # With one cell changed, that cell is to blame, and what was typed is not lost.
            entered = draft.with_bad_cell(key, BadCell(changes[key], error.problems[0]))
        for key in entered.bad_cells.keys() - draft.bad_cells.keys():
            if reason := self._pin_refusal(*key):
                raise InputError(reason)
        return entered

    def clear(self, areas: Sequence[Area], label: str) -> None:
        """Clearing whole rows deletes their jobs, since a job cannot be blank."""
        jobs = len(self.instance.jobs)
        if all(len(area.columns) == len(self.fields) for area in areas):
            layout = deleted(jobs, {row for area in areas for row in area.rows})
            self.apply(label, lambda draft: draft.with_jobs(layout))
        else:
            self.write({place: "" for area in areas for place in area.places()}, label)

    def paste(self, clip: Clip, area: Area) -> Area | None:
        (top, left), machines = area.first, len(self.instance.machines)
        among_details = left > stage_columns(self.instance)[-1] and left + clip.width <= len(
            self.fields
        )
        is_empty = not (self.instance.jobs or self.instance.catalogue)
        first_table = is_empty and clip.width > 1 and not clip.ours
        if first_table or (not among_details and has_headers(clip)):
            self.table_pasted.emit(clip.text)
            return None
        whole_rows = len(area.columns) == len(self.fields)
        block = clip.tiled(len(area.rows), clip.width if whole_rows else len(area.columns))
        if len(block[0]) > clip.width:
            fields = self.fields[left : left + len(block[0])]
        else:
            fields = landing_fields(block, left, self.instance, clip.ours)
        if len(fields) < len(block[0]):
            message = self.tr("The pasted cells are {0} columns wide, and only {1} fit here.")
            self.reported.emit(message.format(len(block[0]), len(fields)), True)
            return None
        if not self.within_reach(len(block) * len(fields)):
            return None
        texts = {
            (row, field): text
            for row, line in enumerate(block, top)
            for field, text in zip(fields, line, strict=True)
        }
        extra = sum(isinstance(field, int) and field >= machines for field in fields)

        def pasted(draft: Draft) -> Draft:
            wide = draft.with_stages(inserted(machines, machines, extra)) if extra else draft
            return self._entered(wide, texts)

        if not self.apply(self.tr("Paste"), pasted):
            return None
        if extra:
            self.reported.emit(
                self.tr("Machines added to fit the paste: {0}.").format(extra), False
            )
        elif fields != self.fields[left : left + len(fields)]:
            titles = ", ".join(map(self.appearance.title, fields[:_MOST_TITLES]))
            more = "…" if fields[_MOST_TITLES:] else "."
            self.reported.emit(self.tr("Pasted as {0}").format(titles) + more, False)
        right = max(map(self.fields.index, fields))
        return Area.between((top, left), (top + len(block) - 1, right))
