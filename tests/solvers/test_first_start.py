"""Compiling in stages, and searching meanwhile."""

import os
import subprocess
import sys
from pathlib import Path
from threading import Event, Timer
from types import SimpleNamespace

import pytest

from nwfs_engine import SKIP, Instance, Job, Limit, Schedule, Stop, random_instance, solve
from nwfs_engine._model import rank
from nwfs_engine._solvers import compile_kernels, compile_progress, sketch, stages_for, warmup
from nwfs_engine._solvers.compilers import Compilers
from nwfs_engine._solvers.threads import thread_pool
from tests.first_start import HeldCompilers, real_lines
from tests.plant_reference import Plant

LINE = random_instance(30, 5, seed=1)
STAGES = stages_for(LINE)


def run_script(script, *arguments, **environment):
    run = subprocess.run(
        [sys.executable, "-c", script, *arguments],
        input="",
        capture_output=True,
        text=True,
        cwd=Path(__file__).parents[2],
        env=os.environ | environment,
    )
    assert run.returncode == 0, run.stderr
    return run.stdout.split()


@pytest.fixture
def compilers(monkeypatch):
    held = HeldCompilers(monkeypatch)
    held.done.update(STAGES.first)
    return held


def test_a_draft_is_shown_while_the_rest_compiles_and_the_search_goes_on_from_it(compilers):
    drafts, progress = [], set()

    def observe(result):
        if not compilers.done.issuperset(STAGES.later):
            drafts.append(result)
            progress.add(compile_progress(STAGES))
            if result.gap:
                compilers.done.update(STAGES.later)

    result = solve(LINE, None, observer=observe)
    assert {draft.seconds for draft in drafts} == {0}
    assert Schedule.following(LINE).makespan > drafts[-1].schedule.makespan
    assert result.status == "optimal"
    assert progress == {(len(STAGES.first), len(STAGES.all))}
    assert compile_progress(STAGES) is None
    assert compilers.asked == set(STAGES.all)


def test_stop_while_compiling_gives_the_draft(compilers):
    cancel = Event()
    result = solve(LINE, None, Stop(cancel=cancel), lambda draft: draft.gap and cancel.set())
    assert result.schedule.makespan < Schedule.following(LINE).makespan


@pytest.mark.parametrize("flexible", [False, True])
def test_before_anything_is_compiled_a_real_line_gets_a_sketch(flexible, monkeypatch):
    HeldCompilers(monkeypatch)
    monkeypatch.setattr(sketch, "_REPORT_SECONDS", 0)
    line = next(line for line in real_lines(flexible) if line.pins and len(line.jobs) > 12)
    monkeypatch.setattr(warmup, "time", SimpleNamespace(sleep=lambda _: pytest.fail("no sketch")))
    cancel, entered = Event(), rank(Schedule.following(line), None)

    def stop_when_better(result):
        if rank(result.schedule, None) < entered:
            cancel.set()

    result = solve(line, None, Stop(cancel=cancel), stop_when_better)
    assert result.status == "feasible" and rank(result.schedule, None) < entered
    Plant(line).replay(result.schedule)


def test_a_sketch_puts_a_job_into_a_gap_ahead_of_one_that_is_released_later():
    jobs = [Job("Urgent", [1, 1], due=12, earliest_start=10), Job("Any time", [5, SKIP])]
    line = Instance(["Mix", "Bake"], jobs, due_dates="meet")
    tries = iter([True])
    (first,) = sketch.sketches(Schedule.following(line), Limit("none"), lambda: next(tries, False))
    assert first.makespan == 12
    Plant(line).replay(first)


def test_a_work_limit_gives_the_same_schedule_on_a_first_start(compilers):
    Timer(0.1, compilers.done.update, [STAGES.later]).start()
    first, second = (solve(LINE, "+2%", Stop(work=5), bool).schedule for _ in range(2))
    assert first == second


def test_children_fill_an_empty_cache_and_a_later_start_needs_none(tmp_path):
    script = """
from numba.core import event
from nwfs_engine._solvers import Preparation, Stages, compile_progress, compiling_in_children
stages = Stages(("plain.rehearsal:annealing",))
with event.install_recorder("numba:compile") as compiled, compiling_in_children():
    kernels = Preparation(stages)
    print(bool(compile_progress(stages)), kernels.load_all(), len(compiled.buffer))
"""
    assert run_script(script, NWFS_CACHE_DIR=str(tmp_path)) == ["True", "True", "0"]
    assert run_script(script, NWFS_CACHE_DIR=str(tmp_path)) == ["False", "True", "0"]


@pytest.mark.parametrize("failure", ["cannot start", "crashes"])
def test_if_the_children_fail_this_process_does_their_work(failure, compilers, monkeypatch):
    popen = subprocess.Popen
    command = ["no such program"] if failure == "cannot start" else [sys.executable, "-c", "1/0"]
    monkeypatch.setattr(subprocess, "Popen", lambda _, **options: popen(command, **options))
    monkeypatch.setattr(warmup, "_compilers", Compilers())
    assert solve(LINE, None, observer=bool).status == "optimal"


def test_closing_ends_children_that_are_still_waiting_or_working(monkeypatch):
    popen, children = subprocess.Popen, []

    def start(_, **options):
        children.append(popen([sys.executable, "-c", "import time; time.sleep(99)"], **options))
        return children[-1]

    monkeypatch.setattr(subprocess, "Popen", start)
    compilers = Compilers()
    compilers.stand_by()
    compilers.request(["plain.rehearsal:annealing"])
    assert compilers.is_at_work_on("plain.rehearsal:annealing")
    compilers.close()
    assert children and all(child.returncode is not None for child in children)


@pytest.mark.parametrize("kind", ["plain", "in order", "flexible"])
def test_the_stages_cover_every_kernel_that_their_search_calls(kind):
    compile_kernels()
    script = "import sys; from tests.first_start import report_late_kernels as r; r(sys.argv[1])"
    assert run_script(script, kind) == []


@pytest.mark.skipif(sys.platform != "win32", reason="elsewhere threads inherit their priority")
def test_the_searchs_threads_have_the_priority_of_their_caller():
    from nwfs_engine._solvers.threads import _priority, _set_priority

    def below_normal():
        _set_priority(-1)
        with thread_pool(1) as pool:
            return pool.submit(_priority).result()

    with thread_pool(1) as caller:
        assert caller.submit(below_normal).result() == -1
