"""The rules that the window's chart and the printed chart share."""

from dataclasses import dataclass
from datetime import time

import numpy as np
import pytest

from nwfs_engine import Hours, Instance, Job, Pool, Schedule
from nwfs_gui.charting.axis import Axis
from nwfs_gui.charting.labels import Boxes, Labeller
from nwfs_gui.charting.layout import Layout
from nwfs_gui.charting.rows import line_rows
from tests.gui.plant_plans import bakehouse, day_shift
from tests.plant_reference import random_plant


@dataclass(frozen=True)
class Typewriter:
    size: float = 10
    leading: float = 12

    def width(self, text):
        return 6 * len(text)


def labels(jobs, pixels_per_unit, height=20, numbered=False, selected=()):
    layout = Layout(Schedule.following(Instance(["Oven"], jobs)))
    bars, zeros = layout.bars, np.zeros(len(layout.bars.lane))
    boxes = Boxes(
        bars.start * pixels_per_unit, bars.finish * pixels_per_unit, zeros, zeros + height
    )
    labeller = Labeller(layout, [Typewriter()], 30, numbered)
    found = labeller.labels(bars, boxes, selected)
    return [" ".join(" ".join(label.fit.lines).split()) for label in found]


def test_no_label_reaches_across_a_selected_unit():
    jobs = [Job("Rye", [10], 9)]
    assert labels(jobs, 1) == ["Rye × 9"]
    assert labels(jobs, 1, selected=[4]) == ["Rye", "Rye"]
    assert labels(jobs, 1, selected=range(9)) == ["Rye × 9"]


def test_each_machine_has_one_row_at_the_first_stage_that_it_serves():
    rows = line_rows(bakehouse().instance)
    assert [(row.group, row.name, row.is_band) for row in rows] == [
        ("Mix, Pack", "Ann", False),
        ("", "Prove", True),
        ("Bake", "Oven A", False),
        ("Bake", "Oven B", False),
    ]


def test_numbered_steps_of_one_kind_of_work_name_their_group_once():
    stages = ["1 By hand", "2 Kiln", "3 By hand", "By hand (4)"]
    pools = [Pool(stage, ["Kiln" if "Kiln" in stage else "Ann"]) for stage in stages]
    rows = line_rows(Instance(stages, [], pools=pools))
    assert [(row.group, row.name) for row in rows] == [("By hand", "Ann"), ("", "Kiln")]


@pytest.mark.parametrize("flexible", [False, True])
@pytest.mark.parametrize("seed", range(25))
def test_every_operation_is_one_bar_in_its_row_and_hides_no_other(seed, flexible):
    schedule = Schedule.following(random_plant(seed, 7, flexible))
    layout, instance = Layout(schedule, folded=True), schedule.instance
    drawn = [
        (position, stage, layout.rows[lane].name, start, finish)
        for lane, _, position, stage, start, finish in zip(*layout.bars, strict=True)
    ]
    assert sorted(drawn) == [
        (p, k, schedule.machine_names[p][k] or name, schedule.starts[p, k], schedule.finishes[p, k])
        for p, row in enumerate(schedule.rows)
        for k, name in enumerate(instance.machines)
        if instance.jobs[row].times[k] != "skip"
    ]
    bars = layout.bars.where(layout.bars.finish > layout.bars.start)
    neighbours = (np.diff(bars.lane) == 0) & (np.diff(bars.level) == 0)
    assert (bars.start[1:] >= bars.finish[:-1])[neighbours].all()
    changing = layout.changeovers
    assert (changing.finish - changing.start).sum() == pytest.approx(schedule.changeovers.sum())
    work = bars.where(np.array([not layout.rows[lane].is_band for lane in bars.lane], dtype=bool))
    lengths = layout.scale.place(work.finish) - layout.scale.place(work.start)
    assert lengths == pytest.approx(work.finish - work.start)


def test_a_changeover_that_pauses_overnight_is_drawn_in_open_time_only():
    changeovers = Layout(day_shift().current).changeovers
    assert list(zip(changeovers.start, changeovers.finish, strict=True)) == [
        (1590, 1920),
        (2880, 2910),
    ]


def test_nights_fold_and_breaks_do_not():
    shifts = [Hours("*", range(5), time(6), time(12)), Hours("*", range(5), time(13), time(14))]
    scale = Layout(day_shift(hours=shifts, changeovers=[]).current, folded=True).scale
    assert scale.folds.tolist() == [[480, 1440], [1920, 2880]]
    assert scale.place(1440.0) - scale.place(480.0) < 30
    times = np.linspace(0, 4000, 50)
    assert scale.time(scale.place(times)) == pytest.approx(times)


def test_the_night_work_of_an_unattended_machine_is_not_folded():
    hours = [Hours("Cut", range(5), time(6), time(14))]
    jobs = [Job("Slab", [480, 300], 2)]
    layout = Layout(day_shift(hours=hours, jobs=jobs, downtime=[]).current)
    assert layout.long_closures.tolist() == [[780, 1440]]


def test_a_folded_axis_names_no_time_or_day_that_is_out_of_sight():
    plan = day_shift(start=day_shift().instance.start.replace(day=8))
    layout = Layout(plan.current, folded=True)
    axis = Axis(layout, 0, layout.end, layout.scale.place)
    assert [day.text[:3] for day in axis.days(Typewriter(), 0, 2000)] == ["Fri", "Mon", "Tue"]
    hours = {int(tick.text[:2]) for tick in axis.ticks(Typewriter())}
    assert hours == set(range(6, 15))


def test_narrow_days_go_by_short_names():
    axis = Axis(Layout(day_shift().current), 0, 5000, lambda time: time / 25)
    texts = [day.text for day in axis.days(Typewriter(), -100, 300)]
    assert texts == ["Mon 04/01/2027", "Tue 5", "Wed 6", "Thu 7"]


@pytest.mark.parametrize(
    ("pixels_per_unit", "expected"),
    [
        (10, [f"Order 5 {unit}/9" for unit in range(1, 10)]),
        (1, ["Order 5 × 9"]),
        (0.6, ["Order 5"]),
        (0.4, []),
    ],
)
def test_one_label_spans_a_run_whose_units_have_no_room(pixels_per_unit, expected):
    assert labels([Job("Order 5", [10], 9)], pixels_per_unit) == expected


@pytest.mark.parametrize("height", [12, 28, 90])
def test_no_label_is_a_fragment_at_any_scale(height):
    jobs = [Job("Casting no 2", [7]), Job("J125", [3]), Job("Seeded rye", [4], 2)]
    whole = {"Casting no 2", "J125", *(f"Seeded rye{end}" for end in ("", " 1/2", " 2/2", " × 2"))}
    found = {text for scale in range(1, 40) for text in labels(jobs, scale, height)}
    assert {"Casting no 2", "J125"} <= found <= whole


def test_on_paper_a_number_stands_in_only_for_a_long_name():
    jobs = [Job("A long name", [20]), Job("J125", [20]), Job("Another long name", [12], 3)]
    assert labels(jobs, 1, numbered=True) == ["#1", "#3–5"]
