"""Draws the whole chart, back to front, for the screen and for pictures alike."""

from PySide6.QtCore import QCoreApplication, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPalette

from nwfs_gui.gantt.axes import paint_lanes, paint_time_axis
from nwfs_gui.gantt.bars import paint_bars
from nwfs_gui.gantt.frame import Frame
from nwfs_gui.gantt.ink import Ink
from nwfs_gui.gantt.job_marks import paint_job_marks, paint_pinned_ground
from nwfs_gui.gantt.legend import paint_legend
from nwfs_gui.gantt.markers import paint_excess, paint_markers
from nwfs_gui.gantt.stops import paint_stops


def paint_chart(
    painter: QPainter, frame: Frame, palette: QPalette, as_shapes: bool = False
) -> None:
    ink, whole = Ink(palette), QRectF(QPointF(), frame.size)
    painter.fillRect(whole, ink.paper)
    if not frame.content.schedule.rows:
        painter.setPen(ink.muted)
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        painter.drawText(whole, flags, _why_empty(frame))
        return
    paint_lanes(painter, frame, ink)
    paint_stops(painter, frame, ink)
    paint_time_axis(painter, frame, ink)
    paint_excess(painter, frame, ink)
    painter.save()
    painter.setClipRect(frame.plot)
    paint_pinned_ground(painter, frame, ink)
    paint_bars(painter, frame, ink, as_shapes)
    painter.restore()
    paint_markers(painter, frame, ink)
    paint_job_marks(painter, frame, ink)
    paint_legend(painter, frame, ink)


def _why_empty(frame: Frame) -> str:
    if frame.content.instance.jobs:
        return QCoreApplication.translate(
            "Gantt", "Nothing to schedule: every job is on hold or has a quantity of 0."
        )
    return QCoreApplication.translate(
        "Gantt", "No jobs yet.\nType or paste them into the Jobs table, or open a spreadsheet."
    )
