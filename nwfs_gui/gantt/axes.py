"""The lanes with their names, the time axis, and the days."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from nwfs_gui.gantt.frame import Frame, scaled_font
from nwfs_gui.gantt.ink import CENTRE, LEFT, RIGHT, Ink, translucent
from nwfs_gui.text.time_text import Tick, axis_ticks, date_text, day_boundaries, wall_time

_TICK_SPACING = 64


def paint_lanes(painter: QPainter, frame: Frame, ink: Ink) -> None:
    content, plot = frame.content, frame.plot
    font = scaled_font(frame.font, min(1.15 * frame.lane_height / frame.metrics.height(), 1))
    metrics = QFontMetricsF(font)
    room = plot.left() - frame.glyph_room - 14
    painter.save()
    painter.setClipRect(QRectF(0, plot.top(), frame.size.width(), plot.height()))
    painter.setFont(font)
    painter.setPen(ink.text)
    for lane in frame.visible_lanes:
        rect = frame.lane_rect(lane)
        rect.setLeft(0)
        if content.by_job and lane in content.selected:
            painter.fillRect(rect, translucent(ink.accent, 0.22))
        elif lane % 2 == 0:
            painter.fillRect(rect, ink.stripe)
        name = metrics.elidedText(content.lane_names[lane], Qt.TextElideMode.ElideMiddle, room)
        painter.drawText(QRectF(6, rect.top() - 4, room, rect.height() + 8), RIGHT, name)
    painter.restore()


def paint_time_axis(painter: QPainter, frame: Frame, ink: Ink) -> None:
    axis = frame.axis
    painter.setFont(frame.small_font)
    for time, label in _ticks(frame):
        x = round(frame.x(time))
        painter.setPen(ink.grid)
        painter.drawLine(QLineF(x, frame.plot.top(), x, axis.top()))
        painter.setPen(ink.rule)
        painter.drawLine(QLineF(x, axis.top(), x, axis.top() + 3))
        half = frame.small_metrics.horizontalAdvance(label) / 2 + 1
        if half <= x <= frame.size.width() - half:
            painter.setPen(ink.muted)
            box = QRectF(x - half, axis.top() + 4, 2 * half, axis.height() - 4)
            painter.drawText(box, CENTRE, label)
    painter.setPen(ink.rule)
    painter.drawLine(QLineF(axis.topLeft(), axis.topRight()))
    _paint_days(painter, frame, ink)


def _ticks(frame: Frame) -> list[Tick]:
    """As many as their labels leave room for."""
    instance, width = frame.content.instance, frame.plot.width()
    ticks = axis_ticks(instance, frame.first, frame.last, int(width / _TICK_SPACING) + 1)
    widest = max((frame.small_metrics.horizontalAdvance(text) for _, text in ticks), default=0) + 16
    if widest > _TICK_SPACING:
        return axis_ticks(instance, frame.first, frame.last, int(width / widest) + 1)
    return ticks


def _paint_days(painter: QPainter, frame: Frame, ink: Ink) -> None:
    """A line at each midnight, and each day's date from where the day comes into view."""
    instance, dates = frame.content.instance, frame.dates
    opening = wall_time(instance, frame.first)
    if opening is None:
        return
    boundaries = day_boundaries(instance, frame.first, frame.last)
    midnights = [(time, label) for time, label in boundaries if time > frame.first]
    if len(midnights) > dates.width() / 12:
        midnights = []
    font = QFont(frame.small_font)
    font.setWeight(QFont.Weight.DemiBold)
    painter.setFont(font)
    days = [(dates.left(), date_text(opening))]
    for time, label in midnights:
        x = round(frame.x(time))
        days.append((x, label))
        painter.setPen(ink.rule)
        painter.drawLine(QLineF(x, frame.plot.top(), x, frame.axis.top()))
        painter.drawLine(QLineF(x, dates.top(), x, dates.bottom()))
    painter.setPen(ink.text)
    metrics, taken = QFontMetricsF(font), 0.0
    for number, (left, label) in enumerate(days):
        width = metrics.horizontalAdvance(label) + 8
        if number == 0 and midnights:
            # A first day that is nearly over moves out under the lane names.
            left = min(left, days[1][0] - width)
        if left >= taken and left + width <= frame.size.width():
            painter.drawText(QRectF(left + 4, dates.top(), width, dates.height()), LEFT, label)
            taken = left + width
