"""Recording what happens on the floor: what has started, a breakdown and a delay."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from nwfs_gui.document import Document, positions_of
from nwfs_gui.replanning.breakdown_dialog import BreakdownDialog
from nwfs_gui.replanning.delay_dialog import DelayDialog
from nwfs_gui.replanning.pin_dialog import PinDialog
from nwfs_gui.replanning.plan_dialog import PlanDialog
from nwfs_gui.replanning.spot import Spot
from nwfs_gui.text.time_text import rounded_up, running_time


class FloorEvents(QObject):
    """Each asks in a dialog, which starts from the present or else from the `spot` clicked."""

    def __init__(self, document: Document, window: QWidget | None) -> None:
        super().__init__(window)
        self._document, self._window = document, window

    def keep_started(self, spot: Spot) -> None:
        self._document.commit_typing()
        dialog = PinDialog(self._document.plan, self._time(spot), self._window)
        self._ask(dialog, self.tr("Keep what has started"))

    def break_down(self, spot: Spot) -> None:
        self._document.commit_typing()
        dialog = BreakdownDialog(self._document.plan, spot.machine, self._time(spot), self._window)
        self._ask(dialog, self.tr("Record a breakdown"))

    def delay(self, spot: Spot) -> None:
        self._document.commit_typing()
        plan, position = self._document.plan, self._position(spot)
        if position is None:
            started = int((plan.current.job_starts <= self._time(spot)).sum())
            position = max(started - 1, 0)
        stage, present = spot.stage, running_time(plan.current)
        if stage is None and present is not None:
            own = plan.current.operations.of(position)
            stage = next(iter(own.stage[own.finish > present].tolist()), None)
        self._ask(DelayDialog(plan, position, stage, self._window), self.tr("Record a delay"))

    def _ask(self, dialog: PlanDialog, label: str) -> None:
        if changed := dialog.ask():
            self._document.edit(label, changed)

    def _position(self, spot: Spot) -> int | None:
        if spot.position is not None:
            return spot.position
        return next(iter(positions_of(self._document.selections, self._document.shown)), None)

    def _time(self, spot: Spot) -> float:
        schedule, position = self._document.shown, self._position(spot)
        if (present := running_time(schedule)) is not None:
            return present
        if spot.time is not None:
            time = max(spot.time, 0)
        elif position is not None:
            time = float(schedule.job_starts[position])
        else:
            time = schedule.instance.resume_at
        # Upwards, so that a job that starts just then counts as started.
        return rounded_up(schedule.instance, time)
