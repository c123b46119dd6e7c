"""The stages of the search for flexible lines (see `stages`)."""

from collections import deque

import numpy as np

from nwfs_engine._model.instance import Instance
from nwfs_engine._model.line import Pool
from nwfs_engine._model.orders import Job
from nwfs_engine._solvers.findings import Findings
from nwfs_engine._solvers.flexible.annealing import HOT, PACKING, Annealer
from nwfs_engine._solvers.flexible.beam import Beam
from nwfs_engine._solvers.flexible.exact import ExactSearch
from nwfs_engine._solvers.flexible.shop import shop_of
from nwfs_engine._solvers.flexible.tastes import Tastes
from nwfs_engine._solvers.goals import Goal
from nwfs_engine._solvers.kernels.chance import random_state
from nwfs_engine._solvers.plant.problem import PlantProblem


def annealing() -> None:
    problem, findings = _toy()
    annealer = Annealer(problem, shop_of(problem), findings, Goal(), random_state(0))
    deque(annealer.cool(problem.first_solution(), PACKING, HOT, lambda: 1))


def beam() -> None:
    problem, _ = _toy()
    taste = Tastes(problem, Goal(), np.ones(problem.kinds), np.random.default_rng(0)).draw()
    deque(Beam(problem, shop_of(problem)).run(Goal(), taste, problem.first_solution(), 1))


def exact() -> None:
    problem, findings = _toy()
    next(ExactSearch(problem).run(Goal(), findings))


def _toy() -> tuple[PlantProblem, Findings]:
    jobs = [Job("A", [3, 1]), Job("B", [1, 4], 2)]
    problem = PlantProblem(Instance(["Mix", "Bake"], jobs, pools=[Pool.counted("Bake", 2)]))
    findings = Findings()
    findings.add(problem.first_solution())
    return problem, findings
