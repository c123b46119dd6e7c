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


def patterns_matching(before: str, after: str) -> list[tuple[str, str]]:
    """The From and To of every entry that holds between these products; `before` may be START."""
    sources = {before} if before == START else {before, ANY}
    targets = {after, ANY, SAME} if before == after != ANY else {after, ANY}
    return [(source, target) for source in sources for target in targets]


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
        costly = {entry.machine for entry in self._entries if entry.time}
        self.costly_stages = [ANY in costly or name in costly for name in machines]
        self.longest = round(max((entry.time for entry in self._entries), default=0) * scale)
        # Every name in From or To. Products that are not among them are all alike.
        self.named = {name for entry in entries for name in (entry.from_product, entry.to_product)}
        self._known: dict[tuple[str | None, str | None, bool], list[int]] = {}

    def between(self, before: str, after: str) -> list[int]:
        """The changeover at each stage; `before` may be START."""
        source = before if before in self.named or before == START else None
        key = source, after if after in self.named else None, before == after
        if key not in self._known:
            times = [0] * len(self._machines)
            pairs = patterns_matching(before, after)
            for rank in sorted(r for pair in pairs for r in self._ranks_by_pair.get(pair, ())):
                entry = self._entries[rank]
                ticks = round(entry.time * self._scale)
                if entry.machine == ANY:
                    times = [ticks] * len(times)
                else:
                    times[self._machines[entry.machine]] = ticks
            self._known[key] = times
        return self._known[key]

    def entries_at(self, stage: int) -> tuple[Changeover, ...]:
        """From the weakest to the one that wins over all others."""
        return tuple(e for e in self._entries if self._machines.get(e.machine, stage) == stage)

    def matrix(self, stage: int, products: Sequence[str]) -> Ticks | None:
        """From/to times at one stage between distinct `products`; None if it has no entry."""
        entries = self.entries_at(stage)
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
