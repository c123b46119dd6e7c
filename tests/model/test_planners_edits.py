"""Breakdowns, delays, a new start and the next plan, replayed on random plants."""

from collections import Counter
from copy import copy
from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from nwfs_engine import (
    Changeover,
    InputError,
    Instance,
    Job,
    Limit,
    Plan,
    Pool,
    Product,
    Result,
    Schedule,
)
from nwfs_engine._edits import breakdown, delay, pins, start, tomorrow
from tests.plant_reference import Plant, random_plant

MONDAY = datetime(2026, 1, 5, 6)


def scheduled(instance, limit="none"):
    return Plan(instance, Limit.parse(limit), schedule=Schedule.following(instance))


def plants():
    for seed in range(120):
        yield seed, scheduled(random_plant(seed, 6, flexible=seed % 2))


def on_the_floor(schedule, positions):
    instance, names = schedule.instance, schedule.machine_names
    times = zip(schedule.job_starts, schedule.job_finishes, strict=True)
    walls = [tuple(instance.clock.at(time).timestamp() for time in pair) for pair in times]
    return [(instance.jobs[schedule.rows[p]].name, walls[p], names[p]) for p in positions]


def replay(schedule):
    """The reference knows only times from the start."""
    instance = schedule.instance
    since = instance.time_of
    jobs = [
        replace(job, due=since(job.due), earliest_start=since(job.earliest_start))
        for job in instance.jobs
    ]
    stops = [replace(s, start=since(s.start), end=since(s.end)) for s in instance.downtime]
    plain = copy(instance)
    vars(plain).update(jobs=jobs, downtime=stops)
    Plant(plain).replay(schedule)


def two_stages(*jobs, **more):
    jobs = jobs or [Job("A", [10, 20], 2), Job("B", [10, 20])]
    return scheduled(Instance(["Mix", "Bake"], jobs, **more))


def test_after_a_breakdown_what_has_started_stays_and_the_rest_obeys_every_rule():
    interrupted = diverted = 0
    for seed, plan in plants():
        before, machines = plan.current, plan.instance.all_machines
        if not machines:
            continue
        machine, now = machines[seed % len(machines)], int(before.job_starts[2]) + 1
        broken = breakdown.break_down(plan, machine, now, now + 5)
        started = range(max(len(plan.instance.pins), int((before.job_starts < now).sum())))
        assert on_the_floor(broken.current, started) == on_the_floor(before, started)
        replay(broken.current)
        hit = {
            p
            for p in started
            for k, name in enumerate(before.machine_names[p])
            if name == machine
            and max(before.starts[p, k], now) < min(before.finishes[p, k], now + 5)
        }
        named = {position for position, _ in breakdown.interrupted(broken)}
        assert hit <= named and (hit == named or plan.instance.downtime)
        rescued = breakdown.diverted(broken)
        replay(rescued.current)
        assert rescued.current.job_starts[: len(started)].tolist() == [*before.job_starts[started]]
        still_hit = {position for position, _ in breakdown.interrupted(rescued)}
        assert still_hit <= named
        diverted += still_hit < named
        again = breakdown.make_again(broken, named)
        assert len(again.instance.pins) == len(started) - len(named)
        assert (again.current.job_starts[len(again.instance.pins) :] >= now).all()
        replay(again.current)
        interrupted += bool(hit)
    assert interrupted > 20 and diverted > 0


def test_a_breakdown_in_the_future_pins_only_what_has_started_by_now():
    plan = breakdown.break_down(two_stages(), "Bake", 35, 60, now=5)
    assert plan.current.job_starts.tolist() == [0, 50, 70]
    assert len(plan.instance.pins) == 1 and breakdown.interrupted(plan) == []


@pytest.mark.parametrize("stop", [("Oven", 5, 9), ("Mix", 9, 5), ("Mix", -9, -5)])
def test_an_impossible_breakdown_is_refused(stop):
    with pytest.raises(InputError):
        breakdown.break_down(two_stages(), *stop)


def test_a_late_start_is_kept_and_the_jobs_behind_obey_every_rule():
    recorded = 0
    for _, plan in plants():
        before = plan.current
        real, extra = float(before.job_starts[2]) + 2, delay.extra_times(before, 2)
        try:
            after = delay.record(plan, 2, real, extra).current
        except InputError:
            assert not plan.instance.in_order
            continue
        assert any((pin.row, pin.start) == (before.rows[2], real) for pin in after.instance.pins)
        assert on_the_floor(after, [0, 1]) == on_the_floor(before, [0, 1])
        replay(after)
        recorded += 1
    assert recorded > 100


def test_extra_time_is_for_one_unit_and_can_be_taken_back():
    plan = delay.record(two_stages().pinned_until(25), 0, 0, [0, 15])
    assert plan.current.job_finishes.tolist() == [45, 65, 85]
    assert delay.extra_times(plan.current, 0) == (0, 15)
    assert delay.record(plan, 0, 0, [0, 0]).current.job_finishes[0] == 30


def test_pinned_jobs_follow_a_late_start_on_a_line_in_order():
    after = delay.record(two_stages().pinned_until(45), 1, 50, [0, 0]).current
    assert (after.labels, after.job_starts.tolist()) == (("A 1/2", "A 2/2", "B"), [0, 50, 70])


def test_a_late_start_leaves_a_started_job_on_other_machines_where_it_is():
    pools = [Pool.counted("Mix", 2), Pool.counted("Bake", 2)]
    plan = two_stages(Job("A", [10, 20]), Job("B", [10, 20]), pools=pools).pinned_until(1)
    after = delay.record(plan, 0, 7, [0, 0]).current
    assert (after.labels, after.job_starts.tolist()) == (("B", "A"), [0, 7])


def test_a_delayed_unit_takes_another_oven_if_its_own_is_taken_by_then():
    jobs = Job("Slow", [40, 20]), Job("Quick", [10, 20])
    instance = two_stages(*jobs, pools=[Pool.counted("Mix", 2), Pool.counted("Bake", 2)]).instance
    machines = [("Mix 1", "Bake 1"), ("Mix 2", "Bake 1")]
    plan = Plan(instance, schedule=Schedule.placed(instance, [0, 1], [0, 1], machines))
    after = delay.record(plan, 1, 1, [20, 0])
    assert after.instance.pins[1].machines == ("Mix 2", "Bake 2")
    assert after.current.job_starts.tolist() == [0, 1]
    with pytest.raises(InputError, match="in its way"):
        delay.record(plan, 1, 1, [0, 20])


def test_a_unit_may_have_jumped_the_queue_but_not_through_a_job_that_was_running():
    after = delay.record(two_stages(), 2, 20, [0, 0]).current
    assert (after.labels, after.job_starts.tolist()) == (("A 1/2", "B", "A 2/2"), [0, 20, 40])
    with pytest.raises(InputError, match="in its way"):
        delay.record(two_stages(), 2, 5, [0, 0])


def test_the_next_plan_has_what_is_left_and_keeps_what_is_running():
    with_running = 0
    for _, plan in plants():
        before = plan.current
        now = int(before.job_starts[3]) + 1
        done = (before.job_starts < now) & (before.job_finishes <= now)
        running = (~done & (before.job_starts < now)).nonzero()[0]
        after = tomorrow.plan_from(plan, now).current
        if (after.job_finishes[: len(after.instance.pins)] <= after.instance.resume_at).any():
            assert before.instance.changeovers
            continue
        instance = after.instance
        left = Counter(name for name, *_ in on_the_floor(before, (~done).nonzero()[0]))
        assert {job.name: job.quantity for job in instance.jobs} == left
        assert on_the_floor(after, range(len(running))) == on_the_floor(before, running)
        assert instance.clock.at(instance.resume_at) == before.instance.clock.at(now)
        assert dues_of(instance).items() <= dues_of(before.instance).items()
        replay(after)
        with_running += bool(len(running) and done.any())
    assert with_running > 30


def dues_of(instance):
    dues = ((job.name, instance.due_time(row)) for row, job in enumerate(instance.jobs))
    return {name: instance.clock.at(due).timestamp() for name, due in dues if due is not None}


def test_the_next_plan_changes_over_from_each_machines_last_product():
    changeovers = [Changeover("Mix", "A", "B", 7), Changeover("Mix", "(start)", "*", 1)]
    after = tomorrow.plan_from(two_stages(changeovers=changeovers), 31)
    assert after.instance.last_products == (("Mix", "A"), ("Bake", "A"))
    before = two_stages(changeovers=changeovers, unit="minutes", start=MONDAY)
    running = tomorrow.plan_from(before, 60).current
    assert on_the_floor(running, [0]) == on_the_floor(before.current, [2])
    plan = two_stages(changeovers=changeovers).pinned_through(1)
    plan = plan.with_instance(replace(plan.instance, resume_at=200))
    assert tomorrow.plan_from(plan, 200).current.job_starts.tolist() == [7]


def test_whatever_the_next_plan_allows_can_follow_what_was_really_made():
    for seed in range(400):
        plan = scheduled(random_plant(seed, 7, flexible=seed % 4))
        now = int(plan.current.job_starts[4]) + 1
        whole = pins.keep_started(plan, now).current
        after = Schedule.following(tomorrow.plan_from(plan, now).instance)
        old, new = whole.instance, after.instance
        assert not after.delayed_pins
        row_of = {job.name: row for row, job in enumerate(old.jobs)}
        made, free, shift = len(old.pins), len(new.pins), now - new.resume_at
        together = Schedule.placed(
            old,
            [*whole.rows[:made], *(row_of[new.jobs[row].name] for row in after.rows[free:])],
            [*whole.job_starts[:made], *after.job_starts[free:] + shift],
            whole.machine_names[:made] + after.machine_names[free:],
        )
        assert together.changeovers[made:].tolist() == after.changeovers[free:].tolist()


def test_a_finished_job_that_overtook_stays_only_if_a_changeover_depends_on_it():
    book = Job("Sourdough", [10, 500]), Job("Nut", [10, 5], 2), Job("Bun", [10, 5])

    def next_plan(*changeovers):
        plan = two_stages(*book, changeovers=changeovers, pools=[Pool("Bake", [])])
        plan = pins.keep_through(plan, 2)
        waiting = replace(plan.instance, resume_at=100)
        return tomorrow.plan_from(plan.with_instance(waiting), 100).current

    after = next_plan(Changeover("Mix", "Nut", "Bun", 30))
    assert after.labels == ("Sourdough", "Nut", "Bun")
    assert after.changeovers[2, 0] == 30
    assert next_plan(Changeover("Mix", "*", "Bun", 30)).labels == ("Sourdough", "Bun")


def test_a_changeover_that_the_next_plan_starts_afresh_moves_only_its_job():
    book = Job("A", [10, 20]), Job("B", [10, 20]), Job("C", [10, 20])
    cleaning, ovens = [Changeover("Mix", "A", "B", 30)], [Pool.counted("Bake", 2)]
    instance = Instance(["Mix", "Bake"], book, cleaning, pools=ovens)
    machines = [("Mix", "Bake 1"), ("Mix", "Bake 2"), ("Mix", "Bake 2")]
    plan = Plan(instance, schedule=Schedule.placed(instance, [0, 1, 2], [0, 40, 200], machines))
    after = tomorrow.plan_from(plan, 35).current
    assert after.job_starts.tolist() == [30, 165]
    assert list(after.machine_names) == machines[1:]


def test_times_beyond_the_calendar_do_not_upset_the_next_plan():
    plan = two_stages(Job("A", [10, 20], 3, due=1e9), unit="hours", start=MONDAY)
    assert tomorrow.plan_from(plan, 30).instance.jobs[0].due == 1e9 - 20
    with pytest.raises(InputError, match="by the year 2999"):
        tomorrow.plan_from(plan, 1e9)


def test_the_next_plan_counts_the_pieces_that_are_left_and_keeps_held_jobs():
    jobs = Job("A", [10, 20], 3, "Roll", pieces=250), Job("B", [1, 1], on_hold=True)
    plan = two_stages(*jobs, catalogue=[Product("Roll", [10, 20], 100)])
    after = tomorrow.plan_from(plan, 30).instance
    assert [(job.quantity, job.pieces) for job in after.jobs] == [(2, 150), (1, None)]
    idle = tomorrow.plan_from(plan, 999)
    assert ([job.name for job in idle.instance.jobs], idle.schedule) == (["B"], None)


def test_an_earlier_start_keeps_every_clock_time():
    for _, plan in plants():
        plan = plan.pinned_through(1)
        earlier = plan.instance.start - timedelta(hours=3)
        after = start.with_start(plan, earlier).current
        assert after.instance.start == earlier
        assert on_the_floor(after, [0, 1]) == on_the_floor(plan.current, [0, 1])
        assert dues_of(after.instance) == dues_of(plan.instance)
        replay(after)


def test_the_start_cannot_pass_a_pinned_job():
    plan = two_stages(unit="minutes", start=MONDAY).pinned_through(0)
    with pytest.raises(InputError, match="started before"):
        start.with_start(plan, MONDAY + timedelta(hours=1))


def test_pinning_keeps_a_proof_and_unpinning_does_not():
    plan = two_stages()
    plan = plan.with_result(Result(plan.current, "optimal"))
    pinned = pins.keep_until(plan, 25)
    assert (pinned.result.schedule, pinned.out_of_date) == (pinned.current, False)
    for freed in (pins.keep_until(pinned, 22), pins.keep_through(pinned, 0), pinned.unpinned()):
        assert (freed.result, freed.out_of_date) == (None, True)


def test_accepting_a_plan_raises_only_a_limit_that_the_user_set():
    instance = two_stages().instance
    assert pins.accepted(scheduled(instance, "10")).limit == Limit("time", 50)
    automatic = replace(scheduled(instance, "auto"), resolved_mct=10, out_of_date=True)
    assert pins.accepted(automatic) == replace(automatic, out_of_date=False)
