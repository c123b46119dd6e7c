"""The dominance rules, and the working that shows why one holds."""

from nwfs_engine._dominance.rules import (
    THEOREM_MACHINES,
    Dominance,
    Swap,
    analyse,
    has_changeovers,
    wrong_way_round,
)
from nwfs_engine._dominance.working import working

__all__ = [
    "THEOREM_MACHINES",
    "Dominance",
    "Swap",
    "analyse",
    "has_changeovers",
    "working",
    "wrong_way_round",
]
