"""Names of jobs, products, stages and machines."""

from collections import Counter
from collections.abc import Collection
from itertools import count

from nwfs_engine._model.errors import InputError
from nwfs_engine._model.validation import RESERVED_NAMES


class FreeNames:
    """Hands out names that are not taken yet."""

    def __init__(self, taken: Collection[str]) -> None:
        self._taken = set(taken)
        self._copies: Counter[str] = Counter()

    def numbered(self, stem: str, first: int) -> str:
        return self._take(next(n for i in count(first) if (n := f"{stem} {i}") not in self._taken))

    def like(self, name: str) -> str:
        """`name` if it is free, else "name (2)", "name (3)", …"""
        free = name
        while free in self._taken:
            self._copies[name] += 1
            free = f"{name} ({self._copies[name] + 1})"
        return self._take(free)

    def _take(self, name: str) -> str:
        self._taken.add(name)
        return name


def name_problem(name: str) -> str | None:
    """Why no job, product or machine can have this name."""
    if not name.strip():
        return "A name cannot be empty."
    if name in RESERVED_NAMES:
        return f'"{name}" cannot be a name: changeovers use it.'
    return None


def require_name(name: str) -> None:
    if problem := name_problem(name):
        raise InputError(problem)


def spelled_as(text: str, known: Collection[str]) -> str:
    """The known name that `text` is in another letter case, or else `text` itself."""
    if text in known:
        return text
    folded = text.casefold()
    return next((name for name in known if name.casefold() == folded), text)
