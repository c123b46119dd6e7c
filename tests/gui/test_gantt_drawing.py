from dataclasses import replace
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QGuiApplication, QHelpEvent, QImage, QTextDocument, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QToolTip

from nwfs_engine import Instance, Job, Limit, Plan, Result, random_instance
from nwfs_gui.gantt.pictures import save_picture
from nwfs_gui.look.colours import product_colour
from nwfs_gui.panels.machines import MachinesPanel
from tests.gui.desk import LEFT, Desk, bakery, choose_from_context_menu, drag


@pytest.fixture
def desk(qtbot):
    return Desk(qtbot)


def drawn_texts(desk, tmp_path):
    save_picture(desk.chart.frame, tmp_path / "chart.svg", "<Plan> & more")
    return [node.text for node in ElementTree.parse(tmp_path / "chart.svg").iterfind(".//{*}text")]


def turn_wheel(chart, point, notches):
    at, turn = QPointF(point), QPoint(0, 120 * notches)
    nothing = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    event = QWheelEvent(at, at, QPoint(), turn, *nothing, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(chart.viewport(), event)


@pytest.mark.parametrize("by_job", [False, True])
def test_each_bar_has_its_products_colour(desk, by_job):
    desk.view.by_job_action.setChecked(by_job)
    instance = desk.document.plan.instance
    for position, product in enumerate(["Rye", "Rye", "<b>Bagel", "Cake"]):
        assert desk.bar_colour(position).rgb() == product_colour(instance, product).rgb()


def test_the_chart_names_units_times_markers_and_lateness(desk, tmp_path):
    assert set(drawn_texts(desk, tmp_path)) >= {
        *("Mix", "Bake", "Rye 1/2", "Rye 2/2", "<b>Bagel", "Changeover", "20 min late"),
        *("07:00", "Mon 05/01/2026", "Makespan 3 h 40", "Mean completion 2 h 10", "Limit 2 h 15"),
    }


def test_a_changeover_is_hatched(desk):
    rect = desk.chart.frame.span_rect(1, 100, 110)
    points = (rect.center().toPoint() + QPoint(dx, 0) for dx in range(-8, 8))
    shades = [desk.colour_at(point).lightness() for point in points]
    assert max(shades) - min(shades) > 60


def test_a_broken_limit_is_shaded_and_says_by_how_much(desk, tmp_path):
    plan, frame = desk.document.plan, desk.chart.frame
    between = QPoint(round(frame.x(105)), round(frame.lane_top(1)) + 1)
    before = desk.colour_at(between)
    desk.document.edit("Limit", plan.with_limit(Limit("time", 100)))
    assert desk.colour_at(between).green() < before.green() - 20
    assert "Mean completion 2 h 10: 30 min over the limit" in drawn_texts(desk, tmp_path)


def test_selecting_a_job_lights_its_path_and_its_table_row(desk):
    before = [desk.bar_colour(position, 0) for position in (0, 3)]
    QTest.mouseClick(desk.chart.viewport(), LEFT, pos=desk.bar(3))
    assert desk.bar_colour(0, 0) != before[0]
    assert desk.bar_colour(3, 0) == before[1]
    assert desk.table.currentIndex().row() == 3
    QTest.mouseClick(desk.table.viewport(), LEFT, pos=desk.row(1))
    assert desk.chart.content.selected == [1]


def test_the_tooltip_gives_exact_times_and_keeps_names_as_text(desk):
    point = desk.bar(2)
    QApplication.sendEvent(desk.chart.viewport(), QHelpEvent(QEvent.Type.ToolTip, point, point))
    page = QTextDocument()
    page.setHtml(QToolTip.text())
    QToolTip.hideText()
    for fact in ("<b>Bagel", "07:50 – 08:20  (30 min)", "07:40 – 07:50  (10 min)", "it gives way"):
        assert fact in page.toPlainText()


def test_zooming_keeps_the_time_under_the_pointer_and_fit_shows_all(desk):
    chart, point = desk.chart, desk.bar(2)
    time = chart.frame.time_at(point.x())
    turn_wheel(chart, point, 6)
    assert chart.last - chart.first < 100
    assert chart.frame.time_at(point.x()) == pytest.approx(time)
    first, axis = chart.first, chart.frame.axis.center().toPoint()
    drag(chart, axis, axis - QPoint(100, 0))
    assert chart.first - first == pytest.approx(100 / chart.frame.pixels_per_unit)
    desk.view.fit_action.trigger()
    assert chart.first == 0
    assert chart.last >= 220


def test_a_live_result_is_drawn_on_the_same_scale(desk):
    shorter = desk.document.shown.moved(2, 0)
    assert shorter.makespan < 220
    last = desk.chart.last
    desk.document.show_live(Result(shorter, "feasible"))
    assert desk.chart.content.schedule is shorter
    assert desk.column("Job")[0] == "<b>Bagel"
    assert desk.chart.last == last


def test_a_flagged_pair_is_marked_until_it_is_swapped(desk, tmp_path):
    desk.view.set_flagged([2])
    assert "Better swapped" in drawn_texts(desk, tmp_path)
    choose_from_context_menu(desk.chart, desk.bar(3), "Swap")
    assert desk.order[2:] == ["Cake", "<b>Bagel"]
    assert "Better swapped" not in drawn_texts(desk, tmp_path)


def test_a_dense_chart_draws_bars_where_they_are(qtbot):
    crowd = [Job("Crowd", [1, 1], quantity=1500), Job("Long", [1500, 1500])]
    desk = Desk(qtbot, Plan(Instance(["A", "B"], crowd)))
    colour = product_colour(desk.document.plan.instance, "Long").rgb()
    assert desk.bar_colour(1500, 0).rgb() == desk.bar_colour(1500, 1).rgb() == colour
    assert desk.colour_at(QPoint(desk.bar(1500, 1).x(), desk.bar(1500, 0).y())).rgb() != colour


@pytest.mark.parametrize("position", range(700, 704))
def test_a_selected_job_thinner_than_a_pixel_is_gripped_and_not_its_neighbour(qtbot, position):
    desk = Desk(qtbot, Plan(Instance(["A"], [Job(f"J{k}", [1]) for k in range(1500)])))
    desk.commands.select(position)
    drag(desk.chart, desk.bar(position, 0), desk.bar(100, 0))
    assert desk.document.shown.rows.index(position) < 110


def test_selecting_a_far_job_scrolls_to_it(qtbot):
    desk = Desk(qtbot, Plan(random_instance(300, 5)))
    desk.view.by_job_action.setChecked(True)
    desk.chart.show_times(0, 900)
    QTest.keyClick(desk.chart, Qt.Key.Key_End)
    assert desk.chart.frame.plot.contains(QPointF(desk.bar(299)))


@pytest.mark.parametrize("by_job", [False, True])
@pytest.mark.parametrize("jobs", [[], [Job("Nil", [0])], [Job("Held", [5], on_hold=True)]])
def test_plans_with_nothing_to_draw_are_harmless(qtbot, jobs, by_job):
    desk = Desk(qtbot, Plan(Instance(["Oven"], jobs)))
    desk.view.by_job_action.setChecked(by_job)
    drag(desk.chart, QPoint(200, 60), QPoint(300, 60))
    QTest.keyClick(desk.chart, Qt.Key.Key_Right)
    assert not desk.grab().isNull()
    assert desk.document.undo_stack.count() == 0


def test_copy_puts_a_picture_on_the_clipboard(desk):
    QTest.keyClick(desk.chart, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QGuiApplication.clipboard().image().width() >= 1400
    QGuiApplication.clipboard().clear()


@pytest.mark.parametrize("typed", ["plan", "plan.svg"])
def test_export_writes_the_format_that_the_name_asks_for(desk, tmp_path, typed):
    def answer():
        dialog = QApplication.activeModalWidget()
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(tmp_path / typed))
        dialog.accept()

    QTimer.singleShot(0, answer)
    desk.view.export_action.trigger()
    (written,) = tmp_path.iterdir()
    if typed == "plan":
        assert written.name == "plan.png"
        assert QImage(str(written)).width() >= 1400
    else:
        assert ElementTree.parse(written).getroot().tag.endswith("svg")


def test_the_table_shows_clock_times_across_midnight_and_lateness(qtbot):
    plan = bakery()
    start = plan.instance.start.replace(hour=22)
    desk = Desk(qtbot, plan.with_instance(replace(plan.instance, start=start)))
    assert desk.column("Finish")[1:3] == ["Mon 05/01/2026 23:40", "Tue 06/01/2026 00:20"]
    assert desk.column("Late by") == ["", "", "20 min", ""]


def test_the_machines_tab_gives_use_bottleneck_and_changeover_time(qtbot, desk):
    panel = MachinesPanel(desk.document)
    qtbot.addWidget(panel)
    panel.show()
    bake = [panel.table.item(1, column).text() for column in range(5)]
    assert bake == ["Bake", "3 h 10", "10 min", "20 min", "91%"]
    assert "Bottleneck: Bake" in panel.summary.text()
    assert "Total changeover time: 10 min" in panel.summary.text()
    desk.commands.move(2, 0)
    assert "Total changeover time: 0 min" in panel.summary.text()
