"""The lanes with their names, the time axis, and the days."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from nwfs_gui.charting.axis import Axis
from nwfs_gui.gantt.frame import Frame
from nwfs_gui.gantt.ink import CENTRE, LEFT, RIGHT, Ink, translucent
from nwfs_gui.gantt.lettering import Face, face


def paint_lanes(painter: QPainter, frame: Frame, ink: Ink) -> None:
    content, plot, shown = frame.content, frame.plot, frame.visible_lanes
    rows, selected = frame.layout.rows, set(content.selected) if content.by_job else set()
    painter.save()
    painter.setClipRect(QRectF(0, plot.top(), frame.size.width(), plot.height()))
    for number, group in enumerate(frame.layout.groups):
        lanes = range(max(group.start, shown.start), min(group.stop, shown.stop))
        if not lanes:
            continue
        rect = frame.lane_rect(lanes.start, len(lanes))
        rect.setLeft(0)
        if group.start in selected:
            painter.fillRect(rect, translucent(ink.accent, 0.22))
        elif number % 2 == 0:
            painter.fillRect(rect, ink.stripe)
        if name := rows[group.start].group:
            painter.setPen(ink.muted)
            box = QRectF(6, rect.top(), frame.group_room, rect.height())
            _write(
                painter,
                box,
                LEFT,
                name,
                _fitting(frame, frame.heights[lanes].sum(), 0.9, bold=True),
            )
    for lane in shown:
        # A name with no stage beside it may take the stage's room too.
        left, rect = 6 + frame.group_room * bool(rows[lane].group), frame.lane_rect(lane)
        box = QRectF(left, rect.top(), plot.left() - frame.glyph_room - 8 - left, rect.height())
        painter.setPen(ink.muted if rows[lane].is_band else ink.text)
        _write(painter, box, RIGHT, rows[lane].name, _fitting(frame, frame.heights[lane], 1))
    painter.restore()


def _fitting(frame: Frame, height: float, most: float, bold: bool = False) -> Face:
    factor = min(1.15 * height / frame.face.metrics.height(), most)
    return face(frame.font, round(factor * 20) / 20, bold)


def _write(painter: QPainter, box: QRectF, flags: int, name: str, own: Face) -> None:
    if own.width(name) > box.width():
        name = own.metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, box.width())
    painter.setFont(own.font)
    painter.drawText(box.adjusted(0, -4, 0, 4), flags, name)


def paint_time_axis(painter: QPainter, frame: Frame, ink: Ink) -> None:
    axis, band = Axis(frame.layout, frame.first, frame.last, frame.x), frame.axis
    painter.setFont(frame.small.font)
    for place, label in axis.ticks(frame.small):
        x = round(place)
        painter.setPen(ink.grid)
        painter.drawLine(QLineF(x, frame.plot.top(), x, band.top()))
        painter.setPen(ink.rule)
        painter.drawLine(QLineF(x, band.top(), x, band.top() + 3))
        half = frame.small.width(label) / 2 + 1
        if half <= x <= frame.size.width() - half:
            painter.setPen(ink.muted)
            box = QRectF(x - half, band.top() + 4, 2 * half, band.height() - 4)
            painter.drawText(box, CENTRE, label)
    painter.setPen(ink.rule)
    painter.drawLine(QLineF(band.topLeft(), band.topRight()))
    for left, right in axis.folds:
        draw_fold(painter, ink, QPointF((left + right) / 2, band.top()))
    _paint_days(painter, frame, ink, axis)


def draw_fold(painter: QPainter, ink: Ink, at: QPointF) -> None:
    """The usual sign for a broken axis."""
    corners = [at + QPointF(x, y) for x, y in ((-3.5, 4), (-0.5, -4), (3.5, -4), (0.5, 4))]
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(ink.paper)
    painter.drawPolygon(QPolygonF(corners))
    painter.setPen(ink.text)
    painter.drawLines([QLineF(*corners[:2]), QLineF(*corners[2:])])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def _paint_days(painter: QPainter, frame: Frame, ink: Ink, axis: Axis) -> None:
    """A line at each midnight, and each day's date from where the day comes into view."""
    dates, strong = frame.dates, face(frame.font, 0.9, bold=True)
    painter.setFont(strong.font)
    for number, (place, label) in enumerate(axis.days(strong, 0, frame.size.width())):
        x = round(place)
        if number:
            painter.setPen(ink.rule)
            painter.drawLine(QLineF(x, frame.plot.top(), x, frame.plot.bottom()))
            if label:
                painter.drawLine(QLineF(x, dates.top(), x, dates.bottom()))
        painter.setPen(ink.text)
        painter.drawText(
            QRectF(x + 4, dates.top(), frame.size.width(), dates.height()), LEFT, label
        )
