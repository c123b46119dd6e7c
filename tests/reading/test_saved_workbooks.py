"""Our own workbooks are taken literally, except for what was added to them in Excel."""

from datetime import datetime

import openpyxl
import pytest

from nwfs_engine import Instance, Job, Plan, read, save
from tests.reading.files import TABLE, contents, says, with_column, xlsx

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
