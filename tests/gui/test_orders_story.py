"""New orders for the same products, through the whole window."""

from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from nwfs_engine import Changeover, Instance, Job, Limit, Plan, read
from nwfs_engine._model import SolverSettings, compare
from nwfs_gui.importing.dialog import ImportDialog
from tests.gui.sheets import paste, press, said, write
from tests.plant_reference import Plant


@pytest.fixture
def window(scheduler):
    """Yesterday's plan, in which every job has its own times. Any import is accepted."""
    jobs = [Job("Rye", [12, 30, 45], 2), Job("Bagel", [8, 10, 20]), Job("Bun", [5, 20, 15])]
    changeovers = [Changeover("Bake", "Rye", "Bun", 10)]
    start = datetime(2026, 5, 4, 6)
    instance = Instance(["Mix", "Proof", "Bake"], jobs, changeovers, "minutes", start, "UTC")
    settings = SolverSettings(seconds=0.3, threads=1)
    scheduler.load(Plan(instance, Limit.parse("none"), settings))

    def accept():
        if isinstance(dialog := QApplication.activeModalWidget(), ImportDialog):
            dialog.accept()

    timer = QTimer(interval=20)
    timer.timeout.connect(accept)
    timer.start()
    yield scheduler.window
    timer.stop()


def book(window):
    return [(job.name, job.quantity, job.times) for job in window.document.plan.instance.jobs]


def make_flexible(window):
    window.workspace.go_to(window.line)
    write("Mon-Fri 6-8, 8:30-14\n")
    press("Left")
    write("2\n")
    press("Down", "Down")
    write("none\nDeck, Rack\n")
    instance = window.document.plan.instance
    assert instance.all_machines == ("Mix 1", "Mix 2", "Deck", "Rack") and instance.hours


@pytest.mark.parametrize("flexible", [False, True])
def test_new_orders_same_products(scheduler, window, tmp_path, flexible):
    document, undo = scheduler.document, scheduler.document.undo_stack
    if flexible:
        make_flexible(window)
    window.workspace.go_to(window.products)
    window.products.from_jobs.trigger()
    window.products.sheet.go_to(2, 4)
    write("400\n")
    line, steps = replace(document.plan.instance, jobs=()), undo.count()

    orders = tmp_path / "orders.csv"
    orders.write_text("Order,Product,Quantity,Due\n101,Bun,1500,2026-05-04 12:00\n102,Rye,2,\n")
    scheduler.answers.will = [orders]
    scheduler.choose("File", "Replace Orders")
    assert book(window) == [("101", 4, (5, 20, 15)), ("102", 2, (12, 30, 45))]
    orders.write_text("Order,Product,Quantity\n102,Bagel,1\n")
    scheduler.answers.will = [orders]
    scheduler.choose("File", "Add Orders")
    scheduler.return_to_window()
    press("Ctrl+Home", "Ctrl+Down", "Down")
    paste("Order\tProduct\tQuantity\tDue\n103\tRye\t1\t2026-05-05 09:00\n")
    assert book(window)[2:] == [("102 (2)", 1, (8, 10, 20)), ("103", 1, (12, 30, 45))]
    assert (replace(document.plan.instance, jobs=()), undo.count()) == (line, steps + 3)

    scheduler.return_to_window()
    press("Ctrl+Down", "Down")
    write("104\tBagle\t2\t13:00\n")
    press("F5")
    assert scheduler.runner.search is None and document.plan.result is None
    assert 'Did you mean "Bagel"?' in said(window.jobs.bad_cell_notice.notice)
    window.jobs.bad_cell_notice.correct_product.click()
    window.workspace.go_to(window.products)
    window.products.sheet.go_to(1, 3)
    write("25\n")
    assert [times for _, _, times in book(window)[2::2]] == [(8, 10, 25)] * 2

    scheduler.solve()
    plan = document.plan
    assert len(plan.result.schedule.rows) == 10
    Plant(plan.instance).replay(plan.current)
    scheduler.answers.will = [tmp_path / "week.xlsx"]
    scheduler.choose("File", "Save As")
    scheduler.wait_until(undo.isClean)
    assert read(tmp_path / "week.xlsx").plan.instance == plan.instance


def test_a_pasted_order_like_an_old_one_is_new_but_a_renamed_one_is_not(scheduler, window):
    document = scheduler.document
    scheduler.solve()
    write("Dark\n")
    assert compare(document.previous_schedule, document.plan.current) is None
    paste(
        "Job\tQty\tMix\tProof\tBake\nPie\t2\t12\t30\t45\nBagel\t1\t8\t10\t20\nBun\t1\t5\t20\t15\n"
    )
    comparison = compare(document.previous_schedule, document.plan.current)
    assert (comparison.added, len(comparison.removed)) == (2, 2)
