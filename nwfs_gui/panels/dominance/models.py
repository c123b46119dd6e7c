"""The flagged pairs as a list and as a job × job map."""

from html import escape
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QIcon
from PySide6.QtWidgets import QWidget

from nwfs_gui.look import colours
from nwfs_gui.look.icons import icon
from nwfs_gui.panels.dominance.listing import Listing, Rule
from nwfs_gui.panels.dominance.wording import DominanceWording

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

RULE_COLOURS = {
    Rule.THEOREM: QColor("#009e73"),
    Rule.GENERAL: QColor("#d9b8ec"),
    Rule.TWINS: QColor("#8c939d"),
}
_ROOT = QModelIndex()


class _ListingModel(QAbstractTableModel):
    """`marked_kind` is that of the job selected in the window."""

    def __init__(self, owner: QWidget, wording: DominanceWording) -> None:
        super().__init__(owner)
        self.listing: Listing | None = None
        self.marked_kind: int | None = None
        self._owner, self._wording = owner, wording

    def show_listing(self, listing: Listing | None) -> None:
        self.beginResetModel()
        self.listing = listing
        self.endResetModel()

    def _tooltip(self, listing: Listing, entry: int) -> str:
        lines = (self._wording.claim(listing, entry), self._wording.rule(listing, entry))
        return f"<qt>{'<br>'.join(map(escape, lines))}</qt>"

    def _tint(self, *kinds: int) -> QColor | None:
        if self.marked_kind not in kinds:
            return None
        palette = self._owner.palette()
        return colours.blend(palette.base().color(), palette.highlight().color(), 0.16)


class PairList(_ListingModel):
    def entry(self, index: Index) -> int | None:
        return int(self.listing.entries[index.row()]) if self.listing and index.isValid() else None

    def index_of(self, entry: int) -> QModelIndex:
        return self.index(self.listing.line_of(entry), 0) if self.listing else _ROOT

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.listing.entries) if self.listing and not parent.isValid() else 0

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else 3

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole:
            return (self.tr("May go first"), self.tr("Directly before"), self.tr("Rule"))[section]
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        listing, entry, column = self.listing, self.entry(index), index.column()
        if listing is None or entry is None:
            return None
        first, second = int(listing.first[entry]), int(listing.second[entry])
        if role == Role.DisplayRole:
            if column == 2:
                return self._wording.rule(listing, entry)
            if column == 1 and first == second:
                return self.tr("each other")
            return self._wording.names(listing, second if column else first)
        if role == Role.DecorationRole and column == 2:
            return RULE_COLOURS[Rule(listing.rules[entry])]
        if role == Role.DecorationRole and column == 0 and entry in listing.swaps:
            return self._warning_sign()
        if role == Role.AccessibleDescriptionRole and entry in listing.swaps:
            return self.tr("The wrong way round in this sequence")
        if role == Role.ToolTipRole:
            return self._tooltip(listing, entry)
        return self._tint(first, second) if role == Role.BackgroundRole else None

    def _warning_sign(self) -> QIcon:
        palette, sign = self._owner.palette(), QIcon()
        sign.addPixmap(icon("warning", colours.warning(palette)).pixmap(32))
        selected = icon("warning", palette.highlightedText().color())
        sign.addPixmap(selected.pixmap(32), QIcon.Mode.Selected)
        return sign


class PairMap(_ListingModel):
    """The job of a row may go directly before the job of a marked column.

    Jobs that are in no pair are left out, or the few marks would be lost in a large plan.
    """

    def entry(self, index: Index) -> int | None:
        if self.listing and index.isValid():
            return self.listing.entry_at(*self._kinds(index))
        return None

    def index_of(self, entry: int) -> QModelIndex:
        if self.listing is None:
            return _ROOT
        kinds = self.listing.first[entry], self.listing.second[entry]
        row, column = map(self.listing.paired_kinds.index, kinds)
        return self.index(row, column)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.listing.paired_kinds) if self.listing and not parent.isValid() else 0

    def columnCount(self, parent: Index = _ROOT) -> int:
        return self.rowCount(parent)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if self.listing is None or section >= self.rowCount():
            return None
        kind = self.listing.paired_kinds[section]
        if role == Role.ToolTipRole:
            return f"<qt>{escape(self._wording.names(self.listing, kind))}</qt>"
        if role != Role.DisplayRole:
            return None
        number = str(self.listing.found.kinds[kind][0] + 1)
        if orientation == Qt.Orientation.Horizontal:
            return number
        return f"{number}  {self._wording.names(self.listing, kind)}"

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        listing, entry = self.listing, self.entry(index)
        if listing is None or entry is None:
            return self._tint(*self._kinds(index)) if role == Role.BackgroundRole else None
        rule, wrong = Rule(listing.rules[entry]), entry in listing.swaps
        colour = colours.warning(self._owner.palette()) if wrong else RULE_COLOURS[rule]
        if role == Role.DisplayRole:
            return self._wording.letter(rule) + "!" * wrong
        if role == Role.BackgroundRole:
            return colour
        if role == Role.ForegroundRole:
            return colours.text_colour_on(colour)
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role == Role.AccessibleTextRole:
            return self._wording.claim(listing, entry)
        return self._tooltip(listing, entry) if role == Role.ToolTipRole else None

    def _kinds(self, index: Index) -> list[int]:
        places = index.row(), index.column()
        return [self.listing.paired_kinds[place] for place in places] if self.listing else []
