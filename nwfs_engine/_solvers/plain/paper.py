"""The seven heuristics of Aydilek and Allahverdi (2013); see docs/methods.md."""

import math
from collections.abc import Generator

import numpy as np

from nwfs_engine._model.settings import PaperParameters
from nwfs_engine._solvers.goals import Goal, Solution
from nwfs_engine._solvers.kernels.chance import random_state
from nwfs_engine._solvers.plain.kernels import paper
from nwfs_engine._solvers.plain.problem import Problem

# Yields the work of each slice, and the order that the stage would return if it ended there.
Stage = Generator[tuple[float, Solution], None, None]

_INSERTION = 0
_STAGES = {
    "sa": (paper.SWAP,),
    "msa": (paper.MOVE,),
    "esa": (paper.BOTH,),
    "ha": (_INSERTION,),
    "hh1": (paper.MOVE, _INSERTION),
    "hh2": (_INSERTION, paper.MOVE),
    "ehh": (paper.BOTH, _INSERTION),
}


def initial_sequence(problem: Problem, seed: int) -> Solution:
    """The paper's π, whose mean completion time is the automatic limit."""
    shuffled = np.random.default_rng(seed).permutation(problem.kind_of_unit[:-1])
    order = problem.solution(shuffled).order
    completion = np.zeros_like(order)
    while paper.sweep_neighbours(problem.steps, order, completion):
        pass
    return problem.solution(order[1:-1])


def run_heuristic(
    name: str, problem: Problem, start: Solution, cap: int, parameters: PaperParameters, seed: int
) -> Stage:
    """`start` must be within the cap."""
    rounds = parameters.insertion_rounds or (16 if name == "ehh" else 20)
    for moves in _STAGES[name]:
        if moves == _INSERTION:
            stage = _insert(problem, start, cap, rounds)
        else:
            stage = _anneal(problem, start, cap, moves, parameters, seed)
        for work, start in stage:
            yield work, start


def _anneal(
    problem: Problem, start: Solution, cap: int, moves: int, parameters: PaperParameters, seed: int
) -> Stage:
    order, record = start.order.copy(), np.array([start.makespan, start.total])
    completion, spare = np.zeros((2, len(order)), dtype=np.int64)
    chain = paper.Chain(order, completion, spare, order.copy(), record, random_state(seed))
    cooling = paper.Cooling(
        float(parameters.initial_temperature),
        float(parameters.cooling_factor),
        int(parameters.trials_per_level),
    )
    fall = math.log(parameters.final_temperature) - math.log(cooling.initial)
    trials = (math.floor(fall / math.log(cooling.factor) + 1e-9) + 1) * cooling.trials_per_level
    per_slice = 500_000 // (problem.jobs + 30)
    for first in range(0, trials, per_slice):
        last = min(first + per_slice, trials)
        paper.anneal_trials(problem.steps, cap, chain, moves, cooling, (first, last))
        kept = chain.order if parameters.keep_last else chain.best
        yield (last - first) / per_slice, problem.solution(kept[1:-1])


def _insert(problem: Problem, start: Solution, cap: int, rounds: int) -> Stage:
    best, source = start, start.order
    for _ in range(rounds):
        order = np.empty_like(source)
        paper.insertion_round(problem.steps, source, order)
        best, source = min(best, problem.solution(order[1:-1]), key=Goal(cap=cap).rank), order
        yield 0.02 + problem.jobs**2 / 1e6, best
