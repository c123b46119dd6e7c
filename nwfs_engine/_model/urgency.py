"""Of two units that could trade places, the one that is due first goes first."""

from collections.abc import Sequence
from functools import lru_cache

from nwfs_engine._model.increments import twins
from nwfs_engine._model.timetable import Timetable


def urgent_twins_first(
    timetable: Timetable, rows: Sequence[int], starts: Sequence[int]
) -> list[int]:
    """The unpinned `rows`, in order of `starts`, with twins swapped wherever nothing is worse."""
    rows, dues = list(rows), timetable.due_times.tolist()
    earliest, lengths = timetable.earliest.tolist(), timetable.tails[:, -1].tolist()
    weights, deadlines = timetable.priorities.tolist(), timetable.dues.tolist()

    def cost(places: Sequence[int], units: Sequence[int]) -> float:
        return sum(
            weights[row] * max(starts[place] + lengths[row] - deadlines[row], 0)
            if starts[place] >= earliest[row]
            else float("inf")
            for place, row in zip(places, units, strict=True)
        )

    def sort_if_no_worse(places: Sequence[int]) -> bool:
        now = [rows[place] for place in places]
        by_due = sorted(now, key=dues.__getitem__)
        if by_due == now or cost(places, by_due) > cost(places, now):
            return False
        for place, row in zip(places, by_due, strict=True):
            rows[place] = row
        return True

    group_of = _twin_groups(timetable)
    groups: dict[int, list[int]] = {}
    for place, row in enumerate(rows):
        if row in group_of:
            groups.setdefault(group_of[row], []).append(place)
    for places in groups.values():
        sort_if_no_worse(places)
        for last in range(1, len(places)):
            while last and sort_if_no_worse(places[last - 1 : last + 1]):
                last -= 1
    return rows


@lru_cache(maxsize=2)
def _twin_groups(timetable: Timetable) -> dict[int, int]:
    """A number for the rows of each group of twins whose due dates differ."""
    dues = timetable.due_times
    mixed = (rows for rows in twins(timetable) if dues[rows[0]] != dues[rows[-1]])
    return {row: group for group, rows in enumerate(mixed) for row in rows}
