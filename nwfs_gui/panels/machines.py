"""The Machines tab: how each machine or stage spends the plan, and which is the bottleneck."""

from PySide6.QtCore import QPoint, QRectF, Qt
from PySide6.QtGui import QFont, QPainter
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
)

from nwfs_engine import Schedule
from nwfs_engine._model import MachineUse
from nwfs_gui.charting.rows import line_rows
from nwfs_gui.charting.use import bottleneck_text, has_stages, share_text, shares
from nwfs_gui.document import Document
from nwfs_gui.gantt.ink import Ink, draw_hatched
from nwfs_gui.panels.parts import LazyPanel, style_as_list
from nwfs_gui.panels.sequence_model import Index
from nwfs_gui.replanning.actions import ScheduleActions
from nwfs_gui.replanning.spot import Spot
from nwfs_gui.sheet.tables import add_table_keys
from nwfs_gui.text.time_text import duration_text, exact_text
from nwfs_gui.widgets.buttons import view_button

_NAME, _BUSY, _CHANGEOVER, _IDLE, _IN_USE, _CLOSED, _BAR = range(7)
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class MachinesPanel(LazyPanel):
    def __init__(self, document: Document, actions: ScheduleActions | None = None) -> None:
        super().__init__()
        self._document, self._actions = document, actions
        self.summary = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True, margin=5)
        self.by_machine = view_button(self.tr("By machine"))
        self.by_stage = view_button(self.tr("By stage"))
        self.by_machine.setChecked(True)
        self.table = table = QTableWidget(0, _BAR + 1)
        table.setAccessibleName(self.tr("Use of each machine"))
        table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        style_as_list(table)
        add_table_keys(table)
        table.setItemDelegateForColumn(_BAR, _ShareBar(table))
        table.verticalHeader().hide()
        table.horizontalHeader().setDefaultSectionSize(7 * self.fontMetrics().height())
        table.horizontalHeader().setSectionResizeMode(_BAR, QHeaderView.ResizeMode.Stretch)
        top = QHBoxLayout()
        top.addWidget(self.summary, stretch=1)
        top.addWidget(self.by_machine)
        top.addWidget(self.by_stage)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(top)
        layout.addWidget(table)
        table.customContextMenuRequested.connect(self._show_menu)
        self.by_stage.toggled.connect(self.invalidate)
        document.shown_changed.connect(self.invalidate)

    def redraw(self) -> None:
        schedule = self._document.shown
        instance = schedule.instance
        for button in (self.by_machine, self.by_stage):
            button.setVisible(has_stages(instance))
        uses, bottleneck = self._uses(schedule)
        self._name_columns(closes=any(use.closed for use in uses))
        self.table.setRowCount(len(uses) if schedule.makespan else 0)
        if not schedule.makespan:
            self.summary.setText(self.tr("Machine use appears here once jobs have times."))
            return
        for row, use in enumerate(uses):
            self._fill_row(row, use, use is bottleneck)
        widest = max((self.fontMetrics().horizontalAdvance(use.machine) for use in uses), default=0)
        self.table.setColumnWidth(_NAME, min(max(round(widest * 1.15) + 20, 90), 240))
        changeovers = duration_text(instance, sum(use.changeover for use in uses))
        sentences = [self.tr("Total changeover time: {0}.").format(changeovers)]
        if busiest := bottleneck_text(schedule):
            sentences.insert(0, self.tr("Bottleneck: {0}").format(busiest))
        self.summary.setText("   ".join(sentences))

    @property
    def _shows_stages(self) -> bool:
        return self.by_stage.isChecked() and has_stages(self._document.shown.instance)

    def _uses(self, schedule: Schedule) -> tuple[list[MachineUse], MachineUse | None]:
        """In the order of the chart, and the bottleneck among them."""
        if self._shows_stages:
            return list(schedule.stage_use), schedule.stage_use[schedule.bottleneck_stage]
        rows = line_rows(schedule.instance)
        uses = [schedule.machine_use[row.machine] for row in rows if not row.is_band]
        return uses, schedule.machine_use[schedule.bottleneck] if uses else None

    def _name_columns(self, closes: bool) -> None:
        titles = [
            self.tr("Stage") if self._shows_stages else self.tr("Machine"),
            *(self.tr("Busy"), self.tr("Changeover"), self.tr("Idle"), self.tr("In use")),
            self.tr("Closed"),
            self.tr("Share of open time") if closes else self.tr("Share of the makespan"),
        ]
        for column, title in enumerate(titles):
            self.table.setHorizontalHeaderItem(column, _cell(column, title))
        self.table.setColumnHidden(_CLOSED, not closes)

    def _fill_row(self, row: int, use: MachineUse, is_bottleneck: bool) -> None:
        instance = self._document.shown.instance
        times = {_BUSY: use.busy, _CHANGEOVER: use.changeover, _IDLE: use.idle, _CLOSED: use.closed}
        texts = {column: duration_text(instance, time) for column, time in times.items()}
        texts |= {_NAME: use.machine, _IN_USE: share_text(use.share), _BAR: ""}
        bar: tuple[float, float, bool] | None = (*shares(use), is_bottleneck)
        if self._shows_stages and not instance.machines_at(row):
            texts |= dict.fromkeys((_CHANGEOVER, _IDLE, _IN_USE, _CLOSED), "–")
            texts[_BAR], is_bottleneck, bar = self.tr("needs no machine"), False, None
        font = QFont(self.font())
        font.setBold(is_bottleneck)
        for column, text in texts.items():
            cell = _cell(column, text)
            cell.setFont(font)
            if column in times:
                cell.setToolTip(exact_text(instance, times[column]))
            if column == _BAR:
                cell.setData(Qt.ItemDataRole.UserRole, bar)
            self.table.setItem(row, column, cell)

    def _show_menu(self, point: QPoint) -> None:
        name = self.table.item(self.table.rowAt(point.y()), _NAME)
        if self._actions and name and not self._shows_stages:
            menu = self._actions.context_menu(self, Spot(machine=name.text()))
            menu.popup(self.table.viewport().mapToGlobal(point))


def _cell(column: int, text: str) -> QTableWidgetItem:
    cell = QTableWidgetItem(text)
    cell.setTextAlignment(_LEFT if column == _NAME else _RIGHT)
    if column == _BAR:
        cell.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
    return cell


class _ShareBar(QStyledItemDelegate):
    """Busy time solid and changeovers hatched, as in the chart; the rest is idle."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if not (bar := index.data(Qt.ItemDataRole.UserRole)):
            return
        busy, changeover, is_bottleneck = bar
        ink, whole = Ink(option.palette), QRectF(option.rect).adjusted(16, 5, -10, -5)
        solid = QRectF(whole.left(), whole.top(), whole.width() * busy, whole.height())
        hatched = QRectF(solid.right(), whole.top(), whole.width() * changeover, whole.height())
        painter.save()
        painter.fillRect(solid, ink.warning if is_bottleneck else ink.accent)
        draw_hatched(painter, ink, [hatched])
        painter.setPen(ink.rule)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(whole.adjusted(0, 0, 0, -1))
        painter.restore()
