"""Changing the schedule by hand: shared by the menu bar, the chart and the tables below it."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QMenu, QWidget

from nwfs_engine import InputError, Schedule
from nwfs_engine._edits import breakdown, pins
from nwfs_engine._model import move_together
from nwfs_gui.document import Document, Selection, positions_of
from nwfs_gui.replanning.events import FloorEvents
from nwfs_gui.replanning.spot import Spot
from nwfs_gui.widgets.buttons import add_keys_to_tip, new_action

_MOST_HELD_IN_MENU = 20


class ScheduleActions(QObject):
    """The actions work on all the selected units. Each change is one undo step."""

    # The selection may be the same job as before, now out of sight.
    moved = Signal()
    # The schedule that dropping a dragged job would give, and None when the drag ends.
    previewed = Signal(object)

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        events, make = FloorEvents(document, parent), self._action
        self._at_spot: dict[QAction, Callable[[Spot], None]] = {}
        self.order_action = make(self.tr("Select Whole O&rder"), self._widen, "", "Ctrl+Shift+A")
        self.earlier_action = make(
            self.tr("Move Job &Earlier"), partial(self._step, -1), "up", "Ctrl+,"
        )
        self.later_action = make(
            self.tr("Move Job &Later"), partial(self._step, 1), "down", "Ctrl+."
        )
        self.hold_action = make("", self._toggle_hold, "hold", "Ctrl+Shift+H")
        self.pin_action = make(
            self.tr("&Keep Everything up to This Job"), self._pin_through_selection, "pin", "Ctrl+K"
        )
        self.pin_time_action = self._event(
            self.tr("Keep &What Has Started by This Time…"), events.keep_started, "Ctrl+Shift+K"
        )
        self.unpin_action = make(self.tr("&Unpin All"), self._unpin, "", "Ctrl+U")
        self.breakdown_action = self._event(
            self.tr("Machine &Breakdown…"), events.break_down, "Ctrl+Shift+B"
        )
        self.delay_action = self._event(self.tr("Record a Dela&y…"), events.delay, "Ctrl+Shift+Y")
        self.again_action = make(self.tr("&Make This Job Again"), self._make_again)
        self.accept_action = make(self.tr("Accept the &Plan as It Is"), self._accept)
        self.menu_actions: list[QAction | None] = [
            *(self.order_action, self.earlier_action, self.later_action, self.hold_action, None),
            *(self.pin_action, self.pin_time_action, self.unpin_action, None),
            *(self.breakdown_action, self.delay_action, self.again_action, self.accept_action),
        ]
        document.shown_changed.connect(self._enable)
        document.selection_changed.connect(self._enable)
        self._enable()
        for action in filter(None, self.menu_actions):
            add_keys_to_tip(action)

    def selected_positions(self) -> list[int]:
        return positions_of(self._document.selections, self._document.shown)

    def select(self, position: int) -> None:
        self.select_positions([position])

    def select_positions(self, positions: Iterable[int]) -> None:
        schedule = self._document.shown
        self._document.select_several(
            Selection(schedule.rows[p], schedule.units[p]) for p in sorted(set(positions))
        )

    def may_move(self, position: int) -> bool:
        """If not, the message bar says why."""
        schedule = self._document.shown
        if self._document.live:
            reason = self.tr("Stop the search before moving jobs.")
        elif position < len(schedule.instance.pins):
            reason = self.tr("{job} is pinned. Choose Unpin All to move it.")
        else:
            return True
        self._document.message.emit(reason.format(job=schedule.labels[position]))
        return False

    def movable(self, positions: Iterable[int]) -> list[int]:
        """An order that has begun still moves with its other units."""
        return [p for p in positions if p >= len(self._document.shown.instance.pins)]

    def move(self, position: int, to: int) -> None:
        self._move_all([position], to)

    def _move_all(self, positions: Sequence[int], to: int) -> None:
        """Move units together, the first as near to `to` as the pins allow."""
        if not self.may_move(positions[-1]):
            return
        schedule, positions = self._document.plan.current, self.movable(positions)
        to = min(max(to, len(schedule.instance.pins)), len(schedule.rows) - len(positions))
        try:
            moved = move_together(schedule, positions, to)
        except InputError as error:
            self._document.message.emit(str(error))
        else:
            self.drop(moved.schedule, moved.positions)

    def drop(self, moved: Schedule, positions: Sequence[int]) -> None:
        """Make `moved` the schedule, and select the units that were taken to `positions`."""
        plan = self._document.plan
        if moved != plan.current:
            label = self.tr("Move {job}") if len(positions) == 1 else self.tr("Move {count} units")
            label = label.format(job=moved.labels[positions[0]], count=len(positions))
            self._document.choose(label, plan.with_schedule(moved))
        self.select_positions(positions)
        self.moved.emit()

    def move_by_key(self, event: QKeyEvent) -> bool:
        """Ctrl or Alt with an arrow, or Alt with Home or End, moves the job. False for others."""
        steps: dict[int, int] = dict.fromkeys((Qt.Key.Key_Left, Qt.Key.Key_Up), -1)
        steps |= dict.fromkeys((Qt.Key.Key_Right, Qt.Key.Key_Down), 1)
        if event.modifiers() & Qt.KeyboardModifier.AltModifier:
            far = len(self._document.shown.rows)
            steps |= {Qt.Key.Key_Home: -far, Qt.Key.Key_End: far}
        modifiers = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
        if not (event.modifiers() & modifiers and event.key() in steps):
            return False
        self._step(steps[event.key()])
        return True

    def context_menu(self, parent: QWidget, spot: Spot | None = None) -> QMenu:
        """A menu that deletes itself on closing."""
        menu = QMenu(parent)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        only_machine = spot and spot.machine and spot.time is None
        for action in [self.breakdown_action] if only_machine else self.menu_actions:
            if action is None:
                menu.addSeparator()
            elif spot and action in self._at_spot:
                text = action.text()
                if action is self.breakdown_action and spot.machine:
                    text = self.tr("&Breakdown of {name}…").format(name=_unmarked(spot.machine))
                at_click = menu.addAction(text, partial(self._at_spot[action], spot))
                at_click.setEnabled(action.isEnabled())
            else:
                menu.addAction(action)
        jobs = self._document.plan.instance.jobs
        held = [row for row, job in enumerate(jobs) if job.on_hold]
        if held and not only_machine:
            submenu = menu.addMenu(self.tr("Jobs on Hold: Brin&g Back"))
            for row in held[:_MOST_HELD_IN_MENU]:
                submenu.addAction(_unmarked(jobs[row].name), partial(self._hold, [row], False))
        return menu

    def _action(
        self, text: str, command: Callable[[], None], icon_name: str = "", keys: str = ""
    ) -> QAction:
        action = new_action(self, text, icon_name, keys)
        action.triggered.connect(lambda: command())
        return action

    def _event(self, text: str, command: Callable[[Spot], None], keys: str) -> QAction:
        action = self._action(text, partial(command, Spot()), "", keys)
        self._at_spot[action] = command
        return action

    def _enable(self) -> None:
        document = self._document
        plan, idle = document.plan, document.live is None
        positions = self.selected_positions() if idle else []
        self.order_action.setEnabled(bool(positions))
        self.earlier_action.setEnabled(self._destination(positions, -1) is not None)
        self.later_action.setEnabled(self._destination(positions, 1) is not None)
        self.pin_action.setEnabled(bool(positions))
        self.again_action.setEnabled(positions != self.movable(positions))
        has_jobs = idle and bool(document.shown.rows)
        for action in self._at_spot:
            action.setEnabled(has_jobs)
        self.breakdown_action.setEnabled(has_jobs and bool(plan.instance.all_machines))
        self.unpin_action.setEnabled(idle and bool(plan.instance.pins or plan.instance.resume_at))
        in_doubt = plan.schedule is None or plan.out_of_date or plan.breaks_limit
        self.accept_action.setEnabled(has_jobs and in_doubt and not document.bad_cells)
        self.hold_action.setEnabled(idle and bool(document.selections))
        self.hold_action.setText(
            self.tr("Take off &Hold") if self._all_held() else self.tr("Put on &Hold")
        )

    def _selected_rows(self) -> list[int]:
        return list(dict.fromkeys(selection.row for selection in self._document.selections))

    def _all_held(self) -> bool:
        jobs, rows = self._document.plan.instance.jobs, self._selected_rows()
        return bool(rows) and all(jobs[row].on_hold for row in rows)

    def _widen(self) -> None:
        self._document.select_several(map(Selection, self._selected_rows()))

    def _destination(self, positions: list[int], step: int) -> int | None:
        """Where the first of the units goes, if they can move. They pass their own twins."""
        if not (positions := self.movable(positions)):
            return None
        rows, pinned = self._document.shown.rows, len(self._document.shown.instance.pins)
        edge = positions[0 if step < 0 else -1]
        way = range(edge, pinned - 1, -1) if step < 0 else range(edge, len(rows))
        other = next((p for p in way if rows[p] != rows[edge]), None)
        is_scattered = positions[-1] - positions[0] >= len(positions)
        if other is None and not is_scattered:
            return None
        if other is None or abs(step) > 1:
            return positions[0] + (step if abs(step) > 1 else step * len(rows))
        return other if step < 0 else other - len(positions) + 1

    def _step(self, step: int) -> None:
        positions = self.selected_positions()
        may_move = positions and self.may_move(positions[-1])
        if may_move and (to := self._destination(positions, step)) is not None:
            self._move_all(positions, to)

    def _pin_through_selection(self) -> None:
        position, plan = self.selected_positions()[-1], self._document.plan
        label = self.tr("Keep up to {job}").format(job=plan.current.labels[position])
        self._document.try_edit(label, partial(pins.keep_through, plan, position))

    def _unpin(self) -> None:
        self._document.try_edit(self.tr("Unpin all"), self._document.plan.unpinned)

    def _make_again(self) -> None:
        change = partial(breakdown.make_again, self._document.plan, self.selected_positions())
        self._document.try_edit(self.tr("Make again"), change)

    def _accept(self) -> None:
        self._document.choose(self.tr("Accept the plan"), pins.accepted(self._document.plan))

    def _toggle_hold(self) -> None:
        self._hold(self._selected_rows(), not self._all_held())

    def _hold(self, rows: Collection[int], on_hold: bool) -> None:
        plan = self._document.plan
        names = [plan.instance.jobs[row].name for row in rows]
        jobs = names[0] if len(names) == 1 else self.tr("{count} jobs").format(count=len(names))
        label = self.tr("Put {job} on hold") if on_hold else self.tr("Take {job} off hold")
        change = partial(pins.set_on_hold, plan, set(rows), on_hold)
        self._document.try_edit(label.format(job=jobs), change)


def _unmarked(name: str) -> str:
    """A menu takes a single & for the mark of its key."""
    return name.replace("&", "&&")
