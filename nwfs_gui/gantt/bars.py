"""The bars, their labels and the changeovers between them. Only what is in view is touched."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPen

from nwfs_gui.gantt.content import Indexes
from nwfs_gui.gantt.frame import Frame
from nwfs_gui.gantt.ink import Ink, draw_hatched, translucent
from nwfs_gui.look.colours import text_colour_on

# Past these counts a Python call for each bar costs too much of a frame.
_MOST_ROUNDED = 500
_MOST_DRAWN_SINGLY = 1800
_SAMPLES_PER_PIXEL = 3
_NARROWEST_LABELLED = 14
_LABEL_MARGIN = 3


class _Bars(NamedTuple):
    lanes: Indexes
    indexes: Indexes
    positions: Indexes
    lefts: np.ndarray
    rights: np.ndarray

    def where(self, wanted: np.ndarray) -> "_Bars":
        return _Bars(*(column[wanted] for column in self))


def paint_bars(painter: QPainter, frame: Frame, ink: Ink, as_shapes: bool) -> None:
    """`as_shapes` draws every bar by itself however many there are, as a vector picture needs."""
    content = frame.content
    bars = _in_view(frame, content.starts, content.finishes)
    sampled = len(bars.lanes) > _MOST_DRAWN_SINGLY and not as_shapes
    rounded = len(bars.lanes) <= _MOST_ROUNDED
    if sampled:
        _paint_sampled(painter, frame, content.argb, ink.rule)
    if content.has_changeovers and not content.by_job:
        changeovers = _in_view(frame, content.starts - content.changeovers, content.starts)
        if sampled:
            changeovers = changeovers.where(changeovers.rights - changeovers.lefts >= 4)
        inset = round(frame.bar_height * 0.16)
        rects = [rect.adjusted(0, inset, 0, -inset) for rect in _rects(frame, changeovers)]
        draw_hatched(painter, ink, rects)
    if not sampled:
        _paint_singly(painter, frame, bars, rounded)
    _paint_labels(painter, frame, bars)
    if content.selected:
        _light_selection(painter, frame, ink, bars, rounded)


def _light_selection(painter: QPainter, frame: Frame, ink: Ink, bars: _Bars, rounded: bool) -> None:
    """Veil the rest, and draw the selected jobs again with an outline that links their bars."""
    content = frame.content
    chosen = np.zeros(len(content.schedule.rows), dtype=bool)
    chosen[list(content.selected)] = True
    lit = bars.where(chosen[bars.positions])
    painter.fillRect(frame.plot, translucent(ink.paper, 0.3 if rounded else 0.4))
    if len(lit.lanes) > _MOST_ROUNDED:
        _paint_sampled(painter, frame, np.where(chosen, content.argb, 0).astype(np.uint32))
    else:
        _paint_singly(painter, frame, lit, rounded)
        _paint_path(painter, frame, ink, lit)
    _paint_labels(painter, frame, lit)


def _paint_path(painter: QPainter, frame: Frame, ink: Ink, lit: _Bars) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(ink.text, 1.6))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    rects = _rects(frame, lit)
    for rect in rects:
        painter.drawRoundedRect(rect, 2.5, 2.5)
    if not frame.content.by_job:
        gap = frame.lane_height - frame.bar_height
        for lane, rect in zip(lit.lanes.tolist(), rects, strict=True):
            if lane:
                painter.drawLine(
                    QLineF(rect.left(), rect.top() - gap - 2, rect.left(), rect.top() + 2)
                )
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def _in_view(frame: Frame, starts: np.ndarray, finishes: np.ndarray) -> _Bars:
    shown = slice(frame.visible_lanes.start, frame.visible_lanes.stop)
    starts, finishes = starts[shown], finishes[shown]
    seen = (finishes > frame.first) & (starts < frame.last) & (finishes > starts)
    lanes, indexes = np.nonzero(seen)
    return _Bars(
        lanes + shown.start,
        indexes,
        frame.content.positions[shown][seen],
        frame.clamped_x(starts[seen]),
        frame.clamped_x(finishes[seen]),
    )


def _tops(frame: Frame, bars: _Bars) -> list[float]:
    tops = {lane: frame.lane_top(lane) + frame.padding for lane in frame.visible_lanes}
    return [tops[lane] for lane in bars.lanes.tolist()]


def _rects(frame: Frame, bars: _Bars) -> list[QRectF]:
    """On whole pixels, with a hairline between neighbours so that twins stay apart."""
    lefts = bars.lefts.round()
    widths = bars.rights.round() - lefts
    widths = np.maximum(widths - (widths > 3), 1)
    height = frame.bar_height
    boxes = zip(lefts.tolist(), _tops(frame, bars), widths.tolist(), strict=True)
    return [QRectF(left, top, width, height) for left, top, width in boxes]


def _paint_singly(painter: QPainter, frame: Frame, bars: _Bars, rounded: bool) -> None:
    colours = frame.content.colours
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, rounded)
    for rect, position in zip(_rects(frame, bars), bars.positions.tolist(), strict=True):
        if rounded and rect.width() > 6:
            painter.setBrush(colours[position])
            painter.drawRoundedRect(rect, 2.5, 2.5)
        else:
            painter.fillRect(rect, colours[position])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def _paint_sampled(
    painter: QPainter, frame: Frame, argb: np.ndarray, changeover: QColor | None = None
) -> None:
    """Ask which bar is under each pixel, so the cost follows the width and not the bars."""
    content, lanes = frame.content, frame.visible_lanes
    width = max(round(frame.plot.width() * painter.device().devicePixelRatioF()), 1)
    times = np.linspace(frame.first, frame.last, width * _SAMPLES_PER_PIXEL)
    samples = np.zeros((len(lanes), len(times)), dtype=np.uint32)
    # Bars begin a little early, or those thinner than a pixel would fade away.
    lead = 0.3 / frame.pixels_per_unit
    for row, lane in zip(samples, lanes, strict=True):
        starts, finishes = content.starts[lane], content.finishes[lane]
        coming = np.searchsorted(finishes[:-1], times)
        wait = starts[coming] - times
        running = (wait <= lead) & (times <= finishes[-1])
        row[running] = argb[content.positions[lane][coming[running]]]
        if changeover is not None and content.has_changeovers and not content.by_job:
            row[(wait > lead) & (wait <= content.changeovers[lane][coming])] = changeover.rgba()
    image = QImage(samples.data, len(times), len(lanes), QImage.Format.Format_ARGB32_Premultiplied)
    for row_number, lane in enumerate(lanes):
        line = image.copy(0, row_number, len(times), 1).scaled(
            width, 1, mode=Qt.TransformationMode.SmoothTransformation
        )
        painter.drawImage(frame.span_rect(lane, frame.first, frame.last), line)


def _paint_labels(painter: QPainter, frame: Frame, bars: _Bars) -> None:
    metrics, content = frame.small_metrics, frame.content
    if frame.bar_height < metrics.ascent() - 2:
        return
    lefts = np.maximum(bars.lefts, frame.plot.left())
    rights = np.minimum(bars.rights, frame.plot.right())
    bars = bars._replace(lefts=lefts, rights=rights).where(rights - lefts >= _NARROWEST_LABELLED)
    if not len(bars.lanes):
        return
    painter.setFont(frame.small_font)
    font, line_height = frame.small_font.toString(), metrics.height()
    two_lines = frame.bar_height >= 2 * line_height - 2
    middle = (frame.bar_height + metrics.capHeight()) / 2
    names, argb = content.bar_names, content.argb
    columns = (column.tolist() for column in bars[1:])
    for top, index, position, left, right in zip(_tops(frame, bars), *columns, strict=True):
        lines = _label(names[index], int(right - left) - _LABEL_MARGIN, two_lines, font)
        if lines:
            painter.setPen(_text_colour(int(argb[position])))
        y = top + middle - (len(lines) - 1) * (line_height - 2) / 2
        for text, width in lines:
            painter.drawText(QPointF(round((left + right - width) / 2), round(y)), text)
            y += line_height - 2


@lru_cache(maxsize=64)
def _text_colour(argb: int) -> QColor:
    return text_colour_on(QColor.fromRgba(argb))


@lru_cache(maxsize=8)
def _metrics(font_description: str) -> QFontMetricsF:
    font = QFont()
    font.fromString(font_description)
    return QFontMetricsF(font)


@lru_cache(maxsize=8192)
def _width(text: str, font: str) -> float:
    return _metrics(font).horizontalAdvance(text)


@lru_cache(maxsize=8192)
def _label(name: str, room: int, two_lines: bool, font: str) -> Sequence[tuple[str, float]]:
    """The lines that fit, each with its width. A last word such as 2/3 is kept longest."""
    name = " ".join(name.split())
    head, _, tail = name.rpartition(" ")
    if _width(name, font) <= room:
        lines = [name]
    elif not head or _width(tail, font) > room:
        lines = [_shortened(name, room, font)]
    elif two_lines and (first_line := _shortened(head, room, font)):
        lines = [first_line, tail]
    elif tail[0].isdigit():
        lines = [f"{_shortened(head, room - _width(' ' + tail, font), font)} {tail}".strip()]
    else:
        lines = [_shortened(name, room, font)]
    return [(line, _width(line, font)) for line in lines if line]


def _shortened(text: str, room: float, font: str) -> str:
    """At least three characters, or nothing."""
    if _width(text, font) <= room:
        return text
    # "J12…" could be J12 or J125, so a numbered name keeps its end.
    where = Qt.TextElideMode.ElideLeft if text[-1].isdigit() else Qt.TextElideMode.ElideRight
    short = _metrics(font).elidedText(text, where, room) if len(text) > 4 else ""
    if len(short) > 3:
        return short
    initials = text[:3] if text[:3].isalpha() and not text[-1].isdigit() else ""
    return initials if _width(initials, font) <= room else ""
