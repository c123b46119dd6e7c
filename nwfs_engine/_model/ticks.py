"""Decimal times as exact integers, so that a limit is met or missed without rounding doubt."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ticks = NDArray[np.int64]

FINEST_SCALE = 10**6
# Up to here a float64 still holds every millionth exactly.
LONGEST_TIME = 10**9


def coarsest_scale(times: ArrayLike) -> int:
    """The least power of ten, as ticks per time unit, that holds every time."""
    finest = to_ticks(times, FINEST_SCALE)
    scale = 1
    while (finest % (FINEST_SCALE // scale)).any():
        scale *= 10
    return scale


def to_ticks(times: ArrayLike, scale: int) -> Ticks:
    return np.rint(np.asarray(times, dtype=np.float64) * scale).astype(np.int64)


def plain_number(value: float) -> int | float:
    """`value` for JSON and spreadsheets: whole numbers without a decimal point."""
    return int(value) if float(value).is_integer() else float(value)


def decimal_text(value: float) -> str:
    """To the finest tick, with no exponent and no trailing zeros."""
    return f"{value:.6f}".rstrip("0").rstrip(".")
