from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import openpyxl
from hypothesis import given

from nwfs_engine import Instance, Job, Pin, Plan, read, save
from nwfs_engine._files.workbook.overwriting import reason_to_keep
from tests.saving.plans import AWKWARD, every_feature, plans

# Never regenerate this file: it stands for the workbooks that users already have.
FORMAT_1 = Path(__file__).with_name("format-1.xlsx")


@given(plan=plans())
def test_save_then_open_is_the_identity(plan, tmp_path):
    path = tmp_path / "plan.xlsx"
    save(plan, path)
    assert read(path).plan == plan
    assert reason_to_keep(path) is None


def test_awkward_names_come_back(tmp_path):
    plan = Plan(Instance(["Mix"], [Job(name, [1]) for name in AWKWARD]))
    save(plan, tmp_path / "plan.xlsx")
    assert read(tmp_path / "plan.xlsx").plan == plan


def test_a_format_1_workbook_opens_with_every_feature():
    loaded = read(FORMAT_1)
    assert loaded.plan == every_feature()
    assert loaded.notes == ()


def test_passing_through_another_program_keeps_the_proof(tmp_path):
    openpyxl.load_workbook(FORMAT_1).save(tmp_path / "copy.xlsx")
    assert read(tmp_path / "copy.xlsx").plan == every_feature()


def test_a_pin_in_the_hour_that_repeats_keeps_its_start(tmp_path):
    instance = Instance(
        ["Oven"],
        [Job("A", [10]), Job("B", [10])],
        unit="minutes",
        start=datetime(2027, 10, 31, 2),
        time_zone="Europe/Warsaw",
        pins=[Pin(0, 30), Pin(1, 90)],
    )
    save(Plan(instance), tmp_path / "plan.xlsx")
    assert read(tmp_path / "plan.xlsx").plan == Plan(instance)


def test_dates_with_a_zone_keep_their_moment(tmp_path):
    job = Job("A", [10], due=datetime(2027, 3, 1, 7, tzinfo=UTC))
    instance = replace(every_feature().instance, machines=["Mix"], jobs=[job], pins=[])
    instance = replace(instance, start=datetime(2027, 3, 1, 6, tzinfo=UTC))
    save(Plan(instance), tmp_path / "plan.xlsx")
    opened = read(tmp_path / "plan.xlsx").plan.instance
    assert (opened.start, opened.due_time(0)) == (instance.start, 60)
