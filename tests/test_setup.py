import shutil
import subprocess
import sys
from pathlib import Path, PureWindowsPath

import pytest

import bootstrap
import nwfs_launch
from nwfs_engine._resources import examples
from nwfs_engine._solvers.cache_folder import cache_folder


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


def test_absent_old_and_untried_packages_count_as_missing(tmp_path, monkeypatch):
    for name in ("project", "fitting", "old", "new"):
        (tmp_path / f"{name}-1.10.dist-info").mkdir()
        (tmp_path / f"{name}-1.10.dist-info/METADATA").write_text(f"Name: {name}\nVersion: 1.10\n")
    (tmp_path / "pyproject.toml").write_text(
        '[project]\nname = "project"\n'
        'dependencies = ["fitting>=1.9,<2", "old>=1.11", "new>=1,<1.10"]\n'
        'optional-dependencies = {test = ["absent"]}'
    )
    monkeypatch.setattr(bootstrap, "ROOT", tmp_path)
    monkeypatch.setattr(bootstrap.sysconfig, "get_path", lambda name: str(tmp_path))
    assert bootstrap._missing(()) == ["old>=1.11", "new>=1,<1.10"]
    assert bootstrap._missing(("test",)) == ["old>=1.11", "new>=1,<1.10", "absent"]


@pytest.fixture
def project(tmp_path):
    pytest.importorskip("venv")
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
    return project


def start(project):
    command = [sys.executable, str(project / "start.py"), "my plan.xlsx"]
    return subprocess.run(command, capture_output=True, text=True)


def test_a_script_restarts_in_a_new_environment_with_its_arguments_and_status(project):
    first, second = start(project), start(project)
    prefix, argument = first.stdout.splitlines()
    assert Path(prefix).samefile(project / ".venv")
    assert (argument, first.returncode) == ("my plan.xlsx", 7)
    assert "Making a private Python environment" in first.stderr
    assert (second.stdout, second.stderr) == (first.stdout, "")


def test_an_environment_whose_python_was_removed_is_made_again(project):
    first = start(project)
    if sys.platform == "win32":
        (project / ".venv/pyvenv.cfg").write_text(f"home = {project / 'removed'}\n")
    else:
        # As on Windows, where a launcher stays behind and fails.
        launcher = project / ".venv/bin/python"
        launcher.unlink()
        launcher.write_text("#!/bin/sh\nexit 103\n")
        launcher.chmod(0o755)
    again = start(project)
    assert (again.stdout, again.stderr, again.returncode) == (first.stdout, first.stderr, 7)


def test_the_command_prints_and_reports_a_failure_to_its_console(tmp_path):
    def nwfs_print(source):
        script = "import sys, nwfs_launch; sys.exit(nwfs_launch.command())"
        command = [sys.executable, "-c", script, "print", source, "--pdf", tmp_path / "plan.pdf"]
        return subprocess.run(command, cwd=bootstrap.ROOT, capture_output=True, text=True)

    failed = nwfs_print(tmp_path / "absent.xlsx")
    assert failed.returncode == 2 and "absent.xlsx" in failed.stderr
    assert nwfs_print(examples()["Bakery"]).returncode == 0
    assert (tmp_path / "plan.pdf").read_bytes().startswith(b"%PDF")


def test_the_folder_called_safe_to_delete_holds_kernels_only(tmp_path, monkeypatch):
    """On Windows its parent holds the autosave."""
    monkeypatch.delenv("NWFS_CACHE_DIR", raising=False)
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    monkeypatch.setattr(sys, "platform", "win32")
    folder = cache_folder.__wrapped__().relative_to(tmp_path)
    manual = (bootstrap.ROOT / "docs/installing.md").read_text(encoding="utf-8")
    (row,) = (line for line in manual.splitlines() if "safe to delete" in line.lower())
    assert folder.name == "kernels"
    assert f"`%LOCALAPPDATA%\\{PureWindowsPath(folder)}`" in row
