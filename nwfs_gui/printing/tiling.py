"""Cutting the chart's time into pages at a scale that can be read."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from nwfs_engine import Instance, Schedule
from nwfs_gui.printing.canvas import MM
from nwfs_gui.text.time_text import axis_ticks

# Below these widths, for a typical bar and for each job, the chart is a smear.
_LEAST_BAR, _LEAST_JOB = 2 * MM, 1.5 * MM
# However brief the typical bar, a page need hold no fewer jobs than this, or on a long line bars.
_FEWEST_JOBS, _FEWEST_BARS = 12, 240

Span = tuple[float, float]


@dataclass(frozen=True)
class Tiling:
    """Every tile has one scale, `span` to a page's width; the last may end early."""

    tiles: list[Span]
    span: float


def tile_time(
    schedule: Schedule, time_range: Span | None, width: float, label_width: float, across: int
) -> Tiling:
    """`across` pages, or more if fewer would be unreadable. With 0, as many as labels need."""
    first, last = time_range or (0, schedule.makespan)
    last = min(last, schedule.makespan)
    starts, finishes = schedule.starts.clip(first, last), schedule.finishes.clip(first, last)
    in_range = finishes > starts
    if not in_range.any():
        return Tiling([], 0)
    bars = (schedule.finishes - schedule.starts)[in_range]
    jobs = int(in_range.any(axis=1).sum())
    # A job can begin no earlier than the one before it, nor end earlier.
    entries, exits = starts[:, 0], finishes[:, -1]
    running = (exits - np.maximum(entries, np.r_[first, exits[:-1]])).sum()

    most = max(jobs / _FEWEST_JOBS, len(bars) / _FEWEST_BARS)

    def pages_for(bar: float, wanted_width: float) -> int:
        by_bar = min(running / bar * wanted_width / width, most)
        # A standstill takes up pages of its own, so as not to squeeze the work around it.
        return math.ceil(max(by_bar, jobs * _LEAST_JOB / width) * (last - first) / running)

    least = pages_for(float(np.median(bars)), _LEAST_BAR)
    count = max(least, across or pages_for(float(np.quantile(bars, 0.3)), label_width))
    span = _round_span(schedule.instance, last - first, count, keep_count=bool(across))
    count = math.ceil((last - first) / span - 1e-9)
    used: Iterable[int] = range(count)
    if count > across:
        # Nobody asked for this many pages, so the empty ones are left out.
        opening = ((entries - first) // span).astype(int)[exits > entries]
        closing = np.ceil((exits - first) / span).astype(int)[exits > entries].clip(max=count)
        used = sorted({tile for a, b in zip(opening, closing, strict=True) for tile in range(a, b)})
    edges = ((first + k * span, last if k == count - 1 else first + (k + 1) * span) for k in used)
    return Tiling(list(edges), span)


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
