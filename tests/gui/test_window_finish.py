"""Themes, layout, keyboard, messages, errors and help."""

import re
import subprocess
import sys
from collections import Counter, defaultdict
from importlib import metadata

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractButton, QApplication, QMessageBox, QWidget

import nwfs_engine
from nwfs_gui.help.menu import find_guide
from nwfs_gui.shell.error_log import ErrorLog
from tests.gui.scheduler import click, small_plan
from tests.gui.sheets import press, said


def lightness(widget):
    average = widget.grab().scaled(1, 1, mode=Qt.TransformationMode.SmoothTransformation)
    return average.toImage().pixelColor(0, 0).lightness()


def test_every_pane_follows_the_theme_and_the_choice_is_remembered(scheduler):
    scheduler.solve()
    press("F7")
    scheduler.wait_for_search()
    workspace = scheduler.window.workspace
    for theme, is_dark in (("Light", False), ("Dark", True)):
        scheduler.choose("View", "Theme", theme)
        for tabs in (workspace.data_tabs, workspace.panel_tabs):
            for index in range(tabs.count()):
                tabs.setCurrentIndex(index)
                assert (lightness(tabs) < 128) == is_dark, tabs.tabText(index)
    scheduler.start_afresh()
    assert lightness(scheduler.window) < 128
    scheduler.choose("View", "Theme", "Same as the System")
    assert lightness(scheduler.window) > 128


def test_the_layout_is_remembered(scheduler):
    workspace = scheduler.window.workspace
    usual = workspace.sizes()[0]
    workspace.moveSplitter(usual + 150, 1)
    press("Ctrl+6")
    scheduler.start_afresh()
    assert scheduler.window.sequence.isVisible()
    assert scheduler.window.workspace.sizes()[0] > usual + 100


@pytest.mark.parametrize("size", [(1366, 700), (960, 510)], ids=["1366 × 768", "Full HD at 200%"])
def test_the_window_fits_a_small_screen_with_solve_in_view(scheduler, size):
    window = scheduler.window
    scheduler.load(small_plan(limit=1000))
    scheduler.solve()
    window.resize(*size)
    scheduler.choose("View", "Reset the Layout")
    scheduler.qtbot.wait(20)
    assert window.size().toTuple() == size
    assert window.toolbar.solve_button.isVisible()
    assert window.gantt.height() > window.workspace.panel_tabs.height()


def test_chart_only_hides_the_other_panes_until_one_is_asked_for(scheduler):
    press("F11")
    assert not (scheduler.window.jobs.isVisible() or scheduler.window.convergence.isVisible())
    press("Ctrl+1")
    assert scheduler.window.jobs.isVisible() and scheduler.window.convergence.isVisible()


def test_the_keyboard_reaches_every_pane_and_no_shortcut_is_taken_twice(scheduler):
    window = scheduler.window
    scheduler.solve()
    press("Ctrl+6", "Ctrl+1")
    for pane in (window.gantt, window.sequence, window.jobs):
        press("F6")
        assert pane.isAncestorOf(QApplication.focusWidget())
    in_use = (action for action in window.findChildren(QAction) if action.associatedObjects())
    everywhere, by_widget = [], defaultdict(list)
    for action in in_use:
        keys = [key.toString() for key in action.shortcuts()]
        if action.shortcutContext() == Qt.ShortcutContext.WindowShortcut:
            everywhere += keys
        else:
            for widget in action.associatedObjects():
                by_widget[widget] += keys
    for own in by_widget.values():
        assert [key for key, uses in Counter(everywhere + own).items() if uses > 1] == []


def test_every_control_has_a_name_for_screen_readers(scheduler):
    nameless = [
        widget
        for widget in scheduler.window.findChildren(QWidget)
        if type(widget).__module__.startswith("nwfs_gui") or isinstance(widget, QAbstractButton)
        if widget.isVisible() and widget.focusPolicy() & Qt.FocusPolicy.TabFocus
        if not (widget.accessibleName() or (isinstance(widget, QAbstractButton) and widget.text()))
    ]
    assert nameless == []


def test_a_message_stays_text_and_goes_with_the_next_edit_but_notes_stay(scheduler):
    messages = scheduler.window.messages
    scheduler.window.files.notes.emit(tuple(f"Note {number}" for number in range(9)))
    scheduler.document.message.emit("<b>Rye is pinned.")
    assert said(messages.message) == "<b>Rye is pinned."
    assert messages.message.label.textFormat() == Qt.TextFormat.PlainText
    scheduler.qtbot.wait(5)
    scheduler.type_first_time("3")
    assert said(messages.message) == "" and "Note 0" in said(messages.notes)
    click(messages.notes.button)
    assert messages.all_notes.isVisible() and "Note 8" in messages.all_notes.toPlainText()
    scheduler.load(small_plan())
    assert not messages.notes.isVisible() and not messages.all_notes.isVisible()


def test_an_unexpected_error_is_logged_and_shown_and_the_plan_survives(scheduler, monkeypatch):
    scheduler.type_first_time("3")
    plan, errors = scheduler.document.plan, ErrorLog()
    errors.caught.connect(scheduler.window.messages.show_error)
    with monkeypatch.context() as broken:
        broken.setattr(nwfs_engine, "solve", lambda *_, **__: 1 / 0)
        try:
            scheduler.solve()
        finally:
            errors.close()
    assert "ZeroDivisionError" in said(scheduler.window.messages.error)
    assert "Traceback" in errors.path.read_text(encoding="utf-8")
    assert scheduler.document.plan is plan
    scheduler.solve()
    assert scheduler.verdict == "Proven best"


def test_help_shows_the_guide_its_pictures_and_every_page_it_links_to(scheduler):
    scheduler.choose("Help", "Keyboard Shortcuts")
    manual = scheduler.window.help.manual
    browser, guide = manual.browser, find_guide().read_text(encoding="utf-8")
    assert browser.verticalScrollBar().value() > 0
    links = re.findall(r"(!?)\[[^]]+\]\(([^)]+)\)", guide)
    assert links
    for is_picture, target in links:
        manual.open_guide("")
        if is_picture:
            picture = browser.document().resource(2, QUrl(target))
            assert not picture.isNull(), target
        else:
            browser.anchorClicked.emit(QUrl(target))
            assert browser.source().toString().endswith(target)
            if "#" in target:
                assert f'name="{target.partition("#")[2]}"' in browser.toHtml(), target


def test_about_gives_the_version_and_the_licence(scheduler, monkeypatch):
    monkeypatch.setattr(metadata, "version", lambda name: "1.2.3")
    scheduler.answers.timer.stop()
    scheduler.choose("Help", "About")
    box = scheduler.window.findChild(QMessageBox)
    assert "NWFS Scheduler 1.2.3" in box.text() and "MIT" in box.informativeText()
    box.close()


def test_the_application_opens_on_an_example_without_the_slow_libraries_and_ends_cleanly(tmp_path):
    script = f"""
import sys
from PySide6.QtCore import QSettings, QStandardPaths
from nwfs_gui import app
from nwfs_gui.shell import main_window
QSettings.setDefaultFormat(QSettings.IniFormat)
QSettings.setPath(QSettings.IniFormat, QSettings.UserScope, {str(tmp_path)!r})
QStandardPaths.writableLocation = lambda kind: {str(tmp_path)!r}
start = main_window.MainWindow.start
def start_and_close(window, path):
    start(window, path)
    later = {{"numba", "pyqtgraph", "importlib.metadata", "nwfs_gui.help.manual_window"}}
    print(window.document.name, *sorted(later & set(sys.modules)))
    window.solving.solve.trigger()
    window.close()
main_window.MainWindow.start = start_and_close
sys.exit(app.main([]))
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (ended.returncode, ended.stdout.strip()) == (0, "Bakery")
    assert "Traceback" not in ended.stderr
