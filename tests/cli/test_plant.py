"""Real lines from the command line, and what a nightly script does."""

from dataclasses import replace
from datetime import datetime, time
from pathlib import Path

import openpyxl
import pytest

from nwfs_engine import Hours, Instance, Job, Plan, Pool, Product, Schedule, read, save
from nwfs_engine._cli import main
from tests.plant_reference import Plant
from tests.saving.plans import every_plant_feature

QUICK = ("--json", "--threads", 1, "--time-limit", 0.2)


@pytest.fixture
def monday(tmp_path):
    """Rye runs from 06:00, 07:00 and 08:00, and the buns from 09:00."""
    products = [Product("Rye", [20, 60], 80), Product("Bun", [10, 30])]
    jobs = [Job("Shop", [20, 60], 3, "Rye", pieces=240), Job("Hotel", [10, 30], 1, "Bun", 200)]
    instance = Instance(
        ["Mix", "Bake"],
        jobs,
        unit="minutes",
        start=datetime(2027, 3, 1, 6),
        time_zone="UTC",
        pools=[Pool("Bake", ["Oven A", "Oven B"])],
        hours=[Hours("*", range(5), time(6), time(14))],
        catalogue=products,
    )
    machines = [["Mix", "Oven A"]] * 4
    schedule = Schedule.placed(instance, [0, 0, 0, 1], [0, 60, 120, 190], machines)
    save(Plan(instance, schedule=schedule), tmp_path / "monday.xlsx")
    return tmp_path / "monday.xlsx"


def test_inspect_shows_the_whole_line(nwfs, tmp_path):
    save(every_plant_feature(), path := tmp_path / "plan.xlsx")
    answer = nwfs("inspect", path, "--json").json
    assert answer["stages"][1:3] == [
        {"name": "Proof", "machines": []},
        {"name": "Bake", "machines": ["Oven A", "Oven B"]},
    ]
    assert answer["products"][0] == {"name": "Rye", "times": [12, 40, 45, None], "batch_size": 80}
    assert (answer["jobs"][2]["times"][0], answer["jobs"][1]["priority"]) == (None, 3)
    assert answer["jobs"][2]["earliest_start"] == "2027-03-27T05:00:00"
    assert answer["hours"][0] == {"machine": "*", "days": "Mon-Fri", "from": "06:00", "to": "22:00"}
    assert [*answer["downtime"][0].values()] == ["Oven A", 60, 90, "Burner", False]
    assert (answer["last_products"], answer["due_dates"]) == ({"Oven A": "Bun"}, "meet")
    text = " ".join(nwfs("inspect", path).out.split())
    assert "Proof none needed" in text and "Oven B Mon, Wed-Fri 16:30 02:00" in text


def test_due_dates_steer_only_when_asked(nwfs, tmp_path):
    path = tmp_path / "orders.csv"
    path.write_text("Job,Due,Mix,Bake\nQuick,100,1,10\nUrgent,11,10,1\n")
    shown = nwfs("solve", path, *QUICK, "--max-mct", "none").json
    assert (shown["total_lateness"], shown["lateness_bound"], shown["makespan"]) == (1, None, 12)
    met = nwfs("solve", path, *QUICK, "--due-dates", "meet").json
    assert (met["total_lateness"], met["lateness_bound"], met["makespan"]) == (0, 0, 21)
    assert (met["sequence"][0]["machines"], met["late_orders"]) == (["Mix", "Bake"], [])


def test_a_late_order_is_explained(nwfs, tmp_path):
    path = tmp_path / "orders.csv"
    path.write_text("Job,Due,Mix,Bake\nQuick,100,1,10\nUrgent,8,10,1\n")
    text = " ".join(nwfs("solve", path, *QUICK[1:], "--due-dates", "meet").out.split())
    assert "Urgent 3 It would be late even if it ran first, ending at 11." in text
    assert "Orders on time 1 of 2 Total lateness 3" in text


def test_a_breakdown_names_the_running_job_and_can_make_it_again(nwfs, monday):
    words = ["--pin-until", "07:30", "--down", "oven a", "07:30", "11:00"]
    kept = nwfs("solve", monday, *QUICK, *words)
    assert '"Shop 2/3" has started, and needs "Oven A"' in kept.err
    run = nwfs("solve", monday, *QUICK, *words, "--make-again", "Shop 2/3", "--output", monday)
    first, *rest = run.json["sequence"]
    assert (first["start"], first["pinned"], "has started" in run.err) == (0, True, False)
    assert all(unit["start"] >= 90 and not unit["pinned"] for unit in rest)
    assert all(unit["machines"][1] == "Oven B" for unit in rest)
    plan = read(monday).plan
    assert plan.schedule.job_starts.tolist() == [unit["start"] for unit in run.json["sequence"]]
    assert plan.instance.closures(1, 400) == [(90, 300, "")]
    assert len(nwfs("inspect", monday, "--json", *words).json["downtime"]) == 1


def test_a_day_of_downtime_is_the_whole_day(nwfs, monday):
    stop = nwfs("inspect", monday, "--json", "--down", "*", "2027-03-02", "2027-03-02").json
    assert [*stop["downtime"][0].values()][1:3] == ["2027-03-02T00:00:00", "2027-03-03T00:00:00"]


def test_the_nightly_run(nwfs, monday, tmp_path):
    book = openpyxl.load_workbook(monday)
    book.create_sheet("Notes")["A1"] = "ring the mill"
    book.save(monday)
    before, tuesday = monday.read_bytes(), tmp_path / "tuesday.xlsx"
    (orders := tmp_path / "new.csv").write_text("Order,Product,Quantity\nMarket,Rye,100\n")
    words = ["--new-plan-from", "07:30", "--add-orders", orders, "--output", tuesday]
    run = nwfs("solve", monday, *QUICK, *words)
    plan = read(tuesday).plan
    instance = plan.instance
    assert [(job.name, job.quantity) for job in instance.jobs] == [
        ("Shop", 2),
        ("Hotel", 1),
        ("Market", 2),
    ]
    assert (instance.start.hour, instance.resume_at, len(instance.pins)) == (7, 30, 1)
    assert dict(instance.last_products) == {"Mix": "Rye", "Oven A": "Rye"}
    assert (run.json["moved"]["added"], run.json["moved"]["removed"]) == (2, [])
    assert monday.read_bytes() == before
    assert openpyxl.load_workbook(tuesday)["Notes"]["A1"].value == "ring the mill"
    Plant(replace(instance, due_dates="show")).replay(plan.schedule)


def test_the_same_time_of_day_moves_on_a_day_each_night(nwfs, monday):
    answer = nwfs("inspect", monday, "--json", "--new-plan-from", "06:00").json
    assert (answer["start_time"], answer["jobs"]) == ("2027-03-02T06:00:00+00:00", [])


def test_orders_are_replaced_on_the_same_line(nwfs, monday, tmp_path):
    (orders := tmp_path / "new.csv").write_text("Order,Product,Quantity\nCafé,Bun,2\n", "utf-8")
    answer = nwfs("inspect", monday, "--json", "--replace-orders", orders).json
    assert [(job["name"], job["times"]) for job in answer["jobs"]] == [("Café", [10, 30])]
    assert (len(answer["products"]), len(answer["hours"])) == (2, 1)


def test_solving_again_keeps_the_saved_order_among_equals(nwfs, tmp_path):
    instance = Instance(["Mix"], [Job(name, [5]) for name in "ABCDE"])
    save(Plan(instance, schedule=Schedule(instance, [3, 1, 4, 0, 2])), tmp_path / "plan.xlsx")
    assert nwfs("solve", tmp_path / "plan.xlsx", *QUICK).json["moved"] is None


def test_hours_with_no_start_take_it_from_the_option(nwfs, monday):
    book = openpyxl.load_workbook(monday)
    book["Settings"]["B4"] = None
    book.save(monday)
    assert "need a Start" in nwfs("inspect", monday).err
    assert nwfs("inspect", monday, "--start", "2027-03-01 06:00").status == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--down", "Oven", "1h", "2h"], 'no machine or stage "Oven". Did you mean "Oven'),
        (["--down", "Mix", "2h", "1h"], "To before its From"),
        (["--down", "Mix", "soon", "1h"], "--down: the value"),
        (["--make-again", "Hotel"], 'no pinned job "Hotel"'),
        (["--new-plan-from", "2027-02-01 06:00"], "before the start"),
        (["--new-plan-from", "07:30", "--output", "monday.xlsx"], "Give --output a new name"),
        (["--add-orders", "none.csv"], 'The orders in "none.csv" cannot be used'),
    ],
)
def test_bad_options_are_named(nwfs, monday, monkeypatch, words, message):
    monkeypatch.chdir(monday.parent)
    run = nwfs("solve", monday, *words)
    assert (run.status, run.out) == (2, "")
    assert message in run.err


def test_printing_is_handed_to_the_caller(nwfs):
    asked = []
    words = ["print", "plan.xlsx", "--pdf", "plan.pdf"]
    assert main(words, print_pdf=lambda *paths: asked.append(paths) or 130) == 130
    assert asked == [(Path("plan.xlsx"), Path("plan.pdf"))]
    assert "cannot print" in nwfs(*words).err


@pytest.mark.parametrize(
    ("words", "quantity", "times"),
    [
        (["--blanks-as-skip"], 4, [2, None]),
        (["--blanks-as-zero", "--quantity", "lot"], 1, [8, 0]),
        (["--blanks-as-zero", "--batch-size", 3], 2, [2, 0]),
        (["--blanks-as-zero", "--unit", "minutes", "--unit-of", "Mix=hours"], 4, [120, 0]),
    ],
)
def test_import_choices_reach_the_reader(nwfs, tmp_path, words, quantity, times):
    (path := tmp_path / "orders.csv").write_text("Job,Quantity,Mix,Bake\nA,4,2,\nB,1,3,5\n")
    job = nwfs("inspect", path, "--json", *words).json["jobs"][0]
    assert (job["quantity"], job["times"]) == (quantity, times)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--down", "Bake", "2027-03-02", "2027-03-01"], "To before its From"),
        (["--down", "Bake", "0001-01-01", "12:00"], "--down: the value must lie in the years"),
        (["--down", "Bake", "1000000000", "12:00"], "after the year 2999"),
        (["--pin-until", "0001-01-01"], "--pin-until: the value must lie in the years"),
    ],
)
def test_impossible_dates_are_refused(nwfs, monday, words, message):
    run = nwfs("inspect", monday, *words)
    assert run.status == 2 and message in run.err


def test_a_sheet_whose_name_the_plan_now_needs_is_refused_before_the_search(nwfs, workbook):
    book = openpyxl.load_workbook(workbook)
    book.create_sheet("Hours").append(["Ann", 38])
    book.save(workbook)
    run = nwfs("solve", workbook, "--down", "Mix", 500, 600, "--output", workbook, *QUICK)
    assert (run.status, run.out) == (2, "")
    assert 'added sheet "Hours"' in run.err
