"""Small plants for the chart's tests, with times that can be followed by hand."""

from datetime import datetime, time

from nwfs_engine import SKIP, Changeover, Downtime, Hours, Instance, Job, Plan, Pool, Schedule

MONDAY = datetime(2027, 1, 4, 6)


def ordered(instance):
    return Plan(instance, schedule=Schedule.following(instance))


def bakehouse(**changes):
    """Ann mixes and packs. Loaves start at 0 and 20, and the bun, which overtakes, at 40."""
    details = {
        "machines": ["Mix", "Prove", "Bake", "Pack"],
        "jobs": [
            Job("Loaf", [20, 90, 60, 10], 2),
            Job("Bun", [20, SKIP, 30, 10]),
        ],
        "unit": "minutes",
        "start": MONDAY,
        "time_zone": "UTC",
        "pools": [
            Pool("Mix", ["Ann"]),
            Pool("Prove", []),
            Pool("Bake", ["Oven A", "Oven B"]),
            Pool("Pack", ["Ann"]),
        ],
    }
    return ordered(Instance(**details | changes))


def day_shift(**changes):
    """Open 06:00 to 14:00, so each day has one job. The press is down on Monday afternoon."""
    details = {
        "machines": ["Cut", "Press"],
        "jobs": [Job(name, [150, 150]) for name in ("Axle", "Beam", "Cog")],
        "changeovers": [Changeover("Cut", "Beam", "Cog", 360)],
        "unit": "minutes",
        "start": MONDAY,
        "time_zone": "UTC",
        "hours": [Hours("*", range(5), time(6), time(14))],
        "downtime": [Downtime("Press", 330, 480, "<b>Oil")],
    }
    return ordered(Instance(**details | changes))
