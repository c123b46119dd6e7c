"""Copy, Find and sums, in sheets and in tables that are only read."""

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QApplication, QTableView

from nwfs_gui.changeovers import ChangeoversPanel
from nwfs_gui.grid import JobsPanel
from nwfs_gui.grid.numbers import read_time
from nwfs_gui.sheet.tables import add_table_keys
from tests.gui.sheets import bakery, press, shown, write


@pytest.mark.parametrize(
    ("text", "time"),
    [
        ("=15*2", 30),
        ("= 2 + 3 × 4", 14),
        ("=(2+3)*4/8", 2.5),
        ("=10-2-3", 5),
        ("=-2*-3", 6),
        ("=1h30+5", 95),
        ("=40*110%", 44),
        ("=1/3", 0.333333),
    ],
)
def test_sums_are_worked_out(text, time):
    assert read_time(text, "minutes") == time


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("=1/0", "divides by zero"),
        ("=1-2", "negative"),
        ("=999999*999999", "above the limit"),
        *((text, "no sum") for text in ["=", "=2*", "=(2", "=2)", "=A1*2", "=9**9", "=2(3)"]),
        pytest.param("=" + "(" * 5000, "no sum", id="endless brackets"),
    ],
)
def test_a_bad_sum_says_why(text, reason):
    with pytest.raises(ValueError, match=reason):
        read_time(text, "minutes")


def test_sums_work_in_the_grid_in_the_locale_but_names_stay_text(qtbot):
    QLocale.setDefault(QLocale("de_DE"))
    document = bakery()
    panel = shown(qtbot, JobsPanel(document))
    write("=1+1\t=3*4\t=1,5*3\n")
    job = document.plan.instance.jobs[0]
    assert (job.name, job.quantity, job.times) == ("=1+1", 12, (4.5, 45))
    assert panel.model.text(0, 2) == "4,5"


def test_find_steps_through_the_grid_and_edits_nothing(qtbot):
    document = bakery()
    panel = shown(qtbot, JobsPanel(document))
    press("Ctrl+F")
    write("b")
    places = [panel.sheet.cursor_place]
    for keys in "Return", "Return", "Shift+Return", "Esc", "F3":
        press(keys)
        places.append(panel.sheet.cursor_place)
    assert [row for row, _ in places] == [1, 2, 1, 2, 2, 1]
    assert panel.sheet.hasFocus()
    press("Ctrl+F")
    write("nowhere")
    press("Ctrl+D", "Down")
    assert "No cell" in panel.sheet.commands.find_bar.box.toolTip()
    assert document.undo_stack.count() == 0


def test_find_reaches_a_product_of_the_matrix(qtbot):
    panel = shown(qtbot, ChangeoversPanel(bakery()))
    press("Ctrl+F")
    write("sweet")
    assert panel.sheet.cursor_place == (2, 0)


@pytest.fixture
def table(qtbot):
    table = QTableView()
    model = QStandardItemModel(table)
    model.setHorizontalHeaderLabels(["Job", "Start"])
    for row in ("Rye", "6:00"), ("=Bun", "7:00"):
        model.appendRow([QStandardItem(text) for text in row])
    table.setModel(model)
    table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    add_table_keys(table)
    return shown(qtbot, table)


def test_a_whole_table_is_copied_with_its_headings(table):
    press("Ctrl+A", "Ctrl+C")
    assert QApplication.clipboard().text() == "Job\tStart\nRye\t6:00\n =Bun\t7:00\n"


def test_a_found_row_is_selected_and_copied(table):
    press("Ctrl+F")
    write("7:")
    press("Esc", "Ctrl+C")
    assert QApplication.clipboard().text() == " =Bun\t7:00\n"
