"""Which times and dates the axis names, so that none crowds another."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QDate, QLocale

from nwfs_gui.charting.labels import Lettering
from nwfs_gui.charting.layout import Layout
from nwfs_gui.charting.spans import gaps, overlapping
from nwfs_gui.text.time_text import axis_ticks, date_text, day_boundaries, wall_time

# In sizes of the type.
_TICK_SPACING, _BETWEEN_LABELS, _NARROWEST_DAY = 5.2, 1.3, 1.0


class Mark(NamedTuple):
    x: float
    text: str


class Axis:
    """The times `first` to `last`, which `x` places on the screen or the page."""

    def __init__(
        self, layout: Layout, first: float, last: float, x: Callable[[float], float]
    ) -> None:
        self._instance, self._scale = layout.instance, layout.scale
        self._first, self._last, self._x = first, last, x
        self._folds = overlapping(self._scale.folds, first, last).clip(first, last)

    @property
    def folds(self) -> list[tuple[float, float]]:
        """The left and right edge of each."""
        return [(self._x(start), self._x(end)) for start, end in self._folds.tolist()]

    def ticks(self, face: Lettering) -> list[Mark]:
        """Round times, as many as their labels leave room for, and none inside a fold."""
        spacing = _TICK_SPACING * face.size
        ticks = self._ticks(spacing)
        widest = max((face.width(tick.text) for tick in ticks), default=0)
        needed = widest + _BETWEEN_LABELS * face.size
        kept: list[Mark] = []
        for tick in self._ticks(needed) if needed > spacing else ticks:
            if not kept or tick.x - kept[-1].x >= 0.9 * needed:
                kept.append(tick)
        return kept

    def days(self, face: Lettering, left: float, right: float) -> list[Mark]:
        """Where each day comes into view, with its date if that fits between `left` and `right`.

        A day that is all inside a fold is left out. The first may move left to make room.
        """
        opening = wall_time(self._instance, self._first)
        if opening is None:
            return []
        later = day_boundaries(self._instance, self._first, self._last)
        days = dict([(self._first, date_text(opening)), *later])
        edges = pairwise([*days, self._last])
        seen = [
            start
            for start, end in edges
            if not ((self._folds[:, 0] <= start) & (end <= self._folds[:, 1])).any()
        ]
        marks = [Mark(self._x(start), days[start]) for start in seen]
        if len(marks) > 2:
            # Sooner every day by a short name than some of them by their full date.
            widths = sorted(after.x - before.x for before, after in pairwise(marks[1:]))
            usual = widths[len(widths) // 2]
            short = [
                mark._replace(text=self._short_date(t)) for mark, t in zip(marks, seen, strict=True)
            ]
            if _width(face, short[-1].text) <= usual < _width(face, marks[1].text):
                marks[1:] = short[1:]
        if len(marks) > (right - left) / (_NARROWEST_DAY * face.size):
            del marks[1:]
        taken = left
        for index, (x, text) in enumerate(marks):
            width = _width(face, text)
            if index == 0 and len(marks) > 1:
                x = min(x, marks[1].x - width)
            fits = taken <= x <= right - width
            marks[index] = Mark(x, text) if fits else Mark(marks[index].x, "")
            taken = x + width if fits else taken
        return marks

    def _short_date(self, time: float) -> str:
        wall = wall_time(self._instance, time)
        return QLocale().toString(QDate(wall.year, wall.month, wall.day), "ddd d") if wall else ""

    def _ticks(self, spacing: float) -> list[Mark]:
        first, last, place = self._first, self._last, self._scale.place
        step = spacing * (place(last) - place(first)) / (self._x(last) - self._x(first))
        ticks = []
        for start, end in gaps(self._folds, first, last).tolist():
            if end - start > step / 3:
                # Asking for whole steps gives every stretch the same round step.
                steps = math.ceil((end - start) / step)
                found = axis_ticks(self._instance, start, start + steps * step, steps + 1)
                ticks += [Mark(self._x(t), text) for t, text in found if t <= end + 1e-9 * step]
        return ticks


def _width(face: Lettering, date: str) -> float:
    return face.width(date) + 0.8 * face.size
