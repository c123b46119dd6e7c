"""Rows and columns that are something other than jobs and times."""

import json
from datetime import datetime

import pytest
from openpyxl.styles import Font

from nwfs_engine import SKIP, read
from nwfs_engine._cli import main
from tests.reading.files import (
    HEADER,
    ROWS,
    TABLE,
    contents,
    csv,
    problems,
    says,
    transposed,
    with_column,
    xlsx,
)


@pytest.mark.parametrize("at", [1, 5])
@pytest.mark.parametrize(
    "label",
    [
        "No. of machines",
        "Anzahl Maschinen",
        "Nº de máquinas",
        "Machines",
        "设备数量",
        "Jumlah mesin",
    ],
)
def test_a_row_of_machine_counts(tmp_path, label, at):
    table = [*TABLE[:at], [label, 1, 3, 1], *TABLE[at:]]
    for rows in (table, transposed(table)):
        loaded = read(csv(tmp_path, rows))
        assert contents(loaded) == TABLE
        assert loaded.plan.instance.machines_at(1) == ("Proof 1", "Proof 2", "Proof 3")


def test_a_count_of_0_names_its_cell(tmp_path):
    assert says(problems(csv(tmp_path, [*TABLE, ["Machines", 1, 0, 1.5]])), "C6", '"Proof"')


@pytest.mark.parametrize(
    "label", ["Setup time", "Rüstzeit", "Tiempo de preparación", "Changeover (h)"]
)
def test_a_row_of_setup_times(tmp_path, label):
    loaded = read(csv(tmp_path, [HEADER, [label, 5, 0, 2], *ROWS]), unit="minutes")
    scale = 60 if "(h)" in label else 1
    assert contents(loaded) == TABLE
    assert [(str(entry), entry.time / scale) for entry in loaded.plan.instance.changeovers] == [
        ("Mix: * → *", 5),
        ("Bake: * → *", 2),
    ]


def test_a_row_of_small_numbers_is_asked_about_and_a_choice_wins(tmp_path):
    path = csv(tmp_path, [*TABLE, ["Pinkide arv", 1, 2, 1]])
    assert says(problems(path), "A6", "number of machines")
    assert len(read(path, rows={"6": "machines"}).plan.instance.all_machines) == 4
    assert len(read(path, rows={"Pinkide arv": "job"}).plan.instance.jobs) == 5
    table = [*TABLE, ["Total", 42, 158, 82], ["Setup", 5, 5, 5]]
    rows = {"total": "job", "setup": "job", "Rye": "ignore"}
    assert contents(read(csv(tmp_path, table), rows=rows)) == [HEADER, *table[2:]]
    assert says(problems(path, rows={"Nope": "job"}), 'no row "Nope"')


@pytest.mark.parametrize("names", [[0, 0], [5, 6], ["-", "-"]])
def test_the_unused_rows_of_a_template(tmp_path, names):
    assert contents(read(csv(tmp_path, [*TABLE, *([name, 0, 0, 0] for name in names)]))) == TABLE


def test_equal_rows_do_not_make_a_machine_a_sum(tmp_path):
    table = [
        ["Job", "Saag", "Puur", "Press", "Ahi"],
        ["A", 4, 5, 6, 8],
        *([name, 1, 3, 4, 6] for name in "BCDE"),
    ]
    assert contents(read(csv(tmp_path, table))) == table


def test_a_column_unlike_its_numbered_neighbours_is_no_machine(tmp_path):
    table = [["Job", "Pink 1", "Pink 2", "Pink 3"], *ROWS]
    assert contents(read(csv(tmp_path, with_column("Hulk", [10, 20, 15, 30], 1, table)))) == table
    ovens = [["Job", "Segu", "Oven 1", "Oven 2"], *ROWS]
    assert contents(read(csv(tmp_path, ovens))) == ovens


def test_a_word_for_both_quantity_and_total_goes_by_its_numbers(tmp_path):
    for figures, quantity in (([87, 44, 100, 51], 1), ([8, 4, 10, 5], 8)):
        assert (
            read(csv(tmp_path, with_column("Jumlah", figures))).plan.instance.jobs[0].quantity
            == quantity
        )


def test_columns_numbered_from_0(tmp_path):
    loaded = read(csv(tmp_path, [[0, 1, 2], *(row[1:] for row in ROWS)]))
    assert [row[1:] for row in contents(loaded)] == [["0", "1", "2"], *(row[1:] for row in ROWS)]


def test_a_line_that_gives_the_size(tmp_path):
    square = csv(tmp_path, [[3, 3], *(row[1:] for row in ROWS[:3])], " ")
    assert says(problems(square), "--jobs-in")
    assert contents(read(square, jobs_in="rows"))[1] == ["J1", 12, 45, 30]
    assert contents(read(square, jobs_in="columns"))[1] == ["J1", 12, 8, 15]
    assert len(contents(read(csv(tmp_path, [[4, 2], *(row[1:3] for row in ROWS)], " ")))) == 5


def test_struck_through_rows_get_a_note(tmp_path):
    loaded = read(
        xlsx(tmp_path, TABLE, lambda sheet: setattr(sheet["A3"], "font", Font(strike=True)))
    )
    assert contents(loaded) == TABLE
    assert says(loaded.notes, "Struck through", "Row 3")


@pytest.mark.parametrize(
    ("start", "priority"),
    [("Earliest start", "Priority"), ("release_date", "Priorität"), ("Frühester Start", "優先度")],
)
def test_earliest_starts_and_priorities_are_used_with_a_note(tmp_path, start, priority):
    table = with_column(priority, [3, None, 2, 1], table=with_column(start, [0, 30, None, "1h"]))
    loaded = read(csv(tmp_path, table), unit="minutes")
    assert [(j.earliest_start, j.priority) for j in loaded.plan.instance.jobs] == [
        (0, 3),
        (30, 1),
        (None, 2),
        (60, 1),
    ]
    assert says(loaded.notes, start, "earliest start") and says(loaded.notes, priority, "higher")


def test_dates_as_earliest_starts_give_the_plan_a_start(tmp_path):
    path = csv(tmp_path, with_column("Not before", ["2027-03-02", "2027-03-01 08:00", None, None]))
    assert read(path).plan.instance.start == datetime(2027, 3, 1, 8)
    assert says(read(path).notes, "read as minutes")
    assert read(path, start=datetime(2027, 2, 1)).plan.instance.start == datetime(2027, 2, 1)


def test_priorities_in_words_are_left_unused(tmp_path):
    assert says(read(csv(tmp_path, with_column("Priority", [*"ABAC"]))).notes, "Priority", "unused")


@pytest.mark.parametrize("blank", [None, "-", "–"])
def test_a_blank_or_a_dash_can_skip_the_stage(tmp_path, blank):
    path = csv(tmp_path, [*TABLE, ["Pita", "Skip", blank, 9]])
    assert says(problems(path), "--blanks-as-skip")
    assert contents(read(path, blanks_as_skip=True))[-1] == ["Pita", SKIP, SKIP, 9]


@pytest.mark.parametrize("title", ["Setup Bake", "Bake setup (min)"])
def test_a_column_of_setup_times_for_one_stage(tmp_path, title):
    loaded = read(csv(tmp_path, with_column(title, [20, 0, 0, 0], at=3)))
    assert contents(loaded) == TABLE
    entries = {str(entry): entry.time for entry in loaded.plan.instance.changeovers}
    assert entries == {"Bake: * → Rye": 20, "Bake: Rye → Rye": 0}


def test_a_row_is_given_its_use_on_the_command_line(tmp_path, capsys):
    path = csv(tmp_path, [*TABLE, ["Pinkide arv", 1, 2, 1]])
    assert main(["inspect", str(path), "--row", "Pinkide arv=machines", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["stages"][1]["machines"] == ["Proof 1", "Proof 2"]
