"""Runs `best`, eSA, eHH and CP-SAT side by side, with the same time and threads.

    python benchmarks/compare.py [--seconds 10] [--threads 2] [--only TEXT]

Needs the benchmark extra. Prints the table of docs/benchmarks.md.
"""

import argparse
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count

from cp_sat import solve_with_cp_sat
from order_books import order_book

from nwfs_engine import Instance, Result, Schedule, Stop, random_instance, solve, taillard_instance

SEEDS = (101, 102, 103)
METHODS = ("best", "eSA", "eHH", "CP-SAT")


def groups() -> dict[str, list[Instance]]:
    """A name ending in a percentage is solved under that limit, and the others with none."""
    made = {
        f"{jobs} × {machines}, +2%": [random_instance(jobs, machines, seed) for seed in SEEDS]
        for jobs, machines in ((30, 5), (50, 10), (100, 10))
    }
    made["12 products, +2%"] = [order_book(12, 8, seed) for seed in SEEDS]
    made["25 products"] = [order_book(25, 8, seed) for seed in SEEDS]
    for name, numbers in (
        ("20–50", range(1, 60, 10)),
        ("100", (61, 71, 81)),
        ("200–500", (91, 101, 111)),
    ):
        made[f"Taillard, {name} jobs"] = [taillard_instance(number) for number in numbers]
    return made


def repeated(solver: str, start: Schedule, limit: float | None, stop: Stop, threads: int) -> Result:
    """The best of as many runs with new seeds as fit into the time, on every thread."""
    deadline = time.perf_counter() + stop.seconds

    def keep_running(thread: int) -> Result:
        best = Result(start, "feasible")
        for seed in count(thread, threads):
            if time.perf_counter() >= deadline:
                break
            run = solve(start.instance, limit, stop, solver=solver, seed=seed, start=start)
            best = min(best, run, key=makespan)
        return best

    with ThreadPoolExecutor(threads) as pool:
        return min(pool.map(keep_running, range(threads)), key=makespan)


def makespan(result: Result) -> float:
    return result.schedule.makespan


def contest(instance: Instance, limit: str, stop: Stop, threads: int) -> dict[str, Result]:
    # One run of eSA fixes the limit, and is the start of every method but `best`.
    opening = solve(instance, limit, Stop(work=5000), solver="esa")
    start, max_mct = opening.schedule, opening.max_mct
    results = {
        "best": solve(instance, max_mct, stop, threads=threads),
        "eSA": repeated("esa", start, max_mct, stop, threads),
        "eHH": repeated("ehh", start, max_mct, stop, threads),
        "CP-SAT": solve_with_cp_sat(start, max_mct, stop.seconds, threads),
    }
    least = min(map(makespan, results.values()))
    for method, result in results.items():
        print(f"  {method} {makespan(result):g} {result.status}", end="", file=sys.stderr)
        if result.status == "optimal" and makespan(result) > least:
            sys.exit(f"\n{method} called a schedule optimal that another method beat.")
    print(file=sys.stderr)
    return results


def summary(method: str, contests: list[dict[str, Result]]) -> str:
    results = [contest[method] for contest in contests]
    if missed := sum(not result.schedule.meets(result.max_mct) for result in results):
        return f"over the limit in {missed}"
    gaps = [makespan(c[method]) / min(map(makespan, c.values())) - 1 for c in contests]
    proofs = [result.seconds for result in results if result.status == "optimal"]
    text = f"{statistics.mean(gaps):.2%}"
    return f"{text}, {len(proofs)} in {statistics.median(proofs):.2f} s" if proofs else text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--only", default="", help="only the rows whose name contains this")
    options = parser.parse_args()
    stop = Stop(options.seconds)
    print(f"| Instances | Count | {' | '.join(METHODS)} |\n{'|---' * (2 + len(METHODS))}|")
    for name, instances in groups().items():
        if options.only in name:
            limit = name.split()[-1] if name.endswith("%") else "none"
            contests = [contest(instance, limit, stop, options.threads) for instance in instances]
            cells = (summary(method, contests) for method in METHODS)
            print(f"| {name} | {len(instances)} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
