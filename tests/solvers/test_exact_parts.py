"""Each exact method on its own, with no annealer to hide a fault, on orders too many to list."""

from collections import deque

import numpy as np
import pytest

from nwfs_engine import Changeover, Instance, Job, Stop, tradeoff
from nwfs_engine._solvers.findings import Findings, Proof
from nwfs_engine._solvers.goals import LEAST_TOTAL, UNLIMITED, Goal
from nwfs_engine._solvers.lanes import Budget, Lanes, Task
from nwfs_engine._solvers.plain import beam, labelling, tours
from nwfs_engine._solvers.plain.assignment import Assignment
from nwfs_engine._solvers.plain.problem import PlainProblem

SEEDS = range(24)


def order_book(seed):
    """By turns: single jobs, families of twins, many ties, and times in millionths."""
    random = np.random.default_rng(seed)
    style, machines = seed % 4, [f"M{k}" for k in range(random.integers(2, 7))]
    rows, most = (6, 4) if style == 1 else (9, 1)
    times = random.integers(0, 4 if style == 2 else 100, (rows, len(machines)))
    if style == 3:
        times = (times + random.random(times.shape)).round(6)
    jobs = [
        Job(f"J{j}", row, int(random.integers(1, most + 1)), f"P{j % 3}")
        for j, row in enumerate(times.tolist())
    ]
    changeovers = [
        Changeover("M1", f"P{a}", f"P{b}", int(random.integers(20, 200)))
        for a in range(3)
        for b in range(3)
        if a != b and (style == 1 or seed % 8 == 0)
    ]
    return Instance(machines, jobs, changeovers)


def undominated(points):
    front = []
    for point in sorted(points):
        if not front or point[1] < front[-1][1]:
            front.append(point)
    return front


def whole_front(problem):
    """By dynamic programming over every set of jobs, with no bounds."""
    steps = problem.steps.tolist()
    states = {(tuple(problem.counts.tolist()), problem.kinds): [(0, 0)]}
    for _ in range(problem.jobs):
        extended = {}
        for (left, last), points in states.items():
            for kind in (kind for kind, count in enumerate(left) if count):
                rest, step = (*left[:kind], left[kind] - 1, *left[kind + 1 :]), steps[last][kind]
                reached = [(clock + step, total + clock + step) for clock, total in points]
                extended.setdefault((rest, kind), []).extend(reached)
        states = {state: undominated(points) for state, points in extended.items()}
    return undominated(point for points in states.values() for point in points)


def optimum(front, goal):
    oriented = (goal.orient(*point) for point in front)
    return min((objective for objective, other in oriented if other <= goal.cap), default=UNLIMITED)


class CheckedFindings(Findings):
    def __init__(self, problem, front):
        super().__init__()
        self.truth = front
        self.add(problem.solution(problem.kind_of_unit[:-1]))

    def add(self, finding):
        if isinstance(finding, Proof):
            assert finding.bound <= optimum(self.truth, finding.goal)
        super().add(finding)


def run_alone(steps, findings):
    lanes = Lanes(findings, Budget(Stop(work=20_000)), 2, lambda: None)
    lanes.run([Task(steps)], bool)
    lanes.close()


@pytest.mark.parametrize("seed", SEEDS)
def test_labelling_finds_and_proves_each_optimum(seed, monkeypatch):
    # Force narrowing, splitting between threads and tracked groups, as on a large instance.
    monkeypatch.setattr(labelling, "_FIRST_WIDTH", 3)
    monkeypatch.setattr(beam, "_PARENTS_PER_THREAD", 2)
    if seed % 3:
        monkeypatch.setattr(labelling, "_LEAST_GAIN", -1)
        monkeypatch.setattr(labelling, "_EVALUATIONS_AFTER_SPLIT", 1e-3)
        monkeypatch.setattr(labelling, "_TRIAL_EFFORT", 1e3)
    problem = PlainProblem(order_book(seed))
    front = whole_front(problem)
    makespan, total = front[len(front) // 2]
    goals = [Goal(cap=total), Goal(cap=total - 1), Goal(True, makespan), Goal(), LEAST_TOTAL]
    for goal in goals:
        findings = CheckedFindings(problem, front)
        search = labelling.Labelling(problem, findings, np.zeros(problem.kinds))
        run_alone(search.run(goal, threads=2), findings)
        assert findings.ceiling(goal) == findings.bound(goal) == optimum(front, goal)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("deepest", [2, 400])
def test_the_tour_search_never_overstates_its_bound(seed, deepest, monkeypatch):
    monkeypatch.setattr(tours, "_DEEPEST", deepest)
    problem = PlainProblem(order_book(seed))
    front = whole_front(problem)
    findings, assignment = CheckedFindings(problem, front), Assignment(problem)
    deque(map(findings.add, assignment.quick_proofs()))
    run_alone(assignment.solve(), findings)
    run_alone(tours.search_for_tours(problem, assignment, findings), findings)
    if deepest > 2 and problem.jobs == problem.kinds:
        assert findings.ceiling(Goal()) == findings.bound(Goal()) == front[0][0]


@pytest.mark.parametrize("seed", SEEDS[:8])
def test_the_tradeoff_is_the_whole_front(seed):
    instance = order_book(seed)
    problem, curve = PlainProblem(instance), tradeoff(instance, Stop(work=20_000), threads=2)
    found = [problem.solution_of(point) for point in curve.points]
    assert curve.complete
    assert [(s.makespan, s.total) for s in found] == whole_front(problem)
