"""Pinning as one step among several in a day."""

from nwfs_engine._model.plan import Plan


def keep_through(plan: Plan, position: int) -> Plan:
    """Like `Plan.pinned_through`, but a time chosen earlier holds unless pinned jobs are freed."""
    frees_some = position + 1 < len(plan.instance.pins)
    return plan._pinned(position + 1, 0 if frees_some else plan.instance.resume_at)
