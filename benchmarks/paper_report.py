"""The tables of the paper's experiment, and the page of the docs that holds them."""

import os
import platform
from collections.abc import Iterable
from itertools import product

import numpy as np
from paper_results import (
    COMPARED,
    HEURISTICS,
    JOBS,
    MACHINES,
    PUBLISHED,
    SIGNIFICANCE,
    Results,
    significance,
)

ERRORS = "Relative error in percent, paper / rerun"
TIMES = "Median time of one run, in milliseconds"
TESTS = f"ANOVA and Tukey's HSD at {SIGNIFICANCE}"


def tables(results: Results) -> dict[str, str]:
    return {ERRORS: _errors(results), TIMES: _times(results), TESTS: _tests(results)}


def page(results: Results, sections: dict[str, str], command: str) -> str:
    overall = dict(zip(HEURISTICS, results.errors.mean(axis=(0, 1, 2)), strict=True))
    esa, ehh = (100 * (1 - overall[name] / overall["HH1"]) for name in ("eSA", "eHH"))
    by_machines = results.errors.mean(axis=(1, 2)).T[: len(COMPARED)]
    distances = abs(by_machines - PUBLISHED[:-1, -1].T)
    furthest, machines = np.unravel_index(distances.argmax(), distances.shape)
    kept = "last sequence, as in the paper" if results.keep_last else "best sequence"
    machine = f"{platform.system()} {platform.machine()} with {os.cpu_count()} cores"
    return f"""\
# The paper's experiment

A rerun of section 4 of Aydilek and Allahverdi (2013), "New Heuristics for No-Wait Flowshops with
Performance Measures of Makespan and Mean Completion Time". This page is written by:

    pip install -e ".[benchmark]"
    {command}

Each of nine sizes has {results.makespans.shape[2]} random instances with times from 1 to 100,
under the `auto` limit. The annealers return their {kept}.
HA, the hybrids, the starting sequence and the limit are [reconstructed](methods.md), and the
instances are not the paper's, so the figures cannot agree exactly.

In the rerun eSA cuts the error of HH1 by {esa:.0f}% and eHH by {ehh:.0f}%; the paper has 69% and
79%. The averages by number of machines differ from the paper's by {distances.mean():.2f} points
in the mean, and by {distances.max():.2f} at most, for {COMPARED[furthest]} on \
{MACHINES[machines]} machines.

## {ERRORS}

The error is how far a heuristic's mean makespan lies above the mean of each instance's best
result among the paper's six. It is not the distance from the optimum, for which see
[Benchmarks](benchmarks.md). The paper gives no figures for HH2.

{sections[ERRORS]}

![Figure 1: relative error against the number of jobs](images/paper-jobs.png)

![Figure 2: relative error against the number of machines](images/paper-machines.png)

## {TESTS}

The tests compare the errors of the paper's six heuristics, size by size. The paper finds eSA and
eHH better than the rest in general, and no significant difference between the two.

{sections[TESTS]}

![Figure 3: means and 95% confidence intervals](images/paper-intervals.png)

## {TIMES}

A run is one call of `solve` on one thread, including the starting sequence and without compiling,
on {machine} and Python {platform.python_version()}.

{sections[TIMES]}

![Figure 4: run time against the number of jobs](images/paper-times.png)
"""


def _markdown(header: Iterable[object], rows: Iterable[Iterable[object]]) -> str:
    """Padded, so that it reads as well on a terminal."""
    lines = [[str(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)


def _errors(results: Results) -> str:
    by_size = results.errors.mean(axis=2)
    errors = np.concatenate([by_size, by_size.mean(axis=0, keepdims=True)])
    rows = []
    for (m, machines), (h, name) in product(enumerate([*MACHINES, "All"]), enumerate(HEURISTICS)):
        rerun = [*errors[m, :, h], errors[m, :, h].mean()]
        paper = [
            f"{PUBLISHED[m, n, h]:.2f}" if name in COMPARED else "-" for n in range(len(rerun))
        ]
        cells = (f"{theirs:>4} / {ours:.2f}" for theirs, ours in zip(paper, rerun, strict=True))
        rows.append([machines, name, *cells])
    return _markdown(["Machines", "Heuristic", *(f"{n} jobs" for n in JOBS), "Average"], rows)


def _times(results: Results) -> str:
    milliseconds = results.milliseconds
    rows = ([n, *(f"{t:.2f}" for t in row)] for n, row in zip(JOBS, milliseconds, strict=True))
    return _markdown(["Jobs", *HEURISTICS], rows)


def _tests(results: Results) -> str:
    rows = []
    for (m, machines), (n, jobs) in product(enumerate(MACHINES), enumerate(JOBS)):
        test = significance(results.errors[m, n])
        beaten = (", ".join(test.better[name]) or "none" for name in COMPARED)
        rows.append([machines, jobs, f"{test.f_ratio:.1f}", f"{test.p_value:.0e}", *beaten])
    header = ["Machines", "Jobs", "F", "p", *(f"{name} beats" for name in COMPARED)]
    return _markdown(header, rows)
