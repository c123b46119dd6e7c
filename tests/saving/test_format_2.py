from dataclasses import replace
from datetime import datetime, time
from pathlib import Path

import openpyxl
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
    Schedule,
    read,
    save,
)
from nwfs_engine._files import export_csv, reason_to_keep
from nwfs_engine._files.reading import limits
from nwfs_engine._model import validation as most
from tests.plant_reference import random_plant
from tests.saving.plans import AWKWARD, every_feature, every_plant_feature

# Never regenerate this file: it stands for the workbooks that users already have.
FORMAT_2 = Path(__file__).with_name("format-2.xlsx")
MONDAY = datetime(2027, 3, 1, 6)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plan.xlsx"


def reopened(plan, path):
    save(plan, path)
    loaded = read(path)
    assert loaded.notes == ()
    return loaded.plan


def test_a_format_2_workbook_opens_with_every_feature():
    loaded = read(FORMAT_2)
    assert (loaded.plan, loaded.notes, loaded.is_ours) == (every_plant_feature(), (), True)
    assert reason_to_keep(FORMAT_2) is None


def test_every_feature_comes_back_even_through_another_program(path):
    assert reopened(every_plant_feature(), path) == every_plant_feature()
    openpyxl.load_workbook(path).save(path)
    assert read(path).plan == every_plant_feature()
    assert reason_to_keep(path) is None


@pytest.mark.parametrize("seed", range(20))
def test_random_plants_come_back_with_their_starts_machines_and_claim(path, seed):
    plan = Plan(random_plant(seed, units=6, flexible=seed % 3 > 0))
    pins, schedule = len(plan.instance.pins), plan.current
    if seed % 5 and pins < 5:
        moved = schedule.moved(5, pins)
        plan = plan.with_result(Result(moved, "optimal", lateness_bound=moved.total_lateness))
    assert reopened(plan, path) == plan
    assert reason_to_keep(path) is None


def test_a_plain_line_keeps_starts_that_no_order_gives(path):
    instance = Instance(["Mix"], [Job("A", [5]), Job("B", [5])])
    plan = Plan(instance).with_schedule(Schedule.placed(instance, [1, 0], [3, 20]))
    assert reopened(plan, path) == plan


def test_awkward_names_come_back(path):
    stages = ["Priority", "Earliest start", "Batch size", "a", "A", "a start", "Stage", "skip"]
    jobs = [Job(name, [1] * len(stages), product=name) for name in AWKWARD]
    instance = Instance(
        stages,
        jobs,
        unit="minutes",
        start=MONDAY,
        pools=[Pool("a", AWKWARD), Pool("A", ["2"])],
        hours=[Hours(name, [0], time(6), time(20, 0, 30)) for name in AWKWARD],
        downtime=[Downtime(name, 500, 501, name) for name in AWKWARD],
        catalogue=[Product(name, [2] * len(stages)) for name in AWKWARD],
        last_products=[(name, name) for name in AWKWARD],
    )
    plan = Plan(instance).pinned_through(3)
    assert reopened(plan, path) == plan


def test_a_stop_in_the_hour_that_repeats_keeps_its_moment(path):
    start = datetime(2027, 10, 31, 2, 10, fold=1)
    stop = Downtime("Mix", start.replace(minute=20), start.replace(minute=40))
    instance = Instance(["Mix"], [Job("A", [25])], (), "minutes", start, "Europe/Warsaw")
    plan = reopened(Plan(replace(instance, downtime=[stop])), path)
    assert plan.instance.closures(0, 100) == [(10, 30, "")]
    assert plan.instance.clock.at(0).isoformat() == "2027-10-31T02:10:00+01:00"


def test_a_plan_that_uses_nothing_new_stays_as_simple(path):
    save(every_feature(), path)
    simple = openpyxl.load_workbook(path)
    assert simple["Settings"]["B2"].value == 1
    plan = every_feature()
    save(plan.with_instance(replace(plan.instance, due_dates="meet")), path)
    book = openpyxl.load_workbook(path)
    assert (book["Settings"]["B2"].value, book.sheetnames) == (2, simple.sheetnames)
    for name in ("Jobs", "Schedule"):
        assert next(book[name].values) == next(simple[name].values)


def test_a_blank_template_has_every_sheet_to_fill_in(path):
    blank = Plan(Instance(["Mix"], [], due_dates="meet"))
    assert reopened(blank, path) == blank
    assert {"Products", "Machines", "Hours", "Downtime"} < {
        *openpyxl.load_workbook(path).sheetnames
    }


def test_in_format_1_the_new_names_are_the_users(edited):
    plan = Plan(Instance(["Priority", "Earliest start"], [Job("A", [2, 3])]))

    def edit(book):
        book.create_sheet("Hours").append(["Name", "Worked"])
        book.create_sheet("Products").append(["Product", "Price"])

    path = edited(edit, plan)
    assert (read(path).plan, read(path).notes, reason_to_keep(path)) == (plan, (), None)
    save(plan, path)
    assert openpyxl.load_workbook(path)["Hours"]["B1"].value == "Worked"
    before = path.read_bytes()
    with pytest.raises(InputError, match='added sheet "Hours"'):
        save(Plan(replace(plan.instance, due_dates="meet")), path)
    assert path.read_bytes() == before


def test_hours_added_to_format_1_are_pointed_out(edited):
    def edit(book):
        sheet = book.create_sheet("Hours")
        sheet.append(["Machine", "Days", "From", "To"])
        sheet.append(["*", "Mon-Fri", "06:00", "14:00"])

    loaded = read(edited(edit))
    assert loaded.plan == every_feature()
    assert "Format version in sheet Settings to 2" in loaded.notes[0]


def test_what_could_not_be_opened_again_is_not_saved(path, monkeypatch):
    save(every_feature(), path)
    before = path.read_bytes()
    monkeypatch.setattr(limits, "MAX_CHANGEOVER_CELLS", 20)
    entries = [Changeover("Mix", f"P{n}", "*", 1) for n in range(5)]
    with pytest.raises(InputError, match=r"24 cells on sheet Changeovers.*limit is 20"):
        save(Plan(Instance(["Mix"], [], entries)), path)
    assert path.read_bytes() == before
    fitting = Plan(Instance(["Mix"], [], entries[:4]))
    save(fitting, path)
    assert read(path).plan == fitting


def test_the_longest_tables_come_back(path):
    instance = Instance(
        ["Mix"],
        [Job(f"J{n}", [1], priority=most.MAX_PRIORITY) for n in range(most.MAX_JOBS)],
        unit="minutes",
        start=MONDAY,
        hours=[Hours("*", [n % 7], time(6, n % 60), time(22)) for n in range(most.MAX_HOURS)],
        downtime=[Downtime("Mix", 9000 + n, 9001 + n) for n in range(most.MAX_DOWNTIME)],
        catalogue=[Product(f"P{n}", [n]) for n in range(most.MAX_PRODUCTS)],
    )
    assert reopened(Plan(instance), path) == Plan(instance)


def test_the_widest_line_comes_back(path):
    stages = [f"S{k}" for k in range(most.MAX_MACHINES)]
    pools = [Pool.counted(stage, most.MAX_ALL_MACHINES // len(stages)) for stage in stages]
    line = Instance(stages, [Job("A", [1] * len(stages), 3)], pools=pools)
    last = [(machine, "B") for machine in line.all_machines]
    plan = Plan(replace(line, last_products=last)).pinned_through(0)
    assert reopened(plan, path) == plan


def test_the_gantt_sheet_has_a_row_per_machine_and_shades_closed_time(path):
    instance = Instance(
        ["Rest", "Bake"],
        [Job("A", [60, 120], 2), Job("B", [SKIP, 200])],
        unit="minutes",
        start=MONDAY,
        pools=[Pool("Rest", []), Pool("Bake", ["Oven A", "Oven B"])],
        hours=[Hours("Oven A", range(7), time(7), time(22))],
        downtime=[Downtime("Oven B", 180, 300, "Burner")],
    )
    machines = [[None, "Oven A"], [None, "Oven B"], [None, "Oven B"]]
    save(Plan(instance, schedule=Schedule.placed(instance, [0, 0, 1], [0, 0, 300], machines)), path)
    sheet = openpyxl.load_workbook(path)["Gantt"]
    assert sheet["B1"].value.startswith("One column: 2 minutes")
    spans = {
        (sheet.cell(a.min_row, 1).value, 2 * (a.min_col - 2), 2 * (a.max_col - 1)): a.start_cell
        for a in sheet.merged_cells.ranges
        if a.min_row > 3
    }
    assert {place: cell.value for place, cell in spans.items()} == {
        ("Rest", 0, 60): 2,
        ("Oven A", 0, 60): None,
        ("Oven A", 60, 180): "A 1/2",
        ("Oven B", 60, 180): "A 2/2",
        ("Oven B", 180, 300): "Burner",
        ("Oven B", 300, 500): "B",
    }
    shades = [("Oven A", 0, 60), ("Oven A", 60, 180), ("Oven B", 180, 300)]
    assert len({spans[place].fill.fgColor.rgb for place in shades}) == 3


def test_the_summary_leads_with_orders_on_time_and_explains_the_late(path):
    save(every_plant_feature(), path)
    rows = {row[0]: row[1:3] for row in openpyxl.load_workbook(path)["Summary"].values}
    assert (rows["Orders on time"][0], rows["Total lateness"][0]) == ("1 of 2", 27)
    assert rows["Shop"][0] == 27 and "gives way" in rows["Shop"][1]
    assert (rows["Oven B"][0], rows["Bake"][0]) == (135, 370)


def test_the_csv_names_machines_and_leaves_skipped_stages_empty(tmp_path):
    export_csv(every_plant_feature().current, tmp_path / "out.csv")
    header, first, *_, last = (tmp_path / "out.csv").read_text("utf-8-sig").splitlines()
    first, last = (dict(zip(header.split(","), r.split(","), strict=True)) for r in (first, last))
    assert (first["Bake machine"], first["Proof extra"]) == ("Oven B", "7.5")
    assert (last["Mix start"], last["Proof start"]) == ("", "2027-03-29 06:00:00")
    assert (last["Earliest start"], "Proof machine" in last) == ("2027-03-27 05:00:00", False)
