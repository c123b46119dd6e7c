"""The plain line's stages (see `stages`), so that no kernel is compiled or loaded in a search."""

from collections import deque

import numpy as np

from nwfs_engine._model.instance import Instance
from nwfs_engine._model.settings import PaperParameters, Stop
from nwfs_engine._solvers.findings import Findings
from nwfs_engine._solvers.goals import UNLIMITED, Goal
from nwfs_engine._solvers.kernels.chance import random_state
from nwfs_engine._solvers.lanes import Budget, Lanes, Task
from nwfs_engine._solvers.plain.annealing import Annealer, survey
from nwfs_engine._solvers.plain.assignment import Assignment
from nwfs_engine._solvers.plain.kernels import labels
from nwfs_engine._solvers.plain.labelling import Labelling
from nwfs_engine._solvers.plain.paper import initial_sequence, run_heuristic
from nwfs_engine._solvers.plain.problem import PlainProblem, Problem
from nwfs_engine._solvers.plain.search import Search
from nwfs_engine._solvers.plain.tours import search_for_tours


def first_orders() -> None:
    problem, findings = _toy()
    Search(problem, findings, Budget(Stop()), 0, 1, lambda: None).close()
    initial_sequence(problem, 0)
    deque(Assignment(problem).solve())


def annealing() -> None:
    problem, findings = _toy()
    landscape = survey(problem, np.zeros(problem.kinds + 1, np.int64))
    next(Annealer(problem, landscape, Goal(), random_state(0)).run(findings, Budget(Stop()), 0))


def tours() -> None:
    problem, findings = _toy()
    assignment = Assignment(problem)
    deque(assignment.solve())
    next(search_for_tours(problem, assignment, findings))


def labelling() -> None:
    problem, findings = _toy()
    search = Labelling(problem, findings, np.zeros(problem.kinds))
    lanes = Lanes(findings, Budget(Stop(work=1000)), 1, lambda: None)
    lanes.run([Task(search.run(Goal(), 1))], bool)
    empty = labels.Layer(np.zeros((1, 1), np.int64), np.zeros((1, 1)))
    labels.refile(empty, np.zeros(1, np.int32), 0)


def heuristics() -> None:
    problem, _ = _toy()
    start = initial_sequence(problem, 0)
    deque(run_heuristic("ehh", problem, start, UNLIMITED, PaperParameters(trials_per_level=1), 0))


def _toy() -> tuple[Problem, Findings]:
    problem, findings = PlainProblem(Instance.from_times([[3, 1], [1, 4], [2, 2]])), Findings()
    findings.add(problem.solution(np.arange(problem.jobs)))
    return problem, findings
