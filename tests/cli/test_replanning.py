import pytest

from nwfs_engine import read
from tests.saving.plans import every_feature

QUICK = ("--json", "--threads", 1, "--max-mct", "none")


def pinned(answer):
    return [(entry["label"], entry["start"]) for entry in answer["sequence"] if entry["pinned"]]


@pytest.mark.parametrize(
    ("words", "count", "resume_at"),
    [
        ([], 2, 60),
        (["--unpin"], 0, 0),
        (["--pin-first", 3], 3, 0),
        (["--pin-through", "rye 2/3"], 2, 0),
        (["--pin-through", "=1+1"], 6, 0),
        (["--pin-until", "20"], 1, 20),
        (["--pin-until", "1h20"], 2, 80),
        # The clocks go from 02:00 to 03:00 that night.
        (["--pin-until", "03:00"], 2, 90),
        (["--pin-until", "28.03.2027 01:00"], 1, 30),
    ],
)
def test_pins_freeze_the_front_of_the_saved_schedule(nwfs, workbook, words, count, resume_at):
    answer, saved = nwfs("solve", workbook, *QUICK, *words).json, every_feature().current
    assert pinned(answer) == list(zip(saved.labels, saved.starts[:, 0], strict=True))[:count]
    assert answer["resume_at"] == resume_at
    assert all(entry["start"] >= resume_at for entry in answer["sequence"][count:])


def test_holds_are_saved(nwfs, workbook):
    words = ["--hold", "007", "--release", "Scones", "--output", workbook]
    answer = nwfs("solve", workbook, *QUICK, *words).json
    assert answer["on_hold"] == ["007"]
    assert {entry["job"] for entry in answer["sequence"]} == {"Rye", "=1+1", "食パン", "Scones"}
    assert [job.name for job in read(workbook).plan.instance.jobs if job.on_hold] == ["007"]


def test_a_start_gives_clock_times(nwfs, orders):
    clock = ["--unit", "minutes", "--start", "03/04/2027 06:00", "--month-first"]
    answer = nwfs("solve", orders, *QUICK, *clock, "--time-zone", "Asia/Tokyo").json
    assert answer["sequence"][0]["start_time"] == "2027-03-04T06:00:00+09:00"


def test_lateness_changeovers_and_machine_use(nwfs, workbook):
    answer = nwfs("solve", workbook, "--json", "--threads", 1).json
    last_rye = [entry for entry in answer["sequence"] if entry["job"] == "Rye"][-1]
    assert last_rye["lateness"] == last_rye["finish"] - 105 > 0
    uses = answer["machine_use"]
    assert answer["changeover_time"] == sum(use["changeover"] for use in uses)
    assert {use["busy"] + use["changeover"] + use["idle"] for use in uses} == {answer["makespan"]}

    text = nwfs("solve", workbook, "--threads", 1).out
    for expected in ("Rye 1/3", "2027-03-28 00:35", "pinned", "Late by", "bottleneck", "(+3%)"):
        assert expected in text


def test_what_moved_against_the_saved_plan_is_shown(nwfs, workbook, orders):
    words = ["--hold", "食パン", "--release", "Scones"]
    answer, saved = nwfs("solve", workbook, *QUICK, *words).json, every_feature().current
    before = dict(zip(saved.labels, saved.starts[:, 0].tolist(), strict=True))
    moved = answer["moved"]
    for entry, shift in zip(answer["sequence"], moved["shifts"], strict=True):
        was = before.get(entry["label"])
        assert shift == (None if was is None else pytest.approx(entry["start"] - was))
    assert (moved["added"], moved["removed"]) == (1, ["食パン"])
    text = nwfs("solve", workbook, *QUICK[1:], *words).out
    assert "Moved" in text and "1 new, without 食パン" in text
    assert nwfs("solve", orders, *QUICK).json["moved"] is None


def test_a_start_with_no_time_is_midnight_and_an_unclear_one_is_refused(nwfs, orders):
    words = ["inspect", orders, "--json", "--unit", "minutes", "--start", "03/04/2027"]
    assert '--start: the value is "03/04/2027", which could be' in nwfs(*words).err
    assert nwfs(*words, "--day-first").json["start_time"].startswith("2027-04-03T00:00")


@pytest.mark.parametrize(("limit", "index"), [("none", 0), ("+0%", -1)])
def test_the_limit_picks_the_point_that_tradeoff_saves(nwfs, orders, tmp_path, limit, index):
    words = ["--solver", "best", "--max-mct", limit, "--output", tmp_path / "point.xlsx"]
    points = nwfs("tradeoff", orders, "--json", *words).json["points"]
    assert len(points) > 1
    assert read(tmp_path / "point.xlsx").plan.current.makespan == points[index]["makespan"]


def test_the_least_mean_as_printed_can_be_given_as_the_limit(nwfs, tmp_path):
    path = tmp_path / "thirds.csv"
    path.write_text("Job,M1\nA,1\nB,2\nC,3\n")
    least = nwfs("solve", path, "--max-mct", 1).out.split()[-1].rstrip(".")
    assert nwfs("solve", path, "--max-mct", least).status == 0
