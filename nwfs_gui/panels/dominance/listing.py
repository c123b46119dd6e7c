"""The flagged pairs in the order in which the panel lists them. No Qt: a worker thread makes it."""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from nwfs_engine import Schedule
from nwfs_engine._dominance import Dominance, Swap


class Rule(IntEnum):
    THEOREM = 0
    TWINS = 1
    GENERAL = 2


class Listing:
    """Entries are the pairs of kinds, then each group of twins as a kind paired with itself.

    Lines are entries as listed: those the wrong way round in `schedule` first, then by rule.
    There can be millions, hence arrays.
    """

    def __init__(self, found: Dominance, schedule: Schedule, swaps: Sequence[Swap]) -> None:
        self.found = found
        self.kind_of = {row: kind for kind, rows in enumerate(found.kinds) for row in rows}
        twins = np.flatnonzero([len(rows) > 1 for rows in found.kinds])
        self.first = np.concatenate([found.pairs.first, twins])
        self.second = np.concatenate([found.pairs.second, twins])
        by_rule = np.where(found.iia | found.iib, Rule.THEOREM, Rule.GENERAL)
        self.rules = np.concatenate([by_rule, np.full(len(twins), Rule.TWINS)]).astype(np.int8)

        paired = np.zeros(len(found.kinds), dtype=np.bool_)
        paired[self.first] = paired[self.second] = True
        self.paired_kinds: list[int] = np.flatnonzero(paired).tolist()

        self._entry_at = np.full((len(found.kinds),) * 2, -1, dtype=np.int32)
        self._entry_at[self.first, self.second] = np.arange(len(self.rules))
        # Repeated units can meet more than once; the swap that gains most stands for them all.
        self.swaps: dict[int, Swap] = {}
        for swap in sorted(swaps, key=gain):
            second, first = (self.kind_of[row] for row in schedule.rows[swap.position :][:2])
            self.swaps[int(self._entry_at[first, second])] = swap

        rank = self.rules.copy()
        rank[list(self.swaps)] = -1
        self.entries = np.argsort(rank, kind="stable")

    def entry_at(self, first: int, second: int) -> int | None:
        entry = int(self._entry_at[first, second])
        return None if entry < 0 else entry

    def line_of(self, entry: int) -> int:
        return int(np.argmax(self.entries == entry))

    def count(self, rule: Rule) -> int:
        return int(np.count_nonzero(self.rules == rule))


def gain(swap: Swap) -> tuple[float, float]:
    return swap.makespan_gain, swap.mean_gain
