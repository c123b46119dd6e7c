from datetime import datetime, timedelta

import pytest

from nwfs_engine import InputError, Limit, Pin, Plan, read
from tests.saving.plans import every_feature

SAVED_ORDER = ["Rye", "Rye", "食パン", "007", "=1+1", "=1+1", "Rye"]


def order(plan):
    return [plan.instance.jobs[row].name for row in plan.current.rows]


def setting(sheet, label, value):
    def edit(book):
        next(row for row in book[sheet].rows if row[0].value == label)[1].value = value

    return edit


def cell(sheet, address, value):
    return lambda book: book[sheet].__setitem__(address, value)


@pytest.mark.parametrize(
    "edit",
    [
        cell("Jobs", "F3", 9),
        cell("Changeovers", "D2", 11),
        setting("Settings", "Max mean completion time", "+4%"),
        setting("Settings", "No new start before", 70),
    ],
)
def test_changed_data_keeps_the_order_and_drops_the_proof(edited, edit):
    loaded = read(edited(edit))
    assert order(loaded.plan) == SAVED_ORDER
    assert (loaded.plan.result, loaded.plan.out_of_date) == (None, True)
    assert "no longer proven best" in " ".join(loaded.notes)


def test_deleted_and_added_jobs_are_named(edited):
    def edit(book):
        book["Jobs"].delete_rows(3)
        book["Jobs"].append(["Rush", None, 2, None, None, 1, 2, 3])

    loaded = read(edited(edit))
    assert order(loaded.plan) == ["Rye", "Rye", "食パン", "=1+1", "=1+1", "Rye", "Rush", "Rush"]
    assert loaded.plan.instance.pins == every_feature().instance.pins
    assert "taken out of the order: 007" in " ".join(loaded.notes)
    assert "put at its end: Rush × 2" in " ".join(loaded.notes)


def test_new_positions_make_an_order_by_hand(edited):
    loaded = read(edited(cell("Schedule", "A8", 2.5)))
    assert order(loaded.plan) == ["Rye", "Rye", "Rye", "食パン", "007", "=1+1", "=1+1"]
    assert (loaded.plan.result, loaded.plan.out_of_date) == (None, False)
    assert "order was changed" in loaded.notes[0]


def test_a_proof_cannot_be_typed_in(edited):
    plan = every_feature()
    manual = plan.with_schedule(plan.current)
    assert read(edited(setting("Summary", "Status", "optimal"), manual)).plan.result is None
    assert read(edited(setting("Summary", "Lower bound", 1))).plan.result is None


def test_other_times_on_the_schedule_are_recomputed(edited):
    assert read(edited(cell("Schedule", "F6", datetime(2030, 1, 1)))).plan == every_feature()


def test_a_pinned_start_can_be_moved_on_the_clock(edited):
    plan = read(edited(cell("Schedule", "F3", datetime(2027, 3, 28, 3, 0)))).plan
    assert plan.instance.pins[1] == Pin(0, 90)


def test_pins_move_along_with_the_start(edited):
    plan = read(edited(setting("Settings", "Start", datetime(2027, 4, 1, 6)))).plan
    assert plan.instance.pins == every_feature().instance.pins


def test_a_pin_takes_the_jobs_before_it_along(edited):
    plan = read(edited(cell("Schedule", "D5", "yes"))).plan
    assert [pin.start for pin in plan.instance.pins] == list(every_feature().current.starts[:4, 0])


def test_a_percentage_that_excel_made_a_number_is_pointed_out(edited):
    loaded = read(edited(setting("Settings", "Max mean completion time", 0.03)))
    assert "type '+3%" in loaded.notes[0]


def test_an_unsolved_workbook_stays_unsolved(edited):
    unsolved = Plan(every_feature().unpinned().instance)
    loaded = read(edited(cell("Jobs", "C3", 2), unsolved))
    assert (loaded.plan.schedule, loaded.notes) == (None, ())


@pytest.mark.parametrize(
    ("typed", "limit"),
    [("820,5", Limit("time", 820.5)), (timedelta(hours=2), Limit("time", 120)), (None, Limit())],
)
def test_limits_as_people_type_them(edited, typed, limit):
    def edit(book):
        setting("Settings", "Max mean completion time", typed)(book)
        if isinstance(typed, timedelta):
            book["Settings"]["B7"].number_format = "[h]:mm"

    assert read(edited(edit)).plan.limit == limit


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (setting("Settings", "Format version", 3), "format version 3.*newer"),
        (setting("Settings", "Time unit", "weeks"), r"cell B3 \(Time unit\)"),
        (setting("Settings", "Start", "soon"), r"cell B4 \(Start\)"),
        (setting("Settings", "Time zone", "Mars/Olympus"), r"cell B5 \(Time zone\)"),
        (setting("Settings", "Seed", -1), r"\(Seed\)"),
        (setting("Settings", "Cooling factor", 2), "cooling factor"),
        (cell("Schedule", "F2", "early"), 'row 2 .*"Rye".*not a number'),
        (cell("Schedule", "D4", "maybe"), "row 4 .*neither yes nor no"),
    ],
)
def test_bad_cells_are_named(edited, edit, message):
    with pytest.raises(InputError, match=message):
        read(edited(edit))
