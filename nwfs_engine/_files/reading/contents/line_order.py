"""One order of stages that holds every job's route."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from nwfs_engine._files.reading.choices import ImportChoices
from nwfs_engine._files.reading.language.headings import stem
from nwfs_engine._files.reading.report import Question, Report, listed
from nwfs_engine._model.validation import MAX_MACHINES

# Those of which an operation needs one.
Machines = tuple[str, ...]
Route = tuple[Machines, ...]


def line_order(
    routes: Mapping[Route, str],
    is_ordered: bool,
    is_grouped: bool,
    choices: ImportChoices,
    report: Report,
) -> tuple[list[Machines], dict[Route, list[int]]]:
    """The stages, and each route's places among them. `routes` gives a job that takes each.

    They are `is_ordered` by a column of steps, and `is_grouped` if each job's rows stand together.
    """
    stages = list(dict.fromkeys(machines for route in routes for machines in route))
    links = dict.fromkeys(link for route in routes for link in pairwise(route))
    sorter: TopologicalSorter[Machines] = TopologicalSorter(dict.fromkeys(stages, ()))
    for before, after in links:
        sorter.add(after, before)
    by_number = sorted(stages, key=lambda stage: [int(n) for n in re.findall(r"\d{1,9}", stage[0])])
    is_numbered = len({stem(stage[0]) for stage in stages}) == 1 and all(
        re.search(r"\d", stage[0]) for stage in stages
    )
    try:
        line = list(sorter.static_order())
    except CycleError as cycle:
        if choices.mixed_routes:
            return _interleaved(routes, report)
        line = by_number
        if is_numbered and not is_ordered and not is_grouped:
            report.note("The rows are in no fixed order, so the machines were put in number order.")
        else:
            _refuse_loop(routes, cycle.args[1], report)
    else:
        if not all(link in links for link in pairwise(line)):
            if is_numbered and all(by_number.index(a) < by_number.index(b) for a, b in links):
                line = by_number
            names = ", ".join(map(_called, line))
            report.note(f"The rows leave the machines' order open; it was taken as {names}.")
        elif not is_ordered:
            names = listed(map(_called, line))
            report.note(f"The machines were put in the order of the rows: {names}.")
    place = {machines: index for index, machines in enumerate(line)}
    return line, {route: [place[machines] for machines in route] for route in routes}


def _called(machines: Machines) -> str:
    return " or ".join(machines)


def _refuse_loop(routes: Mapping[Route, str], loop: list[Machines], report: Report) -> None:
    culprits: dict[tuple[Machines, Machines], str] = {}
    for route, job in routes.items():
        for link in pairwise(route):
            culprits.setdefault(link, job)
    cases = (
        f'job "{culprits[a, b]}" has "{_called(a)}" before "{_called(b)}"'
        for a, b in pairwise(loop)
    )
    text = f"The jobs do not pass the machines in the same order: {listed(cases)}."
    report.refuse(text, Question.ROUTES)


def _interleaved(
    routes: Iterable[Route], report: Report
) -> tuple[list[Machines], dict[Route, list[int]]]:
    """Adds, again and again, the stage that the most and the longest routes need next."""
    line: list[Machines] = []
    places: dict[Route, list[int]] = {route: [] for route in routes}
    while waiting := [route for route in places if len(places[route]) < len(route)]:
        if len(line) == MAX_MACHINES:
            report.refuse(
                f"The routes differ so much that they need more than {MAX_MACHINES} stages, "
                "which is the limit."
            )
            return line, {route: [0] * len(route) for route in places}
        votes: Counter[Machines] = Counter()
        for route in waiting:
            votes[route[len(places[route])]] += len(route) - len(places[route])
        line.append(votes.most_common(1)[0][0])
        for route in waiting:
            if route[len(places[route])] == line[-1]:
                places[route].append(len(line) - 1)
    report.note(
        "The routes differ, so some machines serve several stages, of which jobs skip some."
    )
    return line, places
