"""Tables of operations: how they are known, and the lines that they make."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nwfs_engine import SKIP, read
from tests.reading.files import HEADER, ROWS, TABLE, contents, csv, load_text, problems, says

STEPS = [(row[0], 10 * k, HEADER[k], row[k]) for row in ROWS for k in (1, 2, 3)]


def pools(loaded):
    return {pool.stage: pool.machines for pool in loaded.plan.instance.pools}


@pytest.mark.parametrize(
    "rows",
    [
        [["Matnr", "Vornr", "Arbpl", "Vgw01"], *((j, f"{s:04}", m, t) for j, s, m, t in STEPS)],
        [["Toode", "Pink", "Hind", "Kestus"], *((j, m, len(j), t) for j, _, m, t in STEPS)],
        [["c", "b", "a"], *((t, m, j) for j, _, m, t in STEPS)],
        [
            ["Material", "Op", "Work centre", "Queue (h)", "Run"],
            *((j, s, m, 4, t) for j, s, m, t in STEPS),
        ],
        [["Order", "Machine", "Start", "End"], *((j, m, s, s + t) for j, s, m, t in STEPS)],
        [
            ["Auftrag", "Maschine", "Beginn", "Ende"],
            *(
                (j, m, "23:30", f"{(1410 + t) // 60 % 24}:{(30 + t) % 60:02}")
                for j, _, m, t in STEPS
            ),
        ],
        [
            ["Töö", "Pink", "Algus", "Lõpp"],
            *(
                (j, m, "2027-03-01 08:00", f"2027-03-01 {8 + t // 60}:{t % 60:02}")
                for j, _, m, t in STEPS
            ),
        ],
        [
            ["Töö", "Pink 1", "Aeg 1", "Pink 2", "Aeg 2", "Pink 3", "Aeg 3"],
            *((j, "Mix", a, "Proof", b, "Bake", c) for j, a, b, c in ROWS),
        ],
    ],
    ids=["codes", "a figure per job", "backwards", "queue", "ends", "midnight", "dates", "pairs"],
)
def test_operations_under_any_headings(tmp_path, rows):
    assert contents(read(csv(tmp_path, rows))) == TABLE


def test_operations_that_are_all_numbers(tmp_path):
    rows = [(j, k, row[k + 1]) for j, row in enumerate(ROWS) for k in range(3)]
    assert [row[1:] for row in contents(read(csv(tmp_path, rows)))[1:]] == [r[1:] for r in ROWS]


def test_two_columns_of_labels_do_not_make_a_table_of_jobs_one_of_operations(tmp_path):
    rows = [[product, size, 3 + len(product), 9] for product in ("Rye", "Bagel") for size in "SML"]
    assert len(contents(read(csv(tmp_path, [["Product", "Size", "Mix", "Bake"], *rows])))) == 7
    rows = [[*row[:2], i * i + 3, 70 - 7 * i] for i, row in enumerate(rows)]
    path = csv(tmp_path, [["Toode", "Suurus", "Segu", "Ahi"], *rows])
    assert says(problems(path), "one row per operation", '"time"')
    assert contents(read(path, jobs_in="rows"))[0] == ["Job", "Segu", "Ahi"]
    assert contents(read(path, roles={"Ahi": "time"}))[0] == ["Job", "S", "M", "L"]


def test_one_machine_and_many_repeated_names_never_pass_quietly(tmp_path):
    path = csv(tmp_path, [["Job", "Time"], *((job, time) for job, _, _, time in STEPS)])
    assert says(problems(path), "12 jobs", "4 different names")
    assert len(read(path, jobs_in="rows").plan.instance.jobs) == 12


def test_no_jobs_at_all_never_pass_quietly(tmp_path):
    assert says(problems(csv(tmp_path, [HEADER])), "no jobs")
    assert contents(read(csv(tmp_path, [HEADER]), has_header=True)) == [HEADER]


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Job", "Step", "Machine", "Time"],
            ["A", 1, "Mixer", 5],
            ["A", 2, "Oven 1", 20],
            ["A", 2, "Oven 2", 20],
            ["B", 1, "Mixer", 6],
        ],
        [
            ["Job", "Machine", "Time"],
            ["A", "Mixer", 5],
            ["A", "Oven 1 / Oven 2", 20],
            ["B", "Mixer", 6],
        ],
        [
            ["Job", "Machine", "Time"],
            ["A", "Mixer", 5],
            ["A", "Oven 2 or Oven 1", 20],
            ["B", "Mixer", 6],
        ],
        [
            ["Job", "Machine", "Alt. machine", "Time"],
            ["A", "Mixer", None, 5],
            ["A", "Oven 1", "Oven 2", 20],
            ["B", "Mixer", None, 6],
        ],
    ],
    ids=["one step", "stroke", "or", "column"],
)
def test_alternative_machines_and_skipped_stages(tmp_path, rows):
    loaded = read(csv(tmp_path, rows))
    assert contents(loaded) == [["Job", "Mixer", "Oven"], ["A", 5, 20], ["B", 6, SKIP]]
    assert pools(loaded) == {"Oven": ("Oven 1", "Oven 2")}


def test_a_stroke_within_one_name_offers_no_choice(tmp_path):
    rows = [(job, machine.replace("Mix", "Wash/dry"), time) for job, _, machine, time in STEPS]
    assert pools(read(csv(tmp_path, [["Job", "Machine", "Time"], *rows]))) == {}


def test_alternatives_that_take_different_times_are_refused_with_the_reason(tmp_path):
    rows = [["Job", "Step", "Machine", "Time"], *STEPS, ("Bun", 30, "Deck", 14)]
    assert says(problems(csv(tmp_path, rows)), "D14", '"Deck"', "equally long")


def test_setup_times_and_base_quantities(tmp_path):
    rows = [
        ["Material", "Work center", "Setup (min)", "Base quantity", "Machine time", "Unit", "Qty"],
        *([name, "Cut", 15, 100, 30, "MIN", 500] for name in "AB"),
        *([name, "Weld", 0, 10, 1, "H", 500] for name in "AB"),
    ]
    instance = read(csv(tmp_path, rows)).plan.instance
    assert instance.jobs[0].times == (150, 3000)
    entries = {(c.machine, c.from_product, c.to_product): c.time for c in instance.changeovers}
    assert entries == {
        ("Cut", "*", "A"): 15,
        ("Cut", "A", "A"): 0,
        ("Cut", "*", "B"): 15,
        ("Cut", "B", "B"): 0,
    }


def test_an_order_for_two_products_is_two_jobs(tmp_path):
    rows = [["Order", "Item", "Machine", "Time"], *(("O1", j, m, t) for j, _, m, t in STEPS[:6])]
    jobs = read(csv(tmp_path, rows)).plan.instance.jobs
    assert [[job.product, *job.times] for job in jobs] == ROWS[:2]


@given(st.lists(st.lists(st.sampled_from("WXYZ"), min_size=2, max_size=5), min_size=2, max_size=5))
def test_mixed_routes_keep_every_jobs_machines_in_its_order(routes):
    lines = [
        f"J{j},{k + 1},{m},{7 * j + k + 1}" for j, r in enumerate(routes) for k, m in enumerate(r)
    ]
    text = "\n".join(["Job,Step,Machine,Time", *lines])
    instance = load_text(text, mixed_routes=True, roles={"Machine": "stage"}).plan.instance
    for j, (job, route) in enumerate(zip(instance.jobs, routes, strict=True)):
        visits = [(*instance.machines_at(s), t) for s, t in enumerate(job.times) if t != SKIP]
        assert visits == [(machine, 7 * j + k + 1) for k, machine in enumerate(route)]


def test_a_machine_in_another_spelling_is_the_same_and_a_slip_is_pointed_out(tmp_path):
    def with_last(machine):
        return read(
            csv(
                tmp_path,
                [["Job", "Step", "Machine", "Time"], *STEPS[:-1], ("Bun", 30, machine, 11)],
            )
        )

    assert contents(with_last("ＢＡＫＥ.")) == TABLE
    assert says(with_last("Bakke").notes, '"Bake" and "Bakke"')


def test_steps_with_a_time_under_each_machine_that_can_do_them(tmp_path):
    rows = [
        ["Job", "Operation", "Saw 1", "Saw 2", "Oven"],
        ["A", 1, 5, 5, "-"],
        [None, 2, 0, 0, 7],
        ["B", 1, 6, 6],
        ["B", 2, None, None, 8],
    ]
    loaded = read(csv(tmp_path, rows))
    assert contents(loaded) == [["Job", "Saw", "Oven"], ["A", 5, 7], ["B", 6, 8]]
    assert pools(loaded) == {"Saw": ("Saw 1", "Saw 2")}


def test_a_unit_beside_an_operations_time_that_is_not_understood(tmp_path):
    rows = [
        ["Job", "Step", "Machine", "Setup", "Run", "Unit"],
        *((j, s, m, 1, t, "ZE") for j, s, m, t in STEPS),
    ]
    assert says(problems(csv(tmp_path, rows)), "F2", '"ZE"')
    assert contents(read(csv(tmp_path, rows), units={"ZE": "min"})) == TABLE


@pytest.mark.parametrize("jobs", [4, 50, 1200])
@pytest.mark.parametrize("by_machine", [False, True])
def test_unknown_headings_are_read_alike_however_long_the_table(tmp_path, jobs, by_machine):
    times = [[5 + (7 * n + 11 * k) % 40 for k in range(3)] for n in range(jobs)]
    steps = [
        [f"J{n}", 10 * k + 10, f"M{k + 1}", times[n][k], "MIN"]
        for n in range(jobs)
        for k in range(3)
    ]
    steps.sort(key=lambda step: step[1] * by_machine)
    loaded = read(csv(tmp_path, [["Matnr", "Vornr", "Arbpl", "Vgw01", "Vge01"], *steps]))
    expected = [["Job", "M1", "M2", "M3"], *([f"J{n}", *own] for n, own in enumerate(times))]
    assert contents(loaded) == expected


def test_step_numbers_are_not_the_machines_when_an_unknown_heading_has_their_names(tmp_path):
    steps = [row for row in STEPS if row[:2] != ("Bun", 10)]
    steps[-2:] = ("Bun", 10, "Proof", 33), ("Bun", 20, "Bake", 11)
    loaded = read(csv(tmp_path, [["Order", "Operation", "Pink", "Time"], *steps]))
    assert contents(loaded) == [*TABLE[:-1], ["Bun", SKIP, 33, 11]]


def test_the_few_labels_of_a_long_table_are_its_machines_even_on_the_left(tmp_path):
    steps = [[m, f"Ratas {n}", 5 + n * len(m) % 9] for m in ("Saag", "Ahi") for n in range(40)]
    instance = read(csv(tmp_path, [["Pink", "Toode", "Kestus"], *steps])).plan.instance
    assert (list(instance.machines), len(instance.jobs)) == (["Saag", "Ahi"], 40)


def test_a_row_of_units_may_have_dashes_where_there_is_none(tmp_path):
    rows = [["Material", "Operation", "Work centre", "Time"], ["", "-", "", "min"], *STEPS]
    loaded = read(csv(tmp_path, rows))
    assert (contents(loaded), loaded.plan.instance.unit) == (TABLE, "minutes")
