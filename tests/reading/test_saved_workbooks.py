"""Our own workbooks are taken literally, except for what was added to them in Excel."""

from datetime import datetime

import openpyxl
import pytest

from nwfs_engine import SKIP, Instance, Job, Plan, Product, read, save
from tests.reading.files import TABLE, contents, problems, says, with_column, xlsx

TRICKY = Instance(
    ["Due", "Priority", "Mix (h)", "Total"],
    [Job(" a ", [1, 2, 3, 6]), Job("b", [2, 3, 4, 9]), Job("Total", [3, 5, 7, 15])],
)


def edited(tmp_path, cells):
    save(Plan(TRICKY), tmp_path / "saved.xlsx")
    book = openpyxl.load_workbook(tmp_path / "saved.xlsx")
    for address, value in cells.items():
        book["Jobs"][address] = value
    book.save(tmp_path / "saved.xlsx")
    return read(tmp_path / "saved.xlsx")


def test_nothing_is_guessed(tmp_path):
    loaded = edited(tmp_path, {})
    assert (loaded.plan.instance, loaded.notes, loaded.is_ours) == (TRICKY, (), True)


@pytest.mark.parametrize(
    "cells",
    [
        {"I1": "Weight", "I2": 5, "I3": 6, "I4": 2},
        {"I1": "Kokku", "I2": 12, "I3": 18, "I4": 30},
        {"A5": "Kokku", "C5": 3, "E5": 6, "F5": 10, "G5": 14, "H5": 30},
    ],
    ids=["weight column", "total column", "total row"],
)
def test_what_was_added_in_excel_is_judged_and_protects_the_file(tmp_path, cells):
    loaded = edited(tmp_path, cells)
    assert (loaded.plan.instance, loaded.is_ours) == (TRICKY, False)
    assert says(loaded.notes, "was left")


def test_a_machine_added_in_excel_is_read(tmp_path):
    loaded = edited(tmp_path, {"I1": "Pack", "I2": 5, "I3": 6, "I4": 2})
    assert (loaded.plan.instance.machines[-1], loaded.is_ours) == ("Pack", True)


def test_a_filled_in_template_keeps_odd_machines_but_not_sums(tmp_path):
    jobs = [["Job", "Mix", "Anna", "Bake"], *TABLE[1:]]
    typed = [*with_column("Kokku", [87, 44, 100, 51], table=jobs), ["Kokku", 42, 158, 82, 282]]
    loaded = read(xlsx(tmp_path, Jobs=typed, Settings=[["Format version", 1]]))
    assert contents(loaded) == jobs


@pytest.mark.parametrize("title", ["Priority", "Total", "Weight"])
def test_a_filled_in_template_takes_no_known_figure_for_a_machine(tmp_path, title):
    typed = with_column(title, [1, 3, 2, 1])
    loaded = read(xlsx(tmp_path, Jobs=typed, Settings=[["Format version", 1]]))
    assert contents(loaded) == TABLE
    assert says(loaded.notes, title, "unused")


def test_a_due_date_that_lost_its_format_is_pointed_out(tmp_path):
    assert says(edited(tmp_path, {"D2": 46448}).notes, "lost their format", "D2")


def test_a_product_typed_with_a_stray_space_is_pointed_out(tmp_path):
    typed = with_column("Product", ["Dark", "Dark ", "Light", "Light"], at=1)
    loaded = read(xlsx(tmp_path, Jobs=typed, Settings=[["Format version", 1]]))
    assert says(loaded.notes, '"Dark "', "different products")


def test_the_start_may_be_typed_as_any_clear_date(tmp_path):
    settings = [["Time unit", "min"], ["Start", "25.03.2027 6:00"]]
    loaded = read(xlsx(tmp_path, Jobs=TABLE, Settings=settings))
    assert loaded.plan.instance.start == datetime(2027, 3, 25, 6)


def test_other_peoples_settings_and_schedule_sheets_are_left_alone(tmp_path):
    schedule = [["Job", "Pinned"], ["Bun", "maybe"]]
    loaded = read(xlsx(tmp_path, TABLE, Settings=[["Start", "Monday"]], Schedule=schedule))
    assert (contents(loaded), loaded.plan.schedule) == (TABLE, None)


JOBS = ["Job", "Product", "Quantity", "Earliest start", "Due", "Priority", "Mix", "Hold"]
PRODUCTS = [["Product", "Batch size", "Hold", "Mix"], ["Rye", 40, "skip", 12], ["Bun", None, 5, 7]]


def typed(tmp_path, *jobs, version=2, **sheets):
    sheets = {"Jobs": [JOBS, *jobs], "Products": PRODUCTS} | sheets
    return xlsx(
        tmp_path, **sheets, Settings=[["Format version", version], ["Time unit", "minutes"]]
    )


def test_format_2_as_typed_in_excel(tmp_path):
    loaded = read(
        typed(
            tmp_path,
            ["A", "Rye", 100, "1:30", 200, 3],
            ["B", "Bun", 2, *[None] * 4, "skip"],
            ["Bun"],
        )
    )
    assert loaded.plan.instance.jobs == (
        Job("A", [12, SKIP], 3, "Rye", 200, False, 90, 3, [True, True], 100),
        Job("B", [7, SKIP], 2, "Bun", inherits=[True, False]),
        Job("Bun", [7, 5], inherits=[True, True]),
    )
    assert loaded.plan.instance.catalogue == (
        Product("Rye", [12, SKIP], 40),
        Product("Bun", [7, 5]),
    )


def test_jobs_need_no_columns_of_times_beside_a_list_of_products(tmp_path):
    loaded = read(typed(tmp_path, Jobs=[["Job", "Product"], ["A", "Bun"]]))
    assert contents(loaded) == [["Job", "Hold", "Mix"], ["A", 5, 7]]


def test_a_typed_job_of_format_2_is_no_total_by_chance(tmp_path):
    jobs = [
        [name, *[None] * 5, *times]
        for name, *times in [("Rye", 1, 2), ("Bun", 3, 4), ("Loaf", 4, 6)]
    ]
    assert len(read(typed(tmp_path, *jobs)).plan.instance.jobs) == 3


def test_every_bad_cell_of_format_2_is_named(tmp_path):
    jobs = [
        ["A", "Rye", 1, None, None, 1.5, "skip"],
        ["B", "Pita", 1, "soon", None, "high", 4],
        ["C", "Bun", 1, datetime(2027, 3, 1), None, -1],
    ]
    found = problems(
        typed(tmp_path, *jobs, Products=[*PRODUCTS, ["Bun", 0, 1, 1], ["Naan", 1, "x"]])
    )
    for phrases in [
        ('"Jobs", cell A2', "skips every stage"),
        *((f'"Jobs", cell F{row}', "priority", "whole number") for row in (2, 3, 4)),
        ('"Jobs", cell D3', "earliest start"),
        ('"Jobs", cell H3', "is empty", "not listed"),
        ('"Jobs", cell D4', "needs a start"),
        ('"Products", cell A4', "twice"),
        ('"Products", cell B4', "batch size"),
        ('"Products", cell C5', "not a number"),
        ('"Products", cell D5', "is empty"),
    ]:
        assert says(found, *phrases), phrases


def test_in_format_1_none_of_the_new_names_is_special(tmp_path):
    plan = Plan(
        Instance(
            ["Earliest start", "Priority"], [Job("skip", [5, 2]), Job("_x0041_x0042_", [7, 3])]
        )
    )
    save(plan, tmp_path / "saved.xlsx")
    assert read(tmp_path / "saved.xlsx").plan == plan
    found = problems(typed(tmp_path, ["A", "Rye", 1, 5, 9, 2, "skip"], version=1))
    assert says(found, "G2", "not a number")


@pytest.mark.parametrize(
    "rearranged",
    [
        lambda rows: [["Week 12"], [], *([None, *row] for row in rows)],
        lambda rows: [row[::-1] for row in rows],
    ],
    ids=["moved", "reversed"],
)
def test_a_rearranged_sheet_of_format_2_keeps_its_products(tmp_path, rearranged):
    jobs = rearranged([["Job", "Product", "Mix"], ["A", "bun ", None]])
    loaded = read(typed(tmp_path, Jobs=jobs, Products=rearranged([["Product", "Mix"], ["Bun", 7]])))
    assert loaded.plan.instance.jobs == (Job("A", [7], product="Bun", inherits=[True]),)
    assert not loaded.is_ours
