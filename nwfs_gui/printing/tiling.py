"""Cutting the chart's time into pages at a scale that can be read."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from nwfs_engine import Schedule
from nwfs_gui.printing.canvas import MM
from nwfs_gui.time_text import axis_ticks

# Below these widths, for a typical bar and for each job, the chart is a smear.
_LEAST_BAR, _LEAST_JOB = 1.2 * MM, 1.5 * MM
# However brief the typical bar, a page need not hold fewer jobs than this.
_FEWEST_JOBS_A_PAGE = 10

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

    def pages_for(bar: float, wanted_width: float) -> int:
        by_bar = min(running / bar * wanted_width / width, jobs / _FEWEST_JOBS_A_PAGE)
        return math.ceil(max(by_bar, jobs * _LEAST_JOB / width))

    least = pages_for(float(np.median(bars)), _LEAST_BAR)
    count = max(least, across or pages_for(float(np.quantile(bars, 0.3)), label_width))
    # A long standstill must not squeeze the work on either side of it.
    has_standstill = running < (last - first) / 2 and (least > 1 or not across)
    if has_standstill:
        count = max(count, math.ceil((least if across else count) * (last - first) / running / 2))
    span = _round_span(schedule, first, last, count)
    used: Iterable[int] = range(count)
    if has_standstill:
        opening = ((entries - first) // span).astype(int)[exits > entries]
        closing = np.ceil((exits - first) / span).astype(int)[exits > entries].clip(max=count)
        used = sorted({tile for a, b in zip(opening, closing, strict=True) for tile in range(a, b)})
    return Tiling([(first + k * span, min(first + (k + 1) * span, last)) for k in used], span)


def _round_span(schedule: Schedule, first: float, last: float, count: int) -> float:
    """A round time for each of `count` pages, if one can be had without emptying the last."""
    exact = (last - first) / count
    if count > 1:
        for fineness in (12, 30, 100, 1000):
            ticks = axis_ticks(schedule.instance, 0, exact, fineness)
            if len(ticks) > 1:
                step = ticks[1][0] - ticks[0][0]
                span = math.ceil(exact / step) * step
                if (count - 0.8) * span < last - first:
                    return span
    return exact
