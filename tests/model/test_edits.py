from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from nwfs_engine import Changeover, InputError, Instance, Job, Limit, Plan, Schedule
from nwfs_engine._edits import changeovers as matrix_edits
from nwfs_engine._edits import jobs as edits
from nwfs_engine._edits import orders, products, stages
from nwfs_engine._edits.layout import deleted, duplicated, inserted, moved
from tests import reference


@st.composite
def plans(draw):
    instance = draw(reference.instances())
    rows = draw(st.permutations(Schedule.following(instance).rows[len(instance.pins) :]))
    return Plan(instance).with_schedule(Schedule(instance, [p.row for p in instance.pins] + rows))


def places(data, length):
    return data.draw(st.sets(st.integers(0, length - 1), min_size=1))


def runs(plan):
    return reference.simulate(plan.instance, plan.current.rows)


def names(plan):
    return [plan.instance.jobs[row].name for row in plan.current.rows]


def all_changeovers(instance):
    """By position in the table, so that it can be compared across renames."""
    products = [job.product_name for job in instance.jobs]
    return [
        reference.changeover(instance, machine, before, after)
        for machine in instance.machines
        for before in ["(start)", *products]
        for after in products
    ]


@given(plans(), st.data())
def test_moving_rows_changes_no_time_and_no_pin(plan, data):
    count = len(plan.instance.jobs)
    layout = moved(count, places(data, count), data.draw(st.integers(0, count)))
    edited = edits.arrange_jobs(plan, layout)
    assert [job.name for job in edited.instance.jobs] == [f"J{row}" for row in layout]
    assert (names(edited), runs(edited)) == (names(plan), runs(plan))


@given(plans(), st.data())
def test_added_and_duplicated_rows_join_the_end_of_the_order(plan, data):
    count = len(plan.instance.jobs)
    blanks = inserted(count, data.draw(st.integers(0, count)), 2)
    layout = data.draw(st.sampled_from([blanks, duplicated(count, places(data, count))]))
    edited = edits.arrange_jobs(plan, layout)
    assert edited.out_of_date
    assert runs(edited)[: len(runs(plan))] == runs(plan)
    for job, source in zip(edited.instance.jobs, layout, strict=True):
        if source is not None:
            original = plan.instance.jobs[source]
            assert (job.times, job.product_name) == (original.times, original.product_name)


@given(plans(), st.data())
def test_deleting_keeps_the_rest_in_order_and_spares_pinned_rows(plan, data):
    count = len(plan.instance.jobs)
    gone = places(data, count)
    if gone & {pin.row for pin in plan.instance.pins}:
        with pytest.raises(InputError, match="is pinned"):
            edits.arrange_jobs(plan, deleted(count, gone))
    else:
        edited = edits.arrange_jobs(plan, deleted(count, gone))
        assert names(edited) == [f"J{row}" for row in plan.current.rows if row not in gone]


@given(plans(), st.data())
def test_machines_take_their_times_and_changeovers_along(plan, data):
    old = plan.instance
    count, chosen = len(old.machines), places(data, len(old.machines))
    layout = data.draw(st.sampled_from([moved(count, chosen, 0), duplicated(count, chosen)]))
    new = stages.arrange_stages(plan, layout).instance
    for job, original in zip(new.jobs, old.jobs, strict=True):
        assert list(job.times) == [original.times[source] for source in layout]
    for machine, source in zip(new.machines, layout, strict=True):
        for pair in ((a, b) for a in old.products for b in old.products):
            expected = reference.changeover(old, old.machines[source], *pair)
            assert reference.changeover(new, machine, *pair) == expected


@given(plans(), st.data())
def test_every_kind_of_rename_keeps_every_changeover(plan, data):
    instance = plan.instance
    row = data.draw(st.integers(0, len(instance.jobs) - 1))
    job, machine = instance.jobs[row], data.draw(st.sampled_from(instance.machines))
    with_twin = edits.arrange_jobs(plan, duplicated(len(instance.jobs), [row]))
    for before, after in [
        (plan, stages.rename_stage(plan, machine, "New")),
        (plan, products.rename_product(plan, job.product_name, "New")),
        (plan, edits.update_jobs(plan, {row: replace(job, name="New")})),
    ]:
        assert all_changeovers(after.instance) == all_changeovers(before.instance)
        assert not after.instance.unmatched_changeovers()
        assert runs(after) == runs(before)
    renamed = edits.update_jobs(with_twin, {row: replace(job, name="New")})
    assert all_changeovers(renamed.instance) == all_changeovers(with_twin.instance)


@given(reference.instances())
def test_the_matrix_shows_the_times_that_schedules_use(instance):
    matrix = matrix_edits.ChangeoverMatrix(instance.changeovers)
    for machine in instance.machines:
        for pair in ((a, b) for a in ["(start)", *instance.products] for b in instance.products):
            entry = matrix.applying(machine, *pair)
            shown = reference.exact(entry.time if entry else 0)
            assert shown == reference.changeover(instance, machine, *pair)


@given(reference.instances(), st.data())
def test_setting_one_cell_of_one_machine_changes_only_that_cell(instance, data):
    products = st.sampled_from(instance.products)
    key = data.draw(st.tuples(st.sampled_from(instance.machines), products, products))
    assume(reference.changeover(instance, *key) != 777)
    edited = matrix_edits.set_changeovers(Plan(instance), {key: 777}).instance
    pairs = [(a, b) for a in instance.products for b in instance.products]
    for cell in ((machine, *pair) for machine in instance.machines for pair in pairs):
        expected = 777 if cell == key else reference.changeover(instance, *cell)
        assert reference.changeover(edited, *cell) == expected


def two_products(*changeovers):
    return Plan(Instance(["Mix"], [Job("Rye", [1]), Job("Bun", [2])], changeovers))


def test_a_default_spares_runs_of_one_product_and_leaves_nothing_behind():
    plan = matrix_edits.set_changeovers(two_products(), {("*", "*", "*"): 5})
    assert all_changeovers(plan.instance) == [0, 0, 0, 5, 5, 0]
    assert matrix_edits.set_changeovers(plan, {("*", "*", "*"): None}).instance.changeovers == ()


def test_swapped_names_are_not_renames():
    plan = two_products(Changeover("*", "Rye", "Bun", 5))
    edited = edits.update_jobs(plan, {0: Job("Bun", [2]), 1: Job("Rye", [1])})
    assert edited.instance.changeovers == plan.instance.changeovers
    assert [job.product for job in edited.instance.jobs] == [None, None]


def test_a_job_changed_to_a_known_product_leaves_its_changeovers_reported():
    plan = two_products(Changeover("*", "Rye", "Bun", 5))
    edited = edits.update_jobs(plan, {0: Job("Rye", [1], product="Bun")})
    assert [unknown.name for unknown in matrix_edits.unknown_names(edited.instance)] == ["Rye"]


@pytest.mark.parametrize(
    "change", [{"times": [9]}, {"product": "Bun"}, {"on_hold": True}, {"quantity": 0}]
)
def test_a_pinned_job_is_protected(change):
    plan = two_products().pinned_through(0)
    with pytest.raises(InputError, match='"Rye" is pinned'):
        edits.update_jobs(plan, {0: replace(plan.instance.jobs[0], **change)})


def test_a_new_table_keeps_the_changeovers_only_on_the_same_line():
    plan = two_products(Changeover("*", "*", "*", 5)).with_limit(Limit("percent", 3))
    same_line = orders.replace_table(plan, Instance(["Mix"], [Job("Pie", [4])]))
    other_line = orders.replace_table(plan, Instance(["Saw"], [Job("Beam", [4])]))
    assert (same_line.instance.changeovers, same_line.limit) == (
        plan.instance.changeovers,
        plan.limit,
    )
    assert (other_line.instance.changeovers, other_line.limit) == ((), Limit())
