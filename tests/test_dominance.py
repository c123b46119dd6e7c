from dataclasses import replace
from itertools import pairwise, permutations
from threading import Event

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nwfs_engine import Changeover, Instance, Job, Pin, Schedule, dominance, random_instance
from nwfs_engine._dominance.rules import analyse, needless_arcs, wrong_way_round
from nwfs_engine._model.increments import increments
from tests.reference import every_order, figures, instances, pareto_front, simulate


@st.composite
def theorem_lines(draw):
    """Four machines with a long last stage, where the theorem is not rare, behind pins or not."""
    row = st.tuples(*[st.integers(0, 3)] * 3, st.integers(0, 12))
    instance = Instance.from_times(draw(st.lists(row, min_size=3, max_size=5)))
    pins = draw(st.sampled_from([[], [Pin(0, 0)], [Pin(0, 4)]]))
    return replace(instance, pins=pins, resume_at=draw(st.integers(0, 20)))


any_line = instances(max_units=5) | theorem_lines()


def swapped(rows, position):
    return (*rows[:position], rows[position + 1], rows[position], *rows[position + 2 :])


def never_worse_pairs(instance):
    """By simulation: the (first, second) rows for which no position of any order ends later."""
    ends = {rows: [end for _, end in simulate(instance, rows)] for rows in every_order(instance)}
    holds = {}
    for rows in ends:
        for p in range(len(instance.pins), len(rows) - 1):
            fine = all(a <= b for a, b in zip(ends[rows], ends[swapped(rows, p)], strict=True))
            holds[rows[p : p + 2]] = holds.get(rows[p : p + 2], True) and fine
    return {pair for pair, fine in holds.items() if fine}


def theorem_rules(first, second):
    (i1, i2, i3, i4), (j1, j2, j3, j4) = first, second
    if any(j < i for i, j in zip(first, second, strict=True)):
        return ()
    iia = max(i3, j1 + j2 - i2, j2) <= i3 + i4 - j3
    iib = max(0, j1 + j2 - i2 - i3, j2 - i3) <= (
        i3 + i4 - j3 - j4 + max(0, i1 + i2 - j2 - j3, i2 - j3)
    )
    return ("iia",) * iia + ("iib",) * iib


def rules_by_pair(instance):
    return {(pair.first, pair.second): pair.rules for pair in dominance(instance)}


@given(any_line)
def test_every_flagged_pair_is_never_worse_in_simulation(instance):
    assert set(rules_by_pair(instance)) <= never_worse_pairs(instance)


@given(theorem_lines())
def test_the_theorem_flags_exactly_the_unpinned_pairs_that_meet_its_conditions(instance):
    flagged = rules_by_pair(instance)
    for i, j in permutations(range(len(instance.pins), len(instance.jobs)), 2):
        rules = tuple(rule for rule in flagged.get((i, j), ()) if rule != "general")
        assert rules == theorem_rules(instance.jobs[i].times, instance.jobs[j].times)


@pytest.mark.parametrize("machines", [1, 2, 4])
def test_discarding_early_keeps_every_pair_of_the_general_rule(machines):
    instance = random_instance(40, machines, seed=machines)
    matrix, kinds, _ = increments(instance._timetable)
    kind = {row: k for k, rows in enumerate(kinds) for row in rows}
    expected = set()
    for first, second in permutations(range(40), 2):
        i, j = kind[first], kind[second]
        others = [kind[row] for row in range(40) if row not in (first, second)]
        a = max(matrix[p, i] - matrix[p, j] for p in [*others, -1])
        b = matrix[i, j] - matrix[j, i]
        c = max(matrix[j, s] - matrix[i, s] for s in others)
        if max(a, a + b, a + b + c) <= 0:
            expected.add((first, second))
    assert expected
    assert set(rules_by_pair(instance)) == expected


@given(any_line)
def test_dropping_every_needless_arc_keeps_the_whole_tradeoff_curve(instance):
    matrix, kinds, _ = increments(instance._timetable)
    kind = {row: k for k, rows in enumerate(kinds) for row in rows}
    needless = needless_arcs(matrix, [len(rows) for rows in kinds])
    reachable = {
        figures(instance, rows)
        for rows in every_order(instance)
        if not any(needless[kind[a], kind[b]] for a, b in pairwise(rows[len(instance.pins) :]))
    }
    assert reachable >= set(pareto_front(instance))


def test_a_needless_arc_points_from_the_worse_job():
    matrix, _, _ = increments(Instance.from_times([[5], [2]])._timetable)
    assert needless_arcs(matrix, [1, 1]).tolist() == [[False, True], [False, False]]


@given(any_line, st.data())
def test_wrong_way_pairs_and_their_gains_match_simulation(instance, data):
    rows = data.draw(st.sampled_from(every_order(instance)))
    flagged = rules_by_pair(instance)
    expected = []
    for p in range(len(instance.pins), len(rows) - 1):
        gains = np.subtract(figures(instance, rows), figures(instance, swapped(rows, p)))
        if (rows[p + 1], rows[p]) in flagged and gains.any():
            expected.append((p, *map(float, gains)))
    found = wrong_way_round(Schedule(instance, rows))
    assert np.ravel(found).tolist() == pytest.approx(np.ravel(expected).tolist())


QUICK, SLOW = Job("Quick", [1, 1, 1, 9]), Job("Slow", [2, 2, 2, 12])
LINE = ["A", "B", "C", "D"]


def test_changeovers_rule_out_the_theorem_unless_they_cost_nothing():
    def rules(entry):
        return rules_by_pair(Instance(LINE, [QUICK, SLOW], [entry]))[0, 1]

    assert rules(Changeover("A", "Slow", "Quick", 1)) == ("general",)
    assert rules(Changeover("A", "Slow", "Quick", 0)) == ("iia", "general")
    assert rules(Changeover("A", "Slow", "Gone", 1)) == ("iia", "general")


def test_twins_are_flagged_both_ways_but_a_row_is_not_its_own_twin():
    twins = Instance(LINE, [replace(QUICK, quantity=2), replace(QUICK, name="Twin")])
    assert rules_by_pair(twins) == dict.fromkeys([(0, 1), (1, 0)], ("iia", "iib", "general"))


@pytest.mark.parametrize(
    "instance",
    [
        Instance(LINE, []),
        Instance(LINE, [QUICK, replace(SLOW, on_hold=True)]),
        Instance(LINE, [QUICK, replace(SLOW, quantity=0)]),
        Instance(LINE, [QUICK, SLOW], pins=[Pin(1, 0)]),
    ],
)
def test_jobs_that_cannot_move_are_in_no_pair(instance):
    assert dominance(instance) == ()
    assert wrong_way_round(Schedule.following(instance)) == ()


def test_a_cancelled_analysis_claims_nothing():
    instance, cancel = Instance(LINE, [QUICK, SLOW]), Event()
    assert len(analyse(instance, cancel).pairs.first) == 1
    cancel.set()
    assert len(analyse(instance, cancel).pairs.first) == 0
