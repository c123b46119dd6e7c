import errno
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from threading import Event

import openpyxl
import pytest
from hypothesis import given
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QTableView

from nwfs_engine import Plan, Product, read, save
from nwfs_engine._edits import breakdown
from nwfs_gui.document import BadCell
from nwfs_gui.files import autosave, controller, origin, saving, snapshot
from tests.gui.file_user import FileWindow, User, autosave_folder
from tests.plant_reference import random_plant
from tests.saving.plans import every_feature, plans

BAD_CELLS = {(3, 1): BadCell("soon", "is not a number"), (1, "due"): BadCell("?", "is no date")}


@pytest.fixture
def user(monkeypatch):
    monkeypatch.setattr(autosave, "DELAY_MS", 10)
    monkeypatch.setattr(origin, "_SETTLE_MS", 10)
    user = User(monkeypatch)
    yield user
    user.timer.stop()
    assert user.will == []


@pytest.fixture
def path(tmp_path):
    save(every_feature(), tmp_path / "plan.xlsx")
    return tmp_path / "plan.xlsx"


@pytest.fixture
def window(qtbot, user, path):
    window = FileWindow(qtbot)
    assert window.files.open(path)
    return window


def autosaves():
    return list(autosave_folder().glob("*.json"))


def edit_in_excel(path, edit):
    book = openpyxl.load_workbook(path)
    edit(book)
    book.save(path)
    return path.read_bytes()


def test_save_takes_the_cell_being_typed(qtbot, window, path):
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    table = window.findChild(QTableView)
    table.setFocus()
    table.setCurrentIndex(table.model().index(4, 0))
    for key in "Buns":
        qtbot.keyClick(QApplication.focusWidget(), key)
    window.files.save_action.trigger()
    assert read(path).plan.instance.jobs[4].name == "Buns"
    assert not window.is_modified
    assert table.hasFocus()


def test_an_example_is_saved_under_a_name_of_the_users(qtbot, user, tmp_path):
    window = FileWindow(qtbot)
    window.files.open_start_document(None)
    assert (window.document.name, window.document.path) == ("Bakery", None)
    user.will = [tmp_path / "monday"]
    window.files.save_action.trigger()
    assert window.document.path == tmp_path / "monday.xlsx"
    assert read(window.document.path).plan == window.document.plan


def test_an_imported_workbook_is_never_saved_over(window, user, tmp_path, monkeypatch):
    theirs, book = tmp_path / "theirs.xlsx", openpyxl.Workbook()
    for row in (["Job", "Cut", "Sew"], ["A", 1, 2], ["B", 4, 3]):
        book.active.append(row)
    book.save(theirs)
    before = theirs.read_bytes()
    monkeypatch.setattr(controller, "open_file", lambda _window, path, _dialog: read(path))
    window.files.open(theirs)
    user.will = [theirs, "Save As…", tmp_path / "mine.xlsx"]
    window.files.save_action.trigger()
    assert Path(user.suggested[0]).name == "theirs schedule.xlsx"
    assert theirs.read_bytes() == before
    assert window.document.path == tmp_path / "mine.xlsx"


def test_an_added_sheet_survives_save_and_save_as(window, user, path):
    edit_in_excel(path, lambda book: book.create_sheet("Costs"))
    assert window.files.open(path)
    window.files.save_action.trigger()
    user.will = [copy := path.with_name("copy.xlsx")]
    window.files.save_as_action.trigger()
    assert all("Costs" in openpyxl.load_workbook(saved).sheetnames for saved in (path, copy))


def test_a_note_added_to_our_sheet_after_our_own_save_is_kept(window, user, path):
    window.files.save_action.trigger()
    before = edit_in_excel(path, lambda book: book["Jobs"].cell(2, 20, "ask Ann"))
    user.will = ["Save As…", ""]
    window.files.save_action.trigger()
    assert "cell T2" in user.read[0]
    assert (path.read_bytes(), Path(user.suggested[0]).name) == (before, "plan (2).xlsx")


def test_a_change_on_disk_is_noticed(qtbot, window, user, path):
    before = edit_in_excel(path, lambda book: book["Jobs"].cell(3, 6, 99))
    qtbot.waitUntil(lambda: any("Reload from Disk" in text for text in window.messages))
    user.will = ["Cancel"]
    window.files.save_action.trigger()
    assert path.read_bytes() == before
    user.will = ["Overwrite"]
    window.files.save_action.trigger()
    assert read(path).plan == every_feature()


def test_reload_asks_before_dropping_edits(window, user, path):
    edit_in_excel(path, lambda book: book["Jobs"].cell(3, 6, 99))
    window.edit()
    user.will = ["Discard My Changes"]
    window.files.import_again_action.trigger()
    assert window.document.plan.instance.jobs[1].times[0] == 99


def test_a_full_disk_keeps_file_and_edits_until_retry_works(window, user, path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before, fsync = path.read_bytes(), os.fsync
    window.edit()
    monkeypatch.setattr(os, "fsync", full)
    user.will = ["Save", "Retry", "Cancel"]
    assert not window.files.confirm_close()
    assert "the disk is full" in user.read[-1]
    assert (path.read_bytes(), window.is_modified) == (before, True)
    user.will = [lambda: monkeypatch.setattr(os, "fsync", fsync), "Retry"]
    window.files.save_action.trigger()
    assert (read(path).plan, window.is_modified) == (window.document.plan, False)


def test_the_window_lives_during_a_slow_save(window, path, monkeypatch):
    writing, edited = Event(), Event()

    def slow_save(plan, path, based_on):
        writing.set()
        assert edited.wait(10)
        save(plan, path)

    def meanwhile():
        if writing.is_set() and not edited.is_set():
            window.edit()
            assert not window.files.confirm_close()
            edited.set()

    monkeypatch.setattr(saving, "save", slow_save)
    QTimer(window, interval=5, timeout=meanwhile).start()
    window.files.save_action.trigger()
    assert (read(path).plan, window.is_modified) == (every_feature(), True)


def test_bad_cells_are_not_saved_unasked(window, user, path):
    window.edit(BAD_CELLS)
    user.will = ["Go Back"]
    window.files.save_action.trigger()
    assert read(path).plan == every_feature()


@pytest.mark.parametrize(
    ("answer", "closes"), [("Save", True), ("Don't Save", True), ("Cancel", False)]
)
def test_closing_asks_and_clears_the_autosave(qtbot, window, user, path, answer, closes):
    window.edit()
    qtbot.waitUntil(lambda: len(autosaves()) == 1)
    user.will = [answer]
    assert window.files.confirm_close() == closes
    assert bool(autosaves()) != closes
    assert (read(path).plan == window.document.plan) == (answer == "Save")


def test_new_asks_first(window, user):
    window.edit()
    user.will = ["Cancel", "Don't Save"]
    window.files.new_action.trigger()
    assert window.document.plan.instance.jobs
    window.files.new_action.trigger()
    assert (window.document.plan.instance.jobs, window.document.path) == ((), None)


CRASH = """
import os, sys
from PySide6.QtCore import QLockFile
lock = QLockFile(sys.argv[1])
os._exit(9 if lock.tryLock(0) else 1)
"""


def test_work_is_offered_back_after_a_crash_only(qtbot, window, user, path):
    window.edit(BAD_CELLS)
    qtbot.waitUntil(lambda: len(autosaves()) == 1)
    second = FileWindow(qtbot)
    second.files.open_start_document(None)
    assert user.read == []

    # The same autosave as a process would leave it that died holding its lock.
    autosaves()[0].rename(orphan := autosave_folder() / "crashed.json")
    assert (
        subprocess.run([sys.executable, "-c", CRASH, orphan.with_suffix(".lock")]).returncode == 9
    )
    user.will = ["Ask Later", "Recover"]
    second.files.open_start_document(None)
    second.files.open_start_document(None)
    recovered = second.document
    assert (recovered.plan, recovered.bad_cells) == (window.document.plan, BAD_CELLS)
    assert (recovered.path, second.is_modified, len(autosaves())) == (path, True, 1)


def test_a_last_folder_that_cannot_be_looked_at_is_passed_over(window, user, path, monkeypatch):
    def stat(self, real=Path.stat, **options):
        if path.parent in (self, self.parent):
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(self, **options)

    files = window.files
    with monkeypatch.context() as locked:
        locked.setattr(Path, "stat", stat)
        for action in (files.save_as_action, files.export_csv_action, files.open_action):
            user.will = [""]
            action.trigger()
    assert len(user.suggested) == 3 and user.suggested[-1] != str(path.parent)


def test_a_damaged_autosave_does_not_stop_the_start(qtbot, user):
    autosave_folder().mkdir(parents=True)
    (autosave_folder() / "cut.json").write_text('{"plan": {')
    window = FileWindow(qtbot)
    window.files.open_start_document(None)
    assert window.document.name == "Bakery"


@given(plan=plans())
def test_an_autosave_holds_the_whole_plan(plan):
    work = snapshot.Snapshot(plan, BAD_CELLS, "Monday", origin.Origin(Path("a.csv"), False, (1, 2)))
    assert snapshot.decode(snapshot.encode(work)) == work


@pytest.mark.parametrize("seed", range(30))
def test_an_autosave_holds_a_real_plant_with_its_starts_and_machines(seed):
    instance = random_plant(seed, 6, flexible=seed % 2)
    product = Product("Unordered", [1] * len(instance.machines), 40)
    plan = Plan(replace(instance, catalogue=[product]))
    plan = plan.with_schedule(plan.current.moved(5, len(instance.pins)))
    for machine in instance.all_machines[:1]:
        plan = breakdown.break_down(plan, machine, 2, 4)
    work = snapshot.Snapshot(plan, {}, "", origin.Origin(Path("a.xlsx"), True, None, True))
    assert snapshot.decode(snapshot.encode(work)) == work


def test_recent_files_are_remembered(qtbot, window, user, path):
    user.will = [path.with_name("R&D.xlsx")]
    window.files.save_as_action.trigger()
    later = FileWindow(qtbot)
    entries = later.files.recent_menu.actions()
    assert [entry.text() for entry in entries[:2]] == ["&1  R&&D.xlsx", "&2  plan.xlsx"]
    entries[1].trigger()
    assert later.document.path == path


def test_a_dropped_file_opens(qtbot, user, path):
    window, data = FileWindow(qtbot), QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    for kind in (QDragEnterEvent, QDropEvent):
        drag = kind(QPointF(9, 9), Qt.CopyAction, data, Qt.LeftButton, Qt.NoModifier)
        QApplication.sendEvent(window, drag)
    qtbot.waitUntil(lambda: window.document.path == path)


def test_the_template_can_be_filled_in(window, user, tmp_path):
    user.will = [template := tmp_path / "template.xlsx"]
    window.files.template_action.trigger()
    row = {"Job": "Rye", "Machine 1": 1, "Machine 2": 2, "Machine 3": 3}
    edit_in_excel(
        template, lambda book: book["Jobs"].append([row.get(c.value) for c in book["Jobs"][1]])
    )
    assert window.files.open(template)
    assert window.document.plan.current.makespan == 6


def test_csv_export_spares_the_imported_file(window, user, tmp_path, monkeypatch):
    theirs = tmp_path / "orders.csv"
    theirs.write_text(table := "Job,Cut,Sew\nA,1,2\nB,4,3\n")
    monkeypatch.setattr(controller, "open_file", lambda _window, path, _dialog: read(path))
    window.files.open(theirs)
    user.will = [theirs, "Save As…", tmp_path / "out.csv"]
    window.files.export_csv_action.trigger()
    assert theirs.read_text() == table
    assert (tmp_path / "out.csv").read_text(encoding="utf-8-sig").endswith("2,B,,,,,1,5,5,8\n")
