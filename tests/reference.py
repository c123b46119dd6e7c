"""A plain simulation and brute force that share no logic with the engine, and small instances."""

from dataclasses import replace
from fractions import Fraction
from itertools import permutations

from hypothesis import strategies as st

from nwfs_engine import Changeover, Instance, Job, Plan


def exact(time):
    return Fraction(str(time))


def changeover(instance, machine, before, after):
    matching = []
    for entry in instance.changeovers:
        source, target = entry.from_product, entry.to_product
        if (
            entry.machine in ("*", machine)
            and (source == before or (source == "*" and before != "(start)"))
            and (target in ("*", after) or (target == "(same)" and before == after))
        ):
            implied = (source, target) == ("*", "(same)")
            products = 2 if implied else (source != "*") + (target != "*")
            matching.append((products + (entry.machine != "*"), products, not implied, entry.time))
    return exact(max(matching)[-1]) if matching else 0


def simulate(instance, rows):
    """Each position's (start, completion): push a job back until no machine makes it wait."""
    free = dict.fromkeys(instance.machines, 0)
    before, runs = "(start)", []
    for position, row in enumerate(rows):
        job = instance.jobs[row]
        pinned = position < len(instance.pins)
        start = exact(instance.pins[position].start if pinned else instance.resume_at)
        clock = start
        for machine, time in zip(instance.machines, job.times, strict=True):
            ready = free[machine] + changeover(instance, machine, before, job.product or job.name)
            wait = max(0, ready - clock)
            start, clock = start + wait, clock + wait + exact(time)
        clock = start
        for machine, time in zip(instance.machines, job.times, strict=True):
            clock += exact(time)
            free[machine] = clock
        runs.append((start, clock))
        before = job.product or job.name
    return runs


def figures(instance, rows):
    """Makespan and mean completion time, as fractions."""
    completions = [completion for _, completion in simulate(instance, rows)]
    return max(completions), sum(completions) / len(completions)


def every_order(instance):
    pinned = [pin.row for pin in instance.pins]
    units = [
        r for r, job in enumerate(instance.jobs) if not job.on_hold for _ in range(job.quantity)
    ]
    for row in pinned:
        units.remove(row)
    return [(*pinned, *order) for order in sorted(set(permutations(units)))]


def pareto_front(instance):
    """Every undominated (makespan, mean completion time), from the least makespan upwards."""
    front = []
    for makespan, mean in sorted({figures(instance, rows) for rows in every_order(instance)}):
        if not front or mean < front[-1][1]:
            front.append((makespan, mean))
    return front


@st.composite
def instances(draw, max_units=6, machines=None, changeovers=True, pins=True):
    """Small instances rich in ties, zeros, twins, decimals, changeovers and pins."""
    names = [f"M{k}" for k in range(machines or draw(st.integers(1, 4)))]
    times = draw(
        st.sampled_from(
            [st.integers(0, 3), st.integers(0, 99), st.integers(0, 999).map(lambda t: t / 100)]
        )
    )
    jobs, left = [], draw(st.integers(1, max_units))
    while left:
        quantity = min(left, draw(st.sampled_from([1, 1, 1, 2, 3])))
        twin = jobs and draw(st.integers(0, 5)) == 0
        row = jobs[-1].times if twin else [draw(times) for _ in names]
        jobs.append(Job(f"J{len(jobs)}", row, quantity, draw(st.sampled_from([None, "A", "B"]))))
        left -= quantity
    products = sorted({job.product_name for job in jobs})
    entry = st.builds(
        Changeover,
        st.sampled_from(["*", *names]),
        st.sampled_from([*products, "*", "(start)"]),
        st.sampled_from([*products, "*", "(same)"]),
        times,
    )
    entries = draw(st.lists(entry, max_size=6, unique_by=str)) if changeovers else []
    instance = Instance(names, jobs, entries)
    if pins and draw(st.integers(0, 2)) == 0:
        instance = Plan(instance).pinned_until(draw(times)).instance
        if draw(st.booleans()):
            instance = replace(instance, resume_at=round(instance.resume_at + draw(times), 2))
    return instance
