"""From the sheets around Jobs, Products and Changeovers back to a plan."""

from collections.abc import Iterator, Set
from dataclasses import replace
from itertools import takewhile
from typing import Any, get_args

from nwfs_engine._edits.unchecked import checked, unchecked
from nwfs_engine._files.reading.sheet import Position
from nwfs_engine._files.workbook import fingerprint, layout
from nwfs_engine._files.workbook.layout import SCHEDULE, Sheets, cell, key, text
from nwfs_engine._files.workbook.order import SavedOrder, read_order
from nwfs_engine._files.workbook.plant_reading import with_plant
from nwfs_engine._files.workbook.records import Findings, has_its_headings
from nwfs_engine._files.workbook.saved_times import SavedTimes
from nwfs_engine._files.workbook.settings import Settings, last_products, read_settings
from nwfs_engine._model.data import LineData
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.result import Result, Status
from nwfs_engine._model.schedule import Schedule

__all__ = ["Settings", "Sheets", "read_settings", "restore_plan"]

_AFRESH = "The times were worked out afresh."


def restore_plan(
    data: LineData,
    sheets: Sheets,
    whole_days: Set[Position] = frozenset(),
    day_first: bool | None = None,
) -> tuple[Plan, tuple[str, ...]]:
    """The plan around `data`, the content of Jobs, Products and Changeovers, and notes.

    A unit or start that `data` already has is kept. `whole_days` are the cells of Downtime that
    show a date with no time. Raises InputError for a newer format, or a cell that cannot be used.
    """
    settings, findings = read_settings(sheets), Findings()
    data = replace(
        unchecked(data),
        unit=data.unit or settings.unit,
        start=data.start or settings.start,
        time_zone=data.time_zone or settings.time_zone,
        resume_at=settings.resume_at,
        due_dates=settings.due_dates or data.due_dates,
    )
    if settings.version > 1:
        data = with_plant(data, sheets, findings, whole_days, day_first)
        findings.raise_problems()
        data = replace(data, last_products=last_products(sheets, data, findings))
        findings.raise_problems()
    elif settings.is_ours:
        findings.notes += _sheets_of_format_2(sheets)
    order = read_order(layout.rows_of(sheets, SCHEDULE), data, settings.version)
    plan = Plan(_with_pins(data, order), settings.limit, settings.solver)
    notes = (*settings.notes, *findings.notes, *_percent_typed_as_number(plan))
    if not order.names:
        return plan, (*notes, *findings.doubts, *order.notes)
    figures = takewhile(lambda row: key(cell(row, 0)), layout.rows_of(sheets, layout.SUMMARY))
    summary = {key(row[0]): cell(row, 1) for row in figures}
    restorer = _Restorer(plan, order, summary, settings.version)
    if not restorer.same_data:
        notes += tuple(findings.doubts)
    plan, edits = restorer.restored()
    return plan, notes + edits + (order.notes if plan.schedule else ())


def _with_pins(data: LineData, order: SavedOrder) -> Instance:
    """In one step, since a job that has started need not fit into the hours as they now are."""
    instance = checked(replace(data, pins=order.pins or data.pins))
    if instance.in_order and any(pin.machines for pin in instance.pins):
        return replace(instance, pins=[replace(pin, machines=()) for pin in instance.pins])
    return instance


def _sheets_of_format_2(sheets: Sheets) -> Iterator[str]:
    for name in (layout.MACHINES, layout.HOURS, layout.DOWNTIME):
        if has_its_headings(name, layout.rows_of(sheets, name)):
            yield (
                f"Sheet {name} was not used. If it is meant for the plan, set the "
                f"{layout.VERSION} in sheet {layout.SETTINGS} to 2."
            )


def _percent_typed_as_number(plan: Plan) -> Iterator[str]:
    """Excel turns +3% into 0.03, unless the cell is formatted as text."""
    limit, lengths = plan.limit, plan.instance._timetable.given_times.sum(axis=1)
    if limit.kind == "time" and 0 < limit.value < lengths.min(initial=1):
        yield (
            f"The limit in sheet {layout.SETTINGS} is the time {limit}, which no order can meet. "
            f"For a percentage, type '+{100 * limit.value:g}% there, with the apostrophe."
        )


class _Restorer:
    """Tells from the fingerprints what was edited, and so how much of the result still stands."""

    def __init__(
        self, plan: Plan, order: SavedOrder, summary: dict[str, object], version: int
    ) -> None:
        self._plan, self._order, self._summary = plan, order, summary
        self._status = key(summary.get("status"))
        self._data, saved_order, *_ = *self._saved(layout.FINGERPRINT).split("-"), "", ""
        self._same_order = saved_order == fingerprint.of_order(order.names)
        self.same_data = self._data == fingerprint.of_data(plan.instance, plan.limit)
        saved_times = self._saved(layout.TIMES_FINGERPRINT)
        # A Summary with no fingerprint of the times was saved in format 1.
        has_times = version > 1 and order.cells.has_starts and (saved_times or not self._data)
        self._times = SavedTimes(order, plan.instance) if has_times else None
        self._same_times = self._times is None or (
            saved_times == self._times.digest and not self._times.problem
        )

    def restored(self) -> tuple[Plan, tuple[str, ...]]:
        unedited = self._same_order and (self._same_times or not self.same_data)
        if self._status == layout.AS_ENTERED and unedited:
            return self._plan, ()
        if self._data and not self.same_data:
            plan = replace(self._plan.with_schedule(self._nearly()), out_of_date=True)
            return plan, self._edited(
                "The jobs, the line or the settings were changed after this schedule was saved. "
                f"As much of the order as still applies was kept. {_AFRESH}"
            )
        schedule, change = self._on_same_data()
        plan = self._plan.with_schedule(schedule)
        if self.same_data:
            plan = replace(plan, resolved_mct=self._figure(layout.SOLVED_LIMIT))
        if change:
            return plan, self._edited(change)
        overruled = self._times.overruled(schedule) if self._times else None
        notes: tuple[str, ...] = (overruled,) if overruled else ()
        if self._status == layout.OUT_OF_DATE:
            return replace(plan, out_of_date=True), notes
        if result := self._result(schedule):
            return plan.with_result(result), notes
        if self._status != layout.MANUAL:
            notes += self._edited(f"The Summary sheet was changed. {_AFRESH}")
        return plan, notes

    def _by_order(self) -> Schedule:
        return Schedule.following(self._plan.instance, self._order.rows)

    def _nearly(self) -> Schedule:
        """The saved times count, unless the sheet was put in another order."""
        times = self._times
        if times and (self._same_order or (times.is_by_start and not self._same_times)):
            return times.nearly()
        return self._by_order()

    def _on_same_data(self) -> tuple[Schedule, str | None]:
        """Also says what was changed, if anything."""
        if self._same_times and not self._same_order:
            changed = "changed in the workbook" if self._data else f"taken from sheet {SCHEDULE}"
            return self._by_order(), f"The order was {changed}. {_AFRESH}"
        if self._times is None:
            return self._by_order(), None
        try:
            schedule = self._times.exactly()
        except InputError as error:
            return self._nearly(), f"The times in sheet {SCHEDULE} cannot be run. {error} {_AFRESH}"
        checked = f"The starts and machines in sheet {SCHEDULE} were checked, and can be run."
        return schedule, None if self._same_times else checked

    def _edited(self, note: str) -> tuple[str, ...]:
        was_proven = self._status == "optimal"
        return (note + " It is no longer proven best: solve again." * was_proven,)

    def _saved(self, label: str) -> str:
        return key(self._summary.get(key(label)))

    def _figure(self, label: str) -> float | None:
        value = self._summary.get(key(label))
        return float(value) if isinstance(value, (int, float)) and value >= 0 else None

    def _result(self, schedule: Schedule) -> Result | None:
        """The solver's claim, if it stands as it was saved."""
        status: Any = self._status
        if status not in get_args(Status):
            return None
        seed = self._saved("Seed")
        result = Result(
            schedule,
            status,
            max_mct=self._figure(layout.SOLVED_LIMIT),
            lower_bound=self._figure("Lower bound"),
            solver=text(self._summary.get("solver")),
            seed=int(seed) if seed.isdecimal() else 0,
            seconds=self._figure("Search time in seconds") or 0,
            mct_bound=self._figure("Mean completion time bound"),
            lateness_bound=self._figure("Lateness bound"),
        )
        intact = self._saved(layout.FINGERPRINT).endswith(fingerprint.of_claim(result))
        holds = schedule.meets(result.max_mct) == (status in ("optimal", "feasible"))
        return result if intact and holds else None
