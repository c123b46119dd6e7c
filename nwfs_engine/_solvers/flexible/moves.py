"""Random changes to an order. Each begins at a given position, and leaves all before it alone."""

import math

import numpy as np

from nwfs_engine._solvers.flexible.booking import PRODUCT, Shop
from nwfs_engine._solvers.kernels.chance import random_below, random_fraction
from nwfs_engine._solvers.kernels.jit import kernel

# A row of a walk's table is one unit. BOUND is the step at which it insists on its machine.
KIND, START, BOUND, RANK, MACHINES = range(5)


@kernel
def _run_end(shop: Shop, table: np.ndarray, first: int, random: np.ndarray) -> int:
    """The end of a block from `first` on: mostly one unit, else a product's run or a few units."""
    draw, end = random_below(random, 8), first + 1
    if draw < 2:
        product = shop.kinds[table[first, KIND], PRODUCT]
        while end < len(table) and shop.kinds[table[end, KIND], PRODUCT] == product:
            end += 1
    elif draw == 2:
        end += 1 + random_below(random, 5)
    return min(end, len(table))


@kernel
def _distance(most: int, random: np.ndarray) -> int:
    """From 1 to `most`, the near ones far more often."""
    reach = most if random_below(random, 2) else min(most, 8)
    return min(int(math.exp(random_fraction(random) * math.log(reach + 1.0))), most)


@kernel
def _fill(source: np.ndarray, place: int, first: int, end: int) -> int:
    for position in range(first, end):
        source[place + position - first] = position
    return place + end - first


@kernel
def _sift(
    shop: Shop, table: np.ndarray, source: np.ndarray, span: tuple[int, int, int], forwards: bool
) -> None:
    """The units of one product between `middle` and `end` go to the front, or to the back."""
    first, middle, end = span
    product, place = shop.kinds[table[middle, KIND], PRODUCT], first
    for picked in (forwards, not forwards):
        for position in range(first, end):
            same = shop.kinds[table[position, KIND], PRODUCT] == product
            if (same and position >= middle) == picked:
                source[place] = position
                place += 1


@kernel
def draw_order(
    shop: Shop, table: np.ndarray, first: int, source: np.ndarray, random: np.ndarray
) -> int:
    """Fills `source` with old positions in their new order, from `first` up to the end returned."""
    units, draw = len(table), random_below(random, 16)
    middle = _run_end(shop, table, first, random)
    if middle == units:
        return _fill(source, first, first, units)
    other = middle - 1 + _distance(units - middle, random)
    end = _run_end(shop, table, other, random)
    if draw < 4:
        _fill(source, _fill(source, first, other, end), first, other)
    elif draw < 8:
        _fill(source, _fill(source, first, middle, end), first, middle)
    elif draw < 14:
        place = _fill(source, _fill(source, first, other, end), middle, other)
        _fill(source, place, first, middle)
    elif draw == 14:
        end = min(other + 2 + random_below(random, 12), units)
        _sift(shop, table, source, (first, other, end), True)
    else:
        _sift(shop, table, source, (first, first, end), False)
    return end
