import pytest

from nwfs_engine import dominance, read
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


def test_the_bakery_is_a_real_day():
    bakery = example("Bakery")
    assert (bakery.unit, bakery.start.hour) == ("minutes", 6)
    assert bakery.changeovers
    assert any(job.quantity > 1 for job in bakery.jobs)
    assert any(job.due for job in bakery.jobs)


def test_the_theorem_flags_several_pairs_on_the_coating_line():
    line = read(examples()["Powder coating"]).plan
    assert sum("iia" in pair.rules for pair in dominance(line.instance)) >= 5
    assert wrong_way_round(line.as_entered)


def test_the_anodising_line_is_fifty_by_ten():
    line = example("Anodising line")
    assert (len(line.jobs), len(line.machines)) == (50, 10)
