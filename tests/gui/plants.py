"""A plain line and a flexible one with hours, for the stories of a planner's day."""

from dataclasses import replace
from datetime import datetime, time

from nwfs_engine import SKIP, Changeover, Hours, Instance, Job, Limit, Plan, Pool, Product, Stop
from nwfs_engine import solve as solve_instance
from nwfs_engine._model.settings import SolverSettings

MONDAY = datetime(2026, 1, 5, 6)


def at(hour, minute=0, day=0):
    return MONDAY.replace(day=MONDAY.day + day, hour=hour, minute=minute)


def plain_line():
    catalogue = [
        Product("Rye", [20, 40, 45]),
        Product("Bagel", [10, 20, 30]),
        Product("Cake", [30, 15, 60]),
    ]
    jobs = [
        Job("Deli", catalogue[0].times, 3, "Rye"),
        Job("Café", catalogue[1].times, 2, "Bagel"),
        Job("Hotel", catalogue[2].times, 3, "Cake"),
    ]
    changeovers = [Changeover("Bake", "*", "*", 15), Changeover("Bake", "*", "(same)", 0)]
    stages = ["Mix", "Proof", "Bake"]
    return Instance(
        stages, jobs, changeovers, "minutes", MONDAY, "UTC", catalogue=catalogue, due_dates="meet"
    )


def flexible_line():
    """Two ovens, a proofing room, and mornings only, so that the work spills into Tuesday."""
    plain = plain_line()
    deli, cafe, hotel = plain.jobs
    return replace(
        plain,
        jobs=[deli, cafe, replace(hotel, times=[30, SKIP, 60])],
        pools=[Pool("Proof", ()), Pool("Bake", ["Oven A", "Oven B"])],
        hours=[Hours("*", range(5), time(6), time(9, 30))],
    )


def planned(instance):
    settings = SolverSettings(seconds=0.2, threads=1)
    result = solve_instance(instance, None, Stop(settings.seconds), threads=1)
    return Plan(instance, Limit("none"), settings).with_result(result)


def operations_on_the_clock(schedule, positions):
    """What the floor sees of these units, whatever the plan counts its time from."""
    instance = schedule.instance
    return [
        (
            instance.jobs[schedule.rows[p]].name,
            instance.clock.at(schedule.job_starts[p]),
            instance.clock.at(schedule.job_finishes[p]),
            tuple(schedule.machine_names[p]),
        )
        for p in positions
    ]
