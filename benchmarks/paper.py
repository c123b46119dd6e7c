"""Reruns the experiment of Aydilek and Allahverdi (2013), and prints it beside their Table 2.

    python benchmarks/paper.py [--replicates N] [--seed N] [--keep-best] [--write-docs]

Needs the benchmark extra. The plots go to build/paper, or with --write-docs into the docs.
"""

import argparse
import sys
import time
from itertools import product
from pathlib import Path

import numpy as np
from paper_plots import save_plots
from paper_report import page, tables
from paper_results import HEURISTICS, JOBS, MACHINES, Results

from nwfs_engine import PaperParameters, random_instance, solve

ROOT = Path(__file__).resolve().parent.parent


def run(replicates: int, first_seed: int, keep_last: bool) -> Results:
    parameters = PaperParameters(keep_last=keep_last)
    shape = (len(MACHINES), len(JOBS), replicates, len(HEURISTICS))
    makespans, seconds = np.empty(shape), np.empty(shape)
    # The first call compiles or loads the kernels, which is no part of any run time.
    solve(random_instance(5, 3), solver="ehh")
    for number, (m, n, replicate) in enumerate(product(*map(range, shape[:3]))):
        if replicate == 0:
            print(f"{JOBS[n]} jobs on {MACHINES[m]} machines", file=sys.stderr)
        # One seed gives every heuristic the same start π and the same limit M.
        seed = first_seed + number
        for h, name in enumerate(HEURISTICS):
            # Made afresh, so that no heuristic profits from what another left cached.
            instance = random_instance(JOBS[n], MACHINES[m], seed)
            started = time.perf_counter()
            result = solve(
                instance, "auto", solver=name.lower(), seed=seed, threads=1, parameters=parameters
            )
            seconds[m, n, replicate, h] = time.perf_counter() - started
            if not result.schedule.meets(result.max_mct):
                sys.exit(f"{name} broke the limit on the instance with seed {seed}.")
            makespans[m, n, replicate, h] = result.schedule.makespan
    return Results(makespans, seconds, keep_last)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--replicates", type=int, default=40, help="instances of each size")
    parser.add_argument("--seed", type=int, default=0, help="of the first instance")
    parser.add_argument(
        "--keep-best", action="store_true", help="annealers return their best, not last, sequence"
    )
    parser.add_argument("--write-docs", action="store_true", help="rewrite paper-experiment.md")
    options = parser.parse_args()
    if options.replicates < 2 or options.seed < 0:
        parser.error("there must be 2 or more replicates, and the seed cannot be negative")

    results = run(options.replicates, options.seed, keep_last=not options.keep_best)
    sections = tables(results)
    print(*(f"{title}\n\n{table}\n" for title, table in sections.items()), sep="\n")
    folder = ROOT / ("docs/images" if options.write_docs else "build/paper")
    save_plots(results, folder)
    print(f"The plots are in {folder}")
    if options.write_docs:
        command = " ".join(["python benchmarks/paper.py", *sys.argv[1:]])
        text = page(results, sections, command)
        (ROOT / "docs/paper-experiment.md").write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
