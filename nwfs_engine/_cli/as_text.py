"""What each command prints for a person."""

import math
from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import partial

from nwfs_engine import DominancePair, Instance, Plan, Result, Schedule, Tradeoff
from nwfs_engine._cli.tables import Column, rows_table, table
from nwfs_engine._dominance.rules import THEOREM_MACHINES, has_changeovers
from nwfs_engine._files.late_orders import late_orders, on_time_text
from nwfs_engine._files.reading.report import listed
from nwfs_engine._files.wall_times import WallTimes
from nwfs_engine._files.weekdays import days_text, time_of_day_text
from nwfs_engine._model.comparison import Comparison
from nwfs_engine._model.lateness import late_text
from nwfs_engine._model.ticks import decimal_text
from nwfs_engine._model.verdict import verdict


def progress(best: Result) -> str:
    schedule = best.schedule
    bound = "" if best.lower_bound is None else f"  bound {decimal_text(best.lower_bound)}"
    over = "" if schedule.meets(best.max_mct) else "  over the limit"
    figures = f"makespan {decimal_text(schedule.makespan)}  mean {_mean(schedule)}"
    if schedule.instance.steered:
        figures = f"lateness {decimal_text(schedule.total_lateness)}  {figures}"
    return f"{best.seconds:5.1f} s  {figures}{bound}{over}"


def curve_progress(curve: Tradeoff) -> str:
    return f"{curve.seconds:5.1f} s  {_count(len(curve.points), 'point')}"


def verdict_on(result: Result) -> str:
    instance = result.schedule.instance
    # Up, so that the least mean can be typed back as the limit.
    return verdict(result, lambda time: _with_unit(instance, math.ceil(round(time * 1e6, 3)) / 1e6))


def result(result: Result, plan: Plan, moves: Comparison | None) -> str:
    schedule = result.schedule
    uses = schedule.machine_use
    machines: dict[str, Column] = {
        "Machine": [use.machine for use in uses],
        "Busy": [use.busy for use in uses],
        "Changeover": [use.changeover for use in uses],
        "Idle": [use.idle for use in uses],
        "Closed": [use.closed or None for use in uses],
        "": ["bottleneck" if k == schedule.bottleneck else None for k in range(len(uses))],
    }
    figures = "\n".join(f"{label:<22}{value}" for label, value in _figures(result, plan, moves))
    # The figures come last, where they stay in view below a long sequence.
    parts = [_sequence(schedule, moves), table(machines), _late_orders(schedule), figures]
    return "\n\n".join(filter(None, [*parts, verdict_on(result)]))


def _late_orders(schedule: Schedule) -> str:
    orders, times = late_orders(schedule), WallTimes(schedule)
    explained = [(job, late, late_text(why, times.text)) for job, late, why in orders if why]
    more = len(orders) - len(explained)
    listed = rows_table(("Late order", "Late by", "Why"), explained)
    return f"{listed}\nand {more:,} more" if listed and more else listed


def _sequence(schedule: Schedule, moves: Comparison | None) -> str:
    times, positions = WallTimes(schedule), range(len(schedule.rows))
    stages = range(len(schedule.instance.machines))
    with_choice = [k for k in stages if len(schedule.instance.machines_at(k)) > 1]
    shown = partial(_moment, with_seconds=times.with_seconds)
    return table(
        {
            "#": [p + 1 for p in positions],
            "Job": schedule.labels,
            "Start": [shown(times(time)) for time in schedule.job_starts.tolist()],
            "Finish": [shown(times(time)) for time in schedule.job_finishes.tolist()],
            "Machines": [
                ", ".join(filter(None, (names[k] for k in with_choice))) or None
                for names in schedule.machine_names
            ],
            "Late by": [late or None for late in schedule.lateness.tolist()],
            "Moved": [_shift(moves.shifts[p]) if moves else None for p in positions],
            "": ["pinned" if p < len(schedule.instance.pins) else None for p in positions],
        }
    )


def _shift(shift: float) -> str | None:
    if math.isnan(shift):
        return "new"
    return f"{decimal_text(abs(shift))} {'later' if shift > 0 else 'earlier'}" if shift else None


def _figures(result: Result, plan: Plan, moves: Comparison | None) -> Iterator[tuple[str, str]]:
    schedule, instance = result.schedule, plan.instance
    in_unit, times = partial(_with_unit, instance), WallTimes(schedule)
    ends = f", ending {_moment(times(schedule.makespan))}" if times.clock else ""
    if instance.steered:
        yield "Orders on time", on_time_text(schedule)
        yield "Total lateness", in_unit(schedule.total_lateness)
    yield "Makespan", in_unit(schedule.makespan) + ends
    yield "Mean completion time", in_unit(_rounded_up(schedule.mean_completion_time))
    rule = f" ({plan.limit})" if plan.limit.kind in ("auto", "percent") else ""
    yield "Limit", "none" if result.max_mct is None else in_unit(result.max_mct) + rule
    if result.status == "feasible" and result.lower_bound is not None:
        yield "Lower bound", in_unit(result.lower_bound)
    saving = round(plan.as_entered.makespan - schedule.makespan, 6)
    change = f"{in_unit(abs(saving))} {'shorter' if saving > 0 else 'longer'}"
    change = change if saving else "the same makespan"
    if instance.steered:
        change += f"; its lateness was {in_unit(plan.as_entered.total_lateness)}"
    yield "Against as entered", change
    if moves:
        counts = {"earlier": moves.earlier, "later": moves.later, "new": moves.added}
        parts = [f"{count:,} {how}" for how, count in counts.items() if count]
        parts += [f"without {listed(moves.removed)}"] if moves.removed else []
        end = _shift(moves.end_shift) or "as before"
        yield "Against saved plan", f"{', '.join(parts)}; ends {end}"
    if instance.changeovers:
        yield "Changeover time", in_unit(schedule.operations.changeover.sum())
    if not instance.steered and any(instance.due_time(row) is not None for row in schedule.rows):
        late = (schedule.lateness > 0).sum()
        yield "Late jobs", f"{late} (due dates steer the solver only with --due-dates meet)"
    if instance.resume_at:
        yield "No new start before", str(_moment(times(instance.resume_at)))
    if held := [job.name for job in instance.jobs if job.on_hold]:
        yield "On hold", ", ".join(held)
    yield "Solver", f"{result.solver}, seed {result.seed}, {result.seconds:.2f} s"


def curve(curve: Tradeoff) -> str:
    points = table(
        {
            "Total lateness": [
                point.total_lateness if point.instance.steered else None for point in curve.points
            ],
            "Makespan": [point.makespan for point in curve.points],
            "Mean completion time": [_rounded_up(p.mean_completion_time) for p in curve.points],
        }
    )
    extent = "proven to be all there are" if curve.complete else "not proven complete"
    return (
        f"{points}\n\n{_count(len(curve.points), 'point')}, {extent}. "
        "To get a point's schedule, solve with its mean completion time as --max-mct."
    )


def pairs(pairs: Sequence[DominancePair], instance: Instance) -> str:
    if not pairs:
        return (
            "No pair is flagged: which of two jobs should go first may depend on those around them."
        )
    listed = table(
        {
            "First": [instance.jobs[pair.first].name for pair in pairs],
            "Second": [instance.jobs[pair.second].name for pair in pairs],
            "Rules": [", ".join(pair.rules) for pair in pairs],
        }
    )
    applies = len(instance.machines) == THEOREM_MACHINES and not has_changeovers(instance)
    theorem = (
        "iia and iib are the conditions of the paper's theorem."
        if applies
        else "The paper's theorem was not applied: it needs 4 machines and no changeovers."
    )
    meaning = "if the two run back to back, First first is never worse"
    return f"{listed}\n\n{_count(len(pairs), 'pair')}: {meaning}.\n{theorem}"


def contents(plan: Plan, notes: Sequence[str]) -> str:
    instance, jobs = plan.instance, plan.instance.jobs
    facts = [_count(len(jobs), "job")]
    if (units := len(plan.current.rows)) != len(jobs):
        facts[0] += f" ({units} to make)"
    facts += [_count(len(instance.machines), "stage")] if instance.pools else []
    facts += [
        _count(len(instance.all_machines), "machine"),
        f"times in {instance.unit or 'no stated unit'}",
    ]
    facts += [_count(len(instance.changeovers), "changeover")] if instance.changeovers else []
    facts += [f"start {_moment(instance.start)}"] if instance.start else []
    facts += [f"{len(instance.pins)} pinned"] if instance.pins else []
    facts += ["due dates first"] if instance.steered else []
    columns: list[tuple[str, Column]] = [
        ("Job", [job.name for job in jobs]),
        ("Product", [job.product for job in jobs]),
        ("Quantity", [job.quantity for job in jobs]),
        ("Pieces", [job.pieces for job in jobs]),
        ("Earliest start", [_moment(job.earliest_start) for job in jobs]),
        ("Due", [_moment(job.due) for job in jobs]),
        ("Priority", [None if job.priority == 1 else job.priority for job in jobs]),
        ("On hold", ["yes" if job.on_hold else None for job in jobs]),
    ]
    columns += [(name, [job.times[k] for job in jobs]) for k, name in enumerate(instance.machines)]
    summary = [", ".join(facts) + f", limit {plan.limit}.", *(f"Note: {note}" for note in notes)]
    return "\n\n".join(filter(None, [table(columns), *_line(instance), "\n".join(summary)]))


def _line(instance: Instance) -> Iterator[str]:
    yield rows_table(
        ("Product", "Batch size", *instance.machines),
        [(product.name, product.batch_size, *product.times) for product in instance.catalogue],
    )
    yield rows_table(
        ("Stage", "Machines"),
        [(pool.stage, ", ".join(pool.machines) or "none needed") for pool in instance.pools],
    )
    yield rows_table(
        ("Hours of", "Days", "From", "To"),
        [
            (h.machine, days_text(h.days), time_of_day_text(h.opens), time_of_day_text(h.closes))
            for h in instance.hours
        ],
    )
    yield rows_table(
        ("Downtime of", "From", "To", "Reason", ""),
        [
            (
                d.machine,
                _moment(d.start),
                _moment(d.end),
                d.reason or None,
                "overtime" if d.open else None,
            )
            for d in instance.downtime
        ],
    )
    yield rows_table(("Machine", "Last product"), instance.last_products)


def _moment(when: datetime | float | None, with_seconds: bool = False) -> str | float | None:
    if not isinstance(when, datetime):
        return when
    return when.isoformat(" ", "seconds" if with_seconds else "minutes")


def _rounded_up(mean: float) -> float:
    """Up, so that a printed mean given as the limit admits the schedule that it came from."""
    scale = 10 ** max(2, 4 - int(math.log10(mean or 1)))
    return math.ceil(round(mean * scale, 6)) / scale


def _mean(schedule: Schedule) -> str:
    return decimal_text(_rounded_up(schedule.mean_completion_time))


def _with_unit(instance: Instance, time: float) -> str:
    return f"{decimal_text(time)} {instance.unit or ''}".rstrip()


def _count(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
