"""Rearrangements of a list, of jobs or of machines alike."""

from collections.abc import Collection, Sequence

# For each new place, the old place that fills it: None is a blank, and a repeat is a duplicate.
Layout = Sequence[int | None]


def inserted(length: int, at: int, count: int = 1) -> Layout:
    return [*range(at), *[None] * count, *range(at, length)]


def deleted(length: int, places: Collection[int]) -> Layout:
    return sorted(set(range(length)) - set(places))


def duplicated(length: int, places: Collection[int]) -> Layout:
    """Copies of `places`, together after the last of them."""
    after = max(places) + 1
    return [*range(after), *sorted(places), *range(after, length)]


def moved(length: int, places: Collection[int], before: int) -> Layout:
    """`places` gathered in front of the old place `before`."""
    rest = sorted(set(range(length)) - set(places))
    ahead = sum(place < before for place in rest)
    return [*rest[:ahead], *sorted(places), *rest[ahead:]]


def new_places(layout: Layout, length: int) -> list[int | None]:
    """Where each old place went, or None if it is gone. Duplicates come after their original."""
    places: list[int | None] = [None] * length
    for place, source in enumerate(layout):
        if source is not None and places[source] is None:
            places[source] = place
    return places
