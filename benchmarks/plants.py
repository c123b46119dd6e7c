"""Measures the searches for real plants: beside CP-SAT, and at the largest size.

    python benchmarks/plants.py [compare] [sizes] [--seconds 10] [--seeds 2]

Prints the tables of docs/benchmarks.md. Peak memory is reported on Linux.
"""

import argparse
import statistics
import sys
import time
from collections.abc import Callable
from dataclasses import replace

from made_up_plants import line, with_dates, with_hours
from solver import peak_memory, wait_for_stop

from nwfs_engine import Instance, Result, Stop, solve

IN_ORDER, FLEXIBLE = [1] * 5, [2, 1, 0, 3, 1]
KINDS: dict[str, Callable[[int, int], Instance]] = {
    "Due dates": lambda units, seed: with_dates(line(units, IN_ORDER, seed), seed),
    "Due dates and hours": lambda units, seed: with_dates(
        with_hours(line(units, IN_ORDER, seed)), seed
    ),
    "Flexible": lambda units, seed: line(units, FLEXIBLE, seed),
    "Flexible, due dates and hours": lambda units, seed: with_dates(
        with_hours(line(units, FLEXIBLE, seed)), seed
    ),
}


def figures(result: Result) -> tuple[float, float]:
    return result.schedule.total_lateness, result.schedule.makespan


def summary(results: list[Result]) -> str:
    lateness, makespan = map(statistics.mean, zip(*map(figures, results), strict=True))
    proofs = sum(result.status == "optimal" for result in results)
    return f"{lateness:,.0f} | {makespan:,.0f} | {proofs}"


def compare(stop: Stop, seeds: int) -> None:
    from cp_sat_plant import solve_plant_with_cp_sat

    print("| Line | Units | Lateness | Makespan | Proven | CP-SAT: lateness | Makespan | Proven |")
    print("|---" * 8 + "|")
    losses = 0
    for name, make in KINDS.items():
        for units in (12, 30, 100):
            instances = [make(units, seed) for seed in range(seeds)]
            ours = [solve(instance, "none", stop, threads=2) for instance in instances]
            starts = (solve(instance, "none", Stop(work=1)).schedule for instance in instances)
            theirs = [solve_plant_with_cp_sat(start, stop.seconds, 2) for start in starts]
            for own, other in zip(ours, theirs, strict=True):
                losses += figures(other) < figures(own)
                if own.status == "optimal" and figures(other) < figures(own):
                    sys.exit(f"{name}, {units} units: CP-SAT beat a schedule called optimal.")
            print(f"| {name} | {units} | {summary(ours)} | {summary(theirs)} |", flush=True)
    print(f"CP-SAT had the better schedule {losses} times.")


def sizes(stop: Stop, _: int) -> None:
    print("| Line | First schedule | Run of 1 s | Full run | Lateness | Makespan | Slowest Stop |")
    print("|---" * 7 + "|")
    several = [1 + stage % 4 for stage in range(20)]
    for name, machines, dated in (
        ("In order, due dates and hours", [1] * 20, True),
        ("1–4 machines a stage", several, False),
        ("The same, due dates and hours", several, True),
    ):
        instance = line(2000, machines, 0, most_units=1)
        instance = with_dates(with_hours(instance), 0) if dated else instance
        # A copy, so that the long run too begins with nothing worked out.
        short, seen = solve(replace(instance), "none", Stop(1)), []
        began = time.perf_counter()

        def note(result: Result, seen: list = seen, began: float = began) -> None:
            seen.append((time.perf_counter() - began, result))

        long = solve(instance, "none", stop, note)
        wait = max(wait_for_stop(instance, None, after) for after in (0.02, 0.5, 2, 6))
        changes = (
            f"{a:,.0f} → {b:,.0f}" for a, b in zip(figures(seen[0][1]), figures(long), strict=True)
        )
        print(
            f"| {name} | {seen[0][0]:.2f} s | {short.seconds:.2f} s | {long.seconds:.2f} s",
            f"| {' | '.join(changes)} | {wait:.2f} s |",
            flush=True,
        )
    print(peak_memory())


def main() -> None:
    parts = {"compare": compare, "sizes": sizes}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=2)
    options = parser.parse_args()
    for part in options.parts:
        parts[part](Stop(options.seconds), options.seeds)


if __name__ == "__main__":
    main()
