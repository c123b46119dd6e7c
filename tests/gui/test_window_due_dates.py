"""Due dates in the window, and what it says on a line that is not plain."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

from nwfs_engine import Instance, Job, Limit, Plan
from nwfs_engine._model.settings import SolverSettings
from nwfs_gui.solving.advanced import AdvancedDialog
from tests.gui.plants import MONDAY, at, flexible_line
from tests.gui.scheduler import small_plan
from tests.gui.sheets import press, said, write


def orders(*jobs, due_dates="meet"):
    instance = Instance(["Mix", "Bake"], jobs, (), "minutes", MONDAY, due_dates=due_dates)
    return Plan(instance, Limit("none"), SolverSettings(threads=1))


def urgent_or_short(due_dates):
    """The shortest plan runs Slow first, and only the other order has Urgent on time."""
    jobs = Job("Urgent", [30, 5], due=at(6, 35)), Job("Slow", [5, 30], due=at(12))
    return orders(*jobs, due_dates=due_dates)


def sequence_column(scheduler, title):
    press("Ctrl+6")
    model = scheduler.window.sequence.table.model()
    number = [column.title for column in model.columns].index(title)
    return [model.index(row, number).data() for row in range(model.rowCount())]


def test_one_switch_chooses_between_due_dates_and_the_shortest_plan(scheduler):
    scheduler.load(urgent_or_short("show"))
    headline, goal = scheduler.window.headline, scheduler.window.toolbar.goal
    scheduler.solve()
    assert (headline.on_time.text(), headline.end.text()) == ("1 of 2", "Mon 06:40")
    assert headline.late.text() == (
        "1 order is late. Urgent, by 5 min: it gives way to other orders. "
        "Solve seeks the shortest plan: try Due dates first."
    )
    assert goal.isVisible() and goal.currentText() == "Shortest plan"
    goal.setCurrentText("Due dates first")
    assert scheduler.verdict == "Out of date: solve again"
    scheduler.solve()
    assert (headline.on_time.text(), headline.end.text()) == ("All 2", "Mon 07:05")
    assert scheduler.verdict == "Proven best" and not headline.late.isVisible()
    scheduler.choose("Schedule", "Due Dates First")
    assert goal.currentText() == "Shortest plan"


def test_new_and_imported_plans_put_due_dates_first(scheduler, tmp_path):
    scheduler.choose("File", "New")
    assert scheduler.document.plan.instance.due_dates == "meet"
    (path := tmp_path / "orders.csv").write_text("Job,Mix,Bake\nRye,1,2\nBun,4,3\n")
    scheduler.load(small_plan())
    assert scheduler.window.files.open(path)
    assert scheduler.document.plan.instance.due_dates == "meet"
    assert not scheduler.window.isWindowModified()


def test_late_orders_are_counted_before_units_and_each_has_its_reason(scheduler):
    jobs = [Job(name, [10, 10], 3, due=due) for name, due in (("A", 20), ("B", 45), ("C", 45))]
    scheduler.load(orders(*jobs))
    assert scheduler.window.headline.late.text().startswith("3 orders are late (8 units). C, by 55")
    reasons = sequence_column(scheduler, "Why late")
    assert reasons[:2] == ["", "Even if it ran first, it would end at 06:40"]
    assert set(reasons[3:]) == {"It gives way to other orders"}


def test_the_panels_go_by_lateness_while_there_is_some(scheduler):
    jobs = Job("Long", [60, 60], due=120), Job("A", [5, 5], 3, due=150), Job("B", [9, 9], due=10)
    scheduler.load(orders(*jobs))
    window = scheduler.window
    scheduler.solve()
    lateness = scheduler.document.shown.total_lateness
    scheduler.wait_until(lambda: "Least total lateness" in window.convergence.best_key.text())
    assert window.convergence.area.plot.best.getData()[1][-1] == lateness > 0
    press("Ctrl+9")
    assert not window.runs.table.isColumnHidden(1)
    assert window.runs.model.index(0, 1).data() == f"{lateness:g} min"
    press("F7")
    scheduler.wait_for_search()
    plot = window.tradeoff.area.plot
    assert plot.dots.getData()[1].tolist() == [point.total_lateness for point in plot.points]
    assert len(plot.points) > 1 and plot.points[0].total_lateness == lateness


def test_on_a_real_line_the_papers_methods_and_dominance_say_why_they_are_off(scheduler):
    plan = Plan(flexible_line(), settings=SolverSettings("esa"))
    scheduler.load(plan)
    window, reason = scheduler.window, plan.instance.why_not_plain
    for command in ("Solve", "Compare Methods"):
        scheduler.choose("Schedule", command)
        assert scheduler.runner.search is None and reason in said(window.messages.message)
    press("Ctrl+8")
    assert window.dominance.notice.isVisible() and reason in window.dominance.notice.text()
    scheduler.choose("Schedule", "Advanced")
    dialog = window.findChild(AdvancedDialog)
    assert reason in said(dialog.notice) and not dialog.solver.model().item(1).isEnabled()
    dialog.reject()


def test_the_sequence_names_each_units_machines_and_is_copied_whole(scheduler):
    scheduler.load(plan := Plan(flexible_line()))
    ovens = [names[-1] for names in plan.current.machine_names]
    assert sequence_column(scheduler, "Machines") == ovens
    press("Ctrl+A", "Ctrl+C")
    copied = QApplication.clipboard().text().splitlines()
    assert [line.split("\t")[0] for line in copied] == ["Job", *plan.current.labels]


@pytest.mark.parametrize(
    "edit",
    [
        lambda window: (press("Ctrl+1", "Ctrl+Home"), write("Renamed\n")),
        lambda window: window.line_settings.has_start.click(),
    ],
    ids=["rename", "tick Start"],
)
def test_an_edit_that_changes_no_time_keeps_the_proof(scheduler, edit):
    scheduler.solve()
    before = scheduler.document.plan
    edit(scheduler.window)
    assert scheduler.document.plan.instance != before.instance
    assert scheduler.verdict == "Proven best"


def test_an_automatic_limit_is_never_broken_and_a_plan_can_be_accepted(scheduler):
    plan = small_plan("auto")
    scheduler.load(replace(plan, schedule=plan.current, resolved_mct=1, out_of_date=True))
    limit = scheduler.window.headline.limit
    assert limit.property("tone") == "muted" and "over the limit" not in limit.text()
    scheduler.choose("Schedule", "Accept the Plan")
    assert scheduler.verdict == "Your own order"
    scheduler.type_limit("At most", "1\n")
    assert "over the limit" in limit.text()
    scheduler.choose("Schedule", "Accept the Plan")
    assert limit.text().endswith("✓") and scheduler.document.shown.rows == plan.current.rows


def test_a_line_with_hours_keeps_its_start(scheduler):
    scheduler.load(plan := Plan(flexible_line()))
    bar = scheduler.window.line_settings
    bar.has_start.click()
    assert scheduler.document.plan is plan and bar.has_start.isChecked()
    assert "start" in said(scheduler.window.messages.message)
