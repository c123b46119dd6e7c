"""Closed time as a plain shade, and downtime crossed out, with its reason."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from nwfs_gui.charting.labels import fitted
from nwfs_gui.gantt.frame import Frame
from nwfs_gui.gantt.ink import CENTRE, Ink, draw_down


def paint_stops(painter: QPainter, frame: Frame, ink: Ink) -> None:
    for lanes, stops in frame.layout.stops_by_block(frame.visible_lanes):
        block = frame.lane_rect(lanes.start, len(lanes)).intersected(frame.plot)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(ink.closed)
        painter.drawRects(list(_rects(frame, block, stops.closed).values()))
        down = _rects(frame, block, stops.down)
        draw_down(painter, ink, list(down.values()))
        for index, rect in down.items():
            _paint_reason(painter, frame, ink, rect.intersected(block), stops.reasons[index])


def _rects(frame: Frame, block: QRectF, spans: np.ndarray) -> dict[int, QRectF]:
    """Of those in view, by their index."""
    seen = np.flatnonzero((spans[:, 1] > frame.first) & (spans[:, 0] < frame.last))
    edges = frame.clamped_x(spans[seen]).round()
    # Where several begin in one pixel, the last reaches furthest.
    kept = np.diff(edges[:, 0], append=np.inf) > 0
    top, height = block.top(), block.height()
    return {
        index: QRectF(left, top, max(right - left, 1), height)
        for index, (left, right) in zip(seen[kept].tolist(), edges[kept].tolist(), strict=True)
    }


def _paint_reason(painter: QPainter, frame: Frame, ink: Ink, rect: QRectF, reason: str) -> None:
    small = frame.small
    if fit := fitted(reason, (small,), int(rect.width()) - 4, int(rect.height()), False):
        box = QRectF(0, 0, max(map(small.width, fit.lines)) + 6, len(fit.lines) * small.leading + 2)
        box.moveCenter(rect.center())
        painter.fillRect(box.intersected(rect), ink.down_ground)
        painter.setFont(small.font)
        painter.setPen(ink.bad)
        for number, line in enumerate(fit.lines):
            top = box.top() + number * small.leading
            painter.drawText(QRectF(box.left(), top, box.width(), small.leading + 2), CENTRE, line)
