"""Lines across the chart: makespan, mean completion time, its limit, the pins' end, and now."""

from typing import NamedTuple

from PySide6.QtCore import QCoreApplication, QLineF, QLocale, QRectF, Qt, QTime
from PySide6.QtGui import QColor, QPainter, QPen

from nwfs_engine import Instance
from nwfs_gui.gantt.content import Content
from nwfs_gui.gantt.frame import Frame
from nwfs_gui.gantt.ink import CENTRE, Ink, translucent
from nwfs_gui.look.colours import blend, text_colour_on
from nwfs_gui.text.time_text import duration_text, moment_text, time_pattern, wall_time


class Marker(NamedTuple):
    """`caption` gives way to `short_caption` in a narrow chart."""

    time: float
    caption: str
    short_caption: str
    colour: QColor
    line: Qt.PenStyle = Qt.PenStyle.SolidLine
    alarming: bool = False
    heavy: bool = False


def markers(content: Content, ink: Ink) -> list[Marker]:
    """From left to right."""
    schedule, instance, limit = content.schedule, content.instance, content.max_mct
    mean, broken = schedule.mean_completion_time, not schedule.meets(limit)

    def timed(name: str, time: float, colour: QColor, line: Qt.PenStyle) -> Marker:
        return Marker(time, f"{name} {duration_text(instance, time)}", name, colour, line)

    name = QCoreApplication.translate("Gantt", "Mean completion")
    found = [timed(name, mean, ink.text, Qt.PenStyle.DashLine)]
    if limit is not None:
        if broken:
            over = QCoreApplication.translate("Gantt", "{time} over the limit")
            over = over.format(time=duration_text(instance, mean - limit))
            caption = f"{found[0].caption}: {over}"
            found = [Marker(mean, caption, over, ink.bad, Qt.PenStyle.DashLine, alarming=True)]
        name = QCoreApplication.translate("Gantt", "Limit")
        found.append(timed(name, limit, ink.bad if broken else ink.good, Qt.PenStyle.SolidLine))
    name = QCoreApplication.translate("Gantt", "Makespan")
    found.append(timed(name, schedule.makespan, ink.text, Qt.PenStyle.SolidLine))
    if instance.resume_at:
        moment = moment_text(instance, instance.resume_at, with_date=False)
        caption = QCoreApplication.translate("Gantt", "Kept until {time}").format(time=moment)
        found.append(Marker(instance.resume_at, caption, moment, ink.accent))
    if content.now is not None:
        name = QCoreApplication.translate("Gantt", "Now")
        found.append(
            Marker(
                content.now,
                f"{name} {_minute_text(instance, content.now)}",
                name,
                ink.now,
                heavy=True,
            )
        )
    return sorted(found, key=lambda marker: marker.time)


def _minute_text(instance: Instance, time: float) -> str:
    wall = wall_time(instance, time)
    return QLocale().toString(QTime(wall.hour, wall.minute), time_pattern()) if wall else ""


def paint_excess(painter: QPainter, frame: Frame, ink: Ink) -> None:
    """Shade from a broken limit to the mean completion time."""
    content = frame.content
    top, bottom = frame.captions.bottom(), frame.axis.top()
    if content.max_mct is not None and not content.schedule.meets(content.max_mct):
        left = frame.clamped_x(content.max_mct)
        right = frame.clamped_x(content.schedule.mean_completion_time)
        excess = QRectF(left, top, right - left, bottom - top)
        within = QRectF(frame.plot.left(), top, frame.plot.width(), bottom - top)
        painter.fillRect(excess.intersected(within), translucent(ink.bad, 0.24))


def paint_markers(painter: QPainter, frame: Frame, ink: Ink) -> None:
    top, bottom = frame.captions.bottom(), frame.axis.top()
    # A broken limit is announced even while its line is scrolled out of view.
    shown = [m for m in markers(frame.content, ink) if frame.shows(m.time) or m.alarming]
    for marker in shown:
        if frame.shows(marker.time):
            x = round(frame.x(marker.time))
            painter.fillRect(QRectF(x - 1, top, 3, bottom - top), translucent(ink.paper, 0.55))
            painter.setPen(QPen(marker.colour, 2 if marker.heavy else 1, marker.line))
            painter.drawLine(QLineF(x, top - 2, x, bottom))
    _paint_captions(painter, frame, ink, shown)


def _paint_captions(painter: QPainter, frame: Frame, ink: Ink, shown: list[Marker]) -> None:
    right_edge = frame.size.width() - 4
    for texts in ([m.caption for m in shown], [m.short_caption for m in shown]):
        widths = [round(frame.small.width(text)) + 14 for text in texts]
        if sum(widths) + 3 * len(widths) <= right_edge:
            break
    lefts = _spread([frame.clamped_x(marker.time) for marker in shown], widths, right_edge)
    painter.setFont(frame.small.font)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for marker, text, left, width in zip(shown, texts, lefts, widths, strict=True):
        box = QRectF(round(left), frame.captions.top(), width, frame.captions.height())
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(blend(ink.paper, marker.colour, 1 if marker.alarming else 0.13))
        painter.drawRoundedRect(box, 4, 4)
        painter.setPen(text_colour_on(marker.colour) if marker.alarming else marker.colour)
        painter.drawText(box, CENTRE, text)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def _spread(lines: list[float], widths: list[int], right_edge: float) -> list[float]:
    """The captions' left edges: centred on their lines, and parted between lines that are close."""
    lefts = [line - width / 2 for line, width in zip(lines, widths, strict=True)]
    for k in range(len(lefts) - 1):
        if lefts[k] + widths[k] + 3 > lefts[k + 1]:
            parting = (lines[k] + lines[k + 1]) / 2
            lefts[k] = min(lefts[k], parting - widths[k] - 1)
            lefts[k + 1] = max(lefts[k + 1], parting + 2)
    for k in reversed(range(len(lefts))):
        lefts[k] = min(lefts[k], right_edge - widths[k])
        right_edge = lefts[k] - 3
    left_edge = 4.0
    for k, width in enumerate(widths):
        lefts[k] = max(lefts[k], left_edge)
        left_edge = lefts[k] + width + 3
    return lefts
