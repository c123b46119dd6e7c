import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import bootstrap
import nwfs_launch


@pytest.fixture
def linux(monkeypatch):
    """An X11 desktop with apt, which lacks one library for X11 and one that is always needed."""
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setenv("DISPLAY", ":0")
    for name in ("QT_QPA_PLATFORM", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(shutil, "which", lambda tool: tool == "apt-get")
    absent = {"libEGL.so.1", "libxcb-cursor.so.0"}
    monkeypatch.setattr(nwfs_launch, "_loads", lambda library: library not in absent)
    return absent


def test_missing_libraries_give_the_install_line_and_no_window(linux, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["nwfs-gui"])
    assert nwfs_launch.main() == 1
    assert "sudo apt-get install libegl1 libxcb-cursor0\n" in capsys.readouterr().err


def test_x11_libraries_are_not_asked_for_without_a_window(linux):
    assert "sudo apt-get install libegl1\n" in nwfs_launch.start_problem(with_window=False)


def test_the_install_line_suits_the_package_manager(linux, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda tool: tool == "dnf")
    assert "sudo dnf install 'libEGL.so.1()(64bit)'" in nwfs_launch.start_problem(True)


def test_only_a_window_needs_a_display(linux, monkeypatch):
    linux.clear()
    monkeypatch.delenv("DISPLAY")
    assert "no display" in nwfs_launch.start_problem(with_window=True)
    assert nwfs_launch.start_problem(with_window=False) is None


def test_absent_and_old_packages_count_as_missing(tmp_path, monkeypatch):
    (tmp_path / "pyproject.toml").write_text(
        '[project]\nname = "pytest"\ndependencies = ["numpy>=1.9", "openpyxl>=999"]\n'
        'optional-dependencies = {test = ["not-installed"]}'
    )
    monkeypatch.setattr(bootstrap, "ROOT", tmp_path)
    assert bootstrap._missing(()) == ["openpyxl>=999"]
    assert bootstrap._missing(("test",)) == ["openpyxl>=999", "not-installed"]


def test_a_script_restarts_in_a_new_environment_with_its_arguments_and_status(tmp_path):
    project = tmp_path / "a project"
    project.mkdir()
    shutil.copy(bootstrap.__file__, project)
    (project / "start.py").write_text(
        "import sys, bootstrap\n"
        "bootstrap._missing = lambda extras: []\n"
        "bootstrap.prepare()\n"
        "print(sys.prefix, sys.argv[1], sep='\\n')\n"
        "sys.exit(7)"
    )
    command = [sys.executable, str(project / "start.py"), "my plan.xlsx"]
    first, second = (subprocess.run(command, capture_output=True, text=True) for _ in range(2))
    prefix, argument = first.stdout.splitlines()
    assert Path(prefix).samefile(project / ".venv")
    assert (argument, first.returncode) == ("my plan.xlsx", 7)
    assert "Making a private Python environment" in first.stderr
    assert (second.stdout, second.stderr) == (first.stdout, "")
