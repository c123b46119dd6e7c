"""Annealing over schedules, sweeping along the order so that all before a change stays booked.

Near a change, units go to their earliest fit. Further on they keep their machines and the distance
to the unit before, so a well-packed stretch survives a move ahead of it. The cost of the rest can
then be foreseen from its shift, and most moves are refused after a few units.
"""

import math
from typing import NamedTuple

import numpy as np

from nwfs_engine._solvers.flexible.booking import (
    ANY_MACHINE,
    CHOICES,
    DUE,
    DURATION,
    FIRST_CHOICE,
    FIRST_STEP,
    RELEASE,
    STEPS,
    WEIGHT,
    Bookings,
    Shop,
    book,
    earliest,
    unbook,
)
from nwfs_engine._solvers.flexible.moves import BOUND, KIND, MACHINES, RANK, START, draw_order
from nwfs_engine._solvers.kernels.chance import random_below, random_fraction
from nwfs_engine._solvers.kernels.jit import kernel
from nwfs_engine._solvers.kernels.moves import copy_into

# The figures of a schedule. OVERHANG sums how far units end past a target, DISTANCE how far they
# stand from their ranks in an earlier plan, and RANKED counts the units that have such a rank.
LATENESS, MAKESPAN, TOTAL, OVERHANG, DISTANCE, RANKED = range(6)
# Rows of a walk's figures: the pins alone, the booked front, the whole, and two to work in.
PINS, FRONT, WHOLE, TRIAL, FORESEEN = range(5)
BOOKED, TIMED = range(2)
NO_STEP = NO_RANK = NO_START = -1
# The most units behind a change that go to their earliest fit, unless all do.
_LOOSE = 6
# The shares of moves that vary one unit instead of the order, and that prefer the old machines.
_VARYING, _KEEPING = 0.04, 0.15


class Walk(NamedTuple):
    """`table` is the present schedule, and `best` the one whose key is in `record`.

    `progress` holds how many units are BOOKED, and whether the table is TIMED at all.
    """

    table: np.ndarray
    trial: np.ndarray
    best: np.ndarray
    source: np.ndarray
    figures: np.ndarray
    record: np.ndarray
    progress: np.ndarray
    random: np.ndarray


class Style(NamedTuple):
    """In the share `looking_back` of the moves, units look for gaps as far back as `reach`.

    In the share `all_loose`, none follows the one before. An order that is not kept `by_start` says
    only who chooses first.
    """

    reach: int
    looking_back: float
    all_loose: float
    by_start: bool


class Climate(NamedTuple):
    """The energy is `weights` × figures plus `penalties` × their excess over `limits`.

    The best schedule has the least excess, and then the least figures in `ranking`.
    """

    weights: np.ndarray
    penalties: np.ndarray
    limits: np.ndarray
    ranking: np.ndarray
    temperature: float
    target: int
    style: Style


@kernel
def _count(shop: Shop, climate: Climate, unit: np.ndarray, shift: int, figures: np.ndarray) -> None:
    kind = unit[KIND]
    end = unit[START] + shift + shop.kinds[kind, DURATION]
    figures[LATENESS] += shop.kinds[kind, WEIGHT] * max(end - shop.kinds[kind, DUE], 0)
    figures[MAKESPAN] = max(figures[MAKESPAN], end)
    figures[TOTAL] += end
    figures[OVERHANG] += max(end - climate.target, 0)
    if unit[RANK] != NO_RANK:
        figures[DISTANCE] += abs(unit[RANK] - figures[RANKED])
        figures[RANKED] += 1


@kernel
def _energy(climate: Climate, figures: np.ndarray) -> float:
    energy = 0.0
    for figure in range(RANKED):
        energy += climate.weights[figure] * figures[figure]
        energy += climate.penalties[figure] * max(figures[figure] - climate.limits[figure], 0)
    return energy


@kernel
def _foresee(shop: Shop, walk: Walk, climate: Climate, first: int, shift: int) -> float:
    """The energy if all units from `first` on just move by `shift`."""
    figures = walk.figures[FORESEEN]
    copy_into(figures, walk.figures[TRIAL])
    for position in range(first, len(walk.table)):
        _count(shop, climate, walk.table[position], shift, figures)
    return _energy(climate, figures)


@kernel
def _keep_if_best(walk: Walk, climate: Climate) -> None:
    figures, key = walk.figures[WHOLE], walk.figures[FORESEEN]
    key[0] = 0
    for figure in range(RANKED):
        key[0] += max(figures[figure] - climate.limits[figure], 0)
    for place in range(len(climate.ranking)):
        key[1 + place] = figures[climate.ranking[place]]
    place = 0
    while place + 1 < len(walk.record) and key[place] == walk.record[place]:
        place += 1
    if key[place] < walk.record[place]:
        copy_into(walk.record, key[: len(walk.record)])
        for position in range(len(walk.table)):
            copy_into(walk.best[position], walk.table[position])


@kernel
def _vary_first(shop: Shop, walk: Walk, climate: Climate, unit: np.ndarray) -> int:
    """Ties the unit to one machine, frees it again, or returns a time for it to wait until."""
    draw, steps = random_below(walk.random, 4), shop.kinds[unit[KIND], STEPS]
    if draw == 0:
        return (
            unit[START] + 1 + random_below(walk.random, 1 + shop.kinds[unit[KIND], DURATION] // 2)
        )
    if unit[BOUND] != NO_STEP or steps == 0:
        unit[BOUND] = NO_STEP
        return 0
    for _ in range(4):
        own = random_below(walk.random, steps)
        step = shop.kinds[unit[KIND], FIRST_STEP] + own
        if shop.steps[step, CHOICES] > 1:
            choice = random_below(walk.random, shop.steps[step, CHOICES])
            unit[BOUND] = own
            unit[MACHINES + own] = shop.choices[shop.steps[step, FIRST_CHOICE] + choice]
            break
    return 0


@kernel
def _try(
    shop: Shop, floor: Bookings, walk: Walk, climate: Climate, end: int, loose: int, most: float
) -> bool:
    """Times the order in `source`, which is the old one from `end` on, and keeps it if it is good.

    `loose` units behind each change go to their earliest fit. `most` is the energy to stay under.
    """
    table, trial, figures = walk.table, walk.trial, walk.figures[TRIAL]
    first = position = walk.progress[BOOKED]
    copy_into(figures, walk.figures[FRONT])
    latest = table[first - 1, START] if first else 0
    reach = (
        climate.style.reach
        if random_fraction(walk.random) < climate.style.looking_back or most == math.inf
        else 0
    )
    keeps_machines = random_fraction(walk.random) < _KEEPING
    run = shift = 0
    previous, look_ahead_at, changed, hopeful = first - 1, end + min(loose, _LOOSE) + 2, False, True
    while hopeful and position < len(table):
        old = walk.source[position] if position < end else position
        unit = trial[position]
        copy_into(unit, table[old])
        kind, start = unit[KIND], shop.kinds[unit[KIND], RELEASE]
        if end == first + 1 and position == first and not shop.in_order:
            start = max(start, _vary_first(shop, walk, climate, unit))
        # A long pause is a night or a wait, and nothing needs to keep its distance across it.
        unbroken = old == previous + 1 and old > first
        run = (
            run + 1
            if unbroken and unit[START] - table[previous, START] <= climate.style.reach
            else 0
        )
        follows = run >= loose and not shop.in_order
        start = max(start, unit[START] + shift if follows else latest - reach)
        if not follows and not keeps_machines:
            for own in range(shop.kinds[kind, STEPS]):
                if own != unit[BOUND]:
                    unit[MACHINES + own] = ANY_MACHINE
        unit[START] = earliest(shop, floor, kind, start, unit[MACHINES:], unit[BOUND])
        book(shop, floor, kind, unit[START], unit[MACHINES:])
        _count(shop, climate, unit, 0, figures)
        if unit[START] - start > climate.style.reach and follows:
            run = -1
        shift = unit[START] - table[old, START] if loose else 0
        for column in range(MACHINES + shop.kinds[kind, STEPS]):
            changed |= unit[column] != table[position, column]
        latest, previous, position = max(latest, unit[START]), old, position + 1
        hopeful = figures[MAKESPAN] <= shop.horizon
        if position >= look_ahead_at and most < math.inf and climate.style.by_start:
            look_ahead_at += 2 + (position - end)
            foreseen = _foresee(shop, walk, climate, position, shift)
            hopeful = hopeful and changed and foreseen <= most
        elif hopeful:
            hopeful = _energy(climate, figures) <= most
    for placed in range(position - 1, first - 1, -1):
        unbook(shop, floor, trial[placed, KIND], trial[placed, START], trial[placed, MACHINES:])
    if not hopeful:
        return False
    for placed in range(first, position):
        copy_into(table[placed], trial[placed])
    copy_into(walk.figures[WHOLE], figures)
    _keep_if_best(walk, climate)
    return True


@kernel
def _rewind(shop: Shop, floor: Bookings, walk: Walk, by_start: bool) -> None:
    """Takes every unit off the floor, and sorts the table by start."""
    table = walk.table
    for position in range(walk.progress[BOOKED] - 1, -1, -1):
        unbook(
            shop, floor, table[position, KIND], table[position, START], table[position, MACHINES:]
        )
    walk.progress[BOOKED] = 0
    copy_into(walk.figures[FRONT], walk.figures[PINS])
    for position in range(len(table)):
        place = position
        while by_start and place and table[walk.source[place - 1], START] > table[position, START]:
            walk.source[place] = walk.source[place - 1]
            place -= 1
        walk.source[place] = position


@kernel
def sweep(shop: Shop, floor: Bookings, walk: Walk, climate: Climate, effort: int) -> None:
    """Tries moves until `effort` is spent."""
    table, progress, units = walk.table, walk.progress, len(walk.table)
    floor.effort[0] = 0
    while floor.effort[0] < effort:
        first = progress[BOOKED]
        end, loose, most = first + 1, 1 + random_below(walk.random, _LOOSE), math.inf
        if first == units or not progress[TIMED]:
            _rewind(shop, floor, walk, climate.style.by_start)
            end, loose = units, units if table[0, START] == NO_START else 0
        else:
            most = _energy(climate, walk.figures[WHOLE])
            most -= climate.temperature * math.log(random_fraction(walk.random))
            walk.source[first] = first
            if random_fraction(walk.random) > _VARYING:
                end = draw_order(shop, table, first, walk.source, walk.random)
            if random_fraction(walk.random) < climate.style.all_loose:
                loose = units
        kept = _try(shop, floor, walk, climate, end, loose, most)
        floor.effort[0] += 10
        if most == math.inf:
            progress[TIMED] = kept
            if not kept:
                return
        else:
            unit = table[first]
            book(shop, floor, unit[KIND], unit[START], unit[MACHINES:])
            _count(shop, climate, unit, 0, walk.figures[FRONT])
            progress[BOOKED] += 1
