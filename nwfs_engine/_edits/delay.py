"""One unit runs otherwise than planned."""

from collections.abc import Sequence
from dataclasses import replace

from nwfs_engine._edits.pins import keep_through, with_pins
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Pin
from nwfs_engine._model.plan import Plan
from nwfs_engine._model.schedule import Schedule


def extra_times(schedule: Schedule, position: int) -> tuple[float, ...]:
    """By stage, the extra time that is recorded for this unit."""
    pins = schedule.instance.pins
    recorded = pins[position].extra if position < len(pins) else ()
    return tuple(recorded) or (0,) * len(schedule.instance.machines)


def record(plan: Plan, position: int, start: float, extra: Sequence[float]) -> Plan:
    """The unit really began at `start`, and takes `extra` more time at each stage.

    It is pinned, and so is what started before it. The jobs behind it follow.
    """
    schedule, already_pinned = plan.current, len(plan.instance.pins)
    label = schedule.labels[position]
    if start < 0:
        raise InputError(f"{label} cannot have started before the plan does.")
    pins = list(keep_through(plan, max(position, already_pinned - 1)).instance.pins)
    own = replace(pins[position], start=start, extra=extra if any(extra) else ())
    ahead = pins[:position]
    if start < pins[position].start:
        # A unit that went early has passed the jobs that were planned to start meanwhile.
        ahead = [pin for p, pin in enumerate(ahead) if p < already_pinned or pin.start < start]
    behind = pins[position + 1 :]
    if not plan.instance.in_order or start < pins[position].start:
        by_start = sorted([*ahead, own, *behind], key=lambda pin: pin.start)
        if fitted := _if_all_on_time(plan, by_start):
            return fitted
    following = [replace(pin, start=max(pin.start, start)) for pin in behind]
    if all(pin.start <= start for pin in ahead):
        for attempt in (own, _rerouted(own, extra)):
            delayed = with_pins(plan, [*ahead, attempt, *following])
            if len(ahead) not in delayed.current.delayed_pins:
                return _with_machines_pinned(delayed, len(ahead))
    raise InputError(
        f"{label} cannot run like that: a job that started before it would be in its way. "
        "If one of the two is lost, make that one again."
    )


def _rerouted(pin: Pin, extra: Sequence[float]) -> Pin:
    """Free to take other machines at the stages that it has yet to reach."""
    reached = next((stage for stage, time in enumerate(extra) if time), len(extra))
    return replace(pin, machines=[m if k <= reached else None for k, m in enumerate(pin.machines)])


def _with_machines_pinned(plan: Plan, position: int) -> Plan:
    pins = list(plan.instance.pins)
    if pins[position].machines:
        pins[position] = replace(pins[position], machines=plan.current.machine_names[position])
    return with_pins(plan, pins)


def _if_all_on_time(plan: Plan, pins: Sequence[Pin]) -> Plan | None:
    pinned = with_pins(plan, pins)
    return None if pinned.current.delayed_pins else pinned
