"""Made-up plants for the solver benchmarks: lines with dates and hours, and flexible lines."""

from dataclasses import replace
from datetime import datetime, time

import numpy as np

from nwfs_engine import SKIP, Changeover, Downtime, Hours, Instance, Job, Plan, Pool

_MONDAY = datetime(2027, 3, 1, 6)
_TWO_SHIFTS = Hours("*", range(5), time(6), time(22))
_CLOCK = {"unit": "minutes", "start": _MONDAY, "time_zone": "Europe/Warsaw"}


def line(units: int, machines: list[int], seed: int, most_units: int = 4) -> Instance:
    """`machines` counts those of each stage. With more than one somewhere, jobs skip stages too.

    Orders have up to `most_units` units, and the first stage has changeovers between families.
    """
    random, stages = np.random.default_rng(seed), [f"Stage {k + 1}" for k in range(len(machines))]
    skipping = 0.15 * (max(machines) > 1)
    longest = min(40, 300 // len(stages))
    products = [
        [
            SKIP
            if k and random.random() < skipping
            else int(random.integers(3, longest)) * (n or 2)
            for k, n in enumerate(machines)
        ]
        for _ in range(max(units // most_units, 4))
    ]
    jobs = []
    while units:
        quantity = min(int(random.integers(1, most_units + 1)), units)
        product = int(random.integers(len(products)))
        jobs.append(Job(f"Order {len(jobs) + 1}", products[product], quantity, f"F{product % 6}"))
        units -= quantity
    changeovers = [
        Changeover(stages[0], f"F{a}", f"F{b}", int(random.integers(10, 40)))
        for a in range(6)
        for b in range(6)
        if a != b
    ]
    pools = [Pool.counted(stage, n) for stage, n in zip(stages, machines, strict=True) if n != 1]
    return Instance(stages, jobs, changeovers, pools=pools, **_CLOCK)


def with_hours(instance: Instance) -> Instance:
    """Two shifts from Monday to Friday, and one machine down on the first afternoon."""
    stop = Downtime(instance.all_machines[1], 420, 540)
    return replace(instance, hours=[_TWO_SHIFTS], downtime=[stop])


def with_dates(instance: Instance, seed: int) -> Instance:
    """Due dates spread over most of the time that the order as entered takes, so some are tight."""
    random, span = np.random.default_rng(seed), Plan(instance).as_entered.makespan
    jobs = []
    for job in instance.jobs:
        due = int(random.uniform(0.2, 0.8) * span)
        earliest = int(random.uniform(0, 0.5) * due) if random.random() < 0.2 else None
        priority = int(random.choice([1, 1, 3]))
        jobs.append(replace(job, due=due, earliest_start=earliest, priority=priority))
    return replace(instance, jobs=jobs, due_dates="meet")
