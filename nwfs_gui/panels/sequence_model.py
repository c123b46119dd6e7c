"""The shown schedule as a table, a row per position."""

from collections.abc import Callable
from datetime import datetime
from functools import cache, partial
from html import escape
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QGuiApplication

from nwfs_gui.gantt.content import Content
from nwfs_gui.look import colours
from nwfs_gui.look.icons import icon
from nwfs_gui.replanning.comparison_text import shift_text
from nwfs_gui.text.late_text import reason_text
from nwfs_gui.text.time_text import date_text, duration_text, exact_text, moment_text, wall_time

Index = QModelIndex | QPersistentModelIndex

_TOP = QModelIndex()
_Role = Qt.ItemDataRole


class Column(NamedTuple):
    key: str
    title: str
    text: Callable[[int], str]


class SequenceModel(QAbstractTableModel):
    """Columns that would be empty, such as Due in a plan without due dates, are left out."""

    def __init__(self, content: Content) -> None:
        super().__init__()
        self.content = content
        self.columns = self._columns_for(content)
        self._pin_icon, self._late_icon = icon("pin"), icon("warning")

    def show_content(self, content: Content) -> None:
        columns = self._columns_for(content)
        same_keys = [c.key for c in columns] == [c.key for c in self.columns]
        if same_keys and len(content.schedule.rows) == self.rowCount():
            self.content, self.columns = content, columns
            last = self.index(self.rowCount() - 1, len(columns) - 1)
            if last.isValid():
                self.dataChanged.emit(self.index(0, 0), last)
        else:
            self.beginResetModel()
            self.content, self.columns = content, columns
            self.endResetModel()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.content.schedule.rows)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, side: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role != _Role.DisplayRole:
            return None
        return self.columns[section].title if side == Qt.Orientation.Horizontal else section + 1

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        position, column = index.row(), self.columns[index.column()]
        if role == _Role.DisplayRole:
            return column.text(position)
        if role == _Role.DecorationRole:
            return self._decoration(position, column.key)
        if role == _Role.ForegroundRole:
            return self._ink(position, column.key)
        if role == _Role.ToolTipRole:
            return self._tip(position, column)
        return None

    def _decoration(self, position: int, key: str) -> Any:
        if key == "job":
            return self.content.colours[position]
        if key == "change" and position < len(self.content.instance.pins):
            return self._pin_icon
        return self._late_icon if key == "late" and self._is_late(position) else None

    def _ink(self, position: int, key: str) -> QColor | None:
        if key in ("due", "late") and self._is_late(position):
            return colours.bad(QGuiApplication.palette())
        return None

    def _is_late(self, position: int) -> bool:
        return bool(self.content.schedule.lateness[position])

    def _tip(self, position: int, column: Column) -> str | None:
        schedule, text = self.content.schedule, column.text(position)
        if column.key in ("start", "finish"):
            times = schedule.job_starts if column.key == "start" else schedule.job_finishes
            exact = exact_text(schedule.instance, times[position])
            text = self.tr("{time} from the start").format(time=exact)
        return f"<p>{escape(text)}</p>" if text else None

    def _columns_for(self, content: Content) -> list[Column]:
        schedule, instance = content.schedule, content.instance
        opening, closing = wall_time(instance, 0), wall_time(instance, schedule.makespan)
        dated = bool(opening and closing and opening.date() != closing.date())

        def moment(time: float) -> str:
            return moment_text(instance, time, with_date=dated or None)

        def length(time: float) -> str:
            return duration_text(instance, time, exact=True) if time else ""

        def product(position: int) -> str:
            return instance.jobs[schedule.rows[position]].product or ""

        def due(position: int) -> str:
            row = schedule.rows[position]
            if (time := instance.due_time(row)) is not None:
                return moment(time)
            date = instance.jobs[row].due
            return date_text(date) if isinstance(date, datetime) else ""

        reason = cache(partial(reason_text, schedule))

        def why_late(position: int) -> str:
            text = reason(schedule.rows[position]) if schedule.lateness[position] else ""
            return text[:1].upper() + text[1:]

        choices = [k for k in range(len(instance.machines)) if len(instance.machines_at(k)) > 1]

        def machines(position: int) -> str:
            names = (schedule.machine_names[position][stage] for stage in choices)
            return ", ".join(filter(None, names))

        def change(position: int) -> str:
            shift = content.comparison.shifts[position] if content.comparison else 0
            pinned = self.tr("Pinned") if position < len(instance.pins) else ""
            if pinned and (extra := sum(instance.pins[position].extra)):
                pinned = self.tr("Pinned, takes {time} longer").format(time=length(extra))
            return ", ".join(filter(None, (pinned, shift_text(instance, shift))))

        columns = [Column("job", self.tr("Job"), lambda p: schedule.labels[p])]
        if any(job.product and job.product != job.name for job in instance.jobs):
            columns.append(Column("product", self.tr("Product"), product))
        columns += [
            Column("start", self.tr("Start"), lambda p: moment(schedule.job_starts[p])),
            Column("finish", self.tr("Finish"), lambda p: moment(schedule.job_finishes[p])),
        ]
        if any(job.due is not None for job in instance.jobs):
            columns += [
                Column("due", self.tr("Due"), due),
                Column("late", self.tr("Late by"), lambda p: length(schedule.lateness[p])),
            ]
        if schedule.lateness.any():
            columns.append(Column("why", self.tr("Why late"), why_late))
        if choices:
            columns.append(Column("machines", self.tr("Machines"), machines))
        if content.comparison or instance.pins:
            columns.append(Column("change", self.tr("Against previous plan"), change))
        return columns
