from datetime import datetime

import pytest
from PySide6.QtCore import QLocale

from nwfs_engine import Instance, Job
from nwfs_gui.look.colours import product_colour
from nwfs_gui.text.time_text import (
    axis_ticks,
    date_text,
    day_boundaries,
    duration_text,
    ensure_locale,
    exact_text,
    moment_text,
)


def line(unit="minutes", start=None):
    return Instance(["Oven"], [], unit=unit, start=start, time_zone="Europe/Warsaw")


SPRING, AUTUMN = line(start=datetime(2026, 3, 28, 22)), line(start=datetime(2026, 10, 24, 22))


@pytest.mark.parametrize(
    ("unit", "time", "text", "exact"),
    [
        ("minutes", 1486, "24 h 46", "24 h 46"),
        ("minutes", 125.5, "2 h 06", "2 h 5 min 30 s"),
        ("minutes", 59.999, "1 h", "59 min 59.94 s"),
        ("hours", 0.25, "15 min", "15 min"),
        ("seconds", 0.004, "0.004 s", "0.004 s"),
        ("minutes", -3, "−3 min", "−3 min"),
        (None, 1234.567, "1,234.57", "1,234.567"),
    ],
)
def test_durations(unit, time, text, exact):
    assert duration_text(line(unit), time) == text
    assert duration_text(line(unit), time, exact=True) == exact


def test_numbers_and_clock_times_follow_the_locale():
    QLocale.setDefault(QLocale("de_DE"))
    assert exact_text(SPRING, 1486.5) == "1.486,5 min"
    assert moment_text(SPRING, 130) == "So. 29.03.26 00:10"
    QLocale.setDefault(QLocale("en_US"))
    assert moment_text(SPRING, 30.5).split() == ["10:30:30", "PM"]


def test_the_axis_skips_the_hour_that_spring_drops():
    assert axis_ticks(SPRING, 180, 300, 4) == [(180, "01:00"), (240, "03:00"), (300, "04:00")]
    assert axis_ticks(SPRING, 100, 430, 4) == [(120, "00:00"), (300, "04:00"), (420, "06:00")]


def test_the_hour_that_autumn_repeats_is_told_apart():
    labels = [label for _, label in axis_ticks(AUTUMN, 180, 360, 4)]
    assert labels == ["01:00", "02:00 CEST", "02:00 CET", "03:00"]


@pytest.mark.parametrize(("instance", "hours"), [(SPRING, 23), (AUTUMN, 25)])
def test_a_day_on_which_the_clocks_change_has_its_true_length(instance, hours):
    (first, _), (second, _) = day_boundaries(instance, 0, 2000)
    assert (first, second - first) == (120, hours * 60)


@pytest.mark.parametrize("instance", [line(None), line("seconds"), line("hours"), AUTUMN])
@pytest.mark.parametrize("length", [0.05, 7, 950, 86_000, 3e7, 1e12])
def test_ticks_stay_few_and_in_range_at_any_scale(instance, length):
    times = [time for time, _ in axis_ticks(instance, length / 3, length, 9)]
    assert 2 <= len(times) <= 9
    assert times == sorted(times)
    assert length / 3.001 <= times[0] <= times[-1] <= length * 1.001


def test_products_differ_in_colour_and_keep_it_when_a_job_is_added():
    jobs = [Job(f"Order {number}", [1]) for number in range(20)]
    before, after = Instance(["Oven"], jobs), Instance(["Oven"], [*jobs, Job("Rush", [1])])
    colours = [product_colour(before, job.name).name() for job in jobs]
    assert len(set(colours)) == 20
    assert colours == [product_colour(after, job.name).name() for job in jobs]


def test_colours_outlast_reordering_deleting_and_undoing():
    jobs = [Job(f"Order {number}", [1]) for number in range(20)]

    def colours(jobs):
        instance = Instance(["Oven"], jobs)
        return {job.name: product_colour(instance, job.name).name() for job in jobs}

    first = colours(jobs)
    assert colours(jobs[::-1]) == first
    assert colours([Job("Rush", [1]), *jobs[3:]]).items() > colours(jobs[3:]).items()
    assert colours(jobs[3:]).items() < first.items()
    assert len(set(colours([Job("Rush", [1]), *jobs]).values())) == 21


def test_dates_are_readable_with_no_locale_set():
    QLocale.setDefault(QLocale.c())
    ensure_locale()
    assert date_text(datetime(2027, 3, 15)) == "Mon 15/03/2027"
