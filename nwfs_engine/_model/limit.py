"""The limit on mean completion time."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from nwfs_engine._model.errors import InputError
from nwfs_engine._model.ticks import plain_number


@dataclass(frozen=True)
class Limit:
    """The paper's rule ("auto"), no limit, a time, or a percentage above the least mean found."""

    kind: Literal["auto", "none", "time", "percent"] = "auto"
    value: float = 0

    def __post_init__(self) -> None:
        if self.kind not in ("auto", "none", "time", "percent"):
            raise InputError(f'"{self.kind}" is not a kind of limit.')
        if not 0 <= self.value < math.inf:
            raise InputError("The limit on mean completion time must be finite and not negative.")

    @classmethod
    def parse(cls, limit: "Limit | str | float | None") -> "Limit":
        """From a number, None, or text as on the command line: "820", "+3%", "auto", "none"."""
        if isinstance(limit, Limit):
            return limit
        text = str(limit).strip().lower()
        if text == "auto":
            return cls("auto")
        if text == "none":
            return cls("none")
        try:
            value = float(text.removesuffix("%"))
        except ValueError:
            raise InputError(
                f'The limit "{limit}" is not a number, a percentage such as +3%, auto or none.'
            ) from None
        return cls("percent" if text.endswith("%") else "time", value)

    def __str__(self) -> str:
        if self.kind == "time":
            return str(plain_number(self.value))
        return f"+{plain_number(self.value)}%" if self.kind == "percent" else self.kind


def allowed_total(max_mct: float, jobs: int, scale: int) -> int:
    """The largest total completion time, in ticks, whose mean is within `max_mct`."""
    # A float stands for every number that rounds to it, so a mean of 1/3 meets the limit 1/3.
    return math.floor((Fraction(max_mct) + Fraction(math.ulp(max_mct)) / 2) * jobs * scale)


def shortest_limit(total: int, jobs: int, scale: int) -> float:
    """The limit with the fewest decimals that allows `total` ticks and no more."""
    mean = Fraction(total, max(jobs, 1) * scale)
    for decimals in range(12):
        limit = math.ceil(mean * 10**decimals) / 10**decimals
        if allowed_total(limit, jobs, scale) == total:
            return limit
    return float(mean)
