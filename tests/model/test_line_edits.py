"""Edits on real lines: whatever names a stage, a machine or a product follows it."""

from dataclasses import replace
from datetime import datetime, time

import pytest

from nwfs_engine import (
    SKIP,
    Changeover,
    Downtime,
    Hours,
    InputError,
    Instance,
    Job,
    Plan,
    Pool,
    Product,
    Result,
)
from nwfs_engine._edits import (
    deleted,
    duplicated,
    inserted,
    jobs,
    line,
    moved,
    orders,
    products,
    stages,
)
from tests.plant_reference import Plant, random_plant

SEEDS = range(24)
DAYS = Hours("*", range(5), time(6), time(22))


def plant(seed):
    """With a product list, and a claim that only a change of times may drop."""
    plan = Plan(random_plant(seed, flexible=seed % 4 > 0))
    plan = products.list_products(plan, plan.instance.products[::2])
    return plan.with_result(Result(plan.current, "feasible"))


def closures(instance):
    return [instance.closures(machine, 200) for machine in range(len(instance.all_machines))]


def figures(plan):
    schedule = plan.current
    return schedule.rows, schedule.finishes.tolist(), closures(plan.instance), plan.result is None


@pytest.mark.parametrize("seed", SEEDS)
def test_no_rename_changes_a_time_a_closure_or_the_proof(seed):
    plan = plant(seed)
    instance = plan.instance
    edits = [
        *(stages.rename_stage(plan, name, "New") for name in instance.machines),
        *(line.rename_machine(plan, name, "New") for name in instance.all_machines),
        *(products.rename_product(plan, name, "New") for name in instance.products),
    ]
    for edited in edits:
        assert figures(edited) == figures(plan)
        assert [job.inherits for job in edited.instance.jobs] == [j.inherits for j in instance.jobs]
        assert len(edited.instance.last_products) == len(instance.last_products)
        assert not edited.instance.unmatched_changeovers()


@pytest.mark.parametrize("seed", SEEDS)
def test_an_added_stage_and_moved_rows_leave_nothing_behind(seed):
    plan = plant(seed)
    count, rows = len(plan.instance.machines), len(plan.instance.jobs)
    wider = stages.arrange_stages(plan, inserted(count, seed % (count + 1)))
    Plant(wider.instance).replay(wider.current)
    back = stages.arrange_stages(wider, deleted(count + 1, [seed % (count + 1)]))
    turned = jobs.arrange_jobs(back, moved(rows, [rows - 1], 0))
    back = jobs.arrange_jobs(turned, moved(rows, [0], rows))
    assert back.instance == plan.instance


def bakery(**changes):
    catalogue = [Product("Rye", [10, 60, 40]), Product("Bun", [5, SKIP, 15], batch_size=400)]
    book = [
        Job("A", [0, 0, 0], 2, "Rye", inherits=[True] * 3),
        Job("B", [0, 0, 20], 1, "Bun", earliest_start=30, priority=3, inherits=[True, True, False]),
    ]
    instance = Instance(
        ["Mix", "Proof", "Bake"],
        book,
        [Changeover("Bake", "Rye", "Bun", 5)],
        "minutes",
        datetime(2026, 5, 4, 6),
        "Europe/Warsaw",
        pools=[Pool.counted("Mix", 2), Pool("Proof", []), Pool("Bake", ["Deck", "Rack"])],
        hours=[DAYS, replace(DAYS, machine="Mix 2", days=[0]), replace(DAYS, machine="Bake")],
        downtime=[Downtime("Rack", 600, 660), Downtime("Mix 1", 700, 720)],
        catalogue=catalogue,
        last_products=[("Rack", "Bun")],
    )
    return Plan(replace(instance, **changes))


def owners(entries):
    return [entry.machine for entry in entries]


def test_reordered_stages_take_times_inheritance_and_pins_along():
    plan = bakery().pinned_through(2)
    after = stages.arrange_stages(plan, [2, 0, 1]).instance
    assert (after.jobs[1].times, after.jobs[1].inherits) == ((20, 5, SKIP), (False, True, True))
    assert after.catalogue[0].times == (40, 10, 60)
    for old, new in zip(plan.instance.pins, after.pins, strict=True):
        assert new.machines == (old.machines[2], *old.machines[:2])
    assert (after.hours, after.downtime) == (plan.instance.hours, plan.instance.downtime)


def test_a_duplicate_has_its_own_counted_machines_and_shares_named_ones():
    after = stages.arrange_stages(bakery(), duplicated(3, [0, 2])).instance
    assert after.machines_at(3) == ("Mix (2) 1", "Mix (2) 2")
    assert after.machines_at(4) == ("Deck", "Rack")
    assert owners(after.hours)[3:] == ["Mix (2) 2", "Bake (2)"]
    assert owners(after.downtime) == ["Rack", "Mix 1", "Mix (2) 1"]


def test_a_deleted_stage_takes_only_its_own_entries():
    after = stages.arrange_stages(bakery(), deleted(3, [2])).instance
    assert (owners(after.hours), owners(after.downtime)) == (["*", "Mix 2"], ["Mix 1"])
    assert (after.last_products, after.jobs[1].inherits) == ((), (True, True))


def test_a_new_name_in_a_lost_ones_place_is_that_machine():
    plan = bakery().pinned_through(2)
    after = line.set_machines(plan, 0, ["Spiral", "Fork"])
    assert (owners(after.instance.hours)[1], owners(after.instance.downtime)[1]) == (
        "Fork",
        "Spiral",
    )
    assert after.current.finishes.tolist() == plan.current.finishes.tolist()


def test_a_second_machine_gets_the_hours_but_not_the_breakdown():
    hours, stop = [replace(DAYS, machine="Oven")], [Downtime("Oven", 0, 50)]
    single = Instance(["Oven"], [Job("A", [9], 2)], (), "minutes", datetime(2026, 5, 4, 6))
    plan = Plan(replace(single, hours=hours, downtime=stop))
    two = line.set_machines(plan, 0, 2)
    assert (owners(two.instance.hours), owners(two.instance.downtime)) == (["Oven"], ["Oven 1"])
    assert line.set_machines(two, 0, 1).instance == plan.instance


def test_one_name_under_two_stages_is_shared_whatever_its_letter_case():
    after = line.set_machines(bakery(), 1, ["rack"]).instance
    assert line.stages_of(after, "Rack") == ["Proof", "Bake"]


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (lambda plan: line.set_machines(plan, 0, 0), "count must be from 1"),
        (lambda plan: line.set_machines(plan, 0, 10**9), "count must be from 1"),
        (lambda plan: line.set_machines(plan, 0, ["X", "X"]), "more than one"),
        (lambda plan: line.set_machines(plan, 0, ["Bake"]), "is a stage"),
        (lambda plan: line.set_machines(plan.pinned_through(2), 2, ["Deck"]), "is pinned"),
        (lambda plan: line.rename_machine(plan, "Deck", "Mix 1"), "already"),
        (lambda plan: stages.rename_stage(plan, "Mix", "Deck"), "already"),
    ],
)
def test_what_cannot_be_says_why(edit, reason):
    with pytest.raises(InputError, match=reason):
        edit(bakery())


def test_a_changed_product_changes_only_what_follows_it_and_is_not_pinned():
    change = {0: Product("Rye", [11, 60, 45]), 1: Product("Bun", [6, SKIP, 16], 400)}
    after = products.update_products(bakery(), change).instance
    assert [job.times for job in after.jobs] == [(11, 60, 45), (6, SKIP, 20)]
    pinned = bakery().pinned_through(0)
    after = products.update_products(pinned, change).instance
    assert [job.times for job in after.jobs] == [(10, 60, 40), (6, SKIP, 20)]
    assert products.effect_on_orders(pinned.instance, after) == (1, 1, 0, set())


def test_orders_keep_the_times_of_a_deleted_product_and_a_copy_has_its_changeovers():
    plan = bakery()
    after = products.arrange_products(plan, [1, 1]).instance
    assert (after.jobs[0].times, after.jobs[0].inherits) == ((10, 60, 40), ())
    assert Changeover("Bake", "Rye", "Bun (2)", 5) in after.changeovers


def test_replacing_orders_keeps_the_line_and_what_has_started():
    plan = bakery().pinned_through(0)
    new = [Job("C", [0, 0, 0], 3, "Rye"), Job("A", [0, 0, 0], 1, "Bun")]
    after = orders.replace_orders(plan, new)
    assert [(job.name, job.quantity, job.times) for job in after.instance.jobs] == [
        ("A", 1, (10, 60, 40)),
        ("C", 3, (10, 60, 40)),
        ("A (2)", 1, (5, SKIP, 15)),
    ]
    assert replace(after.instance, jobs=plan.instance.jobs) == plan.instance
    Plant(after.instance).replay(after.current)


def test_a_started_order_that_is_listed_again_takes_its_new_details():
    plan = bakery().pinned_through(1)
    after = orders.replace_orders(plan, [Job("A", [1, 1, 1], 5, "Rye", due=900)]).instance
    assert after.jobs == (replace(plan.instance.jobs[0], quantity=5, due=900),)


def test_replacing_orders_does_not_forget_a_product_that_only_jobs_knew():
    plan = Plan(Instance(["Mix"], [Job("Rye", [7]), Job("Bun", [3])]))
    after = orders.replace_orders(plan, [Job("A", [0], 2, "Bun")]).instance
    assert after.catalogue == (Product("Rye", [7]), Product("Bun", [3]))
    assert after.jobs == (Job("A", [3], 2, "Bun", inherits=[True]),)


def test_a_table_with_another_stage_keeps_all_that_still_applies():
    table = Instance(["Bake", "Pack"], [Job("Pie", [0.5, 0.1])], unit="hours")
    after = orders.replace_table(bakery(), table).instance
    assert (after.unit, after.jobs[0].times) == ("minutes", (30, 6))
    assert (after.all_machines, owners(after.hours)) == (("Deck", "Rack", "Pack"), ["*", "Bake"])
    assert (after.catalogue[0].times, len(after.changeovers)) == ((40, 0), 1)


def test_a_table_for_another_line_keeps_the_plants_hours():
    after = orders.replace_table(bakery(), Instance(["Saw"], [Job("Beam", [4])])).instance
    assert (after.hours, after.catalogue, after.pools) == ((DAYS,), (), ())


def test_running_jobs_stay_on_their_machine_when_the_stage_gets_another():
    book = [Job("Rye", [10, 20]), Job("Bun", [10, 20])]
    cleaning = [Changeover("Bake", "Rye", "Bun", 5)]
    plan = Plan(Instance(["Mix", "Bake"], book, cleaning)).pinned_through(1)
    two = line.set_machines(plan, 1, 2)
    assert two.current.machine_names == (("Mix", "Bake 1"),) * 2
    assert line.set_machines(two, 1, 1).instance == plan.instance


def test_hours_under_a_name_of_both_stage_and_machine_outlast_renaming_either():
    hours, pools = [replace(DAYS, machine="Oven")], [Pool("Oven", ["Oven", "Spare"])]
    start = datetime(2027, 3, 1)
    plan = Plan(Instance(["Oven"], [Job("A", [1])], (), "hours", start, pools=pools, hours=hours))
    assert line.hours_in_force(plan.instance, "Spare") == hours
    for renamed in (
        line.rename_machine(plan, "Oven", "Old oven"),
        stages.rename_stage(plan, "Oven", "Bake"),
    ):
        assert closures(renamed.instance) == closures(plan.instance)
