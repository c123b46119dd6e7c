"""The product list, and the orders of the Jobs tab that follow it."""

from datetime import datetime

import pytest
from PySide6.QtWidgets import QApplication, QHBoxLayout, QWidget

from nwfs_engine import SKIP, Product
from nwfs_gui.grid import JobsPanel
from nwfs_gui.products import ProductsPanel
from tests.gui.sheets import bakery, click, paste, press, said, shown, write

NAME, PRODUCT, QUANTITY, DUE, MIX, BAKE = range(6)
RYE, BAGEL, SWEET, NEW = range(4)
BATCH = 3


class Tabs(QWidget):
    def __init__(self):
        super().__init__()
        self.document = bakery()
        self.jobs, self.products = JobsPanel(self.document), ProductsPanel(self.document)
        self.jobs.product_wanted.connect(self.products.show_product)
        layout = QHBoxLayout(self)
        layout.addWidget(self.jobs)
        layout.addWidget(self.products)

    @property
    def instance(self):
        return self.document.plan.instance

    @property
    def problem(self):
        return said(self.jobs.bad_cell_notice.notice)

    def at(self, panel, row, column):
        panel.sheet.setFocus()
        panel.sheet.go_to(row, column)


@pytest.fixture
def tabs(qtbot):
    tabs = shown(qtbot, Tabs())
    tabs.resize(1100, 560)
    tabs.products.from_jobs.trigger()
    return tabs


def test_the_list_is_made_from_the_jobs_and_outlasts_them(tabs):
    listed = Product("Rye", [12, 45]), Product("Bagel", [8, 20]), Product("Sweet", [5, 15])
    assert tabs.instance.catalogue == listed
    assert all(job.inherits == (True, True) for job in tabs.instance.jobs)
    tabs.at(tabs.jobs, 0, NAME)
    press("Ctrl+A", "Del")
    assert (tabs.instance.jobs, tabs.instance.catalogue) == ((), listed)


def test_four_cells_make_an_order_and_the_product_completes(tabs):
    tabs.at(tabs.jobs, NEW, NAME)
    write("4711\tba\t3\t14:00\n")
    job = tabs.instance.jobs[NEW]
    assert (job.product, job.quantity, job.times) == ("Bagel", 3, (8, 20))
    assert (job.due, tabs.problem) == (datetime(2026, 5, 4, 14), "")


@pytest.mark.parametrize(
    "rows", ["A\trye\t2\t6 May\nB\tSweet\t1\t\n", "Rye\t2\t6 May\nSweet\t1\t\n"]
)
def test_pasted_orders_take_their_products_times_in_one_step(tabs, rows):
    tabs.at(tabs.jobs, NEW, NAME)
    paste(rows)
    added = [(job.product, job.quantity, job.times) for job in tabs.instance.jobs[NEW:]]
    assert added == [("Rye", 2, (12, 45)), ("Sweet", 1, (5, 15))]
    assert tabs.document.undo_stack.count() == 2


def test_an_own_time_is_shown_survives_the_product_and_is_given_up_with_del(tabs):
    tabs.at(tabs.jobs, RYE, BAKE)
    write("50\n")
    cell = tabs.jobs.model.cell
    assert (cell(RYE, MIX).muted, cell(RYE, BAKE).bold, cell(RYE, PRODUCT).text) == (
        True,
        True,
        "Rye *",
    )
    tabs.at(tabs.products, RYE, 1)
    write("13\t46\n")
    assert tabs.instance.jobs[RYE].times == (13, 50)
    tabs.at(tabs.jobs, RYE, BAKE)
    press("Del")
    assert (tabs.instance.jobs[RYE].times, tabs.problem) == ((13, 46), "")


def test_renaming_an_order_or_a_product_keeps_the_link(tabs):
    tabs.at(tabs.jobs, RYE, NAME)
    write("4711\n")
    tabs.at(tabs.products, RYE, 0)
    write("Dark\t-\n")
    job = tabs.instance.jobs[RYE]
    assert (job.name, job.product, job.times) == ("4711", "Dark", (SKIP, 45))


def test_cut_orders_paste_back_following_their_product(tabs):
    tabs.at(tabs.jobs, SWEET, BAKE)
    write("16\n")
    before = tabs.instance.jobs[SWEET]
    press("Up", "Shift+Space", "Ctrl+X")
    click(tabs.jobs.sheet, SWEET, NAME)
    press("Ctrl+V")
    assert tabs.instance.jobs[SWEET] == before


@pytest.mark.parametrize("row", [BAGEL, NEW])
def test_an_unknown_product_is_pointed_out_with_the_one_meant(tabs, row):
    tabs.at(tabs.jobs, row, PRODUCT)
    write("Swet\n")
    assert '"Swet" is not in the product list. Did you mean "Sweet"?' in tabs.problem
    assert tabs.document.bad_cells or tabs.jobs.reason_not_to_solve()
    tabs.jobs.bad_cell_notice.correct_product.click()
    assert (tabs.instance.jobs[row].times, tabs.problem) == ((5, 15), "")


@pytest.mark.parametrize("row", [BAGEL, NEW])
def test_an_unknown_product_can_be_added_on_the_spot(tabs, row):
    tabs.at(tabs.jobs, row, PRODUCT)
    write("Pie\n")
    tabs.jobs.bad_cell_notice.add_product.click()
    assert "no times yet" in tabs.jobs.reason_not_to_solve()
    tabs.jobs.bad_cell_notice.add_product.click()
    write("7\t30\n")
    assert (tabs.instance.jobs[row].times, tabs.problem) == ((7, 30), "")


def test_pieces_become_batches_and_stay_pieces(tabs):
    tabs.at(tabs.jobs, SWEET, QUANTITY)
    write("1500\n")
    tabs.at(tabs.products, SWEET, BATCH)
    write("400\n")
    assert tabs.instance.jobs[SWEET].quantity == 1500
    tabs.products.report.button.click()
    assert tabs.jobs.model.cell(SWEET, QUANTITY).text == "1500 (4×)"
    tabs.at(tabs.products, SWEET, BATCH)
    write("500\n")
    assert tabs.jobs.model.cell(SWEET, QUANTITY).text == "1500 (3×)"


def test_a_quantity_above_the_limit_waits_for_a_batch_size(tabs):
    tabs.at(tabs.jobs, SWEET, QUANTITY)
    write("9000\n")
    assert "give the product a batch size" in tabs.problem
    tabs.at(tabs.products, SWEET, BATCH)
    write("400\n")
    assert (tabs.instance.jobs[SWEET].quantity, tabs.problem) == (23, "")


def test_a_pasted_list_goes_by_name_and_by_heading(tabs):
    tabs.at(tabs.products, RYE, 0)
    paste("Article\tBatch\tbake\tMix\nPie\t60\t30\t7\nrye\t\t50\tskip\n")
    assert tabs.instance.catalogue[RYE] == Product("Rye", [SKIP, 50])
    assert tabs.instance.catalogue[NEW] == Product("Pie", [7, 30], 60)
    before = tabs.instance
    tabs.products.sheet.commands.copy_table()
    paste(QApplication.clipboard().text())
    assert (tabs.instance, said(tabs.products.report)) == (before, "")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Pie\t7\t30\nTart\t5\toops\n", "Tart, Bake: it is not a number"),
        ("Pie\t7\t30\t0\n", "Pie, Batch size: A batch holds from 1"),
        ("Pie\t7\t\n", "Pie, Bake: The time is empty"),
        ("Pie\t-\t-\n", "Pie, Bake: A product cannot skip every stage"),
        ("Product\tMix\tFry\nPie\t7\t30\n", 'The heading "Fry" is no stage'),
        ("Pie\t1\t2\nPie\t3\t4\n", 'row 2 is "Pie" once more'),
        ("Bagel\n", 'Rye, Product: There is already a product called "Bagel"'),
    ],
)
def test_a_bad_list_names_its_cell_and_changes_nothing(tabs, rows, message):
    tabs.at(tabs.products, RYE, 0)
    paste(rows)
    assert message in said(tabs.products.report)
    assert tabs.document.undo_stack.count() == 1
