"""The one open plan. Widgets observe it, and change it only in undoable steps."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from nwfs_engine import InputError, Plan, Result, Schedule
from nwfs_engine._model import Baseline
from nwfs_gui.look.colours import forget_product_colours

# A job row, and a machine's index or the name of a field of Job.
CellKey = tuple[int, int | str]


@dataclass(frozen=True)
class BadCell:
    """Typed text that is no valid value. The plan keeps a valid stand-in beneath it."""

    text: str
    reason: str


@dataclass(frozen=True)
class Selection:
    """A job row and which of its units (from 1); `unit` None is all of them."""

    row: int
    unit: int | None = None


def positions_of(selections: Iterable[Selection], schedule: Schedule) -> list[int]:
    chosen = {(selection.row, selection.unit) for selection in selections}
    return [
        position
        for position, (row, unit) in enumerate(zip(schedule.rows, schedule.units, strict=True))
        if (row, unit) in chosen or (row, None) in chosen
    ]


@dataclass(frozen=True)
class _State:
    plan: Plan
    bad_cells: Mapping[CellKey, BadCell] = field(default_factory=dict)
    baseline: Baseline = field(default_factory=Baseline)


class Document(QObject):
    """`changed` follows an edit, undo, redo or `reset`; `shown_changed` also a live result."""

    changed = Signal()
    shown_changed = Signal()
    replaced = Signal()
    # The undo stack's own signals cannot tell an Undo from its being cleared or destroyed.
    undone = Signal()
    path_changed = Signal()
    selection_changed = Signal()
    # A sentence for the window's message bar, such as why an edit was refused.
    message = Signal(str)
    # A command is about to read the plan, so editors must hand over what is half typed.
    typing_ends = Signal()

    def __init__(self, plan: Plan, name: str = "", parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.name = name
        self.path: Path | None = None
        self.selections: tuple[Selection, ...] = ()
        self.live: Result | None = None
        self._state = _State(plan)

    @property
    def plan(self) -> Plan:
        return self._state.plan

    @property
    def bad_cells(self) -> Mapping[CellKey, BadCell]:
        return self._state.bad_cells

    @property
    def selection(self) -> Selection | None:
        """The first of `selections`, for views that follow a single job."""
        return self.selections[0] if self.selections else None

    @property
    def previous_schedule(self) -> Schedule | None:
        """The plan that re-planning is compared with. It may be of older data: match by label."""
        return self._state.baseline.schedule

    @property
    def last_schedule(self) -> Schedule | None:
        """What the floor is working to: the plan from before a re-plan began, or else this one."""
        baseline = self._state.baseline
        return (baseline.schedule if baseline.under_way else None) or self.plan.schedule

    @property
    def shown(self) -> Schedule:
        """What views draw: a running search's best so far, or else the plan's schedule."""
        return self.live.schedule if self.live else self.plan.current

    @property
    def shown_max_mct(self) -> float | None:
        return self.live.max_mct if self.live else self.plan.max_mct

    def commit_typing(self) -> None:
        self.typing_ends.emit()

    def edit(
        self, label: str, plan: Plan, bad_cells: Mapping[CellKey, BadCell] | None = None
    ) -> None:
        """Make `plan` current as one undoable step. `bad_cells` None leaves them as they are.

        If that ends a search, its best so far carries over.
        """
        old, live = self.plan, self.live
        same_problem = plan.instance is old.instance and plan.limit == old.limit
        if live and not (same_problem and not bad_cells):
            solved = old.with_result(live)
            self.choose(self.tr("Solve"), solved)
            plan = solved.edited_as(plan)
        self.choose(label, plan, bad_cells)

    def try_edit(self, label: str, change: Callable[[], Plan]) -> bool:
        """`edit` to what `change` returns. If it raises InputError, that becomes a message."""
        try:
            self.edit(label, change())
        except InputError as error:
            self.message.emit(str(error))
            return False
        return True

    def choose(
        self,
        label: str,
        plan: Plan,
        bad_cells: Mapping[CellKey, BadCell] | None = None,
        compared: bool = True,
    ) -> None:
        """Like `edit`, for a plan whose schedule is meant as it is, whatever a search has found."""
        old = self._state
        bad_cells = old.bad_cells if bad_cells is None else bad_cells
        if plan is old.plan and bad_cells == old.bad_cells:
            return
        baseline = old.baseline.after(old.plan, plan) if compared else Baseline()
        self.undo_stack.push(_Edit(label, self, old, _State(plan, bad_cells, baseline)))

    def reset(self, plan: Plan, name: str, path: Path | None = None) -> None:
        """Show another plan, with no history."""
        self.undo_stack.clear()
        self.live = None
        forget_product_colours()
        self._restore(_State(plan), keep_selection=False)
        self.set_path(path, name)
        self.replaced.emit()

    def set_path(self, path: Path | None, name: str) -> None:
        self.path, self.name = path, name
        self.path_changed.emit()

    def show_live(self, result: Result | None) -> None:
        """Show a running search's best so far, unless the data has changed under it."""
        current = result is not None and result.schedule.instance is self.plan.instance
        live, self.live = self.live, result if current else None
        if live is not self.live:
            self.shown_changed.emit()

    def select(self, selection: Selection | None) -> None:
        self.select_several([selection] if selection else [])

    def select_several(self, selections: Iterable[Selection]) -> None:
        if (selections := tuple(selections)) != self.selections:
            self.selections = selections
            self.selection_changed.emit()

    def _restore(self, state: _State, keep_selection: bool = True) -> None:
        self._state = state
        if self.live and self.live.schedule.instance is not state.plan.instance:
            self.live = None
        rows = len(state.plan.instance.jobs) if keep_selection else 0
        kept = tuple(selection for selection in self.selections if selection.row < rows)
        lost, self.selections = kept != self.selections, kept
        self.changed.emit()
        self.shown_changed.emit()
        if lost:
            self.selection_changed.emit()


class _Edit(QUndoCommand):
    """Plans are immutable and share their parts, so a step keeps both states whole."""

    def __init__(self, label: str, document: Document, before: _State, after: _State) -> None:
        super().__init__(label)
        self._document, self._before, self._after = document, before, after

    def redo(self) -> None:
        self._document._restore(self._after)

    def undo(self) -> None:
        self._document._restore(self._before)
        self._document.undone.emit()
