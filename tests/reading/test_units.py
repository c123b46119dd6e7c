"""Units, rates and quantities."""

from datetime import time

import pytest

from nwfs_engine import read
from tests.reading.files import TABLE, contents, csv, problems, says, with_column, xlsx


def two_jobs(folder, *headings, first=(12, 3), above=(), **columns):
    rows = [["Job", *headings], ["A", *first], ["B", 9, 2]]
    for title, values in columns.items():
        rows = with_column(title, values, at=1, table=rows)
    return csv(folder, [*above, *rows], ";")


def first_job(path, **choices):
    instance = read(path, **choices).plan.instance
    return instance.unit, *instance.jobs[0].times


@pytest.mark.parametrize(
    ("headings", "meant"),
    [
        (["Cut (min/pieza)", "Weld (h/ud)"], ("minutes", 12, 180)),
        (["Cut [min/szt.]", "Weld [dni]"], ("minutes", 12, 4320)),
        (["Cut（分钟/件）", "Weld（小时/件）"], ("minutes", 12, 180)),
        (["Cut min/pc", "Weld sec per piece"], ("seconds", 720, 3)),
        (["Cut per piece (s)", "Weld [H]"], ("seconds", 12, 10_800)),
        (["Cut (min/loaf)", "Weld (h/batch)"], ("minutes", 12, 180)),
        (["Cut (gün)", "Weld (weeks)"], ("hours", 288, 504)),
        (["Cut/min", "Weld/h"], ("minutes", 12, 180)),
    ],
)
def test_units_in_headings(tmp_path, headings, meant):
    path = two_jobs(tmp_path, *headings)
    assert first_job(path) == meant
    assert read(path).plan.instance.machines == ("Cut", "Weld")


def test_a_title_gives_the_unit_of_the_columns_that_state_none(tmp_path):
    path = two_jobs(tmp_path, "Cut", "Weld (h)", above=[["Times in minutes"]])
    assert first_job(path) == ("minutes", 12, 180)
    assert first_job(two_jobs(tmp_path, "Cut", "Weld", above=[["Times in days"]]))[1] == 288


def test_a_column_with_no_unit_beside_days_is_asked_about(tmp_path):
    path = two_jobs(tmp_path, "Cut", "Cure (days)")
    assert says(problems(path), "No unit", '"Cut"')
    assert first_job(path, unit="hours") == ("hours", 12, 72)


@pytest.mark.parametrize(
    "heading",
    [
        "Weld (shifts)",
        "Weld [TMU]",
        "Weld (Schichten)",
        "Welding rate",
        "Weld (0.1 h)",
        "Weld (€/h)",
    ],
)
def test_a_unit_that_is_not_understood_is_asked_about(tmp_path, heading):
    path = two_jobs(tmp_path, "Cut (h)", heading.replace("Weld ", "Welding "))
    assert says(problems(path), "Cell C1", "Welding")
    assert first_job(path, units={"C": "8 h"}) == ("hours", 12, 24)
    assert says(problems(path, units={"C": "furlongs"}), '"furlongs" is not a unit')


@pytest.mark.parametrize("heading", ["Oven (old)", "Oven (Line 2)", "Oven (Anna)", "Oven (H)"])
def test_a_remark_in_brackets_is_no_unit(tmp_path, heading):
    assert contents(read(two_jobs(tmp_path, "Mix", heading)))[:2] == [
        ["Job", "Mix", heading],
        ["A", 12, 3],
    ]


def test_minutes_and_seconds(tmp_path):
    def clocks(*headings, cells=("1:30", "72:00")):
        return xlsx(tmp_path, [["Job", *headings], ["A", *cells], ["B", *cells[::-1]]])

    assert first_job(clocks("Cut (Min:Sek)", "Weld (h:mm)")) == ("seconds", 90, 259_200)
    assert first_job(clocks("Cut", "Weld", cells=("1:30", "0:40,5"))) == ("seconds", 90, 40.5)
    for typed in [(time(1, 30), time(0, 40)), (time(0, 1, 30), time(0, 0, 40))]:
        assert first_job(clocks("Cut (m:ss)", "Weld (m:ss)", cells=typed)) == ("seconds", 90, 40)
    assert says(problems(clocks("Cut (m:ss)", "Weld (m:ss)", cells=("1:30", 1.3))), "C2", "2:30")
    assert says(problems(clocks("Cut (min)", "Weld (min)")), "B1", "h:mm or min:sec")
    assert first_job(clocks("Cut (min)", "Weld (s)"), units={"Cut": "h:mm"})[1] == 5400


def test_a_column_of_units_applies_row_by_row(tmp_path):
    rows = [
        ["Job", "Cut", "Ühik", "Weld", "Ühik"],
        ["A", 5, "Std", 2, "min"],
        ["B", 2, "min", 30, "sek"],
    ]
    assert contents(read(csv(tmp_path, rows)))[1:] == [["A", 18_000, 120], ["B", 120, 30]]
    path = csv(tmp_path, with_column("Unit", ["h", "min", "SCH", "min"]))
    assert says(problems(path), "E4", '"SCH"')
    assert contents(read(path, units={"SCH": "8 h"}))[3][1] == 15 * 480


RATES = {
    "brackets": (["Cut (pcs/h)", "Weld [Stück/Std.]"], []),
    "words": (["Cut units per hour", "Weld per hour"], []),
    "any goods": (["Cut loaves/h", "Weld (trays/hr)"], []),
    "title": (["Cut", "Weld"], [["Output in pieces per hour"]]),
}


@pytest.mark.parametrize("name", RATES)
def test_a_rate_is_never_a_time(tmp_path, name):
    headings, above = RATES[name]
    path = two_jobs(tmp_path, *headings, above=above)
    assert says(problems(path), "rates", "no quantity")
    assert says(problems(path, unit="minutes"), "rates", "no quantity")
    assert first_job(path, batch_size=6) == ("hours", 0.5, 2)
    path = two_jobs(tmp_path, *headings, above=above, Qty=[24, 18])
    assert first_job(path, unit="minutes") == ("minutes", 120, 480)
    assert first_job(path, unit="minutes", quantity="units") == ("minutes", 5, 20)
    assert [job.quantity for job in read(path).plan.instance.jobs] == [1, 1]


@pytest.mark.parametrize("unit", ["pcs/h", "loaves/h"])
def test_rates_in_a_row_of_units(tmp_path, unit):
    path = csv(tmp_path, [TABLE[0], [None, unit, unit, unit], *TABLE[1:]])
    assert says(problems(path), "rates")
    assert contents(read(path, batch_size=180))[:2] == [TABLE[0], ["Rye", 15, 4, 6]]


def test_beside_a_rate_only_times_per_piece_are_multiplied(tmp_path):
    headings = ["Cut (pcs/h)", "Bake (min)", "Pack (min/pc)", "Wrap (min/100 pcs)"]
    rows = [["Job", "Qty", *headings], ["A", 200, 50, 30, 0.1, 4], ["B", 100, 0, 40, 0.2, 5]]
    assert says(problems(csv(tmp_path, rows)), "C3", "rate of 0")
    assert first_job(csv(tmp_path, rows[:2])) == ("minutes", 240, 30, 20, 8)


@pytest.mark.parametrize(
    "columns",
    [
        {"Quantity (kg)": [500, 75]},
        {"Menge in t": [0.5, 0.075]},
        {"Qty": ["500 kg", "0,075 t"]},
        {"ME": ["KG", "KG"], "Menge": [500, 75]},
    ],
)
def test_a_weight_is_no_count(tmp_path, columns):
    loaded = read(two_jobs(tmp_path, "Cut", "Weld", **columns))
    assert [job.quantity for job in loaded.plan.instance.jobs] == [1, 1]
    assert says(loaded.notes, "no number of units")
    path = two_jobs(tmp_path, "Cut (kg/h)", "Weld (t/h)", first=(250, 2), **columns)
    assert first_job(path) == ("hours", 2, 0.25)
    assert says(problems(two_jobs(tmp_path, "Cut (pcs/h)", "Weld (h)", **columns)), "per piece")


@pytest.mark.parametrize(
    ("choices", "quantity", "times"),
    [
        ({"quantity": "lot"}, 1, (18_000, 4500)),
        ({"quantity": "ignore"}, 1, (12, 3)),
        ({"batch_size": 400}, 4, (12, 1200)),
    ],
)
def test_a_large_quantity_is_given_its_meaning(tmp_path, choices, quantity, times):
    path = two_jobs(tmp_path, "Bake (min)", "Pack (min/pc)", Qty=[1500, 900])
    assert says(problems(path), "B2", "2,400")
    assert says(problems(path), "--quantity units", "--quantity lot", "ignore", "--batch-size")
    job = read(path, **choices).plan.instance.jobs[0]
    assert (job.quantity, job.times) == (quantity, times)


def test_due_dates_in_days_and_numbers_of_weeks(tmp_path):
    def dues(**column):
        loaded = read(two_jobs(tmp_path, "Cut (h)", "Weld (h)", **column))
        return [job.due for job in loaded.plan.instance.jobs], loaded.notes

    for heading in ("Termin [Tage]", "Days until due", "Délai (jours)"):
        assert dues(**{heading: [1, 2.5]})[0] == [24, 60]
    assert says(dues(Lieferwoche=[11, 12])[1], "Lieferwoche", "unused")
    for column in ({"Liefertermin KW": [11, 12]}, {"Due": ["2027-W11", "KW 12"]}):
        assert dues(**column)[0] == [None, None]
        assert says(dues(**column)[1], "week", "unused")
