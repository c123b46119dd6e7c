"""The Jobs tab: the grid with its toolbar, totals and notices."""

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QAction, QContextMenuEvent, QShowEvent
from PySide6.QtWidgets import (
    QMenu,
    QVBoxLayout,
    QWidget,
)

from nwfs_engine._files.reading import Loaded
from nwfs_gui.document import Document, Selection
from nwfs_gui.grid.actions import GridActions, fill_menu
from nwfs_gui.grid.columns import DUE, TOTAL, stage_columns
from nwfs_gui.grid.explanations import due_notice
from nwfs_gui.grid.furniture import bring_forward, jobs_toolbar, scroll_bar_for
from nwfs_gui.grid.model import JobsModel
from nwfs_gui.grid.problems import BadCellNotice
from nwfs_gui.grid.structure import Structure
from nwfs_gui.grid.table_paste import TablePaste
from nwfs_gui.grid.totals import TotalsRow
from nwfs_gui.grid.widths import ColumnWidths
from nwfs_gui.sheet.widget import Sheet
from nwfs_gui.widgets.labels import plain_label
from nwfs_gui.widgets.notice import Notice

_LEAST_WIDTH = 320


class JobsPanel(QWidget):
    # This product needs its times, which the Products tab takes.
    product_wanted = Signal(str)

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._unused = 0
        self._following = False
        self._fitted_to: object = None
        self.model = JobsModel(document, self)
        self.sheet = sheet = Sheet(self.model, frozen=True)
        sheet.setAccessibleName(self.tr("Jobs and their times on each machine"))
        sheet.row_header.draggable = sheet.column_header.draggable = True
        self.totals = TotalsRow(self.model, sheet)
        self.report = Notice(self.tr("About the last edit"))
        self.bad_cell_notice = BadCellNotice(self.model, sheet, self)
        self.summary = plain_label(wrap=True)
        self._widths = ColumnWidths(self.model, sheet, self.totals)
        self._structure = Structure(self.model, sheet)
        self._table_paste = TablePaste(self.model, sheet)
        self._actions = GridActions(sheet, self._structure, self)
        self.edit_actions: list[QAction | None] = self._actions.edit_menu
        self.setFocusProxy(sheet)
        self._lay_out()
        sheet.go_to(0, 0)
        self._connect()
        self._after_change()

    def take_orders(self, loaded: Loaded, replace: bool) -> None:
        """Orders that were read against this line, added or in the place of the others."""
        self._bring_forward()
        self._table_paste.take_orders(loaded, replace)

    def reason_not_to_solve(self) -> str | None:
        """A job without times would make any schedule a false promise. It is brought into view."""
        instance, rows = self.model.instance, list(self.model.draft.untimed)
        if not rows:
            return None
        self.show_first_bad_cell()
        one = self.tr('"{0}" has no times yet. Give it some, put it on hold or delete it.')
        many = self.tr('{1:,} jobs have no times yet, such as "{0}". Give them some first.')
        return (many if rows[1:] else one).format(instance.jobs[rows[0]].name, len(rows))

    def show_first_bad_cell(self) -> None:
        self._bring_forward()
        self.bad_cell_notice.go_to_first()

    def _lay_out(self) -> None:
        # Set outright, so that a long name in a notice cannot widen the pane.
        self.setMinimumWidth(_LEAST_WIDTH)
        self.summary.setContentsMargins(6, 3, 6, 4)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        toolbar = jobs_toolbar(self._actions)
        self._details = toolbar.addAction(self.tr("Product, Due ›"), self._show_details)
        self._details.setToolTip(self.tr("Go to the columns after the times, or back"))
        layout.addWidget(toolbar)
        layout.addWidget(self.sheet, stretch=1)
        below = (
            self.totals,
            scroll_bar_for(self.sheet),
            self.report,
            self.bad_cell_notice,
            self.summary,
        )
        for widget in below:
            layout.addWidget(widget)

    def _connect(self) -> None:
        document, sheet, structure = self._document, self.sheet, self._structure
        document.changed.connect(self._after_change)
        document.replaced.connect(self._start_afresh)
        document.selection_changed.connect(self._follow_selection)
        self.model.reported.connect(self._report)
        self.model.undone.connect(self._show_undone)
        self.model.table_pasted.connect(self._table_paste.read)
        self.bad_cell_notice.product_wanted.connect(self.product_wanted)
        self._actions.grid_needed.connect(self._bring_forward)
        sheet.selectionModel().currentChanged.connect(self._cursor_moved)
        sheet.selected.connect(self._share_selection)
        sheet.toggled.connect(structure.toggle_hold)
        sheet.row_header.dropped.connect(structure.move_jobs)
        sheet.column_header.dropped.connect(structure.move_machines)
        sheet.column_header.activated_section.connect(self._rename_column)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _after_change(self) -> None:
        self.report.hide()
        self._actions.show_for(self.model.instance)
        if self.isVisible():
            self._refresh()

    def _refresh(self) -> None:
        instance, bad_cells = self.model.instance, self._document.bad_cells
        # A new order alone changes nothing in the table but the changeover totals.
        if (instance, bad_cells) != self._fitted_to or instance.changeovers:
            self._fitted_to = instance, bad_cells
            self._unused = len(instance.unmatched_changeovers())
            self._widths.fit()
            later = (
                self.tr("Earliest start, Priority ›")
                if instance.catalogue
                else self.tr("Product, Due ›")
            )
            self._details.setText(later)
        self._summarise()

    def _start_afresh(self) -> None:
        self.sheet.go_to(0, 0)
        self.sheet.horizontalScrollBar().setValue(0)
        self._document.select(None)
        if not self.model.instance.jobs:
            self._bring_forward()
        if self.isVisible():
            self.sheet.setFocus()

    def _summarise(self) -> None:
        instance, bottleneck = self.model.instance, self.model.appearance.bottleneck
        lines = [] if bottleneck is None else [self.totals.describe(bottleneck)]
        if not instance.jobs:
            lines = [self.tr("Type a job's name to begin, or paste a table from Excel (Ctrl+V).")]
        if instance.catalogue and not instance.jobs:
            lines = [self.tr("Type or paste orders: a name, a product, a quantity and a due date.")]
        elif instance.catalogue:
            lines.append(
                self.tr("Grey times are the product's. Bold ones (*) are the order's own.")
            )
        # With due dates entered, the headline says this.
        undated = all(job.due is None for job in instance.jobs)
        if undated and self.model.field_at(self.sheet.cursor_place[1]) == DUE:
            lines.append(due_notice(instance))
        if self._unused:
            text = self.tr("Changeovers that apply to nothing: {0:,}. See the Changeovers tab.")
            lines.append(text.format(self._unused))
        self.summary.setText("\n".join(filter(None, lines)))

    def _report(self, text: str, refused: bool) -> None:
        self.report.say(text, "warning" if refused else "info")

    def _cursor_moved(self) -> None:
        if self.isVisible():
            self._summarise()

    def _share_selection(self) -> None:
        """The cursor's job comes first. A unit chosen in the chart stays chosen."""
        cursor, selected = self.sheet.cursor_place[0], self._structure.rows()
        rows = sorted(selected, key=lambda row: row != cursor)
        if (
            rows != [selection.row for selection in self._document.selections]
            and not self._following
        ):
            self._document.select_several(map(Selection, rows))

    def _follow_selection(self) -> None:
        selection, (row, column) = self._document.selection, self.sheet.cursor_place
        marked = selection.row if selection else None
        if marked != self.sheet.marked_row:
            self.sheet.marked_row = marked
            self.sheet.repaint_all()
        if selection and selection.row != row and selection.row not in self._structure.rows():
            self._following = True
            self.sheet.go_to(selection.row, column)
            self._following = False

    def _show_undone(self, row: int, column: int) -> None:
        if self.window().focusWidget() is self.sheet:
            self.sheet.go_to(row, column)

    def _show_details(self) -> None:
        sheet, fields = self.sheet, self.model.fields
        row, column = sheet.cursor_place
        first = fields.index(TOTAL) + 1
        going_back = column >= first
        bar = sheet.horizontalScrollBar()
        sheet.commit_editor()
        bar.setValue(0 if going_back else bar.maximum())
        sheet.go_to(row, 0 if going_back else first)
        sheet.setFocus()

    def _rename_column(self, column: int) -> None:
        if column in stage_columns(self.model.instance):
            self._structure.rename_machine()

    def _bring_forward(self) -> None:
        bring_forward(self)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        actions, sheet = self._actions, self.sheet
        position: QPoint = event.globalPos()
        entries = actions.edit_menu
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            position = sheet.viewport().mapToGlobal(sheet.cell_rect(*sheet.cursor_place).center())
        elif self.childAt(event.pos()) is sheet.row_header.viewport():
            entries = [*actions.clipboard, None, actions.insert_jobs, *actions.on_jobs]
        elif self.childAt(event.pos()) is sheet.column_header.viewport():
            entries = [actions.insert_machines, *actions.on_machines, None, *actions.sorting]
        menu = fill_menu(QMenu(self), entries)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(position)
