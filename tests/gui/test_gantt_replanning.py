from dataclasses import replace

import pytest
from PySide6.QtCore import QDate, QPoint, Qt, QTime, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDateTimeEdit, QDoubleSpinBox, QLabel

from nwfs_engine import Job, Pin, Plan, Result, random_instance
from tests.gui.desk import LEFT, Desk, bakery, choose_from_context_menu, drag

AS_PLANNED = ["Rye 1/2", "Rye 2/2", "<b>Bagel", "Cake"]
CAKE_FIRST = ["Cake", "Rye 1/2", "Rye 2/2", "<b>Bagel"]
CONTROL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def desk(qtbot):
    return Desk(qtbot)


@pytest.fixture(params=["by machine", "by job", "table"])
def drag_job(request, desk):
    desk.view.by_job_action.setChecked(request.param == "by job")
    if request.param == "table":
        return lambda position, to: drag(desk.table, desk.row(position), desk.row(to))
    return lambda position, to: drag(desk.chart, desk.bar(position), desk.bar(to) - QPoint(9, 0))


def answer_dialog(fill_in):
    def answer():
        dialog = QApplication.activeModalWidget()
        try:
            fill_in(dialog)
            QTest.keyClick(dialog, Qt.Key.Key_Return)
        finally:
            dialog.close()

    QTimer.singleShot(0, answer)


def test_a_drag_is_one_undo_step_and_keeps_the_job_selected(desk, drag_job):
    drag_job(3, 0)
    assert desk.order == desk.column("Job") == CAKE_FIRST
    assert desk.chart.content.selected == [0]
    assert desk.document.undo_stack.count() == 1
    desk.document.undo_stack.undo()
    assert desk.order == desk.column("Job") == AS_PLANNED


def test_a_drag_previews_the_new_times_and_escape_cancels_it(desk):
    drag(desk.chart, desk.bar(3), desk.bar(0) - QPoint(9, 0), release=False)
    assert list(desk.chart.content.schedule.labels) == CAKE_FIRST
    assert "3 later, 1 earlier" in desk.view.note.text()
    QTest.keyClick(desk.chart, Qt.Key.Key_Escape)
    QTest.mouseRelease(desk.chart.viewport(), LEFT, pos=desk.bar(0))
    assert list(desk.chart.content.schedule.labels) == desk.order == AS_PLANNED
    assert desk.document.undo_stack.count() == 0


@pytest.mark.parametrize("part", ["chart", "table"])
def test_the_keyboard_selects_and_moves(desk, part):
    widget = getattr(desk, part)
    QTest.keyClick(widget, Qt.Key.Key_Down)
    assert desk.chart.content.selected == [0]
    QTest.keyClick(widget, Qt.Key.Key_Down, CONTROL)
    assert desk.order == ["Rye 1/2", "<b>Bagel", "Rye 2/2", "Cake"]
    QTest.keyClick(widget, Qt.Key.Key_Down)
    QTest.keyClick(widget, Qt.Key.Key_Home, Qt.KeyboardModifier.AltModifier)
    assert desk.order == ["Cake", "Rye 1/2", "<b>Bagel", "Rye 2/2"]
    assert desk.document.undo_stack.count() == 2


def test_a_moved_job_stays_in_sight(qtbot):
    desk = Desk(qtbot, Plan(random_instance(80, 3)))
    desk.chart.show_times(0, 600)
    desk.table.selectRow(0)
    QTest.keyClick(desk.table, Qt.Key.Key_End, Qt.KeyboardModifier.AltModifier)
    assert desk.order[-1] == "J1"
    assert desk.table.viewport().rect().contains(desk.row(79))
    assert desk.chart.frame.shows(desk.document.shown.starts[79, 0])


def test_pinned_jobs_cannot_be_moved_or_passed(desk, drag_job):
    choose_from_context_menu(desk.chart, desk.bar(1), "Keep everything up to this job")
    assert desk.document.plan.instance.pins == (Pin(0, 0), Pin(0, 40))
    drag_job(1, 3)
    assert desk.order == AS_PLANNED
    assert "Rye 2/2 is pinned" in desk.messages[-1]
    drag_job(3, 0)
    assert desk.order == ["Rye 1/2", "Rye 2/2", "Cake", "<b>Bagel"]
    assert desk.column("Against previous plan")[:2] == ["Pinned", "Pinned"]
    choose_from_context_menu(desk.table, desk.row(0), "Unpin")
    assert desk.document.plan.instance.pins == ()


def test_pinned_ground_is_shaded(desk):
    def ground():
        frame = desk.chart.frame
        return desk.colour_at(QPoint(round(frame.x(10)), desk.bar(0).y()))

    before = ground()
    desk.document.edit("Pin", desk.document.plan.pinned_through(1))
    assert ground() != before


def test_keeping_the_morning_and_adding_a_rush_order_shows_what_moved(desk):
    answer_dialog(lambda dialog: dialog.findChild(QDateTimeEdit).setTime(QTime(7, 45)))
    choose_from_context_menu(desk.chart, desk.bar(0), "Keep what has started")
    plan = desk.document.plan
    assert (len(plan.instance.pins), plan.instance.resume_at) == (3, 105)
    jobs = [*plan.instance.jobs, Job("Rush", [5, 15])]
    desk.document.edit("Add", plan.with_instance(replace(plan.instance, jobs=jobs)))
    desk.commands.move(4, 0)
    assert desk.column("Against previous plan") == [*["Pinned"] * 3, "New", "30 min later"]
    assert desk.view.note.text() == "Against the previous plan: 1 new, 1 later; ends 30 min later"


def test_a_time_before_the_start_is_refused_in_the_dialog(desk):
    said = []

    def choose_yesterday(dialog):
        dialog.findChild(QDateTimeEdit).setDate(QDate(2026, 1, 4))
        said.extend(label.text() for label in dialog.findChildren(QLabel))

    answer_dialog(choose_yesterday)
    desk.commands.pin_time_action.trigger()
    assert "The plan only starts at Mon 05/01/2026 06:00." in said
    assert desk.document.undo_stack.count() == 0


def test_without_a_clock_the_time_is_a_number(qtbot):
    desk = Desk(qtbot, Plan(replace(bakery().instance, start=None)))
    answer_dialog(lambda dialog: dialog.findChild(QDoubleSpinBox).setValue(40))
    desk.commands.pin_time_action.trigger()
    assert desk.document.plan.instance.pins == (Pin(0, 0), Pin(0, 40))


def test_a_job_goes_on_hold_and_comes_back(desk):
    choose_from_context_menu(desk.table, desk.row(3), "Put on hold")
    assert desk.order == AS_PLANNED[:3]
    assert desk.panel.held.text() == "On hold (1): Cake"
    assert "Cake taken out" in desk.view.note.text()
    choose_from_context_menu(desk.chart, desk.bar(0), "Jobs on hold", "Cake")
    assert desk.order == AS_PLANNED


def test_a_pinned_job_cannot_go_on_hold(desk):
    desk.document.edit("Pin", desk.document.plan.pinned_through(0))
    choose_from_context_menu(desk.chart, desk.bar(0), "Put on hold")
    assert desk.order == AS_PLANNED
    assert "pinned" in desk.messages[-1]


def test_nothing_moves_during_a_search(desk, drag_job):
    desk.document.show_live(Result(desk.document.shown, "feasible"))
    drag_job(3, 0)
    assert desk.document.undo_stack.count() == 0
    assert not desk.commands.pin_time_action.isEnabled()
