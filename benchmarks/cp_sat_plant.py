"""The peer for real plants: OR-Tools CP-SAT on intervals, from a feasible start."""

from collections import defaultdict
from itertools import pairwise, permutations
from typing import NamedTuple

from ortools.sat.python import cp_model

from nwfs_engine import Result, Schedule


class _Visit(NamedTuple):
    """An operation that may run on a machine. `open_start` counts that machine's open time."""

    position: int
    stage: int
    length: int
    present: cp_model.IntVar
    open_start: cp_model.LinearExprT


def solve_plant_with_cp_sat(start: Schedule, seconds: float, threads: int) -> Result:
    """For whole times, with no pins or limit. Building the model is not counted."""
    instance, timetable = start.instance, start.instance._timetable
    model, horizon = cp_model.CpModel(), int(1.2 * start.makespan)
    calendars = timetable.calendars.covering(horizon).calendars
    makespan, starts, lateness = model.new_int_var(0, horizon, ""), [], []
    visits: dict[int, list[_Visit]] = defaultdict(list)
    for position, row in enumerate(start.rows):
        length = int(timetable.tails[row, -1])
        begin = model.new_int_var(int(timetable.earliest[row]), horizon - length, "")
        model.add_hint(begin, int(start.job_starts[position]))
        model.add(makespan >= begin + length)
        starts.append(begin)
        if timetable.dues[row] < horizon:
            late = model.new_int_var(0, horizon, "")
            model.add(late >= begin + length - int(timetable.dues[row]))
            lateness.append(int(timetable.priorities[row]) * late)
        for stage, offset, duration, machines in timetable.route(row):
            choices = [model.new_bool_var("") for _ in machines]
            model.add_exactly_one(choices)
            for machine, present in zip(machines, choices, strict=True):
                name = instance.all_machines[machine]
                model.add_hint(present, start.machine_names[position][stage] == name)
                span = begin + offset, duration, horizon
                opened = _in_open_time(model, calendars[machine], present, *span)
                visits[machine].append(_Visit(position, stage, duration, present, opened))
    for row in set(start.rows):
        for first, second in pairwise(
            s for s, r in zip(starts, start.rows, strict=True) if r == row
        ):
            model.add(first <= second)
    for own in visits.values():
        model.add_no_overlap(
            model.new_optional_fixed_size_interval_var(v.open_start, v.length, v.present, "")
            for v in own
        )
        if any(timetable.changeovers.costly_stages[visit.stage] for visit in own):
            _add_changeovers(model, start, own)
    model.minimize(horizon * sum(lateness) + makespan)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, threads
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Result(start, "feasible", seconds=solver.wall_time)
    names = [[None] * timetable.stages for _ in starts]
    for machine, own in visits.items():
        for visit in filter(lambda visit: solver.boolean_value(visit.present), own):
            names[visit.position][visit.stage] = instance.all_machines[machine]
    schedule = Schedule.placed(instance, start.rows, [*map(solver.value, starts)], names)
    verdict = "optimal" if status == cp_model.OPTIMAL else "feasible"
    return Result(schedule, verdict, seconds=solver.wall_time)


def _in_open_time(model, calendar, present, begin, length: int, horizon: int):
    """Keeps the operation within one open stretch, and returns the open time before it."""
    if calendar is None:
        return begin
    opened, choices = model.new_int_var(0, horizon, ""), [~present]
    for opens, closes, before in zip(calendar.opens, calendar.closes, calendar.before, strict=True):
        if opens + length <= min(closes, horizon):
            choices.append(inside := model.new_bool_var(""))
            last = min(closes, horizon) - length
            model.add_linear_constraint(begin, opens, last).only_enforce_if(inside)
            model.add(opened == begin - opens + before).only_enforce_if(inside)
    model.add_exactly_one(choices)
    return opened


def _add_changeovers(model: cp_model.CpModel, start: Schedule, visits: list[_Visit]) -> None:
    """A circuit through the operations that the machine is given."""
    timetable, depot = start.instance._timetable, len(visits)
    products = [timetable.products[start.rows[visit.position]] for visit in visits]
    arcs = [(depot, depot, model.new_bool_var(""))]
    for node, visit in enumerate(visits):
        arcs += [(node, node, ~visit.present)]
        arcs += [(depot, node, model.new_bool_var("")), (node, depot, model.new_bool_var(""))]
    for (a, first), (b, second) in permutations(enumerate(visits), 2):
        arcs.append((a, b, follows := model.new_bool_var("")))
        gap = first.length + timetable.changeovers.between(products[a], products[b])[second.stage]
        model.add(second.open_start >= first.open_start + gap).only_enforce_if(follows)
    model.add_circuit(arcs)
