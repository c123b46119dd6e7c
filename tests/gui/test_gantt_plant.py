"""The window's chart on lines with hours, several machines to a stage, and overtaking."""

from dataclasses import replace
from datetime import UTC, time, timedelta

import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QPalette, QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QToolTip

from nwfs_engine import Hours, Instance, Job, Limit, Plan, Pool, random_instance
from nwfs_gui.gantt.ink import Ink
from nwfs_gui.gantt.painting import Backdrop
from nwfs_gui.look.colours import product_colour
from nwfs_gui.panels.machines import MachinesPanel
from nwfs_gui.replanning.spot import Spot
from nwfs_gui.text import time_text
from tests.gui.desk import LEFT, Desk, drag
from tests.gui.plant_plans import MONDAY, bakehouse, day_shift, ordered
from tests.plant_reference import Plant, random_plant

CONTROL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
MIX, PROVE, BAKE, PACK = range(4)
ANN, BAND, OVEN_A, OVEN_B = range(4)


def at(desk, lane, time):
    frame = desk.chart.frame
    return QPoint(round(frame.x(time)), round(frame.lane_rect(lane).center().y()))


def click(desk, point, modifier=Qt.KeyboardModifier.NoModifier):
    QTest.mouseClick(desk.chart.viewport(), LEFT, modifier, point)


def tip(desk, point):
    QApplication.sendEvent(desk.chart.viewport(), QHelpEvent(QEvent.Type.ToolTip, point, point))
    page = QTextDocument()
    page.setHtml(QToolTip.text())
    QToolTip.hideText()
    return " ".join(page.toPlainText().split())


def colours_around(desk, point):
    image = desk.chart.viewport().grab().toImage()
    return {image.pixelColor(point + QPoint(dx, 0)).rgb() for dx in range(-6, 6)}


def test_closed_time_is_plain_and_downtime_is_crossed_and_both_explain_themselves(qtbot):
    desk = Desk(qtbot, day_shift())
    desk.view.fold_action.setChecked(False)
    closed = Ink(desk.chart.palette()).closed.rgb()
    assert colours_around(desk, at(desk, 0, 600)) == {closed}
    down = colours_around(desk, at(desk, 1, 405) + QPoint(0, 25))
    assert len(down) > 1 and closed not in down
    assert closed not in colours_around(desk, at(desk, 0, 405))
    assert "Down 11:30 – 14:00 (150 min) Reason <b>Oil" in tip(desk, at(desk, 1, 405))
    assert "Closed 14:00 – Tue 05/01/2027 06:00" in tip(desk, at(desk, 0, 600))


def test_folding_gives_the_nights_room_to_the_work_and_is_remembered(qtbot):
    desk = Desk(qtbot, day_shift())
    assert len(desk.chart.content.layout.scale.folds) == 2
    desk.view.fold_action.trigger()
    before = desk.chart.frame.bar_rect(2).width()
    assert not len(Desk(qtbot, day_shift()).chart.content.layout.scale.folds)
    desk.view.fold_action.trigger()
    assert desk.chart.frame.bar_rect(2).width() > 2 * before
    assert desk.chart.fitted
    desk.chart.zoom(2)
    desk.commands.select(2)
    desk.document.select(None)
    click(desk, desk.bar(2))
    assert desk.chart.content.selected == [2]
    assert len(Desk(qtbot, day_shift()).chart.content.layout.scale.folds) == 2
    assert not Desk(qtbot).view.fold_action.isEnabled()


def test_jobs_that_rest_together_lie_above_each_other_in_a_compact_band(qtbot):
    desk = Desk(qtbot, bakehouse())
    frame = desk.chart.frame
    first, second = (frame.bar_rect(position, PROVE) for position in (0, 1))
    assert first.bottom() <= second.top() and second.left() < first.right()
    assert frame.lane_rect(BAND).contains(first.united(second))
    assert frame.lane_rect(BAND).height() < frame.lane_rect(ANN).height() / 2
    click(desk, desk.bar(1, PROVE))
    assert desk.chart.content.selected == [1]


def test_a_selected_job_is_linked_across_the_rows_that_it_skips(qtbot):
    desk = Desk(qtbot, bakehouse())
    ink, passing = desk.chart.palette().text().color().rgb(), at(desk, BAND, 60)
    assert ink not in colours_around(desk, passing)
    click(desk, desk.bar(2, BAKE))
    assert ink in colours_around(desk, passing)
    assert desk.view.note.text().startswith("Bun:  06:40 – 07:40")


def test_an_operation_is_dragged_to_another_machine_of_its_stage(qtbot):
    desk = Desk(qtbot, bakehouse())
    before = desk.document.shown
    assert before.machine_names[2][BAKE] == "Oven A"
    drag(desk.chart, desk.bar(2, BAKE), at(desk, OVEN_B, 75), release=False)
    assert desk.chart.content.schedule.machine_names[2][BAKE] == "Oven B"
    assert desk.document.shown is before
    QTest.mouseRelease(desk.chart.viewport(), LEFT, pos=at(desk, OVEN_B, 75))
    after = desk.document.shown
    assert after.machine_names == (*before.machine_names[:2], ("Ann", None, "Oven B", "Ann"))
    assert list(after.job_starts) == list(before.job_starts)
    assert desk.document.undo_stack.count() == 1


def test_a_drop_on_a_machine_of_another_stage_changes_nothing(qtbot):
    desk = Desk(qtbot, bakehouse())
    drag(desk.chart, desk.bar(2, BAKE), at(desk, ANN, 75))
    assert desk.document.undo_stack.count() == 0


def test_a_refused_drag_says_why_and_changes_nothing(qtbot):
    desk = Desk(qtbot, bakehouse(hours=[Hours("Oven B", range(7), time(6), time(6, 45))]))
    drag(desk.chart, desk.bar(0, BAKE), at(desk, OVEN_B, 140), release=False)
    assert "no open time" in desk.view.note.text()
    QTest.mouseRelease(desk.chart.viewport(), LEFT, pos=at(desk, OVEN_B, 140))
    assert "no open time" in desk.messages[-1]
    assert desk.document.undo_stack.count() == 0


def test_a_job_that_overtakes_is_dragged_by_any_of_its_bars(qtbot):
    desk = Desk(qtbot, bakehouse())
    drag(desk.chart, desk.bar(2, BAKE), at(desk, OVEN_A, 25))
    assert desk.order == ["Bun", "Loaf 1/2", "Loaf 2/2"]


def test_a_dragged_job_obeys_hours_and_its_earliest_start(qtbot):
    jobs = [*day_shift().instance.jobs[:2], Job("Cog", [150, 150], earliest_start=200)]
    desk = Desk(qtbot, day_shift(jobs=jobs))
    desk.view.fold_action.trigger()
    drag(desk.chart, desk.bar(2, 0), at(desk, 0, 10))
    assert (desk.order[0], desk.document.shown.job_starts[0]) == ("Cog", 1440)


@pytest.mark.parametrize("seed", range(8))
def test_any_drag_on_any_plant_leaves_a_schedule_that_can_be_run(qtbot, seed):
    instance = random_plant(seed, 6, flexible=seed % 4 > 0)
    desk = Desk(qtbot, ordered(instance))
    desk.view.fold_action.setChecked(seed % 2)
    for lane in range(len(desk.chart.content.layout.rows)):
        start = desk.chart.frame.bar_rect(len(desk.order) - 1).center().toPoint()
        drag(desk.chart, start, at(desk, lane, 0))
        Plant(instance).replay(desk.document.shown)
        assert not desk.grab().isNull()


def test_a_double_click_takes_the_whole_order_and_one_drag_moves_it(qtbot):
    jobs = [Job("Small", [30, 30]), Job("Large", [10, 10], 27), Job("Last", [30, 30])]
    desk = Desk(qtbot, ordered(Instance(["A", "B"], jobs)))
    QTest.mouseDClick(desk.chart.viewport(), LEFT, pos=desk.bar(9))
    assert desk.chart.content.selected == list(range(1, 28))
    drag(desk.chart, desk.bar(9), desk.bar(28) + QPoint(9, 0))
    assert desk.document.shown.rows == (0, 2, *[1] * 27)
    assert desk.chart.content.selected == list(range(2, 29))
    assert desk.document.undo_stack.count() == 1


def test_control_and_shift_select_as_in_a_table_and_the_jobs_move_together(qtbot):
    desk = Desk(qtbot, ordered(Instance.from_times([[10, 10]] * 6)))
    click(desk, desk.bar(2))
    click(desk, desk.bar(5), SHIFT)
    click(desk, desk.bar(3), CONTROL)
    assert desk.chart.content.selected == [2, 4, 5]
    drag(desk.chart, desk.bar(4), desk.bar(0) - QPoint(9, 0))
    assert desk.order == ["J3", "J5", "J6", "J1", "J2", "J4"]
    QTest.keyClick(desk.chart, Qt.Key.Key_A, CONTROL)
    assert len(desk.commands.selected_positions()) == 6


def test_a_frame_drawn_with_shift_selects_what_it_touches(qtbot):
    desk = Desk(qtbot, ordered(Instance.from_times([[10, 10]] * 6)))
    viewport = desk.chart.viewport()
    QTest.mousePress(viewport, LEFT, SHIFT, desk.bar(3))
    QTest.mouseMove(viewport, desk.bar(1))
    QTest.mouseRelease(viewport, LEFT, SHIFT, desk.bar(1))
    assert desk.commands.selected_positions() == [1, 2, 3]
    assert desk.document.undo_stack.count() == 0


def test_the_started_units_of_a_dragged_order_stay(qtbot):
    plan = ordered(Instance(["A", "B"], [Job("Rye", [10, 10], 3), Job("Bun", [10, 10])]))
    desk = Desk(qtbot, plan.pinned_through(0))
    QTest.mouseDClick(desk.chart.viewport(), LEFT, pos=desk.bar(1))
    drag(desk.chart, desk.bar(1), desk.bar(3) + QPoint(9, 0))
    assert desk.document.shown.rows == (0, 1, 0, 0)


def test_a_right_click_names_the_machine_job_stage_and_time(qtbot, monkeypatch):
    desk, spots = Desk(qtbot, bakehouse()), []
    monkeypatch.setattr(desk.commands, "context_menu", lambda w, s: spots.append(s) or QMenu(w))
    desk.commands.select_positions([0, 2])
    for point in (desk.bar(2, PACK), at(desk, OVEN_B, 30), QPoint(30, at(desk, OVEN_A, 0).y())):
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, point)
        QApplication.sendEvent(desk.chart.viewport(), event)
        QApplication.activePopupWidget().hide()
        assert desk.chart.content.selected == ([0, 2] if len(spots) == 1 else [])
    rounded = [replace(spot, time=spot.time and round(spot.time)) for spot in spots]
    assert rounded == [Spot(95, "Ann", 2, PACK), Spot(30, "Oven B"), Spot(None, "Oven A")]


def test_a_line_follows_the_present_time(qtbot, monkeypatch):
    minutes = [50]
    start = MONDAY.replace(tzinfo=UTC)
    monkeypatch.setattr(time_text, "now", lambda: start + timedelta(minutes=minutes[0]))
    desk = Desk(qtbot, bakehouse())
    line = Ink(desk.chart.palette()).now.rgb()
    assert line in colours_around(desk, at(desk, OVEN_B, 50))
    minutes[0] = 80
    desk.chart.clock.timeout.emit()
    assert line in colours_around(desk, at(desk, OVEN_B, 80))
    assert line not in colours_around(desk, at(desk, OVEN_B, 50))


def test_no_change_leaves_a_stale_picture_behind(qtbot):
    desk = Desk(qtbot, day_shift())
    chart, plan = desk.chart, desk.document.plan
    without_downtime = plan.with_instance(replace(plan.instance, downtime=[]))
    for change in (
        lambda: desk.document.edit("Mend", without_downtime),
        desk.view.fold_action.trigger,
        lambda: chart.zoom(2),
        desk.view.by_job_action.trigger,
        lambda: desk.commands.select(1),
        lambda: chart.setPalette(QPalette(Qt.GlobalColor.darkGray, Qt.GlobalColor.black)),
    ):
        chart.viewport().grab()
        change()
        shown = chart.viewport().grab().toImage()
        chart._backdrop = Backdrop()
        assert chart.viewport().grab().toImage() == shown


def test_passing_the_automatic_limit_raises_no_alarm(qtbot):
    plan = replace(bakehouse(), limit=Limit("auto"), resolved_mct=60)
    assert Desk(qtbot, plan).chart.content.max_mct is None
    assert Desk(qtbot, replace(plan, resolved_mct=600)).chart.content.max_mct == 600


@pytest.mark.parametrize("by_job", [False, True])
def test_a_few_lanes_fill_a_tall_pane(qtbot, by_job):
    desk = Desk(qtbot, Plan(random_instance(4, 4)))
    desk.view.by_job_action.setChecked(by_job)
    desk.resize(900, 1200)
    QApplication.processEvents()
    frame = desk.chart.frame
    assert frame.lane_rect(0, 4).height() > 0.8 * desk.chart.viewport().height()


def test_a_dense_band_draws_bars_where_they_are(qtbot):
    jobs = [Job("Crowd", [1, 3], 1000), Job("Long", [500, 500])]
    desk = Desk(qtbot, ordered(Instance(["A", "B"], jobs, pools=[Pool("B", [])])))
    instance = desk.document.plan.instance
    assert (
        desk.colour_at(desk.bar(1000) + QPoint(20, 0)).rgb()
        == product_colour(instance, "Long").rgb()
    )
    assert desk.colour_at(desk.bar(300)).rgb() == product_colour(instance, "Crowd").rgb()


def machines_tab(qtbot, desk):
    panel = MachinesPanel(desk.document, desk.commands)
    qtbot.addWidget(panel)
    panel.show()
    table = panel.table
    return panel, lambda: [
        [table.item(row, column).text() for column in range(6)] for row in range(table.rowCount())
    ]


def test_the_machines_tab_counts_open_time_only(qtbot):
    desk = Desk(qtbot, day_shift())
    panel, rows = machines_tab(qtbot, desk)
    assert rows()[0] == ["Cut", "7 h 30", "6 h", "8 h", "63%", "32 h"]
    assert "Bottleneck: Cut, in use 63% of its open time." in panel.summary.text()
    assert not panel.by_stage.isVisible()


def test_the_machines_tab_goes_by_machine_or_by_stage(qtbot):
    desk = Desk(qtbot, bakehouse())
    panel, rows = machines_tab(qtbot, desk)
    assert [row[:2] for row in rows()] == [
        ["Ann", "1 h 30"],
        ["Oven A", "1 h 30"],
        ["Oven B", "1 h"],
    ]
    assert "By stage: Bake, at 38%." in panel.summary.text()
    QTest.mouseClick(panel.by_stage, LEFT)
    assert [row[:2] for row in rows()] == [
        *(["Mix", "1 h"], ["Prove", "3 h"], ["Bake", "2 h 30"], ["Pack", "30 min"])
    ]
    assert rows()[1][4] == "–"
