from dataclasses import replace
from datetime import datetime, time

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from nwfs_engine import Downtime, Hours, Plan
from nwfs_gui.line import LinePanel
from nwfs_gui.line.downtime import FOR, FROM, OVERTIME, TO
from nwfs_gui.line.hours_text import hours_text, presets, read_hours
from nwfs_gui.line.stages import HOURS, MACHINES, NAME
from tests.gui.sheets import LEFT, bakery, click, paste, press, said, shown, write

LINE, MIX, BAKE = range(3)


@pytest.fixture
def document():
    return bakery()


@pytest.fixture
def panel(qtbot, document):
    return shown(qtbot, LinePanel(document))


def type_in(sheet, row, column, text):
    sheet.setFocus()
    sheet.go_to(row, column)
    write(text + "\n")


def column(sheet, number):
    model = sheet.sheet_model
    return [model.cell(row, number).text for row in range(model.rowCount())]


def may(day, hour=0):
    return datetime(2026, 5, day, hour)


@pytest.mark.parametrize(
    ("typed", "tidy"),
    [
        ("mon-thu 6-22, fri 6-14", "Mon-Thu 06:00-22:00; Fri 06:00-14:00"),
        ("Weekdays from 7am to noon and 12:30 – 4 pm", "Mon-Fri 07:00-12:00, 12:30-16:00"),
        ("Mon, Wed 22-6; Sat", "Mon, Wed 22:00-06:00; Sat 00:00-24:00"),
        ("two shifts, monday to friday", "Mon-Fri 06:00-22:00"),
        ("24/7", "Always open"),
    ],
)
def test_hours_are_read_as_people_write_them(typed, tidy):
    assert hours_text(read_hours(typed)) == tidy


@pytest.mark.parametrize("name", presets())
def test_every_preset_reads_back_from_its_cell(name):
    rows = read_hours(name)
    assert read_hours(hours_text(rows)) == read_hours(hours_text(rows, short=True)) == rows


def test_machines_are_a_count_names_or_none(panel, document):
    type_in(panel.stages, BAKE, MACHINES, "2")
    type_in(panel.stages, MIX, MACHINES, 'Anna, "Smith, J."')
    assert column(panel.stages, NAME)[1:] == [
        "Mix",
        "Anna",
        "Smith, J.",
        "Bake",
        "Bake 1",
        "Bake 2",
    ]
    assert panel.stages_model.text(MIX, MACHINES) == 'Anna, "Smith, J."'
    type_in(panel.stages, 4, MACHINES, "anna")
    assert column(panel.stages, MACHINES)[2] == "also Bake"
    type_in(panel.stages, 2, NAME, "Ann")
    type_in(panel.stages, MIX, MACHINES, "no")
    instance = document.plan.instance
    assert (instance.machines_at(0), instance.machines_at(1)) == ((), ("Ann",))
    assert document.undo_stack.count() == 5


def test_a_preset_is_two_clicks_and_stages_inherit_it(panel, document):
    arrow = panel.stages.cell_rect(LINE, HOURS).topRight() + QPoint(-8, 8)
    QTest.mouseClick(panel.stages.viewport(), LEFT, pos=arrow)
    menu = QApplication.activePopupWidget()
    menu.hide()
    next(a for a in menu.actions() if a.text().startswith("Two shifts, Monday to F")).trigger()
    assert document.plan.instance.hours == (Hours("*", range(5), time(6), time(22)),)
    type_in(panel.stages, BAKE, HOURS, "Al")
    assert column(panel.stages, HOURS) == ["Mon-Fri 06-22", "Mon-Fri 06-22", "Always open"]
    assert [panel.stages_model.cell(row, HOURS).muted for row in range(3)] == [False, True, False]
    assert document.plan.instance.closures(1, 10_000) == []
    click(panel.stages, BAKE, HOURS)
    press("Del")
    assert document.plan.instance.closures(1, 10_000)


@pytest.mark.parametrize(
    ("row", "place", "text", "message"),
    [
        (BAKE, MACHINES, "0", "Bake, Machines: The count must be from 1"),
        (BAKE, MACHINES, "1.5", "Bake, Machines: it must be a whole number"),
        (BAKE, HOURS, "Mon 6-25", 'Bake, Weekly hours: "25" is not a time of day'),
        (BAKE, HOURS, "Funday 6-22", 'Bake, Weekly hours: "Funday" is not days'),
        (BAKE, HOURS, "6-22", "Bake, Weekly hours: The days are missing"),
        (BAKE, HOURS, "never", "Bake, Weekly hours: It would never be open"),
        (LINE, HOURS, "Mon 6-6:30", 'Whole line, Weekly hours: Job "Rye" needs 45 minutes'),
        (BAKE, NAME, "Mix", "Bake, Stage: There is more than one"),
    ],
)
def test_bad_input_names_its_cell_and_stays_there(panel, document, row, place, text, message):
    type_in(panel.stages, row, place, text)
    assert message in said(panel.report)
    cell = panel.stages_model.cell(row, place)
    assert (cell.text, cell.bad, document.undo_stack.count()) == (text, True, 0)


def test_hours_without_a_start_offer_one_in_the_same_step(panel, document):
    document.reset(Plan(replace(document.plan.instance, start=None)), "")
    type_in(panel.stages, LINE, HOURS, "Mon-Fri 6-22")
    assert "Whole line, Weekly hours: Working hours need a start date" in said(panel.report)
    panel.report.button.click()
    assert document.plan.instance.start and document.plan.instance.hours
    assert (document.undo_stack.count(), said(panel.report)) == (1, "")


def test_downtime_joins_the_plan_when_it_has_both_ends(panel, document):
    panel.downtime.setFocus()
    write("ba\t5 May 22:00\t")
    assert not document.undo_stack.count() and "once it has" in panel.hint.text()
    write("02:00\tBelt\n")
    assert document.plan.instance.downtime == (Downtime("Bake", may(5, 22), may(6, 2), "Belt"),)
    type_in(panel.downtime, 0, FROM, "8 May 10:00")
    click(panel.downtime, 0, OVERTIME)
    assert document.plan.instance.downtime == (
        Downtime("Bake", may(8, 10), may(8, 14), "Belt", True),
    )
    press("Ctrl+Del")
    assert document.plan.instance.downtime == ()


def test_a_holiday_is_one_date_or_two(panel, document):
    next(a for a in panel.downtime.toolbar.actions() if a.text() == "Holiday").trigger()
    write("14 May\t")
    assert document.plan.instance.downtime == (Downtime("*", may(14), may(15), "Holiday"),)
    write("15 May\n")
    assert document.plan.instance.downtime[0].end == may(16)
    assert column(panel.downtime, TO)[0] == "15 May"


@pytest.mark.parametrize(
    ("place", "text", "message"),
    [
        (TO, "4 May 10:00", "Downtime row 1, To: it must be later than From"),
        (FOR, "Oven", 'Downtime row 1, For: "Oven" is neither a stage nor a machine'),
        (FROM, "03/04/2026", "Downtime row 1, From: it could be either of two dates"),
        (FROM, "soon", 'Downtime row 1, From: it is "soon"'),
    ],
)
def test_bad_downtime_names_its_cell(panel, document, place, text, message):
    type_in(panel.downtime, 0, FROM, "6 May")
    type_in(panel.downtime, 0, place, text)
    assert message in said(panel.report)
    assert document.plan.instance.downtime == (Downtime("*", may(6), may(7)),)


def test_a_pasted_list_of_stops_is_one_step_or_none(panel, document):
    panel.downtime.setFocus()
    paste("Mix\t2026-05-06 10:00\t\nBake\t60\t90\n")
    assert "Downtime row 1, To: it is empty" in said(panel.report)
    paste("Machine\tFrom\tTo\nMix\t2026-05-06 10:00\t12:00\n\t60\t90\n")
    stops = Downtime("Mix", may(6, 10), may(6, 12)), Downtime("*", 60, 90)
    assert (document.plan.instance.downtime, document.undo_stack.count()) == (stops, 1)
