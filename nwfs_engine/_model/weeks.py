"""Weekly hours as stretches of time from a plan's start."""

from collections.abc import Iterable
from datetime import datetime, time, timedelta
from functools import lru_cache

from nwfs_engine._model.clock import YEARS, Clock
from nwfs_engine._model.line import Hours

DAY, WEEK = 86400, 7 * 86400

Span = tuple[int, int]
# Open stretches in seconds of clock time from Monday 00:00. Sunday's last may end on Monday.
Pattern = tuple[Span, ...]


def merged(spans: Iterable[Span]) -> list[Span]:
    """Sorted, with those that touch joined and empty ones dropped."""
    joined: list[Span] = []
    for start, end in sorted(span for span in spans if span[0] < span[1]):
        if joined and start <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(joined[-1][1], end)
        else:
            joined.append((start, end))
    return joined


def without(spans: list[Span], holes: list[Span]) -> list[Span]:
    """Both lists are as `merged` leaves them."""
    kept, first_hole = [], 0
    for start, end in spans:
        while first_hole < len(holes) and holes[first_hole][1] <= start:
            first_hole += 1
        hole = first_hole
        while hole < len(holes) and holes[hole][0] < end:
            kept.append((start, holes[hole][0]))
            start, hole = holes[hole][1], hole + 1
        kept.append((start, end))
    return [span for span in kept if span[0] < span[1]]


def pattern_of(rows: Iterable[Hours]) -> Pattern | None:
    """None if there are no rows, or they leave no moment of the week closed."""
    spans = []
    for row in rows:
        opens, closes = _seconds(row.opens), _seconds(row.closes)
        closes += DAY * (closes <= opens)
        spans += [(day * DAY + opens, day * DAY + closes) for day in row.days]
    fortnight = merged([*spans, *((start + WEEK, end + WEEK) for start, end in spans)])
    if not spans or any(end - start > WEEK for start, end in fortnight):
        return None
    return tuple(merged(spans))


@lru_cache(maxsize=256)
def on_the_clock(pattern: Pattern, clock: Clock, weeks: int) -> list[tuple[float, float]]:
    """The open stretches in the clock's unit, from before its start until `weeks` after it."""
    today = clock.at(0).date()
    monday = datetime.combine(today - timedelta(today.weekday()), time())
    weeks = min(weeks + 2, (datetime(YEARS[-1], 12, 1) - monday).days // 7)

    def time_of(seconds: int) -> float:
        return clock.time_of(monday + timedelta(seconds=seconds))

    return [
        (time_of(week * WEEK + start), time_of(week * WEEK + end))
        for week in range(-1, weeks)
        for start, end in pattern
    ]


def _seconds(moment: time) -> int:
    return 3600 * moment.hour + 60 * moment.minute + moment.second
