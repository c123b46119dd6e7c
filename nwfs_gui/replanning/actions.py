"""Moving, pinning and holding jobs: shared by the menu bar, the chart and the Sequence table."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QMenu, QWidget

from nwfs_engine import InputError, Plan, Schedule
from nwfs_engine._edits import keep_through
from nwfs_gui.document import Document, Selection, positions_of
from nwfs_gui.replanning.pin_dialog import PinDialog
from nwfs_gui.replanning.spot import Spot
from nwfs_gui.widgets.buttons import add_keys_to_tip, new_action

_MOST_HELD_IN_MENU = 20


class ScheduleActions(QObject):
    """The actions work on the document's selection. Each change is one undo step."""

    # The selection may be the same job as before, now out of sight.
    moved = Signal()
    # The schedule that dropping a dragged job would give, and None when the drag ends.
    previewed = Signal(object)

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._window = document, parent
        self.earlier_action = self._action(self.tr("Move Job &Earlier"), "up", "Ctrl+,")
        self.later_action = self._action(self.tr("Move Job &Later"), "down", "Ctrl+.")
        self.pin_action = self._action(self.tr("&Keep Everything up to This Job"), "pin", "Ctrl+K")
        self.pin_time_action = self._action(
            self.tr("Keep &What Has Started by This Time…"), "", "Ctrl+Shift+K"
        )
        self.unpin_action = self._action(self.tr("&Unpin All"), "", "Ctrl+U")
        self.hold_action = self._action(self.tr("Put on &Hold"), "hold", "Ctrl+Shift+H")
        self.earlier_action.triggered.connect(partial(self._step, -1))
        self.later_action.triggered.connect(partial(self._step, 1))
        self.pin_action.triggered.connect(self._pin_through_selection)
        self.pin_time_action.triggered.connect(lambda: self.ask_pin_time(self._likely_time()))
        self.unpin_action.triggered.connect(self._unpin)
        self.hold_action.triggered.connect(self._toggle_hold_of_selection)
        self.menu_actions: list[QAction | None] = [
            *(self.earlier_action, self.later_action, None),
            *(self.pin_action, self.pin_time_action, self.unpin_action, None),
            self.hold_action,
        ]
        document.shown_changed.connect(self._enable)
        document.selection_changed.connect(self._enable)
        self._enable()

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

    def move(self, position: int, to: int) -> None:
        """Move a job as near to `to` as the pins allow, and keep it selected."""
        if not self.may_move(position):
            return
        plan = self._document.plan
        schedule = plan.current
        to = min(max(to, len(plan.instance.pins)), len(schedule.rows) - 1)
        self.drop(schedule.moved(position, to), [to])

    def drop(self, moved: Schedule, positions: Sequence[int]) -> None:
        """Make `moved` the schedule, and select the units that were taken to `positions`."""
        plan = self._document.plan
        if moved != plan.current:
            label = self.tr("Move {job}").format(job=moved.labels[positions[0]])
            self._document.edit(label, plan.with_schedule(moved))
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

    def ask_pin_time(self, time: float) -> None:
        dialog = PinDialog(self._document.plan, time, self._window)
        if dialog.exec():
            self._document.edit(self.tr("Keep what has started"), dialog.pinned)
        dialog.deleteLater()

    def context_menu(self, parent: QWidget, spot: Spot | float | None = None) -> QMenu:
        """A menu that deletes itself on closing."""
        time = spot.time if isinstance(spot, Spot) else spot
        menu = QMenu(parent)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for action in self.menu_actions:
            if action is None:
                menu.addSeparator()
            elif action is self.pin_time_action and time is not None:
                at_click = menu.addAction(action.text(), partial(self.ask_pin_time, time))
                at_click.setEnabled(action.isEnabled())
            else:
                menu.addAction(action)
        jobs = self._document.plan.instance.jobs
        if held := [row for row, job in enumerate(jobs) if job.on_hold]:
            submenu = menu.addMenu(self.tr("Jobs on Hold: &Bring Back"))
            for row in held[:_MOST_HELD_IN_MENU]:
                name = jobs[row].name.replace("&", "&&")
                submenu.addAction(name, partial(self._toggle_hold, row))
        return menu

    def _action(self, text: str, icon_name: str, shortcut: str) -> QAction:
        action = new_action(self, text, icon_name, shortcut)
        add_keys_to_tip(action)
        return action

    def _enable(self) -> None:
        document = self._document
        instance, idle = document.plan.instance, document.live is None
        positions = self.selected_positions() if idle else []
        self.earlier_action.setEnabled(self._step_of(positions, -1) is not None)
        self.later_action.setEnabled(self._step_of(positions, 1) is not None)
        self.pin_action.setEnabled(bool(positions))
        self.pin_time_action.setEnabled(idle and bool(document.shown.rows))
        self.unpin_action.setEnabled(idle and bool(instance.pins or instance.resume_at))
        selection = document.selection
        held = selection is not None and instance.jobs[selection.row].on_hold
        self.hold_action.setEnabled(idle and selection is not None)
        self.hold_action.setText(self.tr("Take off &Hold") if held else self.tr("Put on &Hold"))

    def _step_of(self, positions: list[int], step: int) -> tuple[int, int] | None:
        """From and to, for the first selected job that can move. It passes its own twins."""
        rows, pinned = self._document.shown.rows, len(self._document.shown.instance.pins)
        position = next((p for p in positions[:: -1 if step < 0 else 1] if p >= pinned), None)
        if position is None:
            return None
        way = range(position, pinned - 1, -1) if step < 0 else range(position, len(rows))
        other = next((p for p in way if rows[p] != rows[position]), None)
        if other is None:
            return None
        return position, other if abs(step) == 1 else position + step

    def _step(self, step: int) -> None:
        positions = self.selected_positions()
        if positions and self.may_move(positions[-1]) and (move := self._step_of(positions, step)):
            self.move(*move)

    def _likely_time(self) -> float:
        """Now, while the plan is running; otherwise the selected job's start."""
        schedule = self._document.shown
        clock = schedule.instance.clock
        if clock and 0 < (now := clock.time_of(datetime.now(UTC))) < schedule.makespan:
            return now
        positions = self.selected_positions()
        return float(schedule.starts[positions[0], 0]) if positions else schedule.instance.resume_at

    def _pin_through_selection(self) -> None:
        position, plan = self.selected_positions()[-1], self._document.plan
        label = self.tr("Keep up to {job}").format(job=plan.current.labels[position])
        self._edit(label, partial(keep_through, plan, position))

    def _unpin(self) -> None:
        self._edit(self.tr("Unpin all"), self._document.plan.unpinned)

    def _toggle_hold_of_selection(self) -> None:
        if selection := self._document.selection:
            self._toggle_hold(selection.row)

    def _toggle_hold(self, row: int) -> None:
        plan = self._document.plan
        jobs = list(plan.instance.jobs)
        job = jobs[row] = replace(jobs[row], on_hold=not jobs[row].on_hold)
        label = self.tr("Put {job} on hold") if job.on_hold else self.tr("Take {job} off hold")
        self._edit(
            label.format(job=job.name),
            lambda: plan.with_instance(replace(plan.instance, jobs=jobs)),
        )

    def _edit(self, label: str, change: Callable[[], Plan]) -> None:
        try:
            plan = change()
        except InputError as error:
            self._document.message.emit(str(error))
        else:
            self._document.edit(label, plan)
