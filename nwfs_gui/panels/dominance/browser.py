"""The list and the map of flagged pairs, beside the explanation of the chosen one."""

from PySide6.QtCore import QEvent, QModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QSplitter,
    QStackedWidget,
    QTableView,
    QTextBrowser,
)

from nwfs_gui.look import colours
from nwfs_gui.panels.dominance.listing import Listing
from nwfs_gui.panels.dominance.models import PairList, PairMap
from nwfs_gui.panels.dominance.wording import DominanceWording
from nwfs_gui.sheet.tables import add_table_keys


class PairBrowser(QSplitter):
    """`entry` is the pair being explained; `picked` follows the user's choice of one."""

    picked = Signal()

    def __init__(self, wording: DominanceWording) -> None:
        super().__init__()
        self.listing: Listing | None = None
        self.entry: int | None = None
        self._wording = wording
        self._choosing = False
        self._models: dict[QTableView, PairList | PairMap] = {}
        self.list = self._table(PairList(self, wording), self.tr("Flagged pairs"))
        self.map = self._table(PairMap(self, wording), self.tr("Map of flagged pairs"))
        self._lay_out_list()
        self._lay_out_map()
        self.explanation = QTextBrowser()
        self.explanation.setAccessibleName(self.tr("Why the pair is flagged"))
        self.explanation.document().setDocumentMargin(8)

        self._views = QStackedWidget()
        self._views.addWidget(self.list)
        self._views.addWidget(self.map)
        self.addWidget(self._views)
        self.addWidget(self.explanation)
        self.setChildrenCollapsible(False)
        self.setSizes([1100, 900])

    def show_map(self, on: bool) -> None:
        self._views.setCurrentWidget(self.map if on else self.list)
        self._scroll_to_choice()

    def show_listing(self, listing: Listing) -> None:
        """Stays on the same two jobs if they are still flagged."""
        rows = self.chosen_rows()
        self.listing = listing
        for model in self._models.values():
            model.show_listing(listing)
        digits = len(str(len(listing.found.instance.jobs)))
        width = self.fontMetrics().horizontalAdvance("0" * max(digits, 2)) + 14
        self.map.horizontalHeader().setDefaultSectionSize(width)
        kinds = [listing.kind_of[row] for row in rows if row in listing.kind_of]
        entry = listing.entry_at(*kinds) if len(kinds) == 2 else None
        self._choose(int(listing.entries[0]) if entry is None and len(listing.entries) else entry)

    def forget_choice(self) -> None:
        self.entry = None

    def chosen_rows(self) -> tuple[int, ...]:
        """A job row for each side of the pair being explained."""
        if self.listing is None or self.entry is None:
            return ()
        kinds = (self.listing.first[self.entry], self.listing.second[self.entry])
        return tuple(self.listing.found.kinds[kind][0] for kind in kinds)

    def mark_job(self, row: int | None) -> None:
        """Tint the pairs of job `row`, and go to one of them unless already on one."""
        listing = self.listing
        kind = listing.kind_of.get(row) if listing and row is not None else None
        for view, model in self._models.items():
            model.marked_kind = kind
            view.viewport().update()
        if listing and kind is not None:
            its_own = (listing.first == kind) | (listing.second == kind)
            if its_own.any() and (self.entry is None or not its_own[self.entry]):
                self._choose(int(listing.entries[its_own[listing.entries].argmax()]))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.listing:
            self._explain()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._scroll_to_choice()

    def _scroll_to_choice(self) -> None:
        for view in self._models:
            view.scrollTo(view.currentIndex())

    def _table(self, model: PairList | PairMap, name: str) -> QTableView:
        table = QTableView()
        table.setModel(model)
        self._models[table] = model
        table.setAccessibleName(name)
        table.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        table.setTabKeyNavigation(False)
        add_table_keys(table)
        table.setWordWrap(False)
        table.setCornerButtonEnabled(False)
        for header in (table.horizontalHeader(), table.verticalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
            header.setSectionsClickable(False)
            header.setHighlightSections(False)
            header.setMinimumSectionSize(12)
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        table.selectionModel().currentChanged.connect(self._on_current_changed)
        return table

    def _lay_out_list(self) -> None:
        self.list.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.list.setShowGrid(False)
        self.list.setIconSize(QSize(13, 13))
        self.list.verticalHeader().hide()
        header = self.list.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        for column in (0, 1):
            header.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(2, 21 * self.fontMetrics().averageCharWidth())

    def _lay_out_map(self) -> None:
        names = self.map.verticalHeader()
        names.setMaximumWidth(24 * self.fontMetrics().averageCharWidth())
        names.setTextElideMode(Qt.TextElideMode.ElideRight)

    def _on_current_changed(self, index: QModelIndex) -> None:
        model = index.model()
        if not self._choosing and isinstance(model, PairList | PairMap):
            self._choose(model.entry(index))
            self.picked.emit()

    def _choose(self, entry: int | None) -> None:
        self.entry = entry
        if entry is not None:
            # Blocking the selection model's signals would also keep its view from repainting.
            self._choosing = True
            for view, model in self._models.items():
                if model.entry(view.currentIndex()) != entry:
                    view.setCurrentIndex(model.index_of(entry))
            self._choosing = False
        self._explain()

    def _explain(self) -> None:
        if self.listing and self.entry is not None:
            muted = colours.muted(self.palette())
            self.explanation.setHtml(self._wording.explanation(self.listing, self.entry, muted))
        else:
            self.explanation.setPlainText(
                self.tr(
                    "No rule flags this pair. In a marked cell, the job of the row may always go "
                    "directly before the job of the column."
                )
            )
