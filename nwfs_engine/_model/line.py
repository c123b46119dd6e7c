"""The line: the machines of each stage, and when they work."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, time


@dataclass(frozen=True)
class Pool:
    """The machines or people of which `stage` needs one. With none, it holds any number of jobs."""

    stage: str
    machines: Sequence[str]

    def __post_init__(self) -> None:
        object.__setattr__(self, "machines", tuple(self.machines))

    @classmethod
    def counted(cls, stage: str, count: int) -> "Pool":
        """Machines called "Oven 1", "Oven 2", …; a single one has the stage's name."""
        return cls(stage, [stage] if count == 1 else [f"{stage} {n + 1}" for n in range(count)])


@dataclass(frozen=True)
class Hours:
    """A weekly stretch of clock time for a machine, a stage or "*". Monday is day 0.

    If it `closes` no later than it `opens`, it ends on the next day.
    """

    machine: str
    days: Sequence[int]
    opens: time
    closes: time

    def __post_init__(self) -> None:
        object.__setattr__(self, "days", tuple(sorted(set(self.days))))


@dataclass(frozen=True)
class Downtime:
    """A stop of a machine, a stage or "*"; if `open`, overtime instead. A stop wins over overtime.

    `start` and `end` are times from the start, or dates and times.
    """

    machine: str
    start: float | datetime
    end: float | datetime
    reason: str = ""
    open: bool = False
