"""The Machines tab: how each machine spends the plan, and which one is the bottleneck."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QPainter
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QLabel,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
)

from nwfs_engine import Schedule
from nwfs_gui.document import Document
from nwfs_gui.gantt.ink import Ink, draw_hatched
from nwfs_gui.panels.parts import LazyPanel, style_as_list
from nwfs_gui.panels.sequence_model import Index
from nwfs_gui.text.time_text import duration_text, exact_text, number_text

_NAME, _BUSY, _CHANGEOVER, _IDLE, _IN_USE, _BAR = range(6)
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class MachinesPanel(LazyPanel):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.summary = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True, margin=5)
        titles = [
            *(self.tr("Machine"), self.tr("Busy"), self.tr("Changeover"), self.tr("Idle")),
            *(self.tr("In use"), self.tr("Share of the makespan")),
        ]
        self.table = table = QTableWidget(0, len(titles))
        table.setAccessibleName(self.tr("Use of each machine"))
        for column, title in enumerate(titles):
            table.setHorizontalHeaderItem(column, _cell(column, title))
        table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        table.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        style_as_list(table)
        table.setItemDelegateForColumn(_BAR, _ShareBar(table))
        table.verticalHeader().hide()
        table.horizontalHeader().setDefaultSectionSize(7 * self.fontMetrics().height())
        table.horizontalHeader().setSectionResizeMode(_BAR, QHeaderView.ResizeMode.Stretch)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.summary)
        layout.addWidget(table)
        document.shown_changed.connect(self.invalidate)

    def redraw(self) -> None:
        schedule = self._document.shown
        self.table.setRowCount(len(schedule.machine_use) if schedule.makespan else 0)
        if not schedule.makespan:
            self.summary.setText(self.tr("Machine use appears here once jobs have times."))
            return
        for machine in range(len(schedule.machine_use)):
            self._fill_row(schedule, machine)
        widest = max(self.fontMetrics().horizontalAdvance(m) for m in schedule.instance.machines)
        self.table.setColumnWidth(_NAME, min(max(round(widest * 1.15) + 20, 90), 240))
        changeovers = sum(use.changeover for use in schedule.machine_use)
        text = self.tr("Bottleneck: {machine}, in use {share} of the time.")
        text += "   " + self.tr("Total changeover time: {time}.")
        self.summary.setText(
            text.format(
                machine=schedule.instance.machines[schedule.bottleneck],
                share=self._in_use(schedule, schedule.bottleneck),
                time=duration_text(schedule.instance, changeovers),
            )
        )

    def _in_use(self, schedule: Schedule, machine: int) -> str:
        share = 1 - schedule.machine_use[machine].idle / schedule.makespan
        return self.tr("{number}%").format(number=number_text(100 * share, 0))

    def _fill_row(self, schedule: Schedule, machine: int) -> None:
        use, instance = schedule.machine_use[machine], schedule.instance
        cells = {
            _NAME: _cell(_NAME, use.machine),
            _IN_USE: _cell(_IN_USE, self._in_use(schedule, machine)),
            _BAR: _cell(_BAR, ""),
        }
        for column, time in ((_BUSY, use.busy), (_CHANGEOVER, use.changeover), (_IDLE, use.idle)):
            cells[column] = _cell(column, duration_text(instance, time))
            cells[column].setToolTip(exact_text(instance, time))
        is_bottleneck = machine == schedule.bottleneck
        shares = (use.busy / schedule.makespan, use.changeover / schedule.makespan, is_bottleneck)
        cells[_BAR].setData(Qt.ItemDataRole.UserRole, shares)
        bold = QFont(self.font())
        bold.setBold(True)
        for column, cell in cells.items():
            if is_bottleneck:
                cell.setFont(bold)
            self.table.setItem(machine, column, cell)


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
        busy, changeover, is_bottleneck = index.data(Qt.ItemDataRole.UserRole)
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
