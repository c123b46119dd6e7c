import io
import os
import signal
import subprocess
import sys

import openpyxl
import pytest

import nwfs_engine
from nwfs_engine import Plan, random_instance, read, save
from tests.reference import pareto_front, simulate

COMMAND = [sys.executable, "-c", "import sys, nwfs_engine._cli as cli; sys.exit(cli.main())"]


def test_solve_reports_the_true_optimum(nwfs, orders):
    run = nwfs("solve", orders, "--max-mct", "none", "--json", "--threads", 1)
    instance, answer = read(orders).plan.instance, run.json
    assert (run.status, answer["status"], answer["max_mct"]) == (0, "optimal", None)
    assert answer["makespan"] == answer["lower_bound"] == pareto_front(instance)[0][0]
    sequence = answer["sequence"]
    assert [(s["start"], s["finish"]) for s in sequence] == simulate(
        instance, [s["row"] for s in sequence]
    )
    assert [(s["label"], s["unit"]) for s in sequence if s["job"] == "Rye"] == [
        ("Rye 1/2", 1),
        ("Rye 2/2", 2),
    ]


def test_an_impossible_limit_exits_3_with_the_nearest_schedule(nwfs, orders):
    run = nwfs("solve", orders, "--max-mct", 5, "--json", "--threads", 1)
    least = pareto_front(read(orders).plan.instance)[-1][1]
    assert (run.status, run.json["status"]) == (3, "infeasible")
    assert run.json["mean_completion_time"] == float(least)
    assert "No order can meet the limit" in run.err


def test_the_options_reach_the_solver_and_the_workbook(nwfs, orders, tmp_path):
    out = tmp_path / "out.xlsx"
    options = ["--solver", "esa", "--seed", 4, "--work-limit", 5, "--cooling-factor", 0.5]
    answer = nwfs("solve", orders, *options, "--max-mct", "+50%", "--output", out, "--json").json
    plan = read(out).plan
    assert (
        (answer["solver"], answer["seed"]) == (plan.result.solver, plan.result.seed) == ("esa", 4)
    )
    assert (str(plan.limit), plan.settings.parameters.cooling_factor) == ("+50%", 0.5)
    assert list(plan.schedule.rows) == [entry["row"] for entry in answer["sequence"]]


def test_every_printed_mean_of_the_curve_works_as_a_limit(nwfs, orders):
    front = pareto_front(read(orders).plan.instance)
    curve = nwfs("tradeoff", orders, "--json", "--threads", 1).json
    assert curve["complete"]
    assert [point["makespan"] for point in curve["points"]] == [makespan for makespan, _ in front]
    for line in nwfs("tradeoff", orders, "--threads", 1).out.splitlines()[1 : 1 + len(front)]:
        makespan, mean = line.split()
        answer = nwfs("solve", orders, "--max-mct", mean, "--json", "--threads", 1).json
        assert answer["makespan"] == float(makespan)


def test_dominance(nwfs, orders):
    listed = nwfs("dominance", orders, "--json").json["pairs"]
    assert {"first": 1, "second": 0, "rules": ["iia", "general"]} in listed
    assert ["Bagel", "Rye", "iia,", "general"] in map(
        str.split, nwfs("dominance", orders).out.split("\n")
    )


def test_inspect_follows_the_import_choices(nwfs, orders):
    found = nwfs("inspect", orders, "--json", "--ignore", "Pack", "--unit", "hours").json
    assert (found["machines"], found["unit"]) == (["Mix", "Proof", "Bake"], "hours")
    assert (found["jobs"][0]["quantity"], found["jobs"][0]["times"]) == (2, [12, 40, 45])
    assert "4 jobs (5 to make), 4 machines" in nwfs("inspect", orders).out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--solver", "magic"], "invalid choice"),
        (["--max-mct", "lots"], '"lots" is not a number'),
        (["--time-limit", "nan"], "time limit"),
        (["--threads", "0"], "threads"),
        (["--seed", "x"], "not a whole number"),
        (["--cooling-factor", "2"], "cooling factor"),
        (["--output", "plan.csv"], "must end in .xlsx"),
        (["--output", "no/such/folder.xlsx"], "folder does not exist"),
        (["--hold", "Bagle"], 'Did you mean "Bagel"'),
        (["--start", "2027-03-01"], "add --unit"),
        (["--unit", "hours", "--start", "03/04/2027"], "--day-first"),
        (["--pin-until", "12:00"], "needs --start"),
        (["--pin-first", "9"], "has 5 jobs"),
        (["--pin-first", "1", "--hold", "Rye"], "is pinned"),
    ],
)
def test_bad_usage_is_one_message_and_exit_2(nwfs, orders, words, message):
    run = nwfs("solve", orders, *words)
    (line,) = (line for line in run.err.splitlines() if not line.startswith("Note: "))
    assert (run.status, run.out) == (2, "")
    assert message in line


def test_output_spares_a_foreign_workbook_before_any_search(nwfs, tmp_path, monkeypatch):
    path, book = tmp_path / "theirs.xlsx", openpyxl.Workbook()
    for row in (["Job", "Cut", "Sew"], ["A", 1, 2], ["B", 4, 3]):
        book.active.append(row)
    book.save(path)
    before = path.read_bytes()
    monkeypatch.setattr(nwfs_engine, "solve", lambda *_, **__: pytest.fail("searched"))
    run = nwfs("solve", path, "--output", path)
    assert (run.status, path.read_bytes()) == (2, before)
    assert "never saved over" in run.err


def test_a_file_changed_during_the_search_is_kept(nwfs, workbook, monkeypatch):
    solve = nwfs_engine.solve

    def solve_while_excel_saves(*arguments, **options):
        workbook.write_bytes(b"newer")
        return solve(*arguments, **options)

    monkeypatch.setattr(nwfs_engine, "solve", solve_while_excel_saves)
    run = nwfs("solve", workbook, "--output", workbook, "--threads", 1)
    assert (run.status, workbook.read_bytes()) == (2, b"newer")
    assert "Makespan" in run.out


def test_progress_shows_on_a_terminal_and_ctrl_c_keeps_the_best(nwfs, tmp_path, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

        def write(self, text):
            if "makespan" in text and "makespan" not in self.getvalue():
                signal.raise_signal(signal.SIGINT)
            return super().write(text)

    save(Plan(random_instance(150, 5)), tmp_path / "large.xlsx")
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    run = nwfs("solve", tmp_path / "large.xlsx", "--time-limit", 60, "--threads", 1, "--json")
    assert len(run.json["sequence"]) == 150
    assert terminal.getvalue().endswith("\rStopped. This is the best so far.\n")


def test_a_legacy_code_page_still_gets_every_name(orders):
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run([*COMMAND, "inspect", orders], capture_output=True, env=environment)
    assert "Żytni" in done.stdout.decode("utf-8")


def test_a_closed_pipe_is_no_error(orders):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, "inspect", orders], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")
