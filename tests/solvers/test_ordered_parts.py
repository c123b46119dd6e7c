"""The parts of the search for lines in order, each alone, as one could hide another's fault."""

import math
import random
from dataclasses import replace
from itertools import islice, permutations

import numpy as np
import pytest

from nwfs_engine._solvers.findings import Empty
from nwfs_engine._solvers.goals import UNLIMITED
from nwfs_engine._solvers.ordered import grid, labelling
from nwfs_engine._solvers.ordered.beam import NO_TABLES, Beam, Question
from nwfs_engine._solvers.ordered.book import LATENESS, MAKESPAN, TOTAL, Book
from nwfs_engine._solvers.ordered.bounds import load_bounds
from nwfs_engine._solvers.ordered.kernels.course import Move, estimate, retime, try_out
from nwfs_engine._solvers.ordered.loads import assignment_shares, label_loads, raised_shares
from nwfs_engine._solvers.ordered.prices import Pricing
from nwfs_engine._solvers.ordered.rehearsal import outcome
from nwfs_engine._solvers.plant.problem import PlantProblem
from tests.plant_reference import Plant
from tests.solvers.test_ordered import plants_in_order

MINUTES = {"unit": "minutes", "longest": 90}


def books(units, many, **sizes):
    return [Book(PlantProblem(i)) for i in islice(plants_in_order(units, **sizes), many)]


def stretched(instance):
    """In ticks so many that floating point rounds their sums."""

    def longer(time):
        return time and round(time * 1234567.891 + 0.003, 3)

    jobs = [replace(j, times=[*map(longer, j.times)], due=longer(j.due)) for j in instance.jobs]
    return replace(instance, jobs=jobs, hours=(), pins=(), resume_at=0)


def figures(book, kinds):
    return retime(book.line, book.course(kinds), 0)


@pytest.fixture(scope="module")
def cases():
    """Books with the figures of all their orders, from the timing that the first test checks."""
    found = []
    small = [*books(1, 5), *books(3, 30), *books(6, 50), *books(6, 50, **MINUTES)]
    huge = [Book(PlantProblem(stretched(book.problem.instance))) for book in small[35:65]]
    for book in small + huge:
        orders = set(permutations(book.kind_of_unit.tolist()))
        found.append((book, np.array([figures(book, order)[:3] for order in orders])))
    return found


def within(box, outcomes):
    return outcomes[(outcomes <= box).all(axis=1)]


def questions(outcomes, chance):
    """For each objective, a box whose caps are absent or at the figures of some orders."""
    for objective in (LATENESS, MAKESPAN, TOTAL):
        caps = [int(chance.choice([UNLIMITED, min(x), chance.choice(x)])) for x in outcomes.T]
        yield Question(Empty(*caps), objective)


def check_answer(book, outcomes, question, answer):
    least = within(question.box, outcomes)[:, question.objective].min(initial=UNLIMITED + 1)
    assert answer.bound == least if answer.exhaustive else answer.bound <= least
    if answer.order is not None:
        assert question.box.covers(figures(book, answer.order)[:3])


def test_orders_are_timed_as_the_simulation_times_them():
    chance = np.random.default_rng(0)
    for book in [*books(8, 60), *books(6, 10, **MINUTES)]:
        plant = Plant(book.problem.instance)
        for solution in book.solutions(chance.permutation(book.kind_of_unit)):
            kinds = solution.order[1:-1]
            waiting = [iter(rows) for rows in book.problem.rows]
            rows = [*book.problem.timetable.pinned_rows, *(next(waiting[kind]) for kind in kinds)]
            starts = plant.starts_in_order(rows)
            assert solution.timing.starts.tolist() == starts[-book.jobs :]
            assert figures(book, kinds)[:3] == plant.figures(rows, starts)


def test_a_move_is_timed_as_its_whole_order_would_be_and_never_priced_too_high():
    chance, priced = random.Random(0), 0
    for book in books(12, 150):
        kinds = chance.sample(book.kind_of_unit.tolist(), book.jobs)
        course = book.course(kinds)
        now = retime(book.line, course, 0)
        never_waits = not (book.closing_parts or book.line.release.any())
        for _ in range(30):
            a, b, c, d = move = Move(*sorted(chance.choices(range(book.jobs + 1), k=4)))
            if b < c:
                true = figures(book, kinds[:a] + kinds[c:d] + kinds[b:c] + kinds[a:b] + kinds[d:])
                hope = estimate(book.line, course, now, move)
                assert try_out(book.line, course, move, hope, math.inf, 99)[:2] == (True, true)
                assert not never_waits or np.less_equal(hope.figures, true).all()
                priced += never_waits
    assert priced > 30


def test_no_load_bound_is_above_an_order(cases):
    reached = np.zeros(3)
    for book, outcomes in cases:
        boxes = [step for step in load_bounds(book) if isinstance(step, Empty)]
        assert not any(len(within(box, outcomes)) for box in boxes)
        bounds = np.where(np.less(boxes, UNLIMITED), boxes, -1).max(axis=0) + 1
        reached += (bounds > 0) & (bounds >= 0.8 * outcomes.min(axis=0))
    assert (reached > len(cases) / 10).all()


def test_a_beam_is_exact_if_it_drops_nothing_and_else_gives_a_bound(cases):
    chance = random.Random(0)
    for book, outcomes in cases:
        shares = outcome(chance.choice([assignment_shares, raised_shares])(book))
        loads = outcome(label_loads(book, shares or outcome(raised_shares(book))))
        beam = Beam(book, book.line, loads, book.counts)
        for question in questions(outcomes, chance):
            for width in (1, 3, 1000):
                answer = outcome(beam.run(question, width, NO_TABLES))
                check_answer(book, outcomes, question, answer)
            assert answer.exhaustive


@pytest.mark.parametrize("coarse_and_short", [False, True])
def test_prices_rule_out_no_order(cases, monkeypatch, coarse_and_short):
    if coarse_and_short:
        for name, value in {"_COARSEST": 2, "_FINE": 3, "_SHORT_EVALUATION": 0}.items():
            monkeypatch.setattr(grid, name, value)
    chance, tight = random.Random(1), 0
    for book, outcomes in cases[coarse_and_short::2]:
        first = book.problem.first_solution()
        cells = outcome(grid.new_grid(book, first.makespan // (1 + coarse_and_short)))
        if cells is None:
            continue
        shares, others = outcome(raised_shares(book)), []
        beam = Beam(book, book.line, outcome(label_loads(book, shares)), book.counts)
        for question in questions(outcomes, chance):
            pricing = Pricing(book, cells, question.objective, first, shares.load)
            boxes = [s for s in pricing.sharpen(question.box, 25, first) if isinstance(s, Empty)]
            assert not any(len(within(box, outcomes)) for box in boxes)
            tight += boxes[-1][question.objective] > 0.7 * outcomes[:, question.objective].min()
            tables = outcome(pricing.tables(question.box, others[-1:]))
            for width in (2, 1000):
                check_answer(book, outcomes, question, outcome(beam.run(question, width, tables)))
            others.append(pricing)
    assert tight > 20


def test_leaving_jobs_out_gives_a_bound(cases, monkeypatch):
    monkeypatch.setattr(labelling, "_FIRST_PART", 1)
    chance, checked = random.Random(2), 0
    for book, outcomes in cases:
        loads = outcome(label_loads(book, outcome(raised_shares(book))))
        for question in islice(questions(outcomes, chance), 2):
            for step in labelling.Parts(book, loads, question.objective).run(question, 50, 0):
                if isinstance(step, Empty):
                    assert not len(within(step, outcomes))
                    checked += 1
    assert checked > len(cases)
