"""Copy, cut, paste, clear, fill and find, on a sheet's selection."""

from functools import cached_property, partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QMenu

from nwfs_gui.sheet.clipboard import read_clipboard, write_clipboard
from nwfs_gui.sheet.finding import FindBar
from nwfs_gui.sheet.model import Area
from nwfs_gui.sheet.view import SheetView


class SheetCommands(QObject):
    def __init__(self, view: SheetView) -> None:
        super().__init__(view)
        self._view, self._model = view, view.sheet_model

    @cached_property
    def find_bar(self) -> FindBar:
        return FindBar(self._view, self._model.findable, self._view.go_to)

    def find_text(self) -> None:
        self._view.commit_editor()
        self.find_bar.open()

    def add_to(self, menu: QMenu, clear_text: str) -> None:
        menu.addAction(self.tr("Cu&t"), self.cut)
        menu.addAction(self.tr("&Copy"), self.copy)
        menu.addAction(self.tr("Copy Table with &Headers"), self.copy_table)
        menu.addAction(self.tr("&Paste"), self.paste)
        menu.addAction(clear_text, self.clear)
        menu.addSeparator()

    def offer_choices(self) -> None:
        """The menu of the cursor's cell. A choice goes into every selected cell of its column."""
        view, (row, column) = self._view, self._view.cursor_place
        rows = {r for area in self._selection() if column in area.columns for r in area.rows}
        menu = QMenu(view)
        for title, text in self._model.choices(row, column).items():
            texts = {(selected, column): text for selected in rows}
            write = partial(self._model.write, texts, self.tr("Choice"))
            menu.addAction(title.replace("&", "&&"), write)
        menu.addSeparator()
        menu.addAction(self.tr("Type…"), partial(view.open_editor))
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(view.viewport().mapToGlobal(view.cell_rect(row, column).bottomLeft()))

    def copy(self, with_headers: bool = False) -> bool:
        """Separate areas are copied as one block of their rows and columns."""
        model, areas = self._model, self._selection()
        rows = sorted({row for area in areas for row in area.rows})
        columns = sorted({column for area in areas for column in area.columns})
        if not areas or not model.within_reach(len(rows) * len(columns)):
            return False
        block = [[model.text(row, column) for column in columns] for row in rows]
        if with_headers:
            block = model.with_headings(block, rows, columns)
        write_clipboard(block, with_headers)
        return True

    def copy_table(self) -> None:
        self._view.selectAll()
        self.copy(with_headers=True)

    def cut(self) -> None:
        if self.copy():
            self._model.clear(self._selection(), self.tr("Cut"))

    def clear(self) -> None:
        self._model.clear(self._selection(), self.tr("Clear"))

    def paste(self) -> None:
        areas, clip = self._selection(), read_clipboard()
        if clip is None:
            self._model.reported.emit(self.tr("The clipboard holds no cells to paste."), True)
        elif areas and (filled := self._model.paste(clip, areas[-1])):
            self._view.select_areas([filled])
            self._view.reveal(*filled.first)

    def fill_down(self) -> None:
        self._fill_from_edge(Qt.Orientation.Vertical, self.tr("Fill Down"))

    def fill_right(self) -> None:
        self._fill_from_edge(Qt.Orientation.Horizontal, self.tr("Fill Right"))

    def fill(self, source: Area, target: Area) -> None:
        """Repeat `source` across `target`."""
        self._fill([(source, target)], self.tr("Fill"))

    def _fill_from_edge(self, orientation: Qt.Orientation, label: str) -> None:
        """From each area's first row or column, or if it has only one, from the one before."""
        across = orientation == Qt.Orientation.Horizontal
        fills = []
        for area in self._selection():
            span = area[across]
            edge = span[0] if len(span) > 1 else max(span[0] - 1, 0)
            line = range(edge, edge + 1)
            fills.append((Area(area.rows, line) if across else Area(line, area.columns), area))
        self._fill(fills, label)

    def _fill(self, fills: list[tuple[Area, Area]], label: str) -> None:
        if not self._model.within_reach(sum(target.size for _, target in fills)):
            return
        texts = {}
        for source, target in fills:
            block = [[self._model.text(r, c) for c in source.columns] for r in source.rows]
            top, left = source.first
            for row, column in target.places():
                if not source.holds(row, column):
                    line = block[(row - top) % len(block)]
                    texts[row, column] = line[(column - left) % len(line)]
        self._model.write(texts, label)

    def _selection(self) -> list[Area]:
        self._view.commit_editor()
        return self._view.areas()
