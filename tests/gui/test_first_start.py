"""The window while the solver is being compiled."""

import sys

import pytest
from PySide6.QtCore import QThread

from nwfs_engine._solvers import stages_for
from nwfs_gui.app import switch_interval
from tests.first_start import HeldCompilers
from tests.gui.scheduler import click
from tests.gui.sheets import press, said


@pytest.fixture
def compilers(scheduler, monkeypatch):
    return HeldCompilers(monkeypatch)


def test_a_schedule_is_shown_after_the_first_steps_and_proven_after_all(scheduler, compilers):
    window, stages = scheduler.window, stages_for(scheduler.document.plan.instance)
    scheduler.runner.prepare()
    scheduler.wait_until(lambda: "0 of 4 steps" in said(window.messages.preparing))
    click(window.toolbar.solve_button)
    assert window.progress.label.text() == "Preparing the solver…"
    compilers.done.update(stages.first)
    scheduler.wait_until(lambda: scheduler.document.live)
    scheduler.wait_until(lambda: "2 of 4 steps" in said(window.messages.preparing))
    assert scheduler.runner.elapsed is None
    # Once there is a plan, the window prepares for calm re-planning too.
    compilers.done.update(stages_for(scheduler.document.plan.instance, calm=True).later)
    scheduler.wait_for_search()
    assert scheduler.verdict == "Proven best"
    scheduler.wait_until(lambda: not said(window.messages.preparing))


def test_stop_before_anything_is_compiled_leaves_the_plan_alone(scheduler, compilers):
    plan = scheduler.document.plan
    click(scheduler.window.toolbar.solve_button)
    click(scheduler.window.toolbar.solve_button)
    scheduler.wait_for_search()
    assert scheduler.document.plan is plan


def test_the_opening_example_gets_a_schedule_before_anything_is_compiled(scheduler, compilers):
    scheduler.window.start(None)
    click(scheduler.window.toolbar.solve_button)
    scheduler.wait_until(lambda: scheduler.document.live)
    click(scheduler.window.toolbar.solve_button)
    scheduler.wait_for_search()
    assert scheduler.document.plan.result.status == "feasible"


def test_closing_while_compiling_ends_every_thread(scheduler, compilers):
    press("F5")
    assert any(thread.isRunning() for thread in scheduler.window.findChildren(QThread))
    assert scheduler.window.close()
    assert not any(thread.isRunning() for thread in scheduler.window.findChildren(QThread))


def test_windows_is_never_asked_to_wait_less_than_a_millisecond(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert switch_interval() >= 0.001
