"""What a held mouse button does: pan the view, frame some jobs, or move them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from nwfs_engine import InputError
from nwfs_engine._model import Moved, move_to_machine, move_together
from nwfs_gui.gantt.canvas import Canvas
from nwfs_gui.gantt.ink import Ink, translucent
from nwfs_gui.gantt.picking import Hit, jobs_in, lane_under
from nwfs_gui.replanning.actions import ScheduleActions

# A hand that moves straight up or down strays this far, and does not mean another time.
_STRAY_PIXELS = 8


class Gesture:
    def __init__(self, canvas: Canvas, origin: QPointF) -> None:
        self.canvas, self.pointer = canvas, origin

    def follow(self, pointer: QPointF) -> None:
        raise NotImplementedError

    def complete(self) -> None:
        """The button was released."""

    def paint(self, painter: QPainter, ink: Ink) -> None:
        """Over the chart."""


class Pan(Gesture):
    def follow(self, pointer: QPointF) -> None:
        travel, self.pointer = pointer - self.pointer, pointer
        self.canvas.pan(-travel.x(), -travel.y())


class RubberBand(Gesture):
    """Adds the jobs that it touches to the selection."""

    def __init__(self, canvas: Canvas, origin: QPointF, actions: ScheduleActions) -> None:
        super().__init__(canvas, origin)
        self._origin, self._actions, self._before = origin, actions, canvas.content

    def follow(self, pointer: QPointF) -> None:
        self.pointer = pointer
        selected = sorted({*self._before.selected, *jobs_in(self.canvas.frame, self._area)})
        self.canvas.show_content(replace(self._before, selected=selected), hold_scale=True)
        self._selected = selected

    def complete(self) -> None:
        self._actions.select_positions(self._selected)

    def paint(self, painter: QPainter, ink: Ink) -> None:
        painter.setPen(ink.accent)
        painter.setBrush(translucent(ink.accent, 0.12))
        painter.drawRect(self._area)

    @property
    def _area(self) -> QRectF:
        area = QRectF(self._origin, self.pointer).normalized().adjusted(0, 0, 1, 1)
        return area.intersected(self.canvas.frame.plot)


class Move(Gesture):
    """Previews what a drop would give. Every place is judged by the schedule before the drag."""

    def __init__(
        self,
        canvas: Canvas,
        origin: QPointF,
        actions: ScheduleActions,
        grip: Hit,
        positions: Sequence[int],
    ) -> None:
        super().__init__(canvas, origin)
        self._actions, self._grip, self._positions = actions, grip, positions
        self._before, self._schedule = canvas.content, canvas.content.schedule
        self._origin_time = canvas.frame.time_at(origin.x())
        self._others = np.delete(np.arange(len(self._schedule.rows)), positions)
        self._lanes = self._other_machines()
        self._target: tuple[int | None, str | None] | None = None
        self._moved = Moved(self._schedule, tuple(positions))
        self.refusal = ""

    def follow(self, pointer: QPointF) -> None:
        self.pointer, frame = pointer, self.canvas.frame
        lane = lane_under(frame, pointer)
        machine = frame.layout.rows[lane].name if lane in self._lanes else None
        strayed = abs(pointer.x() - frame.x(self._origin_time)) > _STRAY_PIXELS
        target = self._place() if strayed or self._before.by_job else None, machine
        if target != self._target:
            self._target = target
            self._preview(*target)
        self.canvas.viewport().update()

    def scroll_at_edge(self) -> None:
        inner, pointer = self.canvas.frame.plot.adjusted(12, 6, -12, -6), self.pointer
        right = pointer.x() - min(max(pointer.x(), inner.left()), inner.right())
        down = pointer.y() - min(max(pointer.y(), inner.top()), inner.bottom())
        if right or down:
            self.canvas.pan(0 if self._before.by_job else right / 2, down / 2)
            self.follow(pointer)

    def complete(self) -> None:
        self._actions.drop(self._moved.schedule, self._moved.positions)

    def paint(self, painter: QPainter, ink: Ink) -> None:
        """The lanes that would take the operation, and a line where it is held."""
        frame = self.canvas.frame
        painter.setClipRect(QRectF(0, frame.plot.top(), frame.size.width(), frame.plot.height()))
        for lane in self._lanes:
            rect = frame.lane_rect(lane)
            rect.setLeft(0)
            aimed_at = lane == lane_under(frame, self.pointer)
            painter.fillRect(rect, translucent(ink.accent, 0.22 if aimed_at else 0.09))
        if not self._before.by_job:
            x = self.pointer.x()
            painter.setPen(QPen(ink.accent, 1, Qt.PenStyle.DashLine))
            painter.drawLine(QPointF(x, frame.plot.top()), QPointF(x, frame.plot.bottom()))

    def _other_machines(self) -> list[int]:
        """The lanes that the gripped operation could go to. Several jobs move only in time."""
        if self._before.by_job or len(self._positions) > 1:
            return []
        position, stage, _ = self._grip
        own = self._schedule.machine_names[position][stage]
        rows = enumerate(self._before.layout.rows)
        return [k for k, row in rows if stage in row.stages and not row.is_band and row.name != own]

    def _place(self) -> int:
        """The new position of the first job that is held."""
        frame, schedule, others = self.canvas.frame, self._schedule, self._others
        time = frame.time_at(self.pointer.x())
        if self._before.by_job:
            to = frame.lane_at(self.pointer.y()) - self._positions.index(self._grip.position)
        elif schedule.instance.in_order:
            operations = schedule.operations
            here = operations.subset(operations.stage == self._grip.stage)
            passed = here.position[(here.start + here.finish) / 2 < time]
            to = int(np.isin(passed, others).sum())
        else:
            # Jobs overtake, so only their starts say which comes first.
            starts, first = schedule.job_starts, self._positions[0]
            wanted = starts[first] + time - self._origin_time
            to = int(
                starts[others].searchsorted(wanted, "left" if wanted < starts[first] else "right")
            )
        return min(max(to, len(schedule.instance.pins)), len(others))

    def _preview(self, to: int | None, machine: str | None) -> None:
        schedule, (position, stage, _) = self._schedule, self._grip
        self._moved, self.refusal = Moved(schedule, tuple(self._positions)), ""
        try:
            if machine:
                self._moved = move_to_machine(schedule, position, stage, machine, to)
            elif to is not None:
                self._moved = move_together(schedule, self._positions, to)
        except InputError as error:
            self.refusal = str(error)
        moved = self._moved.schedule
        preview = replace(
            self._before,
            schedule=moved,
            previous=schedule,
            selected=list(self._moved.positions),
            flagged=(),
            laid_out=self._before.layout.redrawn(moved),
        )
        self.canvas.show_content(preview, hold_scale=True)
        self._actions.previewed.emit(moved)
