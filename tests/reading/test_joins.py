"""Orders that take their times from another table, or from an open plan."""

from datetime import datetime

import pytest

from nwfs_engine import InputError, Instance, Job, Plan, Product, read, save
from nwfs_engine._files.reading import NO_CHOICES, ImportChoices, Source, load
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

PRODUCTS = [["Product", *HEADER[1:]], *ROWS]
ROUTING = [
    ["Material", "Op", "Work center", "Time"],
    *([r[0], 10 * k, HEADER[k], r[k]] for r in ROWS for k in (1, 2, 3)),
]
ORDERS = [
    ["Order", "Product", "Quantity", "Due"],
    ["O1", "Bun", 2, "2027-03-05"],
    ["O2", "Rye", 3, "2027-03-06"],
    ["O3", "Bun", 1, None],
]
ORDERED = [HEADER, ["O1", 7, 33, 11], ["O2", 12, 45, 30], ["O3", 7, 33, 11]]
LINE = Instance(HEADER[1:], [], unit="minutes", catalogue=[Product(r[0], r[1:]) for r in ROWS])


def details(loaded):
    return [
        (job.product, job.quantity, job.due and job.due.day) for job in loaded.plan.instance.jobs
    ]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Orders": ORDERS, "Products": PRODUCTS},
        {"Products": transposed(PRODUCTS), "Sheet2": [["Week 9"], [], *ORDERS]},
        {"Jobs": with_column("Net", [50.5, 20.5, 7.5], table=ORDERS), "Routing": ROUTING},
        {
            "Routing": ROUTING,
            "Aufträge": [["Auftragsnr.", "Material", "Menge", "Termin"], *ORDERS[1:]],
        },
        {
            "Üks": [["Tellimus", "Toode", "Hulk", "Tähtaeg"], *ORDERS[1:]],
            "Kaks": [["Toode", *HEADER[1:]], *ROWS],
        },
        {"Plan": [*ORDERS, ["Total", None, 6], [], *PRODUCTS]},
    ],
    ids=["wide", "turned", "routing", "German", "unknown words", "one sheet"],
)
def test_orders_take_their_times_from_their_products(tmp_path, sheets):
    loaded = read(xlsx(tmp_path, **sheets))
    assert contents(loaded) == ORDERED
    assert details(loaded) == [("Bun", 2, 5), ("Rye", 3, 6), ("Bun", 1, None)]
    assert [[p.name, *p.times] for p in loaded.plan.instance.catalogue] == ROWS
    assert all(all(job.inherits) for job in loaded.plan.instance.jobs)
    assert says(loaded.notes, "took their times")


def test_a_choice_of_sheets_wins(tmp_path):
    path = xlsx(tmp_path, Orders=ORDERS, Later=ORDERS[:2], Products=PRODUCTS)
    assert (
        contents(read(path, sheet="Later"))
        == contents(read(path, orders_sheet="Later"))
        == ORDERED[:2]
    )
    assert contents(read(path, sheet="Products")) == contents(read(path, orders_sheet="")) == TABLE
    assert details(read(path, ignore=["Orders!Quantity"]))[0] == ("Bun", 1, 5)


def test_an_order_for_an_unknown_product_is_named(tmp_path):
    path = xlsx(tmp_path, Orders=[*ORDERS, ["O4", "Pita", 1], ["O5", "rye", 1]], Products=PRODUCTS)
    assert says(problems(path), 'Sheet "Orders", cell B5', '"Pita"')
    loaded = read(path, unknown_products="leave-out")
    assert contents(loaded) == [*ORDERED, ["O5", 12, 45, 30]]
    assert says(loaded.notes, "left out", '"O4"')


def test_pieces_become_batches_of_their_product(tmp_path):
    products = with_column("Batch size", [500, 400, None, 100], table=PRODUCTS)
    path = xlsx(
        tmp_path, Products=products, Demand=[["SKU", "Qty"], ["Bagel", 1500], ["Brioche", 2]]
    )
    jobs = read(path).plan.instance.jobs
    assert [(job.name, job.quantity, job.pieces) for job in jobs] == [
        ("Bagel", 4, 1500),
        ("Brioche", 2, None),
    ]


def test_a_list_of_stock_is_no_list_of_orders(tmp_path):
    loaded = read(xlsx(tmp_path, Products=PRODUCTS, Stock=[["Product", "Quantity"], ["Rye", 900]]))
    assert {job.quantity for job in loaded.plan.instance.jobs} == {1}
    assert says(loaded.notes, '"Stock"', "not used")


def test_details_on_sheets_of_their_own_are_joined_by_job(tmp_path):
    dates = [
        ["Delivery plan"],
        ["Job", "Due"],
        ["Bun", "2027-03-05"],
        ["Rye", "2027-03-04"],
        ["Pita", "2027-03-09"],
    ]
    loaded = read(
        xlsx(tmp_path, Dates=dates, Times=TABLE, More=[["Job", "Priority"], ["Bun", 3], ["Rye", 1]])
    )
    assert contents(loaded) == TABLE
    jobs = loaded.plan.instance.jobs
    assert [(job.due and job.due.day, job.priority) for job in jobs] == [
        (4, 1),
        (None, 1),
        (None, 1),
        (5, 3),
    ]
    assert says(loaded.notes, '"Pita"', "no times")
    twice = xlsx(tmp_path, Times=TABLE, Dates=[*dates, ["Bun", "2027-03-06"]])
    assert says(problems(twice), "A6", "twice")


@pytest.mark.parametrize(
    "machines",
    [
        [["Work center", "Number of machines"], ["Mix", 1], ["Bake", 2]],
        [["Stage", "Machine"], ["Bake", "Bake 1"], ["Bake", "Bake 2"]],
    ],
)
def test_machines_on_a_sheet_of_their_own(tmp_path, machines):
    instance = read(xlsx(tmp_path, Times=TABLE, Plant=machines)).plan.instance
    assert instance.all_machines == ("Mix", "Proof", "Bake 1", "Bake 2")


@pytest.mark.parametrize("build", [csv, xlsx])
def test_an_order_list_is_read_against_a_plan(tmp_path, build):
    loaded = load(build(tmp_path, with_column("Pallets", [4, 5, 6], table=ORDERS)), line=LINE)
    assert (contents(loaded), details(loaded)[1]) == (ORDERED, ("Rye", 3, 6))
    assert says(problems(build(tmp_path, ORDERS)), "no column of times", "lists orders")


@pytest.mark.parametrize(
    ("rows", "names"),
    [
        ([row[:2] for row in ORDERS], ["O1", "O2", "O3"]),
        (ORDERS[1:], ["O1", "O2", "O3"]),
        ([row[1:] for row in ORDERS], ["Bun", "Rye", "Bun (2)"]),
        ([["Product"], ["Bun"], ["Rye"], ["Bun"]], ["Bun", "Rye", "Bun (2)"]),
    ],
    ids=["no numbers", "no headings", "no names", "one column"],
)
def test_the_barest_order_lists(tmp_path, rows, names):
    jobs = load(csv(tmp_path, rows), line=LINE).plan.instance.jobs
    assert [job.name for job in jobs] == names
    assert [list(job.times) for job in jobs] == [row[1:] for row in ORDERED[1:]]


def test_an_orders_own_times_are_matched_to_the_stages_and_converted(tmp_path):
    path = csv(tmp_path, with_column("bake (h)", [None, 2, None], table=ORDERS))
    jobs = load(path, line=LINE).plan.instance.jobs
    assert (jobs[1].times, jobs[1].inherits) == ((12, 45, 120), (True, True, False))
    with pytest.raises(InputError, match='no stage "Glazing"'):
        load(csv(tmp_path, with_column("Glazing", [1, 2, 3, 4])), line=LINE)


def test_orders_come_from_a_saved_plan_and_times_from_jobs_with_no_catalogue(tmp_path):
    line = Instance(HEADER[1:], [Job(f"Old {row[0]}", row[1:], product=row[0]) for row in ROWS])
    assert contents(load(csv(tmp_path, ORDERS), line=line)) == ORDERED
    save(Plan(Instance(["Bake", "Proof", "Mix"], [Job("New", [1, 2, 3])])), tmp_path / "other.xlsx")
    assert contents(load(tmp_path / "other.xlsx", line=line)) == [HEADER, ["New", 3, 2, 1]]


def test_a_date_as_earliest_start_needs_the_plans_clock(tmp_path):
    path = csv(tmp_path, with_column("Earliest start", ["2027-03-02 08:00"] * 3, table=ORDERS))
    with pytest.raises(InputError, match=r"E2.*needs a start"):
        load(path, line=LINE)
    loaded = load(path, ImportChoices(start=datetime(2027, 3, 1)), line=LINE)
    assert loaded.plan.instance.jobs[0].earliest_start == datetime(2027, 3, 2, 8)


@pytest.mark.parametrize(
    "headings", [["Cutting", "Welding"], ["Saag", "Puur"], ["Mix", "Kaste"], ["Mix", "Bake"]]
)
def test_a_pasted_table_with_other_stages_is_a_plan_of_its_own(headings):
    text = "\n".join(["\t".join(["Job", *headings]), "A\t5\t9", "B\t7\t3"])
    loaded = Source.from_text(text, LINE).examine(NO_CHOICES).result()
    assert contents(loaded)[0] == ["Job", *headings]


def test_a_pasted_table_of_the_lines_own_stages_loses_its_totals():
    line = Instance(["Priority", "Proof", "Bake"], [])
    rows = [["Job", *line.machines], *ROWS]
    text = "\n".join("\t".join(map(str, row)) for row in [*rows, ["Kokku", 42, 158, 82]])
    assert contents(Source.from_text(text, line).examine(NO_CHOICES).result()) == rows
