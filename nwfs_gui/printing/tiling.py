"""Cutting the chart's time into pages at a scale that can be read."""

import math
from dataclasses import dataclass

import numpy as np

from nwfs_engine import Instance
from nwfs_gui.charting.layout import Layout
from nwfs_gui.charting.spans import overlapping, union
from nwfs_gui.printing.canvas import MM
from nwfs_gui.text.time_text import axis_ticks

# Below these widths, for a typical bar and for each job in a row, the chart is a smear.
_LEAST_BAR, _LEAST_JOB = 2 * MM, 1.5 * MM
# However brief the typical bar, a page need hold no fewer jobs than this, or on a long line bars.
_FEWEST_JOBS, _FEWEST_BARS = 12, 240
# A page may be left this empty so as to end with a working day.
_MOST_LEFT_EMPTY = 0.4

Span = tuple[float, float]


@dataclass(frozen=True)
class Tiling:
    """`tiles` are times. All have one scale, `span` places on the axis to a page's width."""

    tiles: list[Span]
    span: float


def tile_time(
    layout: Layout, time_range: Span | None, width: float, label_width: float, across: int
) -> Tiling:
    """`across` pages, or more if fewer would be unreadable. With 0, as many as labels need."""
    schedule, scale = layout.schedule, layout.scale
    opening, closing = time_range or (0, schedule.makespan)
    closing = min(closing, schedule.makespan)
    bars = layout.bars.within(range(len(layout.rows)), opening, closing)
    if not len(bars.lane):
        return Tiling([], 0)
    first, last = float(scale.place(opening)), float(scale.place(closing))
    places = scale.place(np.column_stack([bars.start, bars.finish]))
    work, lengths = union(places.clip(first, last)), places[:, 1] - places[:, 0]
    running = (work[:, 1] - work[:, 0]).sum()
    in_a_row = (np.bincount(bars.lane, minlength=len(layout.rows)) / layout.levels).max()
    most = max(len(np.unique(bars.position)) / _FEWEST_JOBS, len(lengths) / _FEWEST_BARS)

    def pages_for(bar: float, wanted_width: float) -> int:
        by_bar = min(running / bar * wanted_width / width, most)
        # A standstill takes up pages of its own, so as not to squeeze the work around it.
        return math.ceil(max(by_bar, in_a_row * _LEAST_JOB / width) * (last - first) / running)

    least = pages_for(float(np.median(lengths)), _LEAST_BAR)
    count = max(least, across or pages_for(float(np.quantile(lengths, 0.3)), label_width))
    folds = scale.place(overlapping(scale.folds, opening, closing))
    if len(folds) and count > max(across, 1):
        span = (last - first) / count * (1 + _MOST_LEFT_EMPTY / 2)
        edges = _by_working_days(work, folds, first, last, span)
    else:
        span = _round_span(schedule.instance, last - first, count, keep_count=bool(across))
        count = math.ceil((last - first) / span - 1e-9)
        # If nobody asked for this many pages, the empty ones are left out.
        used = _used(work - first, span, count) if count > across else range(count)
        edges = [
            (first + k * span, last if k == count - 1 else first + (k + 1) * span) for k in used
        ]
    # To the microsecond or so, lest the way there and back put 06:00 at 05:59:59.
    times = scale.time(np.array(edges)).round(9).tolist()
    return Tiling([(start, end) for start, end in times], span)


def _used(work: np.ndarray, span: float, count: int) -> list[int]:
    opening, closing = work[:, 0] // span, np.ceil(work[:, 1] / span).clip(max=count)
    pairs = np.column_stack([opening, closing]).astype(int).tolist()
    return sorted({tile for a, b in pairs for tile in range(a, b)})


def _by_working_days(
    work: np.ndarray, folds: np.ndarray, first: float, last: float, span: float
) -> list[Span]:
    """Pages that end where a fold does, if one is near enough."""
    edges = []
    while len(ahead := overlapping(work, first, last)):
        if ahead[0, 0] >= first + span:
            first = ahead[0, 0]
        end = min(first + span, last)
        near = folds[(folds[:, 1] <= end) & (folds[:, 1] >= end - _MOST_LEFT_EMPTY * span), 1]
        edges.append((first, near[-1] if len(near) and end < last else end))
        first = edges[-1][1]
        if first >= last:
            break
    return edges


def _round_span(instance: Instance, total: float, count: int, keep_count: bool) -> float:
    """A round time near `total / count`, such as 8 hours, that leaves no sliver for a last page."""
    exact = total / count
    for fineness in (5, 12, 30, 100, 1000) if count > 1 else ():
        ticks = axis_ticks(instance, 0, exact, fineness)
        if len(ticks) > 1:
            step = ticks[1][0] - ticks[0][0]
            span = math.ceil(exact / step) * step
            pages = total / span
            is_near = math.ceil(pages) == count if keep_count else span < 1.2 * exact
            if is_near and not 0 < pages % 1 < 0.2:
                return span
    return exact
