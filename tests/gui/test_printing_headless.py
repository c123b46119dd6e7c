"""`nwfs-gui FILE --pdf OUT.pdf`."""

import os
import subprocess
import sys

import pytest

from nwfs_engine import save
from nwfs_gui.printing import export_file
from nwfs_gui.printing.options import PrintOptions
from tests.gui.print_plans import bakery, page_texts


@pytest.fixture
def workbook(tmp_path):
    save(bakery(), tmp_path / "Week 9.xlsx")
    return tmp_path / "Week 9.xlsx"


def python(code, *arguments, **variables):
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, env=environment | variables, capture_output=True, text=True)


def test_the_command_needs_no_display(workbook, tmp_path):
    code = "import sys; from nwfs_gui.app import main; sys.exit(main())"
    target = tmp_path / "out.pdf"
    done = python(
        code, workbook, "--pdf", target, QT_QPA_PLATFORM="xcb", XDG_CONFIG_HOME=str(tmp_path)
    )
    assert done.returncode == 0, done.stderr
    pages = page_texts(target)
    assert all("Week 9" in page for page in pages)
    assert "1 Bagel 1/2 Wheat" in pages[2]


def test_every_section_prints_whatever_was_last_chosen(workbook, tmp_path):
    PrintOptions(("chart",), "A3").save()
    assert export_file(workbook, tmp_path / "out.pdf") == 0
    titles = [page.split()[0] for page in page_texts(tmp_path / "out.pdf")]
    assert titles == ["Summary", "Gantt", "Start", *["Dispatch"] * 5]


def test_a_file_that_was_never_solved_prints_with_a_warning(tmp_path, capsys):
    (tmp_path / "jobs.csv").write_text("Job,Mix,Bake\nRye,5,7\nBun,3,4\n")
    assert export_file(tmp_path / "jobs.csv", tmp_path / "out.pdf") == 0
    assert "NOT SOLVED" in capsys.readouterr().err
    assert "1 Rye 0 12 2 Bun 9 16" in page_texts(tmp_path / "out.pdf")[2]


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("missing.xlsx", "old.pdf"),
        ("damaged.xlsx", "old.pdf"),
        ("negative.csv", "old.pdf"),
        ("Week 9.xlsx", "no folder/out.pdf"),
        ("Week 9.xlsx", "."),
        ("Week 9.xlsx", "Week 9.xlsx"),
    ],
)
def test_bad_input_is_one_message_and_changes_nothing(workbook, tmp_path, capsys, source, target):
    (tmp_path / "damaged.xlsx").write_bytes(workbook.read_bytes()[:900])
    (tmp_path / "negative.csv").write_text("Job,Mix,Bake\nRye,5,-7\nBun,3,4\n")
    (tmp_path / "old.pdf").write_bytes(b"last week")
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    assert export_file(tmp_path / source, tmp_path / target) == 2
    assert len(capsys.readouterr().err.splitlines()) == 1
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_importing_the_package_leaves_the_renderer_and_readers_unloaded():
    loaded = python("import sys, nwfs_gui.printing; print(*sys.modules)").stdout.split()
    assert "nwfs_gui.printing.controller" in loaded
    heavy = {"nwfs_gui.printing.renderer", "PySide6.QtPrintSupport", "openpyxl", "numba"}
    assert not heavy.intersection(loaded)
