"""Draws the whole chart, back to front, for the screen and for pictures alike."""

import math

from PySide6.QtCore import QCoreApplication, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPalette, QPixmap

from nwfs_gui.gantt.axes import paint_lanes, paint_time_axis
from nwfs_gui.gantt.bars import paint_bars
from nwfs_gui.gantt.frame import Frame
from nwfs_gui.gantt.ink import Ink
from nwfs_gui.gantt.job_marks import paint_job_marks, paint_pinned_ground
from nwfs_gui.gantt.legend import paint_legend
from nwfs_gui.gantt.markers import paint_excess, paint_markers
from nwfs_gui.gantt.stops import paint_stops


class Backdrop:
    """The lanes, closures and axis as a picture, since a search or a drag moves only the bars."""

    def __init__(self) -> None:
        self._key: object = None
        self._picture = QPixmap()

    def paint(self, painter: QPainter, frame: Frame, palette: QPalette) -> None:
        layout, ratio = frame.layout, painter.device().devicePixelRatioF()
        key = (
            (frame.size, frame.plot, frame.scroll, ratio, frame.font.key(), palette.cacheKey()),
            (frame.first, frame.last, frame.pixels_per_unit, layout.scale.folds.tobytes()),
            (layout.closures, layout.rows, frame.heights.tobytes()),
            frame.content.selected if layout.by_job else None,
        )
        if key != self._key:
            self._key, size = (
                key,
                QSize(
                    *(math.ceil(side * ratio) for side in (frame.size.width(), frame.size.height()))
                ),
            )
            if self._picture.size() != size:
                self._picture = QPixmap(size)
            self._picture.setDevicePixelRatio(ratio)
            with QPainter(self._picture) as own:
                _paint_backdrop(own, frame, Ink(palette))
        painter.drawPixmap(0, 0, self._picture)


def paint_chart(
    painter: QPainter,
    frame: Frame,
    palette: QPalette,
    backdrop: Backdrop | None = None,
    as_shapes: bool = False,
) -> None:
    ink, whole = Ink(palette), QRectF(QPointF(), frame.size)
    if not frame.content.schedule.rows:
        painter.fillRect(whole, ink.paper)
        painter.setPen(ink.muted)
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        painter.drawText(whole, flags, _why_empty(frame))
        return
    if backdrop:
        backdrop.paint(painter, frame, palette)
    else:
        _paint_backdrop(painter, frame, ink)
    paint_excess(painter, frame, ink)
    painter.save()
    painter.setClipRect(frame.plot)
    paint_pinned_ground(painter, frame, ink)
    numbered = paint_bars(painter, frame, ink, as_shapes)
    painter.restore()
    paint_markers(painter, frame, ink)
    paint_job_marks(painter, frame, ink)
    paint_legend(painter, frame, ink, numbered)


def _paint_backdrop(painter: QPainter, frame: Frame, ink: Ink) -> None:
    # A little more, as a fractional scale rounds the picture up.
    painter.fillRect(QRectF(QPointF(), frame.size).adjusted(0, 0, 1, 1), ink.paper)
    paint_lanes(painter, frame, ink)
    paint_stops(painter, frame, ink)
    paint_time_axis(painter, frame, ink)


def _why_empty(frame: Frame) -> str:
    if frame.content.instance.jobs:
        return QCoreApplication.translate(
            "Gantt", "Nothing to schedule: every job is on hold or has a quantity of 0."
        )
    return QCoreApplication.translate(
        "Gantt", "No jobs yet.\nType or paste them into the Jobs table, or open a spreadsheet."
    )
