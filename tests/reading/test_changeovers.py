import pytest

from nwfs_engine import read
from tests.reading.files import HEADER, ROWS, TABLE, contents, problems, says, xlsx

LIST = [["Machine", "From", "To", "Time"], ["Mix", "Rye", "Bun", 5], ["Mix", "Bun", "Rye", 8]]
MATRIX = [["From \\ To", "Rye", "Bun"], ["Rye", "-", 5], ["Bun", 8, None]]


def entries(loaded):
    changeovers = loaded.plan.instance.changeovers
    return sorted((c.machine, c.from_product, c.to_product, c.time) for c in changeovers)


def on(machine):
    return [(machine, "Bun", "Rye", 8), (machine, "Rye", "Bun", 5)]


def test_a_hand_made_format_1_workbook_needs_no_guess(tmp_path):
    loaded = read(xlsx(tmp_path, Jobs=TABLE, Changeovers=LIST))
    assert (contents(loaded), entries(loaded), loaded.notes) == (TABLE, on("Mix"), ())


@pytest.mark.parametrize(
    ("sheets", "machine"),
    [
        ({"Changeovers": MATRIX}, "*"),
        ({"Changeovers": [[None, "Rye", "Bun"], *MATRIX[1:]]}, "*"),
        ({"Setup Mix": MATRIX}, "Mix"),
        ({"Sheet2": [["Cleaning of Bake"], *MATRIX]}, "Bake"),
        ({"Changeovers": [["Mix", "Rye", "Bun"], *MATRIX[1:]]}, "Mix"),
        ({"Changeovers": [["To \\ From", "Rye", "Bun"], ["Rye", "x", 8], ["Bun", 5, "x"]]}, "*"),
        (
            {"Changeovers": [["Machine", *MATRIX[0]], ["Mix", *MATRIX[1]], [None, *MATRIX[2]]]},
            "Mix",
        ),
        ({"Changeovers": [row[1:] for row in LIST]}, "*"),
        ({"Changeovers": [["From", "To", "Bake"], *(row[1:] for row in LIST[1:])]}, "Bake"),
        ({"Rüstzeiten": [["Maschine", "Von", "Nach", "Dauer"], *LIST[1:]]}, "Mix"),
        ({"Changeovers": [["Masin", "Kust", "Kuhu", "Aeg"], *LIST[1:]]}, "Mix"),
        ({"Changeovers": [LIST[0], ["MIX", "rye ", "Bun", "5 min"], LIST[2]]}, "Mix"),
    ],
)
def test_lists_and_matrices(tmp_path, sheets, machine):
    loaded = read(xlsx(tmp_path, TABLE, **sheets))
    assert (contents(loaded), entries(loaded)) == (TABLE, on(machine))


def test_a_matrix_for_each_machine_below_the_jobs(tmp_path):
    loaded = read(xlsx(tmp_path, [*TABLE, [], ["Mix"], *MATRIX, [], ["Bake"], *MATRIX]))
    assert (contents(loaded), entries(loaded)) == (TABLE, on("Bake") + on("Mix"))


def test_a_matrix_of_numbered_jobs_with_a_start_row(tmp_path):
    jobs = [HEADER, [1, 4, 5, 7], [2, 6, 7, 3]]
    matrix = [[None, 1, 2], ["(start)", 3, 4], [1, None, 5], [2, 8, None]]
    times = [entry[1:] for entry in entries(read(xlsx(tmp_path, Jobs=jobs, Changeovers=matrix)))]
    assert times == [("(start)", "1", 3), ("(start)", "2", 4), ("1", "2", 5), ("2", "1", 8)]


def test_changeovers_in_another_unit_are_converted(tmp_path):
    sheet = [["Machine", "From", "To", "Time (h)"], ["Mix", "Rye", "Bun", 0.5]]
    loaded = read(xlsx(tmp_path, Jobs=TABLE, Changeovers=sheet), unit="minutes")
    assert entries(loaded) == [("Mix", "Rye", "Bun", 30)]


def test_unknown_names_are_reported_with_their_cells(tmp_path):
    sheet = [*LIST, ["Oven", "Rye", "Bun", 5], ["*", "(start)", "Spelt", 5]]
    loaded = read(xlsx(tmp_path, Jobs=TABLE, Changeovers=sheet))
    assert says(loaded.notes, 'Sheet "Changeovers", cell A4', 'no machine "Oven"')
    assert says(loaded.notes, 'Sheet "Changeovers", cell C5', 'product "Spelt"')
    assert len(entries(loaded)) == 4


def test_bad_changeovers_are_named_along_with_bad_times(tmp_path):
    sheet = [LIST[0], ["Mix", "Rye", "Bun", -5], ["Mix", None, "Rye", 4], ["Mix", "Bun", "*", "x"]]
    found = problems(xlsx(tmp_path, Jobs=[*TABLE, ["Pita", 1, -2, 3]], Changeovers=sheet))
    cells = ['"Jobs", cell C6', '"Changeovers", cell D2', "cell B3", "cell D4"]
    assert all(says(found, cell) for cell in cells)


def test_a_changeovers_sheet_that_makes_no_sense_is_not_ignored(tmp_path):
    path = xlsx(tmp_path, Jobs=TABLE, Changeovers=[["What", "How long"], ["Cleaning", 5]])
    assert says(problems(path), '"Changeovers"', "neither a list")


def test_a_repeated_job_keeps_its_changeovers(tmp_path):
    plan = read(xlsx(tmp_path, Jobs=[HEADER, ROWS[0], ROWS[3], ROWS[0]], Changeovers=LIST)).plan
    assert [job.product_name for job in plan.instance.jobs] == ["Rye", "Bun", "Rye"]
    assert not plan.instance.unmatched_changeovers()


def test_shifts_under_from_and_to_are_no_changeovers(tmp_path):
    shifts = [["Shift", "From", "To"], ["Early", 6, 14], ["Late", 14, 22]]
    loaded = read(xlsx(tmp_path, TABLE, Shifts=shifts))
    assert (contents(loaded), entries(loaded)) == (TABLE, [])
