import pytest

from nwfs_engine import Plan, Stop, dominance, read, solve
from nwfs_engine._dominance.rules import wrong_way_round
from nwfs_engine._resources import examples


def example(title):
    return read(examples()[title]).plan.instance


@pytest.mark.parametrize("title", examples())
def test_an_example_opens_with_nothing_to_remark(title):
    opened = read(examples()[title])
    assert opened.notes == ()
    assert opened.plan.schedule is None
    assert not opened.plan.instance.unmatched_changeovers()


def test_the_bakery_is_a_real_day_that_solving_brings_on_time():
    bakery = example("Bakery")
    assert [len(bakery.machines_at(k)) for k in range(6)] == [2, 1, 0, 2, 0, 1]
    assert bakery.hours and bakery.changeovers and bakery.catalogue
    assert Plan(bakery).current.total_lateness > 0
    assert solve(bakery, stop=Stop(work=400), threads=1).schedule.total_lateness == 0


def test_the_other_examples_are_plain_lines():
    assert {example(title).why_not_plain for title in list(examples())[1:]} == {None}


def test_the_theorem_flags_several_pairs_on_the_coating_line():
    line = read(examples()["Powder coating"]).plan
    assert sum("iia" in pair.rules for pair in dominance(line.instance)) >= 5
    assert wrong_way_round(line.as_entered)


def test_the_anodising_line_is_fifty_by_ten():
    line = example("Anodising line")
    assert (len(line.jobs), len(line.machines)) == (50, 10)
