"""What version 1.0 left in a user's folders. It wrote these files itself: never regenerate them."""

import shutil
from datetime import datetime
from pathlib import Path

import pytest
from PySide6.QtCore import QSettings

from nwfs_engine import Job, Limit, Pin
from nwfs_gui.files.recent import recent_files
from nwfs_gui.importing import open_file
from nwfs_gui.printing.options import PrintOptions
from tests.gui.file_user import autosave_folder
from tests.gui.sheets import said

LEFT_BEHIND = Path(__file__).with_name("version-1.0")


@pytest.fixture
def old_settings():
    old, settings = QSettings(str(LEFT_BEHIND / "settings.ini"), QSettings.IniFormat), QSettings()
    for key in old.allKeys():
        settings.setValue(key, old.value(key))


def test_its_autosave_is_recovered_whole(scheduler):
    autosave_folder().mkdir(parents=True)
    shutil.copy(LEFT_BEHIND / "autosave.json", autosave_folder())
    scheduler.answers.will = ["Recover"]
    scheduler.window.files.open_start_document()
    document = scheduler.document
    plan, instance = document.plan, document.plan.instance
    assert (document.name, set(document.bad_cells)) == ("Monday", {(3, 1), (1, "due")})
    assert instance.jobs[0] == Job("Rye", [12, 45, 10], 3, "Dark", datetime(2027, 3, 28, 3, 15))
    assert (instance.jobs[1].due, instance.jobs[4].on_hold) == (150, True)
    assert (instance.pins, instance.resume_at) == ((Pin(0, 5), Pin(0, 50)), 60)
    assert (len(instance.changeovers), instance.time_zone) == (4, "Europe/Warsaw")
    assert (plan.schedule.rows, plan.schedule.makespan) == ((0, 0, 3, 1, 2, 2, 0), 277.5)
    assert (plan.result.status, plan.limit, plan.max_mct) == ("optimal", Limit("percent", 3), 175.5)
    assert (plan.settings.seconds, plan.settings.parameters.keep_last) == (2.5, True)


def test_the_plea_to_save_recovered_work_ends_with_saving(scheduler, tmp_path):
    autosave_folder().mkdir(parents=True)
    shutil.copy(LEFT_BEHIND / "autosave.json", autosave_folder())
    scheduler.answers.will = ["Recover", "Save Anyway", tmp_path / "kept.xlsx"]
    scheduler.window.files.open_start_document()
    assert said(scheduler.window.messages.notes).endswith("Save to keep them.")
    scheduler.window.files.save_action.trigger()
    assert not said(scheduler.window.messages.notes)


def test_its_settings_still_hold(old_settings, scheduler):
    window = scheduler.window
    assert window.palette().base().color().lightness() < 100
    assert window.workspace.panel_tabs.currentWidget() is window.runs
    assert window.gantt.by_job_action.isChecked()
    assert recent_files() == [Path("tuesday.xlsx"), Path("monday.xlsx")]
    assert PrintOptions.load() == PrintOptions(("chart", "dispatch"), "A3", "portrait", 20, 12, 2)


def test_its_import_choices_are_recalled(old_settings, scheduler, tmp_path):
    path = tmp_path / "next week.csv"
    path.write_text("Job,Mix,Bake,Rest\nPita,1,,4\nRoll,2,3,5\nBun,5,15,9\n")
    instance = open_file(scheduler.window, path).plan.instance
    assert (instance.machines, instance.unit) == (("Mix", "Bake"), "hours")
    assert instance.jobs[0].times == (1, 0)
