from dataclasses import replace

import pytest
from PySide6.QtTest import QTest

from nwfs_engine import Changeover, Instance, Plan, Pool
from nwfs_gui.changeovers import ChangeoversPanel
from tests import reference
from tests.gui import sheets
from tests.gui.sheets import click, paste, press, said, write


@pytest.fixture
def document():
    return sheets.bakery()


@pytest.fixture
def panel(qtbot, document):
    return sheets.shown(qtbot, ChangeoversPanel(document))


def times(document, machine="Mix"):
    instance = document.plan.instance
    products = instance.products
    return [[reference.changeover(instance, machine, a, b) for b in products] for a in products]


def test_default_set_up_and_total(panel, document):
    panel.default.setFocus()
    write("5\t\t3\t")
    assert times(document) == [[0, 5, 5], [5, 0, 5], [5, 5, 0]]
    assert reference.changeover(document.plan.instance, "Bake", "(start)", "Bun") == 3
    assert panel.total.text().endswith(": 26 min")


def test_one_machine_inherits_until_it_has_its_own(panel, document):
    click(panel.sheet, 0, 1)
    write("5\n")
    panel.machine.setCurrentIndex(1)
    inherited = panel.model.cell(0, 1)
    assert (inherited.text, inherited.muted) == ("5", True)
    assert "all machines" in panel.model.explain(0, 1)
    click(panel.sheet, 0, 1)
    write("8\n")
    assert not panel.model.cell(0, 1).muted
    assert (times(document)[0][1], times(document, "Bake")[0][1]) == (8, 5)
    press("Ctrl+A", "Del")
    assert document.plan.instance.changeovers == (Changeover("*", "Rye", "Bagel", 5),)


@pytest.mark.parametrize(
    "text",
    [
        "-\t1\t2\n3\t-\t4\n5\t6\t-\n",
        "From/To\tsweet\tRye\tBagel\nBagel\t4\t3\t\nRye\t2\t\t1\nSweet\t\t5\t6\n",
        "Rye\tBagel\tSweet\n0\t1\t2\n3\t0\t4\n5\t6\t0\n",
        "Rye\t0\t1\t2\nBagel\t3\t0\t4\nSweet\t5\t6\t0\n",
    ],
)
def test_paste_with_or_without_names(panel, document, text):
    paste(text)
    assert times(document) == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
    assert document.undo_stack.count() == 1


def test_paste_of_a_list(panel, document):
    paste("Machine\tFrom\tTo\tTime\nbake\tRye\t*\t7\n")
    assert times(document, "Bake")[0] == [0, 7, 7]
    assert times(document)[0] == [0, 0, 0]


def test_a_bad_time_is_named_and_nothing_changes(panel, document):
    paste("0\t1\n-3\t0\n")
    assert "Bagel → Rye: the time is negative" in said(panel.report)
    click(panel.sheet, 1, 1)
    paste("1\t1\t1\n" * 3)
    assert "do not fit" in said(panel.report)
    assert document.undo_stack.count() == 0


def test_unknown_names_are_reported_then_corrected_or_removed(panel, document):
    paste("\tBagle\tPie\nRye\t4\t9\n")
    unknown = panel.unknown
    assert [unknown.list.item(row).text().split('"')[1] for row in range(2)] == ["Bagle", "Pie"]
    assert unknown.meant.currentText() == "Bagel"
    unknown.correct.click()
    unknown.remove.click()
    assert document.plan.instance.changeovers == (Changeover("*", "Rye", "Bagel", 4),)
    assert not unknown.isVisible()


def test_a_changeover_for_one_oven_of_two_is_told_to_go_by_stage(panel, document):
    entry, ovens = Changeover("Deck", "*", "*", 5), Pool("Bake", ["Deck", "Rack"])
    document.reset(Plan(replace(document.plan.instance, changeovers=[entry], pools=[ovens])), "")
    assert "changeovers go by stage" in panel.unknown.list.item(0).text()


def test_renaming_a_product_from_its_heading(panel, document):
    paste("\tSweet\nRye\t4\n")
    sheets.answer_name_dialog("Dark")
    QTest.mouseDClick(
        panel.sheet.row_header.viewport(), sheets.LEFT, pos=panel.sheet.cell_rect(0, 0).center()
    )
    assert document.plan.instance.changeovers == (Changeover("*", "Dark", "Sweet", 4),)


def test_thousands_of_products_are_found_by_name(panel, document):
    document.reset(Plan(Instance.from_times([[1]] * 2000)), "")
    press("Ctrl+A")
    write("1")
    press("Ctrl+Return")
    assert "Select fewer" in said(panel.report)
    QTest.keyClicks(panel.from_filter, "j1999")
    QTest.keyClicks(panel.to_filter, "1500")
    click(panel.sheet, 0, 0)
    write("6\n")
    assert document.plan.instance.changeovers == (Changeover("*", "J1999", "J1500", 6),)
