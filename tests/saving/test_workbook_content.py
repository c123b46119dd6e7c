import csv
from datetime import datetime

import openpyxl
import pytest

from nwfs_engine import Instance, Job, Plan, random_instance, save
from nwfs_engine._files.csv_export import export_csv
from tests.reference import simulate
from tests.saving.plans import every_feature


@pytest.fixture
def saved(tmp_path):
    def save_and_open(plan):
        save(plan, tmp_path / "plan.xlsx")
        return openpyxl.load_workbook(tmp_path / "plan.xlsx")

    return save_and_open


def test_every_sheet_is_set_up_for_screen_and_paper(saved):
    book = saved(every_feature())
    assert book.sheetnames == ["Jobs", "Changeovers", "Settings", "Schedule", "Gantt", "Summary"]
    assert all(sheet.freeze_panes and sheet.print_title_rows for sheet in book)


def test_names_are_text_cells_everywhere(saved):
    book = saved(Plan(Instance(["#N/A"], [Job("=1+1", [5])])))
    found = {
        (sheet.title, cell.data_type)
        for sheet in book
        for row in sheet.rows
        for cell in row
        if cell.value in ("=1+1", "#N/A")
    }
    assert found == {(title, "s") for title in ("Jobs", "Schedule", "Gantt", "Summary")}


def test_the_schedule_has_the_simulated_times(saved):
    plan = Plan(random_instance(6, 3))
    _, *rows = saved(plan)["Schedule"].values
    assert [(row[3], row[-1]) for row in rows] == simulate(plan.instance, plan.current.rows)


def test_clock_times_skip_the_lost_hour(saved):
    header, first, second, *_ = saved(every_feature())["Schedule"].values
    finish = header.index("Total finish")
    assert (first[finish], second[finish]) == (
        datetime(2027, 3, 28, 1, 42),
        datetime(2027, 3, 28, 3, 27),
    )


def test_gantt_bars_are_to_scale(saved):
    sheet = saved(Plan(Instance(["Mix", "Bake"], [Job("A", [100, 200]), Job("B", [200, 100])])))[
        "Gantt"
    ]
    bars = {
        (sheet.cell(area.min_row, 1).value, area.start_cell.value): (
            area.min_col - 2,
            area.max_col - 1,
        )
        for area in sheet.merged_cells.ranges
        if sheet.cell(area.min_row, 1).value
    }
    assert sheet["B1"].value.startswith("One column: 2 ")
    assert bars == {
        ("Mix", "A"): (0, 50),
        ("Bake", "A"): (50, 150),
        ("Mix", "B"): (50, 150),
        ("Bake", "B"): (150, 200),
    }


def test_a_schedule_beyond_the_calendar_is_saved_in_numbers(saved):
    instance = Instance(["M"], [Job("A", [10**9])], unit="hours", start=datetime(2027, 1, 1))
    assert saved(Plan(instance))["Schedule"]["E2"].value == 10**9


@pytest.mark.parametrize(("decimal_comma", "lateness"), [(False, "1.5"), (True, "1,5")])
def test_csv_export(tmp_path, decimal_comma, lateness):
    jobs = [Job("=1+1", [30, 10], due=38.5), Job("Żytni", [5, 5], 2)]
    instance = Instance(["Mix", "Bake"], jobs, unit="minutes", start=datetime(2027, 3, 1, 6))
    export_csv(Plan(instance).current, tmp_path / "out.csv", decimal_comma)
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file, delimiter=";" if decimal_comma else ","))
    assert [row["Job"] for row in rows] == ["'=1+1", "Żytni 1/2", "Żytni 2/2"]
    assert (rows[0]["Bake finish"], rows[0]["Late by"]) == ("2027-03-01 06:40:00", lateness)


@pytest.mark.parametrize(
    ("name", "quantity", "written"),
    [
        ("4711", 2, "'4711 1/2"),
        ("4711", 1, "4711"),
        ("007", 1, "'007"),
        ("3-4", 1, "'3-4"),
        ("12E3", 1, "'12E3"),
        ("May", 2, "'May 1/2"),
        ("400638133393101", 1, "'400638133393101"),
        ("Marble", 2, "Marble 1/2"),
    ],
)
def test_csv_names_do_not_turn_into_numbers_or_dates(tmp_path, name, quantity, written):
    export_csv(Plan(Instance(["Mix"], [Job(name, [5], quantity)])).current, tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text("utf-8").splitlines()[1].split(",")[1] == written
