"""Cutting the chart's time into pages at a scale that can be read."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from nwfs_engine import Instance
from nwfs_gui.charting.layout import Layout
from nwfs_gui.charting.spans import as_spans, overlapping, union
from nwfs_gui.printing.canvas import MM
from nwfs_gui.text.time_text import axis_ticks

# Below these widths, for a typical bar and for each job in a row, the chart is a smear.
_LEAST_BAR, _LEAST_JOB = 2 * MM, 1.5 * MM
# However brief the typical bar, a page need hold no fewer jobs than this, or on a long line bars.
_FEWEST_JOBS, _FEWEST_BARS = 12, 240
# A page may hold this much more than its share so as to end with a working day.
_MOST_STRETCH = 1.25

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
    if len(overlapping(scale.folds, opening, closing)):
        if count > across:
            ends = _days_ends(layout, first, last, _MOST_STRETCH * (last - first) / count)
        else:
            ends = np.linspace(first, last, count + 1)[1:-1].tolist()
        times = [
            opening,
            *(_round_time(layout, end, (last - first) / count) for end in ends),
            closing,
        ]
        tiles = as_spans(pairwise(times))
        span = float(np.diff(scale.place(tiles)).max())
    else:
        span = _round_span(schedule.instance, closing - opening, count, keep_count=bool(across))
        starts = opening + span * np.arange(math.ceil((closing - opening) / span - 1e-9))
        tiles = as_spans(pairwise([*starts.tolist(), closing]))
    if len(tiles) > across:
        # Nobody asked for this many pages, so the empty ones are left out.
        edges = scale.place(tiles)
        begun = work[:, 0].searchsorted(edges[:, 1])
        tiles = tiles[begun > work[:, 1].searchsorted(edges[:, 0], "right")]
    return Tiling([(start, end) for start, end in tiles.tolist()], span)


def _days_ends(layout: Layout, first: float, last: float, longest: float) -> list[float]:
    """Where pages part: after as many whole days as fit, or within a day that is too long."""
    folds_end = layout.scale.place(layout.scale.folds[:, 1])
    stops = np.r_[folds_end[(folds_end > first) & (folds_end < last)], last]
    ends = []
    while last - first > longest:
        ahead = stops[stops > first]
        if len(near := ahead[ahead <= first + longest]):
            first = near[-1]
        else:
            first += (ahead[0] - first) / math.ceil((ahead[0] - first) / longest)
        ends.append(first)
    return ends


def _round_time(layout: Layout, place: float, span: float) -> float:
    """The end of a fold, or else a round time very near `place`."""
    time, folds_end = float(layout.scale.time(place)), layout.scale.folds[:, 1]
    ticks = [tick for tick, _ in axis_ticks(layout.instance, time - span / 20, time + span / 20, 6)]
    choices = folds_end[np.isclose(folds_end, time)].tolist() or ticks or [time]
    return min(choices, key=lambda choice: abs(choice - time))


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
