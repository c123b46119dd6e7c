"""Marks on single jobs: pinned, moved, flagged for a swap, due and late."""

import math
from collections.abc import Callable, Iterator

import numpy as np
from PySide6.QtCore import QCoreApplication, QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from nwfs_gui.charting.layout import Indexes
from nwfs_gui.gantt.content import Content
from nwfs_gui.gantt.frame import Frame
from nwfs_gui.gantt.ink import LEFT, RIGHT, Ink, Sign, draw_sign, translucent
from nwfs_gui.replanning.comparison_text import shift_text
from nwfs_gui.text.time_text import duration_text

_SIGN_ROOM = 13
_LEAST_TEXT_ROOM = 18


def job_sign(content: Content, position: int) -> Sign | None:
    """Pinned, or how the job has moved against the previous plan."""
    if position < len(content.instance.pins):
        return Sign.PIN
    shift = content.comparison.shifts[position] if content.comparison else 0
    if math.isnan(shift):
        return Sign.NEW
    return Sign.LATER if shift > 0 else Sign.EARLIER if shift < 0 else None


def paint_pinned_ground(painter: QPainter, frame: Frame, ink: Ink) -> None:
    """Shade all that is frozen: in each lane, up to where the last pinned job leaves it."""
    bars, lanes = frame.layout.bars, frame.visible_lanes
    pinned = bars.where(bars.position < len(frame.content.instance.pins))
    if not (len(pinned.lane) and lanes):
        return
    ends = np.full(len(frame.layout.rows), -np.inf)
    np.maximum.at(ends, pinned.lane, pinned.finish)
    edge = []
    for lane in lanes:
        end = ends.item(lane)
        x = round(frame.clamped_x(end))
        edge += [QPointF(x, frame.lane_top(lane)), QPointF(x, frame.lane_top(lane + 1))]
    left = frame.plot.left() - 2
    painter.setPen(ink.accent)
    painter.setBrush(translucent(ink.accent, 0.2))
    corners = [QPointF(left, edge[0].y()), *edge, QPointF(left, edge[-1].y())]
    painter.drawPolygon(QPolygonF(corners))


def paint_job_marks(painter: QPainter, frame: Frame, ink: Ink) -> None:
    plot = frame.plot
    painter.save()
    painter.setFont(frame.small.font)
    if frame.content.by_job:
        painter.setClipRect(QRectF(0, plot.top(), frame.size.width(), plot.height()))
        for position in frame.visible_lanes:
            _paint_signs_beside_name(painter, frame, ink, position)
        painter.setClipRect(plot)
        for position in frame.visible_lanes:
            _paint_previous_place(painter, frame, ink, position)
            _paint_due_in_lane(painter, frame, ink, position)
    else:
        _paint_job_strip(painter, frame, ink)
        _paint_late_strip(painter, frame, ink)
        _paint_due_strip(painter, frame, ink)
    painter.restore()


def _late_text(content: Content, position: int) -> str:
    lateness = duration_text(content.instance, content.schedule.lateness[position])
    return QCoreApplication.translate("Gantt", "{time} late").format(time=lateness)


def _paint_signs_beside_name(painter: QPainter, frame: Frame, ink: Ink, position: int) -> None:
    lane = frame.lane_rect(position)
    if sign := job_sign(frame.content, position):
        at = QPointF(lane.left() - 0.85 * frame.glyph_room, lane.center().y())
        draw_sign(painter, ink, sign, at)
    if position in frame.content.flagged:
        painter.save()
        painter.translate(lane.left() - 0.3 * frame.glyph_room, lane.bottom())
        painter.rotate(90)
        draw_sign(painter, ink, Sign.SWAP, QPointF())
        painter.restore()


def _paint_previous_place(painter: QPainter, frame: Frame, ink: Ink, position: int) -> None:
    comparison = frame.content.comparison
    if comparison and abs(comparison.shifts[position]) > 0:
        was = comparison.previous_starts[position], comparison.previous_finishes[position]
        rect = frame.span_rect(position, *was)
        painter.fillRect(QRectF(rect.left(), rect.bottom() + 1, rect.width(), 2), ink.rule)


def _paint_due_in_lane(painter: QPainter, frame: Frame, ink: Ink, position: int) -> None:
    content, due = frame.content, frame.content.dues[position]
    if math.isnan(due):
        return
    lane, late = frame.lane_rect(position), bool(content.schedule.lateness[position])
    at = QPointF(frame.clamped_x(due), lane.center().y())
    if late:
        start = frame.clamped_x(content.schedule.job_starts[position])
        finish = frame.clamped_x(content.schedule.job_finishes[position])
        painter.fillRect(QRectF(at.x(), lane.bottom() - 3, finish - at.x(), 2), ink.bad)
        text = _late_text(content, position)
        width = frame.small.width(text) + 8
        left = finish + 6 if finish + width < lane.right() else min(start, at.x()) - width
        painter.setPen(ink.bad)
        painter.drawText(QRectF(left, lane.top(), width, lane.height()), LEFT, text)
    draw_sign(painter, ink, Sign.DUE, at, ink.bad if late else None)


def _spaced(frame: Frame, times: np.ndarray, ranks: np.ndarray) -> Iterator[tuple[int, float]]:
    """Index and x of the `times` in view, left to right; of those that crowd, the highest rank."""
    seen: Indexes = np.flatnonzero((times >= frame.first) & (times <= frame.last))
    xs = frame.x(times[seen])
    cells = xs // _SIGN_ROOM
    order = np.lexsort((-ranks[seen], cells))
    chosen = order[np.unique(cells[order], return_index=True)[1]]
    return zip(seen[chosen].tolist(), xs[chosen].tolist(), strict=True)


def _paint_strip(
    painter: QPainter,
    frame: Frame,
    ink: Ink,
    strip: QRectF,
    signs: list[tuple[float, Sign, int]],
    wordings: Callable[[Sign, int], tuple[list[str], QColor]],
) -> None:
    """Signs at their x, each followed by the longest of its wordings that fits before the next."""
    ends = [*(x - 6 for x, _, _ in signs[1:]), frame.size.width()]
    for (x, sign, position), end in zip(signs, ends, strict=False):
        draw_sign(painter, ink, sign, QPointF(x, strip.center().y()))
        room = QRectF(x + 7, strip.top(), end - x - 7, strip.height())
        if room.width() > _LEAST_TEXT_ROOM:
            texts, colour = wordings(sign, position)
            fitting = (t for t in texts if frame.small.width(t) <= room.width())
            painter.setPen(colour)
            painter.drawText(room, LEFT, next(fitting, ""))


def _paint_job_strip(painter: QPainter, frame: Frame, ink: Ink) -> None:
    content, instance = frame.content, frame.content.instance
    starts = content.schedule.job_starts
    shifts = content.comparison.shifts if content.comparison else np.zeros(len(starts))
    ranks = np.nan_to_num(abs(shifts), nan=np.inf)
    ranks[: len(instance.pins)] = np.inf
    # A swap sign stands where its two jobs meet, in place of the second one's own sign.
    seconds = {position + 1 for position in content.flagged}
    ranks[list(seconds)] = np.inf
    signs = []
    for position, x in _spaced(frame, np.where(ranks > 0, starts, np.nan), ranks):
        if position in seconds:
            signs.append((x, Sign.SWAP, position))
        elif sign := job_sign(content, position):
            signs.append((x + 4, sign, position))

    def wordings(sign: Sign, position: int) -> tuple[list[str], QColor]:
        shift = shifts[position]
        if sign in (Sign.LATER, Sign.EARLIER):
            return [shift_text(instance, shift), duration_text(instance, abs(shift))], ink.muted
        return [shift_text(instance, shift)] if sign is Sign.NEW else [], ink.good

    _paint_strip(painter, frame, ink, frame.job_strip, signs, wordings)
    for second in (position for _, sign, position in signs if sign is Sign.SWAP):
        pair = frame.bar_rect(second - 1).united(frame.bar_rect(second))
        bracket = QRectF(pair.left(), frame.plot.top(), pair.width(), 2)
        painter.fillRect(bracket.intersected(frame.plot), ink.warning)


def _paint_late_strip(painter: QPainter, frame: Frame, ink: Ink) -> None:
    content, schedule, strip = frame.content, frame.content.schedule, frame.late_strip
    if not strip.height():
        return
    colour = ink.bad if schedule.lateness.any() else ink.muted
    _name_strip(painter, strip, QCoreApplication.translate("Gantt", "Late"), colour)
    finishes = np.where(schedule.lateness, schedule.job_finishes, np.nan)
    late = _spaced(frame, finishes, schedule.lateness)

    def wordings(sign: Sign, position: int) -> tuple[list[str], QColor]:
        short = duration_text(content.instance, schedule.lateness[position])
        return [_late_text(content, position), short], ink.bad

    _paint_strip(painter, frame, ink, strip, [(x, Sign.LATE, p) for p, x in late], wordings)


def _paint_due_strip(painter: QPainter, frame: Frame, ink: Ink) -> None:
    content, schedule, strip = frame.content, frame.content.schedule, frame.due_strip
    if not strip.height():
        return
    _name_strip(painter, strip, QCoreApplication.translate("Gantt", "Due"), ink.muted)
    y = strip.center().y()
    for position in content.selected[-1:]:
        if not math.isnan(content.dues[position]):
            due = frame.clamped_x(content.dues[position])
            finish = frame.clamped_x(schedule.job_finishes[position])
            painter.setPen(QPen(ink.bad if schedule.lateness[position] else ink.muted, 1))
            painter.drawLine(QLineF(due, y, finish, y))
            if frame.shows(schedule.job_finishes[position]):
                painter.drawLine(QLineF(finish, y, finish, frame.plot.bottom()))
    for position, x in _spaced(frame, content.dues, schedule.lateness):
        draw_sign(painter, ink, Sign.DUE, QPointF(x, y), content.colours[position])


def _name_strip(painter: QPainter, strip: QRectF, name: str, colour: QColor) -> None:
    painter.setPen(colour)
    painter.drawText(QRectF(0, strip.top() - 8, strip.left() - 8, strip.height() + 16), RIGHT, name)
