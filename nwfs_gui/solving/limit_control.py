"""Chooses the limit on mean completion time."""

from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QWidget

from nwfs_engine import Limit
from nwfs_engine._files.reading import parse_time
from nwfs_gui.document import Document
from nwfs_gui.look.theme import set_tone
from nwfs_gui.text.time_text import unit_symbol
from nwfs_gui.widgets.labels import plain_label

_FIRST_PERCENTAGE = 3


class LimitControl(QWidget):
    """`problem` says why the typed value is not the plan's limit, if it is not."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._shown: tuple[Limit, str | None] | None = None
        self.problem: str | None = None
        self.kind = QComboBox()
        self.kind.setAccessibleName(self.tr("Mean completion limit"))
        for index, (kind, title, tip) in enumerate(self._kinds()):
            self.kind.addItem(title, kind)
            self.kind.setItemData(index, tip, Qt.ItemDataRole.ToolTipRole)
        self.value = QLineEdit(alignment=Qt.AlignmentFlag.AlignRight)
        self.value.setAccessibleName(self.tr("Value of the limit"))
        self.value.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 10))
        self._unit = plain_label(tone="muted")
        self.caption = plain_label()
        self.caption.setBuddy(self.kind)
        self.set_compact(False)

        row = QHBoxLayout(self)
        row.setContentsMargins(4, 0, 4, 0)
        for widget in (self.caption, self.kind, self.value, self._unit):
            row.addWidget(widget)
        self.kind.currentIndexChanged.connect(self._choose_kind)
        self.value.editingFinished.connect(self.commit)
        document.changed.connect(self._refresh)
        document.replaced.connect(self._show_limit)
        self._refresh()

    def set_compact(self, compact: bool) -> None:
        self.caption.setText(self.tr("&Limit") if compact else self.tr("Mean completion &limit"))

    def commit(self) -> None:
        """Take over what has been typed, or mark it as wrong."""
        if not self.value.isModified() and not self.problem:
            return
        plan = self._document.plan
        is_time = plan.limit.kind == "time"
        text = self.value.text().strip()
        try:
            value = parse_time(
                text if is_time else text.removesuffix("%"),
                plan.instance.unit if is_time else None,
                decimal_comma=QLocale().decimalPoint() == ",",
            )
        except ValueError:
            if is_time:
                problem = self.tr('The limit "{text}" is not a time of 0 or more.')
            else:
                problem = self.tr('The limit "{text}" is not a percentage of 0 or more.')
            self.problem = problem.format(text=text)
            set_tone(self.value, "bad")
            self._document.message.emit(self.problem)
            return
        self._set(Limit(plan.limit.kind, value))

    def _kinds(self) -> list[tuple[str, str, str]]:
        return [
            (
                "auto",
                self.tr("Automatic"),
                self.tr("A loose limit, worked out from the jobs; none while due dates come first"),
            ),
            ("none", self.tr("No limit"), self.tr("The best schedule, whatever its mean")),
            ("time", self.tr("At most"), self.tr("A time of your choice")),
            (
                "percent",
                self.tr("Least plus"),
                self.tr("A percentage above the least mean completion time found"),
            ),
        ]

    def _choose_kind(self) -> None:
        plan, kind = self._document.plan, self.kind.currentData()
        if kind == plan.limit.kind:
            return
        if kind == "time":
            self._set(plan.with_limit_at(plan.current).limit)
        else:
            self._set(Limit(kind, _FIRST_PERCENTAGE if kind == "percent" else 0))

    def _set(self, limit: Limit) -> None:
        self._document.edit(self.tr("Change the limit"), self._document.plan.with_limit(limit))
        self._show_limit()

    def _refresh(self) -> None:
        # Other changes, such as a result arriving, must not wipe what is being typed.
        plan = self._document.plan
        if (plan.limit, plan.instance.unit) != self._shown:
            self._show_limit()

    def _show_limit(self) -> None:
        plan = self._document.plan
        limit, unit = self._shown = plan.limit, plan.instance.unit
        self.problem = None
        self.kind.setCurrentIndex(self.kind.findData(limit.kind))
        self.kind.setToolTip(self.kind.currentData(Qt.ItemDataRole.ToolTipRole))
        self.value.setText(str(Limit("time", limit.value)).replace(".", QLocale().decimalPoint()))
        self.value.setCursorPosition(0)
        set_tone(self.value, "")
        self._unit.setText("%" if limit.kind == "percent" else unit_symbol(unit))
        for widget in (self.value, self._unit):
            widget.setVisible(limit.kind in ("time", "percent"))
