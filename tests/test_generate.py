import numpy as np
import pytest

from nwfs_engine import InputError, random_instance, taillard_instance


def times(instance):
    return np.array([job.times for job in instance.jobs])


def test_the_first_taillard_instance_has_its_published_times():
    published = [54, 83, 15, 71, 77, 36, 53, 38, 27, 87, 76, 91, 14, 29, 12, 77, 32, 87, 68, 94]
    made = times(taillard_instance(1))
    assert made[:, 0].tolist() == published
    assert made[0].tolist() == [54, 79, 16, 66, 58]


@pytest.mark.parametrize(
    ("number", "size"), [(10, (20, 5)), (11, (20, 10)), (60, (50, 20)), (120, (500, 20))]
)
def test_taillard_numbers_run_through_the_sizes(number, size):
    assert times(taillard_instance(number)).shape == size


def test_random_times_cover_one_to_a_hundred_and_follow_the_seed():
    instance = random_instance(200, 10, seed=7)
    assert set(times(instance).flat) == set(range(1, 101))
    assert instance == random_instance(200, 10, seed=7)
    assert instance != random_instance(200, 10, seed=8)


@pytest.mark.parametrize("arguments", [(0, 3), (3, 0), (10**9, 3), (3, 101), (3, 3, -1)])
def test_impossible_random_instances_are_refused(arguments):
    with pytest.raises(InputError):
        random_instance(*arguments)


@pytest.mark.parametrize("number", [0, 121])
def test_unknown_taillard_numbers_are_refused(number):
    with pytest.raises(InputError, match="1 to 120"):
        taillard_instance(number)
