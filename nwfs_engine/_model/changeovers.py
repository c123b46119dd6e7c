"""Changeover entries, and which of them applies between two products."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from nwfs_engine._model.ticks import Ticks

ANY = "*"
START = "(start)"
SAME = "(same)"


@dataclass(frozen=True)
class Changeover:
    """The time that `machine` needs between two products. It can run before the job arrives.

    Any of the three names may be "*". `from_product` may be "(start)", which "*" does not match,
    and `to_product` may be "(same)": the product that ran before.
    """

    machine: str
    from_product: str
    to_product: str
    time: float

    def __str__(self) -> str:
        return f"{self.machine}: {self.from_product} → {self.to_product}"


def _precedence(entry: Changeover) -> tuple[int, float]:
    """More names beat fewer, a product beats a machine, and between equals the longer time wins.

    "(same)" implies both products, so it ranks just below naming them.
    """
    named = 6 * ((entry.from_product != ANY) + (entry.to_product != ANY))
    if entry.to_product == SAME and entry.from_product == ANY:
        named = 11
    return named + 4 * (entry.machine != ANY), entry.time


class ChangeoverTable:
    """Changeover times in ticks, with wildcards resolved."""

    def __init__(self, entries: Sequence[Changeover], machines: Sequence[str], scale: int) -> None:
        self._machines = {name: index for index, name in enumerate(machines)}
        self._scale = scale
        known = (e for e in entries if e.machine == ANY or e.machine in self._machines)
        self._entries = sorted(known, key=_precedence)
        self._ranks_by_pair: dict[tuple[str, str], list[int]] = defaultdict(list)
        for rank, entry in enumerate(self._entries):
            self._ranks_by_pair[entry.from_product, entry.to_product].append(rank)

    def between(self, before: str, after: str) -> Ticks:
        """The changeover on each machine; `before` may be START."""
        times = np.zeros(len(self._machines), dtype=np.int64)
        sources = (START,) if before == START else (before, ANY)
        targets = (after, ANY, SAME) if before == after else (after, ANY)
        ranks = (r for a in sources for b in targets for r in self._ranks_by_pair.get((a, b), ()))
        for rank in sorted(ranks):
            entry = self._entries[rank]
            where = slice(None) if entry.machine == ANY else self._machines[entry.machine]
            times[where] = round(entry.time * self._scale)
        return times

    def matrix(self, machine: str, products: Sequence[str]) -> Ticks | None:
        """From/to times on one machine between distinct `products`; None if it has no entry."""
        entries = [e for e in self._entries if e.machine in (ANY, machine)]
        if not entries:
            return None
        places: dict[str, int | slice] = {name: index for index, name in enumerate(products)}
        places[ANY] = slice(None)
        times = np.zeros((len(products), len(products)), dtype=np.int64)
        for entry in entries:
            source, ticks = places.get(entry.from_product), round(entry.time * self._scale)
            if source is None:
                continue
            if entry.to_product == SAME:
                diagonal = np.arange(len(products))[source]
                times[diagonal, diagonal] = ticks
            elif entry.to_product in places:
                times[source, places[entry.to_product]] = ticks
        return times
