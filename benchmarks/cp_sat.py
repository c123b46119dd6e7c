"""The peer: OR-Tools CP-SAT on a circuit model, from a feasible start."""

from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from nwfs_engine import Result, Schedule
from nwfs_engine._solvers.plain.problem import PlainProblem


def solve_with_cp_sat(
    start: Schedule, max_mct: float | None, seconds: float, threads: int
) -> Result:
    """Building the model is not counted. If the solver returns nothing, `start` is its answer."""
    problem = PlainProblem(start.instance)
    kinds, marker = problem.kind_of_unit, problem.jobs
    steps = problem.steps[np.ix_(kinds, kinds)].tolist()
    first = problem.solution_of(start)
    tour = [marker, *np.argsort(np.argsort(first.order[1:-1], kind="stable")).tolist(), marker]

    model = cp_model.CpModel()
    nodes = range(marker + 1)
    arcs = {(a, b): model.new_bool_var("") for a in nodes for b in nodes if a != b}
    model.add_circuit([(a, b, used) for (a, b), used in arcs.items()])
    costs = [steps[a][b] for a, b in arcs]
    model.minimize(cp_model.LinearExpr.weighted_sum(list(arcs.values()), costs))
    hinted = set(pairwise(tour))
    for arc, used in arcs.items():
        model.add_hint(used, arc in hinted)
    if max_mct is not None:
        completions = [model.new_int_var(0, first.makespan, "") for _ in range(marker)]
        for (a, b), used in arcs.items():
            if b != marker:
                before = 0 if a == marker else completions[a]
                model.add(completions[b] == before + steps[a][b]).only_enforce_if(used)
        model.add(sum(completions) <= problem.cap_for(max_mct))
        clock = 0
        for a, b in pairwise(tour[:-1]):
            clock += steps[a][b]
            model.add_hint(completions[b], clock)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, threads
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Result(start, "feasible", max_mct, seconds=solver.wall_time)
    successor = {a: b for (a, b), used in arcs.items() if solver.boolean_value(used)}
    units = [marker]
    for _ in range(marker):
        units.append(successor[units[-1]])
    schedule = problem.schedule(problem.solution(kinds[units[1:]]))
    verdict = "optimal" if status == cp_model.OPTIMAL else "feasible"
    return Result(schedule, verdict, max_mct, seconds=solver.wall_time)
