"""Downtime, holidays and overtime as a sheet, with one row at the end for the next entry."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta

from PySide6.QtCore import QObject

from nwfs_engine import Downtime, InputError, Instance, Plan
from nwfs_engine._edits import Layout, deleted, line, spelled_as
from nwfs_engine._files.reading import AmbiguousDate
from nwfs_engine._model import ANY
from nwfs_gui.document import Document
from nwfs_gui.grid.moments import (
    Moment,
    read_due,
    read_moment,
    shown_day,
    shown_moment,
    typed_moment,
)
from nwfs_gui.grid.strict import Texts
from nwfs_gui.grid.values import read_tick
from nwfs_gui.line.clocked import ClockedModel, whole_line
from nwfs_gui.sheet.clipboard import Clip
from nwfs_gui.sheet.model import Area, Cell, Place

FOR, FROM, TO, REASON, OVERTIME = range(5)


class DowntimeModel(ClockedModel):
    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(document, parent)
        # By column, the last row's texts. It joins the plan once it says from when to when.
        self.begun: dict[int, str] = {}
        document.replaced.connect(lambda: self.begin({}))
        self.show_all()

    def begin(self, texts: Mapping[int, str]) -> None:
        self.begun = dict(texts)
        self.show_all()

    def titles(self) -> Sequence[Cell]:
        titles = (
            self.tr("For"),
            self.tr("From"),
            self.tr("To"),
            self.tr("Reason"),
            self.tr("Overtime"),
        )
        return [Cell(title) for title in titles]

    def count_rows(self) -> int:
        return len(self.instance.downtime) + 1

    def filled(self) -> Place:
        return len(self.instance.downtime) - 1, OVERTIME

    def row_name(self, row: int) -> str:
        return self.tr("Downtime row {0}").format(row + 1)

    def look(self, row: int, column: int) -> Cell:
        text, is_new = self.value(row, column), row >= len(self.instance.downtime)
        if column == OVERTIME:
            return Cell(checked=text == "yes" if self.begun or not is_new else None)
        if is_new:
            hint = whole_line() if self.begun else self.tr("New entry")
            lacking = bool(self.begun) and column in (FROM, TO) and not text
            text = text or (hint if column == FOR else "")
            return Cell(text, muted=True, italic=True, flagged=lacking, has_menu=column == FOR)
        entry = self.instance.downtime[row]
        if column in (FROM, TO):
            text = self._shown_ends(entry)[column == TO]
        return Cell(text, muted=self._is_past(entry), has_menu=column == FOR)

    def value(self, row: int, column: int) -> str:
        if row >= len(self.instance.downtime):
            return self.begun.get(column, "")
        entry = self.instance.downtime[row]
        owner = whole_line() if entry.machine == ANY else entry.machine
        moments = typed_moment(entry.start), typed_moment(entry.end)
        return (owner, *moments, entry.reason, "yes" if entry.open else "no")[column]

    def describe(self, row: int, column: int) -> str:
        if column in (FROM, TO):
            return self.tr("Type like 6 May 14:00, today 10:00, or just 6 May for the whole day.")
        if column == OVERTIME:
            return self.tr(
                "Ticked, it is open then, whatever its weekly hours. Downtime still wins."
            )
        if column == FOR:
            return self.tr("The whole line, a stage or a machine.")
        return self.value(row, column)

    def suggestions(self, column: int) -> Iterable[str]:
        return self.choices(0, column) if column == FOR else ()

    def choices(self, row: int, column: int) -> dict[str, str]:
        return {name: name for name in (whole_line(), *line.line_names(self.instance))}

    def edited(self, plan: Plan, texts: Texts) -> Plan:
        entries, rows = list(plan.instance.downtime), defaultdict[int, dict[int, str]](dict)
        count = len(entries)
        for (row, column), text in sorted(texts.items()):
            rows[row][column] = text
        begun = self.begun
        for row, cells in rows.items():
            if row < count:
                entries[row] = self._entry(plan, row, cells, entries[row]) or entries[row]
                continue
            cells, begun = (begun | cells, {}) if row == count else (cells, begun)
            if not any(cells.values()):
                continue
            if entry := self._entry(plan, row, cells, None):
                entries.append(entry)
            elif len(rows) == 1:
                begun = cells
            else:
                with self.naming(row, TO if cells.get(FROM) else FROM):
                    raise ValueError(self.tr("is empty"))
        edited = line.set_downtime(plan, entries)
        self.begun = begun
        return edited

    def arrange(self, label: str, layout: Layout) -> bool:
        entries = [self.instance.downtime[row] for row in layout if row is not None]
        return not self.apply(label, lambda plan: line.set_downtime(plan, entries))

    def clear(self, areas: Sequence[Area], label: str) -> None:
        """Clearing whole rows deletes their entries."""
        if all(len(area.columns) == self.columnCount() for area in areas):
            rows, count = {row for area in areas for row in area.rows}, len(self.instance.downtime)
            self.begin({} if count in rows else self.begun)
            self.arrange(label, deleted(count, rows))
        else:
            super().clear(areas, label)

    def paste(self, clip: Clip, area: Area) -> Area | None:
        titles = [cell.casefold() for cell in clip.rows[0]]
        has_headings = len(clip.rows) > 1 and self.tr("From").casefold() in titles
        return super().paste(replace(clip, rows=clip.rows[has_headings:]), area)

    def _entry(
        self, plan: Plan, row: int, cells: Mapping[int, str], old: Downtime | None
    ) -> Downtime | None:
        """None while a new entry lacks its From or its To."""
        instance, entry = plan.instance, old or Downtime(ANY, 0, 0)
        start, end = (old.start, old.end) if old else (None, None)
        if FOR in cells:
            with self.naming(row, FOR):
                entry = replace(entry, machine=self._owner(cells[FOR], instance))
        if OVERTIME in cells:
            with self.naming(row, OVERTIME):
                entry = replace(entry, open=read_tick(cells[OVERTIME]))
        if cells.get(FROM) or (old and FROM in cells):
            with self.naming(row, FROM):
                start, day_end = self._moments(plan, cells[FROM], None)
            end = (
                line.end_after(instance, old, start)
                if old
                else day_end
                if day_end != start
                else None
            )
        if cells.get(TO) or (old and TO in cells):
            with self.naming(row, TO):
                end = self._moments(
                    plan, cells[TO], start if isinstance(start, datetime) else None
                )[1]
                if start is not None and (instance.time_of(end) or 0) <= (
                    instance.time_of(start) or 0
                ):
                    raise ValueError(self.tr("must be later than From"))
        if start is None or end is None:
            return None
        return replace(entry, start=start, end=end, reason=cells.get(REASON, entry.reason))

    def _moments(self, plan: Plan, text: str, after: datetime | None) -> tuple[Moment, Moment]:
        """The beginning and the end of what `text` names, which differ for a whole day."""
        try:
            moment = read_moment(text, plan.instance, after=after)
        except AmbiguousDate as error:
            raise ValueError(
                self.tr("could be either of two dates: write the month as a word")
            ) from error
        if moment is None:
            raise ValueError(self.tr("is empty"))
        if not isinstance(moment, datetime):
            return moment, moment
        self.require_clock(plan, self.tr("Dates need the plan to have a start date."))
        due = read_due(text, plan.instance)
        is_whole_day = isinstance(due, datetime) and due.time() != moment.time()
        return moment, moment + timedelta(days=is_whole_day)

    def _owner(self, text: str, instance: Instance) -> str:
        names = line.line_names(instance)
        if (name := spelled_as(text, names)) in names:
            return name
        if text.casefold() in ("", ANY, "all", "line", whole_line().casefold()):
            return ANY
        raise InputError(self.tr('"{0}" is neither a stage nor a machine.').format(text))

    def _shown_ends(self, entry: Downtime) -> tuple[str, str]:
        """Whole days are shown as they are typed: the first and the last."""
        start, end, instance = entry.start, entry.end, self.instance
        if (
            isinstance(start, datetime)
            and isinstance(end, datetime)
            and start.time() == end.time() == time()
            and start != end
        ):
            return shown_day(start, instance), shown_day(end - timedelta(days=1), instance)
        return shown_moment(start, instance), shown_moment(end, instance)

    def _is_past(self, entry: Downtime) -> bool:
        return (self.instance.time_of(entry.end) or 0) <= 0
