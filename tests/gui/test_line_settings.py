from datetime import datetime

from nwfs_engine import Instance, Plan
from nwfs_gui.document import Document
from nwfs_gui.shell.line_settings import LineSettingsBar
from tests.gui.sheets import bakery, press, shown, write


def test_the_unit_relabels_the_numbers_and_can_be_undone(qtbot):
    document = bakery()
    bar = shown(qtbot, LineSettingsBar(document))
    bar.unit.setFocus()
    with qtbot.waitSignal(document.message, check_params_cb=lambda text: "not converted" in text):
        press("Down")
    assert (document.plan.instance.unit, document.plan.instance.jobs[0].times) == (
        "hours",
        (12, 45),
    )
    document.undo_stack.undo()
    assert bar.unit.currentText() == "minutes"


def test_a_start_is_typed_as_one_step_and_brings_a_unit(qtbot):
    document = Document(Plan(Instance.from_times([[1]])))
    bar = shown(qtbot, LineSettingsBar(document))
    bar.has_start.click()
    assert document.plan.instance.unit == "minutes"
    bar.has_start.setFocus()
    press("Tab")
    write("290320260230\n")
    assert document.plan.instance.start == datetime(2026, 3, 29, 2, 30)
    assert document.undo_stack.count() == 2
    bar.has_start.click()
    assert document.plan.instance.start is None


def test_a_new_plan_does_not_inherit_the_start_of_the_last(qtbot):
    document = Document(Plan(Instance(["Oven"], [], unit="hours", start=datetime(2001, 2, 3))))
    bar = shown(qtbot, LineSettingsBar(document))
    document.reset(Plan(Instance(["Oven"], [])), "")
    bar.has_start.click()
    assert document.plan.instance.start.year > 2001
