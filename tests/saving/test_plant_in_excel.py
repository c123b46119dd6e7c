"""A format-2 workbook, edited in a spreadsheet program."""

from datetime import date, datetime, time
from functools import cache
from io import BytesIO

import openpyxl
import pytest

from nwfs_engine import Downtime, Hours, InputError, Instance, Job, Plan, Pool, read
from nwfs_engine._files import reason_to_keep
from nwfs_engine._files.workbook.book import workbook_bytes
from nwfs_engine._files.workbook.previous import Previous
from tests.saving.plans import every_plant_feature

SAVED = every_plant_feature()
BLANK = Plan(Instance(["Mix", "Bake"], [], (), "minutes", datetime(2027, 3, 1), due_dates="meet"))


def cell(sheet, address, value):
    return lambda book: book[sheet].__setitem__(address, value)


def scheduled(position, title, value):
    def edit(book):
        titles = next(book["Schedule"].values)
        book["Schedule"].cell(position + 2, titles.index(title) + 1).value = value

    return edit


def typed(sheet, *rows):
    return lambda book: [book[sheet].append(row) for row in rows]


@cache
def saved_without_chart(plan):
    """openpyxl is slow to load the chart's merged cells."""
    book, content = openpyxl.load_workbook(BytesIO(workbook_bytes(plan, Previous()))), BytesIO()
    if "Gantt" in book:
        del book["Gantt"]
    book.save(content)
    return content


@pytest.fixture
def edited(tmp_path):
    def save_and_edit(edit, plan):
        book = openpyxl.load_workbook(saved_without_chart(plan))
        edit(book)
        book.save(tmp_path / "plan.xlsx")
        return tmp_path / "plan.xlsx"

    return save_and_edit


@pytest.fixture
def opened(edited):
    return lambda edit, plan=SAVED: read(edited(edit, plan))


@pytest.mark.parametrize("start", [datetime(2027, 3, 26, 20, 30), time(20, 30)])
def test_a_start_that_can_be_run_is_believed_but_not_vouched_for(opened, start):
    loaded = opened(scheduled(5, "Mix start", start))
    assert loaded.plan.schedule.job_starts.tolist() == [0, 52, 60, 75, 110, 150, 3540]
    assert loaded.plan.schedule.machine_names == SAVED.schedule.machine_names
    assert (loaded.plan.result, loaded.plan.out_of_date) == (None, False)
    assert "were checked" in loaded.notes[0]


def test_another_machine_is_believed(opened):
    schedule = opened(scheduled(5, "Mix machine", " baker 2")).plan.schedule
    assert schedule.machine_names[5][0] == "Baker 2"
    assert schedule.job_starts.tolist() == SAVED.schedule.job_starts.tolist()


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (scheduled(5, "Bake machine", "Oven B"), '"Oven B" at 2027-03-26 20:'),
        (scheduled(5, "Bake machine", "Oven C"), 'cell L7: the machine "Oven C" is not at "Bake"'),
        (scheduled(5, "Mix start", datetime(2027, 3, 26, 23)), "not open"),
        (scheduled(5, "Mix start", datetime(2027, 3, 26, 18, 20)), "before its earliest start"),
        (scheduled(5, "Mix start", datetime(2027, 3, 1)), "cell G7: its start is before"),
        (scheduled(5, "Mix start", "soon"), "cell G7: its start is not a number"),
    ],
)
def test_times_that_cannot_be_run_are_named_and_mended(opened, edit, reason):
    loaded = opened(edit)
    assert reason in loaded.notes[0]
    assert (loaded.plan.result, loaded.plan.schedule._problem()) == (None, None)
    assert loaded.plan.schedule.job_starts[:5].tolist() == [0, 52, 60, 75, 110]


def test_a_later_time_follows_from_the_start_and_the_user_is_told(opened):
    loaded = opened(scheduled(2, "Bake start", datetime(2027, 3, 26, 21)))
    assert loaded.plan == SAVED
    assert "cell M4: this time follows" in loaded.notes[0]


def test_a_claim_does_not_outlive_the_times_it_was_made_for(opened):
    def edit(book):
        row = next(r for r in book["Summary"].rows if r[0].value == "Fingerprint of the times")
        row[1].value = None

    assert opened(edit).plan.result is None


def test_new_positions_make_a_new_order(opened):
    loaded = opened(cell("Schedule", "A7", 1.5))
    assert loaded.plan.schedule.labels[1] == "Later"
    assert "order was changed" in loaded.notes[0]


def test_a_delay_can_be_typed_for_a_pinned_job(opened):
    plan = opened(scheduled(0, "Proof extra", "1 h")).plan
    assert (plan.instance.pins[0].extra, plan.out_of_date) == ((0, 60, 0, 0), True)


@pytest.mark.parametrize(
    "edit",
    [
        cell("Hours", "D2", time(21, 30)),
        cell("Downtime", "C2", 85),
        cell("Jobs", "F2", 2),
        cell("Settings", "B8", "show"),
        cell("Products", "F3", 5),
        typed("Machines", ["Bake", "Oven C"]),
        typed("Settings", ["last product on oven b", "Rye"]),
    ],
)
def test_a_changed_line_drops_the_claim_and_keeps_the_starts_that_still_fit(opened, edit):
    plan = opened(edit).plan
    assert (plan.result, plan.out_of_date) == (None, True)
    assert plan.schedule.job_starts.tolist() == SAVED.schedule.job_starts.tolist()


def test_a_new_order_finds_room_among_the_others(opened):
    plan = opened(typed("Jobs", ["Rush", "Bun", 1])).plan
    starts = dict(zip(plan.schedule.labels, plan.schedule.job_starts, strict=True))
    assert starts.pop("Rush") >= 5
    assert list(starts.values()) == SAVED.schedule.job_starts.tolist()


@pytest.mark.parametrize("edit", [cell("Downtime", "D2", "Fan"), cell("Products", "C4", 9)])
def test_an_edit_that_no_schedule_depends_on_keeps_the_claim(opened, edit):
    assert opened(edit).plan.result.lateness_bound == 12.5


@pytest.mark.parametrize(
    ("rows", "machines"),
    [
        ([["bake", "Left"], [None, "Right"]], ["Left", "Right"]),
        ([["Bake", 2]], ["Bake 1", "Bake 2"]),
        ([["Bake", 1], ["Bake", 2]], ["1", "2"]),
        ([["Bake", "None needed"]], []),
    ],
)
def test_machines_as_people_type_them(opened, rows, machines):
    assert opened(typed("Machines", *rows), BLANK).plan.instance.pools == (Pool("Bake", machines),)


def test_hours_as_people_type_them(opened):
    rows = [["all", "weekdays", 6, "10 pm"], [], ["BAKE", "Sat/Sun", time(22), "24:00"]]
    assert opened(typed("Hours", *rows), BLANK).plan.instance.hours == (
        Hours("*", range(5), time(6), time(22)),
        Hours("Bake", [5, 6], time(22), time(0)),
    )


@pytest.mark.parametrize(
    ("first", "last", "start", "end"),
    [
        (date(2027, 3, 2), date(2027, 3, 3), datetime(2027, 3, 2), datetime(2027, 3, 4)),
        ("2 March 2027", None, datetime(2027, 3, 2), datetime(2027, 3, 3)),
        ("2027-03-02 22:00", time(2), datetime(2027, 3, 2, 22), datetime(2027, 3, 3, 2)),
        ("2 h", 150, 120, 150),
    ],
)
def test_downtime_as_people_type_it(opened, first, last, start, end):
    plan = opened(typed("Downtime", ["Mix", first, last]), BLANK).plan
    assert plan.instance.downtime == (Downtime("Mix", start, end),)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (cell("Machines", "A2", "Mixx"), 'Machines, cell A2: Stage "Mixx" .* Did you mean "Mix"'),
        (cell("Machines", "B4", 0), 'Machines, cell B4: "Proof" cannot have 0 machines'),
        (cell("Machines", "B3", "Baker 1"), "Machines, cell B3: .*more than one"),
        (cell("Machines", "B3", "(none)"), "Machines, cell B3"),
        (cell("Machines", "B3", None), "Machines, cell B3: Machine is empty"),
        (cell("Hours", "A3", "Oven Z"), 'Hours, cell A3: Machine "Oven Z" is not a machine'),
        (cell("Hours", "B2", "often"), 'Hours, cell B2: Days "often"'),
        (cell("Hours", "C2", "25:00"), "Hours, cell C2: .*not a time of day"),
        (cell("Hours", "D2", "#REF!"), "Hours, cell D2: To is the error"),
        (cell("Hours", "B1", "When"), 'Hours, row 1: there is no heading "Days"'),
        (cell("Downtime", "C2", 30), "Downtime, cell C2: .*To before its From"),
        (cell("Downtime", "B2", "03/04/2027"), "Downtime, cell B2: From .*could be 3 April"),
        (cell("Downtime", "E2", "perhaps"), "Downtime, cell E2: .*neither yes nor no"),
        (cell("Settings", "B8", "always"), r"cell B8 \(Due dates\)"),
        (scheduled(0, "Bake machine", "Oven C"), 'cell L2: the machine "Oven C"'),
        (scheduled(0, "Proof extra", "long"), "cell K2: the extra time is not a number"),
    ],
)
def test_a_bad_cell_gets_one_message(opened, edit, message):
    with pytest.raises(InputError, match=message) as raised:
        opened(edit)
    assert len(raised.value.problems) == 1


def test_a_job_that_fits_in_no_open_stretch_is_named(opened):
    plan = Plan(Instance(["Mix"], [Job("Long", [600])], (), "minutes", datetime(2027, 3, 1)))

    def edit(book):
        book["Settings"]["B2"] = 2
        book.create_sheet("Hours")
        typed("Hours", ["Machine", "Days", "From", "To"], ["*", "daily", 6, 14])(book)

    with pytest.raises(InputError, match='"Long" needs 600 minutes'):
        opened(edit, plan)


@pytest.mark.parametrize("sheet", ["Products", "Machines", "Hours", "Downtime"])
def test_a_remark_beside_a_new_table_is_protected(edited, sheet):
    path = edited(cell(sheet, "K2", "ask the baker"), SAVED)
    assert f"sheet {sheet}, cell K2" in reason_to_keep(path)


def test_a_last_day_just_before_the_first_is_refused(opened):
    with pytest.raises(InputError, match=r"cell C2.*To before its From"):
        opened(typed("Downtime", ["Bake", date(2027, 3, 2), date(2027, 3, 1)]), BLANK)


@pytest.mark.parametrize(
    ("rows", "note"),
    [
        ([["Bake", "0"]], 'cell B2: "Bake" has one machine, called "0"'),
        ([["Bake", 500]], 'cell B2: "Bake" has one machine, called "500"'),
        ([["Mix", "Ann"], ["Bake", "ann "]], 'cell B3: "ann " and "Ann" count as two machines'),
    ],
)
def test_machines_that_may_be_meant_otherwise_get_a_note(opened, rows, note):
    (said,) = opened(typed("Machines", *rows), BLANK).notes
    assert note in said


def test_deleting_an_order_and_its_row_of_the_schedule_moves_no_other(opened):
    def delete(book):
        book["Jobs"].delete_rows(5)
        book["Schedule"].delete_rows(7)

    schedule = opened(delete).plan.schedule
    assert schedule.job_starts.tolist() == [0, 52, 60, 75, 110, 3540]
