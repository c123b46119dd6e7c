"""Measures the default solver alone: proofs, the trade-off, large plans, Stop and dominance.

    python benchmarks/solver.py [proofs] [tradeoff] [sizes] [dominance]

Prints the figures of docs/benchmarks.md. Peak memory is reported on Linux.
"""

import statistics
import sys
import time
from itertools import product
from threading import Event, Timer
from unittest import mock

import numpy as np
from order_books import order_book

from nwfs_engine import Instance, Stop, random_instance, solve, taillard_instance, tradeoff
from nwfs_engine._solvers.plain import network
from nwfs_engine._solvers.plain.kernels import labels


def proofs() -> None:
    """The paper's sizes under three limits, Taillard's 120 with none, and order books."""
    families = {
        f"{jobs} jobs on 3, 5 and 10 machines, +0.5%, +2% and +4%": [
            (random_instance(jobs, machines, seed), limit)
            for seed, (machines, limit) in enumerate(product((3, 5, 10), ("+0.5%", "+2%", "+4%")))
        ]
        for jobs in (30, 40, 50)
    }
    for name, first, last in (("20–50", 1, 60), ("100", 61, 90), ("200–500", 91, 120)):
        instances = map(taillard_instance, range(first, last + 1))
        families[f"Taillard, {name} jobs, no limit"] = [(instance, None) for instance in instances]
    for products, limit in product((10, 25), ("auto", "+2%")):
        books = (order_book(products, 8, seed) for seed in range(5))
        families[f"{products} products of 1–8 units, {limit}"] = [(book, limit) for book in books]
    print("| Instances | Proven | Median time | Largest gap left |\n|---|---|---|---|")
    for name, cases in families.items():
        results = [solve(instance, limit) for instance, limit in cases]
        proven = sum(result.status == "optimal" for result in results)
        median = statistics.median(result.seconds for result in results)
        gap = max(result.gap for result in results)
        print(f"| {name} | {proven} of {len(cases)} | {median:.2f} s | {gap:.2f}% |", flush=True)


def curves() -> None:
    for jobs in (30, 40):
        sizes = product((3, 5, 10), range(3))
        found = [tradeoff(random_instance(jobs, machines, seed)) for machines, seed in sizes]
        print(
            f"Trade-off at {jobs} jobs: {sum(c.complete for c in found)} of {len(found)} complete,",
            f"median {statistics.median(c.seconds for c in found):.1f} s",
            f"and {statistics.median(len(c.points) for c in found)} points",
        )


def sizes() -> None:
    print("| Size | First schedule | Run of 1 s | Run of 10 s | Gap | Slowest Stop |")
    print("|---|---|---|---|---|---|")
    for jobs, machines, limit in ((70, 20, 1), (300, 20, 1), (2000, 20, 3), (2000, 100, 1)):
        instance, reports = random_instance(jobs, machines), []
        short = solve(instance, f"+{limit}%", Stop(1))
        long = solve(instance, f"+{limit}%", Stop(10), reports.append)
        waits = [wait_for_stop(instance, long.max_mct, after) for after in (0.02, 0.5, 2, 6)]
        print(
            f"| {jobs:,} × {machines}, +{limit}% | {reports[0].seconds:.2f} s",
            f"| {short.seconds:.2f} s | {long.seconds:.2f} s | {long.gap:.2f}%",
            f"| {max(waits):.2f} s |",
            flush=True,
        )
    hard = solve(random_instance(90, 20), "+1%", Stop(90))
    print(f"A search of {hard.seconds:.0f} s at 90 × 20 ended {hard.status}.")
    print(peak_memory())


def peak_memory() -> str:
    if sys.platform != "linux":
        return ""
    import resource

    return f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB"


def wait_for_stop(instance: Instance, limit: float | None, after: float) -> float:
    cancel = Event()
    timer = Timer(after, cancel.set)
    began = time.perf_counter()
    timer.start()
    solve(instance, limit, Stop(60, cancel=cancel))
    timer.cancel()
    return max(time.perf_counter() - began - after, 0)


def dominance() -> None:
    """Labels made on the way to a proof, with the rules and without."""
    print("| Machines | Arcs dropped | Labels with the rules | Without |\n|---|---|---|---|")
    rules = network.needless_arcs
    for machines in (2, 4, 10):
        instances = [random_instance(30, machines, seed) for seed in range(10)]
        cases = [(instance, solve(instance, "+2%").max_mct) for instance in instances]
        shares = []

        def recorded(*arguments: np.ndarray, shares: list = shares) -> np.ndarray:
            needless = rules(*arguments)
            shares.append(needless.mean())
            return needless

        with mock.patch.object(network, "needless_arcs", recorded):
            with_rules = count_labels(cases)
        with mock.patch.object(network, "needless_arcs", return_value=False):
            without = count_labels(cases)
        print(f"| {machines} | {np.mean(shares):.1%} | {with_rules:,} | {without:,} |", flush=True)


def count_labels(cases: list[tuple[Instance, float]]) -> int:
    made, extend = 0, labels.extend

    def counting(*arguments: object) -> tuple[int, int]:
        nonlocal made
        parent, count = extend(*arguments)
        made += count - arguments[-1]
        return parent, count

    with mock.patch.object(labels, "extend", counting):
        for instance, limit in cases:
            solve(instance, limit, Stop(work=20_000), threads=1)
    return made


if __name__ == "__main__":
    parts = {"proofs": proofs, "tradeoff": curves, "sizes": sizes, "dominance": dominance}
    if not parts.keys() >= set(sys.argv[1:]):
        sys.exit(__doc__)
    for part in sys.argv[1:] or parts:
        parts[part]()
