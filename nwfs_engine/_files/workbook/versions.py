"""Which format a plan is saved in: the first, unless it uses what only the second holds."""

from nwfs_engine._model.instance import Instance
from nwfs_engine._model.orders import SKIP
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.schedule import Schedule


def version_for(plan: Plan) -> int:
    instance = plan.instance
    uses_more = instance.catalogue or has_plant_rules(instance) or has_own_times(plan.current)
    return 2 if uses_more else 1


def has_plant_rules(instance: Instance) -> bool:
    """Whether anything that format 1 lacks bears on the schedule."""
    return bool(
        instance.pools
        or instance.hours
        or instance.downtime
        or instance.last_products
        or instance.due_dates == "meet"
        or any(pin.extra for pin in instance.pins)
        or any(
            job.earliest_start is not None or job.priority != 1 or SKIP in job.times
            for job in instance.jobs
        )
    )


def has_own_times(schedule: Schedule) -> bool:
    """Whether the order alone may give other starts or machines."""
    instance = schedule.instance
    return has_plant_rules(instance) or schedule != Schedule(instance, schedule.rows)
