"""Time the PDF export of every section. The target is 500 jobs on 20 machines in under 10 s.

python benchmarks/printing.py [JOBS MACHINES]
"""

import argparse
import tempfile
import time
from dataclasses import replace
from datetime import datetime
from itertools import pairwise
from pathlib import Path

from nwfs_engine import Changeover, Plan, random_instance
from nwfs_gui.printing.headless import start_without_display
from nwfs_gui.printing.options import PrintOptions
from nwfs_gui.printing.output import write_pdf
from nwfs_gui.printing.printout import Printout
from nwfs_gui.printing.renderer import Renderer


def measure(name: str, plan: Plan, folder: Path) -> None:
    path, cpu, moments = folder / "plan.pdf", time.process_time(), [time.perf_counter()]
    renderer = Renderer(Printout(name, plan), PrintOptions(paper="A4"))
    write_pdf(renderer, path, lambda _done, _count: moments.append(time.perf_counter()))
    moments.append(time.perf_counter())
    # Cancel is noticed between pages, so this is the longest that it can wait.
    longest_step = max(after - before for before, after in pairwise(moments))
    print(
        f"| {name} | {len(renderer.pages)} | {path.stat().st_size / 1e6:.1f} MB "
        f"| {moments[-1] - moments[0]:.1f} s | {time.process_time() - cpu:.1f} s "
        f"| {longest_step * 1000:.0f} ms |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the PDF export of a random plan.")
    parser.add_argument("jobs", type=int, nargs="?", default=500)
    parser.add_argument("machines", type=int, nargs="?", default=20)
    size = parser.parse_args()
    start_without_display()
    plain = random_instance(size.jobs, size.machines)
    full = replace(
        plain,
        jobs=[replace(job, name=f"Seeded rye loaf, order {job.name}") for job in plain.jobs],
        changeovers=[Changeover("*", "*", "*", 10)],
        unit="minutes",
        start=datetime(2027, 3, 1, 6),
    )
    print(f"| {size.jobs} x {size.machines} | Pages | Size | Time | CPU time | Longest step |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        measure("Plain times", Plan(plain), Path(folder))
        measure("Clock times, changeovers, long names", Plan(full), Path(folder))


if __name__ == "__main__":
    main()
