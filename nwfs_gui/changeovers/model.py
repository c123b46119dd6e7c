"""The changeovers of one machine, or of all, as a sheet: from a row's product to a column's."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QObject, Qt

from nwfs_engine import Changeover, InputError
from nwfs_engine._edits import ChangeoverMatrix, Key, all_products, set_changeovers
from nwfs_engine._model import ANY, SAME, START
from nwfs_gui.changeovers.pasting import is_blank, labelled_cells
from nwfs_gui.document import Document
from nwfs_gui.grid.numbers import read_time, typed_number
from nwfs_gui.sheet.clipboard import Clip
from nwfs_gui.sheet.model import Area, Cell, Place, SheetModel
from nwfs_gui.text.time_text import exact_text

_MOST_LISTED = 4


class ChangeoversModel(SheetModel):
    """Products come first on both edges, so a pasted square of times fits at the top left."""

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document, self._instance = document, document.plan.instance
        self.machine = ANY
        self.matrix = ChangeoverMatrix(())
        self._entries: Sequence[Changeover] = ()
        self.sources: list[str] = []
        self.targets: list[str] = []

    def show(self, machine: str, from_filter: str = "", to_filter: str = "") -> None:
        """Catch up with the document, showing only products whose names hold the filters."""
        if self._instance is not self._document.plan.instance or machine != self.machine:
            self.invalidated.emit()
        self.machine, self._instance = machine, self._document.plan.instance
        if self._entries is not self._instance.changeovers:
            self._entries = self._instance.changeovers
            self.matrix = ChangeoverMatrix(self._entries)
        products = all_products(self._instance)
        self.sources, self.targets = (
            [name for name in products if wanted.casefold() in name.casefold()]
            for wanted in (from_filter, to_filter)
        )
        if products:
            self.sources += [ANY, START]
            self.targets += [ANY]
        self.show_size(len(self.sources), len(self.targets))

    def key(self, row: int, column: int) -> Key:
        return self.machine, _at(self.sources, row), _at(self.targets, column)

    def cell(self, row: int, column: int) -> Cell:
        machine, before, after = key = self.key(row, column)
        entry, own = self.matrix.applying(*key), key in self.matrix.own
        return Cell(
            typed_number(entry.time if entry else 0),
            number=True,
            bold=own,
            muted=not own,
            italic=not own,
            shaded=before in (after, ANY, START) or after == ANY,
            flagged=machine == ANY and bool(self.matrix.exceptions(before, after)),
        )

    def heading(self, orientation: Qt.Orientation, section: int) -> Cell:
        across = orientation == Qt.Orientation.Horizontal
        name = _at(self.targets if across else self.sources, section)
        return Cell(self.title(name), number=across, italic=name in (ANY, START))

    def title(self, name: str) -> str:
        titles = {ANY: self.tr("Any"), START: self.tr("First set-up"), SAME: self.tr("the same")}
        return titles.get(name, name)

    def text(self, row: int, column: int) -> str:
        """An inherited time is copied too, so that the matrix is whole in Excel."""
        return self.cell(row, column).text

    def findable(self, row: int, column: int) -> str:
        """A product is found at the start of its row."""
        name = "" if column else self.title(self.sources[row])
        return f"{name} | {self.text(row, column)}"

    def explain(self, row: int, column: int) -> str:
        machine, before, after = key = self.key(row, column)
        entry = self.matrix.applying(*key)
        time = exact_text(self._instance, entry.time if entry else 0)
        lines = [f"{self._pair(before, after)}: {time}"]
        if entry is None:
            lines.append(self.tr("No changeover is set."))
        elif key not in self.matrix.own:
            where = self.tr("all machines") if entry.machine == ANY else entry.machine
            source = self._pair(entry.from_product, entry.to_product)
            lines.append(self.tr("Inherited from {0} on {1}.").format(source, where))
        exceptions = self.matrix.exceptions(before, after) if machine == ANY else []
        lines += [
            self.tr("On {0}: {1}").format(other.machine, exact_text(self._instance, other.time))
            for other in exceptions
        ]
        return "\n".join(lines)

    def explain_heading(self, orientation: Qt.Orientation, section: int) -> str:
        across = orientation == Qt.Orientation.Horizontal
        name = _at(self.targets if across else self.sources, section)
        if name == START:
            return self.tr("Set-up before the first job")
        if name == ANY:
            return self.tr("Applies to every product that has no time of its own here")
        return (self.tr("To {0}") if across else self.tr("From {0}")).format(name)

    def with_headings(
        self, block: list[list[str]], rows: Sequence[int], columns: Sequence[int]
    ) -> list[list[str]]:
        titles = [self.tr("From \\ To"), *(self.targets[column] for column in columns)]
        return [
            titles,
            *([self.sources[row], *line] for row, line in zip(rows, block, strict=True)),
        ]

    def write(self, texts: Mapping[Place, str], label: str) -> None:
        self.enter({self.key(*place): text for place, text in texts.items()}, label)

    def clear(self, areas: Sequence[Area], label: str) -> None:
        rows, columns = (
            {n: i for i, n in enumerate(names)} for names in (self.sources, self.targets)
        )
        cleared = {
            (machine, before, after): ""
            for machine, before, after in self.matrix.own
            if machine == self.machine
            and any(area.holds(rows.get(before, -1), columns.get(after, -1)) for area in areas)
        }
        self.enter(cleared, label)

    def paste(self, clip: Clip, area: Area) -> Area | None:
        if not self.within_reach(len(clip.rows) * clip.width):
            return None
        if not clip.ours and (cells := labelled_cells(clip.rows, self.machine, self._instance)):
            if self.enter(cells, self.tr("Paste Changeovers")):
                count = sum(not is_blank(text) for text in cells.values())
                self.reported.emit(self.tr("Times pasted by name: {0:,}.").format(count), False)
            return None
        block, (top, left) = clip.tiled(len(area.rows), len(area.columns)), area.first
        filled = Area.between(area.first, (top + len(block) - 1, left + len(block[0]) - 1))
        # A block that spills from the products into Any was put in the wrong place.
        spills = (len(self.sources) - 2 in filled.rows[1:] and top) or (
            len(self.targets) - 1 in filled.columns[1:] and left
        )
        if not self.hasIndex(*filled.last) or (spills and not clip.ours):
            text = self.tr(
                "{0} × {1} times do not fit here. Select their first cell, or copy the product"
                " names with them."
            )
            self.reported.emit(text.format(len(block), len(block[0])), True)
            return None
        if not self.within_reach(filled.size):
            return None
        texts = {self.key(r, c): block[r - top][c - left] for r, c in filled.places()}
        return filled if self.enter(texts, self.tr("Paste Changeovers")) else None

    def enter(self, texts: Mapping[Key, str], label: str) -> bool:
        """All or nothing, as one undo step. A blank clears its cell."""
        times: dict[Key, float | None] = {}
        problems = []
        for key, text in texts.items():
            try:
                times[key] = None if is_blank(text) else read_time(text, self._instance.unit)
            except ValueError as error:
                problems.append(self.tr("{0}: the time {1}.").format(self._pair(*key[1:]), error))
        try:
            if problems:
                raise InputError(*problems)
            self._document.edit(label, set_changeovers(self._document.plan, times))
        except InputError as error:
            listed, more = error.problems[:_MOST_LISTED], len(error.problems) - _MOST_LISTED
            rest = [self.tr("And {0:,} more.").format(more)] if more > 0 else []
            self.reported.emit(" ".join([self.tr("Nothing was changed."), *listed, *rest]), True)
            return False
        return True

    def _pair(self, before: str, after: str) -> str:
        return f"{self.title(before)} → {self.title(after)}"


def _at(names: Sequence[str], index: int) -> str:
    # While rows are being removed, Qt may still ask about one that has gone.
    return names[index] if index < len(names) else ANY
