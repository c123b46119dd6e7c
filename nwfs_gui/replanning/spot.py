"""Where the user asked for a menu."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Spot:
    """A machine's row gives `machine`, and an operation its unit's `position` and `stage` too."""

    time: float | None = None
    machine: str | None = None
    position: int | None = None
    stage: int | None = None
