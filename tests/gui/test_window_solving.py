import gc
import threading
from dataclasses import replace
from itertools import permutations

import pytest
from PySide6.QtCore import QThread
from PySide6.QtWidgets import QDialogButtonBox

import nwfs_engine
from nwfs_engine import Instance, Limit, Plan, Schedule
from nwfs_gui.solving.advanced import AdvancedDialog
from tests.gui.scheduler import click, small_plan
from tests.gui.sheets import press, said, write


def every_schedule(instance):
    return [Schedule(instance, rows) for rows in permutations(range(len(instance.jobs)))]


def test_solve_finds_the_best_order_as_one_undo_step(scheduler):
    plan, window = scheduler.document.plan, scheduler.window
    best = min(schedule.makespan for schedule in every_schedule(plan.instance))
    assert scheduler.verdict == "As entered: press Solve"
    press("F5")
    scheduler.wait_for_search()
    assert scheduler.verdict == "Proven best"
    assert window.headline.makespan.text() == f"{best:g}"
    assert scheduler.details.startswith(f"{plan.current.makespan - best:g} (")
    scheduler.wait_until(lambda: best in window.convergence.area.plot.bound.getData()[1])
    assert window.isWindowModified()
    press("Ctrl+Z")
    assert scheduler.document.plan is plan
    assert not window.isWindowModified()


def test_a_search_is_shown_live_and_stop_keeps_its_best(scheduler):
    document, window = scheduler.document, scheduler.window
    scheduler.begin_endless_search()
    scheduler.wait_until(lambda: scheduler.verdict.startswith("At most"))
    live = document.live.schedule
    assert window.gantt.chart.content.schedule is live
    scheduler.wait_until(lambda: live.makespan in window.convergence.area.plot.best.getData()[1])
    assert window.toolbar.solve_button.text() == "Stop"
    assert window.progress.label.text().endswith("of 600 s")
    press("Esc")
    scheduler.wait_for_search()
    assert document.live is None
    assert document.plan.schedule.makespan <= live.makespan
    assert scheduler.verdict.endswith("% above the best possible")
    assert window.toolbar.solve_button.text() == "Solve"


@pytest.mark.parametrize(
    "edit",
    [
        lambda user: user.type_first_time("77"),
        lambda user: user.type_first_time("soon"),
        lambda user: user.type_limit("At most", "99999\n"),
        lambda user: (user.type_first_time("77"), press("Ctrl+Z")),
        lambda user: (press("Ctrl+1", "Ctrl+Home"), write("Renamed\n")),
    ],
    ids=["time", "bad cell", "limit", "edit and undo", "name"],
)
def test_an_edit_during_a_run_ends_it_and_keeps_its_best_order(scheduler, edit):
    scheduler.begin_endless_search()
    best = scheduler.document.live.schedule
    edit(scheduler)
    edited = scheduler.document.plan
    assert scheduler.document.live is None
    scheduler.wait_for_search()
    assert scheduler.document.plan is edited and edited.schedule.rows == best.rows
    assert edited.result is None or edited.result.schedule.instance is edited.instance
    assert scheduler.document.live is None
    assert "plan changed" in said(scheduler.window.messages.message)
    assert len(scheduler.window.solving.history.runs) == 1


def test_a_run_leaves_nothing_in_the_plan_opened_during_it(scheduler):
    scheduler.begin_endless_search()
    scheduler.choose("File", "Examples", "Bakery")
    scheduler.wait_for_search()
    history = scheduler.window.solving.history
    assert scheduler.document.undo_stack.count() == 0
    assert (history.runs, history.followed) == ([], None)
    assert said(scheduler.window.messages.message) == ""


def test_a_new_search_time_neither_ends_a_run_nor_is_lost_to_it(scheduler):
    scheduler.begin_endless_search()
    scheduler.window.toolbar.seconds.setValue(30)
    click(scheduler.window.toolbar.solve_button)
    scheduler.wait_for_search()
    assert scheduler.document.plan.result.status == "feasible"
    assert scheduler.document.plan.settings.seconds == 30


def test_an_edit_takes_the_proof_away_and_a_bad_cell_blocks_solving(scheduler):
    scheduler.solve()
    scheduler.type_first_time("5")
    assert scheduler.verdict == "Out of date: solve again"
    press("Ctrl+Z")
    assert scheduler.verdict == "Proven best"
    scheduler.type_first_time("-5")
    assert scheduler.verdict.startswith("Out of date")
    press("Ctrl+2", "F5")
    assert scheduler.runner.search is None
    assert said(scheduler.window.messages.message).startswith("Correct the marked cell first")
    assert scheduler.window.jobs.isVisible()


def test_solve_takes_in_what_is_still_being_typed(scheduler):
    press("Ctrl+Home", "Right", "Right")
    write("123")
    press("F5")
    scheduler.wait_for_search()
    assert scheduler.document.plan.result.schedule.instance.jobs[0].times[0] == 123
    scheduler.type_limit("Least plus", "1.5 %")
    press("F5")
    scheduler.wait_for_search()
    assert scheduler.document.plan.limit == Limit("percent", 1.5)
    assert scheduler.verdict == "Proven best"


def test_an_empty_plan_says_what_to_do(scheduler):
    scheduler.load(Plan(Instance(["Mix"], [])))
    press("F5")
    assert scheduler.runner.search is None
    assert "Add jobs" in said(scheduler.window.messages.message)


def test_the_limit_takes_a_duration_and_refuses_nonsense(scheduler):
    plan = small_plan()
    scheduler.load(replace(plan, instance=replace(plan.instance, unit="minutes")))
    scheduler.type_limit("At most", "13 h 40\n")
    assert scheduler.document.plan.limit == Limit("time", 820)
    assert scheduler.window.headline.limit.text() == "≤ 13 h 40 ✓"
    scheduler.type_limit("At most", "-3")
    press("F5")
    assert scheduler.runner.search is None
    assert '"-3" is not a time' in said(scheduler.window.messages.message)
    assert scheduler.document.plan.limit == Limit("time", 820)


def test_a_missed_limit_names_the_least_mean_and_offers_it(scheduler):
    scheduler.load(small_plan(limit=10))
    instance, headline = scheduler.document.plan.instance, scheduler.window.headline
    least = min(schedule.mean_completion_time for schedule in every_schedule(instance))
    scheduler.solve()
    assert scheduler.verdict == "Limit cannot be met"
    assert "over the limit of 10" in headline.limit.text()
    assert f"can be reached is {round(least, 2):g}" in said(headline.cautions.limit)
    click(headline.cautions.limit.button)
    scheduler.wait_for_search()
    assert scheduler.verdict == "Proven best"
    assert scheduler.document.plan.current.mean_completion_time == least
    assert said(headline.cautions.limit) == ""


def test_improve_starts_from_the_users_order_and_keeps_the_limit(scheduler, monkeypatch):
    scheduler.load(small_plan(limit="auto"))
    scheduler.solve()
    press("Ctrl+3", "Home", "Ctrl+Right")
    assert scheduler.verdict == "Your own order"
    own, starts, solve = scheduler.document.plan, [], nwfs_engine.solve

    def spy(*arguments, **options):
        starts.append(options["start"])
        return solve(*arguments, **options)

    monkeypatch.setattr(nwfs_engine, "solve", spy)
    scheduler.choose("Schedule", "Improve from Here")
    scheduler.wait_for_search()
    assert starts == [own.schedule]
    assert (scheduler.verdict, scheduler.document.plan.max_mct) == ("Proven best", own.max_mct)


def test_advanced_settings_are_checked_keep_the_proof_and_steer_the_next_run(scheduler):
    scheduler.solve()
    scheduler.choose("Schedule", "Advanced")
    dialog = scheduler.window.findChild(AdvancedDialog)
    ok = dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok)
    dialog.solver.setCurrentIndex(dialog.solver.findData("sa"))
    dialog.seed.setText("7")
    dialog.cooling_factor.setValue(1)
    click(ok)
    assert "cooling factor" in said(dialog.notice)
    dialog.cooling_factor.setValue(0.0001)
    dialog.trials.setValue(1)
    click(ok)
    assert scheduler.verdict == "Proven best"
    assert scheduler.window.toolbar.advanced.iconText() == "Method: SA"
    scheduler.solve()
    result = scheduler.document.plan.result
    assert (result.solver, result.seed, scheduler.verdict) == ("sa", 7, "Not proven best")
    assert "before this search was better" in said(scheduler.window.messages.message)


def test_closing_during_a_run_ends_its_thread(scheduler):
    scheduler.begin_endless_search()
    assert scheduler.window.close()
    assert not any(thread.isRunning() for thread in scheduler.window.findChildren(QThread))


def test_closing_with_unsaved_edits_offers_to_save_the_best_so_far(scheduler, tmp_path):
    scheduler.begin_endless_search()
    scheduler.window.toolbar.seconds.setValue(30)
    live = scheduler.document.live.schedule
    scheduler.answers.will = ["Save", tmp_path / "kept.xlsx"]
    assert scheduler.window.close()
    assert nwfs_engine.read(tmp_path / "kept.xlsx").plan.schedule.makespan <= live.makespan


def test_garbage_is_collected_on_the_gui_thread_only(scheduler):
    freed_on = []

    class Cycle:
        def __del__(self):
            freed_on.append(threading.current_thread())

    def litter():
        for _ in range(3 * gc.get_threshold()[0]):
            cycle = Cycle()
            cycle.itself = cycle

    thread = threading.Thread(target=litter)
    thread.start()
    thread.join()
    scheduler.wait_until(lambda: freed_on)
    assert set(freed_on) == {threading.main_thread()}
