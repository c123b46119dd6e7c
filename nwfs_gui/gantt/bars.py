"""The bars, their labels and the changeovers between them. Only what is in view is touched."""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from nwfs_gui.charting.labels import Boxes, Label, Labeller
from nwfs_gui.charting.layout import Bars
from nwfs_gui.gantt.frame import Frame
from nwfs_gui.gantt.ink import Ink, draw_hatched, translucent
from nwfs_gui.gantt.lettering import Face, face
from nwfs_gui.look.colours import text_colour_on

# Past these counts a Python call for each bar costs too much of a frame.
_MOST_ROUNDED = 500
_MOST_DRAWN_SINGLY = 1800
_SAMPLES_PER_PIXEL = 3
# In lines of text.
_LEAST_FOR_UPRIGHT = 2.5
_SMALLEST_TYPE = 0.76


def paint_bars(painter: QPainter, frame: Frame, ink: Ink, as_shapes: bool) -> bool:
    """Returns whether a number stands in for any name.

    `as_shapes` draws every bar by itself however many there are, as a vector picture needs.
    """
    content = frame.content
    bars, changeovers = frame.in_view(frame.layout.bars), frame.in_view(frame.layout.changeovers)
    sampled = len(bars.lane) > _MOST_DRAWN_SINGLY and not as_shapes
    rounded = len(bars.lane) <= _MOST_ROUNDED
    if sampled:
        shade = np.full(len(changeovers.lane), ink.rule.rgba(), dtype=np.uint32)
        _paint_sampled(painter, frame, changeovers, shade)
        boxes = frame.boxes(changeovers)
        changeovers = changeovers.where(boxes.right - boxes.left >= 4)
    boxes = frame.boxes(changeovers)
    inset = (0.16 * boxes.height).round()
    draw_hatched(
        painter, ink, _rects(boxes._replace(top=boxes.top + inset, height=boxes.height - 2 * inset))
    )
    if sampled:
        _paint_sampled(painter, frame, bars, content.argb[bars.position])
    else:
        _paint_singly(painter, frame, bars, rounded)
    labels, selected = _labels(frame, bars), set(content.selected)
    _paint_labels(painter, frame, [label for label in labels if label.position not in selected])
    if selected:
        # The rest is veiled, and the selected jobs are drawn again on top.
        painter.fillRect(frame.plot, translucent(ink.paper, 0.4))
        lit = bars.where(np.isin(bars.position, content.selected))
        if len(lit.lane) > _MOST_ROUNDED:
            _paint_sampled(painter, frame, lit, content.argb[lit.position])
        else:
            _paint_singly(painter, frame, lit, rounded)
            _paint_paths(painter, frame, ink, lit)
        _paint_labels(painter, frame, [label for label in labels if label.position in selected])
    return any(label.meaning for label in labels)


def _paint_paths(painter: QPainter, frame: Frame, ink: Ink, lit: Bars) -> None:
    """Outline the bars, and link each to the job's next, however many lanes away that is."""
    several = len(frame.content.selected) > 1
    if not frame.content.by_job:
        paths = frame.layout.paths(lit.position)
        boxes, linked = frame.boxes(paths), paths.position[1:] == paths.position[:-1]
        tops, bottoms = boxes.top, boxes.top + boxes.height
        uppers, lowers = np.minimum(bottoms[1:], bottoms[:-1]), np.maximum(tops[1:], tops[:-1])
        links = np.column_stack([boxes.left[1:].round(), uppers - 2, lowers + 2])
        painter.setPen(QPen(ink.muted if several else ink.text, 1))
        painter.drawLines([QLineF(x, a, x, b) for x, a, b in links[linked].tolist()])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(ink.text, 1 if several else 1.6))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for rect in _rects(frame.boxes(lit)):
        painter.drawRoundedRect(rect, 2.5, 2.5)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def _rects(boxes: Boxes) -> list[QRectF]:
    """On whole pixels, with a hairline between neighbours so that twins stay apart."""
    lefts, tops = boxes.left.round(), boxes.top.round()
    widths, heights = boxes.right.round() - lefts, (boxes.top + boxes.height).round() - tops
    widths, heights = widths - (widths > 3), heights - (heights > 3)
    columns = np.column_stack([lefts, tops, widths.clip(min=1), heights.clip(min=1)])
    return [QRectF(*box) for box in columns.tolist()]


def _paint_singly(painter: QPainter, frame: Frame, bars: Bars, rounded: bool) -> None:
    colours = frame.content.colours
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, rounded)
    for rect, position in zip(_rects(frame.boxes(bars)), bars.position.tolist(), strict=True):
        if rounded and rect.width() > 6 and rect.height() > 6:
            painter.setBrush(colours[position])
            painter.drawRoundedRect(rect, 2.5, 2.5)
        else:
            painter.fillRect(rect, colours[position])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def _paint_sampled(painter: QPainter, frame: Frame, bars: Bars, argb: np.ndarray) -> None:
    """Each strip of bars as one line of pixels, with no call to Qt for a single bar."""
    if not len(bars.lane):
        return
    plot, boxes = frame.plot, frame.boxes(bars)
    width = max(round(plot.width() * painter.device().devicePixelRatioF()), 1)
    count = width * _SAMPLES_PER_PIXEL
    opens_strip = np.diff(boxes.top, prepend=-np.inf) != 0
    origins = (opens_strip.cumsum() - 1) * count
    lefts, rights = ((edge - plot.left()) * (count / plot.width()) for edge in boxes[:2])
    # The strips lie end to end. Bars grow a little, or those thinner than a pixel would fade away.
    firsts = origins + (lefts - 0.5).clip(0, count - 1).astype(np.intp)
    ends = origins + (rights + 1).clip(1, count).astype(np.intp)
    ends[:-1] = np.minimum(ends[:-1], firsts[1:])
    edges = np.r_[0, np.column_stack([firsts, ends]).ravel(), origins[-1] + count]
    colours = np.zeros(len(edges) - 1, dtype=np.uint32)
    colours[1::2] = argb
    samples, strips = colours.repeat(np.diff(edges)), int(opens_strip.sum())
    image = QImage(samples.data, count, strips, QImage.Format.Format_ARGB32_Premultiplied)
    image = image.scaled(width, strips, mode=Qt.TransformationMode.SmoothTransformation)
    places = _rects(Boxes(*(column[opens_strip] for column in boxes)))
    for strip, place in enumerate(places):
        target = QRectF(plot.left(), place.top(), plot.width(), place.height())
        painter.drawImage(target, image, QRectF(0, strip, width, 1))


def _labels(frame: Frame, bars: Bars) -> list[Label[Face]]:
    content, plot, boxes = frame.content, frame.plot, frame.boxes(bars)
    boxes = boxes._replace(
        left=boxes.left.clip(plot.left()), right=boxes.right.clip(max=plot.right())
    )
    faces = frame.small, face(frame.font, _SMALLEST_TYPE)
    upright_from = _LEAST_FOR_UPRIGHT * frame.small.leading
    labeller = Labeller(frame.layout, faces, upright_from, not content.colours_tell_products)
    return list(labeller.labels(bars, boxes, content.selected))


def _paint_labels(painter: QPainter, frame: Frame, labels: list[Label[Face]]) -> None:
    content = frame.content
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    level, in_use = painter.transform(), None
    for position, x, y, (lines, own, upright), spans, _ in labels:
        if own is not in_use:
            painter.setFont(own.font)
            in_use = own
        if upright:
            painter.translate(round(x), round(y))
            painter.rotate(-90)
            x = y = 0
        if spans:
            ground = QRectF(0, 0, max(map(own.width, lines)) + 4, len(lines) * own.leading)
            ground.moveCenter(QPointF(x, y))
            painter.fillRect(ground, content.colours[position])
        painter.setPen(_text_colour(content.argb.item(position)))
        y += own.cap_height / 2 - (len(lines) - 1) * own.leading / 2
        for line in lines:
            painter.drawText(QPointF(round(x - own.width(line) / 2), round(y)), line)
            y += own.leading
        if upright:
            painter.setTransform(level)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


@lru_cache(maxsize=64)
def _text_colour(argb: int) -> QColor:
    return text_colour_on(QColor.fromRgba(argb))
