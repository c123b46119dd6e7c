"""CPU time of saving a plan: python benchmarks/saving.py [--against CHECKOUT] [--limits].

With --against, the same plans are also saved by the code in another checkout, in turn. With
--limits, the largest plans are also saved and opened again, which takes a minute or two.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from pathlib import Path

# Jobs, machines and how often the plan is saved. The quickest time counts.
SIZES = ((10, 4, 15), (50, 10, 7), (2000, 20, 2))
MONDAY, NIGHT = datetime(2027, 3, 1, 6), datetime(2027, 3, 1, 22)


def with_changeovers(products: int) -> object:
    from nwfs_engine import Changeover, Instance, Job, Plan

    names = [f"Product {n}" for n in range(products)]
    matrix = [Changeover("Mix", a, b, len(a + b)) for a in names for b in names]
    return Plan(Instance(["Mix"], [Job(name, [5]) for name in names], matrix))


def usual_plans() -> Iterator[tuple[str, object, int]]:
    from nwfs_engine import Plan, random_instance

    for jobs, machines, repeats in SIZES:
        instance = replace(random_instance(jobs, machines, seed=1), unit="minutes", start=MONDAY)
        yield f"{jobs:,} x {machines}", Plan(instance), repeats
    yield "80 x 80 changeovers", with_changeovers(80), 3


def measure() -> dict[str, float]:
    from nwfs_engine import save

    seconds = {}
    with tempfile.TemporaryDirectory() as folder:
        for name, plan, repeats in usual_plans():
            times = []
            for _ in range(repeats):
                began = time.process_time()
                save(plan, Path(folder) / f"{name}.xlsx")
                times.append(time.process_time() - began)
            seconds.setdefault("first save, with imports", times[0])
            seconds[name] = min(times)
    return seconds


def measured_in(checkout: Path) -> dict[str, float]:
    environment = os.environ | {"PYTHONPATH": str(checkout.resolve())}
    command = [sys.executable, __file__, "--json"]
    return json.loads(subprocess.check_output(command, env=environment))


def largest_plans() -> Iterator[tuple[str, object]]:
    from nwfs_engine import Downtime, Hours, Instance, Job, Plan, Pool, Product
    from nwfs_engine._model import validation as most

    yield "560 x 560 changeovers", with_changeovers(560)

    stages = [f"Stage {k}" for k in range(most.MAX_MACHINES)]
    pools = [Pool.counted(stage, most.MAX_ALL_MACHINES // len(stages)) for stage in stages]
    machines = [machine for pool in pools for machine in pool.machines]
    times = [[1 + (n + k) % 3 for k in range(len(stages))] for n in range(most.MAX_PRODUCTS)]
    instance = Instance(
        stages,
        [Job(f"Order {n}", times[n], due=5 * n, priority=2) for n in range(most.MAX_JOBS)],
        unit="minutes",
        start=MONDAY,
        pools=pools,
        hours=[
            Hours(machines[n % len(machines)], [n // len(machines) % 7], opens, closes)
            for n, (opens, closes) in enumerate([(MONDAY.time(), NIGHT.time())] * most.MAX_HOURS)
        ],
        downtime=[
            Downtime(machines[n % len(machines)], 9 * n, 9 * n + 5)
            for n in range(most.MAX_DOWNTIME)
        ],
        catalogue=[Product(f"Product {n}", own, 10) for n, own in enumerate(times)],
        due_dates="meet",
    )
    plan = Plan(instance)
    yield "every limit of format 2", plan.with_schedule(plan.current)


def check_limits() -> None:
    from nwfs_engine import read, save

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "plan.xlsx"
        for name, plan in largest_plans():
            began = time.process_time()
            save(plan, path)
            saved = time.process_time()
            outcome = "the same plan" if read(path).plan == plan else "ANOTHER PLAN"
            seconds = f"saved in {saved - began:.1f} s, read in {time.process_time() - saved:.1f} s"
            print(f"{name:<26}{path.stat().st_size / 2**20:.1f} MB, {seconds}: {outcome}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    parser.add_argument("--limits", action="store_true")
    parser.add_argument("--json", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.json:
        print(json.dumps(measure()))
        return
    if options.limits:
        check_limits()
    ours = measured_in(Path(__file__).parents[1])
    theirs = measured_in(options.against) if options.against else {}
    for case, seconds in ours.items():
        other = f"  against {theirs[case]:.3f} s: {seconds / theirs[case]:.2f} x" if theirs else ""
        print(f"{case:<26}{seconds:.3f} s{other}")


if __name__ == "__main__":
    main()
