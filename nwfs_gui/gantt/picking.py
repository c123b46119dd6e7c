"""What lies under the pointer."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt

from nwfs_gui.gantt.frame import Frame
from nwfs_gui.replanning.spot import Spot

_SLACK_PIXELS = 2


class Hit(NamedTuple):
    position: int
    stage: int
    on_changeover: bool = False


def lane_under(frame: Frame, point: QPointF) -> int | None:
    """On its name too."""
    lane = frame.lane_at(point.y())
    inside = frame.plot.top() <= point.y() < frame.plot.bottom() and lane in frame.visible_lanes
    return lane if inside else None


def hit_at(frame: Frame, point: QPointF, among: Sequence[int] | None = None) -> Hit | None:
    """The bar or changeover at `point`, of any job or of the positions `among`.

    A bar too thin to aim at counts from nearby.
    """
    lane, x, y = lane_under(frame, point), point.x(), point.y()
    if lane is None or not frame.plot.contains(point):
        return None
    for kind, slack in ((frame.layout.bars, _SLACK_PIXELS), (frame.layout.changeovers, 0)):
        bars = kind.within(range(lane, lane + 1), frame.first, frame.last)
        if among is not None:
            bars = bars.where(np.isin(bars.position, among))
        boxes = frame.boxes(bars)
        beside = np.maximum(boxes.left - x, x - boxes.right)
        near = np.flatnonzero(beside <= slack)
        if len(near):
            above = np.maximum(boxes.top - y, y - boxes.top - boxes.height).clip(min=0)
            bar = near[np.lexsort((beside[near], above[near]))[0]]
            return Hit(bars.position.item(bar), bars.stage.item(bar), on_changeover=not slack)
    return None


def job_at(frame: Frame, point: QPointF) -> int | None:
    """The job whose bar, name or mark is at `point`."""
    content, schedule = frame.content, frame.content.schedule
    if hit := hit_at(frame, point):
        return hit.position
    if content.by_job:
        return lane_under(frame, point) if point.x() < frame.plot.left() else None
    strips = (
        (frame.job_strip, schedule.job_starts),
        (frame.late_strip, np.where(schedule.lateness, schedule.job_finishes, np.nan)),
        (frame.due_strip, content.dues),
    )
    for strip, times in strips:
        if schedule.rows and strip.contains(point):
            distance = np.nan_to_num(abs(frame.x(times) - point.x()), nan=np.inf)
            return int(distance.argmin()) if distance.min() < strip.height() else None
    return None


def after_click(frame: Frame, point: QPointF, modifiers: Qt.KeyboardModifier) -> set[int]:
    """The new selection. As in a table, Ctrl adds or drops a job, and Shift takes all up to it."""
    position, selected = job_at(frame, point), set(frame.content.selected)
    control = modifiers & Qt.KeyboardModifier.ControlModifier
    shift = modifiers & Qt.KeyboardModifier.ShiftModifier
    if position is None:
        return selected if control or shift else set()
    if control:
        return selected ^ {position}
    ends = {position, *selected} if shift else {position}
    return set(range(min(ends), max(ends) + 1))


def jobs_in(frame: Frame, area: QRectF) -> list[int]:
    """Those with a bar that touches `area`."""
    lanes = range(frame.lane_at(area.top()), frame.lane_at(area.bottom()) + 1)
    bars = frame.layout.bars.within(lanes, frame.time_at(area.left()), frame.time_at(area.right()))
    boxes = frame.boxes(bars)
    touched = (boxes.top <= area.bottom()) & (boxes.top + boxes.height >= area.top())
    return sorted(set(bars.position[touched].tolist()))


def spot_at(frame: Frame, point: QPointF) -> Spot:
    time = max(frame.time_at(point.x()), 0) if point.x() > frame.plot.left() else None
    if hit := hit_at(frame, point):
        machine = frame.content.schedule.machine_names[hit.position][hit.stage]
        return Spot(time, machine, hit.position, hit.stage)
    lane = lane_under(frame, point)
    if lane is None or frame.content.by_job or frame.layout.rows[lane].is_band:
        return Spot(time, position=job_at(frame, point))
    return Spot(time, frame.layout.rows[lane].name)
