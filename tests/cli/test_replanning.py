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
