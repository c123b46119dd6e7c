from datetime import date, datetime, time, timedelta

import pytest

from nwfs_engine import read, save
from nwfs_engine._files.reading.values import AmbiguousDate, parse_due
from tests.reading.files import (
    HEADER,
    ROWS,
    TABLE,
    contents,
    csv,
    patched,
    problems,
    says,
    with_column,
    xls,
    xlsx,
)


def with_time(value):
    """TABLE and a job whose time on Proof, in cell C6, is `value`."""
    return [*TABLE, ["Pita", 4, value, 9]]


def last_time(loaded):
    return loaded.plan.instance.jobs[-1].times[1]


@pytest.mark.parametrize(
    ("written", "minutes"),
    [
        ("12", 12),
        (" 12\u00a0", 12),
        ("'12", 12),
        ("１２", 12),
        ("1.2E+1", 12),
        ("12,5", 12.5),
        ("0,125", 0.125),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1 234,5", 1234.5),
        ("1'234", 1234),
        ("1,234,567", 1234567),
        ("12 min", 12),
        ("12,5 Min.", 12.5),
        ("1h30", 90),
        ("1 h 30 min", 90),
        ("1.5 hours", 90),
        ("1:30", 90),
        ("0:01:30", 1.5),
        (time(1, 30), 90),
        (timedelta(hours=26), 1560),
    ],
)
def test_spellings_of_a_time(tmp_path, written, minutes):
    assert last_time(read(xlsx(tmp_path, with_time(written)))) == minutes


@pytest.mark.parametrize("style", ["h:mm", "[h]:mm", "[mm]:ss", "d.m.yyyy h:mm"])
def test_a_duration_of_over_a_day_in_any_format(tmp_path, style):
    path = xlsx(tmp_path, with_time(26 / 24), lambda s: setattr(s["C6"], "number_format", style))
    assert last_time(read(path)) == 1560
    assert last_time(read(path, unit="hours")) == 26


def test_a_unit_in_the_number_format_is_no_duration(tmp_path):
    path = xlsx(tmp_path, with_time(12), lambda s: setattr(s["C6"], "number_format", '0 "hrs"'))
    assert last_time(read(path)) == 12


@pytest.mark.parametrize(
    "rows",
    [
        [["Job", "Mix (min)", "Proof [min]", "Bake, min"], *ROWS],
        [HEADER, [None, "min", "min", "min"], *ROWS],
        [["All times in minutes"], *TABLE],
        [*TABLE, [], ["Time unit", "minutes"]],
        [
            ["Job", "Mix (min)", "Proof (h)", "Bake (min)"],
            *([j, a, b / 60, c] for j, a, b, c in ROWS),
        ],
    ],
)
def test_a_stated_unit(tmp_path, rows):
    loaded = read(xlsx(tmp_path, rows))
    assert (contents(loaded), loaded.plan.instance.unit) == (TABLE, "minutes")
    assert says(loaded.notes, "time unit, minutes")


def test_a_number_that_reads_both_ways_is_asked_about(tmp_path):
    path = csv(tmp_path, with_time("1,250"), ";")
    assert says(problems(path), "C6", "1250 or 1.25")
    assert last_time(read(path, decimal_comma=True)) == 1.25
    assert last_time(read(path, decimal_comma=False)) == 1250


@pytest.mark.parametrize(("other", "meant"), [("2,5", 1.25), ("2.5", 1250)])
def test_other_cells_settle_the_decimal_mark(tmp_path, other, meant):
    loaded = read(csv(tmp_path, [*TABLE, ["Pita", other, "1,250", 9]], ";"))
    assert last_time(loaded) == meant
    assert says(loaded.notes, '"1,250"')


def test_a_quantity_that_reads_both_ways_is_asked_about(tmp_path):
    path = csv(tmp_path, with_column("Qty", ["1.000", 2, 1, 1]), ";")
    assert says(problems(path), "E2", "1000 or 1")
    assert read(path, decimal_comma=True).plan.instance.jobs[0].quantity == 1000


def test_a_formula_needs_its_saved_result(tmp_path):
    path = xlsx(tmp_path, with_time("=6*7"))
    assert says(problems(path, blanks_as_zero=True), "cell C6", "formula with no saved result")
    patched(path, lambda text: text.replace("<v />", "<v>42</v>").replace("<v></v>", "<v>42</v>"))
    assert last_time(read(path)) == 42


def test_a_formula_with_a_stand_in_result_of_0_is_refused(tmp_path):
    path = xlsx(tmp_path, with_time("=6*7"))
    patched(path, lambda text: text.replace("<v />", "<v>0</v>").replace("<v></v>", "<v>0</v>"))
    assert says(problems(path), "cell C6", "formula with no saved result")


def test_every_bad_cell_is_named_at_once(tmp_path):
    bad = [["Pita", -4, None, "soon"], ["Naan", "#REF!", "inf", datetime(2027, 3, 1)]]
    found = problems(xlsx(tmp_path, [*TABLE, *bad]))
    for cell, job, reason in [
        ("B6", "Pita", "negative"),
        ("C6", "Pita", "empty"),
        ("D6", "Pita", "not a number"),
        ("B7", "Naan", "#REF!"),
        ("C7", "Naan", "infinite"),
        ("D7", "Naan", "a date"),
    ]:
        assert says(found, f'Sheet "Plan", cell {cell}:', f'"{job}"', reason)


@pytest.mark.parametrize("place", [1, 3, 5])
@pytest.mark.parametrize("times", [[None] * 3, ["tbd", "ask", "later"]])
def test_a_job_with_no_usable_time_is_refused_not_dropped(tmp_path, place, times):
    rows = [*TABLE[:place], ["Pita", *times], *TABLE[place:]]
    assert says(problems(xlsx(tmp_path, rows)), f"cell C{place + 1}", '"Pita"')


@pytest.mark.parametrize("blank", [None, " ", "-"])
def test_blanks_can_be_taken_as_zero(tmp_path, blank):
    path = xlsx(tmp_path, with_time(blank))
    assert says(problems(path), "--blanks-as-zero")
    loaded = read(path, blanks_as_zero=True)
    assert last_time(loaded) == 0
    assert says(loaded.notes, "taken as 0", "C6")


def test_an_unquoted_decimal_comma_does_not_shift_the_times(tmp_path):
    assert says(problems(csv(tmp_path, with_time("2,5"))), "E6", "more values")


def test_names_stay_as_typed(tmp_path):
    names = ["007", "1e3", "12,50", "<b>&"]
    table = [HEADER, *([name, *row[1:]] for name, row in zip(names, ROWS, strict=True))]
    assert contents(read(csv(tmp_path, table, ";"))) == table
    padded = xlsx(
        tmp_path, [HEADER, [7, 1, 2, 4]], lambda s: setattr(s["A2"], "number_format", "000")
    )
    assert contents(read(padded))[1][0] == "007"


def test_products_that_look_alike(tmp_path):
    loaded = read(csv(tmp_path, with_column("Product", ["Süß", "Su\u0308ß", "Dark", "dark"])))
    assert loaded.plan.instance.products == ("Süß", "Dark", "dark")
    assert says(loaded.notes, '"Dark" and "dark"')


def test_repeated_names_are_told_apart_but_stay_one_product(tmp_path):
    loaded = read(csv(tmp_path, [HEADER, ROWS[0], ["Rye (2)", 1, 2, 4], ROWS[0]]))
    jobs = [(job.name, job.product_name) for job in loaded.plan.instance.jobs]
    assert jobs == [("Rye", "Rye"), ("Rye (2)", "Rye (2)"), ("Rye (3)", "Rye")]


@pytest.mark.parametrize(
    "written",
    [
        datetime(2027, 3, 25, 14, 30),
        46471 + 14.5 / 24,
        "2027-03-25 14:30",
        "2027-03-25T14:30:00",
        "2027/3/25 14:30",
        "25.03.2027 14:30",
        "25/03/27 14:30",
        "3/25/2027 2:30 PM",
        "Thu 25 Mar 2027, 14:30",
        "March 25th, 2027 2:30pm",
        "25. März 2027 14.30 Uhr",
        "25 mars 2027 14h30",
        "2027年3月25日 14:30",
    ],
)
def test_spellings_of_a_due_date(tmp_path, written):
    path = xlsx(tmp_path, with_column("Due", [written, None, None, None], at=1))
    assert read(path).plan.instance.jobs[0].due == datetime(2027, 3, 25, 14, 30)


def test_due_times_from_the_start(tmp_path):
    path = xlsx(tmp_path, with_column("Deadline", [90, "1h30", timedelta(minutes=90), "-"]))
    assert [job.due for job in read(path, unit="minutes").plan.instance.jobs] == [90, 90, 90, None]


def test_the_last_date_that_excel_knows_is_never_taken_for_a_number(tmp_path):
    path = xlsx(tmp_path, with_column("Due", [datetime(9999, 12, 31), None, None, None]))
    assert says(problems(path), "E2", "must lie in the years")


def test_an_ambiguous_day_and_month_is_asked_about(tmp_path):
    path = csv(tmp_path, with_column("Due", ["03/04/2027", "05/05/2027", None, None]))
    assert says(problems(path), "E2", "3 April 2027 or 4 March 2027")
    assert read(path, day_first=True).plan.instance.jobs[0].due == datetime(2027, 4, 3, 23, 59)
    assert read(path, day_first=False).plan.instance.jobs[0].due == datetime(2027, 3, 4, 23, 59)
    with pytest.raises(AmbiguousDate) as doubt:
        parse_due("3.4.27", None)
    assert (doubt.value.day_first.month, doubt.value.month_first.month) == (4, 3)


def test_another_date_in_the_column_settles_the_order(tmp_path):
    loaded = read(csv(tmp_path, with_column("Due", ["03/04/2027", "04/13/2027", None, None])))
    assert loaded.plan.instance.jobs[0].due == datetime(2027, 3, 4, 23, 59)
    assert says(loaded.notes, "month first", "04/13/2027")


def test_bad_due_dates_and_quantities_name_their_cells(tmp_path):
    table = with_column(
        "Qty", [1.5, -1, "3 pcs", "many"], table=with_column("Due", ["ASAP", "31/02/2027", 5, 5])
    )
    found = problems(csv(tmp_path, table))
    assert sorted(text[5:7] for text in found[:-1]) == ["E2", "E3", "E5", "F2", "F3"]


def test_a_due_date_with_no_time_is_the_end_of_its_day_and_midnight_stays_possible(tmp_path):
    cells = [date(2027, 3, 25), "25 Mar 2027", datetime(2027, 3, 25), "25.03.2027 00:00"]
    meant = [datetime(2027, 3, 25, 23, 59)] * 2 + [datetime(2027, 3, 25)] * 2
    loaded = read(xlsx(tmp_path, with_column("Due", cells)))
    assert [job.due for job in loaded.plan.instance.jobs] == meant
    assert says(loaded.notes, "end of that day", "E2 and E3")
    assert says(loaded.notes, "start of that day", "E4 and E5")
    assert [parse_due(text, None) for text in cells[1::2]] == meant[1::2]
    save(loaded.plan, tmp_path / "saved.xlsx")
    assert [job.due for job in read(tmp_path / "saved.xlsx").plan.instance.jobs] == meant


def test_a_column_of_date_cells_all_at_midnight_holds_days(tmp_path):
    loaded = read(xlsx(tmp_path, with_column("Due", [datetime(2027, 3, d) for d in (1, 2, 3, 4)])))
    assert {job.due.time() for job in loaded.plan.instance.jobs} == {time(23, 59)}


def test_a_unit_shown_by_the_number_format_counts(tmp_path):
    def show_units(sheet):
        for column, code in zip("BCD", ['0 "min"', "0.0\\ \\h", '0" min"'], strict=True):
            for cell in sheet[column][1:]:
                cell.number_format = code

    loaded = read(xlsx(tmp_path, TABLE, show_units))
    assert (contents(loaded)[1], loaded.plan.instance.unit) == (["Rye", 12, 2700, 30], "minutes")
    assert says(loaded.notes, "converted to minutes")


def test_zeros_that_an_xls_format_shows_are_kept(tmp_path):
    rows = [HEADER, *([number, *row[1:]] for number, row in zip((7, 9, 12, 40), ROWS, strict=True))]
    loaded = read(xls(tmp_path, rows, first_column_format="000"))
    assert [row[0] for row in contents(loaded)[1:]] == ["007", "009", "012", "040"]
