"""CPU time of saving a plan: python benchmarks/saving.py [--against CHECKOUT].

With --against, the same plans are also saved by the code in another checkout, in turn.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from datetime import datetime
from pathlib import Path

# Jobs, machines and how often the plan is saved. The quickest time counts.
SIZES = ((10, 4, 15), (50, 10, 7), (2000, 20, 2))


def measure() -> dict[str, float]:
    from nwfs_engine import Plan, random_instance, save

    seconds = {}
    with tempfile.TemporaryDirectory() as folder:
        for jobs, machines, repeats in SIZES:
            instance = random_instance(jobs, machines, seed=1)
            plan = Plan(replace(instance, unit="minutes", start=datetime(2027, 3, 1, 6)))
            times = []
            for _ in range(repeats):
                began = time.process_time()
                save(plan, Path(folder) / f"{jobs}.xlsx")
                times.append(time.process_time() - began)
            seconds.setdefault("first save, with imports", times[0])
            seconds[f"{jobs:,} x {machines}"] = min(times)
    return seconds


def measured_in(checkout: Path) -> dict[str, float]:
    environment = os.environ | {"PYTHONPATH": str(checkout.resolve())}
    command = [sys.executable, __file__, "--json"]
    return json.loads(subprocess.check_output(command, env=environment))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    parser.add_argument("--json", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.json:
        print(json.dumps(measure()))
        return
    ours = measured_in(Path(__file__).parents[1])
    theirs = measured_in(options.against) if options.against else {}
    for case, seconds in ours.items():
        other = f"  against {theirs[case]:.3f} s: {seconds / theirs[case]:.2f} x" if theirs else ""
        print(f"{case:<26}{seconds:.3f} s{other}")


if __name__ == "__main__":
    main()
