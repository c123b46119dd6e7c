import pytest
from hypothesis import given
from hypothesis import strategies as st

from nwfs_engine import InputError, read
from tests.reading.files import (
    HEADER,
    ROWS,
    TABLE,
    contents,
    csv,
    load_text,
    problems,
    says,
    transposed,
    with_column,
    xlsx,
)

SUMS = [42, 158, 82]
ROW_SUMS = [87, 44, 100, 51]
FINISHES = [HEADER, ["Bun", 7, 40, 51], ["Rye", 19, 64, 94], ["Bagel", 44, 64, 110]]


def beside(left, right, gap=1):
    right = [*right, *[[]] * (len(left) - len(right))]
    return [[*a, *[None] * gap, *b] for a, b in zip(left, right, strict=True)]


# Each layout of TABLE, and a phrase of the note that it must get.
LAYOUTS = {
    "title": ([["Bakery, week 12"], *TABLE], "A2:D6"),
    "details above": ([["Plant", "Leeds"], ["Week", 12], [], *TABLE], "A4:D8"),
    "details right above": ([["Week", 12], *TABLE], "A2:D6"),
    "offset": ([[], [], *([None, None, *row] for row in [["Plan"], *TABLE])], "C4:F8"),
    "notes below": ([*TABLE, [], ["Oven 2 is down until 10"], ["Shift length", 480]], "A1:D5"),
    "note right below": ([*TABLE, ["Checked by Anna."]], "Row 6"),
    "sections": ([HEADER, ["Early"], *ROWS[:2], ["Late"], *ROWS[2:]], '"Late"'),
    "repeated header": ([*TABLE[:3], HEADER, *ROWS[2:]], "repeated"),
    "same table alongside": (beside(TABLE, FINISHES), "F1:I4"),
    "alongside with no gap": (beside(TABLE, FINISHES, gap=0), "E1:H4"),
    "other table alongside": (beside(TABLE, [["Baker", "Hours"], ["Ann", 8], ["Bo", 6]]), "F1:G3"),
    "second table below": ([*TABLE, [], *FINISHES], "A7:D10"),
    "jobs in columns": (transposed(TABLE), "Each column was read as a job"),
    "running numbers": (with_column("Lfd.", [1, 2, 3, 4], at=0), "Column A"),
    "order numbers": (with_column("Xq", [47110, 47190, 46500, 48000], at=0), "Column A"),
    "total row": ([*TABLE, ["Σύνολα", *SUMS]], "sum up"),
    "total row, no label": ([*TABLE, [], [None, *SUMS]], "Row 7"),
    "total row on top": ([HEADER, ["Kokku", *SUMS], *ROWS], "Row 2"),
    "stale total row": ([*TABLE, ["TOTAL", 1, 2, 3]], "Row 6"),
    "unsaved total row": ([*TABLE, ["Kokku", *(f"=SUM({c}2:{c}5)" for c in "BCD")]], "Row 6"),
    "subtotals": (
        [*TABLE[:3], ["Kopā", 20, 65, 46], *ROWS[2:], ["Kopā", 22, 93, 36], ["Viso", *SUMS]],
        "Row 8",
    ),
    "average row": ([*TABLE, ["Keskmine", 10.5, 39.5, 20.5]], "Row 6"),
    "total column": (with_column("Kokku", ROW_SUMS), "sum of other times"),
    "total column first": (with_column("Kokku", ROW_SUMS, at=1), "sum of other times"),
    "total column with a slip": (with_column("Kokku", [87, 44, 90, 51]), "sum of other times"),
    "total in hours": (with_column("Kokku", [1.45, 0.73, 1.67, 0.85]), "sum of other times"),
    "both totals": ([*with_column("Viso", ROW_SUMS), ["Viso", *SUMS, 282]], "Column E"),
    "totals, jobs in columns": (
        transposed([*with_column("Viso", ROW_SUMS), ["Viso", *SUMS, 282]]),
        "Row 5",
    ),
    "formulas filled down": ([*TABLE, [None, 0, 0, 0]], "Row 6"),
    "text column": (with_column("Xq", ["a", "b", "a", "c"], at=2), "it holds text"),
    "dates": (with_column("Xq", ["2027-03-01"] * 4), "it holds dates"),
    **{
        title: (with_column(title, [3, 1, 2, 2], at=at), f'"{title}") was left unused')
        for at, title in enumerate(["CUSTOMER", "order_date", "Weight (kg)", "rank"], 1)
    },
    **{
        title: (with_column(title, [3, 1, 2, 2]), f'"{title}") was left unused')
        for title in ["Gewicht", "Waga", "SaleValue", "Цена", "単価", "Packing cost"]
    },
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_gives_the_clean_table_and_a_note(tmp_path, name):
    rows, phrase = LAYOUTS[name]
    loaded = read(xlsx(tmp_path, rows))
    assert contents(loaded) == TABLE
    assert says(loaded.notes, phrase)


@pytest.mark.parametrize(
    "rows",
    [
        [HEADER, [], ROWS[0], [], [], *ROWS[1:]],
        with_column(None, [None] * 4, at=2),
        [["Job", "Machines"], [None, *HEADER[1:]], *ROWS],
        [HEADER, [None, "-", "-", "-"], *ROWS],
        [[None, *HEADER[1:]], *ROWS],
    ],
    ids=["empty rows", "empty column", "two heading rows", "dashes", "empty corner"],
)
def test_spacing_and_headings(tmp_path, rows):
    assert contents(read(xlsx(tmp_path, rows))) == TABLE


def test_merged_title_and_merged_names(tmp_path):
    def merge(sheet):
        sheet.merge_cells("A1:D1")
        sheet.merge_cells("A3:A4")

    loaded = read(xlsx(tmp_path, [["Week 12"], *TABLE], merge))
    assert [row[0] for row in contents(loaded)[1:]] == ["Rye", "Rye (2)", "Brioche", "Bun"]


def test_cover_sheets_are_passed_over_and_any_sheet_can_be_chosen(tmp_path):
    cover = [["Production plan"], ["Version", 3], ["Week", 12]]
    path = xlsx(tmp_path, Cover=cover, Empty=[], Plan=TABLE, Later=FINISHES)
    assert contents(read(path)) == TABLE
    assert says(read(path).notes, "other sheets", '"Later"')
    assert contents(read(path, sheet="later")) == FINISHES
    assert says(problems(path, sheet="Nope"), '"Nope"', '"Cover", "Empty"')


def test_hidden_rows_and_columns_are_included_and_reported(tmp_path):
    def hide(sheet):
        sheet.row_dimensions[3].hidden = sheet.column_dimensions["C"].hidden = True

    loaded = read(xlsx(tmp_path, TABLE, hide))
    assert contents(loaded) == TABLE
    assert says(loaded.notes, "Hidden", "Row 3", '"Proof"')


@pytest.mark.parametrize(
    ("first_column", "names"),
    [
        ([], ["J1", "J2", "J3", "J4"]),
        ([1, 2, 3, 4], ["1", "2", "3", "4"]),
        ([4711, 4650, 4790, 4800], ["4711", "4650", "4790", "4800"]),
        (["a", "b", "c", "d"], ["a", "b", "c", "d"]),
    ],
)
def test_no_header(tmp_path, first_column, names):
    rows = [[*first_column[i : i + 1], *row[1:]] for i, row in enumerate(ROWS)]
    loaded = read(csv(tmp_path, rows))
    jobs = [[name, *row[1:]] for name, row in zip(names, ROWS, strict=True)]
    assert contents(loaded) == [["Job", "M1", "M2", "M3"], *jobs]
    assert says(loaded.notes, "No headings")


def test_numbers_as_headings(tmp_path):
    table = [["Job", "1", "2", "3"], *ROWS]
    assert contents(read(csv(tmp_path, table))) == table
    orders = [["Machine", 4711, 4712, 4790], ["A", 12, 8, 5], ["B", 45, 20, 9]]
    assert contents(read(xlsx(tmp_path, orders)))[:2] == [["Job", "A", "B"], ["4711", 12, 45]]


@pytest.mark.parametrize(
    "title", ["Weighing", "Mould release", "Weight check", "Cut to length", "Label", "Hold", "Xq"]
)
def test_machines_whose_names_sound_like_something_else(tmp_path, title):
    table = with_column(title, [5, 9, 4, 8], at=1)
    assert contents(read(xlsx(tmp_path, table))) == table


def test_numbered_machines_and_jobs_are_no_totals_by_chance(tmp_path):
    table = [["Job", "M1", "M2", "M3"], ["J1", 1, 2, 3], ["J2", 2, 1, 3], ["J3", 3, 3, 6]]
    assert contents(read(csv(tmp_path, table))) == table


def test_a_column_unlike_the_numbered_machines_is_left_unused(tmp_path):
    table = [["Job", "M1", "M2", "M3"], *ROWS]
    loaded = read(csv(tmp_path, with_column("Tähtaeg", [900, 400, 700, 650], table=table)))
    assert contents(loaded) == table
    assert says(loaded.notes, "Tähtaeg", "unused")


def test_details_are_found_in_any_case_and_order(tmp_path):
    table = with_column("DUE DATE", [100, 200, None, 50])
    table = with_column("qty", [2, 1, 3, 0], at=0, table=table)
    table = with_column("Product", ["Dark", "Light", "Light", "Light"], at=2, table=table)
    for rows in (table, transposed([[row[1], row[0], *row[2:]] for row in table])):
        loaded = read(xlsx(tmp_path, rows))
        assert contents(loaded) == TABLE
        details = [(job.quantity, job.product, job.due) for job in loaded.plan.instance.jobs]
        assert details[:3] == [(2, "Dark", 100), (1, "Light", 200), (3, "Light", None)]


def test_a_wide_table_with_no_labels_is_asked_about(tmp_path):
    path = csv(tmp_path, [[(7 * j * j + 13 * k) % 90 + 5 for j in range(20)] for k in range(3)])
    assert says(problems(path), "--jobs-in")
    assert len(read(path, jobs_in="columns").plan.instance.jobs) == 20
    assert len(read(path, jobs_in="rows").plan.instance.jobs) == 3


def test_choices_overrule_detection(tmp_path):
    path = xlsx(tmp_path, with_column("Total", ROW_SUMS))
    assert contents(read(path, roles={"total": "machine"}))[0] == [*HEADER, "Total"]
    assert contents(read(path, ignore=["mix", "E"]))[0] == ["Job", "Proof", "Bake"]
    assert contents(read(path, cell_range="A1:C3")) == [row[:3] for row in TABLE[:3]]
    assert says(problems(path, ignore=["Mixx"]), 'no column "Mixx"')
    assert says(problems(path, cell_range="A1-C3"), "not a range")
    assert says(problems(path, cell_range="X1:Z9"), "nothing in X1:Z9")


OPERATIONS = [[row[0], *step] for row in ROWS for step in zip(HEADER[1:], row[1:], strict=True)]


@pytest.mark.parametrize(
    "rows",
    [
        [["job_id", "stage_id", "processing_time"], *OPERATIONS],
        [["Tellimus", "Masinad", "Kestus"], *OPERATIONS],
        OPERATIONS,
        [
            ["Machine", "Order", "Time"],
            *([m, j, t] for k in range(3) for j, m, t in OPERATIONS[k::3]),
        ],
        [
            ["Job", "Machine", "Time"],
            *([j if m == "Mix" else None, m, t] for j, m, t in OPERATIONS),
        ],
        [
            ["Job", "Step", "Work centre", "Setup time", "Run time"],
            *([row[0], 10 * k, HEADER[k], 5, row[k]] for row in ROWS for k in (3, 1, 2)),
            ["Total", None, None, 60, 282],
        ],
    ],
    ids=["headed", "unknown words", "no header", "by machine", "names once", "steps"],
)
def test_one_row_per_operation(tmp_path, rows):
    loaded = read(xlsx(tmp_path, rows))
    assert contents(loaded) == TABLE
    assert says(loaded.notes, "one operation")


def test_operations_that_are_missing_repeated_or_in_another_order(tmp_path):
    header = ["Job", "Machine", "Time"]
    missing = csv(tmp_path, [header, *OPERATIONS[:-1]])
    assert contents(read(missing))[-1] == ["Bun", 7, 33, "skip"]
    assert contents(read(missing, blanks_as_zero=True))[-1] == ["Bun", 7, 33, 0]
    assert says(problems(csv(tmp_path, [header, *OPERATIONS, OPERATIONS[0]])), "B14", "again")
    job_shop = csv(tmp_path, [header, *OPERATIONS[:3], *OPERATIONS[5:2:-1]])
    assert says(problems(job_shop), "same order", '"Bagel"')


def test_a_long_list_is_read_whole(tmp_path):
    steps = [[f"J{j}", f"M{k}", 1 + (j * k) % 7] for j in range(600) for k in range(10)]
    instance = read(csv(tmp_path, [["Job", "Machine", "Time"], *steps, [], ["End"]])).plan.instance
    assert [time for job in instance.jobs for time in job.times] == [step[2] for step in steps]


@given(
    st.integers(1, 5).flatmap(
        lambda m: st.lists(
            st.lists(st.integers(0, 9), min_size=m, max_size=m), min_size=1, max_size=6
        )
    ),
    st.booleans(),
)
def test_no_coincidence_changes_a_clean_table(times, across):
    table = [["Job", *(f"M{k + 1}" for k in range(len(times[0])))]]
    table += [[f"J{j + 1}", *row] for j, row in enumerate(times)]
    rows = transposed(table) if across else table
    assert contents(load_text("\n".join(",".join(map(str, row)) for row in rows))) == table


_CELLS = (
    ";;1;2;3;1,250;-4;1h30;-;#N/A;A;B;M1;M2;03/04/2027;Job;Machine;Time;Total;Qty;Due;From;To;*"
)
_ANY_CELL = st.sampled_from(_CELLS.split(";"))


@given(st.lists(st.lists(_ANY_CELL, max_size=6), max_size=8))
def test_any_table_is_read_or_refused_with_a_message(rows):
    try:
        assert load_text("\n".join(map(";".join, rows))).plan.instance.machines
    except InputError as refusal:
        assert all(refusal.problems)


@pytest.mark.parametrize("at", [1, 5])
def test_a_row_about_the_machines_is_no_job(tmp_path, at):
    loaded = read(csv(tmp_path, [*TABLE[:at], ["Capacity", 480, 480, 450], *TABLE[at:]]))
    assert contents(loaded) == TABLE
    assert says(loaded.notes, "Capacity", "left out")


def test_an_outsized_last_row_is_pointed_out(tmp_path):
    notes = read(csv(tmp_path, [*TABLE, ["Võimsus", 480, 480, 450]])).notes
    assert says(notes, "Võimsus", "far longer")


def test_statistics_beside_and_below_are_left_out(tmp_path):
    jobs = [*TABLE, ["Pita", 50, 4, 9]]
    means = [round(sum(row[1:]) / 3, 1) for row in jobs[1:]]
    table = with_column("Pikim", [max(row[1:]) for row in jobs[1:]], table=jobs)
    table = [*with_column("Keskmine", means, table=table), ["Keskmine", 18.4, 32.4, 18.2]]
    assert contents(read(csv(tmp_path, table))) == jobs


def test_a_machine_under_an_unknown_heading_gets_a_note(tmp_path):
    assert says(read(csv(tmp_path, with_column("Kaste", [20, 31, 9, 14]))).notes, "Kaste")
    turned = [["Job", "Rye", "Bun"], ["Anna", 5, 9], ["Berta", 7, 3], ["Carl", 4, 4]]
    assert says(read(csv(tmp_path, turned)).notes, "Rye", "Bun", "read as machines")


@pytest.mark.parametrize("figures", [[87, 131, 231, 282], [0.309, 0.156, 0.355, 0.181]])
def test_a_running_total_or_a_share_is_no_machine(tmp_path, figures):
    assert contents(read(csv(tmp_path, with_column("Osa", figures)))) == TABLE


@pytest.mark.parametrize(
    "header", [["Order", 4100, 4110, 4120], ["Tellimus", 1, 2, 3], ["Tellimus", 1, 2]]
)
def test_machines_may_be_headed_by_their_numbers(tmp_path, header):
    rows = [[f"Ratas {n}", 30 + n % 7, 20 + n % 5, 9 + n % 3][: len(header)] for n in range(12)]
    loaded = read(csv(tmp_path, [header, *rows]))
    assert contents(loaded) == [["Job", *map(str, header[1:])], *rows]
