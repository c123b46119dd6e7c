from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from nwfs_engine import Changeover, Instance, Job, Plan, Result, Schedule
from nwfs_gui.document import Document, Selection
from nwfs_gui.panels.dominance import DominancePanel

QUICK, SLOW = Job("<b>Quick", [1, 2, 3, 9]), Job("Slow", [2, 3, 4, 12])
ODD = Job("Odd", [1, 1, 1, 1])
LINE = Instance(["A", "B", "C", "D"], [SLOW, QUICK, ODD], unit="minutes")


@pytest.fixture
def opened(qtbot):
    def open_panel(instance, show=True):
        document = Document(Plan(instance))
        panel = DominancePanel(document)
        panel.flags = [()]
        panel.flagged_changed.connect(panel.flags.append)
        qtbot.addWidget(panel)
        if show:
            panel.show()
            settle(qtbot, panel, document)
        return panel, document

    return open_panel


def settle(qtbot, panel, document):
    def listing_is_current():
        listing = panel.browser.listing
        return listing is not None and listing.found.instance is document.plan.instance

    qtbot.waitUntil(listing_is_current)


def cells(view):
    model = view.model()
    columns = range(model.columnCount())
    return [[model.index(row, c).data() for c in columns] for row in range(model.rowCount())]


def click(qtbot, view, row, column):
    centre = view.visualRect(view.model().index(row, column)).center()
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=centre)


def test_a_theorem_pair_is_explained_with_its_numbers_and_names_stay_text(opened):
    panel, _ = opened(LINE)
    assert cells(panel.browser.list) == [["<b>Quick", "Slow", "Theorem (iia)"]]
    text = panel.browser.explanation.toPlainText()
    assert "If <b>Quick and Slow run back to back, <b>Quick first is never worse." in text
    assert "2 ≥ 1;  3 ≥ 2;  4 ≥ 3;  12 ≥ 9" in text
    assert "max(3; 2 + 3 − 2; 3) = 3 ≤ 8 = 3 + 9 − 4" in text


def test_condition_iib_is_filled_in_where_it_holds(opened):
    panel, _ = opened(Instance.from_times([[1, 5, 5, 2], [2, 5, 5, 2]]))
    assert cells(panel.browser.list)[0] == ["J1", "J2", "Theorem (iib)"]
    assert "= 0 ≤ 0 = 5 + 2 − 5 − 2 + max(0;" in panel.browser.explanation.toPlainText()


def test_the_swap_saves_what_it_says_and_can_be_undone(qtbot, opened):
    panel, document = opened(LINE)
    before = document.plan.current
    assert panel.flags[-1] == (0,)
    promise = panel.swap_offer.label.text()

    qtbot.mouseClick(panel.swap_offer.button, Qt.MouseButton.LeftButton)
    after = document.plan.current
    assert after.rows == (1, 0, 2)
    assert f"saves {before.makespan - after.makespan:g} min of makespan" in promise
    assert panel.flags[-1] == ()
    qtbot.waitUntil(lambda: not panel.swap_offer.button.isVisible())

    document.undo_stack.undo()
    qtbot.waitUntil(panel.swap_offer.button.isVisible)
    assert panel.flags[-1] == (0,)


def test_a_second_click_before_the_next_answer_swaps_nothing(qtbot, opened):
    panel, document = opened(LINE)
    panel.swap_offer.button.click()
    panel.swap_offer.button.click()
    assert document.undo_stack.count() == 1


def test_the_map_marks_the_pair_and_shares_the_selection(qtbot, opened):
    panel, document = opened(LINE)
    qtbot.mouseClick(panel.map_button, Qt.MouseButton.LeftButton)
    assert panel.browser.map.isVisible()
    assert cells(panel.browser.map) == [[None, None], ["T!", None]]
    click(qtbot, panel.browser.map, 0, 1)
    assert "No rule flags" in panel.browser.explanation.toPlainText()
    click(qtbot, panel.browser.map, 1, 0)
    assert document.selection == Selection(1)


def test_selecting_a_job_elsewhere_goes_to_its_pair(opened):
    panel, document = opened(Instance.from_times([[1], [2], [3]]))
    document.select(Selection(2))
    assert "J3" in panel.browser.explanation.toPlainText()
    assert document.selection == Selection(2)


def test_twins_are_grouped(opened):
    panel, _ = opened(replace(LINE, jobs=[QUICK, SLOW, replace(SLOW, name="Twin")]))
    assert cells(panel.browser.list) == [
        ["<b>Quick", "Slow / Twin", "Theorem (iia)"],
        ["Slow / Twin", "each other", "Twins"],
    ]


def test_a_changeover_leaves_only_the_general_rule_and_says_why(qtbot, opened):
    panel, document = opened(LINE)
    edited = replace(LINE, changeovers=[Changeover("D", "Slow", "<b>Quick", 1)])
    document.edit("Changeover", document.plan.with_instance(edited))
    settle(qtbot, panel, document)
    assert cells(panel.browser.list) == [["<b>Quick", "Slow", "General rule"]]
    assert panel.scope.isVisible()
    assert "does not hold with changeovers" in panel.scope.text()


def test_pinned_jobs_are_left_out(qtbot, opened):
    panel, document = opened(replace(LINE, jobs=[SLOW, QUICK]))
    document.edit("Pin", document.plan.pinned_through(0))
    settle(qtbot, panel, document)
    assert panel.flags[-1] == ()
    assert not panel.swap_offer.button.isVisible()
    assert "no two different jobs" in panel.notice.text()
    assert "Pinned jobs" in panel.scope.text()


def test_when_nothing_is_flagged_it_says_what_that_means(opened):
    panel, _ = opened(Instance.from_times([[58, 1], [19, 74], [6, 78], [30, 64]]))
    assert panel.notice.isVisible()
    assert "No pair is flagged" in panel.notice.text()
    assert "this line has 2" in panel.scope.text()


def test_a_hidden_panel_marks_the_chart_but_lists_no_pairs(qtbot, opened):
    panel, _ = opened(LINE, show=False)
    qtbot.waitUntil(lambda: panel.flags[-1] == (0,))
    assert panel.browser.listing is None


def test_marks_and_swap_are_withdrawn_while_a_search_is_drawn(opened):
    panel, document = opened(LINE)
    document.show_live(Result(Schedule(LINE, [2, 1, 0]), "feasible"))
    assert (panel.flags[-1], panel.swap_offer.button.isVisible()) == ((), False)
    document.show_live(None)
    assert (panel.flags[-1], panel.swap_offer.button.isVisible()) == ((0,), True)
