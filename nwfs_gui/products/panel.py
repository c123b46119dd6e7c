"""The Products tab."""

from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from nwfs_engine import Instance
from nwfs_engine._edits import deleted, duplicated, moved, products
from nwfs_gui.document import Document
from nwfs_gui.grid.furniture import bring_forward
from nwfs_gui.grid.list_view import ListSheet
from nwfs_gui.products.model import ProductsModel
from nwfs_gui.sheet.model import Area
from nwfs_gui.widgets.labels import plain_label
from nwfs_gui.widgets.notice import Notice, Offer


class ProductsPanel(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.model = ProductsModel(document, self)
        self.sheet = sheet = ListSheet(self.model, self.tr("Products and their times"), frozen=True)
        self.report = Notice(self.tr("About the last edit"))
        self.summary = plain_label(tone="muted", wrap=True)
        self.summary.setContentsMargins(6, 3, 6, 4)
        self._make_toolbar()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for widget in sheet.toolbar, sheet, self.report, self.summary:
            layout.addWidget(widget, stretch=widget is sheet)
        self.setFocusProxy(sheet)
        sheet.go_to(0, 0)
        sheet.row_header.draggable = True
        sheet.row_header.dropped.connect(self._move)
        self.model.invalidated.connect(self.report.hide)
        self.model.dataChanged.connect(self._refresh)
        self.model.reported.connect(self._report)
        self.model.changed_from.connect(self._tell_of_orders)
        document.replaced.connect(partial(sheet.go_to, 0, 0))

    def show_product(self, name: str) -> None:
        """Ready for its first time to be typed."""
        bring_forward(self)
        names = [product.name for product in self.model.instance.catalogue]
        self.sheet.go_to(names.index(name), 1)
        self.sheet.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _make_toolbar(self) -> None:
        sheet = self.sheet
        sheet.add_button(self.tr("Product"), self.tr("Add a product"), self._add)
        for text, command, icon_name, keys in (
            (self.tr("Du&plicate Products"), self._duplicate, "duplicate", "Ctrl+Shift+D"),
            (self.tr("&Delete Products"), self._delete, "delete", "Ctrl+Del"),
            (self.tr("Move Rows &Up"), partial(self._step, -1), "up", "Alt+Up"),
            (self.tr("Move Rows Do&wn"), partial(self._step, 1), "down", "Alt+Down"),
        ):
            sheet.add_row_command(text, command, icon_name, keys)
        sheet.toolbar.addSeparator()
        tip = self.tr("List every product that the jobs have, with its times. No time changes.")
        self.from_jobs = sheet.add_button(self.tr("Make from Jobs"), tip, self._list_jobs, "copy")

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self.sheet.fit_columns(range(self.model.columnCount()), {0: 14})
        unlisted = self.model.unlisted()
        self.from_jobs.setEnabled(bool(unlisted))
        if not self.model.instance.catalogue:
            text = self.tr(
                "Give each product's times once, and an order needs only a product, a quantity "
                "and a due date. Type or paste products here, or make the list from the jobs."
            )
        else:
            text = self.tr("Orders follow these times. Type - where a product skips a stage.")
            if unlisted:
                missing = self.tr('Ordered but not listed: {0:,}, such as "{1}".')
                text += "\n" + missing.format(len(unlisted), unlisted[0])
        self.summary.setText(text)

    def _report(self, text: str, refused: bool) -> None:
        self.report.say(text, "bad" if refused else "info") if text else self.report.hide()

    def _tell_of_orders(self, before: Instance) -> None:
        effect = products.effect_on_orders(before, self.model.instance)
        sentences = [
            text.format(count)
            for count, text in (
                (effect.changed, self.tr("Orders that changed with it: {0:,}.")),
                (effect.pinned, self.tr("Pinned orders, which keep their times: {0:,}.")),
                (effect.unlisted, self.tr("Orders that now have these times as their own: {0:,}.")),
            )
            if count
        ]
        offer = None
        if names := effect.first_batched:
            sentences.append(self.tr("The quantities already ordered were taken as batches."))
            recount = partial(products.counted_as_pieces, names=names)
            label = self.tr("Count as Pieces")
            offer = Offer(label, lambda: self.model.apply(label, recount))
        if sentences:
            self.report.say(" ".join(sentences), "info", offer)

    def _list_jobs(self) -> None:
        names = self.model.unlisted()
        if not self.model.apply(
            self.tr("Make Products"), lambda p: products.list_products(p, names)
        ):
            self._report(self.tr("Products added from the jobs: {0:,}.").format(len(names)), False)

    def _add(self) -> None:
        self.sheet.go_to(self._count, 0)
        self.sheet.open_editor(typed_over=True)

    def _duplicate(self) -> None:
        rows = self.sheet.rows()
        if self.model.arrange(self.tr("Duplicate Products"), duplicated(self._count, rows)):
            self.sheet.go_to(rows[-1] + 1, 0)

    def _delete(self) -> None:
        rows = self.sheet.rows()
        if self.model.arrange(self.tr("Delete Products"), deleted(self._count, rows)):
            self.sheet.go_to(rows[0], 0)

    def _step(self, step: int) -> None:
        rows = self.sheet.rows()
        self._move(rows[0] - 1 if step < 0 else rows[-1] + 2)

    def _move(self, before: int) -> None:
        rows, columns = self.sheet.rows(), self.sheet.areas()[-1].columns
        layout = moved(self._count, rows, before)
        if rows and self.model.arrange(self.tr("Move Products"), layout):
            first = layout.index(rows[0])
            self.sheet.select_areas([Area(range(first, first + len(rows)), columns)])

    @property
    def _count(self) -> int:
        return len(self.model.instance.catalogue)
