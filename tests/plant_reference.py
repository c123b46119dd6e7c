"""A tick-by-tick simulation of real plants that shares no logic with the engine, and small plants.

Times are whole minutes or hours, and a tick is one of them.
"""

import random
from dataclasses import replace
from datetime import UTC, datetime, time, timedelta
from functools import cache
from itertools import count, product
from zoneinfo import ZoneInfo

from nwfs_engine import Changeover, Downtime, Hours, InputError, Instance, Job, Plan, Pool
from tests.reference import changeover, every_order


class Plant:
    """An operation is (begin, end, position, stage, product)."""

    def __init__(self, instance):
        self.instance = instance
        listed = {pool.stage: list(pool.machines) for pool in instance.pools}
        self.pools = {stage: listed.get(stage, [stage]) for stage in instance.machines}
        self.machines = {machine for pool in self.pools.values() for machine in pool}
        self.is_open = cache(self._is_open)
        self.changeover = cache(lambda *names: int(changeover(instance, *names)))

    def _is_open(self, machine, tick):
        instance = self.instance
        stages = [s for s, pool in self.pools.items() if machine in pool]
        owners = (machine, "*", *(stage for stage in stages if stage not in self.machines))
        now = [
            entry
            for entry in instance.downtime
            if entry.machine in owners and entry.start <= tick < entry.end
        ]
        if now:
            return all(entry.open for entry in now)
        for owners in ([machine], stages, ["*"]):
            if rows := [row for row in instance.hours if row.machine in owners]:
                zone = ZoneInfo(instance.time_zone)
                origin = instance.start.replace(tzinfo=zone).astimezone(UTC)
                wall = (origin + timedelta(**{instance.unit: tick})).astimezone(zone)
                return any(_covers(row, wall) for row in rows)
        return True

    def length(self, position, row):
        return self.steps(position, row)[1]

    def steps(self, position, row):
        """(stage, offset, length) of each operation on a machine, and the job's length."""
        pins, steps, offset = self.instance.pins, [], 0
        extra = pins[position].extra if position < len(pins) else ()
        times = self.instance.jobs[row].times
        for k, stage in enumerate(self.instance.machines):
            if times[k] != "skip":
                length = int(times[k] + (extra[k] if extra else 0))
                steps += [(stage, offset, length)] * bool(self.pools[stage])
                offset += length
        return steps, offset

    def can_run(self, machine, operations, whole=True):
        """Whether a machine can do these, in this order; unless `whole`, changeovers aside."""
        free, last = 0, None
        before = dict(self.instance.last_products).get(machine, "(start)")
        pins = len(self.instance.pins)
        for begin, end, position, stage, name in operations:
            needed = self.changeover(stage, before, name) if whole and position != last else 0
            started = position < pins
            counted = (
                self.is_open(machine, tick) or (started and (last or 0) < pins)
                for tick in range(free, begin)
            )
            if begin < free or (needed and sum(counted) < needed):
                return False
            if not started and not all(self.is_open(machine, t) for t in range(begin, end)):
                return False
            free, last, before = end, position, name
        return True

    def operations(self, position, row, start):
        name = self.instance.jobs[row].product or self.instance.jobs[row].name
        steps = self.steps(position, row)[0]
        return [(start + at, start + at + span, position, stage, name) for stage, at, span in steps]

    def release(self, position, row):
        if position < len(self.instance.pins):
            return int(self.instance.pins[position].start)
        return int(max(self.instance.resume_at, self.instance.jobs[row].earliest_start or 0))

    def figures(self, rows, starts):
        """The lateness that counts towards the goal, the makespan and the total completion time."""
        jobs, meet = self.instance.jobs, self.instance.due_dates == "meet"
        ends = [start + self.length(p, rows[p]) for p, start in enumerate(starts)]
        late = sum(
            jobs[row].priority * max(end - jobs[row].due, 0)
            for row, end in zip(rows, ends, strict=True)
            if meet and jobs[row].due is not None
        )
        return late, max(ends), sum(ends)

    def replay(self, schedule):
        """The figures of a schedule, which must obey every rule."""
        instance, starts = self.instance, [int(start) for start in schedule.starts[:, 0]]
        assert starts == schedule.starts[:, 0].tolist()
        wanted = [
            r for r, j in enumerate(instance.jobs) for _ in range(j.quantity * (not j.on_hold))
        ]
        assert sorted(schedule.rows) == wanted
        pins, work = len(instance.pins), {machine: [] for machine in self.machines}
        assert starts[pins:] == sorted(starts[pins:])
        for position, (row, start) in enumerate(zip(schedule.rows, starts, strict=True)):
            assert start >= max([self.release(position, row), *starts[: pins * (position >= pins)]])
            names = dict(zip(instance.machines, schedule.machine_names[position], strict=True))
            for operation in self.operations(position, row, start):
                assert names[operation[3]] in self.pools[operation[3]]
                work[names[operation[3]]].append(operation)
        for machine, operations in work.items():
            assert self.can_run(machine, operations if instance.in_order else sorted(operations))
        return self.figures(schedule.rows, starts)

    def starts_in_order(self, rows, patience=30_000):
        """On a line in order, try one tick after another for each job. None if one never fits."""
        work, starts = {machine: [] for machine in self.machines}, []
        for position, row in enumerate(rows):
            for start in count(max([self.release(position, row), *starts[-1:]])):
                new = {self.pools[op[3]][0]: op for op in self.operations(position, row, start)}
                if all(self._can_follow(machine, work[machine], op) for machine, op in new.items()):
                    break
                if start > patience:
                    return None
            starts.append(start)
            for machine, operation in new.items():
                work[machine].append(operation)
        return starts

    def _can_follow(self, machine, earlier, operation):
        begin, end, position, *_ = operation
        pinned = position < len(self.instance.pins)
        if not pinned and not all(self.is_open(machine, tick) for tick in range(begin, end)):
            return False
        return self.can_run(machine, [*earlier, operation])

    def outcomes_in_order(self):
        """The figures of every order."""
        timed = ((rows, self.starts_in_order(rows, 2000)) for rows in every_order(self.instance))
        return {self.figures(rows, starts) for rows, starts in timed if starts}

    def outcomes(self, horizon):
        """The undominated figures of all the starts and machines that end by `horizon`."""
        rows, pins = every_order(self.instance)[0], len(self.instance.pins)
        kept = [self.release(position, rows[position]) for position in range(pins)]
        ranges = [
            range(max([self.release(p, row), *kept]), horizon - self.length(p, row) + 1)
            for p, row in list(enumerate(rows))[pins:]
        ]
        ranges = [
            [start for start in starts if self._is_open_for(p, rows[p], start)]
            for p, starts in enumerate(ranges, pins)
        ]
        found = set()
        for starts in sorted(product(*ranges), key=sum):
            late, makespan, _ = figures = self.figures(rows, [*kept, *starts])
            beaten = any(other[0] <= late and other[1] <= makespan for other in found)
            if not beaten and self._has_machines(rows, [*kept, *starts]):
                found.add(figures)
        return found

    def _is_open_for(self, position, row, start):
        return all(
            any(self.can_run(machine, [op], whole=False) for machine in self.pools[op[3]])
            for op in self.operations(position, row, start)
        )

    def _has_machines(self, rows, starts):
        pins = self.instance.pins
        ranks = sorted(range(len(rows)), key=lambda p: (p >= len(pins), starts[p]))
        waiting = [op for p in ranks for op in self.operations(p, rows[p], starts[p])]
        waiting.sort(key=lambda operation: operation[:2])

        def assign(index, work):
            if index == len(waiting):
                return True
            _, _, position, stage, _ = operation = waiting[index]
            machines = self.pools[stage]
            if position < len(pins) and pins[position].machines:
                machines = [pins[position].machines[self.instance.machines.index(stage)]]
            tries = ({**work, m: [*work.get(m, ()), operation]} for m in machines)
            return any(
                self.can_run(machine, more[machine]) and assign(index + 1, more)
                for machine, more in zip(machines, tries, strict=True)
            )

        return assign(0, {})


def _covers(row, wall):
    today, now = wall.weekday() in row.days, wall.time()
    if row.opens < row.closes:
        return today and row.opens <= now < row.closes
    return (today and now >= row.opens) or (
        (wall.weekday() - 1) % 7 in row.days and now < row.closes
    )


def random_plant(seed, units=5, flexible=False, unit="hours", longest=4):
    """A plant rich in ties, zeros, twins, dates, hours, downtime, changeovers and pins."""
    for attempt in count():
        try:
            return _draw(random.Random(f"{seed} {attempt}"), units, flexible, unit, longest)
        except InputError:
            continue


def _draw(chance, units, flexible, unit, longest):
    def maybe(value, otherwise=None, odds=0.5):
        return value if chance.random() < odds else otherwise

    def duration():
        return maybe(0, chance.randint(1, longest), 0.08)

    stages, span = [f"S{k}" for k in range(chance.randint(1, 3))], longest * units
    pools = maybe([Pool(stages[-1], [])], [], 0.3) if len(stages) > 1 else []
    if flexible:
        kinds = ([], ["A"], ["A", "B"], ["B", "C"], ["D", "E"], ["F"], ["G"])
        pools = [Pool(stage, chance.choice(kinds)) for stage in stages]
    jobs = []
    while units:
        quantity = min(units, chance.choice([1, 1, 1, 2]))
        times = [maybe("skip", duration(), 0.15 * flexible) for _ in stages]
        times = maybe(jobs[-1].times, times, 0.15) if jobs else times
        dates = {"due": maybe(chance.randint(0, 2 * span), odds=0.7)}
        dates["earliest_start"] = maybe(chance.randint(0, span), odds=0.25)
        name, priority = chance.choice([None, "P", "Q"]), chance.choice([1, 1, 2, 5])
        jobs.append(Job(f"J{len(jobs)}", times, quantity, name, priority=priority, **dates))
        units -= quantity
    products = sorted({job.product_name for job in jobs})
    cells = list(product(["*", *stages], [*products, "*", "(start)"], [*products, "*", "(same)"]))
    cells = chance.sample(cells, maybe(chance.randint(1, 8), 0, 0.65))
    line = Instance(stages, jobs, [Changeover(*cell, duration()) for cell in cells], pools=pools)
    owners, hours, downtime = ["*", *stages, *line.all_machines], [], []
    for _ in range(maybe(chance.randint(1, 3), 0)):
        days, minute = chance.choice([range(7), range(5), [0, 2, 5, 6]]), 20 * (unit == "minutes")
        opens, closes = chance.choice([(6, 22), (6, 14), (22, 6), (8, 12), (13, 18), (0, 0)])
        hours.append(Hours(chance.choice(owners), days, time(opens, minute), time(closes)))
    for _ in range(maybe(chance.randint(1, 3), 0)):
        begin = chance.randint(0, span)
        stop = chance.choice(owners), begin, begin + chance.randint(1, 2 * longest)
        downtime.append(Downtime(*stop, open=chance.random() < 0.25))
    # Warsaw's clocks go forward on the Sunday after the second of these days.
    start = chance.choice([datetime(2027, 1, 4, 6), datetime(2027, 3, 27, 17)])
    last = [(name, chance.choice(products)) for name in line.all_machines if chance.random() < 0.15]
    line = replace(line, unit=unit, start=start, time_zone="Europe/Warsaw", last_products=last)
    line = replace(line, hours=hours, downtime=downtime, due_dates=maybe("meet", "show", 0.75))
    if chance.random() < 0.3:
        plan = Plan(line)
        line = maybe(plan.pinned_until(chance.randint(0, longest)), plan.pinned_through(0)).instance
        if len(line.pins) == 1 and chance.random() < 0.3:
            line = replace(line, pins=[replace(line.pins[0], extra=[duration() for _ in stages])])
    return line
